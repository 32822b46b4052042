"""Maximum matchings, and how two of them differ (Section 2)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import networkx as nx
import rustworkx as rx

from flm._errors import InputError
from flm._instance import Edge, Instance, Matching
from flm._numbers import Rational, common_denominator, whole

# rustworkx computes in 128-bit integers and does not check for overflow.
_LARGEST_COMPILED_WEIGHT = 2**100


def min_cost_maximum_matching(costs: Mapping[Edge, Rational]) -> Matching:
    """The cheapest among the largest matchings of the given edges. Exact, in O(n³) steps."""
    if not costs:
        return frozenset()
    denominator = common_denominator(costs.values())
    ceiling = whole(max(costs.values()), denominator) + 1
    weighted = [(j, k, ceiling - whole(cost, denominator)) for (j, k), cost in costs.items()]
    if max(weight for _, _, weight in weighted) < _LARGEST_COMPILED_WEIGHT:
        compiled: rx.PyGraph[None, int] = rx.PyGraph()
        compiled.extend_from_weighted_edge_list(weighted)
        matched = rx.max_weight_matching(compiled, max_cardinality=True, weight_fn=int)
    else:
        graph: nx.Graph[int] = nx.Graph()
        graph.add_weighted_edges_from(weighted)
        matched = nx.max_weight_matching(graph, maxcardinality=True)
    return frozenset(sorted(edge_between(j, k) for j, k in matched))


def edge_between(j: int, k: int) -> Edge:
    return (j, k) if j < k else (k, j)


def matching_size(instance: Instance) -> int:
    """ν, the number of pairs in a maximum matching."""
    return _matching_size(instance.edges)


@lru_cache(maxsize=16)
def _matching_size(edges: tuple[Edge, ...]) -> int:
    return len(min_cost_maximum_matching(dict.fromkeys(edges, 0)))


def is_perfectly_matchable(instance: Instance) -> bool:
    """Whether some matching covers every client."""
    return 2 * matching_size(instance) == len(instance.clients)


def require_perfectly_matchable(instance: Instance, who: str) -> None:
    if not is_perfectly_matchable(instance):
        covered, n = 2 * matching_size(instance), len(instance.clients)
        raise InputError(
            f"{who} needs a perfect matching, but at most {covered} of the {n} clients can be "
            'matched. Use "reroute", which works on every graph.'
        )


def require_maximum_matching(instance: Instance, edges: Iterable[Edge], place: str) -> None:
    matching = list(edges)
    covered = {client for edge in matching for client in edge}
    size = matching_size(instance)
    if not (2 * size == 2 * len(matching) == len(covered) and set(matching) <= set(instance.edges)):
        cause = f"expected a maximum matching: {size} disjoint compatible pairs."
        raise InputError(cause, place)


@dataclass(frozen=True)
class AlternatingPath:
    """The edges e₁, …, e_ℓ of a component of M △ M′ in order, with e₁ in M′ and e₂ in M."""

    edges: tuple[Edge, ...]
    is_cycle: bool

    def backwards(self) -> "AlternatingPath":
        """A cycle in its other direction, from the same first edge."""
        return AlternatingPath((self.edges[0], *self.edges[:0:-1]), self.is_cycle)


def alternating_paths(matching: Matching, other: Matching) -> list[AlternatingPath]:
    """The paths and cycles of M △ M′, for maximum matchings M and M′ (Proposition 2.4)."""
    mates = [
        {j: k for edge in edges for j, k in (edge, edge[::-1])}
        for edges in (other - matching, matching - other)
    ]
    paths = []
    # The ends of paths come first, so that no walk starts in the middle of one.
    for start in sorted(mates[0], key=lambda client: (client in mates[1], client)):
        edges: list[Edge] = []
        client = start
        while client in (mate := mates[len(edges) % 2]):
            previous, client = client, mate.pop(client)
            del mate[client]
            edges.append(edge_between(previous, client))
        if edges:
            paths.append(AlternatingPath(tuple(edges), is_cycle=client == start))
    if mates[1] or any(len(path.edges) % 2 for path in paths):
        raise InputError("one matching has an augmenting path, so it is not maximum.")
    return paths
