"""The scoreboard of the current selection, as several pages show it."""

from typing import Any

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.charts import drawing, rankings
from dashboard.session import ask
from dashboard.widgets import filters, labels, published, tables
from dashboard.widgets.text import plain

_COLUMNS = (
    *(
        "title",
        "n",
        "mean",
        "mean_interval",
        "median",
        "cv",
        "published",
        "p05",
        "p95",
        "cv_interval",
        "kind",
    ),
    *("checked", "unsafe", "rms_log", "fit_cv", "studies", "n_in_range", "n_lower_bound", "n_left_out"),
)


def titled(scores: pd.DataFrame, **titles: str) -> pd.DataFrame:
    known = ask(rcdrift.list_formulas, filters.quantity()).set_index("formula")
    about = {name: scores["formula"].map(known[name]) for name in ("checked", "purpose")}
    titles = labels.formula_titles(filters.quantity()) | titles
    return scores.assign(title=[titles.get(name, name) for name in scores["formula"]], **about)


def board(*groups: str) -> pd.DataFrame:
    asked = filters.quantity(), filters.selection()
    return titled(ask(rcdrift.score, *asked, ratio=filters.ratio(), by=groups, intervals=True))


def chart(scores: pd.DataFrame, name: str, opens: str | None = None) -> None:
    quantity, ratio = filters.quantity(), filters.ratio()
    marks = f"{rankings.MARKS} The thick bar is the mean's 95 % interval. Beside it: mean, CV and n."
    marks, chosen = f"{marks} {labels.UNVERIFIED}", labels.selection(filters.selection())
    caption = f"{labels.quantities()[quantity]}, {ratio}. {marks} Selection: {chosen}."
    spec = rankings.distributions(
        scores.assign(title=labels.marked(scores)), labels.ratio_axis(quantity, ratio)
    )
    drawing.show(spec, name, f"{ratio} of each formula", opens=opens, caption=caption)
    st.caption(marks)


def caveats() -> None:
    if sentences := ask(rcdrift.caveats, filters.quantity(), filters.selection()):
        st.caption(plain(" ".join(sentences)))


def table(scores: pd.DataFrame, name: str, *groups: str, opens: str | None = "formula") -> None:
    quantity, ratio, selection = filters.quantity(), filters.ratio(), filters.selection()
    shown = scores.assign(
        title=scores["title"].mask(scores["purpose"] == "limit", scores["title"] + " (design limit)"),
        mean_interval=tables.interval(scores["mean_low"], scores["mean_high"], labels.column("mean")),
        cv_interval=tables.interval(scores["cv_low"], scores["cv_high"], labels.percent("", 0)),
        published=scores["formula"].map(published.headline_figures(quantity, ratio, selection.collection)),
    )
    columns = tables.headings(
        shown,
        *groups,
        *(column for column in _COLUMNS if column in shown),
        *(name for name in ("n_in_sample", "n_assumed") if name in shown and shown[name].any()),
        "formula",
        mean_interval=labels.Label("95 % interval", help="Of the mean, from resampling whole studies"),
        cv_interval="CV's interval [%]",
        fit_cv=labels.percent("The fit's CV", 1, "Held out, on the tests that this formula covers"),
        formula="Id",
    )
    about = f"{labels.quantities()[quantity]}: {ratio}"
    paper = " ".join(
        [
            *groups,
            "title checked n mean",
            "mean_interval" * bool(shown["mean_low"].notna().any()),
            "median" * (not groups),
            "cv",
        ]
    )
    tables.show(shown, name, columns, opens=opens, selection=selection, about=about, rows=30, paper=paper)


def figures(row: "pd.Series[Any]", across: int = 2, note: str = "") -> None:
    """One formula's n, mean, median and CV, each over its interval."""
    grid = st.grid(across, min_column_width=150)
    grid.metric("Tests", f"{row['n']:,}")
    for name in ("mean", "median", "cv"):
        label, low, high = labels.column(name), row[f"{name}_low"], row[f"{name}_high"]
        grid.metric(
            label.name if name == "cv" else f"{label.name} {filters.ratio()}",
            label.show(row[name]),
            f"{label.show(low)} to {label.show(high)}" if pd.notna(low) else None,
            delta_color="off",
            delta_arrow="off",
        )
    parts = {"studies": "Studies", "n_in_range": "In range", "n_lower_bound": "Lower bounds"}
    counts = [f"{words}: {row[name]:,}." for name, words in parts.items() if name in row]
    intervals = "Under each figure is its 95 % interval." * bool(pd.notna(row["mean_low"]))
    st.caption(" ".join(filter(None, [*counts, intervals, note])))
