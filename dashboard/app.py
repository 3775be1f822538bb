"""The dashboard: the pages, and the filters that they share."""

from pathlib import Path

import streamlit as st

from dashboard import frame, session
from dashboard.editing import access
from dashboard.widgets import filters
from dashboard.widgets.filters import Controls

# Each page with its title and the filters that it heeds. The first is the landing page.
PAGES = {
    "verdict": ("Verdict", Controls.ALL & ~Controls.COMMON),
    "scoreboard": ("Scoreboard", Controls.ALL),
    "formula": ("Formula", Controls.ALL),
    "catalogue": ("Catalogue", Controls.QUANTITY | Controls.TESTS),
    "test": ("Test", Controls.QUANTITY | Controls.RATIO | Controls.TESTS),
    "add": ("Add tests", Controls.NONE),
    "calculator": ("Calculator", Controls.QUANTITY),
    "calibrate": ("Calibrate", Controls.ALL),
    "reproduction": ("Reproduction", Controls.NONE),
    "sql": ("SQL", Controls.NONE),
}

HERE = Path(__file__).parent


def controls(title: str) -> Controls:
    view = st.session_state.get("view") or st.query_params.get("view", "")
    # That view alone picks a test.
    return (
        Controls.TESTS if title == "Add tests" and view.startswith("Correct") else dict(PAGES.values())[title]
    )


# An icon of our own: the built-in ones are fetched from another site.
st.set_page_config(page_icon=HERE / "icon.svg", layout="wide", initial_sidebar_state=280)
page = st.navigation(
    [st.Page(f"views/{name}.py", title=title) for name, (title, _) in PAGES.items()], position="top"
)
st.set_page_config(page_title=f"{page.title} · rcdrift")
st.logo(HERE / "icon.svg")
st.html(HERE / "style.css")
script = (HERE / "history.js").read_text(encoding="utf-8")
st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
with frame.guarded():
    st.session_state[filters.BODY] = False
    session.begin()
    with st.sidebar:
        filters.draw(controls(page.title))
    with st.container(key="watcher"):
        session.watch_for_changes()
    access.show_last_change()
    page.run()
session.spare_the_collector()
