"""What is known of one test, and how well is it predicted?"""

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.charts import drawing, members
from dashboard.editing import corrections
from dashboard.session import ask
from dashboard.widgets import curves, filters, labels, links, selections, tables, workings
from dashboard.widgets.text import bullets, plain

_FIGURES = (
    "axial_ratio",
    "shear_span_ratio",
    "fc_mpa",
    "rho_l",
    "rho_sx",
    "theta_y",
    "theta_u",
    "shear_max_kn",
)
_IF_KNOWN = ("strength_ratio", "theta_peak", "theta_spalling", "theta_buckling", "theta_axial")
_FAILURE_SOURCES = {"reported": "", "linked": ", by a linked record", "inferred": ", inferred from Vp/Vo"}


def overview(test: rcdrift.Description) -> None:
    known = test.summary
    left, right = st.columns([2, 5], gap="medium")
    with left:
        if test.section.empty:
            st.caption("The source does not give enough to draw the section.")
        else:
            drawing.show(members.section(test.section), "section", "The section, to scale")
            if test.section["is_assumed"].any():
                st.caption("Hollow bars and dashed ties are assumed.")
            widths = test.section.query("part == 'concrete'")["x_mm"].abs().nunique()
            if known.get("shape") == "flanged" and widths == 1:
                st.caption("The web alone: the flanges' sizes are not held.")
    with right:
        words = [labels.word(known[c]) for c in ("shape", "member", "loading", "setup") if c in known]
        if "failure_class" in known:
            source = _FAILURE_SOURCES[known["failure_source"]]
            words.append(f"Failure: {labels.word(known['failure_class']).lower()}{source}")
        bounds = set(test.observations.query("is_preferred and is_lower_bound.fillna(False)")["quantity"])
        st.markdown(" ".join(f":gray-badge[{word}]" for word in words))
        with st.grid(4, min_column_width=110):
            for column in (*_FIGURES, *(name for name in _IF_KNOWN if name in known)):
                label = labels.column(column)
                bound = "≥ " if column in bounds else ""
                st.metric(
                    label.name, plain(bound + label.show(known.get(column, float("nan")))), help=label.help
                )
        st.caption(plain(test.reference or labels.study(known)))
    for remark in ask(rcdrift.drift_remarks, int(known["test_id"])):
        st.info(plain(remark), icon=":material/difference:")


def predictions(number: int, _: rcdrift.Description) -> None:
    quantity = labels.quantities()[filters.quantity()]
    found = ask(rcdrift.list_predictions, number, filters.quantity())
    about = ask(rcdrift.list_formulas, filters.quantity())[["formula", "checked", "purpose"]]
    found = found.merge(about).assign(title=labels.marked)
    # Those that hold this test first, and the variants of a publication together.
    found = found.assign(by_name=found["title"].str.casefold()).sort_values(
        ["in_range", "by_name"], ascending=[False, True]
    )
    bounded = found["is_lower_bound"].fillna(False)
    st.caption(f"Formulas for the {quantity.in_a_sentence}. Choose another quantity on the left.")
    if found["calc"].notna().any():
        measured = found["exp"].dropna().unique()
        value = measured[0] if len(measured) == 1 else None
        chart = members.predictions(found, quantity.label, value, bound=bool(bounded.any()))
        line = "The line is the measured value" + ", a lower bound" * bool(bounded.any())
        drawing.show(chart, "predictions", f"{quantity} of test no. {number} by each formula. {line}")
        st.caption(f"{line}. " * (len(measured) == 1) + labels.UNVERIFIED)
    found["ratio"] = found["calc_over_exp"] ** (1 if filters.ratio() == "calc/exp" else -1)
    measured_label = quantity.label.named("Measured")
    if bounded.any():
        bare, sign = (
            labels.Label("", "", quantity.label.scale, quantity.label.decimals),
            "≤" if filters.ratio() == "calc/exp" else "≥",
        )
        for name, label, prefix in (("exp", bare, "≥"), ("ratio", labels.ratio(""), sign)):
            texts = found[name].map(label.show, na_action="ignore").astype(object)
            found[name] = texts.mask(bounded & texts.notna(), f"{prefix} " + texts.fillna(""))
        measured_label = labels.Label("Measured", quantity.label.unit)
    headings = tables.headings(
        found,
        "title checked calc exp ratio reason",
        calc=quantity.label.named("Calculated"),
        exp=measured_label,
        ratio=labels.ratio(filters.ratio()),
        reason="Outside the range, or no value",
    )
    tables.show(found, "predictions", headings, about=f"Test {number}: {quantity}", wrap=True)
    workings.steps(number, list(found["formula"]))


