"""How does each formula score on any selection of tests?"""

import pandas as pd
import streamlit as st

import rcdrift
from dashboard import frame
from dashboard.editing import access
from dashboard.session import ask, catalogue
from dashboard.widgets import filters, labels, published, scores, selections
from dashboard.widgets.text import counted, plain

_GROUPS = ("family", "collection", "loading", "failure", "member", "shape", "setup", "study", "definition")


def arranged(board: pd.DataFrame) -> pd.DataFrame:
    """Those meant for the selection first, and a publication's variants together, at the best one's place."""
    suited = ask(rcdrift.suited_formulas, filters.quantity(), filters.selection())
    board = board.merge(suited[["formula", "publication", "is_suited"]], how="left").reset_index(
        names="place"
    )
    board["first"] = board.groupby(["is_suited", "publication"], dropna=False)["place"].transform("min")
    return board.sort_values(["is_suited", "first", "place"], ascending=[False, True, True])


def fibre_model_offer() -> None:
    def simulate() -> str:
        with access.progress_bar("Running the fibre model…") as progress:
            rcdrift.simulate(catalogue(), filters.selection(), progress=progress)
        return "The fibre model has been run."

    waiting = ask(rcdrift.awaiting_simulation, filters.selection())
    if waiting and "fibre_model" in labels.formula_titles(filters.quantity()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(
                f"The fibre model has not been run on {counted(waiting, 'record')} that the filters pass.",
                width="content",
            )
            pressed = st.button("Run it", disabled=not access.allowed())
        if pressed:
            access.change(simulate)


def page() -> None:
    quantity = filters.quantity()
    name = labels.quantities()[quantity].in_a_sentence
    st.title(f"How does each formula for the {name} score?", anchor=False)
    selections.state()
    board = scores.board()
    if board.empty:
        selections.say_empty()
        return
    if "basis" in board and board["basis"].nunique() > 1:
        board = board[board["basis"] == filters.basis()]
    board = arranged(board)
    st.markdown(
        "Each formula is scored on the tests that it computes, like or unlike, so this is no ranking. "
        "The Verdict page compares them on equal terms."
    )
    others = int((~board["is_suited"].astype(bool)).sum())
    title = f"Also draw the {counted(others, 'formula')} meant for other kinds of test"
    everything = others in (0, len(board)) or st.toggle(title, key="others", bind="query-params")
    scores.chart(board if everything else board[: len(board) - others], "scoreboard", "formula")
    if board["mean_low"].isna().all():
        st.caption(plain(" ".join(board["note"].dropna().unique()[:1])))
    scores.caveats()
    fibre_model_offer()
    scores.table(board, "scoreboard")
    with st.expander("Scores by group"):
        group = st.selectbox(
            "Group by",
            _GROUPS,
            None,
            lambda g: str(labels.column(g)),
            key="group",
            bind="query-params",
            width=300,
        )
        if group:
            scores.table(scores.board(group), "scoreboard_by_group", group)
    printed = ask(rcdrift.published_statistics, quantity)
    if not printed.empty:
        with st.expander("All published figures"):
            published.show(printed)


frame.follow_filters(page)
