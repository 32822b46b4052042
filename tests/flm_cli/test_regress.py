import hashlib
import json
import os
import shutil
from pathlib import Path

import pytest

import properties
from properties._regress.corpus import corpus
from tests.flm_cli.test_verify import RING, script
from tests.known import ROOT

DEAREST = ("min(options, default", "max(options, default")
SLEEP = "import json", "import time; time.sleep({}); import json"


@pytest.fixture
def check(flm_command):
    """Records the example solver on one file, and checks an edited copy of it."""
    shutil.copy(RING, "ring.json")
    recorded = flm_command("regress", "record", "b.json", "ring.json", "--command", script("s.py"))
    assert (recorded.code, recorded.out) == (0, "recorded 1 case in b.json\n")

    def run(old="", new="", *options):
        command = script("s.py", old, new)
        done = flm_command("regress", "check", "b.json", "--command", command, *options, "--json")
        return done.code, [change["kind"] for change in done.json["changes"]]

    return run


def test_each_change_of_the_solver_has_its_kind(check):
    assert check() == (0, [])
    assert check(*DEAREST) == (1, ["costlier"])
    assert check(*DEAREST, "--tolerance", 100) == (0, [])
    assert check("for i in used],", "for i in ()],") == (1, ["infeasible"])
    assert check("str(cost)", "str(cost + 1)") == (1, ["infeasible"])
    assert check("import json", "import absent") == (1, ["crashed"])
    assert check(SLEEP[0], SLEEP[1].format(100), "--timeout", 0.2) == (3, ["timeout"])


def test_a_cheaper_answer_passes(check, flm_command):
    flm_command("regress", "record", "b.json", "ring.json", "--command", script("s.py", *DEAREST))
    assert check() == (0, ["cheaper"])


def test_another_spelling_is_no_change_and_another_instance_is(check):
    document = json.loads(RING.read_text())
    Path("ring.json").write_text(json.dumps(document | {"name": "other"}), "utf-16")
    assert check() == (0, [])
    document["facilities"][0]["cost"] += 1
    Path("ring.json").write_text(json.dumps(document))
    assert check() == (3, ["changed"])
    Path("ring.json").unlink()
    assert check() == (3, ["missing"])


def test_slower_fails_only_past_the_limit(check, flm_command):
    baseline = json.loads(Path("b.json").read_text())
    assert "seconds" not in baseline["cases"][0]
    refused = flm_command("regress", "check", "b.json", "--command", "cat", "--max-slowdown", 2)
    assert (refused.code, "--timings" in refused.err) == (2, True)
    flm_command(
        "regress", "record", "b.json", "ring.json", "--command", script("s.py"), "--timings"
    )
    baseline = json.loads(Path("b.json").read_text())
    assert baseline["cases"][0]["seconds"] > 0
    baseline["cases"][0]["seconds"] = 0.001
    Path("b.json").write_text(json.dumps(baseline))
    slow = SLEEP[0], SLEEP[1].format(0.05)
    assert check(*slow) == (0, ["slower"])
    assert check(*slow, "--max-slowdown", 2) == (1, ["slower"])


def test_a_crash_in_a_repeat_for_timing_counts(check, flm_command):
    second_time = script("s.py", "import json", "import json, os; os.mkdir('once')")
    run = flm_command(
        "regress", "record", "b.json", "ring.json", "--command", second_time, "--timings"
    )
    assert (run.code, run.out.partition(":")[0]) == (1, "crashed")


def test_a_refused_or_interrupted_record_leaves_the_old_baseline(check, flm_command):
    before = Path("b.json").read_bytes()
    for command in ("false", script("s.py", "str(cost)", "str(cost + 1)")):
        assert flm_command("regress", "record", "b.json", "--command", command).code == 1

    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        properties.record_baseline("b.json", command=script("s.py"), progress=interrupt)
    assert Path("b.json").read_bytes() == before


def test_record_does_not_overwrite_an_instance(check, flm_command):
    run = flm_command("regress", "record", "ring.json", "--solver", "exact")
    assert (run.code, Path("ring.json").read_bytes()) == (2, RING.read_bytes())


