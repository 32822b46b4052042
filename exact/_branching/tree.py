"""What a search knows at any moment: its best solution, and a tree whose leaves have proved bounds.

All of it is exact, in the unit of `Costs`. Each change is one assignment, so the tree is a valid
proof wherever Ctrl-C or the time limit stops the search.
"""

import math
import time
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from exact._certificates.certificate import Branch, Certificate, Leaf, MatchingDual, OddSet
from exact._certificates.certificate import Node as CertificateNode
from flm._fast_lp import NO_MULTIPLIERS, Bound, Costs, Fixings, Multipliers, Service
from flm._graphs import Duals

_MANY_PAIRS, _PAIRS_A_SECOND = 500_000, 400_000
# Up to so many, a matching is quick enough to run after the deadline.
_FEW_PAIRS = 2000


class Proof(NamedTuple):
    """`duals` are of the matching at a node that had the facilities `opened` fixed open."""

    bound: int
    beta: Multipliers
    duals: Duals | None
    opened: frozenset[int]


class Incumbent(NamedTuple):
    cost: int
    service: Service


@dataclass(eq=False)
class Node:
    """A child starts with its parent's proof, since fixing a facility never lowers a bound."""

    fixings: Fixings
    proof: Proof
    split: "tuple[int, Node, Node] | None" = None


class Tree:
    """No matching runs past the deadline, which is a reading of `time.monotonic`.

    Given a solution to start from, the root's first bound costs no matching.
    """

    def __init__(
        self, costs: Costs, deadline: float = math.inf, start: Service | None = None
    ) -> None:
        self.costs, self.deadline = costs, deadline
        self.longest_proof = 0.0
        if start is None:
            bound, start, duals = costs.bound(NO_MULTIPLIERS, Fixings(), deadline)
        else:
            bound, _, duals = costs.plain_bound(NO_MULTIPLIERS, Fixings(), start)
        self.best = Incumbent(costs.cost(start), start)
        self.root = Node(Fixings(), Proof(math.ceil(bound), NO_MULTIPLIERS, duals, frozenset()))
        self._tried: set[frozenset[int]] = set()
        self._put_off: list[Multipliers] = []

    def offer(self, service: Service) -> None:
        if (cost := self.costs.cost(service)) < self.best.cost:
            self.best = Incumbent(cost, service)

    def try_opening(self, facilities: Collection[int]) -> None:
        opened = frozenset(facilities)
        if opened and opened not in self._tried and self._has_time_to_match():
            self._tried.add(opened)
            self.offer(self.costs.serve(opened, self.deadline))

    def prove(self, node: Node, beta: Multipliers) -> None:
        """Give the node the bound of these multipliers, if that is higher than its own."""
        started = time.monotonic()
        if self._has_time_to_match():
            bound = self.costs.bound(beta, node.fixings, self.deadline)
        else:
            bound = self.costs.plain_bound(beta, node.fixings, self.best.service)
        self.longest_proof = max(self.longest_proof, time.monotonic() - started)
        self._take(node, beta, bound)

    def prove_by_the_way(self, node: Node, beta: Multipliers) -> None:
        """For multipliers that will not settle the node. At the root, they may never be needed."""
        if node is self.root and len(self.costs.edges) <= _FEW_PAIRS:
            self._put_off.append(beta)
        else:
            self.prove(node, beta)

    def catch_up(self) -> None:
        """Prove what was put off, whatever the time."""
        while self._put_off:
            self._take(self.root, beta := self._put_off.pop(), self.costs.bound(beta, Fixings()))

    def _take(self, node: Node, beta: Multipliers, bound: Bound) -> None:
        self.offer(bound.service)
        if bound.value > node.proof.bound:
            node.proof = Proof(math.ceil(bound.value), beta, bound.duals, node.fixings.opened)

    def _has_time_to_match(self) -> bool:
        """With millions of pairs, even a matching that stops at once takes seconds."""
        pairs = len(self.costs.edges)
        return pairs < _MANY_PAIRS or time.monotonic() + pairs / _PAIRS_A_SECOND < self.deadline

    def is_settled(self, node: Node) -> bool:
        """Whether the node holds no solution that is better than the best."""
        return node.proof.bound >= self.best.cost or self._is_empty(node)

    def free(self, node: Node) -> list[int]:
        fixed = node.fixings.opened | node.fixings.closed
        return [i for i in range(len(self.costs.opening)) if i not in fixed]

    def branch(self, node: Node, facility: int) -> tuple[Node, Node]:
        opened, closed = node.fixings
        with_it = Node(Fixings(opened | {facility}, closed), node.proof)
        without = Node(Fixings(opened, closed | {facility}), node.proof)
        node.split = facility, with_it, without
        return with_it, without

    def certificate(self) -> Certificate:
        """A node whose own proof reaches the bound of the whole tree becomes a leaf."""
        ends = (node for node in self._nodes(math.inf) if not (node.split or self._is_empty(node)))
        if (least := min(node.proof.bound for node in ends)) < self.best.cost:
            self.catch_up()
        bound = min(self.best.cost, max(least, self.root.proof.bound))
        built: dict[Node, CertificateNode] = {}
        for node in reversed(self._nodes(bound)):
            if node.split and node.proof.bound < bound:
                built[node] = Branch(node.split[0], built[node.split[1]], built[node.split[2]])
            else:
                built[node] = Leaf(_LeafMultipliers(node, self.costs.unit), self._dual(node))
        return Certificate(Fraction(bound, self.costs.unit), built[self.root])

    def _nodes(self, bound: float) -> list[Node]:
        """Parents first, and none below a node that proves the bound."""
        nodes = [self.root]
        for node in nodes:
            nodes += node.split[1:] if node.split and node.proof.bound < bound else ()
        return nodes

    def _dual(self, node: Node) -> MatchingDual | None:
        """A facility opened since the proof loses its multipliers, so the prices lose them too.

        The bound holds, as the facility now pays its cost in place of min(0, cost − Σβ).
        """
        _, beta, duals, opened = node.proof
        if duals is None or self._is_empty(node):
            return None
        prices = dict(zip(duals.clients, duals.prices, strict=True))
        for i in node.fixings.opened - opened:
            own = beta.facilities == i
            for j, b in zip(beta.clients[own].tolist(), beta.numerators[own].tolist(), strict=True):
                if j in prices:
                    prices[j] -= 2 * b
        denominator = 2 * beta.denominator * self.costs.unit
        odd_sets = tuple(map(OddSet._make, duals.odd_sets))
        return MatchingDual(denominator, tuple(prices), tuple(prices.values()), odd_sets)

    def _is_empty(self, node: Node) -> bool:
        return len(node.fixings.closed) == len(self.costs.opening)


class _LeafMultipliers(Mapping[tuple[int, int], Fraction]):
    """Fractions take many times the memory of arrays, so they are made only when they are read."""

    def __init__(self, node: Node, unit: int) -> None:
        self._beta, self._fixings, self._unit = node.proof.beta, node.fixings, unit

    @cached_property
    def _fractions(self) -> dict[tuple[int, int], Fraction]:
        return self._beta.fractions(self._unit, self._fixings.opened | self._fixings.closed)

    def __getitem__(self, key: tuple[int, int]) -> Fraction:
        return self._fractions[key]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._fractions)

    def __len__(self) -> int:
        return len(self._fractions)

    def __repr__(self) -> str:
        return repr(self._fractions)
