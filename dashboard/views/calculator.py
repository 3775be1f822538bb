"""What do the formulas give for my member?"""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

import rcdrift
from dashboard.editing.remedies import UNCHECKED
from dashboard.editing.uploading import read_options
from dashboard.session import ask, catalogue
from dashboard.widgets import answer, curves, filters, labels, links, member_form, tables, workings
from dashboard.widgets.text import reporting
from dashboard.widgets.units import Units, label_in, retyped, text_in

_WORDS = {
    "member": "column",
    "shape": "rectangular",
    "loading": "cyclic",
    "n_tension": 3,
    "n_compression": 3,
    "n_web": 2,
    "tie_legs": 3,
}
_FIELDS = ("b", "h", "Ls", "cover", "db", "tie_diameter", "tie_spacing", "fc", "fy", "fyw", "N")
# An ordinary column to start from. It is no test.
_START = {
    "si": _WORDS | dict(zip(_FIELDS, (400, 400, 1600, 30, 20, 10, 100, 30, 500, 500, 960), strict=True)),
    "us": _WORDS | dict(zip(_FIELDS, (16, 16, 64, 1.5, 0.75, 0.375, 4, 4.5, 60, 60, 230), strict=True)),
}
_BY_FACE = ("n_tension", "n_compression", "n_web", "tie_legs")
_RECTANGULAR = ("b", *_BY_FACE)


def other(units: Units) -> Units:
    return "si" if units == "us" else "us"


def start(units: Units) -> dict[str, str]:
    return {name: str(value) for name, value in _START[units].items()}


def without_leftovers(typed: dict[str, str], units: Units) -> dict[str, str]:
    """A circle, or a wall with boundary bars, does not inherit what only the column to start from has."""
    by_boundary = typed["rho_boundary"] or typed["n_boundary"]
    left = _RECTANGULAR if typed["shape"] == "circular" else _BY_FACE if by_boundary else ()
    starts = start(units), retyped(start(other(units)), units)
    return typed | {name: "" for name in left if any(typed[name] == one[name] for one in starts)}


def convert() -> None:
    """As the units are switched: fill their form with the member that the other one held."""
    units = member_form.chosen_units()
    was = st.session_state.get("typed_member", {}).get(other(units), {})
    for name, text in retyped(was, units).items():
        st.session_state[f"{units}_{name}"] = member_form.as_entered(name, text)
        # Streamlit would leave out of the URL what is set before its field is first drawn.
        if text != start(units).get(name, ""):
            st.query_params[f"{units}_{name}"] = member_form.as_shown(name, text)


def worked_steps(member: Mapping[str, Any], units: Units) -> None:
    workings.steps(member, list(ask(rcdrift.predict, member, filters.quantity())["formula"]), units)


def computed_curves(member: Mapping[str, Any], units: Units) -> None:
    curves.computed(member, units=units)
    curves.section_curves(member, units)
    with reporting(as_note=True):
        tables.show(
            ask(rcdrift.slenderness, member), "slenderness", about="Whether second-order effects matter"
        )


def similar(member: Mapping[str, Any], units: Units) -> None:
    if len(weighed := ask(rcdrift.capacity, member).tests):
        st.caption(
            "The tests that weigh most in the catalogue's own prediction. The weights of all the tests add up"
            " to about 100 %, and some are negative."
        )
        headings = tables.headings(
            weighed,
            "label study weight theta_u is_lower_bound collection",
            weight=labels.percent("Weight", 1),
        )
        tables.show(weighed, "weighed_tests", headings, opens="test")
    tests = ask(rcdrift.similar_tests, member)
    st.caption("The tests nearest in ν, Ls/h, fc, ρl and ρsx. A distance under 1 is close.")
    headings = tables.headings(
        tests,
        "label study distance theta_u axial_ratio shear_span_ratio fc_mpa rho_l rho_sx",
        "loading failure theta_u_is_lower_bound",
        distance=labels.ratio("Distance"),
        fc_mpa=label_in(labels.column("fc_mpa"), units),
    )
    tables.show(tests, "similar_tests", headings, opens="test")


def from_file(_: object, units: Units) -> None:
    file = st.file_uploader("A table with one member in each row, as for an import. Nothing is stored.")
    if file:
        quantity = labels.quantities()[filters.quantity()]
        with st.container(horizontal=True):
            options = read_options()
        with st.spinner("Calculating…"):
            members = rcdrift.Upload(file.name, file.getvalue())
            found = rcdrift.predict(catalogue(), members, filters.quantity(), options=options)
        label = label_in(quantity.label, units)
        found = answer.in_rows(found, label, units)
        found["expected_failure"] = found["expected_failure"].map(labels.word, na_action="ignore")
        columns = "label title calc span bias n_tests in_range expected_failure reason"
        tables.show(found, "many_predictions", answer.headings(found, columns, label), about=str(quantity))


st.title("What do the formulas give for my member?", anchor=False)
with st.expander("Change the member", icon=":material/edit:"):
    system = member_form.choose_units(convert)
    st.caption("Switching converts the member last calculated. Any field takes a unit, as in 4500 psi or #6.")
    with st.form("member", border=False):
        typed = member_form.fields(system, system, _START[system], results=False, in_url=True)
        accepted = st.checkbox(UNCHECKED, key="unusual", bind="query-params")
        st.form_submit_button("Calculate", type="primary")
st.session_state["typed_member"] = {system: typed}
typed = without_leftovers(typed, system)
st.caption(member_form.summary(typed, system))
PARTS: dict[str, Callable[..., None]] = {
    "Predictions": answer.show,
    "Limit states": workings.limit_states,
    "Worked steps": worked_steps,
    "Curves": computed_curves,
    "Similar tests": similar,
    "Many members": from_file,
}
try:
    links.views(PARTS, rcdrift.read_member(typed, units=system, unchecked=accepted), system)
except rcdrift.RcdriftError as error:
    raise rcdrift.RcdriftError(text_in(str(error), system)) from error
