import base64
import json
import shlex
from dataclasses import replace
from fractions import Fraction

import pytest

import flm
import properties
from properties._cases.case import Case
from properties._reports import Rerun, case_facts, charts
from properties._reports.page import write_html
from tests.known import case
from tests.properties.claims import test_broken_steps as broken
from tests.properties.reports.samples import (
    HOSTILE,
    having,
    hostile,
    opens_everything,
    parsed,
    text,
)

A_B, B_C = (0, 1), (1, 2)
LINE = flm.Instance(
    facilities={"hub": 5},
    clients=["a", "b", "c"],
    pairs=[("a", "b"), ("b", "c")],
    distances=[[1, 2, 7]],
)
THIRDS = Case(
    LINE,
    point=flm.Point({(0, A_B): Fraction(2, 3), (0, B_C): Fraction(1, 3)}, (Fraction(1),)),
    matching=frozenset([B_C]),
)


@pytest.fixture
def page(tmp_path):
    def render(report):
        write_html(report, tmp_path / "report.html")
        return parsed(tmp_path / "report.html")

    return render


def replayed(claim, **steps):
    return properties.audit(properties.Witness(claim, THIRDS), steps=steps)


def ledger(tree):
    return [[text(cell) for cell in row] for row in having(tree, "ledger")[0].find("tbody")]


def test_the_walk_has_the_numbers_of_a_run_worked_on_paper(page):
    tree = page(replayed("reroute-connection"))
    # conn = 2/3·3 + 1/3·9, and then 9. Φ = (|E| + 1)·1 + 1, and then 0.
    assert ledger(tree) == [
        ["Start", "", "4", "5"],
        ["Iteration 1", "2/3", "0", "9"],
        ["Result", "", "", "9"],
    ]
    _, iteration, result = having(tree, "frame")
    facts = dict(zip(*(map(text, iteration.iter(tag)) for tag in ("dt", "dd")), strict=True))
    assert (facts["M′"], facts["path"]) == ("{a, b}", "{a, b}, {b, c}")
    assert facts["moved"] == "2/3 at hub: {a, b} → {b, c}"
    assert "9, where 2·conn(x) + d(M) = 19" in text(result)


def test_the_walk_is_that_of_the_replaced_step(page):
    tree = page(replayed("reroute-potential", reroute=broken.reroute_that_idles))
    assert [row[2] for row in ledger(tree)] == ["4", "0", "0", ""]
    assert having(tree, "walk")[0].get("data-first") == "2"
    assert "reroute_that_idles" in text(tree.find("body/header"))


def facts_of(tree):
    return dict(zip(*(map(text, tree.iter(tag)) for tag in ("dt", "dd")), strict=True))


def test_points_at_distance_zero_are_named_since_the_drawing_parts_them(page):
    twins = flm.Instance(
        facilities={"hub": 5}, clients=[*"abc"], pairs="all", distances=[[0, 0, 4]]
    )
    shown = [page(properties.audit(each, claims=["pair-distance"])) for each in (twins, LINE)]
    assert [facts_of(tree).get("at one place") for tree in shown] == ["hub, a, b", None]


def test_an_instance_that_was_not_solved_has_no_row(page):
    assert "Your instances" not in text(page(replayed("reroute-connection")))
    assert "Your instances" in text(page(properties.audit(LINE, claims=["relaxation"], cases=1)))


def test_a_gap_is_shown_with_the_optimum_of_the_lp(page):
    facts = facts_of(page(properties.audit(case("triangle"), claims=["integrality-gap"])))
    assert (facts["LP optimum"], facts["y"]) == ("2/3", "hub: 2/3")


def test_a_refuted_rounding_is_shown_with_its_lotteries(page):
    def astray(ufl, point, scale):
        return flm.Rounding(({0: Fraction(1, 2), 7: Fraction(1, 4)},), 0, frozenset([7]))

    point = flm.UflPoint({(0, j): 1 for j in range(3)}, (1,))
    hub = flm.Instance(facilities={"hub": 5}, clients=[*"abc"], pairs=[], distances=[[1, 2, 4]])
    witness = properties.Witness("bifactor", Case(hub, ufl_point=point))
    facts = facts_of(page(properties.audit(witness, steps={"rounding": astray})))
    assert (facts["lotteries"], facts["opened"]) == ("hub: 1/2, 7: 1/4", "7")
    whole = dict(case_facts(Rerun(properties.audit(witness)["bifactor"].claim, witness)))
    assert [whole[title] for title in ("λ", "open(y)", "conn(x)")] == [["1.678"], ["5"], ["7"]]


def crashes(*arguments, **options):
    raise ZeroDivisionError("<oops>")


def exits(*arguments, **options):
    raise SystemExit(1)


def returns_a_word(*arguments, **options):
    return "done"


def changing(**changes):
    def step(*arguments, **options):
        run = flm.reroute(*arguments, **options)
        return replace(run, iterations=[replace(each, **changes) for each in run.iterations])

    return step


