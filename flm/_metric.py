"""The triangle inequality, and its form for tables of facilities by clients (Section 2)."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flm._errors import quoted
from flm._geometry import BipartiteTable, FullTable, Rows
from flm._instance import Instance
from flm._numbers import Rational, common_denominator, readable, total, whole

_Integers: TypeAlias = NDArray[Any]


def metric_violation(instance: Instance) -> str | None:
    """Name points whose distances break the triangle inequality, or return None.

    They are three for a full table, and four for a table of facilities by clients, which must
    obey the three-hop inequality. Coordinates and networks are metric by construction.
    """
    geometry = instance._geometry
    if isinstance(geometry, FullTable):
        rule, detour = "triangle", _two_hop_detour(geometry.rows)
    elif isinstance(geometry, BipartiteTable):
        rule, detour = "three-hop", _three_hop_detour(geometry.rows)
    else:
        return None
    if detour is None:
        return None
    names = [quoted(name) for name in (*instance.facilities, *instance.clients)]
    start, *between, end = detour
    length = total(map(geometry.between, detour, detour[1:]))
    return (
        f"the distances break the {rule} inequality: {names[start]} to {names[end]} is "
        f"{readable(geometry.between(start, end))}, but only {readable(length)} by way of "
        f"{' and '.join(names[p] for p in between)}"
    )


def shortest_paths(table: Sequence[Sequence[Rational]]) -> Rows:
    """The largest metric below a symmetric table with a zero diagonal (Floyd and Warshall)."""
    lengths, denominator = _integers(table)
    for via in range(len(lengths)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return tuple(tuple(Fraction(cell, denominator) for cell in row) for row in lengths.tolist())


def _two_hop_detour(rows: Rows) -> tuple[int, ...] | None:
    d, _ = _integers(rows)
    for via in range(len(d)):
        if (shorter := d[:, via, None] + d[via] < d).any():
            start, end = np.argwhere(shorter)[0].tolist()
            return start, via, end
    return None


def _three_hop_detour(rows: Rows) -> tuple[int, ...] | None:
    d, _ = _integers(rows)
    m = len(rows)
    for start in range(m if d.size else 0):
        two_hops = d[start] + d
        if (shorter := two_hops.min(axis=1)[:, None] + d < d[start]).any():
            other, end = np.argwhere(shorter)[0].tolist()
            return start, m + int(two_hops[other].argmin()), other, m + end
    return None


def _integers(rows: Sequence[Sequence[Rational]]) -> tuple[_Integers, int]:
    """The table over a common denominator, in a type in which three entries add up exactly."""
    denominator = common_denominator(cell for row in rows for cell in row)
    cells = [[whole(cell, denominator) for cell in row] for row in rows]
    fits = all(cell < 2**61 for row in cells for cell in row)
    return np.array(cells, dtype=np.int64 if fits else object), denominator
