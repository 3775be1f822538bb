"""Going to a test or a formula, and keeping what is shown in the URL."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

import rcdrift
from dashboard.session import ask
from dashboard.widgets import filters, labels, selections
from dashboard.widgets.text import plain

_MOST_LISTED = 5000


def go_to(page: str, chosen: object) -> None:
    """Open the page "test" or "formula" on that test's number or that formula's id."""
    st.switch_page(f"views/{page}.py", query_params={page: str(chosen)})


def wanted(page: str) -> str | None:
    """What the URL asks for, or else what this visitor last looked at."""
    return st.query_params.get(page) or st.session_state.get(f"last_{page}")


def stay_on(page: str, chosen: object) -> None:
    """Keep showing this one, even if it no longer passes the filters."""
    st.session_state[f"last_{page}"] = str(chosen)


def pick(page: str, title: str, options: Mapping[str, str]) -> str:
    """A list to choose from. The URL holds the id, which lasts longer than the text shown."""
    key = f"pick_{page}"
    asked, first = wanted(page), next(iter(options))
    st.session_state[key] = asked if asked in options else first

    def note() -> None:
        st.query_params[page] = st.session_state[key]

    chosen = st.selectbox(title, list(options), format_func=options.__getitem__, key=key, on_change=note)
    # The default too, so that a change of filters, which reorders the list, does not change the choice.
    if asked in options or page == "formula":
        stay_on(page, chosen)
        if st.query_params.get(page) != chosen:
            note()
    return chosen


def _name(test: Mapping[Any, Any]) -> str:
    source = f"{labels.study(test)} · {labels.collection(test['collection'])}"
    return f"{test['label']} · {source} · no. {test['test_id']}"


def pick_test() -> int | None:
    """One of the selected tests, or the one that the URL names."""
    tests = ask(rcdrift.list_tests, filters.selection()).head(_MOST_LISTED)
    options = {
        str(test["test_id"]): _name(test)
        for test in tests[["test_id", "label", "study", "year", "collection"]].to_dict("records")
    }
    asked = wanted("test")
    if asked and asked not in options:
        # A link opens its test whatever the filters are.
        try:
            options = {asked: _name(ask(rcdrift.describe, int(asked)).summary), **options}
        except (ValueError, rcdrift.RcdriftError):
            if "test" in st.query_params:
                st.warning(plain(f"There is no test {asked}."))
    if not options:
        selections.say_empty(measured=False)
        return None
    return int(pick("test", "Test", options))


def views(parts: Mapping[str, Callable[..., None]], *arguments: object) -> None:
    """Draw the part that the visitor chooses, and that the URL remembers."""
    # Streamlit would carry another page's view over, and write it into the URL.
    if "view" in st.session_state and st.session_state["view"] not in parts:
        del st.session_state["view"]
    # Not st.tabs, which searches every mark of a chart for something to focus at each redraw.
    chosen = st.segmented_control(
        "View",
        list(parts),
        default=next(iter(parts)),
        required=True,
        key="view",
        bind="query-params",
        label_visibility="collapsed",
        wrap=True,
    )
    parts[chosen](*arguments)
