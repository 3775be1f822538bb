"""The sidebar: what to compare and on which tests. Each widget is bound to the URL."""

from collections.abc import Callable, Mapping
from enum import Flag, auto
from typing import Any

import streamlit as st

import rcdrift
from dashboard.session import ask, shared
from dashboard.widgets import labels
from dashboard.widgets.text import plain

_WORDS = {
    "member": "Member",
    "shape": "Section",
    "family": "Family",
    "loading": "Loading",
    "failure": "Failure mode",
}
_LISTS = ("collection", "study", *_WORDS)
_LIMITS = tuple(f"{name}_{end}" for name in labels.PARAMETERS for end in ("min", "max"))
_EMPTY: dict[str, Any] = (
    {key: [] for key in _LISTS}
    | dict.fromkeys(labels.SWITCHES, False)
    | dict.fromkeys((*_LIMITS, "definition"))
)
# The key of the fragment that `frame.follow_filters` draws, and of whether this page has one.
BODY = "body"


def _redraw() -> None:
    if st.session_state.get(BODY):
        st.rerun(BODY)


# A filter keeps its value over the pages that do not show it.
_BOUND: dict[str, Any] = {"bind": "query-params", "persist_state": "session", "on_change": _redraw}


class Controls(Flag):
    """The parts of the sidebar that a page heeds."""

    NONE = 0
    QUANTITY = auto()
    RATIO = auto()
    TESTS = auto()
    VALUES = auto()
    COMMON = auto()
    ALL = QUANTITY | RATIO | TESTS | VALUES | COMMON


@shared
def _options() -> dict[str, dict[str, str]]:
    """For each list, the text shown for each id."""
    choices = ask(rcdrift.filter_choices)
    shown: dict[str, Callable[[str], str]] = {"collection": labels.collection, "study": str}
    return {"quantity": {name: str(quantity) for name, quantity in labels.quantities().items()}} | {
        key: {name: shown.get(key, labels.word)(name) for name in choices[key]}
        for key in (*_LISTS, "definition")
    }


def _follow_link(options: Mapping[str, Mapping[str, str]]) -> None:
    """A link may give ids, as the command line does. What it names in vain is said, not dropped silently."""
    asked = {key: st.query_params.get_all(key) for key in options if key not in st.session_state}
    in_words = {key: [options[key].get(name, name) for name in names] for key, names in asked.items()}
    if reworded := {key: names for key, names in in_words.items() if names != asked[key]}:
        # The widgets know only their own words, and read the URL as it was when the run began.
        st.query_params.update(reworded)
        st.rerun()
    for key, names in asked.items():
        if missing := ", ".join(name for name in names if name and name not in options[key].values()):
            st.warning(plain(f"The link's {key} {missing} is not in this catalogue, and is left out."))


def _several(key: str, title: str, options: Mapping[str, str]) -> None:
    st.multiselect(
        title, list(options), format_func=options.__getitem__, key=key, placeholder="All", **_BOUND
    )


def _ranges() -> None:
    """Only the parameters in use have fields: twenty more would slow every redraw."""

    def is_set(key: str) -> bool:
        return st.session_state[key] is not None if key in st.session_state else key in st.query_params

    def forget_dropped() -> None:
        dropped = set(labels.PARAMETERS) - set(st.session_state["limited"])
        st.session_state.update({key: None for key in _LIMITS if key[:-4] in dropped and is_set(key)})

    chosen = st.session_state.get("limited", [])
    if linked := [key[:-4] for key in _LIMITS if is_set(key) and key[:-4] not in chosen]:
        st.session_state["limited"] = list(dict.fromkeys([*chosen, *linked]))
    for name in st.multiselect(
        "Parameter ranges",
        list(labels.PARAMETERS),
        format_func=lambda name: labels.PARAMETERS[name].axis,
        key="limited",
        on_change=forget_dropped,
        placeholder="None",
        persist_state="session",
    ):
        for place, end in zip(st.columns(2, gap="xsmall"), ("min", "max"), strict=True):
            title = f"{labels.PARAMETERS[name]} {end}"
            place.number_input(title, value=None, format="%g", step=1.0, key=f"{name}_{end}", **_BOUND)


def _clear() -> None:
    st.session_state.update({key: value for key, value in _EMPTY.items() if key in st.session_state})


def choose_family(*family: str) -> None:
    st.session_state["family"] = list(family)
    st.rerun()


def _heeded() -> list[str]:
    controls = st.session_state["controls"]
    keys = {
        Controls.TESTS: (*_LISTS, *_LIMITS),
        Controls.VALUES: ("in_range_only", "without_lower_bounds", "definition"),
        Controls.COMMON: ("common",),
    }
    return [key for part, listed in keys.items() if part in controls for key in listed]


def draw(controls: Controls) -> None:
    st.session_state["controls"] = controls
    if not controls:
        return
    options = _options()
    _follow_link(options)
    quantities = options["quantity"]
    if Controls.QUANTITY in controls:
        st.selectbox(
            "Quantity", list(quantities), format_func=quantities.__getitem__, key="quantity", **_BOUND
        )
    if Controls.RATIO in controls:
        st.segmented_control(
            "Ratio", ["calc/exp", "exp/calc"], default="calc/exp", required=True, key="ratio", **_BOUND
        )
    if Controls.TESTS in controls:
        for key, title in (_WORDS | {"collection": "Collection", "study": "Study"}).items():
            _several(key, title, options[key])
        _ranges()
    for key, (title, help_) in labels.SWITCHES.items():
        if key in _heeded():
            st.toggle(title, help=help_, key=key, **_BOUND)
    if Controls.VALUES in controls:
        st.selectbox(
            "Definition of the measured value",
            list(options["definition"]),
            index=None,
            format_func=labels.word,
            placeholder="Each test's preferred one",
            key="definition",
            **_BOUND,
        )
    if Controls.TESTS in controls:
        st.button("Clear filters", on_click=_clear, icon=":material/filter_alt_off:")


def quantity() -> str:
    return str(st.session_state.get("quantity", "theta_u"))


def ratio() -> str:
    return str(st.session_state.get("ratio", "calc/exp"))


def basis() -> str:
    """For a quantity that both the member and its section have, asks which is meant."""
    if "section" not in labels.formula_bases(quantity()).values():
        return "member"
    return st.segmented_control(
        "Of the", ["member", "section"], default="member", required=True, key="of", bind="query-params"
    )


def selection() -> rcdrift.Selection:
    """Of the filters that this page shows."""
    given = st.session_state.to_dict()
    state = _EMPTY | {key: given[key] for key in _heeded() if key in given}
    ranges = {}
    for name, label in labels.PARAMETERS.items():
        low, high = state[f"{name}_min"], state[f"{name}_max"]
        if low is not None and high is not None and low > high:
            raise rcdrift.RcdriftError(f"The filter on {label} is empty: its minimum is above its maximum.")
        if (low, high) != (None, None):
            # Rounded, so that 1.4 % is the 0.014 that is stored.
            low, high = (None if limit is None else round(limit / label.scale, 12) for limit in (low, high))
            ranges[name] = (low, high)
    return rcdrift.Selection(
        ranges=ranges, **{key: state[key] for key in (*_LISTS, *labels.SWITCHES, "definition")}
    )
