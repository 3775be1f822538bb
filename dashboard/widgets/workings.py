"""A formula as it is printed, and worked out for one member."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.session import ask
from dashboard.widgets import filters, labels, tables
from dashboard.widgets.text import bullets, plain, reporting
from dashboard.widgets.units import Units, label_in, text_in, values_in

# A stored test's number, or a member as columns of the table `specimen`.
Subject = int | Mapping[str, Any]

_NUMBER = labels.Label("")


def introduce(formula: rcdrift.FormulaDescription) -> None:
    if formula.latex:
        st.latex(formula.latex)
    equation = formula.equation and f"Equation: {formula.equation}"
    parts = filter(None, [f"{labels.word(formula.kind)} formula", formula.citation, equation])
    st.caption(plain(" ".join(f"{part.rstrip('.')}." for part in parts)))
    st.markdown(
        f"**Standing:** {formula.standing}.\n\n**Range:** {plain(formula.validity or 'none stated')}."
    )
    notes = st.expander("Notes and inputs", key="notes", on_change="rerun")
    if not notes.open:
        return
    with notes:
        st.markdown(plain(formula.description or ""))
        st.caption(plain(f"Its id in commands and SQL is {formula.formula}."))
        tables.show(formula.inputs, "inputs", tables.headings(formula.inputs, "symbol unit", "meaning"))


def steps(subject: Subject, formulas: list[str], units: Units = "si") -> None:
    """The worked steps of one of these formulas of the chosen quantity."""
    quantity = filters.quantity()
    titles, label = labels.formula_titles(quantity), label_in(labels.quantities()[quantity].label, units)
    chosen = st.selectbox("Worked steps of", formulas, format_func=titles.__getitem__, key="worked")
    worked = ask(rcdrift.explain, subject, chosen, quantity)
    if worked.formula.latex:
        st.latex(worked.formula.latex)
    as_printed = " The equation is in its own units; the values below are converted."
    st.caption(f"{worked.formula.standing}.{as_printed * (units == 'us' and bool(worked.formula.latex))}")
    reason = text_in(worked.reason or "", units)
    if worked.calc is None:
        st.info(plain(f"No value: {reason}."))
    else:
        outside = "" if worked.in_range else plain(f", outside the formula's range: {reason}")
        st.markdown(f"**{plain(label.name)} = {plain(label.show(worked.calc))}**{outside}.")
    left, right = st.columns([3, 2], gap="medium")
    with left:
        headings = tables.headings(worked.inputs, "symbol value unit meaning", symbol="Input")
        tables.show(values_in(worked.inputs, units), "worked_inputs", headings, wrap=True)
    with right:
        if not worked.steps.empty:
            shown = values_in(worked.steps, units)
            texts = shown["text"].map(lambda text: text_in(text, units), na_action="ignore")
            shown["value"] = texts.astype(object).fillna(shown["value"].map(_NUMBER.show))
            tables.show(shown, "worked_steps", tables.headings(shown, "step value unit"), wrap=True)
    if worked.assumptions:
        st.markdown("**Assumptions**")
        bullets([text_in(line, units) for line in worked.assumptions])


def _reasons_in(table: pd.DataFrame, units: Units) -> pd.DataFrame:
    return table.assign(reason=table["reason"].map(lambda text: text_in(text, units), na_action="ignore"))


def limit_states(subject: Subject, units: Units = "si") -> None:
    role = st.segmented_control("Seismic member", ["Primary", "Secondary"], default="Primary", required=True)
    with reporting(as_note=True):
        states = _reasons_in(ask(rcdrift.limit_states, subject, secondary=role == "Secondary"), units)
        states["title"] = [
            labels.formula_titles("theta_y" if state == "DL" else "theta_u")[name]
            for state, name in zip(states["limit_state"], states["formula"], strict=True)
        ]
        headings = tables.headings(
            states,
            "limit_state title mean gamma_el capacity reason",
            mean=labels.percent("Mean θ"),
            capacity=labels.percent("Capacity θ"),
            reason="Warning",
        )
        tables.show(
            states, "limit_states", headings, about=f"Eurocode 8 limit states, {role} member", wrap=True
        )
        st.caption(
            "EN 1998-3: damage limitation (DL), significant damage (SD) and near collapse (NC). Shear is not "
            "checked, and seismic detailing is assumed unless the member says otherwise."
        )
    with st.expander("Confinement for each class of ductility"), reporting(as_note=True):
        classes = _reasons_in(ask(rcdrift.ductility_classes, subject), units)
        headings = tables.headings(
            classes,
            "code ductility_class structure mu_delta mu_phi required provided is_met reason",
            required=labels.Label("α ωwd required", decimals=3),
            provided=labels.Label("Provided", decimals=3),
            is_met="Met",
            reason="Note",
        )
        tables.show(classes, "ductility_classes", headings)
