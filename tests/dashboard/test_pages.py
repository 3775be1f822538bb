"""Every page and view, through AppTest."""

import re
from types import SimpleNamespace

import pytest

import rcdrift
from tests.dashboard.reading import faults, table, words
from tests.made_up import load, number_of, record

VIEWS = [
    *(("verdict", view) for view in ("Ranking", "Calculated against measured", "Left out")),
    ("scoreboard", None),
    *(("formula", view) for view in ("Fit", "Trends", "Uncertainty", "Compare", "Left out")),
    *(("catalogue", view) for view in ("Tests", "Distributions", "Coverage", "Collections", "Studies")),
    *(
        ("test", view)
        for view in ("Curve", "Predictions", "Properties", "Measurements", "Other records", "Edit")
    ),
    *(("add", view) for view in ("Upload", "Paste", "One test", "Correct or attach a curve")),
    *(("add", view) for view in ("Doubtful duplicates", "Past imports", "Backup")),
    *(
        ("calculator", view)
        for view in ("Predictions", "Limit states", "Worked steps", "Curves", "Similar tests")
    ),
    *(("calibrate", view) for view in ("Type a formula", "Refit a power law", "Saved formulas")),
    ("calculator", "Many members"),
    *(("reproduction", view) for view in ("Statistics", "Hinge lengths", "Simulations")),
    ("sql", None),
]
NO_TEST = {"fc_mpa_min": "500"}


@pytest.mark.parametrize("selection", [{}, NO_TEST], ids=["all", "empty"])
@pytest.mark.parametrize(("page", "view"), VIEWS)
def test_each_view_draws_under_readable_headings(visit, bundled, page, view, selection):
    app = visit(bundled, page, **selection, **({"view": view} if view else {}))
    assert faults(app) == []
    has_views = view and not (selection and page in ("verdict", "formula", "test"))
    assert [w.value for w in app.segmented_control if w.key == "view"] == ([view] if has_views else [])
    if page != "sql":
        assert not [name for frame in app.dataframe for name in frame.value if re.search("[a-z]_[a-z]", name)]


@pytest.mark.parametrize("page", ["verdict", "scoreboard", "formula", "catalogue", "test", "calibrate"])
def test_an_empty_selection_names_the_filter_to_drop(visit, bundled, page):
    shown = words(visit(bundled, page, families="all", member="Column", **NO_TEST))
    assert "Selection: column; fc from 500 MPa" in shown
    assert "No test passes all the filters. Drop the filter “fc from 500 MPa” (" in shown


@pytest.mark.parametrize(
    "quantity", list(rcdrift.list_quantities().itertuples()), ids=lambda row: row.quantity
)
@pytest.mark.parametrize(
    ("page", "view"), [("scoreboard", ""), ("formula", "Fit"), ("calculator", "Predictions")]
)
def test_each_quantity_draws(visit, bundled, quantity, page, view):
    app = visit(bundled, page, view=view, quantity=f"{quantity.title} {quantity.symbol}")
    assert app.session_state["quantity"] == quantity.quantity
    assert faults(app) == []
    if page != "calculator" and rcdrift.tally(bundled, quantity=quantity.quantity)["kept"] == 0:
        assert "No test in the catalogue has a measured" in words(app)
    else:
        assert app.get("vega_lite_chart")


def asked(visit, catalogue, query):
    """A query from a link waits for Run."""
    app = visit(catalogue, "sql", query=query)
    assert "has not run yet" in words(app)
    assert [frame.value.columns[0] for frame in app.dataframe] == ["Column"]
    return next(button for button in app.button if button.label == "Run").click().run()


def test_sql_the_command_line_and_the_dashboard_agree(visit, bundled, run):
    query = "SELECT avg(calc_over_exp) FROM ratios WHERE quantity = 'theta_u' AND formula = 'ec8_total'"
    in_sql = float(run(bundled, "sql", query, "--format", "csv").stdout.split()[1])
    shown = table(visit(bundled), "Published").set_index("Id").loc["ec8_total"]
    assert (shown["n"], shown["Mean"]) == (40, pytest.approx(in_sql, rel=1e-12))
    assert asked(visit, bundled, query).dataframe[0].value.iloc[0, 0] == pytest.approx(in_sql, rel=1e-12)


def test_the_ratio_turns_and_the_published_figure_stands_beside_ours(visit, bundled):
    app = visit(bundled, ratio="exp/calc", collection="Barrera 2012")
    shown = table(app, "Published").set_index("Id").loc["fib2003"]
    assert round(shown["Mean"], 3) == 0.376
    assert shown["Published"] == "0.39, CV 26 % (Barrera 2012)"
    assert "0.39" not in str(table(visit(bundled), "Published").set_index("Id").at["fib2003", "Published"])


def test_the_bundled_tests_are_explained_until_a_public_database_is_loaded(visit, catalogue):
    app = visit(catalogue, "verdict")
    assert table(app, "Id").set_index("Id").loc["ec8_total", ["n", "Mean"]].round(2).tolist() == [40, 2.64]
    load(catalogue, record("added elsewhere", loading="monotonic"))
    app.run()
    assert table(app, "Id").set_index("Id").loc["ec8_total", "n"] == 41
    assert "The public databases are not loaded" in words(app)
    load(catalogue, record("made-up record"), collection="peer")
    assert "The public databases are not loaded" not in words(app.run())


