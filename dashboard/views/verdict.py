"""Which formulas are best for each family of tests?"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

import rcdrift
from dashboard import frame
from dashboard.editing import fetching
from dashboard.session import ask, catalogue, shared
from dashboard.widgets import filters, labels, links, selections, verdicts
from dashboard.widgets.text import counted, plain

_LEADERS = 3
_OF_LEADER = ("family", "standing", "title", "checked", "purpose", "mean", "cv")
_BASELINE = {"better": "beats", "not shown": "is not shown to beat", "worse": "is **worse** than"}


def follow_old_link() -> None:
    """The scoreboard was the first page once, so a link with filters and no sign of this page means it."""
    named = set(st.query_params)
    if (
        st.session_state.pop("is_first_visit", False)
        and named
        and named.isdisjoint({"family", "families", "view"})
    ):
        st.switch_page(
            "views/scoreboard.py",
            query_params={key: st.query_params.get_all(key) for key in named & {"group", "of"}},
        )
    if named and "families" not in named and "family" not in named:
        st.query_params["families"] = "all"


def bundled_notice() -> None:
    if not ask(rcdrift.public_sources)["rows_held"].any():
        with st.container(border=True, gap="xsmall"):
            st.markdown(
                "**The public databases are not loaded.** The bundled drifts come from Barrera's slender "
                "columns under monotonic load. These lie outside the range of most formulas, and Barrera's "
                "own were developed with them."
            )
            fetching.button()


def _records(table: pd.DataFrame, columns: Iterable[str]) -> list[dict[str, Any]]:
    """As `to_dict`, without its conversion of each cell."""
    listed = {name: table[name].tolist() for name in columns}
    return [dict(zip(listed, row, strict=True)) for row in zip(*listed.values(), strict=True)]


def _card(family: dict[Any, Any], front: list[dict[Any, Any]]) -> str:
    size = f"{counted(family['tests'], 'test')} from {counted(family['studies'], 'study', 'studies')}"
    if not front:
        return f"{size}\n\n{plain(family['verdict'])}"
    lines = [
        f"{place}. {plain(labels.mark(row['title'], row['checked'], row['purpose']))}:"
        f" **{row['mean']:.2f}**, CV\u00a0{100 * row['cv']:.0f}\u00a0%"
        for place, row in enumerate(front[:_LEADERS], 1)
    ]
    tied = f"{len(front)} formulas are tied. The first" if len(front) > 1 else "No other ties with it. It"
    against = f":gray[{tied} {_BASELINE[family['against_baseline']]} a constant.]"
    return "\n\n".join([size, "\n".join(lines), against])


@shared
def judged(
    quantity: str, selection: rcdrift.Selection, ratio: str, basis: str
) -> tuple[rcdrift.Verdict, dict[str, tuple[str, str]]]:
    """The verdict, and each family's title and card."""
    found = rcdrift.verdict(catalogue(), quantity, selection, ratio=ratio, basis=basis)
    front = [row for row in _records(found.table, _OF_LEADER) if row["standing"] in ("best", "tied")]
    return found, {
        family["family"]: (
            family["title"],
            _card(family, [row for row in front if row["family"] == family["family"]]),
        )
        for family in _records(found.families, found.families.columns)
    }


def at_a_glance(cards: dict[str, tuple[str, str]]) -> None:
    grid = st.grid(3, min_column_width=290)
    for family, (title, words) in cards.items():
        card = grid.container(border=True, gap="xsmall", height="stretch")
        card.button(f"**{title}** →", key=f"open_{family}", on_click=filters.choose_family, args=[family])
        card.markdown(words)
    st.caption(f"The leading formulas, with their mean {filters.ratio()} and its CV. {labels.UNVERIFIED}")


def one_family(found: rcdrift.Verdict) -> None:
    [title] = found.families["title"]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(title, anchor=False, width="content")
        if filters.selection().family:
            st.button(
                "All families", on_click=filters.choose_family, icon=":material/arrow_back:", type="tertiary"
            )
    st.markdown(verdicts.sentences(found))
    verdicts.offer_bundle(found)
    parts = {
        "Ranking": verdicts.ranking,
        "Calculated against measured": verdicts.against_measured,
        "Left out": verdicts.left_out,
    }
    links.views(parts, found)


def page() -> None:
    follow_old_link()
    quantity = filters.quantity()
    st.title(f"Which formula predicts the {labels.quantities()[quantity].in_a_sentence} best?", anchor=False)
    bundled_notice()
    # A verdict is always on common tests.
    selection = replace(filters.selection(), common=False)
    found, cards = judged(quantity, selection, filters.ratio(), filters.basis())
    selections.state(also=tuple(found.left_out))
    if len(found.families) > 1:
        at_a_glance(cards)
    elif len(found.families):
        one_family(found)
    elif found.left_out:
        st.info("None of these tests can be judged in a family. The Scoreboard still scores them.")
    else:
        selections.say_empty()
    if sentences := ask(rcdrift.caveats, quantity, selection):
        st.caption(plain(" ".join(sentences)))


frame.follow_filters(page)
