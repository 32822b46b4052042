"""Every graph on a few clients, every two maximum matchings in it, and every choice of Reroute."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import product
from typing import TypeVar

import networkx as nx

from flm._base import InputError
from flm._paper import Choice, Point, reroute
from flm._problem import Instance
from properties._audit.report import ClaimReport, Coverage
from properties._base.verdicts import ClaimVerdict
from properties._cases.case import Case, Family
from properties._cases.editing import numbered
from properties._claims.declaration import Claim
from properties._oracles.matchings import all_maximum_matchings

T = TypeVar("T")

MOST_CLIENTS = 7
_PAIRS_PER_BATCH = 150

WITHOUT_DISTANCES = (
    *("alternating", "reroute-feasible", "reroute-support", "reroute-potential"),
    *("reroute-mixture", "reroute-transfer", "reroute-opening"),
    *("perfect-reroute-feasible", "perfect-reroute-average"),
)


@dataclass(frozen=True)
class MatchingPairs:
    """Some of the ordered pairs (M, M′) of one graph of the atlas."""

    claims: tuple[str, ...]
    graph: int
    start: int
    count: int
    repeated: bool = False

    @property
    def weight(self) -> int:
        return 0 if self.repeated else self.count

    def cases(self) -> Sequence[Case]:
        instance = _instance(self.graph)
        pairs = list(product(all_maximum_matchings(instance), repeat=2))
        cases: list[Case] = []
        for matching, other in pairs[self.start : self.start + self.count]:
            # A metric may put facilities in one place, so one for each pair is the general case.
            x = {(i, edge): Fraction(1) for i, edge in enumerate(sorted(other))}
            point = Point(x, (Fraction(1),) * len(instance.facilities))
            cases += _every_choice(Case(instance, point, {other: Fraction(1)}, matching), point)
        return cases


def covers(claim: Claim) -> bool:
    """Whether the claim needs no distances, since it reads none or is proved for all."""
    if claim._every_metric:
        return Family.ALL_METRICS in claim._families
    return claim._declared_as is None and claim.id in WITHOUT_DISTANCES


def graph_batches(claims: Sequence[Claim], most_clients: int) -> Iterator[MatchingPairs]:
    if not 1 <= most_clients <= MOST_CLIENTS:
        raise InputError(
            f"expected 1 to {MOST_CLIENTS} clients, found {most_clients}.", "exhaustive"
        )
    ids = tuple(claim.id for claim in claims if covers(claim))
    if not ids:
        names = ", ".join(WITHOUT_DISTANCES)
        cause = f"it covers only the claims on every metric of a point, and {names}."
        raise InputError(cause, "exhaustive")
    for graph in _graphs(most_clients):
        pairs = len(all_maximum_matchings(_instance(graph))) ** 2
        for start in range(0, pairs, _PAIRS_PER_BATCH):
            yield MatchingPairs(ids, graph, start, min(_PAIRS_PER_BATCH, pairs - start))


def coverage(
    most_clients: int,
    entries: Sequence[ClaimReport],
    batches: Sequence[MatchingPairs],
    done: Sequence[int],
    *,
    own_reroute: bool,
) -> Coverage:
    """`done` holds the positions of the batches that were checked."""
    left = [batches[index] for index in sorted(set(range(len(batches))) - set(done))]
    graphs = {batch.graph for batch in batches}
    finished = len(graphs - {batch.graph for batch in left})
    pairs = sum(batches[index].count for index in done)
    which = f"{finished} of the {len(graphs)}" if left else f"all {finished}"
    covered = [
        f"{which} graphs on 1 to {most_clients} clients, up to isomorphism",
        f"{pairs} ordered pairs (M, M′) of maximum matchings, with x integral on M′ and each of "
        "its pairs at a facility of its own",
        "every order of the alternating paths, and both directions around each cycle",
    ]
    entries = [entry for entry in entries if covers(entry.claim)]
    claims = [entry.claim for entry in entries if _was_checked(entry)]
    for every_metric, how in ((True, "on every metric"), (False, "which read no distance")):
        if group := [c.id for c in claims if c._every_metric == every_metric]:
            covered.append(f"{', '.join(group)}, {how}")
    not_covered = [
        *[f"{sum(batch.count for batch in left)} pairs (M, M′) that the run did not finish"]
        * bool(left),
        *_unchecked(entries),
        *[f"the pairs outside a claim's hypotheses, which is why some have under {pairs} cases"]
        * any(entry.cases < pairs for entry in entries),
        f"graphs on more than {most_clients} clients, and other numberings of the same graph",
        "fractional points, and pairs that share a facility's opening",
        *["what a replaced Reroute would do if it read the distances, which are all 0"]
        * own_reroute,
        "every other claim",
    ]
    return Coverage(most_clients, finished, pairs, tuple(covered), tuple(not_covered))


def _was_checked(entry: ClaimReport) -> bool:
    return bool(entry.cases) and entry.verdict != ClaimVerdict.UNDECIDED


def _unchecked(entries: Sequence[ClaimReport]) -> list[str]:
    """A claim that holds has a reason only if a replaced step hid some cases from it."""
    by_reason: dict[str | None, list[str]] = {}
    for entry in entries:
        if not _was_checked(entry):
            by_reason.setdefault(entry.reason, []).append(entry.claim.id)
        elif entry.verdict == ClaimVerdict.HOLDS and entry.reason:
            by_reason.setdefault(entry.reason, []).append(f"{entry.claim.id} in part")
    return [f"{', '.join(names)}: {reason}" for reason, names in by_reason.items()]


@cache
def _atlas() -> Sequence["nx.Graph[int]"]:
    return nx.graph_atlas_g()


def _graphs(most_clients: int) -> list[int]:
    return [index for index, graph in enumerate(_atlas()) if 1 <= len(graph) <= most_clients]


def _instance(graph: int) -> Instance:
    n = len(_atlas()[graph])
    m = max(n // 2, 1)
    return numbered([1] * m, _atlas()[graph].edges, [[0] * (m + n)] * (m + n))


def _every_choice(case: Case, point: Point, script: tuple[int, ...] = ()) -> Iterator[Case]:
    """The case with each complete list of choices that begins with `script`."""
    counts: list[int] = []

    def choose(what: Choice, options: Sequence[T], /) -> T:
        if len(options) == 1:
            return options[0]
        counts.append(len(options))
        return options[script[len(counts) - 1] if len(counts) <= len(script) else 0]

    reroute(case.instance, point, case.matching or frozenset(), mixture=case.mixture, choose=choose)
    if len(counts) == len(script):
        yield replace(case, choices=script)
        return
    for option in range(counts[len(script)]):
        yield from _every_choice(case, point, (*script, option))
