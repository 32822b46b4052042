"""The `flm-instance/1` format."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from flm._base import limits
from flm._base.errors import InputError, located, quoted
from flm._base.numbers import legible, spelt
from flm._base.shapes import as_id, as_list, as_object, look_up, notice_unknown_keys, require_format
from flm._files.disk import PathLike, path_name
from flm._files.gaps import NEED, WAYS_OUT, Filled, Gap, fill_rows, has_gap, marked
from flm._files.json_text import json_text_of, save_text, skeleton
from flm._files.options import Options
from flm._problem.coordinates import Coordinates
from flm._problem.geometry import BipartiteTable, Network
from flm._problem.instance import Instance, has_all_pairs, positions

INSTANCE_FORMAT = "flm-instance/1"

_OPTIONAL = ("name", "metric", "decimals", "distances", "links")
_REQUIRED = ("facilities", "clients", "pairs")


def require_small(text: str) -> None:
    """Refuse by its punctuation a file that would take long to parse."""
    limits.POINTS.require(text.count('"id":'))
    if text.count(",") >= limits.PAIRS.most:
        marks = skeleton(text)
        pairs = marks.count(b',["",""]') + marks.count(b':[["",""]')
        limits.PAIRS.require(pairs, "pairs")
        # Commas part the plain values. Those of no key and no pair are the entries of tables.
        values = marks.count(b",") + 1
        members = marks.count(b":") - marks.count(b":[") - marks.count(b":{")
        limits.CELLS.require(values - members - 2 * pairs)


def write(instance: Instance, path: PathLike) -> None:
    """Write a JSON file from which `read` returns an equal instance."""
    with located(f"cannot write {path_name(path)}"):
        text = json_text_of(_document(instance, legible, explicit=False))
        require_small(text)
    save_text(text, path)


def instance_from_document(document: object, *, default_name: str = "") -> Instance:
    """The instance that a parsed JSON document describes."""
    return described_instance(document, default_name, Options())


def described_instance(document: object, default_name: str, options: Options) -> Instance:
    require_format(as_object(document, ""), INSTANCE_FORMAT)
    # The constructor checks the type of every value.
    fields: Mapping[str, Any] = as_object(document, "", required=_REQUIRED)
    # A key "filled" with any other value is the user's own.
    marks = {"filled": fields["filled"]} if isinstance(fields.get("filled"), Mapping) else {}
    notice_unknown_keys(fields, ("format", *marks, *_REQUIRED, *_OPTIONAL), "the instance")
    limits.require_sizes(*(len(as_list(fields[key], key)) for key in ("facilities", "clients")))
    priced = options.cost is None
    facilities = _points(fields, "facilities", ("id", "cost"), required=1 + priced)
    clients = _points(fields, "clients", ("id",), required=1)
    sites, homes = ([as_id(point["id"]) for point in side] for side in (facilities, clients))
    given: dict[str, Any] = {"name": default_name, "pairs": fields["pairs"]}
    given |= {key: fields[key] for key in _OPTIONAL if fields.get(key) is not None}
    # Beside ids in quotes, a number is more likely a position, which must not pass for an id.
    if any(not isinstance(point["id"], str) for point in clients):
        given["pairs"] = _with_ids(given["pairs"])
    if "links" in given and any(not isinstance(p["id"], str) for p in facilities + clients):
        given["links"] = _with_ids(given["links"])
    table = given.get("distances")
    filled = fill_rows(table, sites, homes, options) if options.fills else ()
    costs: list[Any] = [facility["cost"] if priced else options.cost for facility in facilities]
    try:
        instance = Instance(
            facilities=list(zip(sites, costs, strict=True)),
            clients=homes,
            at=[point.get("at") for point in facilities + clients],
            **given,
        )
    except InputError as error:
        if error.place.startswith("distances[") and has_gap(table, len(sites), len(homes)):
            raise Gap(f"{error.cause} {NEED} {WAYS_OUT}", error.place) from None
        raise
    return marked(instance, _with_marks(filled, marks.get("filled"), instance))


def _with_ids(rows: object) -> object:
    """The first two entries of a pair or a link are ids."""
    if not isinstance(rows, list):
        return rows
    return [[*map(as_id, row[:2]), *row[2:]] if isinstance(row, list) else row for row in rows]


def _with_marks(filled: Filled, marks: object, instance: Instance) -> Filled:
    """What was filled now, and what the key "filled" says was filled before."""
    if marks is None:
        return filled
    facility, client = positions(instance.facilities), positions(instance.clients)
    rows = list(filled) or [frozenset[int]()] * len(facility)
    for name, names in as_object(marks, "filled").items():
        place = f"filled, {quoted(name)}"
        columns = (look_up(as_id(j), client, place, what="client") for j in as_list(names, place))
        rows[look_up(name, facility, "filled", what="facility")] |= frozenset(columns)
    return tuple(rows)


def _points(
    fields: Mapping[str, object], key: str, known: tuple[str, ...], *, required: int
) -> list[Mapping[str, Any]]:
    points = [
        as_object(point, f"{key}[{position}]", required=known[:required])
        for position, point in enumerate(as_list(fields[key], key))
    ]
    notice_unknown_keys((name for point in points for name in point), (*known, "at"), key)
    return points


def instance_to_document(instance: Instance, *, explicit: bool = False) -> dict[str, Any]:
    """The instance as JSON data. If `explicit`, it lists its pairs and has a `distances` table."""
    return _document(instance, spelt, explicit=explicit)


def _document(
    instance: Instance, spell: Callable[[Fraction], object], *, explicit: bool
) -> dict[str, Any]:
    ids = (*instance.facilities, *instance.clients)
    m = len(instance.facilities)
    points: list[dict[str, object]] = [{"id": name} for name in ids]
    for point, cost in zip(points[:m], instance.opening_costs, strict=True):
        point["cost"] = spell(cost)
    for point, location in zip(points, instance.at, strict=True):
        if location is not None:
            point["at"] = [spell(coordinate) for coordinate in location]
    as_all = has_all_pairs(instance) and not explicit
    document: dict[str, Any] = {
        "format": INSTANCE_FORMAT,
        "name": instance.name,
        "facilities": points[:m],
        "clients": points[m:],
        "pairs": "all" if as_all else [list(pair) for pair in instance.pairs],
    }
    if instance._filled and not explicit:
        marks = zip(instance.facilities, instance._filled, strict=True)
        document["filled"] = {at: [ids[m + j] for j in sorted(row)] for at, row in marks if row}
    geometry = instance._geometry
    if isinstance(geometry, Coordinates) and not explicit:
        return document | {"metric": geometry.metric, "decimals": geometry.decimals}
    if isinstance(geometry, Network) and not explicit:
        return document | {"links": [[ids[p], ids[q], spell(d)] for p, q, d in geometry.links]}
    rows = geometry.rows if isinstance(geometry, BipartiteTable) else instance.full_table()
    return document | {"distances": [[spell(cell) for cell in row] for row in rows]}
