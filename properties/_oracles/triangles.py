"""Checking a proof that an inequality between distances holds on every metric."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction


def follows_from_triangles(
    form: Mapping[tuple[int, int], Fraction], multipliers: Mapping[tuple[int, int, int], Fraction]
) -> bool:
    """Whether the multipliers prove Σ form[p, q]·d(p, q) ≤ 0.

    Adding μ·(d(p, r) + d(r, q) − d(p, q)) with μ ≥ 0 cannot lower the sum. If no coefficient is
    then positive, the sum is at most 0, since no distance is negative.
    """
    rest: dict[frozenset[int], Fraction] = defaultdict(Fraction)
    for pair, coefficient in form.items():
        rest[frozenset(pair)] += coefficient
    for (p, r, q), multiplier in multipliers.items():
        rest[frozenset((p, r))] += multiplier
        rest[frozenset((r, q))] += multiplier
        rest[frozenset((p, q))] -= multiplier
    return all(mu >= 0 for mu in multipliers.values()) and all(c <= 0 for c in rest.values())
