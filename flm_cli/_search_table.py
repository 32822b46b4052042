"""A search's progress and result, for a person."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from rich.console import Console

from flm._instance import Instance
from flm._numbers import readable
from flm_cli._output import number, paragraph, print_table, say, short, verdict_text
from properties._search.report import SearchReport


@contextmanager
def progress() -> Iterator[Callable[[int, Fraction | None], None]]:
    """A status line on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda cases, worst: None
        return
    with Console(stderr=True).status("searching") as status:
        yield lambda cases, worst: status.update(f"{cases} cases tried, worst {short(worst)}")


def print_report(report: SearchReport) -> None:
    claim = report.claim
    paragraph(f"{claim.id} ({claim.source}): {claim.statement}")
    say()
    if witness := report.witness:
        _print_instance(witness.instance)
        say()
        if witness.violation:
            paragraph(witness.violation.message)
    for saved in (report.witness, report.undecided):
        if saved and saved.replay:
            say(f"replay: {saved.replay}")
    shown = (
        number(report.worst) if report.worst_is_exact else f"about {short(report.worst, digits=9)}"
    )
    say(f"worst {'∞' if report.unbounded else shown}, bound {number(claim.bound)}")
    summary = report.reason or f"seed {report.seed}, cases tried {report.cases}"
    say(verdict_text(report.verdict), f": {summary}")


def _print_instance(instance: Instance) -> None:
    headers = ["facility", "cost", *instance.clients]
    rows = zip(instance.facilities, instance.opening_costs, instance.distances, strict=True)
    print_table(
        headers,
        [[name, *map(readable, (cost, *row))] for name, cost, row in rows],
        right=headers[1:],
    )
    lengths = zip(instance.pairs, map(instance.length, instance.edges), strict=True)
    paragraph(
        "pairs, with lengths: " + ", ".join(f"{j}–{k} {readable(d)}" for (j, k), d in lengths)
    )
