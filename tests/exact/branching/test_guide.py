"""The guide's choices change only the speed, so they are watched on a scripted LP."""

import math
from fractions import Fraction
from types import SimpleNamespace
from unittest.mock import Mock, call

import numpy as np
import pytest

import flm
from exact._branching import guide as guides
from exact._branching.guide import Guide, _is_fractional
from exact._branching.tree import Tree
from flm._fast_lp import Costs, Estimate, Prices
from flm._linear.highs import Vertex
from tests.flm.small import HALF, instance_of

WHOLE, SPLIT = [1.0, 0.0], [0.5, 0.5]
DEADLINE = 77


@pytest.fixture
def scene(monkeypatch):
    """An LP value of 100 proves the best cost, and one of 50 the node's own bound."""
    scene = Mock()
    scene.node = SimpleNamespace(fixings="fixings", proof=SimpleNamespace(bound=110))
    scene.form = SimpleNamespace(
        opening=np.zeros(2), clients=[0], offset=10, step=Fraction(2), size=1, is_small=True
    )
    scene.form.rounded = lambda beta: ("rounded", beta)
    scene.tree.configure_mock(deadline=DEADLINE, best=SimpleNamespace(cost=211, service=None))
    scene.tree.is_settled = lambda node: not node
    scene.tree.free = lambda node: node and [0, 1]
    monkeypatch.setattr(guides, "form_of", lambda *_: scene.form)
    scene.guide = Guide(scene.tree, scene.check)
    scene.guide._master = scene.master
    return scene


def solved(scene, *rounds):
    """What the guide does, given the LP's value, shortfall and y in each round."""
    vertices = [Vertex(value, np.array([*y, 9.0]), None) for value, _, y in rounds]
    prices = [Prices("β", np.array([[-doubt]]), None) for _, doubt, _ in rounds]
    scene.master.solve.side_effect, scene.master.prices.side_effect = vertices, prices
    scene.master.grow.side_effect = [True] * (len(rounds) - 1) + [False]
    assert scene.guide._solve(scene.node).tolist() == rounds[-1][2]
    scene.master.fix.assert_called_once_with("fixings")
    scene.master.solve.assert_called_with(DEADLINE)
    assert scene.master.prices.call_args.args[0] is vertices[-1]
    for turn, (vertex, price, deadline) in enumerate(c.args for c in scene.master.grow.mock_calls):
        assert (vertex is vertices[turn], price is prices[turn], deadline) == (True, True, DEADLINE)
    proofs = scene.tree.prove.mock_calls + scene.tree.prove_by_the_way.mock_calls
    assert all(c == call(scene.node, ("rounded", "β")) for c in proofs)
    names = (name.rpartition(".")[2] for name, *_ in scene.mock_calls)
    short = {"try_opening": "round", "prove_by_the_way": "note"}
    return " ".join(short.get(name, name) for name in names if name not in ("fix", "prices"))


@pytest.mark.parametrize(
    ("earlier", "doubt", "stalls"),
    [
        (87.125, 0, True),
        (87, 0, False),
        (92, 0, True),
        (94, 0, False),
        (88, 4, True),
        (88, 5, False),
    ],
)
def test_a_fractional_lp_stops_once_it_barely_moves(scene, monkeypatch, earlier, doubt, stalls):
    monkeypatch.setattr(guides, "_STALLED", 0.3)
    events = solved(scene, (earlier, 0, SPLIT), (90, doubt, SPLIT))
    assert events == f"solve check grow solve check {'' if stalls else 'grow '}note round"


def test_a_whole_lp_is_rounded_in_each_turn_and_never_stalls(scene):
    events = solved(scene, (90, 0, WHOLE), (90, 0, WHOLE))
    assert events == "solve round check grow " * 2 + "prove round"


@pytest.mark.parametrize(("value", "first"), [(99.5, "round "), (100, "")])
def test_a_whole_lp_is_rounded_at_once_only_if_it_may_beat_the_best(scene, value, first):
    assert solved(scene, (value, 0, WHOLE)) == f"solve {first}check grow prove round"


