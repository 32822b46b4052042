"""A failure is replayed before it is reported, and its file repeats it."""

import json
import os
import random
import time
import unicodedata

import pytest

import flm
import properties
from properties._verify.disguises import renamed
from properties._verify.explain import failure_lines
from properties._verify.report import Failure
from properties._verify.runner import OutOfTime
from properties._verify.sent import Sent
from properties._verify.shrinking import Shrinker
from tests.known import ROOT
from tests.properties.compare.samples import first, shop
from tests.solvers.parts import optimal, read

RING = flm.read(ROOT / "examples" / "ring.json")
NOTHING = flm.Solution([], [])


def first_facility(instance):
    return read(instance).answer({0})


def test_a_steady_failure_gets_no_word_about_varying():
    assert properties.verify(first_facility, RING).failure.hints == ()


def test_a_failure_that_needs_an_earlier_instance_keeps_it(tmp_path):
    seen = []

    def spoilt_by_an_empty_instance(instance):
        seen.append(len(instance.clients))
        return NOTHING if 0 in seen else optimal(instance)

    failure = properties.verify(spoilt_by_an_empty_instance, cases=9, failures=tmp_path).failure
    assert "depends on earlier instances" in failure.hints[0]
    assert [before["clients"] for before in json.loads(failure.path.read_text())["before"]] == [[]]
    assert (
        properties.verify(spoilt_by_an_empty_instance, failure.path).failure.hints == failure.hints
    )
    assert properties.verify(spoilt_by_an_empty_instance, failure.instance).verdict == "pass"


def test_a_failure_that_comes_and_goes_is_shrunk_and_replays(tmp_path, tmp_path_factory):
    calls = tmp_path_factory.mktemp("flaky") / "calls"

    def flaky(instance):
        """Seeded by a count on disk, so that a fresh process does not start the same draws anew."""
        with calls.open("ab") as file:
            file.write(b".")
            draw = random.Random(file.tell()).random()
        return NOTHING if draw < 0.3 else optimal(instance)

    failure = properties.verify(flaky, *[RING] * 30, failures=tmp_path).failure
    assert "answer varies" in failure.hints[0]
    assert len(failure.instance.clients) == 2
    assert properties.verify(flaky, failure.path).verdict == "fail"


def test_a_failure_that_never_comes_again_is_reported_as_it_was(tmp_path):
    def wrong_once(instance):
        if (tmp_path / "done").exists():
            return optimal(instance)
        (tmp_path / "done").touch()
        return NOTHING

    report = properties.verify(wrong_once, RING)
    assert (report.verdict, report.failure.instance.edges) == ("fail", RING.edges)
    assert "did not fail again" in report.failure.hints[0]


def test_shrinking_says_that_time_ran_out_and_goes_on_at_each_replay(tmp_path, monkeypatch):
    asked = []

    def three_calls(self, sent, fails=Shrinker._fails):
        if sent.digest not in self._tried:
            if len(asked) % 4 == 3:
                asked.append(None)
                raise OutOfTime
            asked.append(sent.digest)
        return fails(self, sent)

    monkeypatch.setattr(Shrinker, "_fails", three_calls)
    failure = properties.verify(first_facility, RING, failures=tmp_path).failure
    assert (failure.unshrunk, "ran out of time" in failure.hints[0]) == (True, True)
    again = properties.verify(first_facility, failure.path, failures=tmp_path).failure
    assert (again.path, len(again._tried) > len(failure._tried)) == (failure.path, True)
    monkeypatch.undo()
    last = properties.verify(first_facility, failure.path, failures=tmp_path).failure
    assert (last.unshrunk, len(last.instance.at), last.hints) == (False, 4, ())
    assert [properties.read_failure(path).instance for path in tmp_path.iterdir()] == [
        last.instance
    ]


