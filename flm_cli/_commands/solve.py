"""Solve an instance, exactly or by one of the paper's algorithms.

methods:
  exact            brute force on small instances, else the integer program (default)
  ip               the integer program, by HiGHS in floating point
  brute-force      every set of facilities and every matching
  reroute          Algorithm 2 with Algorithm 1: within 3.868 of the optimum
  reroute-perfect  Algorithm 2 with Algorithm 4: within 2.373; needs a perfect matching
  open-then-match  Algorithm 3: within 2.218; needs a perfect matching
"""

import argparse

import exact
from flm_cli._arguments import ExitCode, add_solver_options
from flm_cli._input import read_instance

SUMMARY = "solve an instance"
EXAMPLES = """\
examples:
  flm solve instance.json
  flm solve instance.json --time-limit 60 --json > solution.json
  flm solve instance.json --method reroute --lambda 2 --seed 1
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--method", default="exact", metavar="M", help="one of the methods above")
    add_solver_options(parser)


def run(options: argparse.Namespace) -> int:
    from flm_cli._output import number, paragraph, print_json, print_table, say, short

    result = exact.solve(
        read_instance(options.instance, options),
        options.method,
        time_limit=options.time_limit,
        seed=options.seed,
        scale=options.scale,
    )
    if options.json:
        print_json(result.to_document())
        return ExitCode.DONE
    if assignments := sorted(result.solution.assignments, key=lambda served: served.facility):
        print_table(["facility", "client", "partner"], [(at, *pair) for pair, at in assignments])
        say()
    paragraph(f"open: {', '.join(result.solution.open) or 'none'}")
    paragraph(f"unmatched: {', '.join(result.unmatched) or 'none'}")
    say(f"cost: {number(result.cost)}")
    if result.lower_bound is not None:
        say(f"lower bound: {number(result.lower_bound)}")
    if result.guarantee is not None:
        subject = "cost" if options.seed is None else "expected cost"
        say(f"guarantee: {subject} at most {short(result.guarantee)} times the LP value")
    say(f"status: {result.status}, by {result.method} in {result.seconds:.2f} s")
    return ExitCode.DONE