def properties(number: int, test: rcdrift.Description) -> None:
    fields = rcdrift.list_fields("si").set_index("field")
    values = ask(rcdrift.stored_values, number)
    cells = test.provenance.dropna(subset=["field", "typed"])
    latest = cells[cells["import_id"] == cells.groupby("field")["import_id"].transform("max")]
    typed = (latest["header"] + " = " + latest["typed"]).groupby(latest["field"]).agg(" · ".join)
    rows = [
        {
            "property": fields.at[field, "label"],
            "value": labels.word(value) if fields.at[field, "kind"] == "word" else labels.any_value(value),
            "unit": fields.at[field, "unit"],
            "typed": typed.get(field),
        }
        for field, value in values.items()
        if value is not None and not fields.at[field, "is_result"]
    ]
    table = pd.DataFrame(rows)
    headings = tables.headings(table, typed="In the source")
    tables.show(table, "properties", headings, about=f"Test {number}", wrap=True)
    st.subheader("Assumptions", anchor=False)
    bullets(list(test.assumptions["assumption"]) or ["None."])
    if not test.provenance.empty:
        st.subheader("Every cell of the source", anchor=False)
        headings = tables.headings(
            test.provenance,
            "import_id file_name row_number header typed unit",
            import_id="Import",
            file_name="File",
            row_number="Row",
            typed="As typed",
            unit="Read in",
        )
        tables.show(test.provenance, "source", headings, about=f"Source of test {number}")


def measurements(number: int, test: rcdrift.Description) -> None:
    found = test.observations
    if found.empty:
        st.info("No result of this test is stored.")
        return
    shown = [
        labels.ratio("") if unit == "h" else labels.quantities()[quantity].label
        for quantity, unit in zip(found["quantity"], found["unit"], strict=True)
    ]
    table = found.assign(
        value=found["value"] * [label.scale for label in shown],
        unit=["h" if unit == "h" else label.unit for unit, label in zip(found["unit"], shown, strict=True)],
        basis=found["basis"].map(labels.word),
    )
    columns = "quantity value unit definition origin is_lower_bound is_preferred basis"
    tables.show(
        table,
        "measurements",
        tables.headings(table, columns, basis="Of the"),
        rows=30,
        about=f"Test {number}",
    )


def other_records(number: int, _: rcdrift.Description) -> None:
    others = ask(rcdrift.other_records, number)
    if others.empty:
        st.info("No other collection is known to hold this test.")
    else:
        tables.show(others, "other_records", opens="test", about=f"Other records of test {number}")
        differing = ask(rcdrift.disagreements, test_id=number)
        if not differing.empty:
            st.subheader("Where they disagree", anchor=False)
            corrections.disagreement_table(differing)
    corrections.settle_links(number)


def page() -> None:
    selections.state(measured=False)
    number = links.pick_test()
    if number is None:
        return
    test = ask(rcdrift.describe, number)
    overview(test)
    parts = {
        "Curve": lambda number, _: curves.show(number),
        "Predictions": predictions,
        "Properties": properties,
        "Measurements": measurements,
        "Other records": other_records,
        "Edit": lambda number, _: corrections.edit(number),
    }
    links.views(parts, number, test)


page()
