"""The audit: run claims on cases, shrink what refutes them, and report."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flm._errors import FlmError, InputError, notify
from flm._instance import Instance
from flm._json import PathLike
from flm._steps import PAPER_STEPS, Steps
from properties import _plan
from properties._case import Case, case_digest, instance_digest
from properties._claim import Claim
from properties._claims import select_claims
from properties._judge import judge
from properties._report import AuditReport, ClaimReport, InstanceReport, Interrupted
from properties._shrinking import shrink
from properties._subjects import Subject, load_subject
from properties._tally import Tally
from properties._trial import Trial
from properties._witness import Witness

_SECONDS_TO_SHRINK_A_CLAIM = 30
_SECONDS_TO_SHRINK_A_CONTROL = 5


def audit(
    *subjects: Subject,
    cases: int | None = None,
    seed: int = 0,
    claims: Iterable[str] | None = None,
    steps: Steps = PAPER_STEPS,
    failures: PathLike | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> AuditReport:
    """Check the paper's claims, and the controls, in exact arithmetic.

    Without `subjects` the audit generates instances. A subject is an instance, a witness or the
    path of either. An instance must be metric, and is audited on its LP optimum and on generated
    points. A witness replays just its claim on just its case.

    `cases` is the total to generate, and `claims` narrows the run to these ids. `steps` replaces
    subroutines of the paper with your own. The witnesses of refuted and undecided claims are
    saved only if `failures` names a folder. `progress` is told the cases done, and their total.
    At Ctrl-C this raises `Interrupted`, which holds the report so far.
    """
    if cases is not None and cases < 1:
        raise InputError(f"expected at least 1, found {cases}.", "cases")
    names = [claims] if isinstance(claims, str) else None if claims is None else list(claims)
    if names == []:
        raise InputError("the list is empty, so nothing would be checked.", "claims")
    given = [load_subject(subject) for subject in subjects]
    batches = _batches(given, select_claims(names), cases, seed)
    run = _Run(batches, steps)
    interrupted = False
    try:
        run.check_all(progress or (lambda done, total: None))
        run.solve(subject for subject in given if isinstance(subject, Instance))
        run.shrink_witnesses(given)
    except KeyboardInterrupt:
        interrupted = True
    report = replace(run.report(given, seed, failures), interrupted=interrupted)
    if interrupted:
        raise Interrupted(report)
    return report


def _batches(
    given: Sequence[Instance | Witness], claims: Sequence[Claim], cases: int | None, seed: int
) -> list[_plan.Batch]:
    instances = [subject for subject in given if isinstance(subject, Instance)]
    witnesses = [subject for subject in given if isinstance(subject, Witness)]
    batches: list[_plan.Batch] = [
        _plan.Given(select_claims([witness.claim]), (witness._case,)) for witness in witnesses
    ]
    if instances or not witnesses:
        batches += _plan.examples(claims)
    for index, instance in enumerate(instances):
        share = None if cases is None else max(1, len(range(index, cases, len(instances))))
        batches += _plan.on_instance(instance, claims, share, seed)
    return batches if given else batches + _plan.on_generated_instances(claims, cases, seed)


class _Run:
    """The state of an audit, from which a report can be made at any moment."""

    def __init__(self, batches: Sequence[_plan.Batch], steps: Steps) -> None:
        self._batches, self._steps = batches, steps
        claims = select_claims({claim.id for batch in batches for claim in batch.claims})
        self._tallies = {claim.id: Tally(claim) for claim in claims}
        self._checked: dict[str, set[str]] = {}
        self._values: dict[str, tuple[Fraction | None, Fraction | None]] = {}

    def check_all(self, progress: Callable[[int, int], None]) -> None:
        done, total = 0, sum(batch.count for batch in self._batches)
        progress(done, total)
        for batch in self._batches:
            for number, case in enumerate(batch.cases(), 1):
                self._check(case, batch.claims)
                progress(done + number, total)
            done += batch.count

    def _check(self, case: Case, claims: Sequence[Claim]) -> None:
        trial = Trial(case, self._steps)
        counted = not all(claim.is_example for claim in claims)
        checked = self._checked.setdefault(case_digest(case), set()) if counted else set()
        for claim in claims:
            if claim.id not in checked:
                checked.add(claim.id)
                self._tallies[claim.id].add(case, judge(claim, trial))
        if counted:
            self._record(trial)

    def _record(self, trial: Trial) -> None:
        """Keep the LP value and the optimum, if the claims happened to need them."""
        lp, optimum = trial.values_so_far()
        if lp is not None or optimum is not None:
            key = instance_digest(trial.instance)
            old_lp, old_optimum = self._values.get(key, (None, None))
            self._values[key] = (
                old_lp if lp is None else lp,
                old_optimum if optimum is None else optimum,
            )

    def solve(self, instances: Iterable[Instance]) -> None:
        """Find the values of the user's instances that no selected claim asked for."""
        for instance in instances:
            lp, optimum = self._values.get(instance_digest(instance), (None, None))
            trial = Trial(Case(instance))
            with suppress(FlmError):
                lp = trial.lp.value if lp is None else lp
                optimum = trial.optimum if optimum is None else optimum
            self._values[instance_digest(instance)] = lp, optimum

    def shrink_witnesses(self, given: Sequence[Instance | Witness]) -> None:
        """A replayed case stays as it is, and so does an example of the paper."""
        for tally in self._tallies.values():
            witness = tally.refutation
            if witness and not tally.claim.is_example and not _replayed(witness, given):
                tally.refutation = _shrunk(tally.claim, witness, self._steps)

    def report(
        self, given: Sequence[Instance | Witness], seed: int, failures: PathLike | None
    ) -> AuditReport:
        entries = [_with_file(tally.report(), given, failures) for tally in self._tallies.values()]
        solved = [
            (lp, opt) for lp, opt in self._values.values() if lp is not None and opt is not None
        ]
        instances = []
        for instance in (s if isinstance(s, Instance) else s.instance for s in given):
            lp, optimum = self._values.get(instance_digest(instance), (None, None))
            instances.append(InstanceReport(name=instance.name, lp=lp, optimum=optimum))
        return AuditReport(
            seed=seed,
            cases=len(self._checked),
            solved_exactly=len(solved),
            lp_below_optimum=sum(lp < optimum for lp, optimum in solved),
            claims=tuple(entry for entry in entries if not entry.claim.is_control),
            controls=tuple(entry for entry in entries if entry.claim.is_control),
            instances=tuple(instances),
        )


