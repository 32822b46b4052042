"""Record what a solver's answers cost, and report how a later version differs."""

import argparse
from typing import Any

import properties
from flm._base import notify
from flm_cli._arguments import add_json
from flm_cli._input import add_repair_metric
from flm_cli._output_checks import check_outputs
from flm_cli._presenting import present, report_of
from flm_cli._report_options import add_reports
from flm_cli._solver_options import (
    add_domain,
    add_solver,
    domain_from,
    solver_from,
    termination_as_interrupt,
)

SUMMARY = "record a solver's baseline, or check against it"
EXAMPLES = """\
examples:
  flm regress record baseline.json --command ./solver
  flm regress record baseline.json data/*.json --solver my_module:solve --timings
  flm regress check baseline.json --command ./solver --junit regress.xml
  flm regress record baseline.json corpus:realistic --solver my_module:guess --repeats 10
  flm regress check baseline.json --solver my_module:guess --max-mean-loss 1
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    record = actions.add_parser("record", help="write the baseline", epilog=EXAMPLES)
    check = actions.add_parser("check", help="compare a solver with it", epilog=EXAMPLES)
    for action in (record, check):
        action.add_argument("baseline", metavar="BASELINE", help="a JSON file, fit to commit")
        add_solver(action)
        add_json(action)
    record.add_argument(
        "instances",
        nargs="*",
        metavar="INSTANCE",
        help="default: corpus:traps; for a heuristic, try corpus:realistic",
    )
    record.add_argument("--timings", action="store_true", help="store each instance's time too")
    text = "store the mean of N answers, for a randomised solver; a check repeats as many"
    record.add_argument("--repeats", type=int, default=1, metavar="N", help=text)
    add_repair_metric(record)
    add_domain(record)
    text = "judge the whole: fail if the geometric mean of the costs rose by more than P percent"
    check.add_argument("--max-mean-loss", metavar="P", help=text)
    text = "fail for a single cost only if it rose by more than P percent"
    check.add_argument("--max-loss", metavar="P", help=text)
    check.add_argument(
        "--max-slowdown",
        type=float,
        metavar="FACTOR",
        help="fail if an instance takes more than this many times as long",
    )
    add_reports(check)


def run(options: argparse.Namespace) -> int:
    from flm_cli._regress_table import print_report
    from properties._regress import BaselineFile, advice

    if options.action == "check":
        path, options.baseline = options.baseline, BaselineFile(options.baseline)
        check_outputs(options, path, *options.baseline.instance_files())
    report = report_of(_regress, options)
    code = present(options, report, print_report)
    if words := advice(report):
        notify(words)
    return code


def _regress(options: argparse.Namespace) -> "properties.RegressReport":
    from flm_cli._progress import progress_bar

    with termination_as_interrupt(), progress_bar("solving") as progress:
        shared: dict[str, Any] = solver_from(options) | {"progress": progress}
        if options.action == "check":
            return properties.check_baseline(
                options.baseline,
                options.solver,
                max_mean_loss=options.max_mean_loss,
                max_loss=options.max_loss,
                max_slowdown=options.max_slowdown,
                **shared,
            )
        return properties.record_baseline(
            options.baseline,
            options.solver,
            *options.instances,
            repeats=options.repeats,
            timings=options.timings,
            repair_metric=options.repair_metric,
            **domain_from(options),
            **shared,
        )
