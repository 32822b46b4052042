"""Exact numbers: reading them as written, spelling them, and clearing denominators."""

import math
import numbers
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

from flm._base.errors import InputError, quoted

Number: TypeAlias = int | float | str | Decimal | Fraction
Rational: TypeAlias = int | Fraction

MAX_DIGITS = 4000
MAX_TOTAL_DIGITS = 100_000
"""A sum of an instance's fractions, such as a solution's cost, can be longer than any of them."""
MAX_EXPONENT = 1000
REMEMBERED = 2**16
"""How many distinct cells of a table are kept, so that a repeat needs no new fraction."""

_TOO_LONG = 10**MAX_DIGITS
_SHORT = 40
_DIGITS_OF_A_DOUBLE = 15
_SPELLING = re.compile(
    r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)", re.ASCII
)
_GAPS = {"", "-", "–", "—", "na", "n/a", "#n/a", "<na>", "none", "null", "∞"}
_NOT_FINITE = re.compile(r"[+-]?(?:s?nan|inf|infinity)", re.IGNORECASE)


class Interval(NamedTuple):
    """Rational bounds on a real number."""

    low: Fraction
    high: Fraction


@dataclass(frozen=True, slots=True, repr=False)
class Numeral:
    """A number of a JSON file, kept as written until its place is known."""

    text: str

    def __repr__(self) -> str:
        return self.text


def exact_number(value: object, place: str = "", *, digits: int = MAX_TOTAL_DIGITS) -> Fraction:
    """The value exactly as written. A float means its shortest decimal: 0.1 is one tenth."""
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        # A fraction made of NumPy integers keeps them as its parts, and they overflow.
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, bool) or not isinstance(value, Numeral | str | Decimal | numbers.Real):
        raise InputError(f"expected a number, found {quoted(value)}.", place)
    text = str(value).strip()
    above, _, below = text.partition("/")
    if max(len(above.lstrip("+-")), len(below)) > digits:
        raise InputError(f"the number has more than {digits} digits.", place)
    if _NOT_FINITE.fullmatch(text):
        raise InputError(f"{text} is not a finite number.", place)
    if not (spelling := _SPELLING.fullmatch(text)):
        raise InputError(f'{quoted(value)} is not a number. Write it as 12, 0.5 or "2/3".', place)
    if abs(Decimal(spelling["exponent"] or 0)) > MAX_EXPONENT:
        raise InputError(f"the exponent of {quoted(value)} is beyond ±{MAX_EXPONENT}.", place)
    # Unlike int, Decimal reads any number of digits.
    if not below:
        return Fraction(Decimal(text))
    if not (divisor := int(Decimal(below))):
        raise InputError(f"{quoted(value)} divides by zero.", place)
    return Fraction(int(Decimal(above)), divisor)


def bounded(value: object, place: str = "") -> Fraction:
    """A number of an instance: one that a file can hold, also when it is written as a fraction."""
    if type(value) is int and abs(value) < _TOO_LONG:
        return _integer(value)
    number = exact_number(value, place, digits=MAX_DIGITS)
    if abs(number.numerator) >= _TOO_LONG or number.denominator >= _TOO_LONG:
        raise InputError(f"the number has more than {MAX_DIGITS} digits.", place)
    return number


def non_negative(value: object, place: str = "") -> Fraction:
    """A cost or a distance. The usual kinds come first, since a table has millions of them."""
    if type(value) is Fraction:
        above, below = value.numerator, value.denominator
        if type(above) is type(below) is int and 0 <= above < _TOO_LONG and below < _TOO_LONG:
            return value
    elif type(value) is int:
        if 0 <= value < _TOO_LONG:
            return _integer(value)
    elif type(value) in (Numeral, str, float):
        text = value.text if type(value) is Numeral else str(value)
        if len(text) < _SHORT and (plain := _plain_decimal(text)) is not None:
            return plain
    number = bounded(value, place)
    if number.numerator < 0:
        raise InputError(f"{readable(number)} is negative. It must be 0 or more.", place)
    return number


@lru_cache(maxsize=REMEMBERED)
def _integer(value: int) -> Fraction:
    return Fraction(value)


@lru_cache(maxsize=REMEMBERED)
def _plain_decimal(text: str) -> Fraction | None:
    before, _, after = text.partition(".")
    digits = before + after
    return (
        Fraction(int(digits), 10 ** len(after)) if digits.isascii() and digits.isdigit() else None
    )


def is_gap(value: object) -> bool:
    """Whether a table's cell says that there is no value: nothing, NaN or an infinity."""
    if isinstance(value, Fraction | int):
        return False
    text = str(value).strip()
    return text.lower() in _GAPS or _NOT_FINITE.fullmatch(text) is not None


def fraction_text(number: Rational) -> str:
    """Such as "7" or "2/3". Unlike `str`, it takes any number of digits."""
    try:
        return str(number)
    except ValueError:
        above = str(Decimal(number.numerator))
        return above if number.denominator == 1 else f"{above}/{Decimal(number.denominator)}"


def spelt(number: Rational) -> int | str:
    """The number for a JSON file, with no loss: an integer, or a string such as "2/3"."""
    return number.numerator if number.denominator == 1 else fraction_text(number)


def readable(number: Rational) -> str:
    """The number for a message, with no loss: a decimal if it has one, else a fraction."""
    denominator = number.denominator
    if denominator == 1 or (places := _places(denominator)) is None:
        return fraction_text(number)
    digits = str(Decimal(abs(number.numerator) * (10**places // denominator))).zfill(places + 1)
    return f"{'-' * (number.numerator < 0)}{digits[:-places]}.{digits[-places:]}"


@lru_cache(maxsize=1024)
def _places(denominator: int) -> int | None:
    return next((places for places in range(30) if 10**places % denominator == 0), None)


def written(number: Fraction) -> str:
    """The number for a table, in a spelling that `bounded` reads."""
    if max(number.numerator, number.denominator) >= _TOO_LONG:
        raise InputError(f"a number has more than {MAX_DIGITS} digits.")
    text = readable(number)
    return text if len(text) <= MAX_DIGITS else str(number)


def legible(number: Fraction) -> int | float | str:
    """A plain number where one spells the value exactly: 0.1 rather than "1/10"."""
    text = written(number)
    if number.denominator == 1:
        return number.numerator
    return float(text) if "/" not in text and len(text) <= _DIGITS_OF_A_DOUBLE else text


def common_denominator(values: Iterable[Rational]) -> int:
    return math.lcm(*{value.denominator for value in values})


def whole(value: Rational, denominator: int) -> int:
    """value · denominator as a built-in integer, for a denominator that makes it whole."""
    return int(value.numerator) * (denominator // int(value.denominator))


def integers(rows: Sequence[Sequence[Rational]]) -> tuple[list[list[int]], int]:
    """The table as whole numbers, and their common denominator."""
    denominator = common_denominator(cell for row in rows for cell in row)
    if denominator == 1:
        return [[cell.numerator for cell in row] for row in rows], 1
    cells = [[cell.numerator * (denominator // cell.denominator) for cell in row] for row in rows]
    return cells, denominator


def fractions_over(
    rows: Iterable[Iterable[int]], denominator: int
) -> tuple[tuple[Fraction, ...], ...]:
    """Each whole number divided by the denominator. Equal cells share one object."""
    over = Fraction if denominator == 1 else partial(Fraction, denominator=denominator)
    divide = lru_cache(maxsize=REMEMBERED)(over)
    return tuple(tuple(map(divide, row)) for row in rows)


def total(values: Iterable[Rational]) -> Fraction:
    return Fraction(sum(values))
