"""Add, drop and swap moves on the open set, with a new matching after each.

With the matching held fixed, FLM is plain facility location, and all moves can be scored at once.
Matchings are the expensive part, so only the best-scored moves get one.
"""

import math
import random
import time
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from exact._result import Answer
from flm._instance import Edge, Instance
from flm._matching import min_cost_maximum_matching
from flm._numbers import common_denominator, whole
from flm._solution import solution_at

Opened: TypeAlias = frozenset[int]
Integers: TypeAlias = Any
"""A numpy array of 64-bit integers or, where those could overflow, of Python's own."""

_PATIENCE = 8


class _Plan(NamedTuple):
    """An open set, its cheapest maximum matching, and their cost."""

    cost: int
    opened: Opened
    matching: list[Edge]


def local_search(
    instance: Instance, *, time_limit: float | None = None, seed: int | None = None
) -> Answer:
    """A good solution, with no bound. It is the same for the same seed, time limit aside."""
    if not instance.edges:
        return Answer(solution_at(instance, (), {}))
    deadline = math.inf if time_limit is None else time.monotonic() + time_limit
    search = _Search(instance, deadline, random.Random(seed or 0))
    best = search.descend(search.plan(frozenset(range(len(instance.facilities)))))
    opened = sorted(best.opened)
    nearest = search.pair_costs(best.matching)[opened].argmin(axis=0).tolist()
    served = {edge: opened[row] for edge, row in zip(best.matching, nearest, strict=True)}
    return Answer(solution_at(instance, set(served.values()), served))


class _Search:
    def __init__(self, instance: Instance, deadline: float, generator: random.Random) -> None:
        table = (instance.opening_costs, *instance.distances)
        unit = common_denominator(value for row in table for value in row)
        f, *d = ([whole(value, unit) for value in row] for row in table)
        fits = sum(f) + 4 * len(d[0]) * max(map(max, d)) < 2**62
        self.f, self.d = (np.array(rows, dtype=np.int64 if fits else object) for rows in (f, d))
        self.edges = instance.edges
        self.ends = np.array(instance.edges).T
        self.deadline, self.generator = deadline, generator
        self.tried: set[Opened] = set()

    def pair_costs(self, matching: list[Edge]) -> Integers:
        j, k = np.array(matching).T
        return self.d[:, j] + self.d[:, k]

    def plan(self, opened: Opened) -> _Plan:
        self.tried.add(opened)
        rows = sorted(opened)
        d = self.d[rows]
        j, k = self.ends
        costs = dict(zip(self.edges, (d[:, j] + d[:, k]).min(axis=0).tolist(), strict=True))
        matching = sorted(min_cost_maximum_matching(costs))
        return _Plan(int(self.f[rows].sum()) + sum(costs[e] for e in matching), opened, matching)

    def descend(self, best: _Plan) -> _Plan:
        while True:
            costs = self.pair_costs(best.matching)
            untried = (s for _, s in _moves(self.f, costs, best.opened) if s not in self.tried)
            for _, opened in zip(range(_PATIENCE), untried, strict=False):
                if time.monotonic() > self.deadline:
                    return best
                if (plan := self.plan(opened)).cost < best.cost:
                    best = plan
                    break
            else:
                return best


def _moves(f: Integers, costs: Integers, opened: Opened) -> Iterator[tuple[int, Opened]]:
    """Each neighbouring set, with the change in cost if the pairs stay, the best first."""
    rows = sorted(opened)
    serving = costs[rows]
    first = serving.min(axis=0)
    second = np.sort(serving, axis=0)[1] if len(rows) > 1 else costs.max(axis=0)
    owner = serving.argmin(axis=0)
    kept = np.minimum(costs, first)
    adding = f + kept.sum(axis=1) - first.sum()
    loss = np.minimum(costs, second) - kept
    moves = []
    for row, r in enumerate(rows):
        mine = owner == row
        swapping = (adding + loss[:, mine].sum(axis=1) - f[r]).tolist()
        moves += [(change, i, r) for i, change in enumerate(swapping) if i not in opened]
        if len(rows) > 1:
            moves.append((int((second - first)[mine].sum() - f[r]), -1, r))
    moves += [(change, i, -1) for i, change in enumerate(adding.tolist()) if i not in opened]
    for change, i, r in sorted(moves):
        yield change, (opened | {i}) - {r, -1}
