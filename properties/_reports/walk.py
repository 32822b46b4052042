"""A run of Reroute as frames of plain text and lines. The run may be a user's, and nonsense."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from flm._base import Rational
from flm._paper import Iteration
from flm._problem import Edge
from properties._cases.trial import RerouteRun
from properties._claims.catalogue import CLAIMS, SECTIONS, part_of
from properties._claims.paper.reroute import potentials
from properties._oracles.feasibility import named
from properties._oracles.sums import Service, connection_cost, length, on_edges, opening_cost
from properties._reports.drawing import Drawing, draw_on_ring, ring
from properties._reports.rerun import Rerun
from properties._reports.spelling import figure, pairs

_MOST_ITERATIONS = 100
_ABOUT_REROUTE = SECTIONS["Reroute"] + SECTIONS["Reroute on every metric"] + SECTIONS["Controls"]


@dataclass(frozen=True)
class Row:
    """x̃(i, e) at one pair. A cell is its text, and "up", "down" or "" for how it changed."""

    pair: str
    in_matching: bool
    cells: Sequence[tuple[str, str]]


@dataclass(frozen=True, kw_only=True)
class Frame:
    title: str
    drawing: Drawing
    facts: Sequence[tuple[str, Sequence[str]]]
    rows: Sequence[Row]
    cost: str
    epsilon: str = ""
    potential: int | None = None


@dataclass
class Walk:
    """`blamed` is the frame that the violation speaks of. `note` says why frames are missing."""

    algorithm: str
    facilities: Sequence[str]
    frames: list[Frame] = field(default_factory=list)
    blamed: int | None = None
    note: str = ""


def walks(rerun: Rerun) -> list[Walk]:
    """The runs that the claim looks at on this case, with the steps that it was audited with."""
    if rerun.claim not in _ABOUT_REROUTE and part_of(rerun.claim) == part_of(CLAIMS[0]):
        return []
    violation = rerun.outcome.violation
    runs = filter(None, map(rerun.trial._so_far, ("reroute", "perfect_reroute")))
    found = [_walk(run) for run in runs]
    blame = violation and re.search(r"iteration (\d+) of (Algorithm \d)", violation.message)
    for walk in found:
        if blame and blame[2] == walk.algorithm and int(blame[1]) < len(walk.frames):
            walk.blamed = int(blame[1])
        if bool(violation) != bool(rerun.witness.violation):
            walk.note += " Run again for this page, the step gave another verdict than before."
    return found


def _walk(run: RerouteRun) -> Walk:
    walk = Walk(run.algorithm, run.instance.facilities)
    try:
        for frame in _Frames(run).all():
            walk.frames.append(frame)
        if (left_out := len(run.iterations) - _MOST_ITERATIONS) > 0:
            walk.note = f"The last {left_out} iterations are left out."
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        walk.note = f"The rest of what the step returned cannot be drawn ({cause})."
    return walk


class _Frames:
    def __init__(self, run: RerouteRun) -> None:
        self._run, self._instance = run, run.instance
        self._nodes = ring(run.instance, run.matching, on_edges(run.start.x))

    def all(self) -> Iterator[Frame]:
        yield self._start()
        before = self._run.start.x
        for number, iteration in enumerate(self._run.iterations[:_MOST_ITERATIONS], 1):
            yield self._iteration(number, iteration, before)
            before = iteration.x
        yield self._result(before)

    def _start(self) -> Frame:
        run, instance = self._run, self._instance
        facts = [
            ("M", [pairs(instance, sorted(run.matching))]),
            ("d(M)", [figure(length(instance, run.matching))]),
            ("y", [self._openings(run.start.y)]),
            ("γ", self._mixture(run)),
        ]
        frame = self._frame("Start", facts, run.start.x, run.start.x)
        return replace(frame, potential=potentials(replace(run, iterations=()))[0])

    def _iteration(self, number: int, step: Iteration, before: Service) -> Frame:
        instance = self._instance
        moves = [
            f"{figure(amount)} at {instance.facilities[i]}: "
            f"{named(instance, source)} → {named(instance, target)}"
            for i, source, target, amount in step.transfers
        ]
        facts = [
            ("M′", [pairs(instance, sorted(step.other))]),
            ("cycle" if step.path.is_cycle else "path", [pairs(instance, step.path.edges)]),
            ("ε", [figure(step.epsilon)]),
            ("moved", moves or ["nothing"]),
            ("γ after", self._mixture(step)),
        ]
        return replace(
            self._frame(f"Iteration {number}", facts, step.x, before, step),
            epsilon=figure(step.epsilon),
            potential=potentials(replace(self._run, iterations=[step]))[1],
        )

    def _result(self, before: Service) -> Frame:
        run, instance = self._run, self._instance
        start, end = (connection_cost(instance, point.x) for point in (run.start, run.result))
        was, now = (figure(opening_cost(instance, point.y)) for point in (run.start, run.result))
        times, terms = (2, "2·conn(x)") if run.algorithm == "Algorithm 1" else (1, "conn(x)")
        bound = times * start + length(instance, run.matching)
        facts = [
            ("ỹ", [self._openings(run.result.y)]),
            ("open(ỹ)", [f"{now}, where open(y) = {was}"]),
            ("conn(x̃)", [f"{figure(end)}, where {terms} + d(M) = {figure(bound)}"]),
        ]
        return self._frame("Result", facts, run.result.x, before)

    def _frame(
        self,
        title: str,
        facts: Sequence[tuple[str, Sequence[str]]],
        x: Service,
        before: Service,
        step: Iteration | None = None,
    ) -> Frame:
        run, now, was = self._run, on_edges(x), on_edges(before)
        shown = sorted({*now, *was, *run.matching}, key=lambda e: (e not in run.matching, e))
        other = frozenset(step.other if step else ())
        layers = {
            "path": step.path.edges if step else (),
            "pair": set(self._instance.edges) - now.keys() - run.matching - other,
            "used": now.keys() - run.matching - other,
            "matched": run.matching,
            "other": other,
        }
        labels = {edge: _change(was.get(edge, 0), now.get(edge, 0)) for edge in {*now, *was}}
        return Frame(
            title=title,
            drawing=draw_on_ring(self._nodes, layers, labels),
            facts=facts,
            rows=[self._row(edge, x, before) for edge in shown],
            cost=figure(connection_cost(self._instance, x)),
        )

    def _row(self, edge: Edge, x: Service, before: Service) -> Row:
        cells = []
        for i in range(len(self._instance.facilities)):
            was, now = before.get((i, edge), 0), x.get((i, edge), 0)
            direction = "up" if now > was else "down" if now < was else ""
            cells.append((_change(was, now) if was or now else "·", direction))
        return Row(named(self._instance, edge), edge in self._run.matching, cells)

    def _openings(self, y: Sequence[Fraction]) -> str:
        rows = zip(self._instance.facilities, y, strict=True)
        return ", ".join(f"{name}: {figure(opening)}" for name, opening in rows)

    def _mixture(self, state: RerouteRun | Iteration) -> list[str]:
        return [
            f"{figure(weight)} × "
            + ("M" if other == self._run.matching else pairs(self._instance, sorted(other)))
            for other, weight in state.mixture.items()
        ]


def _change(was: Rational, now: Rational) -> str:
    return figure(now) if was == now else f"{figure(was)} → {figure(now)}"
