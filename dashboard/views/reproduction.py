"""Do the thesis's printed statistics follow from its data?"""

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.session import ask
from dashboard.widgets import labels, links, tables

_FIGURES = {
    "symbol": labels.Label("Of"),
    "printed_mean": labels.ratio("Printed mean"),
    "mean": labels.ratio("Our mean"),
    "printed_cv": labels.percent("Printed CV", 1),
    "cv": labels.percent("Our CV", 1),
    "printed_n": labels.count("Printed n"),
    "n": labels.count("Our n"),
}
_SIDE_BY_SIDE = "table symbol title printed_mean mean printed_cv cv"


def titled(statistics: pd.DataFrame) -> pd.DataFrame:
    pairs = statistics[["quantity", "formula"]].to_numpy()
    return statistics.assign(
        title=[labels.formula_titles(quantity).get(formula, formula) for quantity, formula in pairs],
        symbol=[labels.quantities()[quantity].label.name for quantity, _ in pairs],
    )


def narrowed(checked: pd.DataFrame) -> pd.DataFrame:
    options = {column: list(dict.fromkeys(checked[column])) for column in ("verdict", "table")}
    for place, column in zip(st.columns(2), options, strict=True):
        title = labels.word(column)
        if chosen := place.multiselect(
            title, options[column], placeholder="All", key=column, bind="query-params"
        ):
            checked = checked[checked[column].isin(chosen)]
    return checked


def printed_statistics() -> None:
    with st.spinner("Recomputing the thesis's tables…"):
        checked = titled(ask(rcdrift.reproduce)).sort_values("mean", key=pd.isna, kind="stable")
    checked["verdict"] = checked["verdict"].map(labels.word)
    with st.grid(4):
        for verdict, rows in checked.groupby("verdict", sort=False):
            st.metric(str(verdict), len(rows))
    st.caption(
        "Each statistic printed in Barrera (2012), beside ours from the stored tests under the thesis's own "
        "conventions."
    )
    checked = narrowed(checked)
    others = "verdict ratio printed_n n collection definition reason"
    headings = tables.headings(checked, _SIDE_BY_SIDE, others, **_FIGURES)
    tables.show(checked, "reproduction", headings, about="Barrera (2012) reproduced", rows=16)
    named = (checked["table"] + " " + checked["title"].fillna("")).rename("row")
    reasons = (
        named.groupby(checked["reason"], sort=False).agg(lambda rows: "; ".join(rows.unique())).reset_index()
    )
    if not reasons.empty:
        tables.show(reasons, "reasons", tables.headings(reasons, row="Table and formula"), wrap=True)


def hinge_lengths() -> None:
    st.caption(
        "From each test's measured curvatures and deflections, by the thesis's section 6.6 and Annex K."
    )
    lengths = ask(rcdrift.measured_hinge_lengths)
    lengths["method"] = lengths["method"].map(labels.word)
    headings = tables.headings(
        lengths,
        "label collection method delta_y_mm hinge_length_mm hinge_length_over_h reason",
        delta_y_mm=labels.Label("δy", "mm", decimals=2),
        hinge_length_mm=labels.Label("Lp", "mm", decimals=0),
        hinge_length_over_h=labels.ratio("Lp/h"),
    )
    tables.show(lengths, "hinge_lengths", headings, opens="test", about="Hinge lengths", rows=18)


@st.cache_data(show_spinner="Running the fibre model on 250 columns…")
def compared_cases() -> pd.DataFrame:
    return rcdrift.compare_simulated_cases()


def simulations() -> None:
    st.caption(
        "Annex N's columns are simulations, not tests. The thesis divides each formula by its finite-element "
        "model, and we by our fibre model, so the figures need not agree."
    )
    compared = titled(compared_cases())
    headings = tables.headings(compared, _SIDE_BY_SIDE, "n", **_FIGURES)
    tables.show(compared, "simulations", headings, about="Annex N's simulated columns", rows=16)


st.title("Do we get the thesis's numbers?", anchor=False)
links.views({"Statistics": printed_statistics, "Hinge lengths": hinge_lengths, "Simulations": simulations})
