"""Calculated against measured: test by test, and as the scoreboard."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from analytics.statistics.studies import check_level, codes
from rcdrift.catalogue import Catalogue
from rcdrift.scoring.pairs import pairs_clause
from rcdrift.scoring.publications import publication_of
from rcdrift.selection import ALL, Selection, check_names
from schema.bulk import read_frame
from schema.vocabulary import Quantity

GROUPS = (
    *("collection", "study", "loading", "member", "shape", "failure", "setup", "definition"),
    *("family", "failure_class"),
)
_OF_PAIR = (
    *("basis", "is_lower_bound", "definition", "calc", "exp", "ratio"),
    *("calc_over_h", "exp_over_h", "in_range", "reason", "in_sample"),
)
_STORED = """LEFT JOIN (
    SELECT name AS formula, kind AS stored, checked, purpose FROM formula WHERE quantity = %(quantity)s
) f USING (formula)"""
_ASSUMED = "SELECT specimen_id FROM parameter WHERE layout_assumed"
_STUDIES = "SELECT id AS test_id, study_id FROM specimen"
_LATER = ["n_assumed", "checked", "purpose"]
_KIND = "coalesce(stored, 'typed') AS kind"


def ratios(
    catalogue: Catalogue,
    quantity: str = "theta_u",
    selection: Selection = ALL,
    *,
    formulas: Sequence[str] = (),
    ratio: str = "calc/exp",
    left_out: bool = False,
    columns: Sequence[str] = (),
    typed: Mapping[str, str] | None = None,
    basis: str = "member",
) -> pd.DataFrame:
    """A row per formula and test that counts: the columns of the view `tests`, and calc, exp and ratio.

    With `left_out`, the selected tests that do not count instead, each with its reason. `columns` picks some.
    `typed` and `basis` are as in `score`.
    """
    with catalogue.reading() as connection:
        measured = selection.measured(connection, quantity)
        clause, values = pairs_clause(connection, measured, selection, formulas, ratio, typed, basis)
        of_test = [
            column.name for column in connection.execute("SELECT (NULL::completed_tests).*").description or ()
        ]
        # Columns that the view has gained since the first release come last.
        first = of_test.index("failure_class")
        known = ["formula", "kind", *of_test[:first], *_OF_PAIR, *of_test[first:]]
        check_names("column", columns, known)
        reason = "CASE WHEN counts AND NOT used THEN 'not common to all formulas' ELSE reason END AS reason"
        listed = ", ".join({"reason": reason, "kind": _KIND}.get(name, name) for name in columns or known)
        query = f"""{clause}
            SELECT {listed} FROM pair {_STORED} LEFT JOIN completed_tests USING (test_id)
            WHERE used <> {bool(left_out)} ORDER BY formula, test_id"""
        return read_frame(connection, query, values)


def score(
    catalogue: Catalogue,
    quantity: str = "theta_u",
    selection: Selection = ALL,
    *,
    formulas: Sequence[str] = (),
    ratio: str = "calc/exp",
    by: Sequence[str] = (),
    intervals: bool = False,
    level: float = 0.95,
    typed: Mapping[str, str] | None = None,
    basis: str = "member",
) -> pd.DataFrame:
    """A row per formula (and group), best first: by the root mean square of the log ratio.

    That measure counts bias and scatter alike, and is the same in both directions of the ratio.
    Formulas that score under a fifth of the selected tests come last. Grouped `by` collection, each is
    scored whole. Stiffness and ductility are ranked apart for the member and the section, under `basis`.
    `intervals` adds confidence intervals from resampled studies, and the share of unsafe predictions.
    `typed` maps names to expressions that are scored too; for stiffness and ductility, `basis` says whether
    they give the member's or the section's.
    """
    check_level(level)
    by = [by] if isinstance(by, str) else by
    check_names("grouping", by, GROUPS)
    groups = "".join(f"{name}, " for name in dict.fromkeys(by))
    groups += "study_id, year, " if "study" in by else ""
    groups += "basis, " if quantity in (Quantity.STIFFNESS, Quantity.DUCTILITY) else ""
    with catalogue.reading() as connection:
        pooled = "collection" not in by
        measured = selection.measured(connection, quantity)
        clause, values = pairs_clause(
            connection, measured, selection, formulas, ratio, typed, basis, pooled=pooled
        )
        needed = ", ".join(dict.fromkeys(["test_id", "study_id", "year", *(set(by) - {"definition"})]))
        # OFFSET 0 has the tests described once, not once for each formula.
        facts = f"SELECT {needed} FROM completed_tests OFFSET 0" if by else _STUDIES
        described = f"LEFT JOIN ({facts}) t USING (test_id)"
        # With the ratios in arrays the server can group by hashing, where it would sort every pair.
        connection.execute("SET LOCAL enable_sort = off")
        query = f"""{clause}
            SELECT {groups} formula, n, mean, q[2] AS median, sd / mean AS cv, q[1] AS p05, q[3] AS p95,
                   n_in_range, n_lower_bound, n_selected - n AS n_left_out, n_in_sample, rms_log, {_KIND},
                   n_assumed, checked, coalesce(purpose, 'estimate') AS purpose
                   {", sample, source" if intervals else ""}
            FROM (
                SELECT {groups} formula, array_agg(ratio) FILTER (WHERE used) AS sample,
                       {"array_agg(study_id) FILTER (WHERE used) AS source," if intervals else ""}
                       count(*) FILTER (WHERE in_range AND used) AS n_in_range,
                       count(*) FILTER (WHERE is_lower_bound AND used) AS n_lower_bound,
                       count(*) FILTER (WHERE in_sample AND used) AS n_in_sample, count(*) AS n_selected,
                       count(*) FILTER (WHERE used AND test_id IN ({_ASSUMED})) AS n_assumed
                FROM pair {described if by or intervals else ""}
                GROUP BY {groups} formula
            ) gathered {_STORED}, LATERAL (
                SELECT count(*) AS n, avg(r) AS mean, stddev_samp(r) AS sd,
                       sqrt(avg(ln(r) * ln(r))) AS rms_log,
                       percentile_cont(ARRAY[0.05, 0.5, 0.95]) WITHIN GROUP (ORDER BY r) AS q
                FROM (SELECT unnest(sample) AS r) listed
            ) scored WHERE n > 0
            ORDER BY {groups} 5 * n < n_selected, rms_log, formula"""
        table = read_frame(connection, query, values).drop(columns="study_id", errors="ignore")
        if "basis" in table:
            table["basis"] = table.pop("basis")
        if intervals:
            table = _with_intervals(table, publication_of(connection), ratio, level)
    # Columns added since the first release come last.
    return table[[*table.columns.drop(_LATER), *_LATER]]


def _with_intervals(
    table: pd.DataFrame, publication: "pd.Series[str]", ratio: str, level: float
) -> pd.DataFrame:
    # Only here is scipy needed, which takes longer to import than a plain score takes.
    from analytics.statistics.accuracy import interval_table

    pairs = zip(table.pop("sample"), table.pop("source"), strict=True)
    key = pd.Series(codes(publication), publication.index)
    listed = [(np.array(sample), np.unique(key[source], return_inverse=True)[1]) for sample, source in pairs]
    return table.join(interval_table(listed, ratio, level))
