"""What is read once per state gives the answers that SQL gives afresh."""

import psycopg
import pytest

import rcdrift
from rcdrift import Selection
from rcdrift.remembering import remembered
from rcdrift.scoring.measured import measured_records
from rcdrift.selection import MEASURED
from tests.made_up import load, record, rows

SELECTIONS = [
    Selection(),
    Selection(collection=["aci369", "pledger_walls"]),
    Selection(
        ranges={"year": (1990, None), "axial_ratio": (0.1, 0.3), "h_mm": (None, None)}, loading="cyclic"
    ),
    Selection(ranges={"fc_mpa": (None, 40)}, without_lower_bounds=True),
    Selection(definition="drop_15", family="circular_flexure"),
]


@pytest.mark.parametrize("selection", SELECTIONS, ids=str)
@pytest.mark.parametrize("quantity", ["theta_u", "stiffness"])
def test_records_are_selected_and_pooled_as_in_sql(public, selection, quantity):
    with public.reading() as connection:
        where, values = selection.where(connection)
        [(passing,)] = connection.execute(
            f"SELECT array_agg(test_id) FROM completed_tests t WHERE {where}", values
        )
        asked = selection.measured(connection, quantity)
        assert asked["records"] is None or asked["records"] == sorted(passing)
        query = (
            f"SELECT test_id, basis FROM measurements({MEASURED}) WHERE place = 1 AND quantity = %(quantity)s"
        )
        expected = sorted(connection.execute(query, asked | {"records": passing}))
        found = measured_records(connection, selection, quantity, "test_id", "basis")
    assert sorted(found.itertuples(index=False, name=None)) == expected
    assert expected or quantity == "stiffness"


def test_it_is_read_once_until_the_catalogue_changes_and_never_kept_while_writing(catalogue):
    readings = []

    @remembered
    def count(connection):
        readings.append(connection.execute("SELECT count(*) FROM specimen").fetchone()[0])
        return readings[-1]

    for _ in range(2):
        with catalogue.reading() as connection:
            before = count(connection)
    assert readings == [before]
    with catalogue.writing() as connection:
        connection.execute("DELETE FROM specimen WHERE id = 1")
        assert count(connection) == before - 1
    load(catalogue, record("A"), record("B"))
    with catalogue.reading() as connection:
        assert count(connection) == before + 1


def test_each_edit_in_sql_is_seen_without_a_refresh(catalogue):
    load(catalogue, *(record(label) for label in "ABC"))
    made_up = Selection(collection="made-up")
    for left in ("ABC", "BC", "C"):
        assert "".join(rcdrift.verdict(catalogue, selection=made_up).tests["label"]) == left
        [(first,)] = rows(catalogue, "SELECT min(test_id) FROM tests WHERE collection = 'made-up'")
        with psycopg.connect(catalogue.database.url) as other:
            other.execute("DELETE FROM specimen WHERE id = %s", [first])


def test_changing_an_answer_changes_no_later_one(bundled):
    first = rcdrift.verdict(bundled)
    expected = first.by_test.copy(deep=True)
    first.ratios.iloc[:, :] = 0.0
    first.tests.loc[:, "exp"] = 0.0
    rcdrift.verdict(bundled, selection=Selection(in_range_only=True))
    assert rcdrift.verdict(bundled).by_test.equals(expected)
