"""Tables with readable headings and units, each with its downloads."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
import streamlit as st
from pandas.api.types import is_bool_dtype, is_float_dtype, is_numeric_dtype

import rcdrift
from dashboard.widgets import labels, links
from dashboard.widgets.labels import Label
from dashboard.widgets.text import plain

_FORMATS = {"xlsx": "Excel", "tex": "LaTeX", "md": "Markdown", "csv": "CSV"}
_WORD_COLUMNS = {
    *("member", "shape", "loading", "failure", "setup", "kind", "definition", "origin", "status"),
    *("family", "failure_class", "failure_source", "standing", "checked"),
}
_IDS = ("formula", "test_id", "other_id", "duplicate_of")
_PAPER_COLUMNS = 7
_ROW_HEIGHT, _LETTER_WIDTH, _WIDEST = 30, 5.9, 480
# The column that holds the id of what a row opens.
_OPENS = {"test": "test_id", "formula": "formula"}
_BUTTONS = {" ": ":material/open_in_new:"}
_Columns = Mapping[str, tuple[Label, "pd.Series[Any]"]]


class Interval(tuple[float, float]):
    """Two limits in the unit shown. They are one text on the page, and two numbers in a workbook."""

    label: Label

    def __new__(cls, ends: tuple[float, float], label: Label) -> Self:
        made = super().__new__(cls, ends)
        made.label = label
        return made

    def __str__(self) -> str:
        return " to ".join(map(self.label.show, self))


def _buttons(name: str, formats: Mapping[str, str], render: Callable[[str], bytes], title: str) -> None:
    for suffix, shown in formats.items():
        key = f"download_{title}_{name}_{suffix}"
        st.download_button(
            shown, partial(render, suffix), f"{name}.{suffix}", key=key, on_click="ignore", type="tertiary"
        )


@st.fragment
def downloads(
    name: str,
    formats: Mapping[str, str],
    render: Callable[[str], bytes],
    title: str,
    in_full: Callable[[str], bytes] | None = None,
) -> None:
    """A menu of files, filled when it is opened. A file is rendered only when it is asked for."""
    key = f"download_{title}_{name}"
    menu = st.popover(title, icon=":material/download:", type="tertiary", key=key, on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(gap=None):
        _buttons(name, formats, render, title)
        if in_full:
            st.caption("Those are in a paper's form. With every column:")
            _buttons(
                f"{name}_full",
                {suffix: f"{shown}, in full" for suffix, shown in formats.items()},
                in_full,
                title,
            )


def _in_words(name: str, values: "pd.Series[Any]") -> "pd.Series[Any]":
    if name in _WORD_COLUMNS:
        return values.map(labels.word, na_action="ignore")
    if name.endswith("collection"):
        return values.map(labels.collection, na_action="ignore")
    if name == "quantity":
        return values.map(lambda quantity: str(labels.quantities()[quantity]))
    return values


def _readable(frame: pd.DataFrame, columns: Mapping[str, Label]) -> _Columns:
    """Those columns under their headings, in their units, and with stored words spelt out."""
    return {
        str(label): (label, frame[name] * label.scale if label.scale != 1 else _in_words(name, frame[name]))
        for name, label in columns.items()
    }


def _joined(columns: _Columns, first: Mapping[str, str] | None = None) -> pd.DataFrame:
    arrays = {heading: values.array for heading, (_, values) in columns.items()}
    return pd.DataFrame({**(first or {}), **arrays}, copy=False)


def _configure(label: Label, values: "pd.Series[Any]") -> Any:
    if is_numeric_dtype(values) and not is_bool_dtype(values):
        any_size = "%.5g" if is_float_dtype(values) else "%d"
        digits = any_size if label.decimals is None else f"%.{label.decimals}f"
        return st.column_config.NumberColumn(help=label.help, format=digits)
    # Left to itself, the grid cuts the longest texts of a column.
    longest = max(map(len, map(str, values.array[:1000].tolist())), default=0)
    width = min(round(20 + _LETTER_WIDTH * longest), _WIDEST) if longest > 35 else None
    return st.column_config.Column(help=label.help, width=width)


def headings(frame: pd.DataFrame, *columns: str, **labelled: Label | str) -> dict[str, Label]:
    """Labels for the columns named, with spaces between, or for all. `labelled` overrules a usual label."""
    names = " ".join(columns).split() or frame.columns
    chosen = {name: labelled.get(name) or labels.column(name) for name in names}
    return {name: Label(label) if isinstance(label, str) else label for name, label in chosen.items()}


def _wrapped(columns: _Columns) -> pd.DataFrame:
    """For a plain table whose long sentences wrap. Its cells are Markdown."""
    cells = {}
    for label, values in columns.values():
        shown = Label("", decimals=label.decimals).show if is_float_dtype(values) else str
        cells[plain(label)] = [plain(shown(value)) if pd.notna(value) else "" for value in values]
    return pd.DataFrame(cells)


def _in_text(values: "pd.Series[Any]") -> "pd.Series[Any]":
    if values.dtype == object and any(isinstance(value, Interval) for value in values):
        return values.map(lambda value: str(value) if isinstance(value, Interval) else "")
    return values


def _for_paper(
    frame: pd.DataFrame, columns: Mapping[str, Label], names: list[str], suffix: str, **about: Any
) -> bytes:
    chosen = {name: columns.get(name) or labels.column(name) for name in names}
    decimals = {}
    for name, label in chosen.items():
        spans = [value.label for value in frame[name] if isinstance(value, Interval)]
        decimals[str(label)] = (spans[0] if spans else label).decimals
    return rcdrift.render_table(_joined(_readable(frame, chosen)), suffix, decimals=decimals, **about)


class Table:
    """Ready to draw. With `opens`, "test" or "formula", each row has a button that opens its own.

    `name` names the downloaded file, which also states `about` and the `selection`. `paper` names the columns
    of its form for a paper; by default they are the first seven that are no ids.
    """

    def __init__(
        self,
        frame: pd.DataFrame,
        name: str,
        columns: Mapping[str, Label] | None = None,
        *,
        opens: str | None = None,
        selection: rcdrift.Selection | None = None,
        about: str = "",
        rows: int = 14,
        wrap: bool = False,
        paper: str = "",
    ) -> None:
        columns = columns or headings(frame)
        shown = {
            heading: (label, _in_text(values))
            for heading, (label, values) in _readable(frame, columns).items()
        }
        self.frame, self.name, self.opens, self.wrap = frame, name, opens, wrap
        # Notes are long and repeat, so on the page each stands once, under the table.
        self.notes = shown["Note"][1].dropna().unique() if "Note" in shown else ()
        drawn = {heading: column for heading, column in shown.items() if heading != "Note"}
        self.cells = _wrapped(drawn) if wrap else _joined(drawn, _BUTTONS if opens else None)
        self.config = {} if wrap else {heading: _configure(*column) for heading, column in drawn.items()}
        self.height = _ROW_HEIGHT * min(max(len(frame), 1), rows) + 36
        ids = _IDS if "title" in columns else _IDS[1:]
        names = paper.split() or [column for column in columns if column not in ids][:_PAPER_COLUMNS]
        self.short = partial(_for_paper, frame, columns, names, title=about, selection=selection)
        self.full = lambda suffix: rcdrift.render_table(
            _joined(shown), suffix, title=about, selection=selection
        )

    def _grid(self) -> None:
        """To sort, search and scroll."""
        key, config = f"open_{self.name}", dict(self.config)
        if self.opens:
            config[" "] = st.column_config.ButtonColumn(
                width=36, pinned=True, type="tertiary", key=key, help=f"Open the {self.opens}"
            )
        st.dataframe(
            self.cells,
            hide_index=True,
            column_config=config,
            placeholder="",
            row_height=_ROW_HEIGHT,
            height=self.height,
            alt=self.name.replace("_", " "),
            lazy=False,
        )
        if self.opens and (pressed := st.session_state.get(key)):
            links.go_to(self.opens, self.frame[_OPENS[self.opens]].iloc[int(pressed["row"])])

    def draw(self) -> None:
        with st.container(gap=None, key=f"table_{self.name}"):
            if self.wrap:
                st.table(self.cells, border="horizontal", hide_index=True)
            else:
                self._grid()
            for note in self.notes:
                st.caption(plain(note))
            downloads(self.name, _FORMATS, self.short, "Download table", self.full)


def show(frame: pd.DataFrame, name: str, columns: Mapping[str, Label] | None = None, **options: Any) -> None:
    Table(frame, name, columns, **options).draw()


def show_as_is(frame: pd.DataFrame, name: str, about: str) -> None:
    """A query's result under its own column names, which may repeat, and with values of any type."""
    repeats = pd.Series(frame.columns).groupby(list(frame.columns)).cumcount()
    table = frame.set_axis(
        [f"{c} ({n + 1})" if n else c for c, n in zip(frame.columns, repeats, strict=True)], axis=1
    )
    for column in table.columns[table.dtypes == np.dtype(object)]:
        table[column] = table[column].map(str, na_action="ignore")
    with st.container(gap=None, key=f"table_{name}"):
        st.dataframe(
            table, hide_index=True, placeholder="NULL", row_height=_ROW_HEIGHT, alt="The result", lazy=False
        )
        downloads(name, _FORMATS, partial(rcdrift.render_table, table, title=about), "Download table")


def interval(low: "pd.Series[float]", high: "pd.Series[float]", label: Label) -> "pd.Series[Any]":
    """Two limits as one cell, empty where they could not be estimated."""
    bare, ends = Label("", decimals=label.decimals), zip(low * label.scale, high * label.scale, strict=True)
    return pd.Series(
        [Interval(pair, bare) if pd.notna(sum(pair)) else None for pair in ends], low.index, object
    )
