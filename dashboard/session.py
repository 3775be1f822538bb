"""The catalogue that all visitors share, and answers cached until it changes."""

import os
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar

import streamlit as st

import rcdrift

P = ParamSpec("P")
T = TypeVar("T")

_WATCH_SECONDS = 10


@st.cache_resource(show_spinner="Opening the catalogue…", on_release=lambda opened: opened.close())
def _connect(url: str | None, home: str | None) -> rcdrift.Catalogue:
    opened = rcdrift.connect(url, home=home)
    opened.database.reuse_connections()
    return opened


def catalogue() -> rcdrift.Catalogue:
    return _connect(os.environ.get("RCDRIFT_DATABASE_URL"), os.environ.get("RCDRIFT_HOME"))


def begin() -> None:
    """Once per redraw: note the catalogue's state, which keys the cache."""
    st.session_state["is_first_visit"] = "catalogue_state" not in st.session_state
    catalogue().refresh()
    st.session_state["catalogue_state"] = catalogue().state
    st.session_state["state_is_fresh"] = True


@st.fragment(run_every=_WATCH_SECONDS)
def watch_for_changes() -> None:
    """Redraw when another process has changed the catalogue."""
    if st.session_state.pop("state_is_fresh", False):
        return
    try:
        changed = catalogue().state != st.session_state["catalogue_state"]
    except rcdrift.RcdriftError:
        changed = True
    if changed:
        st.rerun()


@st.cache_data(max_entries=200, show_spinner=False)
def _cached(question: str, _answer: Callable[[], Any]) -> Any:
    return _answer()


def ask(function: Callable[Concatenate[rcdrift.Catalogue, P], T], *args: P.args, **kwargs: P.kwargs) -> T:
    """function(catalogue, ...), computed once per state. The arguments are told apart by their repr."""
    question = repr(
        (st.session_state["catalogue_state"], function.__module__, function.__name__, args, kwargs)
    )
    answer: T = _cached(question, lambda: function(catalogue(), *args, **kwargs))
    return answer
