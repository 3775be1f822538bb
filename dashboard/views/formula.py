"""How good is one formula, and where does it fail?"""

import pandas as pd
import streamlit as st

import rcdrift
from dashboard import frame
from dashboard.charts import drawing, ratios
from dashboard.session import ask, catalogue, once, shared
from dashboard.widgets import filters, labels, links, published, scores, selections, tables, workings
from dashboard.widgets.text import counted, plain

_USUAL = "ec8_total"
_TEST = ("label", "study", "collection")
_COLUMNS = (
    *(*_TEST, "formula", "test_id", "study_id", "calc", "exp", "ratio", "calc_over_h", "exp_over_h"),
    *("in_range", "is_lower_bound", "reason", "in_sample"),
)
_PARAMETERS = ("axial_ratio", "shear_span_ratio", "fc_mpa", "rho_l", "confinement")
_COMPARED = {"rms_log_without_lower_bounds": "RMS log, without lower bounds"}


@shared
def described(quantity: str, formula: str) -> rcdrift.FormulaDescription:
    return ask(rcdrift.describe_formula, quantity, formula)


def named(formula: str) -> str:
    found = described(filters.quantity(), formula)
    return f"{labels.quantities()[filters.quantity()]} by {found.title} ({found.standing.lower()})"


def pairs_of(formula: str, *more: str, left_out: bool = False) -> pd.DataFrame:
    quantity, selection = filters.quantity(), filters.selection()
    # The common subset is that of all formulas, as on the scoreboard.
    among = () if selection.common else (formula,)
    pairs = ask(
        rcdrift.ratios,
        quantity,
        selection,
        formulas=among,
        ratio=filters.ratio(),
        left_out=left_out,
        columns=(*_COLUMNS, *more),
    )
    return pairs if among else pairs[pairs["formula"] == formula]


def pair_table(pairs: pd.DataFrame, name: str, *columns: str) -> tables.Table:
    measured = labels.quantities()[filters.quantity()].label
    headings = tables.headings(
        pairs,
        *_TEST,
        *columns,
        calc=measured.named("Calculated"),
        exp=measured.named("Measured"),
        ratio=labels.ratio(filters.ratio()),
        z=labels.Label("Distance [σ]", decimals=1),
    )
    about = named(pairs["formula"].iloc[0]) if "formula" in pairs else ""
    return tables.Table(pairs, name, headings, opens="test", selection=filters.selection(), about=about)


def fit(formula: str, pairs: pd.DataFrame) -> None:
    label = labels.quantities()[filters.quantity()].label
    drawn = pairs
    if pairs["calc"].isna().any():
        # Some hinge lengths are known only over the depth.
        drawn, label = pairs.assign(calc=pairs["calc_over_h"], exp=pairs["exp_over_h"]), labels.ratio("Lp/h")
    asked = formula, filters.quantity(), filters.selection(), filters.ratio()
    left, right = st.columns([3, 2])
    # Filled last, since its intervals take longest.
    figures = right.container()
    logarithmic = right.toggle("Logarithmic axes", key="log", bind="query-params")
    with left:
        some = drawing.sample(drawn)
        chart = once(
            lambda: ratios.against_measured(some, label, logarithmic=logarithmic), asked, logarithmic
        )
        about = f"{named(formula)}, calculated against measured. The line is 1:1. {ratios.MARKS}"
        drawing.show(chart, "calculated_against_measured", about, opens="test", most=400)
        st.caption("The line is 1:1. Click a point to open its test.")
    columns = "calc exp ratio in_range is_lower_bound reason"
    once(lambda: pair_table(pairs, "ratios", columns), asked).draw()
    printed = published.headline_figures(filters.quantity(), filters.ratio(), filters.selection().collection)
    with figures:
        note = plain(f"Published mean: {printed[formula]}.") if formula in printed else ""
        scores.figures(
            once(lambda: rcdrift.summarise(catalogue(), pairs, ratio=filters.ratio()), asked), note=note
        )


def bias(formula: str, pairs: pd.DataFrame) -> None:
    pairs, question = pairs_of(formula, *_PARAMETERS), (formula, filters.quantity(), filters.selection())
    trends = ask(rcdrift.trends, *question, ratio=filters.ratio())
    st.caption(
        "A level line means no bias. The band is its 95 % interval, allowing for tests that share a study."
        " It takes lower bounds as such, so it may miss the middle of the points."
    )
    with st.grid(2):
        for row in trends.table.to_dict("records"):
            parameter = row["parameter"]
            if pairs[parameter].notna().any():
                line = trends.lines[trends.lines["parameter"] == parameter]
                axis = labels.ratio_axis(filters.quantity(), filters.ratio())
                chart = ratios.against_parameter(drawing.sample(pairs), line, parameter, axis)
                about = f"{named(formula)}, with its trend and the trend's 95 % band. {ratios.MARKS}"
                drawing.show(chart, f"trend_{parameter}", about, opens="test")
    table = trends.table.assign(parameter=[str(labels.column(name)) for name in trends.table["parameter"]])
    headings = tables.headings(
        table,
        "parameter n studies change p p_holm note",
        change=labels.ratio(
            "Change of the ratio", "The factor from the parameter's 5th to its 95th percentile"
        ),
        p_holm=labels.Label("p (Holm)", decimals=3, help="Corrected for testing several parameters"),
    )
    tables.show(table, "trends", headings, selection=filters.selection(), about=f"Trends: {named(formula)}")
    st.subheader("Outlying tests", anchor=False)
    outliers = ask(rcdrift.outliers, *question, ratio=filters.ratio())
    if outliers.empty:
        st.caption(outliers.attrs["why_empty"])
    else:
        pair_table(outliers, "outliers", "calc", "exp", "ratio", "z", "in_range", "is_lower_bound").draw()


