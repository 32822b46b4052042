"""A guess at the options that would read tables with other names. It is only ever printed."""

import re
import warnings
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from flm._base import limits
from flm._base.errors import InputError, Notice
from flm._base.reprs import counted
from flm._files.options import TABLES, Options
from flm._files.tables.headings import find_columns, heading
from flm._files.tables.points import AXES, CLIENT, FACILITY
from flm._files.tables.routes import route_columns
from flm._files.tables.sheet import Sheet, counts_rows, listing
from flm._files.tables.shelf import Origin, Shelf

_MOST_TABLES = 12
_MOST_BYTES = 30_000_000
_NAMES = {
    "distances": r"dist(?!rict)|matrix|latenc|travel|routes|(?<![a-z])od(?![a-z])",
    "pairs": r"pair|compat|match|edges",
    "facilities": r"facilit|site|store|depot|warehouse|server|plant|hub|candidate|venue",
    "clients": r"client|customer|demand|player|user|people|member",
}
_COLUMNS = {
    "cost": r"cost|price|rent|fee",
    "distance": r"dist(?!rict)|length|latenc|time|duration|rtt|ping|km$|miles|met(er|re)s",
    "x": r"^(point|coord|pos)?x(coord)?$|easting",
    "y": r"^(point|coord|pos)?y(coord)?$|northing",
    "lat": r"^lat|lat(itude)?$",
    "lon": r"^lon|(lon|lng|long|longitude)$",
}
_NUMBER = re.compile(r"[-+.,\deE ]+")

_Guesses: TypeAlias = dict[str, list[str]]
"""For each column, the headings that it may have. The user chooses among several."""


@dataclass(frozen=True)
class _Table:
    name: str
    origin: Origin
    sheet: Sheet

    @cached_property
    def columns(self) -> dict[str, list[str]]:
        """The cells under each heading."""
        body, titles = self.sheet.body, self.sheet.header.cells[:100]
        return {title: [row.cell(k) for row in body] for k, title in enumerate(titles)}

    @cached_property
    def keys(self) -> dict[str, set[str]]:
        """The columns that could hold ids."""
        sets = {title: set(cells) - {""} for title, cells in self.columns.items()}
        return {t: ids for t, ids in sets.items() if ids and len(ids) == len(self.columns[t])}

    @cached_property
    def mentions(self) -> list[set[str]]:
        """The header, and each column that does more than number the rows."""
        columns = (set(cells) for cells in self.columns.values() if not counts_rows(cells))
        return [set(self.sheet.header.cells[1:]), *columns]