def test_a_link_may_give_ids_and_says_what_it_lacks(visit, bundled):
    app = visit(bundled, quantity="theta_y", collection="barrera2012", failure="Flexure", loading="dynamic")
    chosen = [app.session_state[key] for key in ("quantity", "collection", "failure", "loading")]
    assert chosen == ["theta_y", ["barrera2012"], ["flexure"], []]
    assert "The link's loading dynamic is not in this catalogue" in words(app)
    assert "There is no formula nope" in words(visit(bundled, "formula", formula="nope"))


def test_a_typed_formula_is_ranked_among_those_of_the_member(visit, bundled):
    app = visit(bundled, "calibrate", quantity="ductility", expression_ductility="2")
    of_the_member = rcdrift.score(bundled, "ductility").query("basis == 'member'")
    assert set(table(app, "Published")["Id"]) == {*of_the_member["formula"], "my_formula"}


def test_limits_are_typed_in_the_unit_shown_and_drifts_are_in_percent(visit, catalogue):
    load(catalogue, record("on the limit", 0.045, rho_l=0.014), record("above", rho_l=0.0141))
    app = visit(catalogue, "catalogue", collection="made-up", rho_l_max="1.4")
    assert table(app, "Specimen")[["Specimen", "θu [%]"]].to_numpy().tolist() == [["on the limit", 4.5]]
    app.sidebar.button[0].click().run()
    assert len(table(app, "Specimen")) == 112


def test_crossed_limits_are_named_as_the_user_sees_them(visit, bundled):
    app = visit(bundled, fc_mpa_min="60", fc_mpa_max="30")
    assert faults(app) == ["The filter on fc [MPa] is empty: its minimum is above its maximum."]


def test_a_link_opens_its_test_whatever_the_filters(visit, bundled):
    number = number_of(bundled, "N30-10.5-C0-2-30")
    app = visit(bundled, "test", test=str(number), **NO_TEST)
    assert {metric.label: metric.value for metric in app.metric}["θu"].replace("\\", "") == "≥ 2.94 %"
    charts = visit(bundled, "test", test=str(number), view="Predictions").get("vega_lite_chart")
    assert any("Measured ≥ 2.94 %".encode() in chart.proto.SerializeToString() for chart in charts)
    assert "There is no test 99999" in words(visit(bundled, "test", test="99999"))


def test_the_calculator_gives_the_same_drift_in_si_and_us_units(visit, bundled):
    us = {"b": 16, "h": 16, "Ls": 64, "cover": 1.5, "db": 0.75, "tie_diameter": 0.375, "tie_spacing": 4}
    same = {"fc": "4 ksi", "fy": "60 ksi", "fyw": "60 ksi", "N": "200 kip"}
    in_us = visit(bundled, "calculator", units="US", **{f"us_{k}": str(v) for k, v in (us | same).items()})
    si = {name: f"{25.4 * inches:g}" for name, inches in us.items()}
    in_si = visit(bundled, "calculator", **{f"si_{k}": v for k, v in (si | same).items()})
    assert table(in_us, "θu [%]").iloc[:, :-1].equals(table(in_si, "θu [%]").iloc[:, :-1])
    assert not table(in_si, "θu [%]").equals(table(visit(bundled, "calculator"), "θu [%]"))


def test_a_circular_member_does_not_inherit_the_rectangles_tie_legs(visit, bundled):
    app = visit(bundled, "calculator", si_shape="Circular", si_n_bars="12")
    typed = {"member": "column", "loading": "cyclic", "diameter": 400, "Ls": 1600, "cover": 30, "N": 960}
    typed |= {"n_bars": 12, "db": 20, "tie_diameter": 10, "tie_spacing": 100, "fc": 30, "fy": 500, "fyw": 500}
    expected = rcdrift.explain(bundled, rcdrift.read_member(typed), "priestley1996").calc
    shown = table(app, "θu [%]").set_index("Formula").at["Priestley et al. (1996)", "θu [%]"]
    assert shown == f"{100 * expected:.2f}"


def test_the_calculator_catches_a_slip_of_units(visit, bundled):
    [fault] = faults(visit(bundled, "calculator", si_fc="4500"))
    assert "psi" in fault


def test_an_expression_that_is_no_formula_is_refused(visit, bundled):
    [fault] = faults(visit(bundled, "calibrate", expression="0.02 * axial_ration"))
    assert "axial_ration" in fault


def test_a_result_with_odd_columns_is_shown(visit, bundled):
    app = asked(visit, bundled, """SELECT 1 AS a, 2 AS a, '{"k": [1]}'::jsonb, ARRAY[1, 2], now() - now()""")
    assert faults(app) == []
    assert app.dataframe[0].value.iloc[0, :2].to_dict() == {"a": 1, "a (2)": 2}


def test_a_long_result_is_cut_and_says_so(visit, bundled):
    app = asked(visit, bundled, "SELECT generate_series(1, 1000000)")
    assert len(app.dataframe[0].value) == 20_000
    assert "cut at the row cap" in words(app)


def test_an_unreachable_server_is_one_sentence(visit, tmp_path):
    nowhere = SimpleNamespace(database=SimpleNamespace(url=f"host={tmp_path} dbname=none"))
    [fault] = faults(visit(nowhere))
    assert "unexpectedly" not in fault
    assert str(tmp_path) in fault
