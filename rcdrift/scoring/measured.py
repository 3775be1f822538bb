"""The selected rows of the SQL function `measurements`, with what scoring needs to know of their tests."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rcdrift.remembering import remembered
from rcdrift.scoring.publications import publication_of
from rcdrift.selection import MEASURED, Selection
from schema.bulk import Connection, read_frame

_ALL = """
    SELECT family, test_id, collection, study, year, label, layout_assumed, is_lower_bound,
           CASE WHEN quantity = 'hinge_length' AND NOT per_depth THEN value / h_mm ELSE value END AS exp,
           study_id, doubt, basis, physical_test, member, shape, loading, failure_class, failure_source
    FROM measurements(NULL, %(definition)s::text) JOIN completed_tests USING (test_id) LEFT JOIN (
        SELECT test_id, definition, value, 'member' AS basis, string_agg(DISTINCT doubt, '; ') AS doubt
        FROM doubts WHERE quantity = %(quantity)s GROUP BY 1, 2, 3
    ) doubted USING (test_id, definition, value, basis)
    WHERE quantity = %(quantity)s ORDER BY place, test_id"""


@remembered
def _all_records(connection: Connection, quantity: str, definition: str | None) -> pd.DataFrame:
    records = read_frame(connection, _ALL, {"quantity": quantity, "definition": definition})
    records["publication"] = records.pop("study_id").map(publication_of(connection)).astype("str")
    records["measurement"] = records.groupby(["physical_test", "basis"]).ngroup()
    return records


def taken(records: pd.DataFrame, rows: NDArray[np.intp], *columns: str) -> pd.DataFrame:
    return pd.DataFrame({name: records[name].array.take(rows) for name in columns}, copy=False)


def selected_rows(
    connection: Connection, selection: Selection, quantity: str
) -> tuple[pd.DataFrame, NDArray[np.intp]]:
    """All the records, which callers share, and the places of the selected ones."""
    records = _all_records(connection, str(quantity), selection.definition)
    ids, rows = records["test_id"].to_numpy(), np.arange(len(records))
    if selection.without_lower_bounds:
        # Whether a record borrows a lower bound depends on which others are selected.
        query = f"SELECT test_id, basis FROM measurements({MEASURED}) WHERE quantity = %(quantity)s"
        left = set(connection.execute(query, selection.measured(connection, quantity)))
        rows = np.flatnonzero(
            [key in left for key in zip(ids.tolist(), records["basis"].tolist(), strict=True)]
        )
    elif (passing := selection.passing(connection)) is not None:
        rows = np.flatnonzero(np.isin(ids, passing))
    return records, rows


def pooled_rows(records: pd.DataFrame, rows: NDArray[np.intp]) -> NDArray[np.intp]:
    """Records of one physical test and basis share a `measurement`, and the first stands for it."""
    return rows[np.unique(records["measurement"].to_numpy()[rows], return_index=True)[1]]


def count_tests(records: pd.DataFrame, rows: NDArray[np.intp]) -> int:
    """A test has a row for each basis, and counts once."""
    return len(set(records["test_id"].to_numpy()[rows].tolist()))


def measured_records(
    connection: Connection, selection: Selection, quantity: str, *columns: str
) -> pd.DataFrame:
    records, rows = selected_rows(connection, selection, quantity)
    return taken(records, pooled_rows(records, rows), *columns)
