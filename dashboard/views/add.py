"""How do I get my tests in, or put one right?"""

from functools import partial
from typing import Any

import streamlit as st

import rcdrift
from dashboard.editing import access, backups, corrections, imported, uploading
from dashboard.editing.remedies import UNCHECKED
from dashboard.session import ask, catalogue
from dashboard.widgets import labels, links, member_form, tables
from dashboard.widgets.text import counted

_TEMPLATES: dict[str, tuple[str, dict[str, Any]]] = {
    "template_si": ("Template, SI units", {}),
    "template_us": ("Template, US units", {"units": "us"}),
    "template_fardis": ("Template, Fardis's ratios", {"notation": "fardis"}),
}


def from_file() -> None:
    imported.show()
    if file := st.file_uploader(
        "A table of tests: CSV, TSV, Excel or ODS, in any units",
        key=f"file_{st.session_state.get('upload_count', 0)}",
    ):
        uploading.begin("upload", rcdrift.Upload(file.name, file.getvalue()))
    if "upload" in st.session_state:
        uploading.review("upload")
        return
    with st.container(horizontal=True):
        for name, (title, options) in _TEMPLATES.items():
            tables.downloads(
                name, {"xlsx": "Excel", "csv": "CSV"}, partial(rcdrift.import_template, **options), title
            )


def pasted() -> None:
    imported.show()
    draft = st.session_state.get("paste")
    with st.form("pasting", border=False):
        text = st.text_area(
            "Cells copied from a spreadsheet, with their headings",
            draft.source.content if draft else "",
            height=160,
            key=f"pasted_{st.session_state.get('paste_count', 0)}",
        )
        if st.form_submit_button("Read the table") and text and text.strip():
            uploading.begin("paste", rcdrift.Upload("pasted table", text))
    if "paste" in st.session_state:
        uploading.review("paste")


def one_test() -> None:
    units = member_form.choose_units()
    with st.form("one_test"):
        values = member_form.fields(f"new_{units}", units, {}, results=True)
        collection = st.text_input("Into the collection", "local", width=180)
        unchecked = st.checkbox(UNCHECKED)
        if st.form_submit_button("Add the test", type="primary"):
            access.change(
                lambda: (
                    rcdrift.add_test(
                        catalogue(), values, units=units, collection=collection, unchecked=unchecked
                    ).summary
                )
            )


def correction() -> None:
    if number := links.pick_test():
        corrections.edit(number)


def past_imports() -> None:
    imports = ask(rcdrift.list_imports).sort_values("import", ascending=False)
    standing = imports[~imports["undone"] & (imports["kind"] != "seed")]
    tables.show(imports, "imports", tables.headings(imports, imported_at="When", imported_by="By"), rows=10)
    if standing.empty:
        st.caption("There is nothing to undo.")
        return
    names = {
        row["import"]: f"{row['import']}: {row['file']} into {labels.collection(row['collection'])}"
        for row in standing.to_dict("records")
    }
    number = st.selectbox("Import to take back", list(names), None, names.__getitem__, width=500)

    def undo(number: int) -> str:
        removed, restored = rcdrift.undo_import(catalogue(), number)
        return f"Import {number} is undone: {counted(removed, 'test')} removed, {restored:,} restored."

    if number and st.button(
        f"Undo import {number}",
        type="primary",
        help="Removes the tests it added and restores those it changed.",
    ):
        access.change(partial(undo, number))


st.title("Add or correct tests", anchor=False)
if access.require("add"):
    links.views(
        {
            "Upload": from_file,
            "Paste": pasted,
            "One test": one_test,
            "Correct or attach a curve": correction,
            "Doubtful duplicates": corrections.settle_links,
            "Past imports": past_imports,
            "Backup": backups.show,
        }
    )
