"""A run passes only on what it checked, and a step fails only on its contract or its own log."""

from dataclasses import replace
from fractions import Fraction

import pytest

import flm
import properties
from properties._audit.wording import doubt, summary
from tests.known import case, case_path


def idle(instance, point, matching, **_):
    return flm.Rerouting(point, ())


def raising(*_, **__):
    raise RuntimeError("never right")


def nearest_fill(instance, point, matching, **_):
    """It meets Lemma 4.5, since it is the cheapest x̃ on M under y."""
    x = {}
    for edge in matching:
        missing = Fraction(1)
        for i in sorted(range(len(point.y)), key=lambda i: instance.distance(i, edge)):
            if amount := min(missing, point.y[i]):
                x[i, edge], missing = amount, missing - amount
    return flm.Rerouting(flm.Point(x, point.y), ())


def cheapest_twin(instance, point, matching, **options):
    """It meets Lemma 4.1, and may overload the cheapest of the facilities in one place."""
    result, rows = flm.reroute(instance, point, matching, **options).result, instance.distances
    by_cost = sorted(range(len(rows)), key=instance.opening_costs.__getitem__)
    twin = [next(k for k in by_cost if rows[k] == row) for row in rows]
    x, y = {}, [Fraction(0)] * len(rows)
    for (i, edge), amount in result.x.items():
        x[twin[i], edge] = x.get((twin[i], edge), 0) + amount
    for i, opening in enumerate(result.y):
        y[twin[i]] += opening
    return flm.Rerouting(flm.Point(x, tuple(y)), ())


def test_a_run_that_exercised_nothing_is_undecided():
    report = properties.audit(claims=["reroute-opening"], cases=25, steps={"reroute": idle})
    assert (report.verdict, report.claims[0].verdict) == ("undecided", "not-exercised")
    assert summary(report).endswith("no claim was exercised")


def test_another_claim_does_not_make_up_for_a_step_that_was_never_judged():
    claims = ["reroute-opening", "reroute-step", "pair-distance", "control-no-triangle"]
    report = properties.audit(claims=claims, cases=25, steps={"reroute": idle})
    assert (report["reroute-step"].verdict, report.verdict) == ("holds", "undecided")
    assert report.reason == "no case judged the replaced reroute"


def test_an_exhaustive_audit_does_not_pass_a_rounding(flm_command):
    step = f"{__name__}:raising"
    run = flm_command("audit", "--replace", f"rounding={step}", "--exhaustive", 3, "--json")
    assert (run.code, run.json["reason"]) == (3, "no case judged the replaced rounding")
    assert (run.json["replaced"], run.json["judged"]) == ({"rounding": step}, {"rounding": 0})


def test_a_result_that_another_claim_computed_first_still_counts_for_its_step():
    trivial = properties.claim(id="first", on="point")(lambda t: t.reroute and [])
    second = properties.claim(id="second", on="point")(lambda t: bool(t.reroute.result.x))
    report = properties.audit(claims=[trivial, second], cases=5, steps={"reroute": idle})
    assert (report.verdict, report.judged) == ("pass", {"reroute": report[second].cases})


def test_on_a_given_instance_a_trivial_claim_passes_and_one_that_does_not_apply_does_not():
    assert properties.audit(case("far-apart"), claims=["relaxation"]).verdict == "pass"
    report = properties.audit(case("triangle"), claims=["perfect-integrality-gap"])
    assert (report.verdict, report.reason) == ("undecided", "no claim applied to what was given")


def test_an_exhaustive_audit_covers_only_the_claims_that_it_checked():
    def coverage(step):
        claims = ["reroute-feasible", "reroute-potential"]
        found = properties.audit(exhaustive=3, claims=claims, steps={"reroute": step}).coverage
        return found.covered[3:], found.not_covered[0]

    covered, left_out = coverage(nearest_fill)
    assert covered == ("reroute-feasible, which read no distance",)
    assert left_out.startswith("reroute-potential: ")
    assert left_out.endswith("logs no iterations")
    assert coverage(raising) == (
        (),
        "reroute-feasible, reroute-potential: RuntimeError: never right",
    )


@pytest.mark.parametrize(
    ("claim", "steps", "expected"),
    [
        ("reroute-feasible", {}, [False, False]),
        ("reroute-feasible", {"reroute": nearest_fill}, [False, True]),
        ("perfect-reroute-feasible", {}, [True, False]),
    ],
)
def test_an_exhaustive_audit_names_only_the_limits_that_apply(claim, steps, expected):
    left = " ".join(
        properties.audit(exhaustive=3, claims=[claim], steps=steps).coverage.not_covered
    )
    assert ["have under 18 cases" in left, "a replaced Reroute" in left] == expected


def test_a_replay_must_judge_one_of_its_steps():
    witness = properties.audit(claims=["reroute-opening"], cases=25).claims[0].tightest
    assert properties.audit(witness, steps={"rounding": raising}).verdict == "undecided"
    assert properties.audit(witness, steps={"rounding": raising, "reroute": cheapest_twin})


@pytest.mark.parametrize("options", [{"cases": 1}, {"cases": 3}, {"exhaustive": 3}])
def test_every_claim_asked_for_has_a_row(options):
    claims = ["pair-distance", "bifactor", "reroute-support"]
    report = properties.audit(claims=claims, **options)
    assert [entry.claim.id for entry in report.claims] == claims
    assert all(entry.cases or entry.reason for entry in report.claims)
    assert options != {"cases": 3} or all(entry.cases + entry.skipped for entry in report.claims)


def test_only_the_cases_that_judged_the_replaced_step_count(flm_command):
    step = f"perfect-reroute={__name__}:nearest_fill"
    command = ["audit", "--replace", step, "--claim", "reroute-potential", "--cases", 30]
    run = flm_command(*command, "--jobs", 1, "--json")
    [entry] = run.json["claims"]
    assert (run.code, entry["verdict"], entry["cases"]) == (3, "not-exercised", 0)
    assert entry["skipped"] == run.json["cases"]
    assert entry["reason"].startswith(f"{entry['skipped']} cases were skipped")
    assert f"{step} logs no iterations" in " ".join(flm_command(*command, "--jobs", 1).out.split())


@pytest.mark.parametrize(
    ("step", "function"), [("perfect-reroute", nearest_fill), ("reroute", cheapest_twin)]
)
def test_a_step_that_meets_its_lemma_in_another_way_passes(step, function):
    claims = [claim for claim in properties.CLAIMS if "reroute" in claim.id]
    report = properties.audit(claims=claims, cases=100, steps={step: function})
    assert (report.verdict, report.judged[step] > 0) == ("pass", True)


def test_a_step_is_held_to_the_iterations_that_it_logs():
    def boasting(instance, point, matching, **options):
        logged = flm.perfect_reroute(instance, point, matching, **options)
        return replace(logged, result=nearest_fill(instance, point, matching).result)

    steps = {"perfect-reroute": boasting}
    assert properties.audit(claims="perfect-reroute-average", cases=50, steps=steps).verdict == (
        "fail"
    )


def test_a_control_that_survives_is_not_refuted_and_on_a_given_instance_no_warning(flm_command):
    command = ["audit", case_path("far-apart"), "--claim", "control-integral-lp", "--jobs", 1]
    run = flm_command(*command)
    assert (run.code, run.err, "holds" in run.out) == (0, "", False)
    assert run.out.splitlines()[2].endswith("not refuted")
    assert flm_command(*command, "--json").json["controls"][0]["verdict"] == "holds"
    assert doubt(properties.audit(case("far-apart"), claims="control-integral-lp")) is None
