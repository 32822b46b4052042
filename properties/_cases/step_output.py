"""Whether what a replaced step returns can be judged: it has the right form, and exact amounts.

Only the form is held here. An output that is well formed and wrong is for the claims to refute.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Set
from dataclasses import fields, is_dataclass
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any

from flm._base import Undecided, printable


def require_judgeable(step: str, output: object, spec: str) -> None:
    if output is None:
        raise Undecided(f"{spec} returned None")
    _require_exact(output, spec)
    if fault := next(_FAULTS[step](output), None):
        raise Undecided(printable(f"{spec} returned {fault}"))


def _require_exact(output: object, spec: str) -> None:
    parts = [output]
    while parts:
        part = parts.pop()
        # The sets in an output hold positions, and no amounts.
        if isinstance(part, Rational | str | set | frozenset):
            continue
        if isinstance(part, Real | Decimal):
            raise Undecided(f"{spec} returned {part!r}, but verdicts need integers or fractions")
        if isinstance(part, Iterator):
            raise Undecided(f"{spec} returned a part that can be read only once. Make it a tuple")
        if isinstance(part, Collection):
            parts.extend(part.values() if isinstance(part, Mapping) else part)
        elif is_dataclass(part):
            parts += [getattr(part, field.name) for field in fields(part)]


def _instead(found: object, wanted: str) -> str:
    return f"an object of type {type(found).__name__} in place of {wanted}"


def _has(output: object, *names: str) -> bool:
    return all(hasattr(output, name) for name in names)


def _is_listing(value: object) -> bool:
    """A mapping would be read by its keys."""
    return isinstance(value, Collection) and not isinstance(value, Mapping | str)


def _separation(output: Any) -> Iterator[str]:  # noqa: ANN401
    if not _is_listing(output) or _has(output, "kind"):
        yield _instead(output, "a list of flm.Constraint")
    for constraint in output:
        if not (_has(constraint, "kind", "clients") or isinstance(constraint, tuple | list)):
            yield _instead(constraint, "an flm.Constraint(kind, clients)")


def _decomposition(output: Any) -> Iterator[str]:  # noqa: ANN401
    if not isinstance(output, Mapping):
        yield _instead(output, "a dict from matchings to weights")


def _rerouting(output: Any) -> Iterator[str]:  # noqa: ANN401
    if not _has(output, "result", "iterations"):
        yield _instead(output, "an flm.Rerouting(result, iterations)")
    if not _has(point := output.result, "x", "y"):
        yield _instead(point, "the result, which is an flm.Point(x, y)")
    if not _is_listing(point.y) or isinstance(point.y, Set):
        yield _instead(point.y, "y, which is a tuple with an amount for each facility")
    if not isinstance(point.x, Mapping):
        yield _instead(point.x, "x, which is a dict from (i, (j, k)) to amounts")
    for key in point.x:
        match key:
            case (Integral(), (Integral(), Integral())):
                pass
            case _:
                yield f"an x with the key {key!r}, where keys are (i, (j, k)), all positions"


def _rounding(output: Any) -> Iterator[str]:  # noqa: ANN401
    if not _has(output, "lotteries", "expected_cost", "opened"):
        yield _instead(output, "an flm.Rounding(lotteries, expected_cost, opened)")
    if not _is_listing(output.lotteries):
        yield _instead(output.lotteries, "the lotteries, which are a tuple of dicts")
    for lottery in output.lotteries:
        if not isinstance(lottery, Mapping):
            yield _instead(lottery, "a lottery, which is a dict from facilities to probabilities")
    if not _is_listing(output.opened):
        yield _instead(output.opened, "opened, which is a frozenset of facilities")


_FAULTS: dict[str, Callable[[Any], Iterator[str]]] = {
    "separation": _separation,
    "decomposition": _decomposition,
    "reroute": _rerouting,
    "perfect-reroute": _rerouting,
    "rounding": _rounding,
}
"""Only the first fault is taken, so each test may rely on those before it."""
