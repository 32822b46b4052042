"""A researcher's own steps, guarded so that a hang or a float cannot become a verdict."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields, is_dataclass
from decimal import Decimal
from numbers import Rational, Real
from typing import Any, TypeAlias

from flm._errors import InputError, Undecided, quoted
from flm._steps import PAPER_STEPS, Steps
from properties._loading import load_function

Replacements: TypeAlias = Steps | Mapping[str, str | Callable[..., Any]]
"""The steps themselves, or for some of their names a function or its "module:function"."""

STEP_NAMES = tuple(field.name.replace("_", "-") for field in fields(Steps))
DEFAULT_TIMEOUT = 10.0

_MOST_HANGS = 3


def guarded_steps(replacements: Replacements, timeout: float) -> Steps:
    if not timeout > 0:
        raise InputError(f"expected seconds above 0, found {timeout}.", "timeout")
    given = vars(replacements) if isinstance(replacements, Steps) else replacements
    steps: dict[str, Any] = {}
    for key, function in given.items():
        name, field = key.replace("_", "-"), key.replace("-", "_")
        if name not in STEP_NAMES:
            raise InputError(
                f"{quoted(key)} is no step. Use one of {', '.join(STEP_NAMES)}.", "replace"
            )
        if isinstance(function, str):
            load_function(function)
        if function is not getattr(PAPER_STEPS, field):
            steps[field] = _Guarded(name, function, timeout)
    return Steps(**steps)


def replace_options(steps: Steps) -> tuple[str, ...]:
    """The words of a command line that replace the same steps."""
    own = [step for step in vars(steps).values() if isinstance(step, _Guarded)]
    return tuple(word for step in own for word in ("--replace", f"{step.name}={step.spec}"))


class _Hung(BaseException):
    """Not an `Exception`, so that the step's own handlers let it through."""


@dataclass
class _Guarded:
    name: str
    function: str | Callable[..., Any]
    timeout: float
    hangs: int = 0

    @property
    def spec(self) -> str:
        if isinstance(self.function, str):
            return self.function
        named: Any = (
            self.function if hasattr(self.function, "__qualname__") else type(self.function)
        )
        return f"{named.__module__}:{named.__qualname__}"

    def __call__(self, *arguments: object, **options: object) -> object:
        if isinstance(self.function, str):
            module, _, name = self.function.partition(":")
            function = getattr(sys.modules.get(module), name, None) or load_function(self.function)
        else:
            function = self.function
        if self.hangs < _MOST_HANGS:
            try:
                with _alarm(self.timeout):
                    output = function(*arguments, **options)
                    output = list(output) if isinstance(output, Iterator) else output
            except _Hung:
                self.hangs += 1
            else:
                _require_exact(output, self.spec)
                return output
        raise Undecided(f"{self.spec} did not return within {self.timeout:g} s")


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Only the main thread gets signals, and Windows has no alarm. There a step runs unguarded."""
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
        yield
        return

    def ring(*_: object) -> None:
        raise _Hung

    previous = signal.signal(signal.SIGALRM, ring)
    pending = signal.setitimer(signal.ITIMER_REAL, min(seconds, 10**8))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *pending)
        signal.signal(signal.SIGALRM, previous)


def _require_exact(output: object, spec: str) -> None:
    if output is None:
        raise Undecided(f"{spec} returned None")
    parts = [output]
    while parts:
        part = parts.pop()
        if isinstance(part, Real | Decimal) and not isinstance(part, Rational):
            raise Undecided(f"{spec} returned {part!r}, but verdicts need integers or fractions")
        if isinstance(part, Mapping):
            parts += part.values()
        elif isinstance(part, list | tuple):
            parts += part
        elif is_dataclass(part):
            parts += [getattr(part, field.name) for field in fields(part)]
