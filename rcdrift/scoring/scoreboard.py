"""Calculated against measured: test by test, and as the scoreboard."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from analytics.members.variables import Array
from analytics.statistics.studies import check_level, codes
from rcdrift.catalogue import Catalogue
from rcdrift.scoring.pairs import pairs_clause
from rcdrift.scoring.publications import publication_of
from rcdrift.selection import ALL, Selection, check_names
from schema.bulk import read_frame
from schema.errors import RcdriftError
from schema.vocabulary import Quantity, Ratio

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
_NAMES = ("test_id", "collection", "study", "label", "study_id", "year")
_NAMED = """
    SELECT s.id AS test_id, collection_id AS collection, name AS study, label, study_id, year
    FROM specimen s JOIN study ON study.id = study_id"""
_SCORES = (
    *("formula", "n", "mean", "median", "cv", "p05", "p95"),
    *("n_in_range", "n_lower_bound", "n_left_out", "n_in_sample", "rms_log", "kind"),
)
_SUMMARISED = ("formula", "study_id", "ratio", "in_range", "is_lower_bound")
# An array of floats as PostgreSQL sends it: a header, then each value after its length.
_HEADER, _SENT = 20, np.dtype([("length", ">i4"), ("value", ">f8")])
# Columns added since the first release come last.
_LATER = ["n_assumed", "checked", "purpose"]
_KIND = "coalesce(stored, 'typed') AS kind"


def _described(columns: Iterable[str]) -> str:
    """Joins these columns of the tests. Names alone do without the view, which takes as long as the pairs."""
    needed = dict.fromkeys(["test_id", *columns])
    source = f"({_NAMED}) named" if needed.keys() <= set(_NAMES) else "completed_tests"
    # OFFSET 0 has the tests described once, not once for each formula.
    return f"LEFT JOIN (SELECT {', '.join(needed)} FROM {source} OFFSET 0) t USING (test_id)"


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
            SELECT {listed} FROM pair {_STORED} {_described(c for c in columns or known if c in of_test)}
            WHERE used <> {bool(left_out)} ORDER BY formula, test_id"""
        return read_frame(connection, query, values, binary=True)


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
        described = _described(["study_id", "year", *(name for name in by if name != "definition")])
        # At the usual cost of passing on a row, a million pairs would be formed on one core.
        connection.execute("SET LOCAL parallel_tuple_cost = 0.01")
        # With the ratios in arrays the server can group by hashing, where it would sort every pair.
        query = f"""{clause}
            SELECT {groups} formula, n_in_range, n_lower_bound, n_selected, n_in_sample, {_KIND}, n_assumed,
                   checked, coalesce(purpose, 'estimate') AS purpose, array_send(sample) AS sample, source,
                   dense_rank() OVER (ORDER BY {groups} true) AS part
            FROM (
                SELECT {groups} formula, array_agg(ratio) FILTER (WHERE used) AS sample,
                       {"array_agg(study_id) FILTER (WHERE used)" if intervals else "NULL"} AS source,
                       count(*) FILTER (WHERE in_range AND used) AS n_in_range,
                       count(*) FILTER (WHERE is_lower_bound AND used) AS n_lower_bound,
                       count(*) FILTER (WHERE in_sample AND used) AS n_in_sample, count(*) AS n_selected,
                       count(*) FILTER (WHERE used AND test_id IN ({_ASSUMED})) AS n_assumed
                FROM pair {described if by or intervals else ""}
                GROUP BY {groups} formula
            ) gathered {_STORED} WHERE sample IS NOT NULL ORDER BY formula"""
        table = read_frame(connection, query, values, binary=True)
        publication = publication_of(connection) if intervals else None
    samples = [np.frombuffer(sent, _SENT, offset=_HEADER)["value"].astype(float) for sent in table["sample"]]
    table = table.join(_figures(samples))
    table["n_left_out"] = table["n_selected"] - table["n"]
    table["is_rare"] = 5 * table["n"] < table["n_selected"]
    columns = [name for name in groups.split(", ")[:-1] if name not in ("study_id", "basis")]
    columns += [*_SCORES, *(["basis"] if "basis" in table else [])]
    if publication is not None:
        found = _intervals(samples, table["source"], publication, ratio, level)
        table, columns = table.join(found), [*columns, *found.columns]
    return table.sort_values(["part", "is_rare", "rms_log"], kind="stable", ignore_index=True)[
        columns + _LATER
    ]


def summarise(
    catalogue: Catalogue, rows: pd.DataFrame, *, ratio: str = "calc/exp", level: float = 0.95
) -> "pd.Series[Any]":
    """The figures and intervals of `score`, for one formula's rows of `ratios` in that direction."""
    check_names("ratio", [ratio], Ratio)
    check_level(level)
    if missing := [name for name in _SUMMARISED if name not in rows]:
        raise RcdriftError(f"The rows lack these columns of rcdrift.ratios: {', '.join(missing)}.")
    if rows["formula"].nunique() != 1 or rows["ratio"].isna().any():
        raise RcdriftError("Give the rows of one formula, each with a ratio.")
    with catalogue.reading() as connection:
        publication = publication_of(connection)
    samples = [rows["ratio"].to_numpy(float)]
    found = _figures(samples).join(_intervals(samples, [rows["study_id"]], publication, ratio, level))
    counts = {"n_in_range": int(rows["in_range"].sum()), "n_lower_bound": int(rows["is_lower_bound"].sum())}
    return pd.Series(found.to_dict("records")[0] | counts, dtype=object)


def _figures(samples: list[Array]) -> pd.DataFrame:
    rows = []
    for ratios in samples:
        n, mean, logs = len(ratios), ratios.mean(), np.log(ratios)
        cuts = np.interp(np.array([0.05, 0.5, 0.95]) * (n - 1), np.arange(n), np.sort(ratios))
        rows.append(
            (n, mean, ratios.std(ddof=1) / mean if n > 1 else np.nan, *cuts, np.sqrt(np.mean(logs**2)))
        )
    columns = ["n", "mean", "cv", "p05", "median", "p95", "rms_log"]
    return pd.DataFrame(rows, columns=columns, dtype=float).astype({"n": "int64"})


def _intervals(
    samples: list[Array], studies: Iterable[Any], publication: "pd.Series[str]", ratio: str, level: float
) -> pd.DataFrame:
    # Only here is scipy needed, which takes longer to import than a plain score takes.
    from analytics.statistics.accuracy import interval_table

    key = pd.Series(codes(publication), publication.index)
    sources = [np.unique(key[listed], return_inverse=True)[1] for listed in studies]
    return interval_table(zip(samples, sources, strict=True), ratio, level)
