import random
import time
from fractions import Fraction
from itertools import combinations, count
from unittest.mock import Mock

import pytest

import exact
import flm
from exact._branching import guide, search
from exact._branching.search import branch_and_bound
from exact._branching.tree import Tree
from exact._certificates.certificate import Branch, Leaf
from exact._solvers.enumeration import brute_force
from exact._solvers.result import Interrupted
from flm._families import GapFamily
from flm._families.random_instances import generate
from flm._fast_lp import NO_MULTIPLIERS, Costs, ascent, forms
from flm._graphs import blossoms
from flm._linear import OutOfTime
from tests.flm.paper.test_lp import NUMBERS
from tests.flm.small import complete, cycle, instance_of, random_edges
from tests.known import KNOWN, case

GRAPHS = {
    "random": random_edges,
    "complete": lambda _, n: complete(n),
    "complete but for a loner": lambda _, n: list(combinations(range(1, n), 2)),
    "forced": lambda _, n: [(j, j + 1) for j in range(0, n - 1, 2)],
}
# Each client is near a few facilities and far from the rest, which often makes LP < OPT.
SHAPED = NUMBERS | {
    "covering": lambda g: g.choice([1, 3, 3]),
    "covering at 1e30": lambda g: g.choice([1, 3, 3]) * 10**30 + g.randint(0, 9),
    "floats": lambda g: g.random(),
}


def drawn(seed, graph, number):
    generator = random.Random(seed)
    n, m = generator.randint(4, 9), generator.randint(2, 5)
    distances = [[number(generator) for _ in range(n)] for _ in range(m)]
    return instance_of(graph(generator, n), [number(generator) for _ in range(m)], distances)


def leaves(node):
    return leaves(node.open) + leaves(node.closed) if isinstance(node, Branch) else 1


def assert_proved(instance, answer, optimum):
    assert flm.check(instance, answer.solution) == flm.Check((), optimum)
    assert answer.lower_bound == answer.certificate.lower_bound == optimum
    assert exact.check_certificate(instance, answer.certificate) == ()


@pytest.mark.parametrize("always_lp", [False, True])
@pytest.mark.parametrize("name", KNOWN)
def test_known_optima_are_proved(name, always_lp):
    assert_proved(case(name), branch_and_bound(case(name), always_lp=always_lp), KNOWN[name][1])


@pytest.mark.parametrize("numbers", SHAPED)
@pytest.mark.parametrize("graph", GRAPHS)
def test_every_way_of_searching_agrees_with_brute_force(graph, numbers, monkeypatch):
    for seed in range(4):
        instance = drawn(seed, GRAPHS[graph], SHAPED[numbers])
        optimum = brute_force(instance).lower_bound
        assert_proved(instance, branch_and_bound(instance), optimum)
        assert_proved(instance, branch_and_bound(instance, always_lp=True), optimum)
        with monkeypatch.context() as patch:
            patch.setattr(forms, "_FEW_COLUMNS", 0)
            assert_proved(instance, branch_and_bound(instance, always_lp=True), optimum)


@pytest.mark.parametrize("family", ["skill", "cities", "sparse", "complete"])
def test_past_brute_force_it_agrees_with_the_integer_program(family):
    instance = generate(family, clients=23, facilities=7, seed=1)
    assert_proved(instance, branch_and_bound(instance), exact.solve(instance, "ip").cost)


def test_digits_beyond_floating_point_cost_a_refinement_and_no_branches():
    plain = generate("skill", clients=30, facilities=14, seed=2)
    assert leaves(branch_and_bound(plain).certificate.tree) == 1
    generator = random.Random(0)
    rows = [
        [value + Fraction(generator.random()) / 10**20 for value in row]
        for row in (plain.opening_costs, *plain.distances)
    ]
    instance = instance_of(plain.edges, rows[0], rows[1:])
    answer = branch_and_bound(instance)
    assert_proved(instance, answer, answer.solution.cost)
    assert isinstance(answer.certificate.tree, Leaf)


def test_a_huge_length_added_to_every_distance_changes_nothing_else():
    plain = generate("skill", clients=30, facilities=14, seed=2)
    rows = [[distance + 10**18 for distance in row] for row in plain.distances]
    far = branch_and_bound(instance_of(plain.edges, plain.opening_costs, rows))
    added = 2 * flm.matching_size(plain) * 10**18
    assert far.lower_bound == branch_and_bound(plain).lower_bound + added
    assert isinstance(far.certificate.tree, Leaf)


def test_without_highs_the_search_still_ends_with_a_proof(monkeypatch):
    def fail(*_):
        raise flm.Undecided("HiGHS gave up")

    monkeypatch.setattr(guide.Master, "solve", fail)
    assert_proved(case("ring"), branch_and_bound(case("ring"), always_lp=True), KNOWN["ring"][1])


def with_a_gap():
    """Each client is cheap at two facilities only, as in vertex cover."""
    generator = random.Random(3)
    near = [generator.sample(range(9), 2) for _ in range(30)]
    distances = [[10 if i in pair else 90 for pair in near] for i in range(9)]
    return instance_of(cycle(30), [generator.randint(60, 90) for _ in range(9)], distances)


def test_progress_closes_in_on_the_optimum_from_both_sides():
    seen = []
    result = exact.solve(with_a_gap(), progress=lambda *figures: seen.append(figures))
    costs, bounds = map(list, zip(*seen, strict=True))
    assert leaves(result.certificate.tree) > 1
    assert (costs, bounds) == (sorted(costs, reverse=True), sorted(bounds))
    assert bounds[0] < bounds[-1] <= result.cost <= costs[-1]


