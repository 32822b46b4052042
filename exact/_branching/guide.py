"""Floating point's part in the search: it proposes multipliers, solutions and where to branch."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from exact._branching.tree import Node, Tree
from flm._base import Undecided
from flm._fast_lp import Array, Estimate, Master, Prices, estimate, exact_vertex, form_of

_WHOLE = 1e-6
_MANY_COLUMNS = 100_000
# A node is split once its LP moves by less than this many times the way left to the best cost.
_STALLED = 3
# Multipliers prove less than the LP's value by a share of its shortfall: usually, and at least.
_USUAL_LOSS, _LEAST_LOSS = 0.2, 0.1
# The ascent ends this many matchings before the deadline, as its multipliers have yet to be proved.
_MATCHINGS_IN_RESERVE = 3


class Guide:
    def __init__(self, tree: Tree, check_in: Callable[[], None]) -> None:
        self._tree, self._deadline, self._check_in = tree, tree.deadline, check_in
        self._form = form_of(tree.costs, tree.best.service)

    @property
    def fits(self) -> bool:
        return self._form.fits_the_ascent

    def bound_the_root(self) -> None:
        """By the ascent alone, which is quick beside an LP."""
        _ = self._start
        self._tree.catch_up()

    @cached_property
    def _start(self) -> Estimate | None:
        return None if self._form.is_small else self._ascend(self._tree.root)

    @cached_property
    def _master(self) -> Master:
        return Master(self._form, self._start)

    def _ascend(self, node: Node) -> Estimate:
        """Bound the node with no LP. A facility that is fixed open is free to use."""
        form, tree, (opened, closed) = self._form, self._tree, node.fixings
        usable = [i for i in range(len(form.opening)) if i not in closed]

        def take(found: Estimate) -> Estimate:
            beta, y = np.zeros(form.distances.shape), np.zeros(len(form.opening))
            beta[usable], y[usable] = found.beta, found.y
            y[list(opened)] = 1
            tree.prove_by_the_way(node, form.rounded(beta))
            self._check_in()
            self._round(y)
            self._check_in()
            return found._replace(y=y)

        part = form
        if opened or closed:
            opening = np.where([i in opened for i in usable], 0, form.opening[usable])
            part = replace(form, opening=opening, distances=form.distances[usable])
        deadline = self._deadline - _MATCHINGS_IN_RESERVE * tree.longest_proof
        return take(estimate(part, deadline, take))

    def bound_and_choose(self, node: Node) -> int:
        """Raise the node's bound, and name a free facility to split it on, should it need that."""
        free = self._tree.free(node)
        y = np.zeros(len(self._form.opening))
        if self._start is not None and not self._start.fits_an_lp(self._form):
            y = (self._start if node is self._tree.root else self._ascend(node)).y
        else:
            # Should HiGHS fail, the node keeps the bound that it has, and branching still ends.
            with suppress(Undecided):
                y = self._solve(node)
                if not self._tree.is_settled(node) and (
                    self._is_blind(node) or not _is_fractional(y)
                ):
                    y = self._solve_exactly(node)
        scores = np.minimum(y, 1 - y) * (1 + self._form.opening) + _WHOLE * y
        return free[int(scores[free].argmax())]

    def _solve(self, node: Node) -> Array:
        tree, master, form = self._tree, self._master, self._form
        master.fix(node.fixings)
        earlier = -np.inf
        while True:
            vertex = master.solve(self._deadline)
            prices, y = master.prices(vertex), vertex.primal[: len(form.opening)]
            room = float((tree.best.cost - 1 - form.offset) / form.step) - vertex.value
            doubt = self._shortfall(prices)
            movement = _USUAL_LOSS * doubt + abs(vertex.value - earlier)
            stalled = _is_fractional(y) and movement < _STALLED * room
            earlier = vertex.value
            # A bound short of the best cost is worth its matching only during a long wait.
            if node is tree.root and form.size > _MANY_COLUMNS:
                room = float((node.proof.bound - form.offset) / form.step) - vertex.value
            proved = room + _LEAST_LOSS * doubt < 0
            if proved:
                tree.prove(node, form.rounded(prices.beta))
            if room > 0 and not _is_fractional(y):
                self._round(y)
            if tree.is_settled(node):
                return y
            self._check_in()
            if stalled or not master.grow(vertex, prices, self._deadline):
                if not proved:
                    prove = tree.prove_by_the_way if _is_fractional(y) else tree.prove
                    prove(node, form.rounded(prices.beta))
                self._round(y)
                return y

    def _is_blind(self, node: Node) -> bool:
        """Whether the node's gap is too small a share of the cost to show in floating point."""
        cost = self._tree.best.cost
        return (cost - node.proof.bound) * 10**12 < cost - self._form.offset

    def _shortfall(self, prices: Prices) -> float:
        """Roughly how far the absent columns could lower the LP's value."""
        least = np.sort(prices.reduced.min(axis=0))[: len(self._form.clients)]
        return float(-least[least < 0].sum())

    def _solve_exactly(self, node: Node) -> Array:
        """For costs whose differences are too fine for floating point."""
        vertex = exact_vertex(self._master, self._deadline)
        self._tree.prove(node, vertex.beta)
        y = np.array([float(amount) for amount in vertex.y])
        self._round(y)
        return y

    def _round(self, y: Array) -> None:
        self._tree.try_opening(np.flatnonzero(y >= min(0.5, y.max()) - _WHOLE).tolist())


def _is_fractional(y: Array) -> bool:
    return bool(np.minimum(y, 1 - y).max() > _WHOLE)
