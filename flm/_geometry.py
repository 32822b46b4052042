"""Distances given as a table or as a network. Points are numbered with the facilities first."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Protocol, TypeAlias

import networkx as nx

from flm._errors import InputError, notify, quoted
from flm._numbers import non_negative
from flm._shapes import as_list, look_up

Rows: TypeAlias = tuple[tuple[Fraction, ...], ...]


class Geometry(Protocol):
    def between(self, p: int, q: int) -> Fraction: ...


@dataclass(frozen=True)
class FullTable:
    """A symmetric table over all points, with a zero diagonal."""

    rows: Rows

    def between(self, p: int, q: int) -> Fraction:
        return self.rows[p][q]


@dataclass(frozen=True)
class BipartiteTable:
    """One row per facility. Two points of one side meet through the best point of the other."""

    rows: Rows

    def between(self, p: int, q: int) -> Fraction:
        p, q = sorted((p, q))
        m = len(self.rows)
        if p == q:
            return Fraction(0)
        if p < m <= q:
            return self.rows[p][q - m]
        if q < m:
            ways = [a + b for a, b in zip(self.rows[p], self.rows[q], strict=True)]
        else:
            ways = [row[p - m] + row[q - m] for row in self.rows]
        return min(ways, default=Fraction(0))


@dataclass(frozen=True)
class Network:
    """Shortest paths over links (point, point, length)."""

    links: tuple[tuple[int, int, Fraction], ...]
    _from: dict[int, dict[int, Fraction]] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def graph(self) -> "nx.MultiGraph[int]":
        graph: nx.MultiGraph[int] = nx.MultiGraph()
        graph.add_edges_from((p, q, {"weight": length}) for p, q, length in self.links)
        return graph

    def between(self, p: int, q: int) -> Fraction:
        if p == q:
            return Fraction(0)
        if p not in self._from:
            lengths = nx.single_source_dijkstra_path_length(self.graph, p)
            self._from[p] = {point: Fraction(length) for point, length in lengths.items()}
        return self._from[p][q]


def table_geometry(
    table: object, facilities: Sequence[str], clients: Sequence[str]
) -> FullTable | BipartiteTable:
    m, n = len(facilities), len(clients)
    points = [*facilities, *clients]
    cells = [as_list(row, f"distances[{p}]") for p, row in enumerate(as_list(table, "distances"))]
    shapes = f"The table must be {m} × {n} (facilities by clients) or {m + n} × {m + n}."
    if len(cells) not in (m, m + n):
        raise InputError(f"the number of rows is {len(cells)}. {shapes}", "distances")
    full = len(cells) == m + n and (n > 0 or any(cells))
    columns = points if full else clients
    for p, row in enumerate(cells):
        if len(row) != len(columns):
            place = f"distances[{p}] ({quoted(points[p])})"
            raise InputError(f"the row has length {len(row)}, not {len(columns)}. {shapes}", place)

    def cell(p: int, q: int) -> Fraction:
        try:
            return non_negative(cells[p][q])
        except InputError as error:
            place = f"distances[{p}][{q}] (from {quoted(points[p])} to {quoted(columns[q])})"
            raise InputError(error.cause, place) from None

    rows = tuple(tuple(cell(p, q) for q in range(len(columns))) for p in range(len(cells)))
    if not full:
        return BipartiteTable(rows)
    if flaw := _flaw(rows, points):
        notify(f"distances: {flaw}, so only the table's facility-to-client block counts.")
        return BipartiteTable(tuple(row[m:] for row in rows[:m]))
    return FullTable(rows)


def _flaw(rows: Rows, points: Sequence[str]) -> str | None:
    for p, row in enumerate(rows):
        if row[p]:
            return f"the diagonal is not zero at {quoted(points[p])}"
        for q in range(p):
            if row[q] != rows[q][p]:
                return f"the two ways between {quoted(points[q])} and {quoted(points[p])} differ"
    return None


def network_geometry(links: object, facilities: Sequence[str], clients: Sequence[str]) -> Network:
    if shared := sorted(set(facilities) & set(clients)):
        cause = (
            f"{quoted(shared[0])} is both a facility and a client, so a link to it is ambiguous."
        )
        raise InputError(f"{cause} Rename one of them.", "links")
    points = [*facilities, *clients]
    position = {name: p for p, name in enumerate(points)}
    rows = []
    for index, link in enumerate(as_list(links, "links")):
        place = f"links[{index}]"
        *ends, length = as_list(link, place, length=3)
        p, q = (look_up(end, position, place, what="facility or client") for end in ends)
        rows.append((p, q, non_negative(length, place)))
    network = Network(tuple(rows))
    reached = nx.node_connected_component(network.graph, 0) if 0 in network.graph else {0}
    for p, name in enumerate(points):
        if p not in reached:
            cause = f"no path leads from {quoted(points[0])} to {quoted(name)}"
            raise InputError(f"the network is not connected: {cause}.", "links")
    return network
