"""One family's verdict: its sentences, its chart, its tables, and the download for a paper."""

import io
import zipfile
from functools import lru_cache, partial

import pandas as pd
import streamlit as st

import rcdrift
from dashboard.charts import drawing, paper, rankings
from dashboard.session import catalogue
from dashboard.widgets import filters, labels, published, tables
from dashboard.widgets.text import counted, plain

PANELS = 6
# So many verdicts stay ready to draw.
_KEPT = 50
_COLUMNS = "title standing n mean cv error kind checked beats_baseline share_in_range share_below"
_UNRANKED = "title n mean cv kind checked share_in_range share_below"


@lru_cache(_KEPT)
def sentences(found: rcdrift.Verdict) -> str:
    [words] = found.families["verdict"]
    return plain(found.titled(words))


@lru_cache(_KEPT)
def _rows(found: rcdrift.Verdict) -> pd.DataFrame:
    return found.table[found.table["n"] > 0]


@lru_cache(_KEPT)
def _split(found: rcdrift.Verdict) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The ranked, and the rest."""
    rows = _rows(found)
    ranked = rows["standing"] != "unranked"
    return rows[ranked], rows[~ranked]


def _charted(found: rcdrift.Verdict) -> pd.DataFrame:
    """The competitors; where nobody is ranked, every formula, the nearest to the tests first."""
    ranked, others = _split(found)
    if ranked.empty:
        ranked = others.sort_values("mean", key=lambda mean: mean.combine(1 / mean, max))
    titles = zip(labels.marked(ranked).tolist(), ranked["standing"].tolist(), strict=True)
    return ranked.assign(
        title=[title + f" ({standing})" * (standing in ("best", "tied")) for title, standing in titles]
    )


def _caption(found: rcdrift.Verdict, marks: str) -> str:
    name, [title], [fingerprint] = (
        labels.quantities()[found.quantity],
        found.families["title"],
        found.families["fingerprint"],
    )
    return (
        f"{name}, {found.ratio}. {title}. {marks} {labels.UNVERIFIED} Selection:"
        f" {labels.selection(found.selection)}. Fingerprint {fingerprint}."
    )


@lru_cache(_KEPT)
def _distributions(found: rcdrift.Verdict) -> tuple[drawing.Spec, str]:
    spec = rankings.distributions(_charted(found), labels.ratio_axis(found.quantity, found.ratio))
    return spec, _caption(found, f"{rankings.MARKS} Beside it: mean, CV and n.")


def _panels(found: rcdrift.Verdict, formulas: list[str]) -> tuple[drawing.Spec, str]:
    rows = _rows(found).query("standing != 'baseline'")
    titles, common = dict(zip(rows["formula"], labels.marked(rows), strict=True)), found.tests["is_common"]
    label = (
        labels.ratio("Lp/h")
        if found.quantity == "hinge_length"
        else labels.quantities()[found.quantity].label
    )
    ratios = found.ratios.loc[common, formulas].rename(columns=titles).dropna(axis=1, how="all")
    return rankings.panels(ratios, found.tests[common], label, found.ratio), _caption(
        found, rankings.PANEL_MARKS
    )


def _leading(found: rcdrift.Verdict) -> list[str]:
    return list(_charted(found).query("standing != 'baseline'")["formula"][:PANELS])


def bundle(opened: rcdrift.Catalogue, found: rcdrift.Verdict) -> bytes:
    """A zip file with all that a paper needs of one family's verdict."""
    files = rcdrift.verdict_files(opened, found)
    figures = {
        "ratios": _distributions(found),
        "calculated_against_measured": _panels(found, _leading(found)),
    }
    for name, (spec, caption) in figures.items():
        files |= {
            f"{name}.{suffix}": paper.figure(drawing.as_json(spec), caption, suffix)
            for suffix in drawing.FORMATS
        }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def _table(
    found: rcdrift.Verdict, rows: pd.DataFrame, name: str, columns: str, opens: str | None
) -> tables.Table:
    printed = published.headline_figures(found.quantity, found.ratio, found.selection.collection)
    figures = [printed.get(formula) for formula in rows["formula"].tolist()]
    shown = rows.assign(published=pd.array(figures, "str")) if any(figures) else rows
    columns += " n_assumed" * bool(rows["n_assumed"].any()) + " published" * any(figures)
    headings = tables.headings(
        shown, columns, "reason" * bool(rows["reason"].nunique() > 1), "formula", formula="Id"
    )
    paper_columns = "title checked standing n mean cv" + " error" * bool(rows["error"].notna().any())
    return tables.Table(
        shown,
        name,
        headings,
        opens=opens,
        selection=found.selection,
        about=_caption(found, ""),
        rows=30,
        paper=paper_columns,
    )


@lru_cache(_KEPT)
def _tables(found: rcdrift.Verdict, opens: str | None) -> list[tables.Table]:
    ranked, others = _split(found)
    parts = {"verdict": (ranked, _COLUMNS), "unranked": (others, _UNRANKED)}
    return [_table(found, part, name, columns, opens) for name, (part, columns) in parts.items() if len(part)]


def ranking(found: rcdrift.Verdict, *, opens: str | None = "formula") -> None:
    if _rows(found).empty:
        return
    spec, caption = _distributions(found)
    drawing.show(spec, "verdict", f"{found.ratio} of each formula", opens=opens, caption=caption)
    st.caption(f"{rankings.MARKS} Beside it: mean, CV and n. {labels.UNVERIFIED}")
    for place, table in enumerate(_tables(found, opens)):
        if place:
            st.markdown("**Not ranked**, each on the tests that it computes")
        table.draw()


def against_measured(found: rcdrift.Verdict) -> None:
    rows = _rows(found).query("standing != 'baseline'")
    titles = dict(zip(rows["formula"], rows["title"], strict=True))
    chosen = st.multiselect("Formulas", list(titles), _leading(found), titles.__getitem__, wrap=True)
    if chosen and found.ratios.loc[found.tests["is_common"], chosen].notna().any(axis=None):
        spec, caption = _panels(found, chosen)
        about = "Calculated against measured"
        drawing.show(spec, "panels", about, caption=caption)
        st.caption(f"{rankings.PANEL_MARKS} The mean and CV are those of {found.ratio}.")


def left_out(found: rcdrift.Verdict) -> None:
    measured = labels.quantities()[found.quantity].label.named("Measured")
    st.markdown(f"**{counted(len(found.doubtful), 'test')} in doubt**, by a rule about the test alone")
    if len(found.doubtful):
        headings = tables.headings(found.doubtful, "label study collection exp doubt", exp=measured)
        tables.show(found.doubtful, "doubtful", headings, opens="test", selection=filters.selection())
    others = found.tests[~found.tests["is_common"]]
    st.markdown(f"**{counted(len(others), 'test')}** that not every competitor computes")
    if len(others):
        headings = tables.headings(others, "label study collection")
        tables.show(others, "not_common", headings, opens="test", selection=filters.selection())


def offer_bundle(found: rcdrift.Verdict) -> None:
    [family], [fingerprint] = found.families["family"], found.families["fingerprint"]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download for a paper",
            partial(bundle, catalogue(), found),
            f"verdict-{family}-{fingerprint}.zip",
            help="The table, the figures, the ratios test by test, the method, and BibTeX.",
            on_click="ignore",
            icon=":material/download:",
            disabled=_rows(found).empty,
        )
        st.caption(
            f"Fingerprint {fingerprint}",
            width="content",
            help="Of the tests and values behind this verdict. A colleague who has the same gets the same.",
        )
