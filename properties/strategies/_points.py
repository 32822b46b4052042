"""Matchings, mixtures of them, and feasible fractional points of a given instance."""

import random
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias, TypeVar

from hypothesis import strategies as st

from flm._decomposition import Mixture
from flm._errors import InputError
from flm._instance import Edge, Instance, Matching
from flm._matching import min_cost_maximum_matching
from flm._point import Point
from flm._ufl import UflInstance, UflPoint
from properties._oracles.matchings import all_maximum_matchings, can_enumerate
from properties._oracles.sums import least_openings, loads

T = TypeVar("T")
Die: TypeAlias = Callable[[int], int]
"""Gives a number from 0 to one less than its argument."""

_MOST_DRAWS = 200


def die(draw: st.DrawFn, rolls: int) -> Die:
    """Hypothesis makes each roll, and can shrink it. For more than it can hold, it draws a seed."""
    if rolls <= _MOST_DRAWS:
        return lambda sides: draw(st.integers(0, sides - 1))
    return random.Random(draw(st.integers(0, 2**32))).randrange


def maximum_matchings(instance: Instance) -> st.SearchStrategy[Matching]:
    """Maximum matchings of the instance's graph, as sets of `instance.edges`. Any can be drawn."""
    if can_enumerate(instance):
        return st.sampled_from(all_maximum_matchings(instance))
    return _cheapest_under_drawn_costs(instance)


@st.composite
def _cheapest_under_drawn_costs(draw: st.DrawFn, instance: Instance) -> Matching:
    roll = die(draw, len(instance.edges))
    return min_cost_maximum_matching({edge: roll(16) for edge in instance.edges})


@st.composite
def mixtures(draw: st.DrawFn, instance: Instance) -> Mixture:
    """Convex combinations of up to four maximum matchings: points of P, with their γ."""
    matchings = maximum_matchings(instance)
    drawn = [draw(matchings) for _ in range(draw(st.sampled_from([1, 2, 2, 2, 3, 4])))]
    even = draw(st.sampled_from([True, True, False]))
    return _shares([(matching, 1 if even else draw(st.integers(1, 5))) for matching in drawn])


def _shares(weights: Sequence[tuple[T, int]]) -> dict[T, Fraction]:
    whole = sum(weight for _, weight in weights)
    shares: dict[T, Fraction] = defaultdict(Fraction)
    for key, weight in weights:
        shares[key] += Fraction(weight, whole)
    return dict(shares)


@st.composite
def fractional_points(
    draw: st.DrawFn, instance: Instance, *, mixture: Mixture | None = None
) -> Point:
    """Feasible points of LP_FLM: a mixture, drawn unless given, spread over the facilities.

    Each pair of each matching goes to its nearest facility, to a drawn one, or to two. Most
    often y is as small as the loads allow, which is where the lemmas come closest to failing.
    """
    gamma = draw(mixtures(instance)) if mixture is None else mixture
    m = len(instance.facilities)
    roll = die(draw, 2 * sum(map(len, gamma)))
    style = draw(st.sampled_from(["nearest", "one", "one", "two"]))
    x: dict[tuple[int, Edge], Fraction] = defaultdict(Fraction)
    for matching, weight in gamma.items():
        for edge in sorted(matching):
            if style == "nearest":
                serving = [min((instance.distance(i, edge), i) for i in range(m))[1]]
            else:
                serving = [roll(m) for _ in range(1 if style == "one" else 2)]
            for i in serving:
                x[i, edge] += weight / len(serving)
    return Point(dict(x), _with_slack(draw, least_openings(loads(x), m)))


def _with_slack(draw: st.DrawFn, y: Sequence[Fraction]) -> tuple[Fraction, ...]:
    slack = Fraction(draw(st.sampled_from([0, 0, 0, 0, 0, 1, 10])), 10)
    return tuple(opening + slack for opening in y)


@st.composite
def ufl_points(draw: st.DrawFn, ufl: UflInstance) -> UflPoint:
    """Feasible points of LP_UFL, mostly so thinly spread that λ·y < 1 and the rounding is random.

    Each client is split evenly over its nearest few facilities, or unevenly over drawn ones.
    """
    m = len(ufl.opening_costs)
    if not m:
        raise InputError("LP_UFL needs a facility.")
    width, nearest = draw(st.integers(1, min(m, 9))), draw(st.booleans())
    roll = die(draw, 2 * width * ufl.client_count)
    x: dict[tuple[int, int], Fraction] = {}
    for j in range(ufl.client_count):
        if nearest:
            by_distance = sorted((row[j], i) for i, row in enumerate(ufl.distances))
            weights = [(i, 1) for _, i in by_distance[:width]]
        else:
            weights = [(roll(m), 1 + roll(3)) for _ in range(2 * width)]
        x |= {(i, j): share for i, share in _shares(weights).items()}
    return UflPoint(x, _with_slack(draw, least_openings(x, m)))
