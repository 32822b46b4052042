"""One case, from sending it to the verdict on its answer."""

from dataclasses import dataclass, replace
from fractions import Fraction

from flm._base import readable
from flm._problem import NOT_MAXIMUM, Instance, Solution, agrees, check
from properties._verify.reference import Reference
from properties._verify.report import Check, Failure
from properties._verify.runner import Mishap, Runner
from properties._verify.sent import Sent
from properties._verify.terms import Terms

_PROBLEMS_SHOWN = 3


@dataclass(frozen=True)
class Outcome:
    """`passed` names the checks that held. `problem` is the first that did not, if any.

    `best` is the cheapest solution known, and `seconds` the time of the solver's call. Over several
    `calls`, `cost` is their mean, and they `varied` if their costs differ. A `slight` problem is an
    excess over a bound in expectation that one rare cheap answer would make up for.
    """

    sent: Sent
    passed: tuple[Check, ...] = ()
    problem: Failure | None = None
    decided: bool = True
    solution: Solution | None = None
    cost: Fraction | None = None
    optimum: Fraction | None = None
    best: Solution | None = None
    seconds: float = 0.0
    calls: int = 1
    varied: bool = False
    slight: bool = False

    @property
    def failure(self) -> Failure | None:
        return self.problem if self.decided else None

    def passing(self, check: Check) -> "Outcome":
        return replace(self, passed=(*self.passed, check))


def attempt(runner: Runner, sent: Sent, tolerance: Fraction) -> Outcome:
    """Make every check that needs no optimum."""
    reply = runner.run(sent.text)
    if isinstance(reply, Mishap):
        problem = Failure(check=reply.check, message=reply.message, _sent=sent, stderr=reply.stderr)
        return Outcome(sent, _before(reply.check), problem, decided=reply.check != Check.FINISHES)
    solution = reply.solution
    cost, flaw = examine(sent.instance, solution, tolerance)
    if flaw:
        problem = Failure(check=flaw[0], message=flaw[1], _sent=sent, solution=solution)
        return Outcome(sent, _before(flaw[0]), problem)
    passed = _before(Check.STATED_COST if solution.cost is None else Check.RATIO)
    return Outcome(sent, passed, solution=solution, cost=cost, seconds=reply.seconds)


def examine(
    instance: Instance, solution: Solution, tolerance: Fraction
) -> tuple[Fraction | None, tuple[Check, str] | None]:
    """The solution's true cost, and the first check that it fails, with the reason."""
    found = check(instance, Solution(solution.open, solution.assignments))
    if found.problems or found.cost is None:
        only_small = found.problems[0].startswith(NOT_MAXIMUM)
        message = "; ".join(found.problems[:_PROBLEMS_SHOWN])
        return None, (Check.MAXIMUM if only_small else Check.FEASIBLE, message)
    stated, cost = solution.cost, found.cost
    if stated is None or agrees(stated, cost) or abs(Fraction(stated) - cost) <= tolerance * cost:
        return cost, None
    return cost, (Check.STATED_COST, check(instance, solution).problems[0])


def rated(outcome: Outcome, reference: Reference, terms: Terms) -> Outcome:
    """Check the ratio. Any feasible solution can refute it, and only a lower bound proves it."""
    cost, upper = outcome.cost, reference.upper
    if cost is None:
        return outcome
    outcome = replace(outcome, optimum=reference.optimum, best=reference.best)
    problem = Failure(check=Check.RATIO, message="", _sent=outcome.sent, solution=outcome.solution)
    costs = f"the solution costs {readable(cost)}"
    if terms.ratio is not None and upper is not None and not terms.allows(cost, upper):
        rival = "another costs" if reference.optimum is None else "the optimum is"
        allowed = f", and the ratio allowed is {readable(terms.ratio)}" * (terms.ratio != 1)
        message = f"{costs}, but {rival} {readable(upper)}{allowed}"
        problem = replace(problem, message=message, better=reference.best)
        return replace(outcome, problem=problem, decided=True)
    if cost < reference.lower:
        message = f"{costs}, which is below the reference's bound {readable(reference.lower)}"
    elif not terms.allows(cost, reference.lower):
        bound = f"the optimum is only known to be at least {readable(reference.lower)}"
        message = f"{costs}, and {bound}. Raise --optimum-time-limit, or --ratio"
    else:
        return outcome if terms.ratio is None else outcome.passing(Check.RATIO)
    return replace(outcome, problem=replace(problem, message=message), decided=False)


def _before(check: Check) -> tuple[Check, ...]:
    order = tuple(Check)
    return order[: order.index(check)]
