"""Does my own formula, or a refitted one, do better?"""

from functools import partial

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.charts import drawing, ratios
from dashboard.editing import access
from dashboard.session import ask, catalogue
from dashboard.widgets import filters, labels, links, scores, selections, tables, verdicts
from dashboard.widgets.text import plain, reporting

_MINE = "my_formula"
_EXAMPLE = "0.02 * 0.3^axial_ratio * shear_span_ratio^0.4 * 25^confinement"


def offer_to_save(formula: str | rcdrift.Calibration, basis: str) -> None:
    def save(name: str, description: str | None, replace: bool) -> str:
        quantity = filters.quantity()
        rcdrift.save_formula(
            catalogue(), name, formula, quantity, basis=basis, description=description, replace=replace
        )
        return f"The formula {name} is saved, and is now on the scoreboard."

    with st.expander("Save it as a formula"):
        if access.require("save"):
            with st.form("save", border=False):
                name = st.text_input(
                    "Name", placeholder="garcia2027", help="Small letters, digits and underscores.", width=300
                )
                description = st.text_input("Description")
                replace = st.checkbox("Replace a saved formula of that name")
                if st.form_submit_button("Save", type="primary"):
                    access.change(partial(save, name.strip(), description.strip() or None, replace))


def beside_the_others(board: pd.DataFrame) -> None:
    with st.expander("Beside the published formulas, on all the selected tests"):
        scores.table(board, "own_formula", opens=None)


def judge(own: str | rcdrift.Calibration, basis: str) -> None:
    """The verdict that a published formula gets."""
    found = ask(
        rcdrift.verdict,
        filters.quantity(),
        filters.selection(),
        ratio=filters.ratio(),
        typed={_MINE: own},
        basis=basis,
    )
    mine = found.table[found.table["formula"] == _MINE].merge(found.families[["family", "leader"]])
    if len(found.families) > 1:
        mine["leader"] = mine["leader"].map(
            labels.formula_titles(filters.quantity()) | {_MINE: "Your formula"}
        )
        headings = tables.headings(mine, "family standing n mean cv beats_baseline leader reason")
        tables.show(
            mine, "own_standing", headings, selection=filters.selection(), about="Your formula by family"
        )
    for family in found.families.to_dict("records"):
        words = found.titled(family["verdict"]).replace(f"“{_MINE}”", "“Your formula”")
        st.markdown(f"**{family['title']}.** {plain(words)}")
    if len(found.families) == 1:
        verdicts.ranking(found, opens=None)


def typed() -> None:
    quantity, selection, basis = filters.quantity(), filters.selection(), filters.basis()
    unit = str(rcdrift.list_quantities().set_index("quantity").at[quantity, "unit"])
    with st.form("typed", border=False):
        title = plain(f"{labels.quantities()[quantity].label.name}{f' in {unit}' if unit else ''} =")
        # Each quantity has an expression of its own.
        start, key = (_EXAMPLE, "expression") if quantity == "theta_u" else ("", f"expression_{quantity}")
        expression = st.text_input(title, start, key=key, bind="query-params", placeholder="An expression")
        st.form_submit_button("Score it", type="primary")
    with st.expander("Variables and functions"):
        st.markdown(
            "Use `+ - * / ^`, comparisons and `ln log10 exp sqrt abs min max where`, in N, mm and MPa."
        )
        tables.show(rcdrift.list_variables(), "variables")
    if not expression.strip():
        return
    own = {_MINE: expression}
    board = ask(
        rcdrift.score, quantity, selection, ratio=filters.ratio(), intervals=True, typed=own, basis=basis
    )
    if _MINE not in set(board["formula"]):
        if board.empty:
            selections.say_empty()
        else:
            st.info("This formula has no positive value on any selected test with a measurement.")
        return
    if "basis" in board:
        board = board[board["basis"] == basis]
    board = scores.titled(board, **{_MINE: "Your formula"})
    scores.figures(board[board["formula"] == _MINE].iloc[0], across=4)
    offer_to_save(expression, basis)
    judge(expression, basis)
    beside_the_others(board)


