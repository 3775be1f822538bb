"""Charts of many formulas at once, in plain Vega-Lite."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd

from dashboard.charts.drawing import BLUE, GREY, LEGEND, PALETTE, Spec, clicks, field, log_axis
from dashboard.widgets import labels
from dashboard.widgets.labels import Label

_KINDS = {
    "empirical": ("circle", PALETTE[0]),
    "analytical": ("square", PALETTE[1]),
    "numerical": ("diamond", PALETTE[2]),
    "typed": ("triangle-up", PALETTE[3]),
    "fitted": ("cross", PALETTE[4]),
    "learnt": ("triangle-down", PALETTE[5]),
    "baseline": ("triangle-left", GREY),
}
_ROW = 31
# Two of these fill a paper's column.
_PANEL = 122
MARKS = "The mark is the mean, and the line runs from the 5th to the 95th percentile."
PANEL_MARKS = "Circles are results, triangles lower bounds, and the line is 1:1."


def distributions(scores: pd.DataFrame, axis_title: str) -> Spec:
    """A row per formula: its percentiles, its mean and, if there is one, the mean's interval.

    Names stand above their rows, so that a phone or a journal's column leaves the plot its width.
    """
    ends = [name for name in ("p05", "p95", "mean_low", "mean_high") if name in scores]
    data = scores[["formula", "title", "n", "mean", "median", "cv", *ends]].assign(
        kind=scores["kind"].map(labels.word),
        row=range(len(scores)),
        summary=[
            f"{mean:.2f} · {labels.percent('', 0).show(cv)} · n {n:,}"
            for mean, cv, n in zip(scores["mean"], scores["cv"], scores["n"], strict=True)
        ],
    )
    drawn = set(scores["kind"].tolist())
    kinds = {labels.word(kind): look for kind, look in _KINDS.items() if kind in drawn}
    legend = LEGEND | {"columns": 3}
    shapes, colours = zip(*kinds.values(), strict=True)
    x = log_axis(data[ends].to_numpy(float).ravel(), axis_title, grid=False)
    y = field("row", scale={"domain": [len(data) - 0.6, -0.75], "nice": False}, axis=None)
    colour = field("kind", "nominal", scale={"domain": list(kinds), "range": colours}, legend=legend)
    figures = [field(c, title=labels.column(c).name, format=".2f") for c in ("mean", "median", "p05", "p95")]
    tooltip = [
        field("title", "nominal", title="Formula"),
        field("n"),
        *figures,
        field("cv", title="CV", format=".1%"),
    ]

    def span(low: str, high: str, **look: Any) -> Spec:
        encoding = {"x": field(low, **x), "x2": {"field": high}, "y": y, "color": colour}
        return {"mark": {"type": "rule", **look}, "encoding": encoding}

    def words(name: str, place: Any, **look: Any) -> Spec:
        encoding = {"x": {"value": place}, "y": y, "text": {"field": name}}
        return {"mark": {"type": "text", "align": "left", "aria": False, **look}, "encoding": encoding}

    means = {
        "mark": {"type": "point", "filled": True, "size": 70, "opacity": 1, "cursor": "pointer"},
        "params": clicks("formula"),
        "encoding": {
            "x": field("mean", **x),
            "y": y,
            "color": colour,
            "shape": field("kind", "nominal", scale={"domain": list(kinds), "range": shapes}, legend=legend),
            "tooltip": tooltip,
        },
    }
    at_one = {
        "mark": {"type": "rule", "color": GREY, "opacity": 0.6},
        "transform": [{"filter": "datum.row == 0"}],
        "encoding": {"x": {"datum": 1, "type": "quantitative", **x}},
    }
    interval = [span("mean_low", "mean_high", strokeWidth=8, opacity=0.4)] if "mean_low" in ends else []
    return {
        "data": {"values": data},
        "view": {"stroke": None},
        "height": _ROW * len(data) + 12,
        "layer": [
            at_one,
            span("p05", "p95", strokeWidth=1.5),
            *interval,
            means,
            # Text is placed from the left edge, and so needs no room of its own beside the plot.
            words("title", 0, dy=-12, limit={"expr": "width + 105"}),
            words("summary", "width", dx=6),
        ],
    }


def panels(ratios: pd.DataFrame, tests: pd.DataFrame, label: Label, ratio: str) -> Spec:
    """Calculated against measured, a panel for each column of `ratios`, with its n, mean and CV."""
    exp, frames = tests["exp"] * label.scale, []
    for title, values in ratios.items():
        figures = (
            f"n {values.count():,}, mean {values.mean():.2f}, CV {100 * values.std() / values.mean():.0f} %"
        )
        panel = "\n".join([*textwrap.wrap(str(title), 27), figures])
        calc = exp * values if ratio == "calc/exp" else exp / values
        bound = np.where(tests["is_lower_bound"].fillna(False), "triangle-right", "circle")
        frames.append(pd.DataFrame({"panel": panel, "exp": exp, "calc": calc, "bound": bound}).dropna())
    data = pd.concat(frames, ignore_index=True)
    place = log_axis(data[["exp", "calc"]].to_numpy().ravel(), None, also=(), grid=False)
    points = {
        "mark": {"type": "point", "size": 14, "strokeWidth": 0.7, "color": BLUE, "opacity": 0.8},
        "encoding": {
            "x": field("exp", **place | {"title": f"Measured {label}"}),
            "y": field("calc", **place | {"title": f"Calculated {label}"}),
            "shape": field("bound", "nominal", scale=None),
        },
    }
    diagonal = {
        "mark": {"type": "rule", "color": GREY},
        "transform": [{"aggregate": [{"op": "count", "as": "tests"}]}],
        "encoding": {
            "x": {"value": 0},
            "y": {"value": "height"},
            "x2": {"value": "width"},
            "y2": {"value": 0},
        },
    }
    header = {
        "title": None,
        "labelExpr": r"split(datum.value, '\n')",
        "labelPadding": 2,
        "labelLimit": 0,
        "labelBaseline": "bottom",
    }
    return {
        "data": {"values": data},
        "facet": field("panel", "nominal", sort=list(data["panel"].unique()), header=header),
        "columns": 2,
        "spacing": 14,
        "spec": {"width": _PANEL, "height": _PANEL, "layer": [diagonal, points]},
    }
