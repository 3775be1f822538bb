"""Charts of many tests: how they are spread, and where there are none."""

import altair as alt
import numpy as np
import pandas as pd

from dashboard.charts.drawing import BLUE, GREY, ORANGE, Chart
from dashboard.widgets import labels

_MOST_BARS = 30


def histogram(values: "pd.Series[float]", label: labels.Label) -> Chart:
    known = values.dropna().to_numpy(float) * label.scale
    least = (np.ptp(known) or abs(known[0]) or 1.0) / _MOST_BARS
    step = min(s for lead in (1, 2, 5, 10) if (s := lead * 10 ** np.floor(np.log10(least))) >= least)
    # Rounded first, so that a value on an edge always falls in the bar that starts there.
    bins, counts = np.unique(np.floor(np.round(known / step, 6)), return_counts=True)
    data = pd.DataFrame({"low": bins * step, "high": (bins + 1) * step, "tests": counts})
    bars = alt.Chart(data).mark_bar(color=BLUE, binSpacing=1)
    return bars.encode(
        x=alt.X(
            "low:Q",
            bin="binned",
            title=label.axis,
            scale=alt.Scale(zero=False),
            axis=alt.Axis(tickCount=5, format="~f"),
        ),
        x2="high:Q",
        y=alt.Y("tests:Q", title="Tests", axis=alt.Axis(tickMinStep=1, format="d")),
        tooltip=[
            alt.Tooltip("low:Q", title="From", format=".3~g"),
            alt.Tooltip("high:Q", title="To", format=".3~g"),
            alt.Tooltip("tests:Q", title="Tests"),
        ],
    ).properties(height=140)


def coverage_map(cells: pd.DataFrame, x: labels.Label, y: labels.Label) -> Chart:
    """Tests per cell of two parameters, and beneath each count the studies known only by their ranges."""
    data = cells[["bin", "against_bin", "tests", "range_studies", "range_study_names"]].assign(
        described=[f"+{n}" if n else "" for n in cells["range_studies"]]
    )
    base = alt.Chart(data).encode(
        x=alt.X(
            "bin:N",
            sort=list(dict.fromkeys(data["bin"])),
            title=x.axis,
            axis=alt.Axis(labelAngle=-40, labelOverlap=False),
        ),
        y=alt.Y(
            "against_bin:N",
            sort=list(dict.fromkeys(data["against_bin"]))[::-1],
            title=y.axis,
            axis=alt.Axis(labelFlush=False),
        ),
        tooltip=[
            alt.Tooltip("tests:Q", title="Tests"),
            alt.Tooltip("range_study_names:N", title="Known by ranges only"),
        ],
    )
    shade = alt.Scale(type="sqrt", domain=[0, max(int(data["tests"].max()), 1)], range=["#e3f0f9", "#56B4E9"])
    held = alt.datum.tests > 0
    return alt.layer(
        base.mark_rect(stroke=GREY, strokeWidth=0.5).encode(
            fill=alt.when(held)
            .then(alt.Fill("tests:Q", scale=shade, legend=None))
            .otherwise(alt.value("transparent"))
        ),
        base.mark_text(dy=-6, fontSize=14).encode(
            text="tests:Q", color=alt.when(held).then(alt.value("black")).otherwise(alt.value(GREY))
        ),
        base.mark_text(dy=11, fontSize=11).encode(
            text="described:N", color=alt.when(held).then(alt.value("#6b3d00")).otherwise(alt.value(ORANGE))
        ),
    ).properties(height=48 * data["against_bin"].nunique())
