"""The cost, the bound and the gap of a running search."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from flm_cli._output import short


def gap(cost: Fraction, bound: Fraction) -> str:
    """How far the cost may be above the optimum, as a share of the cost."""
    return f"{short(100 * (cost - bound) / cost if cost else cost, digits=3)}%"


@contextmanager
def gap_line() -> Iterator[Callable[[Fraction, Fraction], None] | None]:
    """A line on standard error that keeps itself up to date, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    columns = SpinnerColumn(), TextColumn("{task.description}"), TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as line:
        task = line.add_task("solving", total=None)

        def show(cost: Fraction, bound: Fraction) -> None:
            figures = f"cost {short(cost, digits=9)}  bound {short(bound, digits=9)}"
            line.update(task, description=f"{figures}  gap {gap(cost, bound)}")

        yield show
