import json
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import exact
import flm
from exact._branching import search
from tests.exact.branching.test_search import with_a_gap
from tests.known import KNOWN, case, case_path


@pytest.mark.parametrize("name", KNOWN)
def test_compare_gives_the_known_values(name, flm_command):
    comparison = flm_command("compare", case_path(name), "--json").json
    lp, optimum = KNOWN[name]
    assert comparison["exact"] == {"lp": str(lp), "optimum": str(optimum)}
    for entry in comparison["methods"]:
        assert Fraction(entry["exact"]["cost"]) >= optimum
        if entry["guarantee"]:
            assert Fraction(entry["exact"]["cost"]) <= Fraction(str(entry["guarantee"])) * lp


@pytest.mark.parametrize("method", exact.METHODS)
def test_the_output_of_solve_is_a_solution_file(method, flm_command):
    output = flm_command("solve", case_path("tiny-costs"), "--method", method, "--json").json
    verdict = flm.check(case("tiny-costs"), flm.solution_from_document(output))
    assert (verdict.problems, str(verdict.cost)) == ((), output["exact"]["cost"])


@pytest.mark.parametrize(
    ("method", "status", "cost", "bound"),
    [
        ("exact", "optimal", 100, 100),
        ("ip", "numerically-optimal", 100, None),
        ("reroute", "feasible", 299, 100),
        ("local-search", "feasible", 100, None),
    ],
)
def test_the_status_says_what_was_proved(method, status, cost, bound, flm_command):
    output = flm_command("solve", case_path("collinear"), "--method", method, "--json").json
    assert (output["status"], output["cost"], output["lower_bound"]) == (status, cost, bound)
    assert len(output["unmatched"]) == 1


def test_without_a_metric_an_approximation_runs_without_its_guarantee(flm_command, tmp_path):
    document = json.loads(case_path("near-tie").read_text()) | {"distances": [[1, 9], [1, 1]]}
    (tmp_path / "bent.json").write_text(json.dumps(document))
    run = flm_command("solve", "bent.json", "--method", "reroute", "--json")
    assert (run.code, run.json["guarantee"]) == (0, None)
    assert "guarantee does not apply" in run.err


@pytest.fixture
def gap_file(tmp_path):
    flm.write(with_a_gap(), tmp_path / "gap.json")
    return "gap.json"


@pytest.fixture
def _ctrl_c(monkeypatch):
    def press(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(search._Search, "check_in", press)


def solved_and_checked(flm_command, path, *options):
    solved = flm_command("solve", path, "--certificate", "c.json", "--json", *options)
    Path("s.json").write_text(solved.out)
    checked = flm_command("check", path, "s.json", "--certificate", "c.json", "--json")
    assert (checked.code, checked.json["lower_bound"]) == (0, solved.json["lower_bound"])
    return solved.code, solved.json["status"], checked.json["optimal"]


def test_the_certificate_of_solve_passes_check(flm_command, gap_file):
    assert solved_and_checked(flm_command, gap_file) == (0, "optimal", True)
    rerouted = solved_and_checked(flm_command, case_path("collinear"), "--method", "reroute")
    assert rerouted == (0, "feasible", False)


@pytest.mark.usefixtures("_ctrl_c")
def test_ctrl_c_prints_the_best_so_far_and_saves_its_certificate(flm_command, gap_file):
    assert solved_and_checked(flm_command, gap_file) == (130, "feasible", False)
    assert "gap: " in flm_command("solve", gap_file).out


@pytest.mark.usefixtures("_ctrl_c")
def test_ctrl_c_prints_the_comparison_so_far(flm_command, gap_file):
    run = flm_command("compare", gap_file, "--json")
    assert (run.code, run.json["optimum"]) == (130, None)
    assert run.json["exact"]["lp"] == str(flm.solve_lp(with_a_gap()).value)


def test_the_solution_is_printed_though_its_certificate_cannot_be_written(flm_command):
    run = flm_command("solve", case_path("ring"), "--certificate", "missing/c.json", "--json")
    assert (run.code, run.json["cost"], "missing" in run.err) == (2, KNOWN["ring"][1], True)
    assert "The solution will still be printed." in run.err.splitlines()[0]


def test_only_a_terminal_is_shown_the_gap(flm_command, gap_file, monkeypatch):
    assert flm_command("solve", gap_file, "--json").err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    run = flm_command("solve", gap_file, "--json")
    assert all(word in run.err for word in ("cost", "bound", "gap"))
    assert run.json["status"] == "optimal"


def test_names_stay_text_in_the_terminal(flm_command):
    names = ["[red]a[/red]", "\x1b[2Jb\ud800"]
    odd = flm.Instance(facilities={":smile:": 1}, clients=names, pairs="all", distances=[[0, 0]])
    flm.write(odd, "odd.json")
    shown = flm_command("solve", "odd.json").out
    assert all(text in shown for text in (":smile:", "[red]a[/red]", r"\x1b[2Jb\ud800"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.json"], "missing.json"),
        (["solve", case_path("ring"), "--method", "magic"], '"magic" is unknown'),
        (["solve", case_path("ring"), "--method", "reroute", "--lambda", "1.5"], "from 1.678"),
        (["solve", case_path("ring"), "--time-limit", "nan"], "time limit"),
        (["solve", case_path("triangle"), "--method", "open-then-match"], 'Use "reroute"'),
        (["solve", case_path("ring"), "--method", "ip", "--certificate", "c"], "gives none"),
        (["solve", case_path("ring"), "--method", "local-search", "--lambda", "2"], "take it"),
        (["audit", "--cases", "0"], "at least 1"),
        (["frobnicate"], "invalid choice"),
        ([], "required"),
    ],
)
def test_bad_usage_is_one_line_and_exit_code_2(arguments, message, flm_command):
    run = flm_command(*arguments)
    assert (run.code, run.out, len(run.err.splitlines())) == (2, "", 1)
    assert message in run.err


def test_version_and_help(flm_command):
    assert flm_command("--version").out.startswith("flm 0.")
    assert "examples:" in flm_command("--help").out
