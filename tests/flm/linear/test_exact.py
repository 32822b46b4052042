import random
from fractions import Fraction
from itertools import permutations

import pytest

import flm
from flm._linear.exact import ExactLp, Optimum
from flm._linear.highs import Basis, Simplex
from flm._linear.rows import Row
from tests.flm.small import HALF, THIRD

ONE_OF_TWO = Row({0: 1, 1: 1}, 1, is_equation=True)


def test_a_worked_example_gives_both_solutions_without_slacks():
    rows = [Row({0: 1, 1: 2}, 2), Row({0: 2, 1: 1, 2: 0}, 2), Row({0: 1}, 5)]
    assert ExactLp([-HALF, -HALF, 1], rows).solve() == Optimum(
        -2 * THIRD, {0: 2 * THIRD, 1: 2 * THIRD}, {0: -THIRD / 2, 1: -THIRD / 2}
    )


@pytest.mark.parametrize("costs", [[], [0, 3]])
def test_without_rows_nothing_is_bought(costs):
    assert ExactLp(costs, []).solve() == Optimum(0, {}, {})


def test_rows_can_be_added_between_solves():
    program = ExactLp([1, 2], [ONE_OF_TWO])
    assert program.solve() == Optimum(1, {0: 1}, {0: 1})
    program.add_rows([Row({0: 1}, HALF)])
    assert program.solve() == Optimum(1 + HALF, {0: HALF, 1: HALF}, {0: 2, 1: -1})
    program.add_rows([Row({0: 3}, 1)])
    assert program.solve() == Optimum(2 - THIRD, {0: THIRD, 1: 2 * THIRD}, {0: 2, 2: -THIRD})


@pytest.mark.parametrize("exponent", [15, 17, 30, 100, 1000])
@pytest.mark.parametrize("cheaper", [0, 1])
def test_a_near_tie_is_broken_exactly(exponent, cheaper):
    costs = [10**exponent + (column != cheaper) for column in (0, 1)]
    optimum = ExactLp(costs, [ONE_OF_TWO]).solve()
    assert optimum == Optimum(10**exponent, {cheaper: 1}, {0: 10**exponent})


@pytest.mark.parametrize("exponents", [(0, 15), (0, 100), (-40, 0, 40), (0, 7, 14, 21, 28, 35)])
def test_assignment_problems_of_mixed_magnitudes_match_enumeration(exponents):
    n = 4
    rows = [Row({n * j + k: 1 for k in range(n)}, 1, is_equation=True) for j in range(n)]
    rows += [Row({n * j + k: 1 for j in range(n)}, 1) for k in range(n)]
    for seed in range(15):
        roll = random.Random(seed).randint
        costs = [sum(roll(-1, 1) * Fraction(10) ** e for e in exponents) for _ in range(n * n)]
        totals = (sum(costs[n * j + k] for j, k in enumerate(p)) for p in permutations(range(n)))
        optimum = ExactLp(costs, rows).solve()
        assert optimum.value == min(totals) == sum(optimum.dual.values())
        assert optimum.value == sum(costs[c] * amount for c, amount in optimum.primal.items())
        for c, cost in enumerate(costs):
            assert optimum.dual.get(c // n, 0) + optimum.dual.get(n + c % n, 0) <= cost


@pytest.mark.parametrize(
    ("costs", "rows", "status"),
    [([1], [Row({0: 1}, -1)], "Infeasible"), ([-1, 0], [Row({1: 1}, 1)], "Unbounded")],
)
def test_a_program_without_an_optimum_is_undecided(costs, rows, status):
    with pytest.raises(flm.Undecided, match=status):
        ExactLp(costs, rows).solve()


@pytest.mark.parametrize("is_equation", [False, True])
def test_an_infeasibility_below_floating_point_is_not_passed(is_equation):
    rows = [Row({0: 1}, 1, is_equation=True), Row({0: 1}, 1 - Fraction(1, 10**30), is_equation)]
    with pytest.raises(flm.Undecided, match="infeasible in exact arithmetic"):
        ExactLp([1], rows).solve()


def test_a_basis_that_is_not_optimal_is_never_accepted(monkeypatch):
    monkeypatch.setattr(Simplex, "optimal_basis", lambda *_: Basis([1], []))
    with pytest.raises(flm.Undecided, match="not solved exactly after 1000 refinements"):
        ExactLp([1, 2], [ONE_OF_TWO]).solve()
