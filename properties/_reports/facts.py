"""What a witness holds beside its instance, as titled lines for a page or a terminal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from flm._paper import Point, Rounding
from flm._problem import Edge, Instance, UflPoint
from properties._oracles.feasibility import named
from properties._oracles.sums import connection_cost, opening_cost
from properties._reports.rerun import Rerun
from properties._reports.spelling import figure, pairs

Fact: TypeAlias = tuple[str, list[str]]


def instance_facts(instance: Instance) -> Iterator[Fact]:
    """What neither the table of distances nor a drawing shows."""
    yield "pairs, d(e)", [_by_pair(instance, {e: instance.length(e) for e in instance.edges})]
    places = defaultdict(list)
    for name, row in zip(
        instance.facilities + instance.clients, instance.full_table(), strict=True
    ):
        places[row].append(name)
    if shared := [", ".join(names) for names in places.values() if len(names) > 1]:
        yield "at one place", shared


def case_facts(rerun: Rerun) -> Iterator[Fact]:
    """With the LP optimum or the rounding, where the claim's bound rests on one."""
    case, instance, trial = rerun.witness._case, rerun.witness.instance, rerun.trial
    if rerun.claim.bound and not case.point:
        _ = rerun.outcome
    if case.matching is not None:
        yield "M", [pairs(instance, sorted(case.matching))]
    if case.point:
        yield from _point(instance, case.point)
    elif lp := trial._so_far("lp"):
        yield "LP optimum", [figure(lp.value)]
        yield from _point(instance, lp.point)
    if point := case.ufl_point or trial._so_far("ufl_point"):
        yield from _ufl_point(instance, point)
    if case.subset:
        yield "S", [", ".join(instance.facilities[i] for i in sorted(case.subset))]
    for title, values in {"objective": case.objective, "z": case.vector}.items():
        if values:
            yield title, [_by_pair(instance, values)]
    rounding = trial._so_far("rounding")
    if rounding or case.scale is not None:
        yield "λ", [figure(trial.scale)]
    if rounding:
        yield from _rounding(instance, rounding)


def _listed(amounts: Iterable[tuple[str, Fraction]]) -> str:
    return ", ".join(f"{name}: {figure(amount)}" for name, amount in amounts) or "none"


def _by_pair(instance: Instance, values: Mapping[Edge, Fraction]) -> str:
    return _listed((named(instance, edge), values[edge]) for edge in sorted(values))


def _point(instance: Instance, point: Point) -> Iterator[Fact]:
    x = [(i, named(instance, edge), amount) for (i, edge), amount in sorted(point.x.items())]
    return _x_and_y(instance, x, point.y)


def _x_and_y(
    instance: Instance, x: Sequence[tuple[int, str, Fraction]], y: Sequence[Fraction]
) -> Iterator[Fact]:
    names = instance.facilities
    at = {name: [(what, v) for k, what, v in x if k == i] for i, name in enumerate(names)}
    yield "x", [f"at {name}: {_listed(amounts)}" for name, amounts in at.items() if amounts]
    yield "y", [_listed(zip(names, y, strict=True))]


def _ufl_point(instance: Instance, point: UflPoint) -> Iterator[Fact]:
    x = [(i, instance.clients[j], amount) for (i, j), amount in sorted(point.x.items())]
    yield from _x_and_y(instance, x, point.y)
    yield "open(y)", [figure(opening_cost(instance, point))]
    yield "conn(x)", [figure(connection_cost(instance, point))]


def _rounding(instance: Instance, rounding: Rounding) -> Iterator[Fact]:
    """A user's rounding may name a facility that does not exist."""
    names = dict(enumerate(instance.facilities))

    def name(i: int) -> str:
        return names.get(i, repr(i))

    lotteries = [[(name(i), p) for i, p in lottery.items()] for lottery in rounding.lotteries]
    yield "lotteries", [*map(_listed, lotteries)] or ["none"]
    yield "opened", [", ".join(sorted(map(name, rounding.opened))) or "nothing"]
