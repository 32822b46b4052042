"""One variant of each step of the paper. Three are right, and the audit refutes the other two."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TypeVar

import flm

T = TypeVar("T")


def last_option_reroute(
    instance: flm.Instance,
    point: flm.Point,
    matching: flm.Matching,
    *,
    mixture: flm.Mixture,
    choose: flm.Chooser,
) -> flm.Rerouting:
    """Right: Algorithm 1 with choices of its own."""

    def last(what: str, options: Sequence[T]) -> T:
        return options[-1]

    return flm.reroute(instance, point, matching, mixture=mixture, choose=last)


def averaging_reroute(
    instance: flm.Instance, point: flm.Point, matching: flm.Matching, **_: object
) -> flm.Rerouting:
    """Right: the closed form of Algorithm 4, from the proof of Lemma B.4. It has no iterations."""
    load = point.loads()
    x = {
        (i, (j, k)): Fraction(load.get((i, j), 0) + load.get((i, k), 0), 2)
        for i in range(len(instance.facilities))
        for j, k in matching
    }
    return flm.Rerouting(flm.Point({key: v for key, v in x.items() if v}, point.y), ())


def enumerating_separation(
    instance: flm.Instance, z: Mapping[flm.Edge, Fraction]
) -> list[flm.Constraint]:
    """Right, but exponential: try every odd set."""
    simple = [found for found in flm.separate(instance, z) if found.kind != "odd-set"]
    clients = sorted({client for edge in z for client in edge})
    return simple or [
        flm.Constraint("odd-set", odd)
        for size in range(3, len(clients) + 1, 2)
        for odd in map(frozenset, combinations(clients, size))
        if sum(value for edge, value in z.items() if odd.issuperset(edge)) > size // 2
    ]


def greedy_decomposition(instance: flm.Instance, z: Mapping[flm.Edge, Fraction]) -> flm.Mixture:
    """Wrong: it takes as much of a heaviest matching as it can, and may leave the polytope."""
    left, mixture = dict(z), {}
    while left:
        matching = flm.min_cost_maximum_matching({edge: -value for edge, value in left.items()})
        mixture[matching] = weight = min(left[edge] for edge in matching)
        left = {e: v - weight * (e in matching) for e, v in left.items()}
        left = {e: v for e, v in left.items() if v}
    return mixture or {frozenset(): Fraction(1)}


def unscaled_rounding(ufl: flm.UflInstance, point: flm.UflPoint, scale: Fraction) -> flm.Rounding:
    """Wrong: without scaling by λ, too few facilities open near the clients."""
    return flm.bifactor_rounding(ufl, point, 1)
