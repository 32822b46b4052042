"""What holds for every command: quick help with examples, and good behaviour in a pipe."""

import errno
import os
import pkgutil
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from flm_cli import _commands, _main
from tests.known import case_path

COMMANDS = [module.name for module in pkgutil.iter_modules(_commands.__path__)]
RING = str(case_path("ring"))
SLOW = ["highspy", "hypothesis", "jinja2", "matplotlib", "networkx", "numpy", "pyomo", "rich"]


def in_a_process(words, folder, **streams):
    """With the buffering and the colours that a user has by default."""
    unset = ("PYTHONUNBUFFERED", "FORCE_COLOR", "TTY_COMPATIBLE", "NO_COLOR")
    environment = {key: value for key, value in os.environ.items() if key not in unset}
    command = [sys.executable, "-m", "flm_cli", *words]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(command, cwd=folder, env=environment | {"TERM": "xterm"}, **streams)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def test_help_imports_nothing_slow():
    program = "import sys, flm_cli._main as m; m._parser().format_help(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert set(SLOW).isdisjoint(done.stdout.decode().split())


@pytest.mark.parametrize("command", ["", *COMMANDS, "regress record", "regress check"])
def test_every_help_has_examples_that_parse(command, flm_command):
    run = flm_command(*command.split(), "--help")
    lines = run.out.partition("examples:\n")[2].partition("\n\n")[0].splitlines()
    assert (run.code, any(line.startswith(f"  flm {command}") for line in lines)) == (0, True)
    for line in lines:
        example = line.strip().partition("  ")[0].partition(" > ")[0]
        assert _main._parser().parse_args(shlex.split(example)[1:]).run


@pytest.mark.parametrize(
    "words",
    [
        ["audit", "--claim", "pair-distance", "--cases", "5"],
        ["search", "pair-distance", "--cases", "5"],
        ["verify", "--solver", "brute-force", RING],
        ["solve", RING],
    ],
    ids=lambda words: words[0],
)
def test_piped_output_has_no_colour_and_no_progress(words, tmp_path):
    done = in_a_process(words, tmp_path)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.strip()
    assert b"\x1b" not in done.stdout


@pytest.mark.parametrize(
    "words",
    [
        ["--help"],
        ["solve", RING, "--method", "brute-force"],
        ["generate", "skill", "--clients", "500", "--facilities", "5"],
    ],
    ids=lambda words: words[0],
)
def test_a_closed_pipe_gives_no_traceback(words, closed_pipe, tmp_path):
    done = in_a_process(words, tmp_path, stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (141, b"")


def test_windows_has_its_own_word_for_a_closed_pipe():
    closed, bad_name = OSError(errno.EINVAL, "Invalid"), OSError(errno.EINVAL, "Invalid", "a?.json")
    assert _main._is_a_closed_pipe(closed, "win32")
    assert not _main._is_a_closed_pipe(closed, "linux")
    assert not _main._is_a_closed_pipe(bad_name, "win32")


def test_bad_input_keeps_its_exit_code_when_nobody_reads_the_message(closed_pipe, tmp_path):
    assert in_a_process(["solve", "none.json"], tmp_path, stderr=closed_pipe).returncode == 2


def test_a_search_saves_its_witness_though_the_pipe_is_closed(closed_pipe, tmp_path):
    words = ["search", "pair-distance", "--cases", "5", "--output", "worst.json"]
    assert in_a_process(words, tmp_path, stdout=closed_pipe).returncode == 141
    assert "flm-witness/1" in (tmp_path / "worst.json").read_text("utf-8")


def test_a_search_checks_its_output_before_it_starts(flm_command):
    run = flm_command("search", "pair-distance", "--output", "none/worst.json")
    assert (run.code, run.out, "there is no folder" in run.err) == (2, "", True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize(
    "words",
    [["--help"], ["generate", "skill", "--clients", "500", "--facilities", "5"]],
    ids=lambda words: words[0],
)
def test_a_full_disk_is_no_internal_error(words, tmp_path):
    with Path("/dev/full").open("wb") as full:
        done = in_a_process(words, tmp_path, stdout=full)
    message = b"error: cannot write the output: No space left on device.\n"
    assert (done.returncode, done.stderr) == (2, message)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (
            "verify --solver exact --feasable-only",
            '(did you mean --feasible-only?). See "flm verify --help"',
        ),
        (
            "regress check b.json --solver exact --colour",
            ': --colour. See "flm regress check --help"',
        ),
        ("verify --solver ./solver", "For a program, use --command"),
        ("verify --command python solver.py", "--command 'python solver.py'"),
        ("verify --command python -u s.py --seed 1", "--command 'python -u s.py'"),
        ("regress check b.json --command python s.py", "--command 'python s.py'"),
        ("solve tables --table clients=people.csv", '"flm convert" takes --table'),
    ],
)
def test_a_slip_is_pointed_to_its_mend(flm_command, words, message):
    run = flm_command(*words.split())
    assert (run.code, message in run.err) == (2, True)


@pytest.mark.parametrize("command", [["./solver", "--seed", "1"], ["python s.py"]])
def test_a_whole_command_is_not_blamed_for_a_missing_instance(flm_command, command):
    run = flm_command("verify", "--command", *command, "absent.json")
    assert (run.code, "absent.json" in run.err, "quotes" in run.err) == (2, True, False)


@pytest.mark.parametrize("name", ["monday", "monday.json"])
def test_a_folder_of_instances_is_pointed_to_what_it_holds(flm_command, name):
    Path("days").mkdir()
    assert flm_command("convert", "corpus:triangles-60", Path("days", name)).code == 0
    run = flm_command("solve", "days")
    assert (run.code, f'Name each instance itself, as in "days/{name}"' in run.err) == (2, True)
