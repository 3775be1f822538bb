"""Charts of one member: its section, its curves and its predictions."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import pandas as pd

from dashboard.charts.drawing import BLUE, GREEN, GREY, ORANGE, PINK, VERMILION, Chart, colours, legend
from dashboard.widgets.labels import Label
from dashboard.widgets.units import Units, label_in

# Each curve's colour, width and dashes; the dashes tell them apart in a grey print.
_STYLES = {
    "Measured": (GREY, 0.7, [1, 0]),
    "Envelope": (BLUE, 2.2, [1, 0]),
    "Idealisation": (ORANGE, 2.0, [7, 3]),
    "Fibre model": (GREEN, 2.2, [3, 2]),
}
_RANGES = ["In range", "Outside the range"]


def section(outlines: pd.DataFrame, size: int = 180, units: Units = "si") -> Chart:
    """The section to scale, with the load along the depth. What is assumed is hollow or dashed."""
    concrete = outlines[outlines["part"] == "concrete"]
    half, depth = concrete["x_mm"].max(), concrete["depth_mm"].max()
    # A wall is drawn up to twice as long, so that its web can be seen.
    pixels = min(size / (2 * half), size * min(max(depth / (6 * half), 1), 2) / depth)
    length = label_in(Label("", "mm"), units).show
    bare = alt.Axis(grid=False, domain=False, ticks=False, labels=False, titlePadding=6)
    base = alt.Chart(outlines).encode(
        x=alt.X(
            "x_mm:Q", title=length(2 * half), scale=alt.Scale(domain=[-half, half], nice=False), axis=bare
        ),
        y=alt.Y(
            "depth_mm:Q",
            title=f"h = {length(depth)}",
            scale=alt.Scale(domain=[depth, 0], nice=False),
            axis=bare,
        ),
        order="step:Q",
        detail="outline:N",
    )
    marks: dict[str, dict[str, Any]] = {
        "concrete": {"stroke": GREY, "fill": GREY, "fillOpacity": 0.2},
        "tie": {"stroke": ORANGE},
        "bar": {"stroke": BLUE, "fill": BLUE},
    }
    assumed: dict[str, dict[str, Any]] = {
        "tie": {"stroke": ORANGE, "strokeDash": [3, 2]},
        "bar": {"stroke": BLUE},
    }
    layers = [
        base.transform_filter((alt.datum.part == part) & (alt.datum.is_assumed == is_assumed)).mark_line(
            strokeWidth=1.2, **style
        )
        for is_assumed, styles in ((False, marks), (True, assumed))
        for part, style in styles.items()
    ]
    return alt.layer(*layers).properties(width=2 * half * pixels, height=depth * pixels)


def force_drift(
    curves: Mapping[str, pd.DataFrame], marks: pd.DataFrame | None, force: str, units: Units = "si"
) -> Chart:
    """Curves named as in _STYLES, with drift, force_kn and maybe direction; `marks` also has `point`."""
    parts = [curve.assign(curve=name, order=range(len(curve))) for name, curve in curves.items()]
    data = pd.concat(parts).reindex(columns=["curve", "order", "direction", "drift", "force_kn"])
    names, label = list(curves), label_in(Label(force, "kN"), units)
    data["force_kn"] *= label.scale
    colour, _, dash = zip(*(_STYLES[name] for name in names), strict=True)
    place = {
        "x": alt.X("drift:Q", title="Drift θ [%]", axis=alt.Axis(tickCount=10)),
        "y": alt.Y("force_kn:Q", title=str(label)),
    }
    key = alt.Legend(
        title=None, orient="top", columns=2, symbolType="stroke", symbolSize=500, symbolStrokeWidth=2
    )
    lines = (
        alt.Chart(data.assign(drift=100 * data["drift"], width=[_STYLES[name][1] for name in data["curve"]]))
        .mark_line()
        .encode(
            **place,
            order="order:Q",
            detail="direction:N",
            color=alt.Color("curve:N", scale=alt.Scale(domain=names, range=list(colour)), legend=key),
            strokeDash=alt.StrokeDash("curve:N", scale=alt.Scale(domain=names, range=list(dash)), legend=key),
            strokeWidth=alt.StrokeWidth("width:Q", scale=None),
        )
    )
    if marks is None or marks.empty:
        return lines.properties(height=380)
    points = alt.Chart(
        marks.assign(drift=100 * marks["drift"], force_kn=marks["force_kn"] * label.scale)
    ).mark_point(size=80, filled=True, opacity=1, color=VERMILION)
    tooltip = [
        alt.Tooltip("point:N", title="Point"),
        alt.Tooltip("drift:Q", title="θ [%]", format=".2f"),
        alt.Tooltip("force_kn:Q", title=label.unit, format=".1f"),
    ]
    points = points.encode(
        **place, shape=alt.Shape("point:N", legend=legend(VERMILION, columns=1)), tooltip=tooltip
    )
    return alt.layer(lines, points).properties(height=380)


def line(curve: pd.DataFrame, x: tuple[str, Label], y: tuple[str, Label]) -> Chart:
    """One curve, in the order of its rows."""
    data = pd.DataFrame(
        {"x": curve[x[0]] * x[1].scale, "y": curve[y[0]] * y[1].scale, "order": range(len(curve))}
    )
    marks = alt.Chart(data).mark_line(color=BLUE)
    return marks.encode(
        x=alt.X("x:Q", title=str(x[1])), y=alt.Y("y:Q", title=str(y[1])), order="order:Q"
    ).properties(height=260)


def predictions(
    found: pd.DataFrame,
    label: Label,
    measured: float | None = None,
    *,
    bound: bool = False,
    in_order: bool = False,
) -> Chart:
    """Values along one axis, the largest first unless `in_order`. `low` to `high` and `measured` are lines.

    Names stand above their rows, so that a phone leaves the plot its width.
    """
    data = found.dropna(subset="calc").reindex(columns=["title", "calc", "low", "high", "in_range", "reason"])
    data = data if in_order else data.sort_values("calc", ascending=False)
    data = data.assign(
        **{name: data[name] * label.scale for name in ("calc", "low", "high")},
        shown=data["calc"].map(label.show),
        row=range(len(data)),
        in_range=data["in_range"].map({True: _RANGES[0], False: _RANGES[1]}),
        reason=data["reason"].astype(object).fillna(""),
    )
    axis: dict[str, Any] = {
        "title": str(label),
        "scale": alt.Scale(zero=True),
        "axis": alt.Axis(grid=False, tickCount=6),
    }
    rows = alt.Chart(data).encode(
        y=alt.Y("row:Q", scale=alt.Scale(domain=[len(data) - 0.6, -0.8], nice=False), axis=None)
    )
    marked: dict[str, Any] = {}
    if (data["in_range"] == _RANGES[1]).any():
        shape = alt.Shape("in_range:N", scale=alt.Scale(domain=_RANGES), legend=legend())
        marked = {"color": colours("in_range", _RANGES), "shape": shape}
    tooltip = [
        alt.Tooltip("title:N", title="Formula"),
        alt.Tooltip("shown:N", title=label.name),
        alt.Tooltip("reason:N", title="Warning"),
    ]
    layers = [
        rows.mark_rule(color=GREY, opacity=0.25),
        rows.mark_rule(color=BLUE, strokeWidth=3, opacity=0.45).encode(x=alt.X("low:Q", **axis), x2="high:Q"),
        rows.mark_point(filled=True, size=80, opacity=1, color=BLUE).encode(
            x=alt.X("calc:Q", **axis), tooltip=tooltip, **marked
        ),
        rows.mark_text(align="left", dy=-13, limit=alt.expr("width + 50"), aria=False).encode(
            x=alt.value(0), text="title:N"
        ),
        rows.mark_text(align="left", dx=8, aria=False).encode(x=alt.value("width"), text="shown:N"),
    ]
    if measured is not None:
        words = f"Measured {'≥ ' * bound}{label.show(measured)}"
        test = alt.Chart(pd.DataFrame({"value": [measured * label.scale], "text": [words]}))
        test = test.encode(x=alt.X("value:Q", **axis))
        layers += [
            test.mark_rule(color=PINK, strokeWidth=2),
            test.mark_text(color=PINK, dy=-7, fontSize=12).encode(text="text:N", y=alt.value(0)),
        ]
    return alt.layer(*layers).properties(height=32 * len(data) + 12)