def advise(error: InputError, shelf: Shelf, options: Options) -> None:
    """Add notes to the error: what the tables are, and a command to go on with."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Notice)
        tables = _tables(shelf)
    if len(tables) < 2:
        return
    error.add_note("Found these tables:")
    for table in tables:
        rows, header = counted(len(table.sheet.body), "row"), table.sheet.header.cells
        error.add_note(f"  {table.name}: {rows} under {listing(header, most=12)}")
    roles = _roles(tables, shelf)
    files = {role: roles[role].name for role in TABLES if role in roles.keys() - shelf.origins}
    absent = [role for role in TABLES[:2] if role not in {*roles, *shelf.origins}]
    guesses = _columns(roles, options)
    columns = {key: titles[0] if len(titles) == 1 else "HEADING" for key, titles in guesses.items()}
    guess = replace(
        options,
        table={**options.table, **files, **dict.fromkeys(absent, "FILE")},
        column={**options.column, **columns},
    )
    free = "facilities.cost" not in guesses and _lacks_cost(roles, guess)
    if guess == options and not free:
        error.add_note("Each needs a header. flm convert --table and --column take other names.")
        return
    notes = [f"For FILE, put in a table with a row for each of the {role}." for role in absent]
    notes += [
        f"For the HEADING of {key}, put in one of {listing(titles)}."
        for key, titles in guesses.items()
        if len(titles) > 1
    ]
    if free:
        notes.append("For COST, put in every facility's opening cost.")
        notes.append("If a column has the costs, give --column facilities.cost=HEADING instead.")
    used = {table.name for table in roles.values()}
    if unused := [table.name for table in tables if table.name not in used]:
        lack = " With no --table pairs=FILE, every pair is compatible." * ("pairs" not in roles)
        notes.append(f"No use was found for {listing(unused)}.{lack}")
    command = guess.command(shelf.path, *["--cost", "COST"] * free)
    for note in (*notes, "This command is a guess at how to read them. Check its choices:"):
        error.add_note(note)
    error.add_note(f"  {command}")


def _tables(shelf: Shelf) -> list[_Table]:
    tables = []
    for name, origin in list(shelf.candidates().items())[:_MOST_TABLES]:
        is_note = re.search(r"(readme|licen[cs]e|note).*\.txt$", name.lower())
        with suppress(InputError, OSError):
            if not is_note and origin.path.stat().st_size < _MOST_BYTES:
                sheet = shelf.sheet(origin, len, limits.ROWS)
                tables += [_Table(name, origin, sheet)] * bool(sheet.rows)
    return tables


def _roles(tables: list[_Table], shelf: Shelf) -> dict[str, _Table]:
    """By their names, or else by which of them mention the ids of others."""
    roles = {r: t for r, origin in shelf.origins.items() for t in tables if t.origin == origin}

    def assign(role: str, fitting: Iterable[_Table]) -> None:
        taken = {table.name for table in roles.values()}
        found = next((table for table in fitting if table.name not in taken), None)
        if found and role not in {*roles, *shelf.origins}:
            roles[role] = found

    def owners(cells: set[str]) -> set[str]:
        return {t.name for t in tables for ids in t.keys.values() if cells and cells <= ids}

    def mentioned(table: _Table) -> list[bool]:
        return [bool(owners(cells) - {table.name}) for cells in table.mentions]

    def joins_one_table(table: _Table) -> bool:
        others = [found for cells in table.mentions[1:] if (found := owners(cells) - {table.name})]
        return len(others) == 2 and others[0] == others[1] and len(others[0]) == 1

    for role, words in _NAMES.items():
        assign(role, (table for table in tables if re.search(words, table.name.lower())))
    assign("pairs", (t for t in tables if len(t.columns) == 2 and mentioned(t)[1:] == [True] * 2))
    assign("pairs", filter(joins_one_table, tables))
    assign("distances", (t for t in tables if mentioned(t)[0] or sum(mentioned(t)) > 1))
    by_size = sorted(tables, key=lambda t: (not _like("cost", t.columns), len(t.sheet.rows)))
    assign("facilities", by_size)
    assign("clients", reversed(by_size))
    # A grid with a column for each facility lists the clients itself.
    grid = roles.get("distances")
    if grid and "clients" not in {*roles, *shelf.origins} and mentioned(grid)[0]:
        roles["clients"] = grid
    return roles


def _like(name: str, titles: Collection[str]) -> list[str]:
    """The headings that hint at this column, or else those that have its letters mixed up."""
    hinting = [title for title in titles if re.search(_COLUMNS[name], heading(title))]
    return hinting or [title for title in titles if sorted(heading(title)) == sorted(name)]


def _lacks_cost(roles: dict[str, _Table], options: Options) -> bool:
    if options.cost is not None or "facilities" not in roles:
        return False
    cells = roles["facilities"].sheet.header.cells
    return "cost" not in find_columns(cells, FACILITY, options.headings("facilities"))


def _titles(table: _Table, found: dict[str, list[int]]) -> dict[str, str]:
    return {name: table.sheet.header.cells[where[0]] for name, where in found.items()}


def _columns(roles: dict[str, _Table], options: Options) -> _Guesses:
    """The headings that would not be found by themselves."""
    mentions = [ids for role in TABLES[2:] if role in roles for ids in roles[role].mentions]
    columns: _Guesses = {}
    labels = []
    for role, spellings in (("facilities", FACILITY), ("clients", CLIENT)):
        if (table := roles.get(role)) is None or not table.keys:
            continue
        cells = table.sheet.header.cells
        found = _titles(table, find_columns(cells, spellings, options.headings(role)))
        key = _key(table, mentions, found)
        wanted = ["cost"] * (role == "facilities" and options.cost is None)
        if "distances" not in roles and not any(set(axes) <= set(found) for axes in AXES.values()):
            wanted += next((a for a in AXES.values() if all(_like(n, cells) for n in a)), ())
        guessed = {"id": [key], **{n: _like(n, cells) for n in wanted if n not in found}}
        columns |= _news(role, guessed, found)
        labels.append(set(table.columns.get(found.get("location", key), ())))
    if "distances" in roles and len(labels) == 2:
        columns |= _route(roles["distances"], labels, options)
    return columns


def _news(role: str, guessed: _Guesses, found: dict[str, str]) -> _Guesses:
    return {f"{role}.{n}": titles for n, titles in guessed.items() if set(titles) - {found.get(n)}}


def _key(table: _Table, mentions: Collection[set[str]], found: dict[str, str]) -> str:
    """The column of ids is the one that the other tables mention most."""

    def merit(title: str) -> tuple[object, ...]:
        ids, cells = table.keys[title], table.columns[title]
        shared = max((len(ids & other) for other in mentions), default=0)
        by_id = 2 * shared > len(ids) and "location" not in found
        is_text = not all(map(_NUMBER.fullmatch, cells))
        return shared * by_id, title == found.get("id"), is_text, counts_rows(cells)

    return max(table.keys, key=merit)


def _route(table: _Table, labels: Sequence[set[str]], options: Options) -> _Guesses:
    """The columns of a list. `labels` has those of the facilities, and those of the clients."""
    cells, free = table.sheet.header.cells, {t: set(c) for t, c in table.columns.items()}
    found = _titles(table, route_columns(cells, options.headings("distances")))
    is_grid = 2 * len((labels[0] | labels[1]) & set(cells)) >= len(cells)
    if len(free) < 3 or is_grid or len(found) == 3:
        return {}
    guessed = {}
    for name, ids in zip(("from", "to"), labels, strict=True):
        likeness = {title: len(ids & held) / len(ids | held | {""}) for title, held in free.items()}
        guessed[name] = [max(likeness, key=likeness.__getitem__)]
        del free[guessed[name][0]]
    numeric = [title for title, held in free.items() if title and any(map(_NUMBER.fullmatch, held))]
    known = [title for title in free if title == found.get("distance")]
    guessed["distance"] = known or _like("distance", numeric) or numeric or [*free]
    return _news("distances", guessed, found)
