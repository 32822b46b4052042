import math
import time
from fractions import Fraction
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

import exact
from exact._branching import tree as trees
from exact._branching.tree import Node, Proof, Tree
from exact._certificates.certificate import Branch, Leaf, MatchingDual, OddSet
from flm._fast_lp import NO_MULTIPLIERS, Costs, Fixings, Multipliers
from flm._graphs import Duals
from tests.flm.small import HALF, instance_of

# In halves: facility 0 alone costs 6 + 16, and facility 1 alone 11 + 4.
ONE_PAIR = instance_of([(0, 1)], [3, "11/2"], [[4, 4], [1, 1]])
PAYING = Multipliers.of({(1, 0): 5, (1, 1): 6})


def spied():
    costs = Costs.of(ONE_PAIR)
    return Mock(wraps=costs, opening=costs.opening, edges=costs.edges, unit=costs.unit)


def test_a_tree_starts_with_the_bound_and_the_solution_of_one_matching():
    tree = Tree(costs := spied(), 7)
    costs.bound.assert_called_once_with(NO_MULTIPLIERS, Fixings(), 7)
    assert (tree.best.cost, tree.longest_proof, tree.root.fixings) == (15, 0, Fixings())
    assert tree.root.proof == Proof(4, NO_MULTIPLIERS, None, frozenset())


def test_given_a_solution_it_starts_without_a_matching():
    tree = Tree(costs := spied(), start=Costs.of(ONE_PAIR).serve([0]))
    assert (tree.best.cost, tree.root.proof.bound, costs.bound.called) == (22, 0, False)


def test_only_a_cheaper_solution_replaces_the_best():
    costs = Costs.of(ONE_PAIR)
    tree, cheaper = Tree(costs, start=costs.serve([0])), costs.serve([1])
    for service in (cheaper, costs.serve([1]), costs.serve([0])):
        tree.offer(service)
        assert (tree.best.cost, tree.best.service is cheaper) == (15, True)


def test_each_open_set_is_tried_once_and_the_empty_one_never():
    tree = Tree(costs := spied(), 7, Costs.of(ONE_PAIR).serve([0]))
    for opened in ([], [0, 1], [1, 0]):
        tree.try_opening(opened)
    costs.serve.assert_called_once_with({0, 1}, 7)
    assert tree.best.cost == 15


def test_a_proof_is_rounded_up_and_replaced_only_by_a_higher_one():
    tree = Tree(costs := spied(), 7, Costs.of(ONE_PAIR).serve([0]))
    fine, equal = Multipliers.of({(1, 0): HALF}), Multipliers.of({(1, 0): 1})
    for beta in (fine, equal, NO_MULTIPLIERS):
        tree.prove(tree.root, beta)
        costs.bound.assert_called_with(beta, Fixings(), 7)
        assert (tree.root.proof.bound, tree.root.proof.beta is fine) == (5, True)
    assert tree.best.cost == 15


@pytest.mark.parametrize(("few", "at_root", "bound"), [(1, True, 4), (0, True, 15), (1, False, 15)])
def test_only_a_quick_proof_at_the_root_is_put_off(monkeypatch, few, at_root, bound):
    monkeypatch.setattr(trees, "_FEW_PAIRS", few)
    tree = Tree(Costs.of(ONE_PAIR))
    node = tree.root if at_root else Node(Fixings(), tree.root.proof)
    tree.prove_by_the_way(node, PAYING)
    assert node.proof.bound == bound


def test_what_was_put_off_is_proved_once_and_past_the_deadline():
    tree = Tree(costs := spied(), 0, Costs.of(ONE_PAIR).serve([0]))
    for beta in (PAYING, NO_MULTIPLIERS):
        tree.prove_by_the_way(tree.root, beta)
    assert tree.certificate().lower_bound == 15 * HALF
    tree.catch_up()
    assert (tree.best.cost, costs.bound.call_count) == (15, 2)
    costs.bound.assert_called_with(PAYING, Fixings())


def test_a_finished_proof_has_no_need_of_what_was_put_off():
    tree = Tree(costs := spied(), start=Costs.of(ONE_PAIR).serve([0]))
    tree.prove_by_the_way(tree.root, NO_MULTIPLIERS)
    tree.prove(tree.root, PAYING)
    assert (tree.certificate().lower_bound, costs.bound.call_count) == (15 * HALF, 1)


