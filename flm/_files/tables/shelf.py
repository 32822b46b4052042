"""Which file or sheet holds each table of a folder or a workbook."""

import os
from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from flm._base import limits
from flm._base.errors import InputError, located, notify, quoted
from flm._files.disk import path_name, read_bytes
from flm._files.encodings import decode, is_utf8
from flm._files.options import TABLES, Options, Unrecognised
from flm._files.tables.archive import SIGNATURE
from flm._files.tables.delimited import read_sheet
from flm._files.tables.sheet import Fit, Sheet, listing
from flm._files.tables.workbook import Workbook

_TEXTS = (".csv", ".tsv", ".txt")
_BOOKS = (".xlsx", ".xlsm")
_UNREAD = [".xls", ".xlsb", ".ods", ".fods", ".numbers", ".json", ".geojson", ".parquet", ".npy"]
_UNREAD += [".feather", ".dbf", ".dat", ".tab", ".gz", ".bz2", ".xz", ".zip", ".rds", ".mat"]
_POINTS = TABLES[:2]


class Origin(NamedTuple):
    path: Path
    sheet: str | None = None


class Shelf:
    """The files of a folder, or one workbook and the files beside it."""

    def __init__(self, path: Path, options: Options, content: bytes | None = None) -> None:
        """`content` is that of a workbook."""
        self.path, self.place, self._options = path, path_name(path), options
        self._is_book = content is not None
        self._folder = path.parent if self._is_book else path
        self._books = {} if content is None else {path: Workbook(content, self.place)}
        self._piped: dict[Path, bytes] = {}

    @cached_property
    def _files(self) -> list[Path]:
        """Without hidden files, and the lock files of open workbooks."""
        try:
            entries = [] if self._is_book else sorted(self.path.iterdir())
        except OSError as error:
            raise InputError(f"cannot read the folder: {error.strerror}.", self.place) from None
        return [path for path in entries if not path.name.startswith((".", "~$"))]

    @cached_property
    def _main_book(self) -> Path | None:
        """The workbook whose sheets go by their titles alone."""
        books = [path for path in self._files if path.suffix.lower() in _BOOKS]
        others = [path for path in books if path.stem.lower() not in TABLES]
        return self.path if self._is_book else others[0] if len(others) == 1 else None

    def _book(self, path: Path) -> Workbook | None:
        """The content tells a workbook, whatever its name."""
        if path not in self._books:
            if not (content := self._content(path)).startswith(SIGNATURE):
                return None
            self._books[path] = Workbook(content, path_name(path))
        return self._books[path]

    def _content(self, path: Path) -> bytes:
        """That of a pipe is kept, since it can be read only once."""
        if path in self._piped:
            return self._piped[path]
        with located(path_name(path)):
            content = read_bytes(path)
        if not path.is_file():
            self._piped[path] = content
        return content

    def _in_main_book(self, name: str) -> Origin | None:
        book = self._main_book and self._book(self._main_book)
        title = book.named(name) if book else None
        return Origin(self._main_book, title) if self._main_book and title else None

    @cached_property
    def origins(self) -> dict[str, Origin]:
        """Those of the tables that are found."""
        given = {t: self._given(t, os.fspath(name)) for t, name in self._options.table.items()}
        found = {table: self._by_name(table) for table in TABLES if table not in given}
        if not all(given.get(t) or found[t] for t in _POINTS) or any(
            origin.path == self._main_book for origin in given.values()
        ):
            found = {table: at or self._in_main_book(table) for table, at in found.items()}
        free = {t: at for t, at in found.items() if t in _POINTS or at not in given.values()}
        return {t: self._with_sheet(t, at) for t, at in (given | free).items() if at}

    def _given(self, table: str, name: str) -> Origin:
        if self._is_book and (origin := self._in_main_book(name)):
            return origin
        if name and os.path.exists(self._folder / name):  # noqa: PTH110 (Path.exists can raise)
            return Origin(self._folder / name)
        file, _, wanted = name.rpartition(":")
        exists = file and os.path.isfile(self._folder / file)  # noqa: PTH113
        if exists and (book := self._book(self._folder / file)) and (title := book.named(wanted)):
            return Origin(self._folder / file, title)
        if origin := self._in_main_book(name):
            return origin
        cause = f"no file or sheet is called {quoted(name)}, which is to hold the {table}."
        raise InputError(f"{cause} There are {listing(list(self.candidates()))}.", self.place)

    def _by_name(self, table: str) -> Origin | None:
        """An earlier suffix outranks a later one."""
        for suffix in (*_TEXTS, *_BOOKS):
            paths = [path for path in self._files if path.name.lower() == table + suffix]
            if len(paths) > 1:
                names = " and ".join(quoted(path.name) for path in paths[:2])
                raise InputError(f"{names} are one table. Remove one.", self.place)
            if paths:
                return Origin(paths[0])
        for path in self._files:
            if path.name.lower().partition(".")[0] == table and path.suffix.lower() in _UNREAD:
                cause = f"this may be the table of {table}, but only CSV and .xlsx files are read."
                raise InputError(f"{cause} Save it as one, or move it away.", path_name(path))
        return None

    def _with_sheet(self, table: str, origin: Origin) -> Origin:
        if origin.sheet is not None or not (book := self._book(origin.path)):
            return origin
        shown = [title for title in book.titles if not book.is_hidden(title)] or book.titles
        if (title := book.named(table)) is None and len(shown) > 1:
            raise InputError(
                f"any of the sheets {listing(shown)} may hold the {table}. Call one "
                f"{quoted(table)}, or name it: flm convert --table {table}=FILE:SHEET.",
                book.place,
            )
        return Origin(origin.path, title or shown[0])

    def require_points(self) -> None:
        for table in _POINTS:
            if table not in self.origins:
                names = self._books[self.path].titles if self._is_book else None
                held = names or [path.name for path in self._files]
                lack = f"workbook has no sheet {quoted(table)}" if names else None
                cause = f"the {lack or f'folder has no {table}.csv'}."
                cause += f" It holds {listing(held)}." * bool(held)
                if inner := next(filter(_may_be_an_instance, self._files), None):
                    cause += f" Name each instance itself, as in {quoted(str(inner))}."
                raise Unrecognised(cause, self.place)

    def notice_ignored(self) -> None:
        used = set(self.origins.values())
        paths = {origin.path for origin in used}
        if others := [path.name for path in self._files if path not in paths and _is_table(path)]:
            notify(f"{self.place}: ignored {listing(others)}.")
        for path, book in self._books.items():
            titles = [title for title in book.titles if Origin(path, title) not in used]
            if titles and path in paths:
                noun = "sheets" if len(titles) > 1 else "sheet"
                notify(f"{book.place}: ignored the {noun} {listing(titles)}.")

    def candidates(self) -> dict[str, Origin]:
        """All that may be a table, by the name that `table` takes for it."""
        found = {}
        for path in [self.path] if self._is_book else self._files:
            if path.suffix.lower() in _TEXTS and not self._is_book:
                found[path.name] = Origin(path)
            elif self._is_book or path.suffix.lower() in _BOOKS:
                titles = self._titles(path)
                for title in titles:
                    name = f"{path.name}:{title}" if len(titles) > 1 else path.name
                    found[title if self._is_book else name] = Origin(path, title)
        return found

    def _titles(self, path: Path) -> Collection[str]:
        try:
            book = self._book(path)
        except InputError:
            return ()
        return book.titles if book else ()

    @cached_property
    def _legacy(self) -> bytes:
        """One program saved all the files, so one code page must do for all."""
        contents = (self._content(at.path) for at in self.origins.values() if at.sheet is None)
        return b"\n".join(c[:100_000] for c in contents if not is_utf8(c) and b"\0" not in c)

    def sheet(self, origin: Origin, fit: Fit, limit: limits.Limit) -> Sheet:
        if origin.sheet is not None:
            return self._books[origin.path].sheet(origin.sheet, fit, limit)
        place, content = path_name(origin.path), self._content(origin.path)
        context = b"" if is_utf8(content) else self._legacy
        with located(place):
            decoded = decode(content, self._options.encoding, context=context)
        del content
        decoded.notice_guess(place)
        return read_sheet(decoded.text, place, fit, limit)


def _may_be_an_instance(path: Path) -> bool:
    tables = (path / f"{_POINTS[0]}{suffix}" for suffix in (*_TEXTS, *_BOOKS))
    return path.suffix.lower() == ".json" or any(map(os.path.isfile, tables))


def _is_table(path: Path) -> bool:
    """Whether a user may think that a file is read. Notes and saved results are not."""
    if path.suffix.lower() in (".csv", ".tsv", ".xls", ".ods", *_BOOKS):
        return True
    return any(table[:4] in path.stem.lower() for table in TABLES) and not os.path.isdir(path)  # noqa: PTH112
