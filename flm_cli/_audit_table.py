"""An audit's report, for a person."""

import sys
from collections import defaultdict
from collections.abc import Sequence

from rich.cells import cell_len
from rich.text import Text

from flm._base import number
from flm_cli._output import (
    paragraph,
    print_json,
    print_table,
    say,
    shown,
    verbatim,
    verdict_text,
    width,
)
from properties._audit import AuditReport, ClaimReport, doubt, summary
from properties._base import ClaimVerdict
from properties._claims import Claim, part_of

_HEADERS = ("exercised", "worst / bound", "verdict")
_ID_WIDTH = 27
_SOURCE_WIDTH = 20
# For a control, being refuted is the good outcome.
_CONTROL_STYLES = {ClaimVerdict.REFUTED: "green", ClaimVerdict.HOLDS: "yellow"}


def print_claims(claims: Sequence[Claim], *, as_json: bool) -> None:
    rows = [(claim.id, claim.source, claim.statement) for claim in claims]
    if as_json:
        print_json(
            {"claims": [dict(zip(("id", "source", "statement"), row, strict=True)) for row in rows]}
        )
        return
    for name, source, statement in rows:
        say(f"{name} ({source})")
        paragraph(statement, indent=4)


def print_report(report: AuditReport) -> None:
    _print_table(report.claims + report.controls)
    say()
    _print_reasons(report)
    for entry in report.claims + report.controls:
        expected = entry.claim.is_control and entry.verdict == ClaimVerdict.REFUTED
        if entry.witness and not (expected and entry.witness.path is None):
            _print_witness(entry)
    for instance in report.instances:
        if instance._is_solved:
            known = f"LP {number(instance.lp)}, optimum {number(instance.optimum)}"
            say(f"{instance.name or 'instance'}: {known}")
    if coverage := report.coverage:
        for title, lines in {
            "Covered": coverage.covered,
            "Not covered": coverage.not_covered,
        }.items():
            say(f"{title}:")
            for line in lines:
                say(f"- {line}", indent=2)
        say()
    _print_summary(report)


def _print_table(entries: Sequence[ClaimReport]) -> None:
    """Laid out here, since a long id takes the room of its source rather than a second line."""
    rows = [(f"{e.exercised}/{e.cases}", shown(e._worst_and_bound), e.in_words) for e in entries]
    counts, worst, verdict = (max(map(len, column)) for column in zip(_HEADERS, *rows, strict=True))
    figures = counts + worst + verdict + 3
    if (room := width() - figures) < len("claim"):
        bare = [(e.claim.id, *row[:2], _verdict(e)) for e, row in zip(entries, rows, strict=True)]
        print_table(["claim", *_HEADERS], bare, right=[1])
        return
    longest = max(len(name) for name in ["claim", *(e.claim.id for e in entries)])
    ids = min(longest, max(_ID_WIDTH, room - _SOURCE_WIDTH))
    heading = _label("claim", "source", ids, room)
    labels = [_label(e.claim.id, e.claim.source, ids, room) for e in entries]
    first = min(max(map(cell_len, [heading, *labels])), room)

    def cells(label: str, row: Sequence[str]) -> str:
        return f"{label}{' ' * (first - cell_len(label))} {row[0]:>{counts}} {row[1]:<{worst}} "

    say(cells(heading, _HEADERS), _HEADERS[2])
    say("─" * (first + figures))
    parts = [part_of(entry.claim) for entry in entries]
    for index, (entry, label, row) in enumerate(zip(entries, labels, rows, strict=True)):
        if index and parts[index] != parts[index - 1]:
            say()
            say(f"{parts[index]}:")
        if cell_len(label) > first:
            say(label)
        say(cells(label * (cell_len(label) <= first), row), _verdict(entry))


def _verdict(entry: ClaimReport) -> Text:
    styles = _CONTROL_STYLES if entry.claim.is_control else {}
    return verdict_text(entry.in_words, style=styles.get(entry.verdict))


def _label(name: str, source: str, ids: int, room: int) -> str:
    """The source starts after `ids` columns, or as near there as fits. Else it is left out."""
    brief = source.replace("Theorems", "Thms").replace("Proposition", "Prop.")
    name, brief = shown(name), shown(brief.removesuffix(", proof"))
    spare = room - cell_len(f"{name} {brief}")
    return name if spare < 0 else f"{name}{' ' * min(ids - cell_len(name), spare)} {brief}"


def _print_reasons(report: AuditReport) -> None:
    titles = {ClaimVerdict.NOT_EXERCISED: "Not exercised, since", ClaimVerdict.HOLDS: "Holds, but"}
    by_reason = defaultdict(list)
    for entry in report.claims:
        if entry.reason and entry.verdict in titles:
            by_reason[f"{titles[entry.verdict]} {entry.reason}:"].append(entry.claim.id)
        elif entry.reason and not entry.witness:
            by_reason[f"Undecided, since {entry.reason}:"].append(entry.claim.id)
    for reason, claims in by_reason.items():
        paragraph(reason)
        paragraph(", ".join(claims), indent=2)
    if by_reason:
        say()


def _print_witness(entry: ClaimReport) -> None:
    if witness := entry.witness:
        instance = witness.instance
        say(f"{entry.claim.id} ({entry.claim.source}) is ", verdict_text(entry.verdict), ".")
        paragraph(witness.violation.message if witness.violation else entry.reason or "", indent=2)
        verbatim(*(entry.traceback or "").splitlines(), indent=2)
        sizes = len(instance.facilities), len(instance.clients), len(instance.edges)
        say("case: facilities {}, clients {}, pairs {}".format(*sizes), indent=2)
        if witness.replay:
            verbatim(f"replay: {witness.replay}", indent=2)
        say()


def _print_summary(report: AuditReport) -> None:
    for step in report.replaced:
        judged = report.judged.get(step.partition("=")[0])
        say(f"replaced {step}" + f", cases that judged it {judged}" * (judged is not None))
    say(
        f"seed {report.seed}, distinct cases {report.cases}, instances solved exactly "
        f"{report.solved_exactly}, with LP < OPT {report.lp_below_optimum}"
    )
    say(verdict_text(report.verdict), f": {summary(report)}")


def warn_of_unrefuted_controls(report: AuditReport) -> None:
    if message := doubt(report):
        sys.stdout.flush()
        say(f"warning: {message}", to=sys.stderr)
