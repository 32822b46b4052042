"""What the commands have in common: the parser's manners, shared options and exit codes."""

import argparse
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from enum import IntEnum
from itertools import takewhile
from typing import Any, NoReturn

from flm._base import InputError, join_command
from properties._base import DEFAULT_TIMEOUT


class ExitCode(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    CLOSED_PIPE = 141


VERDICT_CODES = {"pass": ExitCode.DONE, "fail": ExitCode.FAILED, "undecided": ExitCode.UNDECIDED}
_OF_CONVERT = ("--table", "--column", "--missing", "--decimal", "--layout")


class Parser(argparse.ArgumentParser):
    """Takes no abbreviations, which a later option could make ambiguous in a user's script."""

    def __init__(self, **options: Any) -> None:  # noqa: ANN401
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=formatter, **options)
        self.set_defaults(innermost_parser=self)

    def refuse(self, words: Sequence[str]) -> NoReturn:
        """For the words that parsing has left over."""
        first = words[0].partition("=")[0]
        near = get_close_matches(first, self._option_string_actions, 1, 0.8)
        guess = "".join(f" (did you mean {option}?)" for option in near)
        if first in _OF_CONVERT:
            guess = f' ("flm convert" takes {first}, and writes a file that needs none)'
        self.error(f"unrecognized arguments: {' '.join(words)}{guess}")

    def error(self, message: str) -> NoReturn:
        raise InputError(f'{message}. See "{self.prog} --help".')


def quoting_hints(words: Sequence[str], error: InputError) -> Iterator[str]:
    """For an error about a word that may have been meant as part of a `--command`."""
    for at in (at for at, word in enumerate(words) if word == "--command"):
        command = list(takewhile(lambda word: not word.startswith("--"), words[at + 1 :]))
        if len(command) > 1 and " " not in command[0] and command[1] in str(error):
            whole = join_command(["--command", join_command(command)])
            yield f"If that is part of the command, put the whole in quotes: {whole}"


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, not a table")


def add_seed(parser: argparse.ArgumentParser, gives: str = "other cases") -> None:
    text = f"another seed gives {gives} (default 0)"
    parser.add_argument("--seed", type=int, default=0, metavar="S", help=text)


def add_failures(
    parser: argparse.ArgumentParser, purpose: str = "a failed run saves its witnesses"
) -> None:
    text = f"where {purpose} (default flm-failures)"
    parser.add_argument("--failures", default="flm-failures", metavar="DIR", help=text)


def add_timeout(parser: "argparse._ActionsContainer", subject: str) -> None:
    text = f"how long {subject} may take (default {DEFAULT_TIMEOUT:g})"
    parser.add_argument(
        "--timeout", type=float, default=DEFAULT_TIMEOUT, metavar="SECONDS", help=text
    )
