"""The bifactor rounding (Proposition 2.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from math import ceil

import networkx as nx

from flm._base import Interval, total
from flm._paper import Rounding, connection_factor, without_pairs
from flm._problem import UflInstance, UflPoint
from properties._base.findings import AtMost, Equal, Finding, NotApplicable
from properties._cases.case import Case
from properties._cases.editing import edited, numbered
from properties._cases.replaced_steps import own_steps
from properties._cases.trial import Trial
from properties._claims.paper.declaring import claim
from properties._oracles import facility_location as ufl_oracle
from properties._oracles.sums import connection_cost, opening_cost

_CROWD = 30
_MOST_NEIGHBOURS = 3
_MOST_POINTS_TO_SHARPEN = 60


@claim(
    source="Proposition 2.3",
    on="ufl-point",
    exercised_when="two clients' close sets (their nearest facilities, up to a λ·y of 1 in all) "
    "overlap and differ, and in one every λ·y is below 1",
    bound=1,
)
def bifactor(trial: Trial) -> Finding:
    """For any feasible point of LP_UFL and λ ≥ 1.678: deterministic cost ≤ expected cost ≤ λ·open +
    b(λ)·conn.
    """
    if not (trial.instance.facilities and trial.instance.clients):
        raise NotApplicable("it needs a facility and a client")
    finding = _guarantee(trial)
    if "rounding" in own_steps(trial.steps) and not finding.violation():
        for sharper in _sharpened(trial):
            if (other := _guarantee(sharper)).violation():
                return Finding(*other.checks, factors=other._factors, case=sharper.case)
    return finding


def _guarantee(trial: Trial) -> Finding:
    ufl, point, scale = without_pairs(trial.instance), trial.ufl_point, trial.scale
    opening, connection = (
        opening_cost(trial.instance, point),
        connection_cost(trial.instance, point),
    )
    rounding = trial.rounding
    if faults := list(rounding_faults(ufl, rounding)):
        return Finding(*faults, exercised=True)
    expected = ufl_oracle.expected_cost(ufl, rounding.lotteries)
    proved = Interval(*(scale * opening + b * connection for b in connection_factor(scale)))
    guarantee = AtMost(expected, proved, "expected cost ≤ λ·open + b(λ)·conn")
    return Finding(
        guarantee,
        Equal(rounding.expected_cost, expected, "stated expectation = true expectation"),
        AtMost(
            ufl_oracle.ufl_cost(ufl, {*rounding.opened}),
            expected,
            "deterministic ≤ expected cost",
        ),
        *_impossible_samples(rounding),
        exercised=_clustering_matters(ufl, [scale * y for y in point.y]),
        factors=[guarantee.factor],
    )


def _clustering_matters(ufl: UflInstance, masses: Sequence[Fraction]) -> bool:
    """A client's close set is its nearest facilities, up to a scaled opening of 1."""
    close = set()
    for column in set(zip(*ufl.distances, strict=True)):
        nearest = [i for i in sorted(range(len(masses)), key=column.__getitem__) if masses[i]]
        before = accumulate((masses[i] for i in nearest), initial=Fraction(0))
        close.add(frozenset(i for i, mass in zip(nearest, before, strict=False) if mass < 1))
    uncertain = [one for one in close if all(masses[i] < 1 for i in one)]
    return any(one != other and one & other for one in uncertain for other in close)


def _sharpened(trial: Trial) -> Iterator[Trial]:
    """Cases on which one facility or one client that is treated badly makes up most of the cost.

    The slack of the others hides such a fault in the sum. These only propose cases: a step is held
    to the proposition on each, and never to a bound for a single client.
    """
    instance, y = trial.instance, trial.ufl_point.y
    if len(instance.at) > _MOST_POINTS_TO_SHARPEN:
        return
    case = Case(instance, ufl_point=trial.ufl_point, scale=trial.scale)
    opens = [1 - ufl_oracle.none_opens(trial.rounding.lotteries, {i}) for i in range(len(y))]
    excess, often = max((p - trial.scale * y[i], i) for i, p in enumerate(opens))
    if excess > 0:
        price = ceil(4 * (1 + connection_cost(instance, trial.ufl_point)) / excess)
        costs = [price * (i == often) for i in range(len(y))]
        yield trial.about(replace(case, instance=edited(instance, costs=costs)))
    if _worst_served(trial) is None:
        return
    yield (free := trial.about(replace(case, instance=edited(instance, costs=[0] * len(y)))))
    if (client := _worst_served(free)) is None:
        return
    everyone, x = range(len(instance.clients)), trial.ufl_point.x
    yield _with_clients(free, [*everyone, *[client] * _CROWD])
    columns = list(zip(*instance.distances, strict=True))
    neighbours = {
        columns[k]: k
        for k in reversed(everyone)
        if columns[k] != columns[client] and any((i, k) in x for i, j in x if j == client)
    }
    for k in sorted(neighbours.values())[:_MOST_NEIGHBOURS]:
        yield _with_clients(free, [*sorted([k, client]), *[client] * _CROWD])


def _worst_served(trial: Trial) -> int | None:
    """The client whose expected distance is farthest above b(λ) times its share of conn(x)."""
    ufl, factor = without_pairs(trial.instance), connection_factor(trial.scale).high
    excess = ufl_oracle.expected_distances(ufl, trial.rounding.lotteries)
    for (i, j), amount in trial.ufl_point.x.items():
        excess[j] -= factor * amount * ufl.distances[i][j]
    return excess.index(max(excess)) if max(excess) > 0 else None


def _with_clients(trial: Trial, clients: Sequence[int]) -> Trial:
    """The trial on these clients, which may repeat."""
    point, table, m = trial.ufl_point, trial.instance.full_table(), len(trial.ufl_point.y)
    at = [*range(m), *(m + j for j in clients)]
    instance = numbered(trial.instance.opening_costs, [], [[table[p][q] for q in at] for p in at])
    x = {
        (i, new): point.x[i, j]
        for new, j in enumerate(clients)
        for i in range(m)
        if (i, j) in point.x
    }
    return trial.about(Case(instance, ufl_point=UflPoint(x, point.y), scale=trial.scale))


def _impossible_samples(rounding: Rounding) -> Iterator[str]:
    """A sample takes at most one facility from each lottery, and one from each that is certain."""
    for seed in range(3):
        opened = rounding.sample(seed)
        draws = nx.Graph(
            ((index, "lottery"), i)
            for index, lottery in enumerate(rounding.lotteries)
            for i in opened
            if lottery.get(i)
        )
        certain = [lottery for lottery in rounding.lotteries if total(lottery.values()) == 1]
        if len(nx.max_weight_matching(draws)) < len(opened) or any(map(opened.isdisjoint, certain)):
            yield f"the sample for the seed {seed} is no outcome of the lotteries"


def rounding_faults(ufl: UflInstance, rounding: Rounding) -> Iterator[str]:
    """Why the output is no distribution over feasible UFL solutions."""
    facilities = set(range(len(ufl.opening_costs)))
    if not facilities.issuperset({*rounding.opened}.union(*rounding.lotteries)):
        yield "the rounding opens a facility that does not exist"
    for lottery in rounding.lotteries:
        if total(lottery.values()) > 1 or any(p < 0 for p in lottery.values()):
            yield "a lottery of the rounding is no probability distribution"
    may_open_none = not rounding.opened or ufl_oracle.none_opens(rounding.lotteries, facilities)
    if ufl.client_count and may_open_none:
        yield "the rounding may open no facility at all"
