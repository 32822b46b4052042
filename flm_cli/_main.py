"""Parsing the command line, and turning every outcome into an exit code."""

import argparse
import errno
import importlib
import io
import os
import pkgutil
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from flm._base import InputError, Notice, Undecided, printable
from flm_cli import _commands
from flm_cli._arguments import ExitCode, Parser, quoting_hints

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_EPILOG = """\
examples:
  flm audit                            check every claim on generated instances
  flm audit in.json                    check them on your own instance
  flm solve in.json --method reroute   run the paper's 3.868-approximation
  flm compare in.json                  set each method beside the optimum
  flm verify --command ./solver        check your solver against exact optima

exit codes:
  0 done, no check failed   1 a check failed   2 bad input   3 undecided
  130 interrupted
"""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Exact values can be longer than Python prints by default. The readers set their own limit.
    sys.set_int_max_str_digits(0)
    words = sys.argv[1:] if arguments is None else arguments
    try:
        options = _parse(words)
        with _notices_on_standard_error():
            code: int = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        notes = [*getattr(error, "__notes__", ()), *quoting_hints(words, error)]
        return _stop(f"error: {error}", ExitCode.BAD_INPUT, notes)
    except Undecided as error:
        return _stop(f"undecided: {error}", ExitCode.UNDECIDED)
    except KeyboardInterrupt:
        return _stop("interrupted", ExitCode.INTERRUPTED)
    except Exception as error:
        if _is_a_closed_pipe(error):
            _drop_broken_streams()
            return ExitCode.CLOSED_PIPE
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            return _stop(f"error: cannot write the output: {error.strerror}.", ExitCode.BAD_INPUT)
        where = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{where.filename}, line {where.lineno}"
        return _stop(f"undecided: internal error in {place}: {error!r}", ExitCode.UNDECIDED)
    return code


def _parse(words: Sequence[str]) -> argparse.Namespace:
    """`--help` and `--version` print and exit in here, and may meet a closed pipe too."""
    try:
        options, unknown = _parser(*words[:1]).parse_known_args(words)
        if unknown:
            options.innermost_parser.refuse(unknown)
        return options
    finally:
        sys.stdout.flush()


def _is_a_closed_pipe(error: Exception, platform: str = sys.platform) -> bool:
    """Windows calls a write to one an invalid argument, and names no file."""
    if isinstance(error, OSError) and platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def _drop_broken_streams() -> None:
    """Python flushes both streams once more at exit, and would complain."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _parser(first_word: str = "") -> Parser:
    """If the word is a command, the other commands are not loaded."""
    parser = Parser(
        prog="flm",
        description="Verify the algorithms and lemmas of Facility Location with Matching.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    names = [module.name for module in pkgutil.iter_modules(_commands.__path__)]
    for name in [first_word] if first_word in names else names:
        command = importlib.import_module(f"{_commands.__name__}.{name}")
        subparser = commands.add_parser(
            name, help=command.SUMMARY, description=command.__doc__, epilog=command.EXAMPLES
        )
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run)
    return parser


class _Version(argparse.Action):
    """Looks the version up only when asked, since that is slow."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"flm {version('flm-verify')}")
        parser.exit()


def _stop(message: str, code: ExitCode, notes: Sequence[str] = ()) -> int:
    with suppress(OSError):
        print(*map(printable, [message, *notes]), sep="\n", file=sys.stderr)
    _drop_broken_streams()
    return code


def _tell(line: str) -> None:
    """In a log it stays one line, which can be searched for."""
    if sys.stderr.isatty():
        from flm_cli._output import say

        say(line, to=sys.stderr)
    else:
        print(printable(line), file=sys.stderr)


@contextmanager
def _notices_on_standard_error() -> Iterator[None]:
    shown: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        line = f"{'notice' if issubclass(category, Notice) else 'warning'}: {message}"
        if line not in shown:
            shown.add(line)
            _tell(line)

    with warnings.catch_warnings():
        warnings.simplefilter("always", Notice)
        warnings.showwarning = show
        yield
