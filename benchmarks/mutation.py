"""Do the tests notice small changes to the algorithms? Runs mutmut on a copy of the project."""

import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from benchmarks._markdown import table


class Group(NamedTuple):
    """Modules that must reach the share together.

    The skipped tests reach them only in passing, and a survivor would have to sit through them all.
    """

    modules: tuple[str, ...]
    skipped_tests: tuple[str, ...] = ("tests/flm/files",)


_FAST_SOLVERS = ("tests/flm/files", "tests/flm/fast_lp", "tests/exact/branching/test_search.py")
GROUPS = {
    "checker": Group(
        (
            "flm/_problem/checker.py",
            "flm/_problem/matching_number.py",
            "exact/_certificates/checker.py",
            "exact/_certificates/duals.py",
        ),
        _FAST_SOLVERS,
    ),
    "branching": Group(
        ("exact/_branching/search.py", "exact/_branching/tree.py", "exact/_branching/guide.py")
    ),
    "exact-lp": Group(
        ("flm/_linear/exact.py", "flm/_linear/elimination.py", "flm/_fast_lp/exactly.py")
    ),
    "algorithms": Group(
        (
            "flm/_graphs/matching.py",
            "flm/_graphs/matcher.py",
            "flm/_graphs/blossoms.py",
            "flm/_graphs/nests.py",
            "flm/_graphs/cuts.py",
            "flm/_paper/separation.py",
            "flm/_paper/decomposition.py",
            "flm/_paper/rerouting.py",
            "flm/_paper/rounding.py",
            "flm/_paper/guarantees.py",
            "flm/_paper/algorithms.py",
            "flm/_paper/reductions.py",
            "flm/_fast_lp/lagrangian.py",
            "flm/_paper/lp_models.py",
            "exact/_solvers/enumeration.py",
            "exact/_solvers/integer_program.py",
            "exact/_solvers/local_moves.py",
            "exact/_solvers/plans.py",
        ),
        _FAST_SOLVERS,
    ),
}
MODULES = tuple(module for group in GROUPS.values() for module in group.modules)
TESTS = ("tests/flm", "tests/exact")
LEAST_SHARE = 0.9

_ROOT = Path(__file__).parent.parent
_MUTATED = ("flm", "exact")
_COPIED = ("properties", "flm_cli", "benchmarks", "docs", "examples", "tests")
_MOST_BYTES = 3 * 2**30
# It fails with no mutant at all, as mutmut's own code loads modules on first use.
_WATCHES_IMPORTS = "tests/exact/methods/test_methods.py::test_no_module_loads_while_the_clock_runs"

# mutmut records pytest's exit code. Any other, such as an internal error, "no test runs it" or its
# own limit on wall time, counts as a survival.
_OUTCOMES: dict[int, str] = {1: "failed"}
if sys.platform != "win32":
    _OUTCOMES[-signal.SIGPROF] = "hung"


def prepare(folder: Path, group: Group) -> None:
    for name in (*_MUTATED, *_COPIED):
        shutil.rmtree(folder / name, ignore_errors=True)
        shutil.copytree(_ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    settings = {
        "source_paths": _MUTATED,
        "also_copy": _COPIED,
        "only_mutate": group.modules,
        "pytest_add_cli_args_test_selection": TESTS,
        "pytest_add_cli_args": [
            "--tb=no",
            "-p",
            "no:cacheprovider",
            f"--deselect={_WATCHES_IMPORTS}",
            *(f"--ignore={path}" for path in group.skipped_tests),
        ],
        # HiGHS's threads do not survive a fork, so a worker's parent must never have solved.
        "process_isolation": "forkserver",
        "timeout_multiplier": 30,
        "timeout_constant": 5,
        "use_git_change_detection": False,
    }
    lines = [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
    project = (_ROOT / "pyproject.toml").read_text("utf-8")
    (folder / "pyproject.toml").write_text("\n".join([project, "[tool.mutmut]", *lines]), "utf-8")


def run_mutmut(folder: Path, processes: int) -> bool:
    command = [sys.executable, "-m", "mutmut", "run", "--max-children", str(processes)]
    environment = os.environ | {
        "PYTHONPATH": "",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTEST_PLUGINS": "benchmarks._cpu_limit",
    }
    run = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        stdout=sys.stderr,
        preexec_fn=_limit_memory,
    )
    return run.returncode == 0


def _limit_memory() -> None:
    """A mutant's endless loop may grow a list. Only Linux holds a process to this limit."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))


def outcomes(folder: Path, module: str) -> dict[str, str]:
    record = json.loads((folder / "mutants" / f"{module}.meta").read_text("utf-8"))
    return {
        name: _OUTCOMES.get(code, "survived") for name, code in record["exit_code_by_key"].items()
    }


def report(by_module: dict[str, dict[str, str]]) -> bool:
    """Print the survivors and the table, and say whether enough mutants died."""
    everything = {name: end for mutants in by_module.values() for name, end in mutants.items()}
    print(*(f"survived: {name}" for name, end in everything.items() if end == "survived"), sep="\n")
    rows = []
    for module, mutants in (by_module | {"all": everything}).items():
        count = Counter(mutants.values())
        figures = len(mutants), count["failed"], count["hung"], count["survived"]
        rows.append([module, *map(str, figures), f"{_killed(mutants):.1%}"])
    print(table(["module", "mutants", "failed a test", "timed out", "survived", "killed"], rows))
    enough = _killed(everything) >= LEAST_SHARE
    print(f"{'met' if enough else 'MISSED'}: at least {LEAST_SHARE:.0%} killed")
    return enough


def _killed(mutants: dict[str, str]) -> float:
    return sum(end != "survived" for end in mutants.values()) / max(1, len(mutants))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutation", description=__doc__)
    parser.add_argument("modules", nargs="*", metavar="FILE", help="such as flm/_graphs/cuts.py")
    parser.add_argument("--group", action="append", choices=GROUPS, help="may be repeated")
    parser.add_argument("--processes", type=int, default=os.cpu_count(), metavar="N")
    parser.add_argument(
        "--keep",
        type=Path,
        metavar="FOLDER",
        help="keep the copies in FOLDER/flm-mutation, for `mutmut show` and for a quick second run",
    )
    options = parser.parse_args()
    if sys.platform == "win32":
        parser.error("mutmut needs to fork, which Windows cannot. Use WSL.")
    if missing := [name for name in options.modules if not (_ROOT / name).is_file()]:
        parser.error(f"the project has no file {missing[0]}")
    groups = {name: GROUPS[name] for name in options.group or ()}
    if options.modules:
        groups["files"] = Group(tuple(options.modules))
    met = []
    with tempfile.TemporaryDirectory() as scratch:
        for name, group in (groups or GROUPS).items():
            folder = (options.keep or Path(scratch)) / "flm-mutation" / name
            prepare(folder, group)
            if not run_mutmut(folder, options.processes):
                return 3
            print(f"\n## {name}\n")
            met.append(report({module: outcomes(folder, module) for module in group.modules}))
            sys.stdout.flush()
    return int(not all(met))


if __name__ == "__main__":
    raise SystemExit(main())
