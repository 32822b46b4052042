"""Instances from networkx graphs, such as the street networks of OSMnx."""

import numbers
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from flm._base import limits
from flm._base.errors import InputError, notify, quoted
from flm._base.numbers import Number, common_denominator, non_negative, whole
from flm._base.shapes import as_list
from flm._problem.geometry import BipartiteTable, FullTable, Network
from flm._problem.instance import Instance

_Arcs: TypeAlias = dict[tuple[Hashable, Hashable], Fraction]


def from_graph(
    network: Any,  # noqa: ANN401
    *,
    facilities: Mapping[Hashable, Number] | Iterable[Hashable],
    clients: Iterable[Hashable] | Mapping[Hashable, Hashable],
    pairs: Iterable[Any] | Literal["all"] = "all",
    weight: str | None = "weight",
    cost: Number | None = None,
    name: str = "",
) -> Instance:
    """An instance whose distances are the shortest paths in a networkx graph.

    `facilities` gives the opening cost at some nodes, or lists nodes that each open at `cost`.
    `clients` lists nodes, or gives the node of each client's id. A node may hold a facility and
    any number of clients, or be a mere junction. The id of a listed node is `str(node)`, and that
    of its repeats ends in "#2", "#3" and so on. `pairs` is a graph on the clients, or a list.
    `weight` is the edges' attribute for their length, and None makes every length 1.

    In a directed graph, paths run from facility to client. For the other way, reverse it.
    """
    import networkx as nx

    if not isinstance(network, nx.Graph):
        raise InputError(f"expected a networkx graph, found {type(network).__name__}.", "network")
    costs, homes = _costs(facilities, cost, network), _homes(clients)
    limits.require_sizes(len(costs), len(homes))
    points = [*costs, *(node for _, node in homes)]
    for node in points:
        if node not in network:
            raise InputError(f"there is no node {quoted(node)}.", "network")
    listed: Any = list(pairs.edges()) if isinstance(pairs, nx.Graph) else pairs
    if not isinstance(listed, str):
        listed = [list(map(str, as_list(pair, "pairs"))) for pair in as_list(listed, "pairs")]
    ids = [*map(str, costs), *(client for client, _ in homes)]
    links = [(u, v, _length(u, v, data, weight)) for u, v, data in network.edges(data=True)]
    arcs = {(u, v): d for u, v, d in sorted(links, key=lambda link: -link[2])}
    geometry: dict[str, Any]
    if network.is_directed() and any(arcs.get((v, u)) != d for (u, v), d in arcs.items()):
        geometry = {"distances": _outward(arcs, list(costs), points[len(costs) :])}
    elif ids == list(map(str, points)) and len(set(ids)) == len(ids) == len(network):
        geometry = {"links": [(str(u), str(v), length) for u, v, length in links]}
    else:
        geometry = {"distances": _among(arcs, points, network)}
    return Instance(
        name=name,
        facilities=list(zip(ids, costs.values(), strict=False)),
        clients=ids[len(costs) :],
        pairs=listed,
        **geometry,
    )


def _costs(facilities: Any, cost: Number | None, network: Any) -> dict[Hashable, Any]:  # noqa: ANN401
    if hasattr(facilities, "keys"):
        if cost is not None:
            raise InputError("the facilities have costs, so leave out cost=.", "facilities")
        return dict(facilities)
    entries: list[Any] = as_list(facilities, "facilities")
    if cost is not None:
        if stray := [entry for entry in entries if entry not in network]:
            raise InputError(f"there is no node {quoted(stray[0])}.", "network")
        return dict.fromkeys(entries, cost)
    with suppress(TypeError, ValueError):
        costs = dict(entries)
        if all(node in network for node in costs) and not any(isinstance(e, str) for e in entries):
            return costs
    cause = "the opening costs are missing. Pass a dict from node to cost, or cost= for all."
    raise InputError(cause, "facilities")


def _homes(clients: object) -> list[tuple[str, Any]]:
    """Each client's id and node."""
    if isinstance(clients, Mapping):
        return [(str(client), node) for client, node in clients.items()]
    homes, seen = [], Counter[str]()
    for node in as_list(clients, "clients"):
        seen[name := str(node)] += 1
        homes.append((name if seen[name] == 1 else f"{name}#{seen[name]}", node))
    if repeated := [name for name, count in seen.items() if count > 1]:
        second = quoted(f"{repeated[0]}#2")
        notify(f"clients: a node that is listed again is a further client, such as {second}.")
    return homes


def _length(u: object, v: object, data: Mapping[str, object], weight: str | None) -> Fraction:
    if weight is None:
        return Fraction(1)
    place = f"network, the edge from {quoted(u)} to {quoted(v)}"
    if weight in data:
        return non_negative(data[weight], place)
    numeric = [k for k, x in data.items() if isinstance(x, numbers.Real)]
    if likely := ["length"] * ("length" in data) or numeric:
        advice = f"Name the length, as in weight={quoted(likely[0])}."
    else:
        advice = "Pass weight=None to count edges."
    raise InputError(f"it has no {quoted(weight)}. {advice}", place)


def _no_path(start: object, end: object) -> InputError:
    return InputError(f"no path leads from {quoted(start)} to {quoted(end)}.", "network")


def _among(arcs: _Arcs, points: list[Any], nodes: Iterable[Hashable]) -> FullTable:
    limits.CELLS.require(len(points) ** 2, "network")
    position = {node: p for p, node in enumerate(nodes)}
    paths = Network(tuple((position[u], position[v], d) for (u, v), d in arcs.items()))
    sites = {position[point]: point for point in points}
    for site, point in sites.items():
        if site not in paths.reach(position[points[0]]):
            raise _no_path(points[0], point)
    table = tuple(tuple(paths.between(p, q) for q in sites) for p in sites)
    number = {site: k for k, site in enumerate(sites)}
    return FullTable.at_sites(table, [number[position[point]] for point in points])


def _outward(arcs: _Arcs, facilities: list[Any], clients: list[Any]) -> BipartiteTable:
    import networkx as nx

    unit = common_denominator(arcs.values())
    streets: nx.DiGraph[Any] = nx.DiGraph()
    streets.add_nodes_from(facilities)
    streets.add_weighted_edges_from((u, v, whole(d, unit)) for (u, v), d in arcs.items())
    rows = []
    for start in facilities:
        reach: Mapping[Any, Any] = nx.single_source_dijkstra_path_length(streets, start)
        for end in clients:
            if end not in reach:
                raise _no_path(start, end)
        rows.append(tuple(Fraction(reach[end], unit) for end in clients))
    notify(
        "network: some edges differ by direction, so the paths run from facility to client. "
        "For the other way, pass network.reverse()."
    )
    return BipartiteTable(tuple(rows))
