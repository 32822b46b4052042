"""The audit: run claims on cases, shrink what refutes them, and report."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from flm._base import InputError
from flm._files import PathLike
from flm._paper import PAPER_STEPS, Steps
from flm._problem import Instance
from properties._audit import released
from properties._audit.earned import unearned
from properties._audit.exhaustive import MatchingPairs, coverage, covers
from properties._audit.ledger import AuditLedger
from properties._audit.plan import Plan, plan_audit, plan_exhaustive
from properties._audit.report import AuditReport, ClaimReport
from properties._audit.resuming import resumed
from properties._audit.subjects import Subject, load_subject
from properties._audit.work import AuditWork
from properties._base.limits import DEFAULT_TIMEOUT, at_least
from properties._base.verdicts import Interrupted
from properties._campaign.options import Campaign
from properties._campaign.run import Ending, run_batches
from properties._cases.case import Case, case_digest
from properties._cases.replaced_steps import (
    Replacements,
    guarded_steps,
    own_steps,
    replace_options,
    replaced,
)
from properties._claims.declaration import Claim
from properties._claims.naming import Named, select_claims, spelt_name
from properties._witnesses.minimising import saved, shrunk
from properties._witnesses.witness import Witness


def audit(
    *subjects: Subject,
    cases: int | None = None,
    seed: int = 0,
    claims: Named | Iterable[Named] | None = None,
    exhaustive: int | None = None,
    steps: Replacements = PAPER_STEPS,
    timeout: float = DEFAULT_TIMEOUT,
    repair_metric: bool = False,
    failures: PathLike | None = None,
    campaign: Campaign | None = None,
    progress: Callable[[int, int | None], None] | None = None,
) -> AuditReport:
    """Check the paper's claims, and the controls, in exact arithmetic.

    Without `subjects` the audit generates instances, or with `exhaustive` takes every graph on up
    to that many clients. A subject is an instance, a witness or the path of either. An instance
    must be metric, or be repaired, and is audited on its LP optimum and on generated points. A
    witness replays just its claim on just its case.

    `cases` is the total to generate. `claims` runs just these: each is a built-in id, a `Claim`,
    its "module:function", or a module, which stands for all that it declares. `steps` replaces
    subroutines of the paper with your own, each call of which may take `timeout` seconds. The
    witnesses of refuted and undecided claims are saved only if `failures` names a folder.
    `progress` is told the cases done and their total. At Ctrl-C this raises `Interrupted`, which
    holds the report so far.
    """
    cases = at_least(1, cases, "cases")
    if exhaustive is not None and (subjects or cases):
        raise InputError("it makes its own cases, so it takes no files and no count.", "exhaustive")
    names = _names(claims)
    campaign, selected = campaign or Campaign(), select_claims(names)
    guarded = guarded_steps(steps, timeout)
    given = [load_subject(subject, selected, repair_metric=repair_metric) for subject in subjects]
    endless = cases is None and campaign.time_limit is not None

    def planned(claims: Sequence[Claim], cases: int | None = cases, **how: Any) -> Plan:  # noqa: ANN401
        if exhaustive is not None:
            return plan_exhaustive(claims, exhaustive)
        return plan_audit(given, claims, cases=cases, seed=seed, endless=endless, **how)

    def as_released(ids: Sequence[str]) -> Plan:
        count = cases if given else cases or released.CASES
        return planned([c for c in selected if c.id in ids], count, divide=released.divided)

    plan = planned(selected)
    rows = _rows(plan, selected, given, asked=names is not None)
    instances = tuple(s if isinstance(s, Instance) else s.instance for s in given)
    identity = {
        "command": "audit",
        "seed": seed,
        "cases": cases,
        "exhaustive": exhaustive,
        "claims": names and sorted(set(map(spelt_name, names))),
        "steps": replace_options(guarded),
        "files": [_digest(subject) for subject in given],
    }
    new_ledger = partial(AuditLedger, claims=rows, given=instances)
    if campaign.resume:
        plan = resumed(
            campaign.resume, identity, plan, new_ledger=new_ledger, released_plan=as_released
        )
    ledger = new_ledger(plan, progress=progress or (lambda done, total: None))
    count = None if plan.endless else len(plan.batches)
    work = AuditWork(plan, rows, guarded, instances)
    ending = run_batches(work, count, ledger, campaign=campaign, identity=identity)
    report = replace(
        ledger.report(seed, own_steps(guarded)),
        interrupted=ending is Ending.INTERRUPTED,
        cut_short=ending is Ending.CUT_SHORT or (ending is Ending.COMPLETE and not ledger.is_whole),
        replaced=replaced(guarded),
    )
    if report:
        report = replace(report, reason=unearned(report, given))
    if exhaustive is not None:
        graphs = [batch for batch in plan.batches if isinstance(batch, MatchingPairs)]
        entries = report.claims + report.controls
        own = any("reroute" in step for step in own_steps(guarded))
        covered = coverage(exhaustive, entries, graphs, ledger.checked_batches, own_reroute=own)
        report = replace(report, coverage=covered)
    report = _with_final_witnesses(report, given, guarded, failures)
    if report.interrupted:
        raise Interrupted(report)
    return report


def _names(claims: Named | Iterable[Named] | None) -> list[Named] | None:
    if claims is None:
        return None
    single = isinstance(claims, str) or not isinstance(claims, Iterable)
    names: list[Any] = [claims] if single else list(claims)  # type: ignore[arg-type]
    if not names:
        raise InputError("the list is empty, so nothing would be checked.", "claims")
    return names


def _rows(
    plan: Plan, selected: Sequence[Claim], given: Sequence[Instance | Witness], *, asked: bool
) -> tuple[Claim, ...]:
    """The claims of the report: all that were asked for, and those of the witnesses."""
    replayed = [s._claim for s in given if isinstance(s, Witness) and s._claim]
    if not asked and given and len(replayed) == len(given):
        selected = []
    elif not asked and any(isinstance(batch, MatchingPairs) for batch in plan.fixed):
        selected = list(filter(covers, selected))
    return select_claims([*selected, *replayed])


def _digest(subject: Instance | Witness) -> str:
    if isinstance(subject, Instance):
        return case_digest(Case(subject))
    return f"{subject.claim}-{case_digest(subject._case)}"


def _with_final_witnesses(
    report: AuditReport,
    given: Sequence[Instance | Witness],
    steps: Steps,
    failures: PathLike | None,
) -> AuditReport:
    """Shrink each witness and save it. After Ctrl-C the rest are saved as they are."""
    replayed = {_digest(subject): subject for subject in given if isinstance(subject, Witness)}
    interrupted = report.interrupted

    def final(entry: ClaimReport) -> ClaimReport:
        nonlocal interrupted
        entry = replace(entry, tightest=entry.tightest and replace(entry.tightest, _steps=steps))
        if entry.witness is None:
            return entry
        claim, witness = entry.claim, replace(entry.witness, _steps=steps)
        # A ratio claim adds the LP optimum to a case that leaves it out.
        bare = replace(witness, _case=replace(witness._case, point=None))
        if source := replayed.get(_digest(witness)) or replayed.get(_digest(bare)):
            witness = replace(witness, path=source.path)
        elif witness.violation and not claim.is_example and not interrupted:
            try:
                witness = shrunk(claim, witness, steps)
            except KeyboardInterrupt:
                interrupted = True
        expected = claim.is_control and witness.violation
        if failures is not None and witness.path is None and not expected:
            witness = saved(witness, failures)
        return replace(entry, witness=witness)

    claims, controls = tuple(map(final, report.claims)), tuple(map(final, report.controls))
    return replace(report, claims=claims, controls=controls, interrupted=interrupted)
