"""Adding up the outcomes of one claim."""

from dataclasses import dataclass

from properties._case import Case
from properties._claim import Claim
from properties._finding import Factor, largest
from properties._judge import Outcome
from properties._report import ClaimReport, ClaimVerdict
from properties._shrinking import size
from properties._witness import Witness


@dataclass
class Tally:
    """`refutation` is the smallest refuting case so far, and `stuck` the first undecided one."""

    claim: Claim
    cases: int = 0
    exercised: int = 0
    worst: Factor | None = None
    refutation: Witness | None = None
    stuck: tuple[Witness, str] | None = None
    skipped: str | None = None

    def add(self, case: Case, outcome: Outcome) -> None:
        if outcome.skipped is not None:
            self.skipped = self.skipped or outcome.skipped
            return
        self.cases += 1
        self.exercised += outcome.exercised
        self.worst = largest([self.worst, outcome.factor])
        if outcome.undecided is not None and self.stuck is None:
            self.stuck = Witness(self.claim.id, case), outcome.undecided
        if outcome.violation and (not self.refutation or size(case) < size(self.refutation._case)):
            self.refutation = Witness(self.claim.id, case, outcome.violation)

    def report(self) -> ClaimReport:
        witness, reason = self.refutation, None
        if witness:
            verdict = ClaimVerdict.REFUTED
        elif self.stuck:
            verdict, (witness, reason) = ClaimVerdict.UNDECIDED, self.stuck
        elif self.exercised:
            verdict = ClaimVerdict.HOLDS
        else:
            verdict, reason = ClaimVerdict.NOT_EXERCISED, self._why_not_exercised()
        worst = self.worst
        return ClaimReport(
            claim=self.claim,
            verdict=verdict,
            cases=self.cases,
            exercised=self.exercised,
            worst=worst.value if worst else None,
            worst_is_exact=worst.exact if worst else True,
            unbounded=bool(worst and not worst.denominator),
            reason=reason,
            witness=witness,
        )

    def _why_not_exercised(self) -> str:
        if self.cases:
            return f"no case met the condition: {self.claim.exercised_when}"
        return self.skipped or "no case of its kind was run"