@pytest.mark.parametrize(
    ("value", "doubt", "is_root", "extra_columns", "at_once"),
    [
        (100, 0, False, 0, False),
        (100.125, 0, False, 0, True),
        (102, 20, False, 0, False),
        (102, 19, False, 0, True),
        (50, 0, True, 1, False),
        (50.125, 0, True, 1, True),
        (51, 0, True, 0, False),
        (51, 0, False, 1, False),
    ],
)
def test_multipliers_are_proved_at_once_only_if_they_promise_enough(
    scene, value, doubt, is_root, extra_columns, at_once
):
    scene.tree.root = scene.node if is_root else None
    scene.form.size = guides._MANY_COLUMNS + extra_columns
    expected = "solve prove check grow round" if at_once else "solve check grow note round"
    assert solved(scene, (value, doubt, SPLIT)) == expected


def test_a_settled_node_gets_no_more_work(scene):
    scene.tree.is_settled = lambda node: node is scene.node
    assert solved(scene, (101, 0, SPLIT)) == "solve prove"


def test_the_shortfall_adds_the_best_columns_of_as_many_links_as_there_are_clients(scene):
    prices = Prices(None, np.array([[-1, 2, -0.25, 0.5], [3, -4, 1, 7]]), None)
    for clients, shortfall in ((2, 5), (4, 5.25)):
        scene.form.clients = range(clients)
        assert scene.guide._shortfall(prices) == shortfall


@pytest.mark.parametrize(("cost", "is_blind"), [(2 * 10**12 + 10, False), (2 * 10**12 + 11, True)])
def test_floating_point_is_blind_to_a_gap_below_a_trillionth(scene, cost, is_blind):
    scene.tree.best.cost, scene.node.proof.bound = cost, cost - 2
    assert scene.guide._is_blind(scene.node) is is_blind


@pytest.mark.parametrize(
    ("y", "expected"), [([0, 1], False), ([1e-6, 1], False), ([0, 2e-6], True), ([0.99, 1], True)]
)
def test_what_counts_as_fractional(y, expected):
    assert _is_fractional(np.array(y)) is expected


@pytest.mark.parametrize(
    ("y", "opened"), [([0.5 - 1e-6, 0.49, 1], [0, 2]), ([0.3, 0.1, 0.3 - 1e-7], [0, 2])]
)
def test_rounding_opens_from_a_half_or_else_the_largest(scene, y, opened):
    scene.guide._round(np.array(y))
    scene.tree.try_opening.assert_called_once_with(opened)


@pytest.mark.parametrize(
    ("y", "opening", "free", "chosen"),
    [
        ([0.1, 0.6, 0.95], [0, 0, 0], [0, 1, 2], 1),
        ([0.1, 0.6, 0.95], [0, 0, 0], [0, 2], 0),
        ([0.5, 0.25, 0], [0, 1.25, 9], [0, 1, 2], 1),
        ([0.5, 0.25, 0], [0, 0.75, 9], [0, 1, 2], 0),
        ([0, 1, 0], [9, 0, 9], [0, 1, 2], 1),
    ],
)
def test_the_branch_is_on_a_dear_and_fractional_facility(scene, y, opening, free, chosen):
    scene.form.opening, scene.tree.free = np.array(opening), lambda _: free
    scene.guide._solve = scene.guide._solve_exactly = lambda _: np.array(y)
    assert scene.guide.bound_and_choose(scene.node) == chosen


@pytest.mark.parametrize(
    ("y", "is_settled", "is_blind", "exactly"),
    [(SPLIT, 0, 0, 0), (SPLIT, 0, 1, 1), (WHOLE, 0, 0, 1), (WHOLE, 1, 1, 0)],
)
def test_fractions_step_in_where_floats_cannot_settle_a_node(
    scene, y, is_settled, is_blind, exactly
):
    guide, node = scene.guide, scene.node
    guide._solve = Mock(return_value=np.array(y))
    guide._solve_exactly = Mock(return_value=np.array([0, 0.5]))
    guide._is_blind, scene.tree.is_settled = lambda n: n and is_blind, lambda n: n and is_settled
    assert guide.bound_and_choose(node) == exactly
    assert guide._solve.mock_calls == [call(node)]
    assert guide._solve_exactly.mock_calls == [call(node)] * exactly


