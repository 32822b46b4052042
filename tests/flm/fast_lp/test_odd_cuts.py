import random
from itertools import combinations

import numpy as np

from flm._fast_lp.odd_cuts import as_new_rows, odd_cuts, quick_odd_cuts

OUTSIDE = 7


def half_integral(seed):
    """The clients in cycles of halves, or alone and joined to the outside."""
    generator = random.Random(seed)
    clients, edges = generator.sample(range(OUTSIDE), OUTSIDE), []
    while clients:
        size = generator.randint(1, len(clients))
        ring, clients = clients[:size], clients[size:]
        turned = ring[1:] + ring[:1]
        edges += zip(ring, turned, strict=True) if size > 1 else [(ring[0], OUTSIDE)] * 2
    return edges


def leaving(edges, nodes):
    return sum((u in nodes) != (v in nodes) for u, v in edges) / 4


def test_cuts_are_found_exactly_where_enumeration_finds_some():
    odd = [set(nodes) for size in (3, 5, 7) for nodes in combinations(range(OUTSIDE), size)]
    outcomes = set()
    for seed in range(150):
        edges = half_integral(seed) + half_integral(-seed - 1000)
        support = np.array(edges).T, np.full(len(edges), 0.25), OUTSIDE
        violated = [nodes for nodes in odd if leaving(edges, nodes) < 1]
        found, quickly = odd_cuts(*support, below=0.99), quick_odd_cuts(*support, below=0.99)
        assert bool(found) == bool(violated)
        assert all(set(nodes) in violated for nodes in found + quickly)
        outcomes.add((bool(found), bool(quickly)))
    assert outcomes >= {(True, True), (False, False)}


def test_known_and_repeated_sets_make_no_rows():
    known = np.array([[True, False, False]])
    assert as_new_rows([[0], [1, 2], [2, 1]], known).tolist() == [[False, True, True]]