@pytest.mark.parametrize("step", [crashes, exits, returns_a_word])
def test_a_step_with_no_run_still_gets_its_case_drawn(page, step):
    report = replayed("reroute-feasible", reroute=step)
    tree = page(report)
    assert text(tree.find("body/header/h1")).startswith("Undecided")
    assert report["reroute-feasible"].reason in text(tree)
    assert (len(having(tree, "replay")), having(tree, "walk")) == (1, [])
    assert tree.find(".//figure/svg") is not None


@pytest.mark.parametrize(
    "nonsense", [{"path": None}, {"epsilon": "much"}, {"x": {(7, (8, 9)): 1}}, {"other": [3]}]
)
def test_an_iteration_of_nonsense_ends_the_walk_with_a_note(page, nonsense):
    tree = page(replayed("reroute-connection", reroute=changing(**nonsense)))
    assert [row[0] for row in ledger(tree)] == ["Start"]
    assert "cannot be drawn" in text(having(tree, "walk")[0])


def test_every_claim_has_its_statement_and_each_tightest_case_replays(page, tmp_path):
    report = properties.audit(case("ring"), cases=2)
    tree = page(report)
    for entry in report.claims + report.controls:
        details = tree.find(f".//details[@id='{entry.claim.id}']")
        counts = f"exercised {entry.exercised} of {entry.cases}"
        assert all(p in text(details) for p in (entry.claim.statement, entry.claim.source, counts))
        assert len(having(details, "histogram")) == any(entry.closeness)
        assert len(having(details, "replay")) == bool(entry.witness or entry.tightest)
    details = tree.find(".//details[@id='pair-distance']")
    link = details.find(".//a[@download]")
    assert shlex.split(text(having(details, "replay")[0])) == ["flm", "audit", link.get("download")]
    (tmp_path / "w.json").write_bytes(base64.b64decode(link.get("href").partition(",")[2]))
    again = properties.audit(tmp_path / "w.json")
    assert again["pair-distance"].worst == report["pair-distance"].worst > 0
    assert all(word in text(tree.find("body/footer")) for word in ("seed0", "hypothesis", "Python"))


def assert_names_stay_text(tree):
    assert all(name in text(tree) for name in [*HOSTILE[:4], "\\x1b[31m\\x00\\u202e"])
    assert (len(list(tree.iter("script"))), list(tree.iter("img"))) == (1, [])
    links = [each.get(key) for each in tree.iter() for key in ("href", "src") if each.get(key)]
    assert all(link.startswith(("data:", "#")) for link in links)


def test_names_stay_text_in_an_audit(page):
    assert_names_stay_text(page(properties.audit(hostile(), cases=3, claims="reroute-connection")))


def test_a_failure_of_verify_shows_both_solutions(page):
    report = properties.verify(opens_everything, hostile())
    tree = page(report)
    assert [text(title) for title in tree.iter("h4")] == [
        "The solver's answer",
        "A better solution",
    ]
    link = tree.find(".//a[@download]").get("href").partition(",")[2]
    assert json.loads(base64.b64decode(link)) == report.failure.to_document()
    assert all(check.id in text(tree) for check in report.checks)
    named = replace(
        report, solver=" ".join(HOSTILE), failure=replace(report.failure, stderr="</pre>")
    )
    assert_names_stay_text(page(named))


def test_the_ratios_of_verify_fall_into_their_bins():
    report = properties.verify(opens_everything, case("triangle"), ratio=3)
    ratios = tuple(map(Fraction, ["1", "1.05", "2", "3", "3.01"]))
    chart = charts.ratio_histogram(replace(report, ratios=ratios))
    assert [description for _, _, description in chart.bars] == [
        "2 from 1 to 1.1",
        "1 from 2 to 2.1",
        "1 from 2.9 to 3",
        "1 above 3",
    ]


def test_a_search_shows_its_climb_and_its_witness(page):
    report = properties.search("reroute-connection", cases=20)
    tree = page(report)
    assert len(having(tree, "climb")[0].findall("circle")) == len(report.history) > 0
    assert len(having(tree, "walk")) == 1


@pytest.mark.parametrize(("count", "downloads"), [(44, 1), (130, 0)])
def test_a_large_case_is_left_out_and_said_to_be(page, count, downloads):
    clients = [f"c{j}" for j in range(count)]
    large = flm.Instance(
        facilities={"hub": 1}, clients=clients, pairs=[clients[:2]], distances=[[1] * count]
    )
    tree = page(properties.audit(large, cases=1, claims="pair-distance"))
    assert "only cases of up to 40" in text(tree)
    assert len(tree.findall(".//a[@download]")) == len(having(tree, "replay")) == downloads


def test_a_step_that_fails_only_sometimes_is_said_to(page):
    steps = iter([broken.reroute_that_triples_y, flm.reroute])
    report = replayed("reroute-opening", reroute=lambda *a, **o: next(steps)(*a, **o))
    assert "another verdict" in text(having(page(report), "walk")[0])
