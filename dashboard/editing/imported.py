"""The tests of the last import among all others, on calculated against measured."""

from collections import Counter

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.charts import drawing, ratios
from dashboard.editing import remedies
from dashboard.session import ask
from dashboard.widgets import labels
from dashboard.widgets.text import bullets

_NEW = "#d62f6b"
_MOST_NAMED = 12


def _chart(pairs: pd.DataFrame, new: "pd.Series[bool]", label: labels.Label) -> drawing.Spec:
    own = pairs[new].head(1000)
    chart = ratios.against_measured(pd.concat([drawing.sample(pairs[~new]), own]), label)
    among = [{"filter": {"field": "test_id", "oneOf": own["test_id"].tolist()}}]
    place = {name: drawing.field(name) for name in "xy"}
    ring = {"type": "point", "size": 170, "strokeWidth": 2.5, "color": _NEW, "opacity": 1, "tooltip": None}
    chart["layer"].append({"transform": among, "mark": ring, "encoding": place})
    if len(own) <= _MOST_NAMED:
        name = {"type": "text", "align": "left", "dx": 11, "color": _NEW, "fontWeight": "bold"}
        chart["layer"].append(
            {"transform": among, "mark": name, "encoding": place | {"text": {"field": "label"}}}
        )
    return chart


def _pairs(quantity: str, tests: list[int], collections: list[str]) -> pd.DataFrame:
    """The pooled tests and the new ones, which are not among them if another record stands for each."""
    own = ask(rcdrift.ratios, quantity, rcdrift.Selection(collection=tuple(collections)))
    if (own := own[own["test_id"].isin(tests)].dropna(subset="calc")).empty:
        return own
    pooled = ask(rcdrift.ratios, quantity)
    return pd.concat([pooled[~pooled["test_id"].isin(tests)].dropna(subset="calc"), own], ignore_index=True)


def _plot(tests: list[int], collections: list[str]) -> None:
    found = ((quantity, _pairs(quantity, tests, collections)) for quantity in labels.quantities())
    quantity, pairs = next((pair for pair in found if not pair[1].empty), ("", pd.DataFrame()))
    if not quantity:
        st.info("No formula scores them yet.")
        return
    counts, titles = (
        Counter(pairs.loc[pairs["test_id"].isin(tests), "formula"]),
        labels.formula_titles(quantity),
    )
    in_range = Counter(pairs.loc[pairs["in_range"].fillna(False), "formula"])
    names = sorted(counts, key=lambda name: (-counts[name], name != "ec8_total", -in_range[name]))
    formula = st.selectbox("Formula", names, format_func=lambda name: titles.get(name, name), width=420)
    pairs = pairs[pairs["formula"] == formula]
    chart = _chart(pairs, pairs["test_id"].isin(tests), labels.quantities()[quantity].label)
    drawing.show(chart, "new_tests", "The new tests on calculated against measured", opens="test", most=400)
    st.caption("The new tests are ringed. The line is 1:1.")


def show() -> None:
    report: rcdrift.ImportReport | None = st.session_state.get("imported")
    listed = ask(rcdrift.list_imports)
    if not report or not listed.loc[~listed["undone"], "import"].isin(report.imports).any():
        return
    with st.container(border=True):
        bullets([remedies.in_page_terms(line) for line in [*report.outcome, *report.notes]])
        if st.toggle("Show them among the other tests", key=f"show_{report.imports[0]}"):
            _plot(list(report.test_ids), report.collections)
