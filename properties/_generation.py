"""Drawing seeded batches from Hypothesis, the same in every process and folder."""

import hashlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar
from unittest import mock

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers

T = TypeVar("T")


def derived_seed(*parts: object) -> int:
    """A seed of its own for each part of a run."""
    return int.from_bytes(hashlib.blake2b(repr(parts).encode(), digest_size=8).digest())


def draw_batch(strategy: st.SearchStrategy[T], count: int, seed: int) -> list[T]:
    """Up to `count` values. There are fewer only if the strategy has no more."""
    values: list[T] = []

    # Every setting is explicit, since Hypothesis switches its defaults where CI is set.
    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=count,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=Verbosity.quiet,
        suppress_health_check=list(HealthCheck),
        backend="hypothesis",
    )
    @hypothesis.given(strategy)
    def collect(value: T) -> None:
        values.append(value)

    with _without_local_constants():
        collect()
    return values[:count]


@contextmanager
def _without_local_constants() -> Iterator[None]:
    """Hypothesis mixes in literals from whatever modules are loaded from outside site-packages.

    That would make a seed's cases depend on the installation and on the caller's imports, and it
    writes a cache into the current folder. There is no setting to turn it off.
    """
    with ExitStack() as stack:
        if all(hasattr(providers, name) for name in ("_get_local_constants", "CONSTANTS_CACHE")):
            none = type(providers._local_constants)()
            stack.enter_context(
                mock.patch.object(providers, "_get_local_constants", return_value=none)
            )
            providers.CONSTANTS_CACHE.cache.clear()
            stack.callback(providers.CONSTANTS_CACHE.cache.clear)
        yield
