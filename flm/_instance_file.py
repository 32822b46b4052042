"""The `flm-instance/1` format."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flm import _json
from flm._coordinates import Coordinates
from flm._errors import located
from flm._geometry import BipartiteTable, Network
from flm._instance import Instance
from flm._numbers import spelt
from flm._shapes import as_list, as_object, notice_unknown_keys, require_format

FORMAT = "flm-instance/1"

_OPTIONAL = ("name", "metric", "decimals", "distances", "links")
_REQUIRED = ("facilities", "clients", "pairs")


def read(path: _json.PathLike) -> Instance:
    """Read an instance file. Without a name of its own, the instance takes the file's."""
    with located(_json.path_name(path)):
        return instance_from_document(_json.load(path), default_name=Path(path).stem)


def write(instance: Instance, path: _json.PathLike) -> None:
    """Write a file from which `read` returns an equal instance."""
    _json.save(instance_to_document(instance), path)


def instance_from_document(document: object, *, default_name: str = "") -> Instance:
    """The instance that a parsed JSON document describes."""
    require_format(as_object(document, ""), FORMAT)
    # The constructor checks the type of every value.
    fields: Mapping[str, Any] = as_object(document, "", required=_REQUIRED)
    notice_unknown_keys(fields, ("format", *_REQUIRED, *_OPTIONAL), "the instance")
    facilities = _points(fields, "facilities", required=("id", "cost"))
    clients = _points(fields, "clients", required=("id",))
    options: dict[str, Any] = {"name": default_name}
    options |= {key: fields[key] for key in _OPTIONAL if fields.get(key) is not None}
    return Instance(
        facilities=[(facility["id"], facility["cost"]) for facility in facilities],
        clients=[client["id"] for client in clients],
        pairs=fields["pairs"],
        at=[point.get("at") for point in facilities + clients],
        **options,
    )


def _points(
    fields: Mapping[str, object], key: str, *, required: tuple[str, ...]
) -> list[Mapping[str, Any]]:
    points = [
        as_object(point, f"{key}[{position}]", required=required)
        for position, point in enumerate(as_list(fields[key], key))
    ]
    notice_unknown_keys((name for point in points for name in point), (*required, "at"), key)
    return points


def instance_to_document(instance: Instance, *, explicit: bool = False) -> dict[str, Any]:
    """The instance as JSON data. If `explicit`, it lists its pairs and has a `distances` table."""
    ids = (*instance.facilities, *instance.clients)
    m, n = len(instance.facilities), len(instance.clients)
    points: list[dict[str, object]] = [{"id": name} for name in ids]
    for point, cost in zip(points[:m], instance.opening_costs, strict=True):
        point["cost"] = spelt(cost)
    for point, location in zip(points, instance.at, strict=True):
        if location is not None:
            point["at"] = [spelt(coordinate) for coordinate in location]
    complete = n > 2 and len(instance.edges) == n * (n - 1) // 2
    document: dict[str, Any] = {
        "format": FORMAT,
        "name": instance.name,
        "facilities": points[:m],
        "clients": points[m:],
        "pairs": "all" if complete and not explicit else [list(pair) for pair in instance.pairs],
    }
    geometry = instance._geometry
    if isinstance(geometry, Coordinates) and not explicit:
        return document | {"metric": geometry.metric, "decimals": geometry.decimals}
    if isinstance(geometry, Network) and not explicit:
        return document | {"links": [[ids[p], ids[q], spelt(d)] for p, q, d in geometry.links]}
    rows = geometry.rows if isinstance(geometry, BipartiteTable) else instance.full_table()
    return document | {"distances": [[spelt(cell) for cell in row] for row in rows]}
