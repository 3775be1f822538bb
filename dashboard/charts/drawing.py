"""What all charts share: colours, axes, drawing on the page and export for a paper."""

import json
import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from dashboard.charts import paper
from dashboard.widgets import filters, labels, links
from dashboard.widgets.tables import downloads

# Okabe and Ito's colours, which readers with any colour vision tell apart.
BLUE, ORANGE, GREEN, PINK, VERMILION, SKY = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9"
PALETTE = (BLUE, ORANGE, GREEN, PINK, VERMILION, SKY)
# Legible on white and on the dark theme.
GREY = "#8a8f98"

Chart = Any
_TEXT = {False: "#31333f", True: "#e6e6e6"}
# In one line, legends are cut off on a phone and in a column.
_STACKED = {"legend": {"columns": 3, "layout": {"top": {"direction": "vertical", "margin": 2}}}}
_MOST_MARKS = 5000
# A Vega-Lite specification, whose data may be a frame. The busiest pages use these, as Altair is slow.
Spec = dict[str, Any]
LEGEND: Spec = {"title": None, "orient": "top", "offset": 6, "labelLimit": 0, "symbolOpacity": 1}
FORMATS = {"svg": "SVG", "pdf": "PDF", "png": "PNG"}

alt.data_transformers.disable_max_rows()
# Altair would check every object against its schema as it is built, which takes longer than the statistics.
alt.utils.schemapi.disable_debug_mode()


def colours(field: str, names: Sequence[str], palette: Sequence[str] = PALETTE) -> alt.Color:
    scale = alt.Scale(domain=list(names), range=[palette[i % len(palette)] for i in range(len(names))])
    return alt.Color(f"{field}:N", scale=scale, legend=legend())


def legend(colour: str | None = None, **more: Any) -> alt.Legend:
    """`colour` is for a legend of shapes alone, which would be black on the dark theme."""
    fill: dict[str, Any] = {"symbolFillColor": colour} if colour else {}
    return alt.Legend(**LEGEND, **fill, **more)


def _log_scale(values: Iterable[float], also: Sequence[float]) -> tuple[list[float], list[float]]:
    """The ends of a logarithmic axis that holds these values, and its ticks on round numbers."""
    known = [*also, *(float(value) for value in values if 0 < value < math.inf)]
    low, high = min(known) / 1.08, max(known) * 1.08
    steps = [(1, 1.1, 1.2, 1.5, 2, 3, 4, 5, 6, 7, 8, 9), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1,)]
    leading = steps[sum(high / low > span for span in (3, 12, 2000))]
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return [low, high], [
        tick for decade in decades for step in leading if low <= (tick := step * 10.0**decade) <= high
    ]


def log_axis(values: Iterable[float], title: str | None, also: Sequence[float] = (1.0,), **axis: Any) -> Spec:
    """A logarithmic x or y that holds these values."""
    domain, ticks = _log_scale(values, also)
    return {
        "title": title,
        "scale": {"type": "log", "domain": domain, "nice": False},
        "axis": {"values": ticks, "format": "~g", "labelOverlap": "greedy", **axis},
    }


def field(name: str, kind: str = "quantitative", **more: Any) -> Spec:
    return {"field": name, "type": kind, **more}


def sample(tests: pd.DataFrame) -> pd.DataFrame:
    """The tests to draw: all, or with a note as many as a browser can take."""
    if len(tests) <= _MOST_MARKS:
        return tests
    st.caption(
        f"{_MOST_MARKS:,} of the {len(tests):,} tests are drawn, chosen at random. The statistics use all."
    )
    return tests.sample(_MOST_MARKS, random_state=0)


def clicks(column: str) -> list[Spec]:
    """A layer's `params`, which let `show(..., opens=)` see which mark was clicked."""
    return [{"name": "clicked", "select": {"type": "point", "fields": [column], "toggle": False}}]


def as_json(chart: Chart | Spec) -> Spec:
    if not isinstance(chart, dict):
        return dict(chart.to_dict(validate=False))
    return chart | {"data": {"values": json.loads(chart["data"]["values"].to_json(orient="records"))}}


def _on_page(spec: Spec) -> Spec:
    # Sizes are those of the plot, so that legends and long labels never squeeze it.
    return {name: part for name, part in spec.items() if name != "data" or "datasets" in spec} | {
        "autosize": {"type": "pad" if "width" in spec else "fit-x", "contains": "padding"},
        "config": {"text": {"color": _TEXT[st.context.theme.type == "dark"], "fontSize": 12}, **_STACKED},
    }


def _panels(spec: Spec, about: str) -> None:
    """Each as a chart of its own, so that they fill a window of any width."""
    grid = st.grid(3, min_column_width=240)
    for title, data in spec["data"]["values"].groupby(spec["facet"]["field"], sort=False):
        *name, figures = title.splitlines()
        lines = [*textwrap.wrap(" ".join(name), 48), figures]
        heading = {"text": lines, "fontSize": 12, "fontWeight": "normal", "anchor": "middle"}
        panel = {"title": heading, "height": 220, "layer": spec["spec"]["layer"]}
        grid.vega_lite_chart(data, _on_page(panel), width="stretch", alt=f"{about}: {', '.join(lines)}")


def show(
    chart: Chart | Spec,
    name: str,
    about: str,
    *,
    opens: str | None = None,
    caption: str = "",
    most: int | None = None,
) -> None:
    """Draw a chart with its downloads. With `opens`, "test" or "formula", a click on a mark opens its own.

    It is at `most` so wide. The download carries `caption`: by default, `about` and the selection.
    """
    data, spec = (chart["data"]["values"], chart) if isinstance(chart, dict) else (None, as_json(chart))
    options: dict[str, Any] = {"width": "content" if "width" in spec else "stretch", "alt": about}
    if not caption:
        chosen = labels.selection(filters.selection())
        caption = f"{about.rstrip('.')}." + f" Selection: {chosen}." * (
            opens == "test" or chosen != "all tests"
        )
    with st.container(gap=None, key=f"chart_{name}", width=most or "stretch"):
        if "facet" in spec:
            _panels(spec, about)
        elif opens:
            event = st.vega_lite_chart(
                data, _on_page(spec), on_select="rerun", key=f"click_{name}", **options
            )
            for clicked in event["selection"].get("clicked") or ():
                links.go_to(opens, *clicked.values())
        else:
            st.vega_lite_chart(data, _on_page(spec), **options)
        downloads(
            name, FORMATS, lambda suffix: paper.figure(as_json(chart), caption, suffix), "Download chart"
        )
