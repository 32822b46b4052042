"""Making a failing case small. It works on the case itself, so a user's instance shrinks too."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, takewhile
from typing import TypeVar

import networkx as nx

from flm._decomposition import Mixture, decompose, mix
from flm._instance import Edge, Instance, Matching, positions
from flm._matching import edge_between, min_cost_maximum_matching
from flm._numbers import total
from flm._point import Point
from flm._ufl import UflPoint
from properties._case import Case
from properties._editing import edited
from properties._oracles.sums import least_openings, loads, on_edges

T = TypeVar("T")

_MOST_POINTS_TO_MOVE = 12


def shrink(case: Case, fails: Callable[[Case], bool], *, seconds: float) -> Case:
    """A case that still fails, and that no single move makes smaller, unless time runs out.

    Every move keeps a metric a metric, a point feasible and a matching maximum.
    """
    deadline = time.monotonic() + seconds

    def smaller(moves: Callable[[Case], Iterator[Case]]) -> Case | None:
        weight = size(case)
        in_time = takewhile(lambda _: time.monotonic() < deadline, moves(case))
        return next((other for other in in_time if size(other) < weight and fails(other)), None)

    start = None
    while case is not start:
        start = case
        for moves in (_fewer_parts, _simpler_extras, _smaller_numbers):
            while found := smaller(moves):
                case = found
    return case


def size(case: Case) -> tuple[int, ...]:
    """Orders cases from the easiest to read to the hardest."""
    instance = case.instance
    numbers = [*instance.opening_costs, *map(instance.length, instance.edges)]
    numbers += [distance for row in instance.distances for distance in row]
    extras = [*(case.objective or {}).values(), *(case.mixture or {}).values()]
    if point := case.point or case.ufl_point:
        extras += [*point.x.values(), *point.y]
    return (
        len(instance.facilities) + len(instance.clients),
        len(instance.edges),
        len(extras) + len(case.choices) + len(case.subset or ()) + (case.scale is not None),
        sum(abs(number.numerator) + number.denominator for number in numbers + extras),
    )


def smaller_instances(instance: Instance) -> Iterator[Instance]:
    """The instance with fewer clients, facilities or pairs, the boldest cuts first."""
    clients, facilities = range(len(instance.clients)), range(len(instance.facilities))
    for kept in _sublists(clients):
        yield edited(instance, clients=kept)
    for kept in filter(None, _sublists(facilities)):
        yield edited(instance, facilities=kept)
    # One client fewer changes the parity that many failures depend on.
    for edge in instance.edges:
        yield edited(instance, clients=[j for j in clients if j not in edge])
    for edges in _sublists(instance.edges):
        yield edited(instance, edges=edges)
    yield from _shortcuts(instance)


def _shortcuts(instance: Instance) -> Iterator[Instance]:
    """Replace a path a, j, k, b by the pair {a, b}. A cycle gets shorter, and keeps its parity."""
    graph = nx.Graph(instance.edges)
    for j, k in instance.edges:
        if graph.degree[j] == graph.degree[k] == 2:
            (a,), (b,) = set(graph[j]) - {k}, set(graph[k]) - {j}
            if a != b:
                kept = [client for client in range(len(instance.clients)) if client not in (j, k)]
                yield edited(instance, clients=kept, edges=[*instance.edges, (a, b)])


def simpler_numbers(instance: Instance) -> Iterator[Instance]:
    """The instance with smaller opening costs or distances."""
    costs, table = instance.opening_costs, instance.full_table()
    values = sorted({value for row in (costs, *table) for value in row if value})
    # Dividing a metric and rounding up gives a metric.
    for unit in dict.fromkeys(
        [*values[-1:], *values[:1], Fraction(1000), Fraction(2), Fraction(1)]
    ):
        coarse_costs, *coarse = ([math.ceil(v / unit) for v in row] for row in (costs, *table))
        yield edited(instance, costs=coarse_costs, table=coarse)
        yield edited(instance, table=coarse)
        yield edited(instance, costs=coarse_costs)
    for i, cost in enumerate(costs):
        for lower in sorted({0, 1, cost // 2, max(math.ceil(cost) - 1, 0)}):
            yield edited(instance, costs=[*costs[:i], lower, *costs[i + 1 :]])
    points = range(len(table) if len(table) <= _MOST_POINTS_TO_MOVE else 0)
    for stays, moves in (way for pair in combinations(points, 2) for way in (pair, pair[::-1])):
        place = [stays if p == moves else p for p in points]
        yield edited(instance, table=[[table[p][q] for q in place] for p in place])


def _sublists(items: Sequence[T]) -> Iterator[list[T]]:
    """The items without a run of them: halves first, and single items last."""
    run = len(items)
    while run:
        run = (run + 1) // 2
        for start in range(0, len(items), run):
            yield [*items[:start], *items[start + run :]]
        if run == 1:
            return


def _fewer_parts(case: Case) -> Iterator[Case]:
    mixture = _mixture(case)
    return (_carried_over(case, smaller, mixture) for smaller in smaller_instances(case.instance))


def _smaller_numbers(case: Case) -> Iterator[Case]:
    return (replace(case, instance=simpler) for simpler in simpler_numbers(case.instance))


def _simpler_extras(case: Case) -> Iterator[Case]:
    yield replace(case, scale=None)
    yield replace(case, subset=None)
    yield from (replace(case, choices=tuple(kept)) for kept in _sublists(case.choices))
    if objective := case.objective:
        yield replace(case, objective=dict.fromkeys(objective, Fraction(0)))
        yield from (replace(case, objective={**objective, edge: Fraction(0)}) for edge in objective)
    mixture = _mixture(case)
    for kept in filter(None, [*_sublists(list(mixture)), list(mixture)]):
        yield _carried_over(case, case.instance, dict.fromkeys(kept, Fraction(1, len(kept))))


def _mixture(case: Case) -> Mixture:
    if case.point is None:
        return {}
    return case.mixture or decompose(case.instance, on_edges(case.point.x))


def _carried_over(case: Case, instance: Instance, mixture: Mixture) -> Case:
    """The case on a part of its instance, with its point rebuilt from the given mixture.

    Matchings are completed to maximum ones. The first facility takes over what has no other.
    """
    old, m, edges = case.instance, len(instance.facilities), set(instance.edges)
    facility, client = (
        _moved(old.facilities, instance.facilities),
        _moved(old.clients, instance.clients),
    )
    renumbered = {
        (j, k): edge_between(client[j], client[k])
        for j, k in old.edges
        if j in client and k in client
    }
    edge = {before: after for before, after in renumbered.items() if after in edges}
    for shortcut in edges - set(edge.values()):
        # It stands for the pair that led from its first client into the path that is gone.
        edge |= {
            e: shortcut for e in old.edges if {client.get(j) for j in e} == {shortcut[0], None}
        }

    def completed(matching: Matching) -> Matching:
        kept = {edge[e] for e in matching if e in edge}
        return min_cost_maximum_matching({e: int(e not in kept) for e in instance.edges})

    def restricted(values: Mapping[Edge, Fraction] | None) -> dict[Edge, Fraction] | None:
        return None if values is None else {edge[e]: v for e, v in values.items() if e in edge}

    gamma: dict[Matching, Fraction] = defaultdict(Fraction)
    for matching, weight in mixture.items():
        gamma[completed(matching)] += weight
    point = ufl_point = None
    if case.point:
        x = _spread(mix(gamma), case.point.x, facility, edge)
        point = Point(x, least_openings(loads(x), m))
    if case.ufl_point:
        served = _spread(
            dict.fromkeys(client.values(), Fraction(1)), case.ufl_point.x, facility, client
        )
        ufl_point = UflPoint(served, least_openings(served, m))
    return replace(
        case,
        instance=instance,
        point=point,
        mixture=case.mixture and dict(gamma),
        matching=None if case.matching is None else completed(case.matching),
        subset=frozenset(facility[i] for i in case.subset or () if i in facility) or None,
        objective=restricted(case.objective),
        vector=restricted(case.vector),
        ufl_point=ufl_point,
    )


def _moved(before: Sequence[str], after: Sequence[str]) -> dict[int, int]:
    position = positions(after)
    return {old: position[name] for old, name in enumerate(before) if name in position}


def _spread(
    demand: Mapping[T, Fraction],
    x: Mapping[tuple[int, T], Fraction],
    facility: Mapping[int, int],
    renumbered: Mapping[T, T],
) -> dict[tuple[int, T], Fraction]:
    """Share each demand among the facilities in the proportions of the old x."""
    shares: dict[T, dict[int, Fraction]] = defaultdict(dict)
    for (i, served), amount in x.items():
        if i in facility and served in renumbered:
            shares[renumbered[served]][facility[i]] = amount
    spread: dict[tuple[int, T], Fraction] = {}
    for served, amount in demand.items():
        serving = shares[served] or {0: Fraction(1)}
        whole = total(serving.values())
        spread |= {(i, served): amount * share / whole for i, share in serving.items()}
    return spread
