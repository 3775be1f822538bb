import io
import json
import statistics

import pandas as pd
import pytest

import rcdrift
from ingest.records import ObservationRecord
from rcdrift import Selection
from rcdrift.upkeep import refreshing
from schema.errors import RcdriftError
from schema.vocabulary import Quantity
from tests.made_up import COLUMN, load, number_of, record, rows

BARRERA = Selection(collection="barrera2012")
MADE_UP = Selection(collection="made-up")


def scored(catalogue, selection, formula="ec8_total", **options):
    return rcdrift.score(catalogue, selection=selection, **options).set_index("formula").loc[formula]


def labels(catalogue, selection, quantity="theta_u", formulas=("ec8_total",)):
    return sorted(set(rcdrift.ratios(catalogue, quantity, selection, formulas=formulas)["label"]))


def test_the_command_gives_the_independent_figures(bundled, run):
    done = run(bundled, "score", "--collection", "barrera2012", "--ratio", "exp/calc", "--format", "csv")
    table = pd.read_csv(io.StringIO(done.stdout), index_col="formula")
    assert list(table.columns[:6]) == ["n", "mean", "median", "cv", "p05", "p95"]
    expected = {
        "pf2001_monotonic": [40, 0.324, 0.338],
        "fib2003": [40, 0.376, 0.251],
        "fb2003": [40, 0.363, 0.245],
        "ec8_total": [40, 0.404, 0.264],
    }
    assert {name: table.loc[name, ["n", "mean", "cv"]].round(3).tolist() for name in expected} == expected


def test_each_direction_is_computed_from_the_tests(bundled):
    tests = rcdrift.ratios(bundled, selection=BARRERA, formulas=["ec8_total"])
    for ratio, values in {"calc/exp": tests.calc / tests.exp, "exp/calc": tests.exp / tests.calc}.items():
        row, cuts = (
            scored(bundled, BARRERA, ratio=ratio),
            statistics.quantiles(values, n=20, method="inclusive"),
        )
        mean = statistics.mean(values)
        expected = [mean, cuts[9], statistics.stdev(values) / mean, cuts[0], cuts[18]]
        assert row[["mean", "median", "cv", "p05", "p95"]].tolist() == pytest.approx(expected)
    assert row.n_lower_bound == 31


# No bundled test has the later quantities.
@pytest.mark.parametrize("quantity", list(Quantity)[:10])
def test_the_views_agree_with_the_api(bundled, quantity):
    query = "SELECT formula, n, mean, median, cv FROM pooled_scoreboard WHERE quantity = %s"
    table = rcdrift.score(bundled, quantity).set_index("formula")
    in_sql = rows(bundled, query, quantity)
    assert len(in_sql) == len(table) > 0
    for formula, *figures in in_sql:
        assert table.loc[formula, ["n", "mean", "median", "cv"]].tolist() == pytest.approx(figures)


def test_filters(catalogue):
    load(
        catalogue,
        record("A"),
        record("B", loading="monotonic", fc_mpa=60.0, lower_bound=True),
        record("C", ls_mm=4000.0, failure=None, study="Other", lower_bound=None),
        record("D", tie_diameter_mm=None, tie_spacing_mm=None, tie_legs=None, fyw_mpa=None),
    )

    def chosen(formulas=("ec8_total",), **filters):
        return "".join(labels(catalogue, Selection(collection="made-up", **filters), formulas=formulas))

    assert chosen() == "ABC"
    assert chosen(loading="monotonic") == "B"
    assert chosen(study="Other") == "C"
    assert chosen(failure="flexure") == "AB"
    assert chosen(ranges={"fc_mpa": (None, 30), "shear_span_ratio": (4, 9)}) == "A"
    assert chosen(without_lower_bounds=True) == "AC"
    assert chosen(in_range_only=True) == "A"
    both = ("ec8_total", "pf2001_monotonic")
    assert (chosen(both), chosen(both, common=True)) == ("ABCD", "ABC")
    left_out = rcdrift.ratios(catalogue, selection=MADE_UP, formulas=["ec8_total"], left_out=True)
    assert left_out.label.tolist() == ["D"]
    assert left_out.reason[0].startswith("needs")
    by_study = rcdrift.score(catalogue, selection=MADE_UP, formulas=["ec8_total"], by=["study"])
    assert by_study[["study", "n", "n_left_out"]].to_numpy().tolist() == [
        ["Made-up study", 2, 1],
        ["Other", 1, 0],
    ]
    assert pd.isna(by_study.cv[1])


