"""Facility location files of public benchmarks, read through the reduction of Section 2.

- OR-Library: `m n`; m times `capacity cost`; per client, its demand and m connection costs.
- Holmberg: `m n`; m times `capacity cost`; n demands; per facility, n connection costs.
- Simple: `FILE: name`; `m n 0`; per facility, its number, its cost and n connection costs.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from pathlib import Path

from flm._base import limits
from flm._base.errors import InputError, notify, quoted
from flm._base.numbers import non_negative
from flm._base.reprs import counted
from flm._files.disk import PathLike, path_name
from flm._files.options import Options
from flm._files.ufl_layout import GUESS, Layout, layout_of, line_starts, lists_facilities
from flm._paper.reductions import from_ufl
from flm._problem.instance import Instance
from flm._problem.ufl import UflInstance

_HEAD = re.compile(
    r"\s*+(?P<title>FILE[ \t]*:.*)?\s*+(?P<m>[0-9]{1,18})\s++(?P<n>[0-9]{1,18})(?!\S)"
    r"(?P<zero>[^\S\n]++0[^\S\n]*+$)?",
    re.IGNORECASE | re.MULTILINE,
)
_START = re.compile(r"\s*+(?:FILE[ \t]*:|[0-9]++\s++[0-9])", re.IGNORECASE)
_SAMPLE = 2**21


def is_ufl(text: str) -> bool:
    return _START.match(text) is not None


@dataclass(frozen=True)
class _Words:
    """What follows the sizes. Lines may wrap anywhere, so they matter only to messages."""

    text: str
    offset: int
    expected: int

    @cached_property
    def words(self) -> list[str]:
        return self.text[self.offset :].split(maxsplit=self.expected)

    def line(self, index: int) -> str:
        matches = re.compile(r"\S+").finditer(self.text, self.offset)
        word = next(islice(matches, index, None), None)
        end = word.start() if word else len(self.text.rstrip())
        return f"line {self.text.count(chr(10), 0, end) + 1}"

    def numbers(self, indices: range, what: str) -> list[Fraction]:
        """`what` has a slot for the number's position among them."""
        found = []
        try:
            for word in self.words[indices.start : indices.stop : indices.step]:
                found.append(non_negative(word))
        except InputError as error:
            place = f"{self.line(indices[len(found)])} ({what.format(len(found) + 1)})"
            raise InputError(error.cause, place) from None
        return found


def read_ufl(
    text: str, path: PathLike, options: Options, unknown: Callable[[str], InputError]
) -> Instance:
    """`unknown` makes the error for a file that only starts like one of these."""
    if (head := _HEAD.match(text)) is None:
        raise unknown("A benchmark has the numbers of facilities and of clients at the top.")
    m, n = int(head["m"]), int(head["n"])
    simple = _Words(text, head.end(), m * (n + 2))
    orlib = _Words(text, head.end("n"), 2 * m + n * (m + 1))
    titled = bool(head["zero"] and head["title"])
    if not titled and not _starts_well(text[head.end("n") :], m) and not _has(orlib, simple, head):
        sizes = f"{_sizes(m, n)} would need {orlib.expected:,} more numbers"
        raise unknown(f"It starts like an OR-Library file, but {sizes}.")
    limits.require_sizes(m, 2 * n)
    if not m:
        raise InputError("the file announces no facilities.")
    if head["zero"] and (head["title"] or len(orlib.words) != orlib.expected):
        kind, ufl, guessed = "a UflLib", _simple(_complete(simple, m, n), m, n), False
    else:
        words = _complete(orlib, m, n).words
        layout, guessed = (
            Layout(options.layout)
            if options.layout
            else layout_of(words, line_starts(text[orlib.offset :]), m, n)
        )
        kind, reader = _LAYOUTS[layout]
        ufl = reader(orlib, m, n)
    if options.cost is not None:
        ufl = UflInstance([options.cost] * m, ufl.distances)
    instance = from_ufl(ufl, name=Path(path).name.removesuffix(".txt"))
    vars(instance).update(_from_ufl_file=True)
    notify(
        f"{path_name(path)}: read {kind} file through the reduction of Section 2. Each client "
        "is paired with a copy of itself, so every cost is twice the UFL cost."
        + f" {GUESS}"
        * guessed
    )
    return instance


def _starts_well(body: str, m: int) -> bool:
    """Whether a line for each facility follows the sizes, in what is no list of edges or points."""
    starts = line_starts(body[:_SAMPLE])
    cut = len(body) > _SAMPLE
    starts = starts[: len(starts) - cut]
    only_pairs = lists_facilities(starts, len(starts) - 1)
    return len(starts) == 1 or (lists_facilities(starts, m) and not only_pairs)


def _has(orlib: _Words, simple: _Words, head: re.Match[str]) -> bool:
    """Whether the count of numbers is that of one of the layouts."""
    bodies = [orlib, simple] if head["zero"] else [orlib]
    possible = (body for body in bodies if body.expected <= len(body.text))
    return any(len(body.words) == body.expected for body in possible)


def _sizes(m: int, n: int) -> str:
    return f"{counted(m, 'facility', 'facilities')} and {counted(n, 'client')}"


def _complete(body: _Words, m: int, n: int) -> _Words:
    found, need = len(body.words), f"{_sizes(m, n)} need {body.expected:,} entries"
    if found < body.expected:
        raise InputError(f"the file ends early: {need}, and it has {found:,}.", body.line(found))
    if found > body.expected:
        cause = f"the file goes on with {quoted(body.words[-1].split(maxsplit=1)[0])}: {need} only."
        raise InputError(cause, body.line(body.expected))
    return body


def _orlib(body: _Words, m: int, n: int) -> UflInstance:
    """The connection costs are totals already, so capacities and demands do not count."""
    end = body.expected
    costs = body.numbers(range(1, 2 * m, 2), "the cost of facility {}")
    body.numbers(range(2 * m, end, m + 1), "the demand of client {}")
    rows = [
        body.numbers(range(2 * m + i, end, m + 1), f"from facility {i} to client {{}}")
        for i in range(1, m + 1)
    ]
    return UflInstance(costs, rows)


def _holmberg(body: _Words, m: int, n: int) -> UflInstance:
    costs = body.numbers(range(1, 2 * m, 2), "the cost of facility {}")
    body.numbers(range(2 * m, 2 * m + n), "the demand of client {}")
    rows = [
        body.numbers(range(start, start + n), f"from facility {i} to client {{}}")
        for i, start in enumerate((2 * m + i * n for i in range(1, m + 1)), 1)
    ]
    return UflInstance(costs, rows)


_LAYOUTS = {"orlib": ("an OR-Library", _orlib), "holmberg": ("a Holmberg", _holmberg)}


def _simple(body: _Words, m: int, n: int) -> UflInstance:
    starts = range(0, body.expected, n + 2)
    numbers = body.numbers(starts, "the number of facility {}")
    for i, number in enumerate(numbers):
        if number != (due := i + (numbers[0] != 0)):
            cause = f"expected facility {due} to start here, found {quoted(body.words[starts[i]])}."
            raise InputError(cause, body.line(starts[i]))
    costs = body.numbers(range(1, body.expected, n + 2), "the cost of facility {}")
    rows = [
        body.numbers(range(start + 2, start + 2 + n), f"from facility {i} to client {{}}")
        for i, start in enumerate(starts, 1)
    ]
    return UflInstance(costs, rows)
