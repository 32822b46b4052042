"""Faults of magnitude, precision and tolerance."""

import struct
from fractions import Fraction

from tests.solvers.parts import best_of, optimal, read, subsets, with_cost


def truncates_to_integers(instance):
    return best_of(read(instance, int))


def rounds_to_six_places(instance):
    return best_of(read(instance, lambda value: round(value * 10**6)))


def reads_single_precision(instance):
    def single(value):
        return Fraction(struct.unpack("f", struct.pack("f", value))[0])

    return best_of(read(instance, single))


def reads_double_precision(instance):
    return best_of(read(instance, lambda value: Fraction(float(value))))


def overflows_32_bits(instance):
    problem = read(instance, Fraction)
    sets = subsets(problem.facilities)
    return problem.answer(min(sets, key=lambda s: (problem.value(s) + 2**31) % 2**32, default=()))


def takes_a_billion_for_infinity(instance):
    problem = read(instance, Fraction)
    sets = subsets(problem.facilities)
    return problem.answer(min(sets, key=lambda s: min(problem.value(s), 10**9), default=()))


def _improving_by(instance, margin):
    problem, best = read(instance, Fraction), ()
    for opened in subsets(problem.facilities):
        value = problem.value(opened)
        if not best or value + margin(value) < problem.value(best):
            best = opened
    return problem.answer(best)


def has_an_absolute_tolerance(instance):
    return _improving_by(instance, lambda value: Fraction(1, 10**9))


def has_a_relative_gap(instance):
    return _improving_by(instance, lambda value: value / 10**9)


def prints_six_digits_of_the_cost(instance):
    return with_cost(instance, optimal(instance), lambda cost: float(f"{float(cost):g}"))


FAULTS = [
    truncates_to_integers,
    rounds_to_six_places,
    reads_single_precision,
    reads_double_precision,
    overflows_32_bits,
    takes_a_billion_for_infinity,
    has_an_absolute_tolerance,
    has_a_relative_gap,
    prints_six_digits_of_the_cost,
]
