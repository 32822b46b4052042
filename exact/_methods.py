"""The table of methods, and the one `solve` that runs and checks any of them."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from exact._brute_force import brute_force, out_of_reach
from exact._integer_program import integer_program
from exact._result import Answer, Result, Status
from flm._algorithms import Approximation, open_then_match, solve_by_reroute
from flm._check import check
from flm._dual_bound import dual_bound
from flm._errors import InputError, Undecided, notify, quoted
from flm._instance import Instance
from flm._matching import is_perfectly_matchable
from flm._metric import metric_violation
from flm._numbers import Number


@dataclass(frozen=True)
class Rounder:
    """One of the paper's algorithms."""

    run: Callable[..., Approximation]
    needs_perfect_matching: bool

    def applies_to(self, instance: Instance) -> bool:
        return not self.needs_perfect_matching or is_perfectly_matchable(instance)


def _exact(instance: Instance, *, time_limit: float | None = None) -> Answer:
    search = integer_program if out_of_reach(instance) else brute_force
    return search(instance, time_limit=time_limit)


SEARCHES: dict[str, Callable[..., Answer]] = {
    "exact": _exact,
    "ip": integer_program,
    "brute-force": brute_force,
}
ROUNDERS = {
    "reroute": Rounder(solve_by_reroute, needs_perfect_matching=False),
    "reroute-perfect": Rounder(
        partial(solve_by_reroute, perfect=True), needs_perfect_matching=True
    ),
    "open-then-match": Rounder(open_then_match, needs_perfect_matching=True),
}
METHODS: tuple[str, ...] = (*SEARCHES, *ROUNDERS)


def solve(
    instance: Instance,
    method: str = "exact",
    *,
    time_limit: float | None = None,
    seed: int | None = None,
    scale: Number | None = None,
) -> Result:
    """Solve the instance by one of `METHODS`, and check the answer.

    At `time_limit` seconds an exact method returns its best solution so far. The paper's
    algorithms have none before they end, and ignore the limit. They take λ as `scale`, and round
    deterministically unless given a `seed`.
    """
    started = time.perf_counter()
    if method not in METHODS:
        raise InputError(f"{quoted(method)} is unknown. Use one of {', '.join(METHODS)}.", "method")
    if time_limit is not None and not 0 < time_limit <= math.inf:
        raise InputError(f"expected seconds above 0, found {time_limit}.", "time limit")
    if method in SEARCHES:
        if scale is not None:
            raise InputError(f"only {', '.join(ROUNDERS)} take it, not {quoted(method)}.", "λ")
        answer = SEARCHES[method](instance, time_limit=time_limit)
    else:
        if time_limit is not None:
            notify(f"{method} has no solution before it ends, so it ignores the time limit.")
        answer = _approximate(instance, method, scale, seed)
    return _checked(instance, method, answer, started)


def _approximate(instance: Instance, method: str, scale: Number | None, seed: int | None) -> Answer:
    run = ROUNDERS[method].run(instance, scale=scale, seed=seed)
    if violation := metric_violation(instance):
        notify(f"the approximation guarantee does not apply, since {violation}.")
    bound = dual_bound(instance, run.lp.multipliers)
    return Answer(run.solution, bound, guarantee=None if violation else run.ratio)


def _checked(instance: Instance, method: str, answer: Answer, started: float) -> Result:
    verdict = check(instance, answer.solution)
    if verdict.problems or verdict.cost is None:
        raise Undecided(f"{method} returned a wrong solution: {verdict.problems[0]}")
    cost: Fraction = verdict.cost
    if answer.lower_bound is not None and answer.lower_bound > cost:
        raise Undecided(f"{method} returned a lower bound above the cost of its solution")
    if answer.lower_bound == cost:
        status = Status.OPTIMAL
    else:
        status = Status.NUMERICALLY_OPTIMAL if answer.gap_closed else Status.FEASIBLE
    matched = {client for pair, _ in answer.solution.assignments for client in pair}
    return Result(
        method=method,
        status=status,
        solution=answer.solution,
        cost=cost,
        lower_bound=answer.lower_bound,
        guarantee=answer.guarantee,
        unmatched=tuple(client for client in instance.clients if client not in matched),
        seconds=time.perf_counter() - started,
    )