def test_ctrl_c_at_any_turn_leaves_a_solution_and_a_valid_certificate():
    instance, bounds = with_a_gap(), set()
    turns = []
    optimum = exact.solve(instance, progress=lambda *_: turns.append(None)).cost
    for last in range(len(turns)):
        left = count(last, -1)

        def press(*_, left=left):
            if not next(left):
                raise KeyboardInterrupt

        with pytest.raises(Interrupted) as stop:
            exact.solve(instance, progress=press)
        result = stop.value.result
        assert result.certificate.lower_bound == result.lower_bound <= optimum <= result.cost
        assert exact.check_certificate(instance, result.certificate) == ()
        bounds.add(result.lower_bound)
    assert len(bounds) > 2


@pytest.mark.parametrize("ticks", [1, 20, 60])
def test_the_time_limit_leaves_a_valid_certificate(ticks, monkeypatch):
    instance = generate("cities", clients=60, facilities=12, seed=0)
    monkeypatch.setattr(search, "_LARGE", 0)
    monkeypatch.setattr(time, "monotonic", count().__next__)
    result = exact.solve(instance, time_limit=ticks)
    assert (result.status, result.lower_bound < result.cost) == ("feasible", True)
    assert exact.check_certificate(instance, result.certificate) == ()


@pytest.mark.parametrize("method", ["reroute", "reroute-perfect", "open-then-match"])
def test_an_approximation_certifies_the_lp_value(method):
    result = exact.solve(case("ring"), method)
    assert result.certificate.lower_bound == result.lower_bound == KNOWN["ring"][0]
    assert exact.check_certificate(case("ring"), result.certificate) == ()


@pytest.fixture
def without_an_lp(monkeypatch):
    monkeypatch.setattr(guide, "Master", lambda *_: pytest.fail("an LP was built"))


@pytest.mark.parametrize("name", ["triangles", "stars"])
def test_with_a_wide_gap_and_cheap_leaves_no_lp_is_built(name, without_an_lp):
    family = GapFamily(name, facilities=7, near=3)
    assert_proved(family.instance(12), branch_and_bound(family.instance(12)), family.optimum(12))


def test_with_a_narrow_gap_few_facilities_still_get_an_lp():
    instance = generate("skill", clients=50, facilities=10, seed=1)
    assert leaves(branch_and_bound(instance).certificate.tree) <= 3


@pytest.mark.parametrize("too_large", [(ascent, "_MOST_LP_COLUMNS"), (forms, "_MOST_COLUMNS")])
@pytest.mark.parametrize("family", ["skill", "sparse", "complete"])
def test_a_search_too_large_for_an_lp_still_ends_with_a_proof(family, too_large, monkeypatch):
    instance = generate(family, clients=45, facilities=5, seed=3)
    optimum = branch_and_bound(instance).lower_bound
    monkeypatch.setattr(guide, "Master", lambda *_: pytest.fail("an LP was built"))
    monkeypatch.setattr(forms, "_FEW_COLUMNS", 0)
    monkeypatch.setattr(search, "_LARGE", 0)
    monkeypatch.setattr(*too_large, 0)
    assert_proved(instance, branch_and_bound(instance), optimum)


def test_the_ascent_alone_comes_close_to_the_optimum(monkeypatch):
    instance = generate("skill", clients=120, facilities=15, seed=0)
    answer = branch_and_bound(instance)
    monkeypatch.setattr(ascent, "_MANY_CLIENTS", 0)
    tree = Tree(Costs.of(instance))
    guide.Guide(tree, lambda: None).bound_the_root()
    assert 0.98 * answer.lower_bound < tree.root.proof.bound <= answer.lower_bound
    assert exact.check_certificate(instance, tree.certificate()) == ()


@pytest.mark.parametrize("stop", [OutOfTime, KeyboardInterrupt])
def test_a_search_that_is_stopped_in_its_first_lp_still_has_the_bound_of_the_ascent(
    stop, monkeypatch
):
    instance = generate("skill", clients=60, facilities=20, seed=0)
    optimum = branch_and_bound(instance).lower_bound
    monkeypatch.setattr(guide.Master, "solve", Mock(side_effect=stop))
    answer = branch_and_bound(instance)
    assert 0.95 * optimum < answer.lower_bound < optimum
    assert exact.check_certificate(instance, answer.certificate) == ()


def test_a_subtree_that_adds_nothing_to_the_bound_is_left_out():
    tree = Tree(Costs.of(with_a_gap()))
    opened, closed = tree.branch(tree.root, 0)
    tree.prove(opened, NO_MULTIPLIERS)
    assert opened.proof.bound > closed.proof.bound
    assert isinstance(tree.certificate().tree, Leaf)


@pytest.mark.parametrize("method", ["exact", "local-search"])
@pytest.mark.parametrize("family", ["skill", "complete"])
def test_wherever_the_time_runs_out_the_search_soon_stops(family, method, monkeypatch):
    """The clock ticks whenever it is read, also inside a matching."""
    instance = generate(family, clients=50, facilities=12, seed=0)
    monkeypatch.setattr(search, "_LARGE", 0)
    monkeypatch.setattr("exact._branching.tree._FEW_PAIRS", 0)
    monkeypatch.setattr(blossoms, "_EVENTS_PER_LOOK_AT_THE_CLOCK", 8)
    costs = []
    for ticks in (1, 3, 10, 20, 40, 80, 160, 320):
        monkeypatch.setattr(time, "monotonic", (clock := count()).__next__)
        result = exact.solve(instance, method, time_limit=ticks)
        assert next(clock) < ticks + 15
        assert method != "exact" or exact.check_certificate(instance, result.certificate) == ()
        costs.append(result.cost)
    assert costs[-1] < costs[0]
