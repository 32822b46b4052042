"""The audit's families of cases: which instances each draws, and what it adds to one."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import networkx as nx
from hypothesis import strategies as st

from flm._algorithms import without_pairs
from flm._decomposition import mix
from flm._guarantees import LEAST_SCALE, OPEN_THEN_MATCH, REROUTE, REROUTE_PERFECT
from flm._instance import Edge, Instance
from flm._matching import edge_between, matching_size, min_cost_maximum_matching
from properties._case import Case, Family
from properties.strategies._instances import metric_instances, stretched
from properties.strategies._points import (
    die,
    fractional_points,
    maximum_matchings,
    mixtures,
    ufl_points,
)

SCALES = st.one_of(
    st.sampled_from(
        [LEAST_SCALE, *(g.paper_scale for g in (REROUTE, REROUTE_PERFECT, OPEN_THEN_MATCH))]
    ),
    st.integers(0, 30).map(lambda steps: LEAST_SCALE + Fraction(steps**2, 140)),
)


def _with_scale(instance: Instance) -> st.SearchStrategy[Case]:
    return SCALES.map(lambda scale: Case(instance, scale=scale))


@st.composite
def _with_point(draw: st.DrawFn, instance: Instance) -> Case:
    mixture = draw(mixtures(instance))
    facilities = range(len(instance.facilities))
    subset = st.frozensets(st.sampled_from(facilities), min_size=1) if facilities else st.none()
    return Case(
        instance,
        point=draw(fractional_points(instance, mixture=mixture)),
        # Without the drawn mixture, Reroute starts from that of the decomposition step.
        mixture=draw(st.sampled_from([mixture, mixture, None])),
        matching=draw(maximum_matchings(instance)),
        choices=tuple(draw(st.lists(st.integers(0, 11), max_size=8))),
        subset=draw(subset),
    )


@st.composite
def _with_objective_and_vector(draw: st.DrawFn, instance: Instance) -> Case:
    """The vector lies between P and a half-integral point that likes the objective's odd cycles."""
    roll = die(draw, len(instance.edges))
    style = draw(st.sampled_from(["length", "length", "triangles", "triangles", "drawn"]))
    if style == "length":
        objective = {edge: instance.length(edge) for edge in instance.edges}
    else:
        cycles = _disjoint_triangles(instance) if style == "triangles" else set()
        objective = {
            e: Fraction(0 if e in cycles else roll(6) + bool(cycles)) for e in instance.edges
        }
    inside, outside = mix(draw(mixtures(instance))), _half_integral(instance, objective)
    share = draw(st.sampled_from([Fraction(n, 1000) for n in (0, 1000, 1000, 900, 667, 500, 1)]))
    vector = {e: (1 - share) * inside.get(e, 0) + share * outside.get(e, 0) for e in instance.edges}
    if instance.edges and draw(st.integers(0, 5)) == 5:
        nudge = draw(st.sampled_from([Fraction(1, 2), Fraction(1, 10**20)]))
        for sign in draw(st.sampled_from([[1], [-1], [1, -1]])):
            vector[draw(st.sampled_from(instance.edges))] += sign * nudge
    return Case(instance, objective=objective, vector={e: z for e, z in vector.items() if z})


def _disjoint_triangles(instance: Instance) -> set[Edge]:
    edges: set[Edge] = set()
    used: set[int] = set()
    cycles = nx.simple_cycles(nx.Graph(instance.edges), length_bound=3)
    for cycle in sorted(map(sorted, cycles)):
        if used.isdisjoint(cycle):
            used.update(cycle)
            edges.update(edge_between(cycle[index - 1], j) for index, j in enumerate(cycle))
    return edges


def _half_integral(instance: Instance, costs: dict[Edge, Fraction]) -> dict[Edge, Fraction]:
    """A cheapest largest fractional matching, from the bipartite double cover, scaled to size ν."""
    n = len(instance.clients)
    cover = {(a, n + b): cost for (j, k), cost in costs.items() for a, b in ((j, k), (k, j))}
    arcs = min_cost_maximum_matching(cover)
    z: dict[Edge, Fraction] = defaultdict(Fraction)
    for a, b in arcs:
        z[edge_between(a, b - n)] += Fraction(matching_size(instance), len(arcs))
    return z


@st.composite
def _with_ufl_point(draw: st.DrawFn, instance: Instance) -> Case:
    if not instance.facilities:
        return Case(instance)
    return Case(instance, ufl_point=draw(ufl_points(without_pairs(instance))), scale=draw(SCALES))


def _half_perfect(**sizes: int) -> st.SearchStrategy[Instance]:
    either = [metric_instances(**sizes, perfect=False), metric_instances(**sizes, perfect=True)]
    return st.sampled_from(either).flatmap(lambda instances: instances)


class Recipe(NamedTuple):
    """A family's share of the generated cases, its instances, and what it adds to an instance."""

    share: int
    instances: st.SearchStrategy[Instance]
    extend: Callable[[Instance], st.SearchStrategy[Case]]

    def cases(self) -> st.SearchStrategy[Case]:
        return self.instances.flatmap(self.extend)


RECIPES = {
    Family.INSTANCE: Recipe(30, _half_perfect(), _with_scale),
    Family.POINT: Recipe(
        40, _half_perfect(min_clients=3, max_clients=9, max_facilities=5), _with_point
    ),
    Family.POLYTOPE: Recipe(
        18, _half_perfect(min_clients=3, max_facilities=2), _with_objective_and_vector
    ),
    Family.UFL_POINT: Recipe(
        8, metric_instances(min_clients=1, min_facilities=2, max_facilities=7), _with_ufl_point
    ),
    Family.NON_METRIC: Recipe(
        4, metric_instances(min_clients=3, max_clients=5).flatmap(stretched), _with_point
    ),
}