@pytest.mark.parametrize(
    "ids",
    [
        ["x" * 90 + end for end in "ab"],
        ["x" * 50 + middle + "x" * 50 for middle in "ab"],
        ["é", "e\u0301"],
    ],
)
def test_no_two_ids_print_alike(ids):
    pair = flm.Instance(facilities={"f": 1}, clients=["a", "b"], pairs="all", distances=[[1, 2]])
    sent = renamed(Sent.plain(pair), ["f"], ids).sent
    line = failure_lines(Failure(check="runs", message="", _sent=sent))[-1]
    one, other = line.strip().removeprefix("pairs: ").strip("{}").split(", ")
    assert unicodedata.normalize("NFC", one) != unicodedata.normalize("NFC", other)


@pytest.fixture
def unfinished(tmp_path, monkeypatch):
    """A saved failure of `moody` on a perfectly matchable ring, whose shrinking never began."""
    with monkeypatch.context() as patch:
        patch.setattr(Shrinker, "shrink", lambda *_: None)
        return properties.verify(moody, RING, perfect=True, failures=tmp_path).failure


def moody(instance):
    return NOTHING if os.environ.get("MOOD") else first_facility(instance)


def test_a_replay_that_goes_on_shrinking_is_told_the_domain(unfinished):
    assert (unfinished.unshrunk, "--perfect" in unfinished.replay) == (True, True)


@pytest.mark.parametrize(("mood", "options"), [("bad", {"perfect": True}), ("", {})])
def test_another_fault_or_other_terms_leave_an_unfinished_file_alone(
    unfinished, mood, options, tmp_path, monkeypatch
):
    before = unfinished.path.read_bytes()
    monkeypatch.setenv("MOOD", mood)
    failure = properties.verify(moody, cases=1, failures=tmp_path, **options).failure
    assert (unfinished.path.read_bytes(), failure.path != unfinished.path) == (before, True)


def after(*earlier, instance=RING, tries=1):
    before = tuple(map(Sent.plain, earlier))
    return Failure(
        check="runs", message="", _sent=Sent.plain(instance), _before=before, _tries=tries
    )


@pytest.mark.parametrize(
    ("name", "verdict", "check"), [("hang", "undecided", "finishes"), ("die", "fail", "runs")]
)
def test_a_replay_is_no_pass_if_an_earlier_instance_gets_no_answer(name, verdict, check):
    def solver(instance):
        if instance.name == "die":
            os._exit(1)
        time.sleep(100 * (instance.name == "hang"))
        return optimal(instance)

    options = {"timeout": 1, "campaign": properties.Campaign(time_limit=5)}
    report = properties.verify(solver, after(shop("fine", 1), shop(name, 1)), **options)
    problem = report.failure or report.undecided[0]
    assert (report.verdict, problem.check, problem.instance.name) == (verdict, check, name)
    assert name not in [sent.instance.name for sent in problem._before]


def test_the_earlier_instances_must_be_in_the_domain_too(tmp_path):
    failure = after(shop("", "0.5"), instance=shop("", 1))
    with pytest.raises(flm.InputError, match="an instance that goes before it is outside"):
        properties.verify(first, failure, integers=True)
    (tmp_path / "verify-runs.json").write_text(json.dumps(failure.to_document()))
    with pytest.warns(flm.Notice, match="not tried for an instance that goes before it"):
        report = properties.verify(first, cases=1, integers=True, failures=tmp_path)
    assert report.sources == {"corner": 1}


def test_a_rare_failure_keeps_its_tries_under_a_bound_in_expectation():
    calls = []

    def tiring(instance):
        calls.append(None)
        return NOTHING if len(calls) > 250 else first(instance)

    failure = after(instance=shop("", 1), tries=300)
    assert properties.verify(tiring, failure, ratio=2, expected=True).verdict == "fail"


def test_an_internal_error_while_shrinking_does_not_lose_the_failure(tmp_path, monkeypatch):
    monkeypatch.setattr(Shrinker, "_fails", lambda *_: 1 / 0)
    with pytest.warns(flm.Notice, match="not fully shrunk: internal error: ZeroDivisionError"):
        report = properties.verify(first_facility, RING, failures=tmp_path)
    assert (report.verdict, properties.read_failure(report.failure.path).unshrunk) == ("fail", True)
