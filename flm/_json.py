"""Reading and writing JSON files without losing a digit, a key or half a file."""

import json
import os
import uuid
from collections import Counter
from pathlib import Path
from typing import TypeAlias

from flm._errors import InputError, printable, quoted
from flm._numbers import Numeral

PathLike: TypeAlias = str | os.PathLike[str]

_WIDTH = 100


def path_name(path: PathLike) -> str:
    return printable(os.fspath(path))


def load(path: PathLike) -> object:
    """The file's JSON, with each number as a `Numeral`. The caller adds the path to errors."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}.") from None
    return parse(_decode(content))


def parse(text: str) -> object:
    if not text.strip():
        raise InputError("the file is empty.")
    try:
        return json.loads(
            text,
            parse_int=Numeral,
            parse_float=Numeral,
            parse_constant=Numeral,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        cause = f"malformed JSON: {error.msg.removesuffix(' at').removesuffix(' starting')}."
        raise InputError(cause, f"line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply.") from None


def _decode(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        cause = f"the byte 0x{error.object[error.start]:02x} is not {error.encoding.upper()} text."
        raise InputError(f"{cause} Save the file as UTF-8.", f"line {line}") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _without_repeats(items: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(items)
    if len(members) < len(items):
        repeated, _ = Counter(key for key, _ in items).most_common(1)[0]
        owner = (
            f"the object with the id {quoted(members['id'])}" if "id" in members else "an object"
        )
        raise InputError(f"{owner} has the key {quoted(repeated)} twice.")
    return members


def dumps(value: object, indent: str = "") -> str:
    """Strict JSON that reads well in a diff: a flat list, and whatever fits, is one line."""
    line = json.dumps(value, allow_nan=False)
    inner = indent + "  "
    if isinstance(value, dict) and value and (not indent or len(inner + line) > _WIDTH):
        items = [f"{inner}{json.dumps(key)}: {dumps(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    nested = isinstance(value, list) and any(isinstance(item, list | dict) for item in value)
    if isinstance(value, list) and nested and len(inner + line) > _WIDTH - 20:
        return "[\n" + ",\n".join(inner + dumps(item, inner) for item in value) + f"\n{indent}]"
    return line


def save(document: object, path: PathLike) -> None:
    """Write the file whole or not at all."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{uuid.uuid4().hex}.part"
    try:
        try:
            draft.write_text(dumps(document) + "\n", encoding="utf-8", newline="\n")
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}.", path_name(path)) from None
