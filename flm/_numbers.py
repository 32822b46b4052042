"""Exact numbers: reading them as written, spelling them, and clearing denominators."""

import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from flm._errors import InputError, quoted

Number: TypeAlias = int | float | str | Decimal | Fraction
Rational: TypeAlias = int | Fraction

MAX_DIGITS = 4000
MAX_EXPONENT = 1000
REMEMBERED = 2**16
"""How many distinct cells of a table are kept, so that a repeat needs no new fraction."""

_SPELLING = re.compile(
    r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)", re.ASCII
)
_NOT_FINITE = re.compile(r"[+-]?(?:s?nan|inf|infinity)", re.IGNORECASE)


@dataclass(frozen=True, slots=True, repr=False)
class Numeral:
    """A number of a JSON file, kept as written until its place is known."""

    text: str

    def __repr__(self) -> str:
        return self.text


def exact_number(value: object, place: str = "") -> Fraction:
    """The value exactly as written. A float means its shortest decimal: 0.1 is one tenth."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return Fraction(int(value))
    if isinstance(value, bool) or not isinstance(value, Numeral | str | Decimal | numbers.Real):
        raise InputError(f"expected a number, found {quoted(value)}.", place)
    text = str(value).strip()
    if len(text) > MAX_DIGITS:
        raise InputError(f"the number has more than {MAX_DIGITS} digits.", place)
    if text.isascii() and text.isdigit():
        return Fraction(int(text))
    if _NOT_FINITE.fullmatch(text):
        raise InputError(f"{text} is not a finite number.", place)
    if not (spelling := _SPELLING.fullmatch(text)):
        raise InputError(f'{quoted(value)} is not a number. Write it as 12, 0.5 or "2/3".', place)
    if abs(int(spelling["exponent"] or 0)) > MAX_EXPONENT:
        raise InputError(f"the exponent of {quoted(value)} is beyond ±{MAX_EXPONENT}.", place)
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{quoted(value)} divides by zero.", place) from None


def non_negative(value: object, place: str = "") -> Fraction:
    number = exact_number(value, place)
    if number.numerator < 0:
        raise InputError(f"{readable(number)} is negative. It must be 0 or more.", place)
    return number


def spelt(number: Rational) -> int | str:
    """The number for a JSON file, with no loss: an integer, or a string such as "2/3"."""
    return number.numerator if number.denominator == 1 else str(number)


def readable(number: Rational) -> str:
    """The number for a message, with no loss: a decimal if it has one, else a fraction."""
    for places in range(min(number.denominator.bit_length(), 30)):
        if 10**places % number.denominator == 0:
            return f"{Decimal(f'{number * 10**places}e-{places}'):f}"
    return str(number)


def common_denominator(values: Iterable[Rational]) -> int:
    return math.lcm(*{value.denominator for value in values})


def whole(value: Rational, denominator: int) -> int:
    """value · denominator, for a denominator that makes it an integer."""
    return value.numerator * (denominator // value.denominator)


def fractions_over(
    rows: Iterable[Iterable[int]], denominator: int
) -> tuple[tuple[Fraction, ...], ...]:
    """Each whole number divided by the denominator. Equal cells share one object."""
    divide = lru_cache(maxsize=REMEMBERED)(lambda numerator: Fraction(numerator, denominator))
    return tuple(tuple(map(divide, row)) for row in rows)


def total(values: Iterable[Rational]) -> Fraction:
    return Fraction(sum(values))
