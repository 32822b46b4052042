"""How JSON output spells quantities: a plain number, with its exact value beside it."""

from fractions import Fraction
from typing import Any

from flm._numbers import Rational


def plain(number: Rational) -> int | float:
    """The nearest JSON number. Beyond 2^53 an integer is nearer than a float, and never overflows."""
    return round(number) if number.denominator == 1 or abs(number) > 2**53 else float(number)


def quantities(**values: Fraction | float | None) -> dict[str, Any]:
    """The values under their keys, and the fractions among them again under "exact"."""
    exact = {key: value for key, value in values.items() if isinstance(value, Fraction)}
    return {
        **values,
        **{key: plain(value) for key, value in exact.items()},
        "exact": {key: str(value) for key, value in exact.items()},
    }