def test_what_is_unknown_is_said_beside_the_scores_and_in_their_export(catalogue, run, tmp_path):
    assert rcdrift.caveats(catalogue) == []
    load(
        catalogue,
        record("A"),
        record("Unsure", failure=None, lower_bound=None),
        record("C", failure=None, fy_mpa=None),
    )
    bounds, failures, inferred = rcdrift.caveats(catalogue, selection=MADE_UP)
    assert bounds.startswith("For 1 of the 3 selected tests it is not known whether the value is a lower")
    assert failures.startswith("For 1 of the 3 selected tests it is not known how they failed")
    assert inferred.startswith("For 1 of the 3 selected tests no source gives the failure mode")
    done = run(catalogue, "score", "--collection", "made-up", "--output", tmp_path / "scores.md")
    assert failures in done.stderr
    assert failures in (tmp_path / "scores.md").read_text(encoding="utf-8")
    assert any(
        "Failure mode not given" in a for a in rcdrift.explain(catalogue, "Unsure", "ec8_total").assumptions
    )


def test_a_limit_in_per_cent_is_pointed_out(bundled):
    [caveat] = rcdrift.caveats(bundled, selection=Selection(ranges={"rho_l": (None, 2)}))
    assert caveat == "The limits of rho_l are fractions: 2 % is 0.02."
    assert rcdrift.caveats(bundled, selection=Selection(ranges={"rho_l": (None, 0.02)})) == []


def test_ones_own_formula_does_not_reorder_the_published_ones(catalogue):
    load(catalogue, *(record(f"M{i}", fc_mpa=25.0 + i) for i in range(15)))
    in_range = Selection(in_range_only=True)
    alone = list(rcdrift.score(catalogue, selection=in_range).formula)
    beside = rcdrift.score(catalogue, selection=in_range, typed={"mine": "0.03"}).formula
    assert [name for name in beside if name != "mine"] == alone


def test_members_and_sections_are_ranked_apart(bundled):
    table = rcdrift.score(bundled, "stiffness")
    assert dict(zip(table.formula, table.basis, strict=True)).items() <= set(
        rows(bundled, "SELECT name, basis FROM formula WHERE quantity = 'stiffness'")
    )
    assert table.basis.is_monotonic_increasing
    assert set(table.basis) == {"member", "section"}


def test_a_table_for_a_paper_has_few_columns_unless_others_are_chosen(bundled, run, tmp_path):
    run(bundled, "score", "--intervals", "--output", tmp_path / "scores.tex")
    header = r"formula & n & mean & interval & median & CV & interval & in range & lower bounds & checked \\"
    assert header in (tmp_path / "scores.tex").read_text(encoding="utf-8")
    chosen = run(bundled, "score", "--intervals", "--column", "unsafe", "--column", "n", "--format", "csv")
    assert chosen.stdout.startswith("formula,unsafe,unsafe_low,unsafe_high,n\n")


def test_a_definition_replaces_the_preferred_observation(bundled):
    selection = Selection(collection="barrera2012", definition="first_yield_1a")
    tests = rcdrift.ratios(bundled, "theta_y", selection, formulas=["flexure_only"]).set_index("label")
    assert tests.exp["N30-10.5-C0-2-30"] == pytest.approx(12.34 / 1500)


def test_a_physical_test_counts_once_through_its_best_record_with_the_observation(catalogue):
    theta_y = [ObservationRecord(Quantity.THETA_Y, 0.01)]
    load(catalogue, record("first"), collection="a")
    load(catalogue, record("second", observations=theta_y, study="B", fc_mpa=55.0), collection="b")
    load(catalogue, record("third", observations=theta_y, study="C", fc_mpa=90.0), collection="c")
    a, b, c = (number_of(catalogue, label) for label in ("first", "second", "third"))
    with catalogue.writing() as connection:
        connection.cursor().executemany(
            "INSERT INTO same_test VALUES (%s, %s, 'confirmed')", [(a, b), (b, c)]
        )
    everything = Selection(collection=["a", "b", "c"])
    assert labels(catalogue, everything) == ["first"]
    assert labels(catalogue, everything, "theta_y", ["flexure_only"]) == ["second"]
    assert labels(catalogue, Selection(collection=["b", "c"])) == ["second"]
    assert labels(catalogue, Selection(collection="c")) == ["third"]
    grouped = rcdrift.score(catalogue, "theta_y", everything, formulas=["flexure_only"], by="collection")
    assert grouped[["collection", "n"]].to_numpy().tolist() == [["b", 1], ["c", 1]]
    query = "SELECT duplicate_of FROM tests WHERE test_id >= %s ORDER BY test_id"
    assert rows(catalogue, query, a) == [(None,), (a,), (a,)]
    query = "SELECT DISTINCT label FROM ratios WHERE is_pooled AND quantity = 'theta_y' AND test_id >= %s"
    assert rows(catalogue, query, a) == [("second",)]