def to_three_digits(table: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """They suit a count, a ratio and a percentage alike."""
    return table.assign(
        **{name: [round(v, 0) if v >= 100 else float(f"{v:.3g}") for v in table[name]] for name in columns}
    )


def uncertainty(formula: str, pairs: pd.DataFrame) -> None:
    found = ask(rcdrift.accuracy, formula, filters.quantity(), filters.selection(), ratio=filters.ratio())
    is_cv = found["statistic"] == "cv"
    found.loc[is_cv, ["value", "low", "high"]] *= 100
    found.loc[is_cv, "meaning"] += " [%]"
    found = to_three_digits(found, "value", "low", "high")
    table = found.assign(interval=tables.interval(found["low"], found["high"], labels.Label("")))
    headings = tables.headings(
        table, "meaning value interval note", meaning="Statistic", interval="95 % interval"
    )
    tables.show(table, "accuracy", headings, selection=filters.selection(), about=named(formula), wrap=True)


def comparison(formula: str, pairs: pd.DataFrame) -> None:
    titles = labels.formula_titles(filters.quantity())
    scored = ask(rcdrift.score, filters.quantity(), filters.selection())
    others = [name for name in scored["formula"] if name != formula]
    if not others:
        st.info("No other formula has a value on these tests.")
        return
    other = st.selectbox(
        "Compare with", others, format_func=titles.__getitem__, key="with", bind="query-params"
    )
    selection = filters.selection()
    found = ask(rcdrift.compare, formula, other, filters.quantity(), selection, ratio=filters.ratio())
    st.markdown(plain(labels.with_titles(found.verdict, {name: titles[name] for name in (formula, other)})))
    both = pairs.merge(pairs_of(other)[["test_id", "ratio"]].rename(columns={"ratio": "other"}))
    if both.empty:
        return
    found.table.loc[found.table["statistic"] == "cv", ["first", "second"]] *= 100
    table = to_three_digits(found.table, "first", "second").assign(
        statistic=[_COMPARED.get(s) or str(labels.column(s)) for s in found.table["statistic"]]
    )
    table["interval"] = tables.interval(table["low"], table["high"], labels.ratio(""))
    headings = tables.headings(
        table,
        "statistic first second quotient interval note",
        first="This formula",
        second="The other",
        quotient=labels.ratio("This over the other"),
        interval="95 % interval",
    )
    tables.show(
        table,
        "comparison",
        headings,
        selection=filters.selection(),
        about=f"{named(formula)}, against {titles[other]}",
    )
    axes = f"{filters.ratio()} of the first", f"{filters.ratio()} of the second"
    about = f"First: {named(formula)}. Second: {named(other)}. {ratios.MARKS}"
    st.caption(plain(f"The first is {titles[formula]}, and the second {titles[other]}."))
    drawing.show(
        ratios.ratio_against_ratio(drawing.sample(both), axes), "comparison", about, opens="test", most=400
    )


def left_out(formula: str, pairs: pd.DataFrame) -> None:
    missing = pairs_of(formula, left_out=True)
    st.markdown(
        f"Of the selected tests with a measurement, {len(pairs):,} count and {len(missing):,} are left out."
    )
    if not missing.empty:
        reasons = missing["reason"].value_counts().rename("tests").reset_index()
        tables.show(
            reasons,
            "reasons",
            tables.headings(reasons, "tests", "reason"),
            selection=filters.selection(),
            wrap=True,
        )
        pair_table(missing, "left_out", "reason").draw()


@shared
def formulas_for(quantity: str, selection: rcdrift.Selection) -> dict[str, str]:
    suited = ask(rcdrift.suited_formulas, quantity, selection)
    return dict(zip(suited["formula"], labels.marked(suited), strict=True))


def page() -> None:
    quantity = filters.quantity()
    titles = labels.formula_titles(quantity)
    if not titles:
        st.info("No formula predicts this quantity.")
        return
    options = formulas_for(quantity, filters.selection())
    if not links.wanted("formula") and _USUAL in options:
        links.stay_on("formula", _USUAL)
    asked = st.query_params.get("formula")
    if asked and asked not in options and asked not in set(ask(rcdrift.list_formulas)["formula"]):
        st.warning(plain(f"There is no formula {asked}."))
    formula = links.pick("formula", "Formula", options)
    workings.introduce(described(quantity, formula))
    selections.state()
    pairs = pairs_of(formula)
    if pairs.empty:
        selections.say_empty(formula=formula)
        left_out(formula, pairs)
        return
    if fitted := pairs["in_sample"].sum():
        st.warning(f"This formula was fitted to {counted(fitted, 'test')} of these, which flatters it.")
    parts = {
        "Fit": fit,
        "Trends": bias,
        "Uncertainty": uncertainty,
        "Compare": comparison,
        "Left out": left_out,
    }
    links.views(parts, formula, pairs)
    scores.caveats()


frame.follow_filters(page)
