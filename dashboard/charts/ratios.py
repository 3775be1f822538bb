"""Charts of calculated against measured values, in plain Vega-Lite."""

import json
from typing import Any

import numpy as np
import pandas as pd

from dashboard.charts.drawing import BLUE, GREY, LEGEND, ORANGE, VERMILION, Spec, clicks, field, log_axis
from dashboard.widgets import labels
from dashboard.widgets.labels import Label

_RANGE = {"In range": BLUE, "Outside the range": ORANGE}
_BOUND = {"Result": "circle", "Lower bound": "triangle-right"}
MARKS = "Filled marks are in the formula's range and hollow ones outside it; triangles are lower bounds."


def _tests(
    pairs: pd.DataFrame, x: "pd.Series[float]", y: "pd.Series[float]", axes: dict[str, Spec]
) -> tuple[pd.DataFrame, Spec]:
    """A mark per test, which says whether it is in the formula's range and whether it is a lower bound."""
    data = pd.DataFrame(
        {
            **{"x": x, "y": y, **{name: pairs[name] for name in ("test_id", "label", "study")}},
            "range": np.where(pairs["in_range"].to_numpy(bool, na_value=True), *_RANGE),
            "bound": np.where(pairs["is_lower_bound"].to_numpy(bool, na_value=False), *reversed(_BOUND)),
        }
    ).dropna(subset=["x", "y"])

    def by(name: str, looks: dict[str, str], legend: Spec | None = LEGEND) -> Spec:
        drawn = {word: look for word, look in looks.items() if (data[name] == word).any()}
        return field(name, "nominal", scale={"domain": [*drawn], "range": [*drawn.values()]}, legend=legend)

    # A legend of shapes alone would be black on the dark theme.
    shapes = LEGEND | {"symbolFillColor": GREY} if (data["bound"] == "Lower bound").any() else None
    size = 55 if len(data) < 200 else 24
    return data, {
        "mark": {"type": "point", "size": size, "opacity": 0.7, "strokeWidth": 1, "cursor": "pointer"},
        "params": clicks("test_id"),
        "encoding": {
            **{name: field(name, **axis) for name, axis in axes.items()},
            # Hollow marks stay apart in grey.
            "stroke": by("range", _RANGE),
            "fill": by("range", _RANGE | {"Outside the range": "transparent"}),
            "shape": by("bound", _BOUND, shapes),
            "tooltip": [
                field("label", "nominal", title="Specimen"),
                field("study", "nominal", title="Study"),
                *(field(name, title=axis["title"], format=".3~g") for name, axis in axes.items()),
            ],
        },
    }


def _guide(rows: list[Any], mark: Spec, **encoding: Spec) -> Spec:
    """A layer with a few rows of its own."""
    return {"data": {"values": rows}, "mark": mark, "encoding": encoding}


def _at_one(channel: str, axis: Spec) -> Spec:
    rule = {"type": "rule", "color": GREY, "strokeWidth": 1.5}
    return _guide([{"one": 1}], rule, **{channel: field("one", **axis)})


def against_measured(
    pairs: pd.DataFrame, label: Label, *, logarithmic: bool = False, calc: str = "Calculated"
) -> Spec:
    """Calculated against measured, on equal axes with the 1:1 line."""
    x, y = pairs["exp"] * label.scale, pairs["calc"] * label.scale
    ends = [float(min(x.min(), y.min()) / 1.2) if logarithmic else 0.0, float(max(x.max(), y.max()) * 1.05)]
    look = {
        "scale": {"type": "log" if logarithmic else "linear", "domain": ends, "nice": False},
        "axis": {"format": ",~f" if ends[1] > 1 else "~g", "tickCount": 6, "grid": True},
    }
    axes = {"x": {"title": f"Measured {label}", **look}, "y": {"title": f"{calc} {label}", **look}}
    data, points = _tests(pairs, x, y, axes)
    line = _guide(
        [{"x": end, "y": end} for end in ends],
        {"type": "line", "color": GREY, "strokeWidth": 1.5},
        **{name: points["encoding"][name] for name in axes},
    )
    return {"data": {"values": data}, "height": 290, "layer": [line, points]}


def against_parameter(pairs: pd.DataFrame, line: pd.DataFrame, parameter: str, ratio: str) -> Spec:
    """The ratio against a parameter, with its trend and the trend's band."""
    label, y = labels.column(parameter), log_axis(pairs["ratio"], ratio)
    along: Spec = {"title": label.axis, "scale": {"zero": False}, "axis": {"tickCount": 6}}
    data, points = _tests(pairs, pairs[parameter] * label.scale, pairs["ratio"], {"x": along, "y": y})
    trend = json.loads(line.assign(x=line["x"] * label.scale).to_json(orient="records"))
    x, look = field("x", **along), {"color": VERMILION, "clip": True}
    band = _guide(
        trend, {"type": "area", "opacity": 0.15, **look}, x=x, y=field("low", **y), y2={"field": "high"}
    )
    fitted = _guide(trend, {"type": "line", **look}, x=x, y=field("ratio", **y))
    return {"data": {"values": data}, "height": 220, "layer": [_at_one("y", y), band, points, fitted]}


def ratio_against_ratio(pairs: pd.DataFrame, titles: tuple[str, str]) -> Spec:
    """Two formulas test by test: `ratio` on x and `other` on y."""
    both = [*pairs["ratio"], *pairs["other"]]
    axes = {name: log_axis(both, title) for name, title in zip("xy", titles, strict=True)}
    data, points = _tests(pairs, pairs["ratio"], pairs["other"], axes)
    return {"data": {"values": data}, "height": 290, "layer": [*map(_at_one, axes, axes.values()), points]}
