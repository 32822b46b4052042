"""The parts of a plain exact solver. Each fault swaps one of them for a plausible wrong one."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

import flm


@dataclass(frozen=True)
class Problem:
    """What the solver believes: opening costs, distances and pairs, by position."""

    instance: flm.Instance
    f: list
    d: list
    edges: tuple

    @property
    def facilities(self):
        return range(len(self.f))

    def offers(self, opened):
        return {(j, k): min(self.d[i][j] + self.d[i][k] for i in opened) for j, k in self.edges}

    def value(self, opened, match=flm.min_cost_maximum_matching):
        if not opened:
            return math.inf
        offers = self.offers(opened)
        return sum(self.f[i] for i in opened) + sum(offers[edge] for edge in match(offers))

    def answer(self, opened, match=flm.min_cost_maximum_matching):
        return self.serving(opened, match(self.offers(opened)) if opened else ())

    def serving(self, opened, matching):
        """Each pair at its nearest open facility. One that serves nobody stays closed."""
        at = {(j, k): min(opened, key=lambda i: self.d[i][j] + self.d[i][k]) for j, k in matching}
        return solution(self.instance, at)


def read(instance, number=None):
    """In exact integers, unless `number` says how the solver reads each value."""
    rows = [instance.opening_costs, *instance.distances]
    unit = math.lcm(*(value.denominator for row in rows for value in row))
    f, *d = ([number(v) if number else int(v * unit) for v in row] for row in rows)
    return Problem(instance, f, d, instance.edges)


def solution(instance, at):
    facility, client = instance.facilities, instance.clients
    served = [((client[j], client[k]), facility[i]) for (j, k), i in at.items()]
    return flm.Solution([facility[i] for i in sorted(set(at.values()))], served)


def with_cost(instance, answer, spell=Fraction):
    return flm.Solution(answer.open, answer.assignments, spell(flm.check(instance, answer).cost))


def subsets(facilities, most=None):
    sizes = range(1, (most or len(facilities)) + 1)
    return [frozenset(chosen) for size in sizes for chosen in combinations(facilities, size)]


def best_of(problem, sets=None, match=flm.min_cost_maximum_matching):
    sets = subsets(problem.facilities) if sets is None else sets
    return problem.answer(min(sets, key=lambda s: problem.value(s, match), default=()), match)


def optimal(instance):
    return best_of(read(instance))


def on_pairs(instance, edges):
    return best_of(replace(read(instance), edges=tuple(edges)))


def best_for_matching(problem, matching):
    fixed = replace(problem, edges=tuple(matching))
    return min(subsets(problem.facilities), key=lambda s: fixed.value(s, list), default=())


def descend(problem, opened, neighbours):
    while problem.edges:
        other = min(neighbours(opened), key=problem.value, default=opened)
        if problem.value(other) >= problem.value(opened):
            break
        opened = other
    return opened


def within(problem, added, dropped):
    sets = subsets(problem.facilities)
    return lambda now: [s for s in sets if len(s - now) <= added and len(now - s) <= dropped]
