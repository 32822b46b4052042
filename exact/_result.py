"""What a method returns."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple

from flm._quantities import quantities
from flm._solution import Solution
from flm._solution_file import solution_to_document


class Status(StrEnum):
    OPTIMAL = "optimal"
    """Proved in exact arithmetic."""
    NUMERICALLY_OPTIMAL = "numerically-optimal"
    """HiGHS closed the gap in floating point."""
    FEASIBLE = "feasible"


class Answer(NamedTuple):
    """A method's own word, before anything has checked it."""

    solution: Solution
    lower_bound: Fraction | None = None
    gap_closed: bool = False
    guarantee: Fraction | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """A solution that the checker has passed, with its exact cost.

    `lower_bound` is proved, or None. `guarantee` is an approximation's proved ratio to the LP
    value; it is None for other methods, and on distances that are not metric.
    """

    method: str
    status: Status
    solution: Solution
    cost: Fraction
    lower_bound: Fraction | None
    guarantee: Fraction | None
    unmatched: tuple[str, ...]
    seconds: float

    def to_document(self) -> dict[str, Any]:
        """The output of `flm solve --json`, which is also a solution document."""
        solution = solution_to_document(self.solution)
        return {
            "format": solution["format"],
            "method": self.method,
            "status": self.status.value,
            **quantities(cost=self.cost, lower_bound=self.lower_bound),
            "guarantee": None if self.guarantee is None else float(self.guarantee),
            "open": solution["open"],
            "assignments": solution["assignments"],
            "unmatched": list(self.unmatched),
            "seconds": self.seconds,
        }
