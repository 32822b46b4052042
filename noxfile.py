"""Checks and measurements. `nox` runs lint, types and tests; `nox --list` shows the rest."""

import tempfile
from pathlib import Path

import nox

nox.options.sessions = ["lint", "types", "tests"]
nox.options.default_venv_backend = "venv"
nox.options.error_on_missing_interpreters = True

ROOT = Path(__file__).parent.resolve()
PROJECT = nox.project.load_toml(ROOT / "pyproject.toml")
PINNED = ("--quiet", "--constraint", str(ROOT / "constraints.txt"))


def install(session: nox.Session, *groups: str) -> None:
    """The project, and these dependency groups, at their pinned versions."""
    session.install(*PINNED, "--editable", ".", *nox.project.dependency_groups(PROJECT, *groups))
    # Under PYTHONDONTWRITEBYTECODE, each of the many processes would compile the project anew.
    session.run("python", "-m", "compileall", "-q", "flm", "exact", "properties", "flm_cli")


@nox.session
def lint(session: nox.Session) -> None:
    """Style, and the direction of imports."""
    session.install(*PINNED, *nox.project.dependency_groups(PROJECT, "lint"))
    session.run("ruff", "check")
    session.run("ruff", "format", "--check")
    session.run("lint-imports")


@nox.session
def types(session: nox.Session) -> None:
    """Strict type checking of the source."""
    groups = nox.project.dependency_groups(PROJECT, "types")
    # mypy reads source only, so compiling the packages would only cost time.
    session.install(*PINNED, "--no-compile", "--editable", ".", *groups)
    session.run("mypy")


@nox.session
def tests(session: nox.Session) -> None:
    """The tests. Arguments after -- go to pytest."""
    install(session, "tests")
    session.run("pytest", "--numprocesses=auto", *session.posargs)


@nox.session(python=nox.project.python_versions(PROJECT))
def pythons(session: nox.Session) -> None:
    """The tests, on each version of Python that the package declares."""
    tests(session)


@nox.session
@nox.parametrize(
    "of", [nox.param(name, id=name) for name in ("audit", "verify", "search", "compare")]
)
def power(session: nox.Session, of: str) -> None:
    """Over several seeds, how surely a default run finds what there is to find."""
    install(session, "tests")
    session.run("python", "-m", f"benchmarks.{of}_power", *session.posargs)


@nox.session
@nox.parametrize(
    "of", [nox.param(name, id=name) for name in ("solvers", "reading", "campaigns", "comparing")]
)
def benchmark(session: nox.Session, of: str) -> None:
    """Speed and memory. Arguments after -- go to the benchmark of the solvers."""
    install(session, "benchmark")
    session.run("python", "-m", f"benchmarks.{of}", *session.posargs * (of == "solvers"))


@nox.session
def browser(session: nox.Session) -> None:
    """The HTML reports in headless Chromium, which must be installed."""
    install(session, "browser")
    session.run("pytest", "tests/browser", *session.posargs)


@nox.session
def public(session: nox.Session) -> None:
    """Solve the files that a folder's expected.csv lists: nox -s public -- FOLDER."""
    install(session)
    session.run("python", "-m", "benchmarks.public", *session.posargs)


@nox.session
def mutation(session: nox.Session) -> None:
    """How many mutants of the algorithms the tests kill."""
    install(session, "mutation")
    session.run("python", "-m", "benchmarks.mutation", *session.posargs)


@nox.session
@nox.parametrize("source", ["wheel", "git"])
def package(session: nox.Session, source: str) -> None:
    """Install outside the checkout, audit in an empty folder, and find it still empty."""
    with tempfile.TemporaryDirectory() as wheels, tempfile.TemporaryDirectory() as folder:
        if source == "wheel":
            session.run("python", "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", wheels, ".")
            session.install("--quiet", *map(str, Path(wheels).glob("*.whl")))
        else:
            session.install("--quiet", f"git+{ROOT.as_uri()}")
        with session.chdir(folder):
            session.run("flm", "audit", *session.posargs)
        if left := sorted(path.name for path in Path(folder).iterdir()):
            session.error(f"a passing audit left {left} behind")
        with session.chdir(folder):
            session.run("pytest", "--quiet", "--pyargs", "properties", "-k", "pair-distance")
