"""A Streamlit page with nothing but ready charts, tables and cards. benchmarks.redraws serves it."""

import pickle
import sys
from pathlib import Path
from typing import Any

import streamlit as st


@st.cache_resource
def drawn(path: str) -> dict[str, dict[int, list[tuple[str, Any, Any]]]]:
    return dict(pickle.loads(Path(path).read_bytes()))


st.set_page_config(layout="wide")
most = st.sidebar.number_input("fc [MPa] max", value=200)
place: Any = st
cards = st.grid(3, min_column_width=290)
for element, arguments, options in drawn(sys.argv[1])[st.query_params["page"]].get(most, ()):
    if element == "button":
        place = cards.container(border=True)
    getattr(place, element)(*arguments, **options)