@pytest.mark.parametrize(
    "content", ['# Notes\n{"format": "flm-baseline/1"}', '{"name": "for the flm-baseline"}']
)
def test_record_leaves_a_file_that_only_mentions_baselines(flm_command, content):
    Path("notes").write_text(content)
    run = flm_command("regress", "record", "notes", RING, "--solver", "exact")
    assert (run.code, Path("notes").read_text()) == (2, content)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_record_replaces_a_damaged_baseline(flm_command, encoding):
    Path("b.json").write_text('{\n "format": "flm-baseline/1",\n<<<<<<< HEAD', encoding)
    assert flm_command("regress", "record", "b.json", RING, "--command", script("s.py")).code == 0


def test_a_report_does_not_overwrite_an_instance_of_the_baseline(check, flm_command):
    run = flm_command("regress", "check", "b.json", "--solver", "exact", "--junit", "ring.json")
    assert (run.code, Path("ring.json").read_bytes()) == (2, RING.read_bytes())


def test_costs_are_kept_in_the_files_own_units_and_paths_move_with_it(flm_command):
    Path("a/data").mkdir(parents=True)
    instance = {
        "facilities": [{"id": "f", "cost": "1/3"}],
        "clients": [{"id": "a"}, {"id": "b"}],
        "pairs": "all",
        "distances": [[1, 1]],
    }
    Path("a/data/i.json").write_text(json.dumps(instance))
    flm_command("regress", "record", "a/b.json", "a/data/i.json", "--command", script("s.py"))
    (case,) = json.loads(Path("a/b.json").read_text())["cases"]
    assert (case["instance"], case["cost"]) == ("data/i.json", "7/3")
    Path("a").rename("moved")
    assert properties.check_baseline("moved/b.json", "brute-force").changes == ()


def test_the_corpus_is_narrowed_to_the_domain_and_recorded_stably(flm_command):
    options = ["--command", script("s.py"), "--max-clients", 4, "--perfect", "--json"]
    runs = [flm_command("regress", "record", name, *options) for name in ("1.json", "2.json")]
    assert 0 < runs[0].json["cases"] < len(corpus())
    assert Path("1.json").read_bytes() == Path("2.json").read_bytes()


def test_the_corpus_never_changes():
    text = "\n".join(sent.text for sent in corpus().values())
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "52bc89344d858dd3"
    assert max(len(sent.instance.clients) for sent in corpus().values()) == 12
    assert max(len(sent.instance.facilities) for sent in corpus().values()) == 6


def test_the_sample_baseline_opens(flm_command):
    sample = ROOT / "tests" / "formats" / "baseline-1.json"
    run = flm_command("regress", "check", sample, "--command", script("s.py"))
    assert (run.code, run.out) == (0, "pass: 1 case, no change\n")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"cases": []}', "b.json, cases: the list is empty"),
        ('{"format": "flm-baseline/2"}', 'expected "flm-baseline/1"'),
        ('{"cases": [{"instance": "x", "fingerprint": "", "cost": -1}]}', "cases[0], cost"),
    ],
)
def test_a_bad_baseline_is_named(flm_command, content, words):
    Path("b.json").write_text(content)
    run = flm_command("regress", "check", "b.json", "--solver", "exact")
    assert (run.code, words in run.err) == (2, True)


@pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="needs a pipe that has a path")
def test_a_baseline_may_come_through_a_pipe_and_its_notice_is_given_once(flm_command):
    flm_command("regress", "record", "b.json", "corpus:triangles-60", "--solver", "reroute")
    document = json.loads(Path("b.json").read_text("utf-8")) | {"extra": 1}
    reading, writing = os.pipe()
    os.write(writing, json.dumps(document).encode())
    os.close(writing)
    done = flm_command("regress", "check", f"/dev/fd/{reading}", "--solver", "reroute")
    os.close(reading)
    assert (done.code, done.out) == (0, "pass: 1 case, no change\n")
    assert done.err.count('unknown key "extra"') == 1
