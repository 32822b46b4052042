"""What an audit found."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from flm._base import ShortRepr, counted, plain, quantities, short
from properties._base.notebook import ShownAsHtml
from properties._base.verdicts import ClaimVerdict, Verdict
from properties._claims.declaration import Claim
from properties._witnesses.witness import Witness

CLOSENESS_BINS = 20


@dataclass(frozen=True, kw_only=True, repr=False)
class ClaimReport(ShortRepr):
    """One claim over the distinct `cases` that met its hypotheses.

    `exercised` counts those on which it was not trivially true. `worst` is the largest factor
    seen; it is None if there was none, or if it was `unbounded`, and only close to the true value
    unless `worst_is_exact`. `skipped` counts the cases outside its hypotheses. `reason` says why a
    claim is undecided or not exercised, or that a replaced step hid cases from it. If it raised,
    `traceback` says where.

    `tightest` is the exercised case with the largest factor. `closeness` counts the exercised
    cases by factor / bound: in equal bins from 0 to 1, and in a last one above the bound.
    """

    claim: Claim
    verdict: ClaimVerdict
    cases: int
    exercised: int
    worst: Fraction | None
    worst_is_exact: bool
    unbounded: bool
    reason: str | None
    witness: Witness | None
    tightest: Witness | None
    closeness: tuple[int, ...]
    skipped: int = 0
    traceback: str | None = None

    @property
    def bound(self) -> Fraction | None:
        """The claim's bound, or 1 if it states none and is a plain inequality."""
        measured = self.unbounded or self.worst is not None
        return self.claim.bound or (Fraction(1) if measured else None)

    @property
    def in_words(self) -> str:
        """The verdict as a table shows it. A false statement is never said to hold."""
        survived = self.claim.is_control and self.verdict == ClaimVerdict.HOLDS
        return "not refuted" if survived else self.verdict.value

    @property
    def _worst_and_bound(self) -> str:
        """As a table shows them."""
        worst = "∞" if self.unbounded else short(self.worst)
        return "" if self.bound is None else f"{worst} / {short(self.bound)}"

    def __repr__(self) -> str:
        worst = "" if self.worst is None else f", worst {short(self.worst)}"
        counts = f"exercised {self.exercised}/{self.cases}{worst}"
        return f"<ClaimReport {self.claim.id}: {self.in_words}, {counts}>"

    def to_document(self) -> dict[str, Any]:
        worst = self.worst if self.worst_is_exact or self.worst is None else plain(self.worst)
        return {
            "id": self.claim.id,
            "source": self.claim.source,
            "verdict": self.verdict.value,
            "cases": self.cases,
            "exercised": self.exercised,
            **quantities(worst=worst, bound=self.bound),
            **({"unbounded": True} if self.unbounded else {}),
            "skipped": self.skipped,
            "reason": self.reason,
            **({"traceback": self.traceback} if self.traceback else {}),
            "witness": self.witness and self.witness.to_document(),
        }


@dataclass(frozen=True, kw_only=True, repr=False)
class InstanceReport(ShortRepr):
    """An instance that the user gave. A value is None where it is out of reach."""

    name: str
    lp: Fraction | None
    optimum: Fraction | None

    @property
    def _is_solved(self) -> bool:
        return self.lp is not None or self.optimum is not None


@dataclass(frozen=True, repr=False)
class Coverage(ShortRepr):
    """What an exhaustive audit did, and did not, cover. The counts are of finished work."""

    clients: int
    graphs: int
    matching_pairs: int
    covered: tuple[str, ...]
    not_covered: tuple[str, ...]

    def to_document(self) -> dict[str, Any]:
        return vars(self) | {"covered": list(self.covered), "not_covered": list(self.not_covered)}


@dataclass(frozen=True, kw_only=True, repr=False)
class AuditReport(ShownAsHtml):
    """`cases` counts distinct cases, apart from the paper's fixed examples.

    `solved_exactly` counts the distinct instances whose LP value and optimum are both known, and
    `lp_below_optimum` those of them on which the two differ. `cut_short` says that the time limit
    left work undone. An exhaustive audit has a `coverage`. `replaced` names each step that was
    not the paper's, as "STEP=module:function", and `judged` counts the cases that judged it.
    `reason` says why a run in which no check went wrong is undecided all the same.
    """

    seed: int
    cases: int
    solved_exactly: int
    lp_below_optimum: int
    claims: tuple[ClaimReport, ...]
    controls: tuple[ClaimReport, ...]
    instances: tuple[InstanceReport, ...]
    interrupted: bool = False
    cut_short: bool = False
    coverage: Coverage | None = None
    replaced: tuple[str, ...] = ()
    judged: Mapping[str, int] = field(default_factory=dict, hash=False)
    reason: str | None = None

    @property
    def verdict(self) -> Verdict:
        """Refuted controls leave it alone, and so do claims not exercised beside one that was."""
        if _with_verdict(self.claims, ClaimVerdict.REFUTED):
            return Verdict.FAIL
        if (
            self.interrupted
            or self.cut_short
            or self.reason
            or _with_verdict(self.claims + self.controls, ClaimVerdict.UNDECIDED)
        ):
            return Verdict.UNDECIDED
        return Verdict.PASS

    @property
    def not_exercised(self) -> tuple[ClaimReport, ...]:
        return _with_verdict(self.claims, ClaimVerdict.NOT_EXERCISED)

    @property
    def unrefuted_controls(self) -> tuple[ClaimReport, ...]:
        """With the paper's steps, these show a run too small or narrow to expose every fault."""
        return tuple(entry for entry in self.controls if entry.verdict != ClaimVerdict.REFUTED)

    def __bool__(self) -> bool:
        return self.verdict == Verdict.PASS

    def __getitem__(self, claim: str | Claim) -> ClaimReport:
        """The entry of a claim or control, or of its id."""
        name = claim.id if isinstance(claim, Claim) else claim
        return {entry.claim.id: entry for entry in self.claims + self.controls}[name]

    def __repr__(self) -> str:
        counts = Counter(entry.verdict.value for entry in self.claims)
        parts = [*(f"{n} {verdict}" for verdict, n in counts.items()), counted(self.cases, "case")]
        return f"<AuditReport {self.verdict.value}: {', '.join(parts)}>"

    def to_document(self) -> dict[str, Any]:
        """The output of `flm audit --json`."""
        return {
            "verdict": self.verdict.value,
            "reason": self.reason,
            "seed": self.seed,
            "replaced": dict(step.split("=", 1) for step in self.replaced),
            "judged": dict(self.judged),
            "cases": self.cases,
            "solved_exactly": self.solved_exactly,
            "lp_below_optimum": self.lp_below_optimum,
            "not_exercised": len(self.not_exercised),
            "interrupted": self.interrupted,
            "cut_short": self.cut_short,
            "coverage": self.coverage and self.coverage.to_document(),
            "claims": [entry.to_document() for entry in self.claims],
            "controls": [entry.to_document() for entry in self.controls],
            "instances": [
                {"name": entry.name, **quantities(lp=entry.lp, optimum=entry.optimum)}
                for entry in self.instances
            ],
        }


def _with_verdict(entries: Iterable[ClaimReport], verdict: ClaimVerdict) -> tuple[ClaimReport, ...]:
    return tuple(entry for entry in entries if entry.verdict == verdict)
