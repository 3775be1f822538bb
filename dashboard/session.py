"""The catalogue that all visitors share, and answers cached until it changes."""

import copy
import gc
import os
from collections.abc import Callable
from functools import cache
from typing import Any, Concatenate, ParamSpec, TypeVar

import pandas as pd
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


def catch_up() -> bool:
    """Note the catalogue's state, which keys the cache. Returns whether it is a new one."""
    catalogue().refresh()
    known, st.session_state["catalogue_state"] = st.session_state.get("catalogue_state"), catalogue().state
    return bool(known != st.session_state["catalogue_state"])


def begin() -> None:
    """At the start of each whole redraw."""
    st.session_state["is_first_visit"] = "catalogue_state" not in st.session_state
    catch_up()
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


@st.cache_resource(max_entries=300, show_spinner=False)
def _cached(question: str, _answer: Callable[[], Any]) -> Any:
    return _answer()


def once(compute: Callable[[], T], *about: object) -> T:
    """Computed once per state and repr of what it is `about`. Visitors share it: none may change it."""
    code = compute.__code__
    answer: T = _cached(
        repr((st.session_state["catalogue_state"], code.co_filename, code.co_firstlineno, about)), compute
    )
    return answer


def shared(function: Callable[P, T]) -> Callable[P, T]:
    """A function that is computed `once` for its arguments."""
    name = function.__code__.co_filename, function.__name__
    return lambda *args, **kwargs: once(lambda: function(*args, **kwargs), name, args, kwargs)


def ask(function: Callable[Concatenate[rcdrift.Catalogue, P], T], *args: P.args, **kwargs: P.kwargs) -> T:
    """function(catalogue, ...), computed `once`. The answer is a copy, which may be changed."""
    answer = once(
        lambda: function(catalogue(), *args, **kwargs), function.__module__, function.__name__, args, kwargs
    )
    # pandas copies on writing.
    return copy.copy(answer) if isinstance(answer, pd.DataFrame) else copy.deepcopy(answer)


@cache
def spare_the_collector() -> None:
    """Once a page has loaded the libraries: searching them for garbage would hold up every few redraws."""
    gc.freeze()
