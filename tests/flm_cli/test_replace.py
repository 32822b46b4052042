import shlex
import shutil
from pathlib import Path

import pytest

from tests.known import ROOT


@pytest.fixture
def audit(flm_command, monkeypatch):
    monkeypatch.syspath_prepend(".")
    shutil.copy(ROOT / "examples" / "steps" / "variants.py", "variants.py")

    def run(replacement, claim, *options, cases=100):
        narrowed = ["--claim", claim, "--cases", cases, "--jobs", 1, "--json"]
        return flm_command("audit", "--replace", replacement, *narrowed, *options)

    return run


@pytest.mark.parametrize(
    ("replacement", "claim", "verdict"),
    [
        ("reroute=variants:last_option_reroute", "reroute-feasible", "holds"),
        ("perfect-reroute=variants:averaging_reroute", "perfect-reroute-feasible", "holds"),
        ("separation=variants:enumerating_separation", "separation", "holds"),
        ("decomposition=variants:greedy_decomposition", "decomposition", "refuted"),
        ("rounding=variants:unscaled_rounding", "bifactor", "refuted"),
    ],
)
def test_the_worked_examples(replacement, claim, verdict, audit):
    run = audit(replacement, claim, cases=200 if claim == "decomposition" else 100)
    assert (run.code, run.json["claims"][0]["verdict"]) == (int(verdict == "refuted"), verdict)


def test_the_replay_command_keeps_the_replacement(audit, flm_command):
    run = audit("rounding=variants:unscaled_rounding", "bifactor", "--jobs", 2)
    _, *replay = shlex.split(run.json["claims"][0]["witness"]["replay"])
    assert (flm_command(*replay).code, flm_command(*replay[:2]).code) == (1, 0)


@pytest.mark.parametrize(
    ("name", "body", "reason"),
    [
        ("hanging", "while True: pass", "did not return within 0.05 s"),
        ("rounded", "return {frozenset(z): 1.0}", "returned 1.0, but verdicts need"),
        ("silent", "print('hello')", "returned None"),
        ("leaving", "raise SystemExit(0)", "SystemExit"),
    ],
)
def test_a_misbehaving_step_is_undecided(name, body, reason, audit):
    Path(f"{name}.py").write_text(f"def step(instance, z):\n    {body}\n")
    timeout = 0.05 if name == "hanging" else 60
    run = audit(f"decomposition={name}:step", "decomposition", "--timeout", timeout, cases=6)
    assert run.code == 3
    assert reason in run.json["claims"][0]["reason"]


@pytest.mark.parametrize(
    ("replacement", "message"),
    [
        ("reroute", "expected STEP=module:function"),
        ("routing=variants:unscaled_rounding", '"routing" is no step'),
        ("rounding=variants:nothing", 'has no function "nothing"'),
        ("rounding=no_such_module:f", "cannot import the module"),
        ("rounding=variants.py:f", "not a file"),
    ],
)
def test_a_bad_replacement_is_bad_input(replacement, message, audit):
    run = audit(replacement, "bifactor")
    assert (run.code, message in run.err) == (2, True)
