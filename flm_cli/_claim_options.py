"""The options that `audit` and `search` share."""

import argparse

from flm._errors import InputError, quoted


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed",
        type=int,
        default=0,
        metavar="S",
        help="another seed gives other cases (default 0)",
    )


def add_failures(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--failures",
        default="flm-failures",
        metavar="DIR",
        help="where a failed run saves its witnesses (default flm-failures)",
    )


def add_replace(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--replace",
        action="append",
        default=[],
        metavar="STEP=module:function",
        help="use your own reroute, perfect-reroute, separation, decomposition or rounding",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=10,
        metavar="SECONDS",
        help="how long one call of a replaced step may take (default 10)",
    )


def replacements(options: argparse.Namespace) -> dict[str, str]:
    steps: dict[str, str] = {}
    for word in options.replace:
        step, equals, spec = word.partition("=")
        if not equals:
            raise InputError(f"expected STEP=module:function, found {quoted(word)}.", "--replace")
        if steps.setdefault(step, spec) != spec:
            raise InputError(f"{quoted(step)} is replaced twice.", "--replace")
    return steps
