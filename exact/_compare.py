"""Every method that applies to an instance, beside its LP value and its optimum."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact._methods import ROUNDERS, solve
from exact._result import Result, Status
from exact._search import Watcher
from flm._instance import Instance
from flm._numbers import Number
from flm._quantities import quantities


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """`optimum` is None unless `status`, that of the best result, says that it is one."""

    lp: Fraction
    optimum: Fraction | None
    status: Status
    results: tuple[Result, ...]

    def ratio(self, result: Result) -> Fraction | None:
        """Cost over optimum. None where the optimum is 0 or unknown."""
        return result.cost / self.optimum if self.optimum else None

    def to_document(self) -> dict[str, Any]:
        """The output of `flm compare --json`."""
        document = quantities(lp=self.lp, optimum=self.optimum)
        methods = [self._entry(result) for result in self.results]
        if self.status != Status.OPTIMAL:
            document["exact"].pop("optimum", None)
            for entry in methods:
                entry["exact"].pop("ratio", None)
        return document | {"status": self.status.value, "methods": methods}

    def _entry(self, result: Result) -> dict[str, Any]:
        return {
            "method": result.method,
            "status": result.status.value,
            **quantities(cost=result.cost, ratio=self.ratio(result)),
            **({"unbounded": True} if self.optimum == 0 and result.cost else {}),
            "guarantee": None if result.guarantee is None else float(result.guarantee),
            "seconds": result.seconds,
        }


def compare(
    instance: Instance,
    *,
    time_limit: float | None = None,
    seed: int | None = None,
    scale: Number | None = None,
    progress: Watcher | None = None,
) -> Comparison:
    """Run "exact" and each of the paper's algorithms that applies. The options are `solve`'s."""
    rounded = [
        solve(instance, method, seed=seed, scale=scale)
        for method, rounder in ROUNDERS.items()
        if rounder.applies_to(instance)
    ]
    results = (solve(instance, "exact", time_limit=time_limit, progress=progress), *rounded)
    # "reroute" applies to every instance, and its bound is the LP value.
    lp = rounded[0].lower_bound or Fraction(0)
    best = min(results, key=lambda result: (result.cost, list(Status).index(result.status)))
    status = Status.OPTIMAL if best.cost in (lp, results[0].lower_bound) else best.status
    optimum = None if status == Status.FEASIBLE else best.cost
    return Comparison(lp=lp, optimum=optimum, status=status, results=results)
