"""The Lagrangian bound on LP_FLM, which needs one matching and no LP solver."""

from collections.abc import Mapping
from fractions import Fraction

from flm._errors import InputError
from flm._instance import Instance
from flm._matching import min_cost_maximum_matching
from flm._numbers import Rational, total


def dual_bound(instance: Instance, multipliers: Mapping[tuple[int, int], Rational]) -> Fraction:
    """A lower bound on LP and OPT from any multipliers β(i, j) ≥ 0 of the load constraints.

    With those constraints priced into the objective, each y(i) in [0, 1] stands alone, and x is
    a cheapest maximum matching, since P has integral vertices (Proposition 2.5).
    """
    if any(multiplier < 0 for multiplier in multipliers.values()):
        raise InputError("a multiplier is negative.", "multipliers")
    priced = [list(row) for row in instance.distances]
    left = list(instance.opening_costs)
    for (i, j), multiplier in multipliers.items():
        priced[i][j] += multiplier
        left[i] -= multiplier
    costs = {(j, k): min(row[j] + row[k] for row in priced) for j, k in instance.edges}
    matching = min_cost_maximum_matching(costs)
    return total(cost for cost in left if cost < 0) + total(costs[edge] for edge in matching)
