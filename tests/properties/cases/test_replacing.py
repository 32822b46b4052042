"""Whatever a replaced step does, it gets the verdict that it deserves."""

import contextlib
import math
import signal
import sys
import time
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

import flm
import properties
from exact._methods.table import SEARCHES
from properties._audit.wording import doubt
from properties._base import signals
from properties._cases.case import Case
from properties._cases.editing import numbered
from properties._witnesses import minimising
from tests.known import case
from tests.properties.claims.test_all_metrics import PATH
from tests.properties.claims.test_broken_steps import reroute_that_keeps_y


def leaving(*_, **__):
    sys.exit(0)


def refusing(*_, **__):
    raise flm.InputError("not this one.")


def malformed(*_, **__):
    return 7


def with_result(change):
    return lambda run: flm.Rerouting(change(run.result), ())


@pytest.mark.parametrize(
    ("step", "change", "reason"),
    [
        ("reroute", lambda run: run.result, "type Point in place of an flm.Rerouting("),
        ("reroute", with_result(lambda p: p.x), "type dict in place of the result"),
        ("reroute", with_result(lambda p: replace(p, y=dict(enumerate(p.y)))), "in place of y,"),
        ("reroute", with_result(lambda p: replace(p, x=[*p.x])), "type list in place of x,"),
        ("reroute", with_result(lambda p: replace(p, x={((0, 1), 0): 1})), "key ((0, 1), 0)"),
        ("rounding", lambda r: r.opened, "type frozenset in place of an flm.Rounding("),
        ("rounding", lambda r: replace(r, lotteries={0: 1}), "dict in place of the lotteries"),
        ("rounding", lambda r: replace(r, lotteries=([0],)), "list in place of a lottery"),
        ("rounding", lambda r: replace(r, opened=min(r.opened)), "int in place of opened"),
        ("decomposition", list, "type list in place of a dict from matchings"),
        ("separation", lambda _: flm.Constraint("size", frozenset()), "in place of a list of"),
        ("separation", lambda _: [frozenset()], "frozenset in place of an flm.Constraint("),
    ],
)
def test_an_output_of_the_wrong_form_is_named_and_refutes_nothing(step, change, reason):
    def own(*arguments, **options):
        return change(getattr(flm.Steps(), step)(*arguments, **options))

    claim = {"reroute": "reroute-feasible", "rounding": "bifactor"}.get(step, step)
    entry = properties.audit(case("triangle"), claims=[claim], cases=2, steps={step: own})[claim]
    assert (entry.verdict, entry.traceback) == ("undecided", None)
    assert reason in entry.reason


@pytest.mark.parametrize("step", [leaving, refusing, malformed])
def test_a_step_that_breaks_down_outside_a_claim_leaves_its_case_undecided(step):
    audit = properties.audit(case("ring"), claims=["relaxation"], steps={"separation": step})
    assert (audit.verdict, bool(audit["relaxation"].witness)) == ("undecided", True)
    search = properties.search("reroute-connection", cases=2, steps={"reroute": step})
    assert (search.verdict, bool(search.undecided)) == ("undecided", True)


def test_a_step_that_swallows_its_time_out_is_not_refuted():
    def stubborn(instance, z):
        with contextlib.suppress(BaseException):
            time.sleep(60)
        return {}

    options = {"steps": {"decomposition": stubborn}, "timeout": 0.01}
    report = properties.audit(claims=["decomposition"], cases=2, **options)
    assert "did not return within 0.01 s" in report["decomposition"].reason


def test_a_correct_rounding_may_list_the_facilities_that_it_opens():
    def listing(*arguments, **options):
        rounding = flm.Steps().rounding(*arguments, **options)
        return replace(rounding, opened=(*rounding.opened,))

    claims = ["reroute-ratio", "bifactor"]
    report = properties.audit(case("triangle"), claims=claims, steps={"rounding": listing})
    assert report.verdict == "pass"


def test_a_correct_step_may_use_up_its_input():
    def in_place(instance, point, matching, **options):
        run = flm.reroute(instance, flm.Point(dict(point.x), point.y), matching, **options)
        point.x.clear()
        return run

    claims = ["reroute-ratio", "lp-agree"]
    report = properties.audit(case("triangle"), claims=claims, steps={"reroute": in_place})
    assert report.verdict == "pass"


def test_a_wrong_oracle_is_refuted_and_is_not_taken_for_bad_input():
    far = [[10 * (p % 2 != q % 2) for q in range(8)] for p in range(8)]
    clusters = numbered([0, 0], [(j, k) for k in range(6) for j in range(k)], far)
    claims, steps = ["lp-agree", "open-then-match-ratio"], {"separation": lambda *_: []}
    report = properties.audit(clusters, claims=claims, cases=1, steps=steps)
    assert report["lp-agree"].verdict == "refuted"
    assert "wrongly accepts" in report["open-then-match-ratio"].reason


