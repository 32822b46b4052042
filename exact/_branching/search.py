"""Branch and bound on the open facilities. Once they are fixed, the rest is one matching.

Floating point chooses the multipliers and the branches. A node is given up only on the exact bound
of its multipliers, which is the one that `check_certificate` computes.
"""

import heapq
import math
import random
import time
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import count
from typing import TypeAlias

from exact._branching.guide import Guide
from exact._branching.tree import Tree
from exact._certificates.certificate import Branch, Certificate, Leaf, Node
from exact._solvers.enumeration import brute_force
from exact._solvers.local_moves import LocalSearch
from exact._solvers.plans import Plan
from exact._solvers.result import Answer
from flm._fast_lp import NO_MULTIPLIERS, Costs
from flm._linear import OutOfTime
from flm._problem import Instance, solution_at

Watcher: TypeAlias = Callable[[Fraction, Fraction], None]
"""Is told the best cost and the proved lower bound, again and again."""

_FEW_FACILITIES, _FEW_PAIRS = 3, 8
# Up to this much work, trying sets of facilities is quicker than setting up an LP.
_TINY = 3000
# From this many pairs times facilities, local search is quick beside the first LP.
_LARGE = 50_000
# After its first stride, local search may take this share of the time.
_LOCAL_SHARE = 0.4
# With such a gap at the root, an LP prunes only deep in the tree, where plain bounds do so too.
_WIDE_GAP = Fraction(1, 10)
_FEW_CLIENTS, _MOST_PLAIN_WORK = 40, 10**8


def branch_and_bound(
    instance: Instance,
    *,
    time_limit: float | None = None,
    watch: Watcher | None = None,
    always_lp: bool = False,
) -> Answer:
    """The optimum and its certificate or, at the time limit or Ctrl-C, the best of both so far."""
    if not instance.edges:
        nothing = Certificate(Fraction(0), Leaf({}))
        return Answer(solution_at(instance, (), {}), Fraction(0), certificate=nothing)
    m, pairs = len(instance.facilities), len(instance.edges)
    if m <= _FEW_FACILITIES and pairs <= _FEW_PAIRS and not always_lp:
        return _by_brute_force(instance)
    started, limit = time.monotonic(), math.inf if time_limit is None else time_limit
    costs, deadline, local, interrupted = Costs.of(instance), started + limit, None, False
    if m * pairs >= _LARGE:
        local = LocalSearch(costs, deadline, enough=started + _LOCAL_SHARE * limit)
    tree = Tree(costs, deadline, local.planner.service(local.first()) if local else None)
    try:
        with suppress(OutOfTime):
            search = _Search(tree, watch)
            if local:
                search.improve(local)
            search.run(always_lp=always_lp)
    except KeyboardInterrupt:
        interrupted = True
    certificate = tree.certificate()
    edges, facilities = (part.tolist() for part in tree.best.service)
    served = {instance.edges[e]: i for e, i in zip(edges, facilities, strict=True)}
    solution = solution_at(instance, set(facilities), served)
    return Answer(
        solution, certificate.lower_bound, certificate=certificate, interrupted=interrupted
    )


def _by_brute_force(instance: Instance) -> Answer:
    """For the very smallest, even arrays cost too much. The proof has a leaf for each open set."""
    answer = brute_force(instance)
    node: Node = Leaf({})
    for facility in range(len(instance.facilities)):
        node = Branch(facility, node, node)
    return answer._replace(certificate=Certificate(Fraction(answer.lower_bound or 0), node))


def _work_of_a_leaf(costs: Costs) -> int:
    """Roughly in microseconds."""
    pairs = len(costs.edges)
    return 300 + len(costs.opening) * pairs // 300 + (0 if costs.matcher.is_trivial else 8 * pairs)


class _Search:
    """The node with the lowest bound goes first, which raises the proved bound soonest."""

    def __init__(self, tree: Tree, watch: Watcher | None) -> None:
        self.tree, self.watch = tree, watch
        self.waiting = [(0, 0, tree.root)]
        self.current = tree.root

    def improve(self, local: LocalSearch) -> None:
        """Let local search go on, from its first plan if it has one."""

        def take(plan: Plan) -> None:
            self.tree.offer(local.planner.service(plan))
            self.check_in()

        self.check_in()
        local.watch = take
        local.run(None, random.Random(0))
        self.check_in()
        self.tree.prove(self.tree.root, NO_MULTIPLIERS)

    def run(self, *, always_lp: bool) -> None:
        tree, order = self.tree, count(-1, -1)
        self.check_in()
        guide = Guide(tree, self.check_in) if always_lp else self._guide()
        while self.waiting:
            node = self.current = heapq.heappop(self.waiting)[-1]
            if tree.is_settled(node):
                continue
            self.check_in()
            free = tree.free(node)
            if guide and free:
                facility = guide.bound_and_choose(node)
            else:
                # With no facility left free, this bound is the cost of a solution.
                tree.prove(node, NO_MULTIPLIERS)
                facility = max(free, key=tree.costs.opening.__getitem__, default=0)
            if not tree.is_settled(node):
                for child in tree.branch(node, facility):
                    heapq.heappush(self.waiting, (child.proof.bound, next(order), child))

    def _guide(self) -> Guide | None:
        """None where bounds with β = 0 will end the search sooner than an LP's."""
        tree, costs = self.tree, self.tree.costs
        (m, n), pairs = costs.distances.shape, len(costs.edges)
        if 2**m * (pairs + 20) <= _TINY or tree.is_settled(tree.root):
            return None
        if not (guide := Guide(tree, self.check_in)).fits:
            return None
        if n > _FEW_CLIENTS and 2**m * _work_of_a_leaf(costs) <= _MOST_PLAIN_WORK:
            guide.bound_the_root()
            if self._has_a_wide_gap():
                self.improve(LocalSearch(costs, tree.deadline))
            if self._has_a_wide_gap():
                return None
        return guide

    def _has_a_wide_gap(self) -> bool:
        return self.tree.root.proof.bound < (1 - _WIDE_GAP) * self.tree.best.cost

    def check_in(self) -> None:
        if self.watch:
            cost, unit = self.tree.best.cost, self.tree.costs.unit
            bound = min(
                cost, self.current.proof.bound, *(node.proof.bound for *_, node in self.waiting[:1])
            )
            self.watch(Fraction(cost, unit), Fraction(bound, unit))
        if time.monotonic() > self.tree.deadline:
            raise OutOfTime
