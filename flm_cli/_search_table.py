"""A search's progress and result, for a person."""

from fractions import Fraction

from flm._base import readable, short
from flm._problem import Instance
from flm_cli._output import paragraph, print_table, say, verbatim, verdict_text
from properties._reports import Rerun, case_facts, instance_facts
from properties._search import SearchReport, worst_and_bound


def tried_so_far(cases: int, worst: Fraction | None) -> str:
    return f"{cases} cases tried, worst {short(worst)}"


def print_report(report: SearchReport) -> None:
    claim = report.claim
    paragraph(f"{claim.id} ({claim.source}): {claim.statement}")
    say()
    if witness := report.witness:
        _print_instance(witness.instance)
        for title, lines in (*instance_facts(witness.instance), *case_facts(Rerun(claim, witness))):
            say(f"{title}: {'; '.join(lines)}")
        say()
        if witness.violation:
            paragraph(witness.violation.message)
    verbatim(*(report.traceback or "").splitlines())
    for step in report.replaced:
        say(f"replaced: {step}")
    for saved in (report.witness, report.undecided):
        if saved and saved.replay:
            verbatim(f"replay: {saved.replay}")
    say(worst_and_bound(report))
    tried = f"cases tried {report.cases}" if report.cases else "before the first climb"
    summary = report.reason or f"seed {report.seed}, {tried}"
    say(verdict_text(report.verdict), f": {summary}")


def _print_instance(instance: Instance) -> None:
    headers = ["facility", "cost", *instance.clients]
    rows = zip(instance.facilities, instance.opening_costs, instance.distances, strict=True)
    print_table(
        headers,
        [[name, *map(readable, (cost, *row))] for name, cost, row in rows],
        right=range(1, len(headers)),
    )
