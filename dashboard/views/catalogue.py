"""Which tests are there, and where are there none?"""

import math
from functools import partial

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.charts import drawing
from dashboard.charts import tests as charts
from dashboard.editing import fetching
from dashboard.session import ask, catalogue
from dashboard.widgets import filters, labels, links, selections, tables
from dashboard.widgets.text import counted, plain

_COLUMNS = (
    "label study collection family failure_class axial_ratio shear_span_ratio fc_mpa theta_y theta_u",
    "theta_u_is_lower_bound shear_max_kn theta_peak theta_spalling theta_buckling theta_axial",
    "member shape loading failure_source b_mm h_mm ls_mm fy_mpa rho_l rho_sx rho_s",
    "has_history test_id duplicate_of",
)
_SPREAD = (
    "axial_ratio",
    "shear_span_ratio",
    "fc_mpa",
    "rho_l",
    "rho_s",
    "h_mm",
    "year",
    "theta_y",
    "theta_u",
)
_COVERED = ("axial_ratio", "fc_mpa", "shear_span_ratio", "rho_s", "rho_sx", "rho_l", "confinement")


def summary(tests: pd.DataFrame) -> str:
    repeated = tests["duplicate_of"].isin(tests["test_id"]).sum()
    sentence = f"{counted(len(tests), 'record')} in {counted(tests['collection'].nunique(), 'collection')}."
    return sentence + (
        f" {repeated:,} repeat a test that is listed under another collection." if repeated else ""
    )


def listing() -> None:
    search = st.text_input(
        "Search",
        placeholder="Author, year, specimen or collection",
        key="search",
        bind="query-params",
        icon=":material/search:",
    )
    tests = ask(rcdrift.list_tests, filters.selection(), search=search)
    if tests.empty:
        if ask(rcdrift.tally, filters.selection())["kept"]:
            elsewhere = len(ask(rcdrift.list_tests, search=search))
            advice = (
                f"Without the filters, {counted(elsewhere, 'record')} would."
                if elsewhere
                else "Try fewer words."
            )
            st.info(plain(f"No test matches “{search}”. {advice}"), icon=":material/search_off:")
        else:
            selections.say_empty(measured=False)
        return
    st.markdown(summary(tests))
    headings = tables.headings(tests, *_COLUMNS, duplicate_of=labels.count("Same test as no."))
    tables.show(
        tests,
        "tests",
        headings,
        opens="test",
        selection=filters.selection(),
        about="Tests",
        rows=16,
        paper="label study axial_ratio shear_span_ratio fc_mpa theta_u theta_u_is_lower_bound",
    )
    export = partial(rcdrift.export_tests, catalogue(), filters.selection(), search=search)
    formats = {"xlsx": "Excel", "csv": "CSV", "parquet": "Parquet"}
    tables.downloads(
        "all_values",
        formats,
        lambda suffix: export(format=suffix),
        "Export every value of these tests",
    )


def distributions() -> None:
    tests = ask(rcdrift.list_tests, filters.selection())
    tests = tests[~tests["duplicate_of"].isin(tests["test_id"])]
    if tests.empty:
        selections.say_empty(measured=False)
        return
    st.markdown(
        f"{counted(len(tests), 'test')}, each counted once. A chart leaves out those whose value is unknown."
    )
    with st.grid(3):
        for name in _SPREAD:
            if tests[name].notna().any():
                label = labels.column(name)
                drawing.show(charts.histogram(tests[name], label), f"spread_{name}", f"Tests by {label}")


def bin_names(cells: pd.DataFrame, prefix: str, label: labels.Label) -> list[str]:
    """Each cell's interval in the unit that the axis shows."""

    def name(low: float, high: float) -> str:
        if math.isnan(low):
            return "Unknown"
        if math.isinf(low) or math.isinf(high):
            return f"≤ {high:g}" if math.isinf(low) else f"> {low:g}"
        return f"{low:g} to {high:g}"

    limits = cells[[f"{prefix}low", f"{prefix}high"]].to_numpy(float) * label.scale
    return [name(*pair) for pair in limits]


def coverage() -> None:
    def axis(title: str, key: str, index: int) -> str:
        return st.selectbox(
            title,
            _COVERED,
            index,
            lambda name: str(labels.column(name)),
            key=key,
            bind="query-params",
            width=180,
        )

    with st.container(horizontal=True, vertical_alignment="bottom"):
        across, up = axis("Across", "across", 0), axis("Up", "up", 1)
        symbol = labels.quantities()[filters.quantity()].label.name
        measured = st.toggle(f"Only tests with a measured {symbol}", key="measured", bind="query-params")
    if across == up:
        st.info("Choose two different parameters.")
        return
    cells = ask(
        rcdrift.coverage, across, up, filters.selection(), quantity=filters.quantity() if measured else None
    )
    x, y = labels.column(across), labels.column(up)
    cells = cells.assign(bin=bin_names(cells, "", x), against_bin=bin_names(cells, "against_", y))
    known = cells[(cells["bin"] != "Unknown") & (cells["against_bin"] != "Unknown")]
    st.markdown(f"{(known['tests'] == 0).sum()} of the {len(known)} regions have no test.")
    marks = "“+2” is two studies known only by their ranges, whose tests are not counted."
    drawing.show(charts.coverage_map(cells, x, y), "coverage", f"Tests by {x} and {y}. {marks}")
    st.caption(marks)
    with st.expander("As a table"):
        headings = tables.headings(
            cells,
            "bin against_bin tests studies range_study_names",
            bin=str(x),
            against_bin=str(y),
            range_study_names="Studies known by ranges only",
        )
        tables.show(cells, "coverage", headings, selection=filters.selection(), about="Coverage")


def collections() -> None:
    listed = ask(rcdrift.list_collections)
    headings = tables.headings(listed, "collection name rows_held rows_described", "studies")
    tables.show(listed, "collections", headings, about="Collections")
    if (ask(rcdrift.public_sources)["rows_held"] == 0).any():
        fetching.button()
    for row in listed.to_dict("records"):
        with st.expander(plain(row["name"])):
            st.markdown(plain(row["description"]) if pd.notna(row["description"]) else "No description.")
            if pd.notna(row["citation"]):
                st.caption(plain(row["citation"]))
            composition = ask(rcdrift.described_composition, (row["collection"],))
            if not composition.empty:
                parts = ", ".join(
                    f"{kind} {tests:,}" for kind, tests in composition[["kind", "tests"]].to_numpy()
                )
                st.markdown(plain(f"As its source describes it: {parts}."))


def studies() -> None:
    listed, selection = ask(rcdrift.list_studies), filters.selection()
    for name in ("collection", "study"):
        if chosen := getattr(selection, name):
            listed = listed[listed[name].isin(chosen)]
    columns = "study collection year rows_held rows_described reference doi notes"
    tables.show(listed, "studies", tables.headings(listed, columns), about="Studies", rows=18)
    with st.expander("Parameter ranges, as the sources describe them"):
        ranges = ask(rcdrift.described_ranges, selection.collection)
        shown = ranges["parameter"].map(labels.column)
        scale = [label.scale for label in shown]
        ranges = ranges.assign(
            parameter=shown.map(str), low=ranges["low"] * scale, high=ranges["high"] * scale
        )
        tables.show(ranges, "described_ranges", about="Ranges described")


st.title("Which tests are in the catalogue?", anchor=False)
selections.state(measured=False)
PARTS = {
    "Tests": listing,
    "Distributions": distributions,
    "Coverage": coverage,
    "Collections": collections,
    "Studies": studies,
}
links.views(PARTS)
