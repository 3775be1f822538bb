"""A table under review, and the controls that edit its recipe. It outlasts a change of view or page."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.editing import remedies
from dashboard.widgets import labels
from dashboard.widgets.member_form import Units

_DECIMALS: dict[Literal[".", ","], str] = {".": "Point", ",": "Comma"}
_UNITS: dict[Units, str] = {"si": "SI (mm, MPa, kN)", "us": "US (in, ksi, kip)"}
_WORDED = {"loading": "Loading", "member": "Member", "setup": "Set-up"}
_WHY = {"open": "⚠ Open", "guess": "Guess", "not recognised": "Unknown", "stated": "Stated"}
_MOST_CODES, _MOST_ROWS = 60, 24


@dataclass
class Draft:
    """`edition` is part of each control's key, so that a new one redraws them all from the options."""

    source: rcdrift.Upload
    options: rcdrift.ReadOptions = field(default_factory=rcdrift.ReadOptions)
    collection: str = ""
    edition: int = 0

    def __post_init__(self) -> None:
        self.digest = hashlib.sha256(self.source.name.encode() + self.source.data).hexdigest()

    def key(self, name: str) -> str:
        return f"{name}_{self.digest[:12]}_{self.edition}"

    def change(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)

    def use(self, options: rcdrift.ReadOptions) -> None:
        self.options, self.edition = options, self.edition + 1


def field_names() -> dict[str, str]:
    fields = rcdrift.list_fields()
    return dict(zip(fields["field"], fields["label"], strict=True))


def _grid(
    draft: Draft, name: str, frame: pd.DataFrame, apply: Callable[[pd.DataFrame], None], **how: Any
) -> None:
    """An editor whose edits go to the draft at once: `apply` gets the frame with them."""

    def edited() -> None:
        edits, changed = st.session_state[draft.key(name)], frame.copy()
        for i, cells in edits["edited_rows"].items():
            changed.loc[int(i), list(cells)] = list(cells.values())
        added = pd.DataFrame(edits["added_rows"], columns=frame.columns)
        apply(pd.concat([changed.drop(index=edits["deleted_rows"]), added]).fillna(""))
        draft.use(draft.options)

    st.data_editor(frame, key=draft.key(name), on_change=edited, hide_index=True, placeholder="", **how)


def every_row(draft: Draft) -> None:
    """What a paper says in its text."""
    given, choices = dict(draft.options.constants), rcdrift.list_fields().set_index("field")["words"]
    st.markdown(f"**{remedies.EVERY_ROW}**, where the table has none")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        given["study"] = st.text_input(
            "Study", given.get("study", ""), key=draft.key("study"), width=260
        ).strip()
        for name, title in _WORDED.items():
            words = list(dict.fromkeys([*choices[name], *filter(None, [given.get(name)])]))
            index = words.index(given[name]) if given.get(name) else None
            given[name] = st.selectbox(
                title, words, index, labels.word, key=draft.key(name), placeholder="Not stated", width=180
            )
        draft.collection = st.text_input(
            "Into the collection", draft.collection, key=draft.key("into"), placeholder="local", width=160
        ).strip()
    draft.change(
        constants={name: value for name, value in given.items() if value or name not in ("study", *_WORDED)}
    )


def _other_values(draft: Draft) -> None:
    titles, plain = field_names(), ("study", *_WORDED)
    names = {title: name for name, title in titles.items()}
    rows = [(titles.get(n, n), str(v)) for n, v in draft.options.constants.items() if n not in plain]

    def apply(frame: pd.DataFrame) -> None:
        kept = {name: value for name, value in draft.options.constants.items() if name in plain}
        draft.change(constants=kept | {names.get(title, title): v for title, v in frame.to_numpy() if title})

    st.caption("More values for every row, such as a cover of 25 mm:")
    choices = st.column_config.SelectboxColumn(
        options=list(dict.fromkeys([*names, *(row[0] for row in rows)]))
    )
    frame = pd.DataFrame(rows, columns=["Property", "Value"], dtype=str)
    _grid(draft, "values", frame, apply, num_rows="dynamic", column_config={"Property": choices}, width=520)