def _shrunk(claim: Claim, witness: Witness, steps: Steps) -> Witness:
    smallest = witness

    def fails(case: Case) -> bool:
        nonlocal smallest
        if violation := judge(claim, Trial(case, steps)).violation:
            smallest = Witness(claim.id, case, violation)
        return violation is not None

    seconds = _SECONDS_TO_SHRINK_A_CONTROL if claim.is_control else _SECONDS_TO_SHRINK_A_CLAIM
    shrink(witness._case, fails, seconds=seconds)
    return smallest


def _replayed(witness: Witness, given: Sequence[Instance | Witness]) -> Witness | None:
    """The witness of the user's that this one came from."""
    sources = (s for s in given if isinstance(s, Witness) and s._case is witness._case)
    return next(sources, None)


def _with_file(
    entry: ClaimReport, given: Sequence[Instance | Witness], failures: PathLike | None
) -> ClaimReport:
    """The entry with its witness in a file: the one that it was replayed from, or a new one."""
    if (witness := entry.witness) is None:
        return entry
    if (source := _replayed(witness, given)) and source.path:
        return replace(entry, witness=replace(witness, path=source.path))
    if failures is None or (entry.claim.is_control and witness.violation):
        return entry
    try:
        return replace(entry, witness=witness.save(failures))
    except InputError as error:
        notify(f"the witness of {entry.claim.id} is not saved: {error}")
        return entry