def test_the_load_must_fit_twice_y_even_if_no_iteration_is_shown():
    def generous(instance, point, matching, **_):
        return flm.Rerouting(flm.Point({(1, e): 1 for e in matching}, (9, 9)), ())

    two = numbered([0, 0], [(0, 1)], [[0] * 4] * 4)
    at_the_first = Case(two, flm.Point({(0, (0, 1)): Fraction(1)}, (Fraction(1), Fraction(0))))
    witness = properties.Witness("reroute-feasible", at_the_first)
    assert properties.audit(witness, steps={"reroute": generous}).verdict == "fail"


def test_a_step_that_fails_only_on_the_given_metric_fails_on_all_metrics():
    def tripling(instance, point, matching, **options):
        run = flm.reroute(instance, point, matching, **options)
        times = 3 if instance.distances == PATH.instance.distances else 1
        return flm.Rerouting(flm.Point(dict.fromkeys(run.result.x, times), run.result.y), ())

    witness = properties.Witness("reroute-connection-all-metrics", PATH)
    assert properties.audit(witness, steps={"reroute": tripling}).verdict == "fail"


def test_an_error_while_shrinking_keeps_the_refutation(monkeypatch):
    monkeypatch.setattr(minimising, "shrink", lambda *_, **__: 1 / 0)
    steps = {"reroute": reroute_that_keeps_y}
    with pytest.warns(flm.Notice, match="not fully shrunk"):
        report = properties.audit(claims=["reroute-feasible"], cases=25, steps=steps)
    assert report.verdict == "fail"


def test_closing_the_gap_does_not_excuse_a_false_bound(monkeypatch):
    def boasting(instance, ip=SEARCHES["ip"]):
        return ip(instance)._replace(lower_bound=Fraction(2))

    monkeypatch.setitem(SEARCHES, "ip", boasting)
    witness = properties.Witness("exact-agree", Case(case("triangle")))
    assert "the bound of ip" in properties.audit(witness).claims[0].witness.violation.message


def test_a_surviving_control_is_not_put_down_to_the_size_of_the_run():
    options = {"claims": ["control-opening-three-halves"], "cases": 1}
    report = properties.audit(**options, steps={"reroute": reroute_that_keeps_y})
    assert "A replaced step may make them true" in doubt(report)
    assert "too small to trust" in doubt(replace(report, replaced=()))


@pytest.mark.parametrize(
    ("disguise", "reason"),
    [
        (lambda run: {"result": replace(run.result, y=np.array(run.result.y, float))}, "need int"),
        (lambda run: {"iterations": iter(run.iterations)}, "can be read only once"),
    ],
)
def test_floats_in_an_array_and_a_lazy_log_are_no_verdict(disguise, reason):
    def step(*arguments, **options):
        run = flm.reroute(*arguments, **options)
        return replace(run, **disguise(run))

    report = properties.audit(properties.Witness("reroute-opening", PATH), steps={"reroute": step})
    assert (report.verdict, reason in report.claims[0].reason) == ("undecided", True)


def test_a_negative_position_is_no_second_name_for_a_facility():
    def twice_the_room(instance, point, matching, **_):
        x = {(i, edge): Fraction(1, 2) for i in (0, -1) for edge in matching}
        return flm.Rerouting(flm.Point(x, (Fraction(1, 2),)), ())

    witness = properties.Witness("reroute-feasible", Case(case("triangle")))
    [entry] = properties.audit(witness, steps={"reroute": twice_the_room}).claims
    assert "no facility has the position -1" in entry.witness.violation.message
    halves = {(0, 0): Fraction(1, 2), (-1, 0): Fraction(1, 2)}
    assert list(properties.ufl_violations([[0]], halves, [Fraction(1, 2)]))


def test_the_timer_that_windows_needs_stops_a_step_that_loops(monkeypatch):
    def looping(instance, z):
        while True:
            pass

    monkeypatch.setattr(signals, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.delattr(signal, "setitimer", raising=False)
    before, options = signal.getsignal(signal.SIGTERM), {"claims": "decomposition", "cases": 2}
    report = properties.audit(**options, steps={"decomposition": looping}, timeout=0.01)
    assert "did not return within 0.01 s" in report["decomposition"].reason
    quick = {"decomposition": lambda instance, z: flm.decompose(instance, z)}
    assert properties.audit(case("triangle"), **options, steps=quick, timeout=math.inf)
    assert signal.getsignal(signal.SIGTERM) is before


@pytest.mark.parametrize("name", ["steps/mine", "steps\\mine", "mine.py"])
def test_a_file_is_not_taken_for_a_module(name):
    with pytest.raises(flm.InputError, match="expected a module, not a file"):
        properties.audit(steps={"reroute": f"{name}:step"})
