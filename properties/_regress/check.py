"""Checking a solver against a baseline."""

import math
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from flm._base import InputError, Number, non_negative
from flm._files import PathLike, corpus_optimum, path_name
from properties._base.limits import DEFAULT_TIMEOUT, require_seconds
from properties._base.verdicts import Interrupted, Verdict
from properties._regress.baseline import BaselineFile, Entry, fingerprint, folder_of
from properties._regress.gate import Costs, Gate, stated_gate
from properties._regress.measure import Bench, Measured, load, no_cost
from properties._regress.report import Change, Kind, RegressReport
from properties._regress.wording import cost_words, time_words
from properties._verify.runner import Runner
from properties._verify.sent import Sent
from properties._verify.solver import CommandLike, SolverLike, named_solver

_SLOWDOWN_REPORTED = 1.5
_SECONDS_OF_NOISE = 0.02


def check_baseline(
    baseline: PathLike,
    solver: SolverLike | None = None,
    *,
    command: CommandLike | None = None,
    stream: bool = False,
    max_mean_loss: Number | None = None,
    max_loss: Number | None = None,
    max_slowdown: float | None = None,
    tolerance: Number = 0,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Callable[[int, int], None] | None = None,
) -> RegressReport:
    """Run the solver on the baseline's instances, and report each change by its kind.

    Costs within `tolerance`, relative, count as equal. Any costlier answer fails, unless a limit
    in percent is given: `max_mean_loss` for the rise of the costs' geometric mean, or `max_loss`
    for that of a single cost. Taking more than `max_slowdown` times as long fails. At Ctrl-C this
    raises `Interrupted`, which holds the report so far.
    """
    named = named_solver(solver, command, stream=stream)
    slack, gate = non_negative(tolerance, "tolerance"), stated_gate(max_mean_loss, max_loss)
    require_seconds(timeout, "timeout")
    recorded = (baseline if isinstance(baseline, BaselineFile) else BaselineFile(baseline)).content
    if max_slowdown is not None and not max_slowdown >= 1:
        raise InputError(f"expected a factor of at least 1, found {max_slowdown}.", "max slowdown")
    if max_slowdown is not None and all(entry.seconds is None for entry in recorded.entries):
        cause = "it has no times, so no slowdown could show. Record it with --timings."
        raise InputError(cause, path_name(baseline))
    done: list[str] = []
    changes: list[Change] = []
    costs: list[Costs] = []
    interrupted = varies = False
    try:
        with Runner(named, timeout) as runner:
            comparison = _Comparison(
                Bench(runner, named, slack, recorded.integers, recorded.repeats),
                folder_of(baseline),
                recorded.repair_metric,
                max_slowdown or math.inf,
                gate,
                costs,
            )
            for entry in recorded.entries:
                changes += comparison.changes(entry)
                done.append(entry.instance)
                if progress:
                    progress(len(done), len(recorded.entries))
            varies = comparison.bench.varies(comparison.suspects)
    except KeyboardInterrupt:
        interrupted = True
    report = RegressReport(
        baseline=os.fspath(baseline),
        solver=named.name,
        instances=tuple(done),
        changes=tuple(changes),
        interrupted=interrupted,
        repeats=recorded.repeats,
        varies=varies,
        max_mean_loss=gate.max_mean_loss,
        _costs=tuple(costs),
    )
    if interrupted:
        raise Interrupted(report)
    return report


@dataclass(frozen=True)
class _Comparison:
    """It adds to `costs` as it goes, and to `suspects` the answers that may come of chance."""

    bench: Bench
    folder: Path
    repair_metric: bool
    max_slowdown: float
    gate: Gate
    costs: list[Costs]
    suspects: list[tuple[Sent, Measured]] = field(default_factory=list)

    def changes(self, entry: Entry) -> Iterator[Change]:
        found = self._measure(entry)
        if isinstance(found, Change):
            yield found
            return
        after = found.cost if self.bench.differ(entry.cost, found.cost) else entry.cost
        self.costs.append(costs := Costs(entry.cost, after, corpus_optimum(entry.instance)))
        if after != entry.cost:
            yield _new_cost(entry.instance, costs, self.gate)
        if entry.seconds is not None and found.seconds > self._fast_enough(entry):
            fails = found.seconds > entry.seconds * self.max_slowdown
            yield Change(
                instance=entry.instance,
                kind=Kind.SLOWER,
                verdict=Verdict.FAIL if fails else Verdict.PASS,
                before=entry.seconds,
                after=found.seconds,
                message=time_words(entry.seconds, found.seconds),
            )

    def _measure(self, entry: Entry) -> Measured | Change:
        name = entry.instance
        try:
            sent = load(name, self.folder, repair_metric=self.repair_metric)
        except InputError as error:
            return no_cost(name, Kind.CHANGED, entry.cost, f"it can no longer be read: {error}")
        if sent is None:
            return no_cost(name, Kind.MISSING, entry.cost, "the instance is gone")
        if fingerprint(sent.instance) != entry.fingerprint:
            return no_cost(name, Kind.CHANGED, entry.cost, "the instance is not the one recorded")
        found = self.bench.measure(name, sent, entry.cost, fast_enough=self._fast_enough(entry))
        if isinstance(found, Measured) and (
            found.varies or self.bench.differ(entry.cost, found.cost)
        ):
            self.suspects.append((sent, found))
        return found

    def _fast_enough(self, entry: Entry) -> float:
        if entry.seconds is None:
            return math.inf
        factor = min(_SLOWDOWN_REPORTED, self.max_slowdown)
        return max(entry.seconds * factor, entry.seconds + _SECONDS_OF_NOISE)


def _new_cost(name: str, costs: Costs, gate: Gate) -> Change:
    return Change(
        instance=name,
        kind=Kind.COSTLIER if costs.after > costs.before else Kind.CHEAPER,
        verdict=Verdict.FAIL if gate.stops_one(costs) else Verdict.PASS,
        before=costs.before,
        after=costs.after,
        message=cost_words(costs),
    )
