"""A page's body: what happens when it fails, and redrawing it alone when a filter changes."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from dashboard import session
from dashboard.widgets import filters
from dashboard.widgets.text import reporting


@contextmanager
def guarded() -> Iterator[None]:
    try:
        with reporting():
            yield
    except Exception:
        logging.getLogger("rcdrift").exception("The page at %s failed", st.context.url)
        st.error("This page failed unexpectedly. The terminal that runs rcdrift shows the cause.")


def follow_filters(page: Callable[[], None]) -> None:
    """Draw a page that a filter redraws without the sidebar."""

    @st.fragment(key=filters.BODY)
    def body() -> None:
        is_alone, st.session_state[filters.BODY] = st.session_state[filters.BODY], True
        with guarded():
            if is_alone and session.catch_up():
                st.rerun()
            page()

    body()