def show_fit(fit: rcdrift.Calibration, basis: str) -> None:
    board = scores.titled(
        fit.scores, fit_held_out="The fit, studies held out", fit_in_sample="The fit, in sample"
    )
    kinds = ask(rcdrift.list_formulas, filters.quantity()).set_index("formula")["kind"]
    board["kind"] = board["formula"].map(kinds).fillna("fitted")
    held_out = board[board["formula"] == "fit_held_out"]
    if held_out.empty:
        st.warning("No study could be held out, so the accuracy of this fit on new tests is not known.")
    else:
        st.markdown("**Accuracy on studies that the fit had not seen**")
        scores.figures(held_out.iloc[0], across=4)
    st.code(fit.expression, language=None, wrap_lines=True)
    if fit.notes:
        st.caption(plain(" ".join(fit.notes)))
    offer_to_save(fit, basis)
    coefficients = fit.coefficients.assign(
        interval=tables.interval(fit.coefficients["low"], fit.coefficients["high"], labels.Label(""))
    )
    headings = tables.headings(coefficients, "term role value interval p", interval="95 % interval")
    tables.show(coefficients, "coefficients", headings, selection=filters.selection(), about=fit.expression)
    judge(fit, basis)
    beside_the_others(board)
    label = labels.quantities()[filters.quantity()].label
    pairs = fit.predictions.assign(calc=fit.predictions["held_out"], in_range=True)
    if not held_out.empty:
        chart = ratios.against_measured(drawing.sample(pairs), label, logarithmic=True, calc="Held-out")
        drawing.show(
            chart,
            "held_out",
            f"A fitted power law, on studies held out. The line is 1:1. {ratios.MARKS}",
            opens="test",
            most=400,
        )
    titles = {
        "exp": "Measured",
        "held_out": "Held out",
        "held_out_low": "95 % from",
        "held_out_high": "95 % to",
        "fitted": "In sample",
    }
    headings = tables.headings(
        pairs, "label study", *titles, "is_lower_bound", **{c: label.named(t) for c, t in titles.items()}
    )
    tables.show(
        pairs, "fit_predictions", headings, opens="test", selection=filters.selection(), about=fit.expression
    )


def refit() -> None:
    offered, basis = rcdrift.calibration_terms(), filters.basis()
    with st.form("refit", border=False):
        terms = st.multiselect(
            "Terms of the power law",
            list(offered["term"]),
            list(offered.loc[offered["default"], "term"]),
            accept_new_options=True,
            help="The term ln(fc) gives a factor fc^c, and axial_ratio a factor c^ν. You can type others.",
            key="term",
            bind="query-params",
            wrap=True,
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            search = st.number_input(
                "Choose the best few",
                2,
                20,
                None,
                placeholder="Use all",
                width=180,
                key="at_most",
                bind="query-params",
                help="The most coefficients to keep. They are chosen anew for each set of held-out studies.",
            )
            censored = st.toggle(
                "Allow for lower bounds",
                True,
                help="The fit then lies above tests that stopped early, so its mean calc/exp exceeds 1.",
                key="censored",
                bind="query-params",
            )
            st.form_submit_button("Fit", type="primary")
    if not terms:
        st.info("Choose at least one term.")
        return
    with reporting(as_note=True):
        with st.spinner("Fitting, and testing on held-out studies…"):
            fit = ask(
                rcdrift.calibrate,
                filters.quantity(),
                filters.selection(),
                terms=tuple(terms),
                search=search,
                censored=censored,
                basis=basis,
                ratio=filters.ratio(),
            )
        show_fit(fit, basis)


def saved() -> None:
    listed = ask(rcdrift.saved_formulas)
    if listed.empty:
        st.info("No formula has been saved yet.")
        return
    columns = "formula quantity kind expression n_fitted held_out_cv selection description"
    headings = tables.headings(
        listed, columns, n_fitted=labels.count("Fitted to"), held_out_cv=labels.percent("Held-out CV", 1)
    )
    tables.show(listed, "saved_formulas", headings)
    names = {
        f"{name} ({labels.quantities()[of]})": (name, of)
        for name, of in listed[["formula", "quantity"]].to_numpy()
    }

    def delete(chosen: str) -> str:
        rcdrift.delete_formula(catalogue(), *names[chosen])
        return f"The formula {chosen} is deleted."

    if access.require("delete"):
        chosen = st.selectbox("Formula to delete", list(names), None, width=400)
        if chosen and st.button("Delete it", type="primary"):
            access.change(partial(delete, chosen))


st.title("Can another formula do better?", anchor=False)
selections.state()
links.views({"Type a formula": typed, "Refit a power law": refit, "Saved formulas": saved})