def test_the_longest_proof_is_remembered(monkeypatch):
    tree = Tree(Costs.of(ONE_PAIR))
    monkeypatch.setattr(trees, "time", SimpleNamespace(monotonic=iter([1, 4, 5, 6]).__next__))
    for _ in range(2):
        tree.prove(tree.root, NO_MULTIPLIERS)
        assert tree.longest_proof == 3


@pytest.mark.parametrize(
    ("many", "deadline", "matches"), [(2, 0, True), (1, 10.5, True), (1, 10.25, False)]
)
def test_with_many_pairs_no_matching_starts_near_the_deadline(monkeypatch, many, deadline, matches):
    tree = Tree(costs := spied(), deadline, start := Costs.of(ONE_PAIR).serve([0]))
    monkeypatch.setattr(trees, "_MANY_PAIRS", many)
    monkeypatch.setattr(trees, "_PAIRS_A_SECOND", 4)
    monkeypatch.setattr(time, "monotonic", lambda: 10)
    tree.try_opening([0])
    tree.prove(tree.root, PAYING)
    assert costs.serve.called == costs.bound.called == matches
    if not matches:
        costs.plain_bound.assert_called_with(PAYING, Fixings(), start)


def test_children_inherit_the_proof_and_fix_one_more_facility():
    tree = Tree(Costs.of(ONE_PAIR))
    opened, closed = tree.branch(tree.root, 1)
    assert (opened.fixings, closed.fixings) == (({1}, set()), (set(), {1}))
    assert opened.proof is closed.proof is tree.root.proof
    assert [tree.free(node) for node in (tree.root, opened, closed)] == [[0, 1], [0], [0]]
    only_first, empty = tree.branch(closed, 0)
    assert (tree.is_settled(only_first), tree.is_settled(empty)) == (False, True)


def test_a_certificate_has_the_least_bound_of_the_leaves_that_hold_a_solution():
    tree = Tree(Costs.of(ONE_PAIR))
    opened, closed = tree.branch(tree.root, 1)
    only_first, _ = tree.branch(closed, 0)
    tree.prove(opened, NO_MULTIPLIERS)
    assert tree.certificate() == exact.Certificate(2, Leaf({}))
    tree.prove(only_first, NO_MULTIPLIERS)
    expected = Branch(1, Leaf({}), Branch(0, Leaf({}), Leaf({})))
    assert tree.certificate() == exact.Certificate(15 * HALF, expected)
    tree.prove(closed, NO_MULTIPLIERS)
    assert tree.certificate().tree == Branch(1, Leaf({}), Leaf({}))
    assert tree._nodes(15) == [tree.root, opened, closed]
    assert len(tree._nodes(math.inf)) == 5


def test_a_leaf_has_multipliers_in_the_unit_of_the_instance_at_its_free_facilities():
    tree = Tree(Costs.of(ONE_PAIR))
    tree.prove(tree.root, PAYING)
    multipliers, expected = tree.certificate().tree.multipliers, {(1, 0): 5 * HALF, (1, 1): 3}
    assert (dict(multipliers), len(multipliers)) == (expected, 2)
    assert repr(multipliers) == repr({key: Fraction(beta) for key, beta in expected.items()})
    assert [dict(trees._LeafMultipliers(node, 2)) for node in tree.branch(tree.root, 1)] == [{}, {}]


def test_prices_lose_the_multipliers_of_facilities_opened_since_the_proof():
    tree = Tree(Costs.of(instance_of([(0, 1)], [HALF] * 3, [[0] * 4] * 3)))
    beta = Multipliers.of({(0, 0): 1, (1, 0): Fraction(7, 3), (1, 3): 1, (2, 1): 1})
    proof = Proof(0, beta, Duals([1, 0, 2], [10, 20, 30], [(0, 3, 4)]), frozenset({0}))
    dual = tree._dual(Node(Fixings(frozenset({0, 1})), proof))
    assert dual == MatchingDual(12, (1, 0, 2), (10, 6, 30), (OddSet(0, 3, 4),))
    assert tree._dual(Node(Fixings(closed=frozenset(range(3))), proof)) is None