def test_if_the_lp_fails_the_branch_is_on_the_first_free_facility(scene):
    scene.master.solve.side_effect = flm.Undecided
    assert scene.guide.bound_and_choose(scene.node) == 0


def test_without_room_for_an_lp_the_root_reuses_its_ascent_and_a_child_gets_its_own(scene):
    guide = scene.guide
    guide._start = SimpleNamespace(y=np.array([0, 0.5]), fits_an_lp=lambda f: f is not scene.form)
    guide._ascend = Mock(return_value=SimpleNamespace(y=np.array([0.5, 0])))
    assert [guide.bound_and_choose(node) for node in (scene.tree.root, scene.node)] == [1, 0]
    assert (guide._ascend.mock_calls, scene.master.mock_calls) == ([call(scene.node)], [])


def test_an_exact_vertex_is_proved_and_rounded(scene, monkeypatch):
    exact_vertex = Mock(return_value=SimpleNamespace(beta="β", y=[0, HALF]))
    monkeypatch.setattr(guides, "exact_vertex", exact_vertex)
    assert scene.guide._solve_exactly(scene.node).tolist() == [0, 0.5]
    exact_vertex.assert_called_once_with(scene.master, DEADLINE)
    assert scene.tree.mock_calls == [call.prove(scene.node, "β"), call.try_opening([1])]


@pytest.mark.parametrize(
    ("fixed", "opening", "y", "loads"),
    [
        ({}, [2, 3, 4], [0.25] * 3, [0, 1, 2]),
        ({1: "open"}, [2, 0, 4], [0.25, 1, 0.25], [0, 1, 2]),
        ({0: "closed"}, [3, 4], [0, 0.25, 0.25], [1, 2]),
        ({0: "closed", 2: "open"}, [3, 0], [0, 0.25, 1], [1, 2]),
    ],
)
def test_the_ascent_sees_only_usable_facilities(monkeypatch, fixed, opening, y, loads):
    tree = Tree(Costs.of(instance_of([(0, 1)], [2, 3, 4], [[0, 0], [1, 1], [2, 2]])))
    node, spy = tree.root, Mock()
    for facility, side in fixed.items():
        node = tree.branch(node, facility)[side == "closed"]
    tree.deadline, tree.longest_proof = 100, 2
    tree.prove_by_the_way, tree.try_opening = spy.prove, spy.round

    def estimate(part, deadline, report):
        assert (part.opening.tolist(), part.distances[:, 0].tolist()) == (opening, loads)
        assert deadline == 100 - 2 * guides._MATCHINGS_IN_RESERVE
        found = Estimate(np.array([[1.0, 0]] * len(loads)), np.full(len(loads), 0.25), (), [])
        report(found)
        return found

    monkeypatch.setattr(guides, "estimate", estimate)
    assert Guide(tree, spy.check)._ascend(node).y.tolist() == y
    assert [name for name, *_ in spy.mock_calls] == ["prove", "check", "round", "check"] * 2
    proved, beta = spy.prove.call_args.args
    assert (proved, beta.fractions(1)) == (node, {(i, 0): 1 for i in loads})


def test_a_small_form_goes_straight_to_the_lp():
    tree = Tree(Costs.of(instance_of([(0, 1)], [2, 3], [[0, 0], [1, 1]])), math.inf)
    guide = Guide(tree, lambda: None)
    guide.bound_the_root()
    assert (guide.fits, tree.root.proof.bound) == (True, 0)
    guide.bound_and_choose(tree.root)
    assert tree.root.proof.bound == 2
