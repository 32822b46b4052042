"""Before the work: that each output can be written, and overwrites no input and no other output."""

import argparse
import os
from contextlib import suppress
from pathlib import Path

from flm._base import InputError, notify, printable, quoted

_OUTPUTS = ("resume", "certificate", "output", "html", "junit", "plot")


def check_outputs(options: argparse.Namespace, *inputs: str) -> None:
    """A mistyped name then costs neither time nor one of `inputs`."""
    from properties._reports import picture_format

    taken: dict[Path, str] = {}
    for option in _OUTPUTS:
        if (path := getattr(options, option, None)) is None:
            continue
        place = f"--{option} {printable(path)}"
        if option == "plot":
            picture_format(path, place)
        if (other := taken.setdefault(_real(path), option)) != option:
            raise InputError(f"--{other} names the same file.", place)
        try:
            _require_writable(path, place)
        except InputError as error:
            if option != "certificate":
                raise
            notify(f"{error} The solution will still be printed.")
        for source in inputs:
            require_apart(path, source)


def require_ending(output: str | None, *endings: str) -> None:
    """For `--output`."""
    if output is not None and Path(output).suffix.lower() not in endings:
        cause = f"the name must end in {' or '.join(endings)}."
        raise InputError(cause, f"--output {printable(output)}")


def require_apart(output: str, instance: str) -> None:
    """The output must be neither the instance nor one of its tables."""
    from flm._files import TABLES

    target, source = _real(output), _real(instance)
    table = target.suffix.lower() == ".csv" and target.stem.lower() in TABLES
    if _same(target, source) or (table and _same(target.parent, source)):
        raise InputError("that would overwrite the instance. Use another name.", printable(output))


def _real(path: str) -> Path:
    """Unlike `Path.resolve` before Python 3.13, this bears a loop of links."""
    return Path(os.path.realpath(path))


def _same(one: Path, other: Path) -> bool:
    """On macOS, names that differ in case may be one file."""
    with suppress(OSError):
        return one.samefile(other)
    return one == other


def _require_writable(output: str, place: str) -> None:
    target = Path(output)
    try:
        if not target.parent.is_dir():
            raise InputError(f"there is no folder {quoted(str(target.parent))} to write in.", place)
        if target.is_dir():
            raise InputError("that is a folder.", place)
        if not (target.is_fifo() or target.is_char_device()):
            # Where Windows refuses to write, `tempfile` takes that for a name in use, and goes on.
            probe = _real(output).parent / f".flm-{os.urandom(8).hex()}"
            probe.touch(exist_ok=False)
            probe.unlink()
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}.", place) from None