def open_points(now: rcdrift.ReadOptions, key: Callable[[str], str]) -> rcdrift.ReadOptions:
    """Asks what a file may leave open."""

    def choice(title: str, options: dict[Any, str], chosen: object, blank: str, width: int) -> Any:
        index = list(options).index(chosen) if chosen else None
        return st.selectbox(
            title, list(options), index, options.__getitem__, key=key(title), placeholder=blank, width=width
        )

    units = choice(remedies.UNITS, _UNITS, now.units, "Not stated", 200)
    decimal = choice(remedies.DECIMAL, _DECIMALS, now.decimal, "Detect", 130)
    encoding = st.text_input(
        remedies.ENCODING,
        now.encoding or "",
        key=key("code"),
        placeholder="Detect",
        width=110,
        help="Such as cp1251",
    )
    return replace(now, units=units, decimal=decimal, encoding=encoding.strip() or None)


def file_options(draft: Draft) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        draft.options = now = open_points(draft.options, draft.key)
        draft.change(
            number_rows=st.checkbox(remedies.NUMBER_ROWS, now.number_rows, key=draft.key("number")),
            unchecked=st.checkbox(remedies.UNCHECKED, now.unchecked, key=draft.key("unchecked")),
        )
    _other_values(draft)


def columns(draft: Draft, review: pd.DataFrame) -> None:
    """The recipe, a row for each column of the file."""
    titles = remedies.targets()
    names = {title: name for name, title in titles.items()}
    shown = pd.DataFrame(
        {
            "Column": review["header"],
            "First cells": review["cells"],
            "Why": [_WHY.get(why, "Known name") for why in review["why"]],
            remedies.READ_AS: [titles.get(name, name) for name in review["field"]],
            "Unit": review["unit"],
            "Converted": review["converted"],
        }
    )

    def apply(frame: pd.DataFrame) -> None:
        targets = dict(draft.options.columns)
        for (header, _, _, title, unit, _), before in zip(frame.to_numpy(), shown.to_numpy(), strict=True):
            if unit != before[4] or title != before[3]:
                targets[header] = str(names.get(title, title)) + f" [{unit.strip()}]" * bool(
                    unit.strip() and unit != before[4]
                )
        draft.change(columns=targets)

    choices = list(dict.fromkeys([*names, *shown[remedies.READ_AS]]))
    _grid(
        draft,
        "columns",
        shown,
        apply,
        disabled=["Column", "First cells", "Why", "Converted"],
        height="content" if len(shown) <= _MOST_ROWS else 700,
        column_config={remedies.READ_AS: st.column_config.SelectboxColumn(options=choices, required=True)},
    )


def codes(draft: Draft, problems: pd.DataFrame, headers: set[str]) -> None:
    """Shown only for cells that may be codes."""
    known = {
        (h, str(code)): str(word) for h, meant in draft.options.codes.items() for code, word in meant.items()
    }
    asked = problems[problems["problem"].str.contains("in a recipe") & problems["column"].isin(headers)]
    rows = dict.fromkeys(zip(asked["column"], asked["value"], strict=True), "") | known
    if not rows:
        return

    def apply(frame: pd.DataFrame) -> None:
        meant = {header: dict(own) for header, own in draft.options.codes.items()}
        for header, code, word in frame.to_numpy():
            meant.setdefault(header, {})[code] = word.strip() or "?"
        draft.change(codes=meant)

    st.markdown(f"**{remedies.CODES}**: write what each stands for, or “unknown”")
    listed = [(*cell, word.strip("?")) for cell, word in sorted(rows.items())][:_MOST_CODES]
    frame = pd.DataFrame(listed, columns=["Column", "Cell", "Stands for"])
    _grid(draft, "codes", frame, apply, disabled=["Column", "Cell"], width=520)
