"""A run and its failure in words, for a terminal, a page and pytest."""

import json
import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from flm._base import printable, short
from flm._problem import Solution, check, metric_violation
from properties._cases.editing import numbers
from properties._verify.report import FALSE_ALARM, Check, Failure, VerifyReport
from properties._verify.sent import decimal
from properties._verify.terms import Terms

_SMALL_GAP = Fraction(1, 10**6)
_LARGE_NUMBER = 10**6
_MOST_POINTS_SHOWN = 20
_STDERR_LINES_SHOWN = 15
_LONGEST_ID = 16


class Part(NamedTuple):
    """A line, or the rows of a table. A `verbatim` line must not be wrapped."""

    indent: int
    content: str | list[list[str]]
    verbatim: bool = False


def with_hints(failure: Failure, terms: Terms) -> Failure:
    """Where a limit that the solver's author knows of may be the whole cause."""
    instance, hints = failure.instance, list(failure.hints)
    if failure.solution and failure.better:
        cost, best = (check(instance, s).cost or 0 for s in (failure.solution, failure.better))
        if cost <= (terms.ratio or 1) * best * (1 + _SMALL_GAP):
            hints.append("The gap is tiny. For a solver in floating point, pass --tolerance.")
        if terms.approximate and metric_violation(instance):
            hints.append("The distances are not metric, which most guarantees assume.")
    if failure.check != Check.FINISHES:
        if max(numbers(instance), default=0) > _LARGE_NUMBER:
            hints.append("The numbers are large. If the solver has a limit, pass --max-value.")
        if any(number.denominator != 1 for number in numbers(instance)):
            hints.append("If the solver takes only whole numbers, pass --integers.")
    if failure.unshrunk:
        hints.append("Shrinking ran out of time, or was stopped. A replay goes on with it.")
    return replace(failure, hints=tuple(hints))


def failure_parts(failure: Failure, title: str | None = None) -> list[Part]:
    name = _labels(failure)
    parts = [Part(0, f"{title or failure.check}: {failure.message}"), *_instance(failure, name)]
    for label, solution in (("answer", failure.solution), ("better", failure.better)):
        if solution and len(solution.assignments) <= _MOST_POINTS_SHOWN:
            parts.append(Part(2, f"{label}: {_solution(solution, name)}"))
    if failure.stderr:
        tail = failure.stderr.splitlines()[-_STDERR_LINES_SHOWN:]
        parts.append(Part(2, "the end of its standard error:"))
        parts += [Part(4, line, verbatim=True) for line in tail]
    parts += [Part(2, f"hint: {hint}") for hint in failure.hints]
    return parts + ([Part(2, f"replay: {failure.replay}", verbatim=True)] if failure.replay else [])


def failure_lines(failure: Failure, title: str | None = None) -> list[str]:
    """For where lines may be of any length."""
    return [
        printable(" " * indent + line)
        for indent, content, _ in failure_parts(failure, title)
        for line in ([content] if isinstance(content, str) else _aligned(content))
    ]


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def _instance(failure: Failure, name: Mapping[str, str]) -> list[Part]:
    instance = failure.instance
    m, n = len(instance.facilities), len(instance.clients)
    title = Part(2, f"instance: facilities {m}, clients {n}, pairs {len(instance.edges)}")
    if m + n > _MOST_POINTS_SHOWN:
        return [title]
    rows = [["facility", "cost", *(name[j] for j in instance.clients)]]
    facilities = zip(instance.facilities, instance.opening_costs, instance.distances, strict=True)
    rows += [[name[i], *map(decimal, (cost, *row))] for i, cost, row in facilities]
    pairs = ", ".join(f"{{{name[j]}, {name[k]}}}" for j, k in failure._sent.pairs)
    return [title, Part(4, rows), Part(4, f"pairs: {pairs or 'none'}")]


def _solution(solution: Solution, name: Mapping[str, str]) -> str:
    served = (f"{{{name[j]}, {name[k]}}} at {name[at]}" for (j, k), at in solution.assignments)
    return "; ".join([f"open {', '.join(name[i] for i in solution.open) or 'nothing'}", *served])


def _labels(failure: Failure) -> dict[str, str]:
    """How each id is printed. A long one loses its middle, unless two would then look alike."""
    ids = {*failure.instance.facilities, *failure.instance.clients}
    for solution in filter(None, (failure.solution, failure.better)):
        ids.update(solution.open, *((*pair, at) for pair, at in solution.assignments))
    half = _LONGEST_ID // 2
    cut = {name: f"{name[:half]}…{name[-half:]}" if name[_LONGEST_ID:] else name for name in ids}
    shown = Counter(unicodedata.normalize("NFC", text) for text in cut.values())

    def label(name: str) -> str:
        if shown[unicodedata.normalize("NFC", cut[name])] > 1:
            return json.dumps(name)
        plain = cut[name].isascii() and name.isidentifier()
        return name if plain else json.dumps(cut[name], ensure_ascii=False)

    return {name: label(name) for name in ids}


def summary(report: VerifyReport) -> str:
    n, m = (" to ".join(map(str, sorted({*ends}))) for ends in (report.clients, report.facilities))
    sizes = f"{n} client{'s' * (n != '1')} and {m} {'facility' if m == '1' else 'facilities'}"
    notes = [f"{report.cases} distinct case{'s' * (report.cases != 1)}, of {sizes}"]
    notes += [f"seed {report.seed}"]
    notes += ["any cost was allowed"] * (report.ratio is None and not report.searched)
    notes += [report.unfinished] if report.unfinished else []
    notes += ["interrupted before the end"] if report.interrupted else []
    return "; ".join(notes)


def worst_and_allowed(report: VerifyReport) -> str | None:
    if not (report.ratios or report.unbounded):
        return None
    worst = "∞" if report.unbounded else short(report.worst, digits=6)
    if report.ratio is None:
        return f"worst cost / optimum {worst}"
    allowed = short(report.ratio, digits=6)
    above = "just above " * (worst == allowed and max(report.ratios) > report.ratio)
    when = " before shrinking" * bool(report.failure)
    return f"worst cost / optimum {above}{worst}{when}, allowed {allowed}"


def remarks(report: VerifyReport) -> list[str]:
    """What a reader needs beside the verdict: how to repeat the run, and what it could miss."""
    lines = []
    if report.generated:
        lines.append(f"To repeat this run, pass --seed {report.seed} --cases {report.generated}.")
    if report.expected:
        lines.append(
            "The ratio bounds the expected cost, so each ratio here is that of a mean, which luck "
            "may put above it. If the bound is true and the solver's calls are independent, a run "
            f"refutes it with a chance of at most 1 in {FALSE_ALARM.denominator:,}: a false alarm."
        )
    return [*lines, *report.hints]
