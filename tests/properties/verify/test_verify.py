import json
import math
from dataclasses import replace
from fractions import Fraction

import pytest

import exact
import flm
import properties
from properties._cases.editing import edited
from properties._verify.case import Case, judge
from properties._verify.disguises import magnified
from properties._verify.fresh import FreshCases
from properties._verify.judge import Outcome, attempt, rated
from properties._verify.ledger import Ledger
from properties._verify.records import record_of
from properties._verify.reference import Reference
from properties._verify.report import Check, Failure
from properties._verify.sent import Sent
from properties._verify.shrinking import Shrinker
from properties._verify.terms import Terms
from properties.strategies._domain import Domain
from tests.known import ROOT
from tests.solvers import correct, structure
from tests.solvers.in_process import InThisProcess
from tests.solvers.parts import optimal, read

PATH = flm.Instance(
    facilities={"near": 1, "far": 1},
    clients=["a", "b", "c", "d"],
    pairs=[("a", "b"), ("b", "c"), ("c", "d")],
    distances=[[1, 1, 1, 1], [2, 2, 2, 2]],
)
TERMS = Terms(Domain())


def at(facility, cost=None):
    return flm.Solution([facility], [(("a", "b"), facility), (("c", "d"), facility)], cost)


def outcome_of(solution, terms=TERMS):
    return judge(InThisProcess(lambda _: solution), Case(Sent.plain(PATH), "given"), terms, 60)


@pytest.mark.parametrize(
    ("solution", "check"),
    [
        (flm.Solution([], at("near").assignments), "feasible"),
        (at("nowhere"), "feasible"),
        (flm.Solution(["near"], [(("b", "c"), "near")]), "maximum-matching"),
        (at("near", 6), "stated-cost"),
        (at("far", 9), "ratio"),
    ],
)
def test_each_check_can_fail(solution, check):
    assert outcome_of(solution).failure.check == check


def test_the_ratio_and_the_tolerance_are_exact():
    ratio, hair = Fraction(9, 5), Fraction(1, 10**30)
    assert outcome_of(at("far"), replace(TERMS, ratio=ratio)).problem is None
    assert outcome_of(at("far"), replace(TERMS, ratio=ratio - hair)).failure
    assert outcome_of(at("far", 10), replace(TERMS, tolerance=ratio - 1)).problem is None
    assert outcome_of(at("far"), replace(TERMS, tolerance=ratio - 1 - hair)).failure


def test_without_an_optimum_only_bounds_decide():
    answer = attempt(InThisProcess(lambda _: at("far")), Sent.plain(PATH), 0)
    bounds = Reference(Fraction(3), Fraction(5), at("near"))
    verdicts = [rated(answer, bounds, replace(TERMS, ratio=ratio)) for ratio in (1, 2, 3)]
    assert [(bool(v.problem), v.decided) for v in verdicts] == [
        (True, True),
        (True, False),
        (False, True),
    ]


def test_a_cheaper_answer_for_a_copy_decides_an_open_case():
    sent, answers = Sent.plain(PATH), iter([at("far"), at("near")])
    case = Case(sent, "given", Reference(lower=Fraction(3)), (magnified(sent, 3),))
    failure = judge(InThisProcess(lambda _: next(answers)), case, TERMS, 60).failure
    assert (failure.check, failure.better) == ("invariance", at("near", 5))


def test_renaming_exposes_a_solver_where_no_optimum_is_known():
    domain = Domain(max_clients=40, max_facilities=12)
    cases = [FreshCases(0, domain)[number] for number in (11, 17, 23, 29)]
    runner = InThisProcess(lambda instance: read(instance).answer({0}))
    failures = [judge(runner, case, TERMS, 60).failure for case in cases if not case.solve]
    failure = next(filter(None, failures))
    assert failure.check == "invariance"
    costs = [flm.check(failure.instance, s).cost for s in (failure.better, failure.solution)]
    assert costs[0] < costs[1]


def test_a_seeded_run_passes_a_correct_solver_alike_on_any_number_of_workers(tmp_path):
    options = {"cases": 60, "seed": 3, "max_clients": 5, "max_facilities": 3}
    solver = correct.at_random_with_networkx
    report = properties.assert_solver(solver, **options)
    assert (report.worst, report.clients, report["ratio"].cases) == (1, (0, 5), report.cases)
    assert report["stated-cost"].verdict == "not-exercised"
    campaign = properties.Campaign(jobs=2, resume=tmp_path / "state.json")
    assert properties.verify(solver, **options, campaign=campaign) == report
    with pytest.warns(flm.Notice, match="holds a finished run"):
        assert properties.verify(solver, **options, campaign=campaign) == report


def test_one_line_of_pytest_shows_the_shrunk_instance():
    with pytest.raises(AssertionError, match="but the optimum is") as raised:
        properties.assert_solver(structure.drops_facilities_dominated_on_average)
    sent = json.loads(str(raised.value).partition("as sent: ")[2])
    assert (len(sent["facilities"]), len(sent["pairs"]), len(sent["clients"]) <= 5) == (2, 1, True)


def test_a_failure_on_a_given_instance_is_shrunk_and_stays_a_failure():
    def first_facility(instance):
        return read(instance).answer({0})

    ring = flm.read(ROOT / "examples" / "ring.json")
    failure = properties.verify(first_facility, ring).failure
    small = failure.instance
    assert (len(small.facilities), len(small.clients)) == (2, 2)
    assert flm.check(small, first_facility(small)).cost > exact.solve(small).cost


def test_a_huge_cost_is_not_shrunk_one_unit_at_a_time():
    calls = []

    def fails_above_a_limit(instance):
        calls.append(instance)
        return at("nowhere") if sum(instance.opening_costs) > 6 * 10**11 else optimal(instance)

    runner, dear = InThisProcess(fails_above_a_limit), edited(PATH, costs=[10**12, 1])
    shrinker = Shrinker(runner, TERMS, attempt(runner, Sent.plain(dear), 0).failure)
    shrinker.shrink(math.inf)
    assert len(calls) < 100
    assert shrinker.smallest.instance.clients == ()


def test_the_sample_failure_opens():
    failure = properties.read_failure(ROOT / "tests" / "formats" / "failure-1.json")
    costs = [flm.check(failure.instance, s).cost for s in (failure.solution, failure.better)]
    assert (failure.check, costs) == ("ratio", [2, 1])


def test_a_time_out_shows_behind_any_number_of_open_ratios():
    ledger, case = Ledger(), Case(Sent.plain(PATH), "given")
    for check in [Check.RATIO] * 10 + [Check.FINISHES]:
        problem = Failure(check=check, message="", _sent=case.sent)
        outcome = Outcome(case.sent, problem=problem, decided=False)
        ledger.count(record_of(case, outcome, None, above=1))
    verdicts = {entry.id: entry.verdict for entry in ledger.checks(None, TERMS)}
    assert (verdicts["finishes"], verdicts["ratio"]) == ("undecided", "undecided")
    assert len(ledger.undecided) == 10


def overstating(instance):
    return replace(exact.solve(instance).solution, cost=Fraction(10**400, 3))


def test_a_stated_cost_beyond_the_floats_is_kept_in_the_failure(tmp_path):
    failure = properties.verify(overstating, PATH, failures=tmp_path).failure
    saved = json.loads(failure.path.read_text("utf-8"), parse_constant=pytest.fail)
    assert (failure.check, failure.solution.cost) == ("stated-cost", Fraction(10**400, 3))
    assert saved["solution"]["exact"]["cost"] == f"{10**400}/3"
