import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.known import ROOT
from tests.properties.verify.test_runner import is_gone

SOLVER = ROOT / "examples" / "solvers" / "subsets.py"
RING = ROOT / "examples" / "ring.json"


def script(name, old="", new=""):
    """The example solver with one edit, as a command."""
    source = SOLVER.read_text("utf-8")
    assert old in source
    Path(name).write_text(source.replace(old, new, 1), "utf-8")
    return shlex.join([sys.executable, "-S", name])


def test_a_correct_program_passes_and_leaves_no_file(flm_command):
    run = flm_command("verify", "--command", script("good.py"), "--cases", 12, "--json")
    assert (run.code, run.json["verdict"], run.json["failure"]) == (0, "pass", None)
    assert (run.json["cases"], run.json["sizes"]["clients"]) == (12, {"min": 0, "max": 4})
    assert not Path("flm-failures").exists()


def test_a_failure_is_saved_replayed_and_tried_first(flm_command):
    command = script("my solver.py", "range(1, m + 1)", "range(1, m)")
    failure = flm_command("verify", "--command", command, "--json").json["failure"]
    (saved,) = Path("flm-failures").iterdir()
    assert json.loads(saved.read_text()) == failure
    replay = flm_command(*shlex.split(failure["replay"])[1:], "--json")
    assert (replay.code, replay.json["cases"]) == (1, 1)
    assert replay.json["failure"]["instance"] == failure["instance"]
    again = flm_command("verify", "--command", command, "--seed", 9)
    assert (again.code, "cases: saved 1\n" in again.out) == (1, True)
    assert f"replay: {failure['replay']}\n" in again.out
    script("my solver.py")
    assert flm_command(*shlex.split(failure["replay"])[1:]).code == 0


def test_the_failure_is_the_document_that_was_sent(flm_command):
    crash = (
        "text = sys.stdin.read(); assert '0.' not in text, text; json.dump(solve(json.loads(text"
    )
    command = script("s.py", "json.dump(solve(json.load(sys.stdin", crash)
    instance = {"facilities": [{"id": "f", "cost": 0.25}], "clients": [], "pairs": []}
    Path("i.json").write_text(json.dumps(instance | {"distances": [[0]]}))
    failure = flm_command("verify", "--command", command, "i.json", "--json").json["failure"]
    assert failure["check"] == "runs"
    assert json.loads(failure["stderr"].rpartition("AssertionError: ")[2]) == failure["instance"]
    narrowed = flm_command("verify", "--command", command, "i.json", "--integers")
    assert (narrowed.code, "is not tried, since not all" in narrowed.err) == (0, True)


def test_a_hang_is_undecided_and_ends_the_run(flm_command):
    run = flm_command("verify", "--command", "sleep 100", "--timeout", 0.1, "--json")
    assert (run.code, run.json["verdict"], run.json["failure"]) == (3, "undecided", None)
    assert [entry["check"] for entry in run.json["undecided"]] == ["finishes"] * 3


def stopped_by(stop, folder):
    """Signal a run whose solver hangs in a grandchild. Gives the run, its output and that pid."""
    command = "sh -c 'read instance; sleep 100 & echo $! > draft; mv draft pid; wait'"
    start = (
        "import flm_cli, signal; signal.signal(2, signal.default_int_handler);"
        "signal.signal(1, signal.SIG_DFL); exit(flm_cli.main())"
    )
    words = [sys.executable, "-c", start, "verify", "--command", command, "--json"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(words, cwd=folder, env=environment, stdout=subprocess.PIPE) as run:
        while run.poll() is None and not (folder / "pid").exists():
            time.sleep(0.05)
        run.send_signal(stop)
        return run, run.communicate()[0], int((folder / "pid").read_text())


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_run_reports_and_takes_the_solver_with_it(stop, tmp_path):
    run, output, solver = stopped_by(stop, tmp_path)
    report = json.loads(output)
    assert (run.returncode, report["verdict"], report["interrupted"]) == (130, "undecided", True)
    assert is_gone(solver)


@pytest.mark.parametrize("stop", [signal.SIGHUP, signal.SIGKILL])
def test_a_hung_solver_does_not_outlive_a_killed_run(stop, tmp_path):
    run, _, solver = stopped_by(stop, tmp_path)
    assert (run.returncode, is_gone(solver)) == (-stop, True)


def test_a_cost_beyond_any_float_is_a_wrong_cost(flm_command):
    run = flm_command("verify", "--command", script("s.py", "str(cost)", '"1e999"'), "--json")
    assert (run.code, run.json["failure"]["check"]) == (1, "stated-cost")


def test_a_function_is_found_in_the_current_folder(flm_command):
    Path("mine.py").write_text("import exact\nsolve = lambda i: exact.solve(i, 'brute-force')\n")
    run = flm_command("verify", "--solver", "mine:solve", RING, "--jobs", 1, "--json")
    assert (run.code, run.json["sources"]) == (0, {"given": 1})
    assert {entry["verdict"] for entry in run.json["checks"]} == {"holds"}


def test_a_damaged_saved_failure_is_a_notice(flm_command):
    Path("flm-failures").mkdir()
    Path("flm-failures/verify-x.json").write_text("{")
    run = flm_command("verify", "--command", script("good.py"), "--cases", 1)
    assert (run.code, "verify-x.json, line 1" in run.err) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "--solver --command is required"),
        (["--command", "./absent"], 'cannot start "./absent"'),
        (["--command", "cat 'x"], "no closing quotation"),
        (["--command", ""], "command: it is empty"),
        (["--solver", "simplex"], '"simplex" is unknown'),
        (["--solver", "absent:solve"], "No module named 'absent'"),
        (["--solver", "exact", "--ratio", "0.9"], "ratio: expected at least 1"),
        (["--solver", "exact", "--stream"], "only a command is streamed"),
        (["--solver", "exact", "--feasible-only", "--ratio", "2"], "it checks no ratio"),
        (["--solver", "exact", "--feasible-only", "--expected"], "it checks no ratio"),
        (["--solver", "exact", "--cases", "0"], "cases: expected at least 1"),
        (["--solver", "exact", "--timeout", "nan"], "timeout: expected seconds"),
        (["--solver", "exact", "--max-clients", "1"], "max clients: expected at least 2"),
        (["--solver", "exact", "absent.json"], "absent.json: "),
        (["--solver", "exact", RING, "--max-value", "1"], "it has a number above 1"),
    ],
)
def test_bad_input_is_named(flm_command, arguments, words):
    run = flm_command("verify", *arguments)
    assert (run.code, run.out) == (2, "")
    assert words in run.err


