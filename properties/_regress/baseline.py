"""The `flm-baseline/1` format. It holds costs and no solutions, so any tied answer matches it."""

import hashlib
import os
import re
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

from flm._base import (
    InputError,
    as_count,
    as_list,
    as_object,
    as_text,
    located,
    non_negative,
    notice_unknown_keys,
    quoted,
    readable,
    require_format,
)
from flm._files import CORPUS_PREFIX, PathLike, load_json, path_name, save_json
from flm._problem import Instance
from properties._base.limits import at_least

FORMAT = "flm-baseline/1"

_SWITCHES = ("integers", "repair_metric")
_LIKE_A_BASELINE = re.compile(
    rb'[\s\xef\xbb\xbf\xfe\xff]*\{.*"format"\s*:\s*"flm-baseline', re.DOTALL
)
"""It may start with a byte order mark."""


@dataclass(frozen=True)
class Entry:
    """`instance` is a path from the baseline's folder, or "corpus:" and a name."""

    instance: str
    fingerprint: str
    cost: Fraction
    seconds: float | None = None

    def to_document(self) -> dict[str, Any]:
        cost = self.cost.numerator if self.cost.denominator == 1 else readable(self.cost)
        timing = {} if self.seconds is None else {"seconds": float(f"{self.seconds:.3g}")}
        return {"instance": self.instance, "fingerprint": self.fingerprint, "cost": cost, **timing}


@dataclass(frozen=True)
class Baseline:
    """The switches say how instances were prepared, which a check must do alike.

    Each cost is the mean of `repeats` answers.
    """

    entries: tuple[Entry, ...]
    integers: bool = False
    repair_metric: bool = False
    repeats: int = 1

    def save(self, path: PathLike) -> None:
        switches = {key: True for key in _SWITCHES if getattr(self, key)}
        repeats = {"repeats": self.repeats} if self.repeats > 1 else {}
        cases = [entry.to_document() for entry in sorted(self.entries, key=lambda e: e.instance)]
        save_json({"format": FORMAT, **switches, **repeats, "cases": cases}, path)


def fingerprint(instance: Instance) -> str:
    """Covers all that a cost depends on, and nothing of how the file is spelt."""
    rows = [" ".join(map(str, row)) for row in (instance.opening_costs, *instance.distances)]
    rows.append(" ".join(f"{j}-{k}" for j, k in instance.edges))
    return hashlib.sha256("\n".join(rows).encode()).hexdigest()[:16]


def read_baseline(path: PathLike) -> Baseline:
    with located(path_name(path)):
        document = as_object(load_json(path), "")
        require_format(document, FORMAT)
        fields = as_object(document, "", required=("cases",))
        notice_unknown_keys(fields, ("format", "cases", "repeats", *_SWITCHES), "the baseline")
        rows = as_list(fields["cases"], "cases")
        if not rows:
            raise InputError("the list is empty, so nothing would be checked.", "cases")
        entries = tuple(_entry(row, f"cases[{index}]") for index, row in enumerate(rows))
        integers, repair_metric = (_switch(fields.get(key, False), key) for key in _SWITCHES)
        repeats = as_count(fields.get("repeats", 1), "repeats")
        return Baseline(entries, integers, repair_metric, at_least(1, repeats, "repeats") or 1)


def folder_of(baseline: PathLike) -> Path:
    """Where the paths of its entries start."""
    return Path(baseline).resolve().parent


@dataclass(frozen=True)
class BaselineFile:
    """A path that is read only once, since it may be a pipe."""

    path: PathLike

    def __fspath__(self) -> str:
        return os.fspath(self.path)

    @cached_property
    def content(self) -> Baseline:
        return read_baseline(self.path)

    def instance_files(self) -> list[str]:
        """The files and folders that a check reads."""
        names, folder = [entry.instance for entry in self.content.entries], folder_of(self.path)
        return [str(folder / name) for name in names if not name.startswith(CORPUS_PREFIX)]


def _entry(row: object, place: str) -> Entry:
    fields = as_object(row, place, required=("instance", "fingerprint", "cost"))
    notice_unknown_keys(fields, ("instance", "fingerprint", "cost", "seconds"), place)
    seconds = fields.get("seconds")
    return Entry(
        as_text(fields["instance"], f"{place}, instance"),
        as_text(fields["fingerprint"], f"{place}, fingerprint"),
        non_negative(fields["cost"], f"{place}, cost"),
        None if seconds is None else _seconds(seconds, f"{place}, seconds"),
    )


def _seconds(value: object, place: str) -> float:
    if (seconds := non_negative(value, place)) > sys.float_info.max:
        raise InputError("the number is too large.", place)
    return float(seconds)


def _switch(value: object, place: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"expected true or false, found {quoted(value)}.", place)
    return value


def require_replaceable(path: PathLike) -> None:
    """An instance named in the baseline's place must not be lost. A damaged baseline may be."""
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        content = Path(path).read_bytes() if Path(path).exists() else b""
    except OSError as error:
        cause = f"cannot write the file: {error.strerror}."
        raise InputError(cause, path_name(path)) from None
    if content.strip() and not _LIKE_A_BASELINE.match(content.replace(b"\0", b"")):
        cause = "the file exists and is no baseline, so it is left alone. The baseline comes first."
        raise InputError(cause, path_name(path))
