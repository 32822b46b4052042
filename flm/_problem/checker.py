"""The solution checker. It shares nothing with the solvers."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from flm._base.errors import quoted
from flm._base.numbers import readable, total
from flm._base.reprs import ShortRepr
from flm._problem.instance import Instance, positions
from flm._problem.matching_number import most_pairs, partners_of
from flm._problem.solution import Solution

NOT_MAXIMUM = "the matching is not maximum"
_DECIMAL_TOLERANCE = Fraction(1, 10**9)


@dataclass(frozen=True, repr=False)
class Check(ShortRepr):
    """What is wrong with a solution, and its true cost. That is None if an id is unknown."""

    problems: tuple[str, ...]
    cost: Fraction | None

    @property
    def ok(self) -> bool:
        return not self.problems

    def __bool__(self) -> bool:
        return self.ok


def check(instance: Instance, solution: Solution) -> Check:
    """Name each way in which the solution is infeasible or misstates its cost."""
    unknown = list(dict.fromkeys(_unknown_ids(instance, solution)))
    problems = [*unknown, *_infeasibilities(instance, solution)]
    if unknown:
        return Check(tuple(problems), None)
    cost = _cost(instance, solution)
    if solution.cost is not None and not agrees(solution.cost, cost):
        stated = readable(Fraction(solution.cost))
        problems.append(f"the stated cost is {stated}, but the solution costs {readable(cost)}")
    return Check(tuple(problems), cost)


def agrees(stated: Fraction | Decimal, cost: Fraction) -> bool:
    """A decimal may come from floating point. A fraction must be exact."""
    slack = _DECIMAL_TOLERANCE * cost if isinstance(stated, Decimal) else 0
    return abs(Fraction(stated) - cost) <= slack


def _unknown_ids(instance: Instance, solution: Solution) -> Iterator[str]:
    facilities, clients = set(instance.facilities), set(instance.clients)
    for name in (*solution.open, *(facility for _, facility in solution.assignments)):
        if name not in facilities:
            yield f"the instance has no facility {quoted(name)}"
    for name in (client for pair, _ in solution.assignments for client in pair):
        if name not in clients:
            yield f"the instance has no client {quoted(name)}"


def _infeasibilities(instance: Instance, solution: Solution) -> Iterator[str]:
    opened = Counter(solution.open)
    for name, times in opened.items():
        if times > 1:
            yield f"the facility {quoted(name)} is opened {times} times"
    position, edges = positions(instance.clients), instance.edges
    for (j, k), facility in solution.assignments:
        edge = tuple(sorted((position.get(j, -1), position.get(k, -1))))
        if edges[(at := bisect_left(edges, edge)) : at + 1] != (edge,):
            yield f"{quoted(j)} and {quoted(k)} are not a compatible pair"
        if facility not in opened:
            yield f"{quoted(j)} and {quoted(k)} are served at {quoted(facility)}, which is not open"
    for name, times in Counter(c for pair, _ in solution.assignments for c in set(pair)).items():
        if times > 1:
            yield f"the client {quoted(name)} is in {times} pairs"
    size = len(solution.assignments)
    if size < min(len(instance.clients) // 2, len(instance.edges)):
        most = most_pairs(partners_of(instance.edges))
        if size < most:
            yield f"{NOT_MAXIMUM}: its size is {size}, and {most} is possible"


def _cost(instance: Instance, solution: Solution) -> Fraction:
    facility, client = positions(instance.facilities), positions(instance.clients)
    return total(instance.opening_costs[facility[name]] for name in set(solution.open)) + total(
        instance.distances[facility[at]][client[name]]
        for pair, at in solution.assignments
        for name in pair
    )
