"""Check the paper's claims against exact optima, on generated instances or on yours.

Given a witness file, replay just its claim on just its case.
"""

import argparse
import sys
from contextlib import redirect_stdout

import properties
from flm_cli._arguments import VERDICT_CODES, ExitCode, add_json

SUMMARY = "check the paper's claims"
EXAMPLES = """\
examples:
  flm audit
  flm audit --cases 10000 --seed 7
  flm audit --claim reroute-connection --claim bifactor
  flm audit instance.json --json
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "subjects", nargs="*", metavar="INSTANCE", help="an instance file or a witness file"
    )
    parser.add_argument("--cases", type=int, metavar="N", help="how many cases to generate in all")
    parser.add_argument(
        "--seed",
        type=int,
        default=0,
        metavar="S",
        help="another seed gives other cases (default 0)",
    )
    parser.add_argument(
        "--claim", action="append", metavar="ID", help="check only this claim; may be repeated"
    )
    parser.add_argument(
        "--failures",
        default="flm-failures",
        metavar="DIR",
        help="where a failed run saves its witnesses (default flm-failures)",
    )
    parser.add_argument("--list", action="store_true", help="list the claims, and check nothing")
    add_json(parser)


def run(options: argparse.Namespace) -> int:
    from flm_cli import _audit_table, _output

    if options.list:
        _audit_table.print_claims(properties.CLAIMS + properties.CONTROLS, as_json=options.json)
        return ExitCode.DONE
    try:
        with _output.progress_bar("auditing") as progress, redirect_stdout(sys.stderr):
            report = properties.audit(
                *options.subjects,
                cases=options.cases,
                seed=options.seed,
                claims=options.claim,
                failures=options.failures,
                progress=progress,
            )
    except properties.Interrupted as interruption:
        report = interruption.report
    if options.json:
        _output.print_json(report.to_document())
    else:
        _audit_table.print_report(report)
    _audit_table.warn_of_unrefuted_controls(report)
    return ExitCode.INTERRUPTED if report.interrupted else VERDICT_CODES[report.verdict]
