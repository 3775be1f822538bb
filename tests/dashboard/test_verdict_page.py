"""The landing page, and what it gives for a paper. The tests are made up."""

import io
import re
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import rcdrift
from dashboard.widgets import verdicts
from dashboard.widgets.text import plain
from ingest.records import HistoryRecord
from schema.vocabulary import PDelta
from tests.dashboard.reading import faults, table, widget, words
from tests.made_up import load, number_of, record
from tests.rcdrift.scoring.test_verdicts import LAW, columns


@pytest.fixture(scope="module")
def judged(new_database, seeded_url):
    with new_database(seeded_url) as url, rcdrift.connect(url) as catalogue:
        load(catalogue, *columns())
        yield catalogue


def test_one_click_leads_from_the_families_to_a_verdict(visit, judged):
    found = rcdrift.verdict(judged, family="rectangular_flexure")
    leader = found.table.query("standing == 'best'").iloc[0]
    app = visit(judged, "verdict")
    assert "60 tests from 12 studies" in words(app)
    assert re.search(rf"1\. {re.escape(leader['title'])}†?: \*\*{leader['mean']:.2f}\*\*", words(app))
    widget(app.button, "**Rectangular columns, flexure").click().run()
    assert f"Fingerprint {leader['fingerprint']}" in words(app)
    shown = table(app, "Standing").set_index("Id")
    assert shown.loc[leader["formula"], ["Standing", "Mean"]].tolist() == ["Best", leader["mean"]]
    assert {"Empirical", "Analytical", "Baseline"} <= set(shown["Kind"])


def test_each_formula_with_a_value_is_in_the_table_of_its_standing(visit, judged):
    rows = rcdrift.verdict(judged, family="rectangular_flexure").table
    rows = rows[rows["n"] > 0]
    ranked, others = (grid.value for grid in visit(judged, "verdict", family="rectangular_flexure").dataframe)
    assert list(ranked["Id"]) == list(rows.loc[rows["standing"] != "unranked", "formula"])
    assert list(others["Id"]) == list(rows.loc[rows["standing"] == "unranked", "formula"])


def test_a_typed_formula_gets_a_verdict_and_a_hint_about_per_cent(visit, judged):
    app = visit(judged, "calibrate", expression=LAW, family="rectangular_flexure")
    assert "“Your formula” leads, and beats the constant." in words(app)
    assert "divide it by 100" in words(visit(judged, "calibrate", expression=f"100 * {LAW}"))


def test_a_filter_leaves_the_formula_alone_and_the_default_is_in_the_address(visit, judged):
    app = visit(judged, "formula")
    assert "ec8_total" in str(app.query_params["formula"])
    widget(app.sidebar.multiselect, "Loading").select("monotonic").run()
    assert app.session_state["pick_formula"] == "ec8_total"
    listed = widget(app.selectbox, "Formula").options
    assert listed.index("Barrera (2012), for design") < listed.index("ASCE 41-17 (2017), columns")


@pytest.mark.parametrize(("page", "shown"), [("sql", []), ("calculator", ["Quantity"])])
def test_a_page_shows_only_the_filters_that_it_heeds(visit, bundled, page, shown):
    sidebar = visit(bundled, page).sidebar
    assert [w.label for w in (*sidebar.selectbox, *sidebar.multiselect, *sidebar.toggle)] == shown


def test_the_test_page_keeps_a_lower_bound_and_says_why_two_records_differ(visit, catalogue):
    x, force = np.array([0, 10, 20, 40, 80, 120], "<f4"), np.array([0, 140, 170, 165, 135, 118], "<f4") * 1000
    history = HistoryRecord(x.tobytes(), force.tobytes(), PDelta.SHEAR)
    load(catalogue, replace(record("Curve", None), history=history), collection="a")
    load(catalogue, record("Listed", 0.049), collection="b")
    number = number_of(catalogue, "Curve")
    rcdrift.confirm_link(catalogue, number, number_of(catalogue, "Listed"))
    app = visit(catalogue, "test", test=str(number), view="Predictions")
    assert faults(app) == []
    assert "gives ≥ 7.50 % with the P-Δ correction, and 4.92 % without." in words(app)
    assert set(table(app, "Measured [%]")["Measured [%]"]) == {"≥ 7.50"}


def test_the_download_has_all_that_a_paper_needs(judged):
    found = rcdrift.verdict(judged, family="rectangular_flexure")
    [fingerprint] = found.families["fingerprint"]
    with zipfile.ZipFile(io.BytesIO(verdicts.bundle(judged, found))) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    assert files["fingerprint.txt"].decode() == f"rectangular_flexure {fingerprint}\n"
    assert "on 60 tests" in files["method.txt"].decode()
    assert files["ratios.csv"].decode().count("Made-up ") == 60
    assert "Deformations of reinforced concrete members" in files["references.bib"].decode()
    for name in ("ratios", "calculated_against_measured"):
        figure = files[f"{name}.svg"].decode()
        assert 80 < float(re.search(r'width="([\d.]+)mm"', figure)[1]) <= 85
        text = " ".join(re.findall(r">([^<]+)<", figure))
        assert all(said in text for said in ("Ultimate drift θu, calc/exp", "Selection:", fingerprint))
        assert files[f"{name}.pdf"].startswith(b"%PDF")
    assert (
        len(re.findall(r">n 60, mean \d", files["calculated_against_measured.svg"].decode()))
        == verdicts.PANELS
    )

    header, first, *_ = openpyxl.load_workbook(io.BytesIO(files["table.xlsx"]))["Table"].rows
    assert [cell.value for cell in header] == [
        "Formula",
        "Checked",
        "Standing",
        "n",
        "Mean",
        "CV [%]",
        "Error",
    ]
    assert (first[4].value, first[4].number_format) == (pytest.approx(found.families["mean"].item()), "0.00")
    assert "resizebox" not in files["table.tex"].decode()
    assert "ec8" not in files["table.tex"].decode()


def test_ordinary_labels_need_no_escapes():
    for label in ("Width b [mm] *", "θu in rad =", "Concrete strength f'c (cylinder), 4.5 ksi", "fc_mpa"):
        assert plain(label) == label
