"""A solution on the map of its instance."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from exact._result import Result
from flm._coordinates import Coordinates
from flm._display import short
from flm._instance import Edge, Instance, positions
from properties._reports.drawing import label
from properties._reports.layout import Places, fanned_out, from_distances, on_coordinates

_MOST_NAMED = 30
_MOST_IN_ONE_PANEL = 40
_INK, _GREY, _RED = "#1c2430", "#8892a0", "#c1121f"
# Red is for unmatched clients, and grey for closed facilities.
_COLOURS = [colormaps["tab10"](k) for k in (0, 1, 2, 4, 5, 6, 8, 9)]
_COLOURS += [colormaps["tab20b"](k) for k in (0, 4, 9, 17)]


@dataclass(frozen=True)
class _Map:
    """A solution by positions. `colour` has the open facilities."""

    instance: Instance
    facilities: Places
    clients: Places
    served: dict[Edge, int]
    colour: dict[int, tuple[float, ...]]

    @property
    def scale(self) -> float:
        """Of marks and lines: 1 for a few clients, and less as they crowd."""
        return min(1.0, (30 / max(len(self.clients), 1)) ** 0.33)


def solution_figure(instance: Instance, result: Result) -> Figure:
    """With many clients, the facilities and the pairs each get a panel of their own."""
    places, on_globe, caption = _places(instance)
    chart = _map(instance, result, places)
    crowded = len(instance.clients) > _MOST_IN_ONE_PANEL
    figure = Figure(figsize=(12, 6.9) if crowded else (7, 5.6), layout="constrained")
    panels = figure.subplots(1, 1 + crowded, squeeze=False)[0]
    _draw_service(panels[0], chart, through_the_middle=not crowded)
    _draw_pairs(panels[-1], chart)
    for axes in panels:
        _draw_clients(axes, chart)
        _draw_facilities(axes, chart, named=axes is panels[0])
        _frame(axes, places, on_globe=on_globe, caption=caption)
    if crowded:
        panels[0].set_title("Who is served where")
        panels[1].set_title("Who is paired with whom")
    figure.suptitle(_title(instance, result), fontsize=11)
    figure.legend(handles=_keys(), loc="outside lower center", ncols=6, frameon=False, fontsize=8)
    return figure


def _places(instance: Instance) -> tuple[Places, bool, str]:
    """The caption is empty on true coordinates."""
    places, geometry = on_coordinates(instance), instance._geometry
    if places is None:
        return from_distances(instance), False, "laid out from the distances, which it only resembles"
    on_globe = isinstance(geometry, Coordinates) and geometry.metric == "great-circle"
    return places[:, ::-1] if on_globe else places, on_globe, ""


def _map(instance: Instance, result: Result, places: Places) -> _Map:
    facility, client = positions(instance.facilities), positions(instance.clients)
    places = fanned_out(places, 0.05 if len(places) <= _MOST_NAMED else 0.008)
    served = {(client[j], client[k]): facility[at] for (j, k), at in result.solution.assignments}
    colour = _colours(places, [facility[name] for name in result.solution.open])
    return _Map(instance, places[: len(facility)], places[len(facility) :], served, colour)


def _colours(places: Places, opened: list[int]) -> dict[int, tuple[float, ...]]:
    """Each facility takes the colour whose nearest use so far is the farthest away."""
    nearest = np.full((len(_COLOURS), len(places)), np.inf)
    colour: dict[int, tuple[float, ...]] = {}
    for i in opened:
        best = int(nearest[:, i].argmax())
        nearest[best] = np.minimum(nearest[best], np.linalg.norm(places - places[i], axis=1))
        colour[i] = _COLOURS[best]
    return colour


def _draw_service(axes: Axes, chart: _Map, *, through_the_middle: bool) -> None:
    spokes = [
        (i, end)
        for edge, i in chart.served.items()
        for ends in [chart.clients[list(edge)]]
        for end in ([ends.mean(axis=0)] if through_the_middle else ends)
    ]
    lines = LineCollection(
        [(chart.facilities[i], end) for i, end in spokes],
        colors=[chart.colour[i] for i, _ in spokes],
        linewidths=1.3 * chart.scale,
        linestyles=":" if through_the_middle else "-",
        alpha=1 if through_the_middle else 0.5,
    )
    axes.add_collection(lines)


def _draw_pairs(axes: Axes, chart: _Map) -> None:
    lines = LineCollection(
        [chart.clients[list(edge)] for edge in chart.served],
        colors=[chart.colour[i] for i in chart.served.values()],
        linewidths=2.2 * chart.scale,
        alpha=0.8,
    )
    axes.add_collection(lines)


def _draw_clients(axes: Axes, chart: _Map) -> None:
    colour = {j: chart.colour[i] for edge, i in chart.served.items() for j in edge}
    alone = [j for j in range(len(chart.clients)) if j not in colour]
    size = 60 * chart.scale**2
    axes.scatter(*chart.clients[list(colour)].T, s=size, c=[*colour.values()], lw=0, zorder=3)
    axes.scatter(*chart.clients[alone].T, s=max(size, 18), c=_RED, marker="x", lw=1.3, zorder=4)
    if len(chart.clients) <= _MOST_NAMED:
        for name, place in zip(chart.instance.clients, chart.clients, strict=True):
            _name(axes, name, place, rise=-10)


def _draw_facilities(axes: Axes, chart: _Map, *, named: bool) -> None:
    opened = list(chart.colour)
    closed = [i for i in range(len(chart.facilities)) if i not in chart.colour]
    size = 130 * chart.scale**0.5 * (1 if named else 0.5)
    fills = list(chart.colour.values())
    axes.scatter(*chart.facilities[closed].T, s=size / 2, marker="s", c="w", ec=_GREY, zorder=2)
    axes.scatter(*chart.facilities[opened].T, s=size, marker="s", c=fills, ec=_INK, zorder=5)
    if named and len(opened) <= _MOST_NAMED:
        for i in opened + closed if len(chart.instance.at) <= _MOST_NAMED else opened:
            name, weight = chart.instance.facilities[i], "bold" if i in chart.colour else "normal"
            _name(axes, name, chart.facilities[i], rise=11, weight=weight)


def _name(axes: Axes, name: str, place: Places, *, rise: int, weight: str = "normal") -> None:
    axes.annotate(
        label(name, 20),
        (place[0], place[1]),
        xytext=(0, rise),
        textcoords="offset points",
        ha="center",
        va="center",
        color=_INK,
        weight=weight,
        fontsize=8,
        zorder=6,
        bbox={"boxstyle": "round,pad=0.1", "fc": "w", "ec": "none", "alpha": 0.75},
    )


def _frame(axes: Axes, places: Places, *, on_globe: bool, caption: str) -> None:
    stretch = 1.0
    if on_globe:
        stretch = 1 / max(math.cos(math.radians(places[:, 1].mean())), 0.2)
        axes.set(xlabel="longitude", ylabel="latitude")
    if caption:
        axes.set(xticks=[], yticks=[], xlabel=caption)
    axes.margins(0.09 if len(places) <= _MOST_NAMED else 0.04)
    axes.set_aspect(stretch, adjustable="datalim")
    axes.spines[:].set_color("#c3cad4")
    axes.tick_params(colors=_GREY, labelsize=8)


def _title(instance: Instance, result: Result) -> str:
    name, solution = label(instance.name, 40), result.solution
    return (
        f"{name}{': ' * bool(name)}cost {short(result.cost, digits=9)}, "
        f"{result.status}, by {result.method}\n"
        f"open facilities {len(solution.open)} of {len(instance.facilities)}, "
        f"pairs {len(solution.assignments)}, unmatched clients {len(result.unmatched)}"
    )


def _keys() -> list[Line2D]:
    blue = _COLOURS[0]
    return [
        Line2D([], [], label="open", ls="", marker="s", ms=9, color=blue, mec=_INK),
        Line2D([], [], label="closed", ls="", marker="s", color="w", mec=_GREY),
        Line2D([], [], label="client", ls="", marker="o", color=blue),
        Line2D([], [], label="unmatched", ls="", marker="x", color=_RED),
        Line2D([], [], label="pair, in its facility's colour", lw=2.2, color=blue),
    ]