def test_a_hinge_length_over_depth_is_never_shown_as_millimetres(catalogue):
    measured = [ObservationRecord(Quantity.HINGE_LENGTH, 0.5, per_depth=True)]
    ratios_only = dict.fromkeys(COLUMN) | {"shear_span_ratio": 5.0, "slip": False}
    load(catalogue, record("X1", None, observations=measured, **ratios_only))
    query = """SELECT calc, exp, calc_over_exp, exp_over_h FROM ratios
        WHERE label = 'X1' AND formula = 'priestley1987'"""
    assert rows(catalogue, query) == [(None, None, pytest.approx(0.8), 0.5)]
    load(catalogue, record("X1", None, **ratios_only | {"h_mm": 400.0}))
    assert rows(catalogue, query) == [pytest.approx((160, 200, 0.8, 0.5))]
    assert scored(catalogue, MADE_UP, "priestley1987", quantity="hinge_length")["mean"] == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("filters", "message"),
    [
        ({"loading": "dynamic"}, "no loading 'dynamic'; choose from cyclic, monotonic"),
        ({"ranges": {"fc": (0, 1)}}, "no parameter 'fc'"),
        ({"ranges": {"fc_mpa": (50, 20)}}, "is empty"),
        ({"ranges": {"fc_mpa": 30}}, r"is a pair \(low, high\), not 30"),
        ({"study": "Nobody"}, "no study 'Nobody'"),
    ],
)
def test_a_wrong_filter_is_named(bundled, filters, message):
    with pytest.raises(RcdriftError, match=message):
        rcdrift.score(bundled, selection=Selection(**filters))


def test_an_unknown_collection_gives_one_sentence(bundled, run):
    done = run(bundled, "score", "--collection", "barera")
    assert (done.returncode, done.stdout) == (1, "")
    assert (
        done.stderr == "There is no collection 'barera'; choose from barrera2012, fardis, literature2012.\n"
    )


def test_an_empty_selection_is_still_valid_json(bundled, run):
    done = run(bundled, "score", "--range", "fc_mpa=500:", "--format", "json")
    assert (done.returncode, json.loads(done.stdout)) == (0, [])
    assert "No selected test" in done.stderr


def test_a_formula_run_on_few_tests_neither_leads_nor_shrinks_the_common_subset(catalogue, monkeypatch):
    monkeypatch.setattr(refreshing, "SIMULATED_AT_ONCE", 200)
    load(catalogue, *(record(f"M{i}", fc_mpa=25.0 + i / 10) for i in range(201)))
    board = rcdrift.score(catalogue).set_index("formula")
    assert board.n["fibre_model"] == 40
    assert board.rms_log["fibre_model"] < board.rms_log["ec8_total"]
    assert board.index.get_loc("fibre_model") > board.index.get_loc("ec8_total")

    common = rcdrift.score(catalogue, selection=Selection(common=True))
    assert "fibre_model" not in set(common.formula)
    [n] = set(common.n)
    assert n > 200
    named = rcdrift.score(catalogue, selection=Selection(common=True), formulas=["fibre_model", "ec8_total"])
    assert named.n.tolist() == [40, 40]


def test_the_summary_of_a_formulas_ratios_is_its_row_of_the_scoreboard(public):
    asked = {"formulas": "ec8_total", "ratio": "exp/calc"}
    pairs = rcdrift.ratios(public, **asked)
    found = rcdrift.summarise(public, pairs, ratio="exp/calc").drop("note")
    [expected] = rcdrift.score(public, intervals=True, **asked).to_dict("records")
    assert found.to_dict() == pytest.approx({name: expected[name] for name in found.index})
    assert found["mean_low"] < found["mean"] < found["mean_high"]
    with pytest.raises(rcdrift.RcdriftError, match="one formula"):
        rcdrift.summarise(public, rcdrift.ratios(public, formulas=["ec8_total", "catalogue_model"]))
    with pytest.raises(rcdrift.RcdriftError, match=r"lack .* study_id"):
        rcdrift.summarise(public, pairs.drop(columns="study_id"))