HEURISTIC = "tests.solvers.heuristics:matching_first"
QUICK = ("--cases", 60, "--jobs", 1, "--max-clients", 4)


def test_a_heuristic_passes_on_feasibility_alone_and_shows_its_worst_case(flm_command):
    words = ("verify", "--solver", HEURISTIC, "--feasible-only", *QUICK)
    report = flm_command(*words, "--json", "--html", "page.html").json
    checks = {check["id"]: check["verdict"] for check in report["checks"]}
    assert (report["verdict"], report["ratio"], checks["ratio"]) == ("pass", None, "not-exercised")
    assert report["worst"] == max(report["ratios"]) > 1
    assert "The worst case found" in Path("page.html").read_text("utf-8")
    out = flm_command(*words).out
    assert "worst case: the solution costs" in out
    assert "--seed 0 --cases 60" in out
    broken = script("s.py", '"open": [', '"open": [] and [')
    assert flm_command("verify", "--command", broken, "--feasible-only").code == 1


def test_a_streamed_command_is_replayed_as_one(flm_command):
    script("subsets.py", "range(1, m + 1)", "range(1, m)")
    shutil.copy(SOLVER.with_name("streamed.py"), ".")
    command = shlex.join([sys.executable, "-S", "streamed.py"])
    failure = flm_command("verify", "--command", command, "--stream", "--json").json["failure"]
    assert "--stream" in failure["replay"]
    assert flm_command(*shlex.split(failure["replay"])[1:]).code == 1


def test_a_search_writes_a_witness_that_verify_replays(flm_command):
    run = flm_command("search", "--solver", HEURISTIC, *QUICK, "--json", "--output", "worst.json")
    assert (run.code, run.json["worst"]) == (0, 3)
    assert json.loads(Path("worst.json").read_text()) == run.json["witness"]
    replay = ("verify", "--solver", HEURISTIC, "worst.json", "--ratio")
    assert [flm_command(*replay, ratio).code for ratio in ("2.99", "3")] == [1, 0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "give a CLAIM, --solver or --command"),
        (["reroute-ratio", "--solver", "exact"], "--solver: it is for a solver"),
        (["reroute-ratio", "--max-clients", "0"], "--max-clients: it is for a solver"),
        (["--solver", "exact", "--replace", "reroute=a:b"], "--replace: it is for a claim"),
    ],
)
def test_a_search_takes_a_claim_or_a_solver(flm_command, arguments, words):
    run = flm_command("search", *arguments)
    assert (run.code, words in run.err) == (2, True)


def test_the_summary_counts_one_of_a_kind_in_the_singular(flm_command):
    sizes = {"facilities": [{"id": "f", "cost": 1}], "clients": [{"id": "a"}], "distances": [[0]]}
    Path("one.json").write_text(json.dumps({"format": "flm-instance/1", "pairs": [], **sizes}))
    run = flm_command("verify", "one.json", "--solver", "exact")
    assert "1 distinct case, of 1 client and 1 facility;" in run.out
