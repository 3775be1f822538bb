"""The verdict: for each family of like tests, the formulas that can be quoted as best."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.fitting.own_formulas import check_basis
from analytics.statistics.studies import check_level
from rcdrift.catalogue import Catalogue
from rcdrift.scoring.contests import Contest, Standing, Tests, contest
from rcdrift.scoring.entrants import results_on
from rcdrift.scoring.families import FAMILIES
from rcdrift.scoring.measured import pooled_rows, selected_rows, taken
from rcdrift.scoring.sentences import in_words
from rcdrift.selection import ALL, Selection, check_names
from schema.vocabulary import Family, Quantity, Ratio

if TYPE_CHECKING:
    from rcdrift.scoring.calibration import Calibration

_COLUMNS = {
    **dict.fromkeys(["family", "formula", "standing"], "str"),
    "n": "int64",
    **dict.fromkeys(["mean", "cv", "median", "p05", "p95", "error"], "float64"),
    "beats_baseline": "boolean",
    **dict.fromkeys(["share_in_range", "share_below"], "float64"),
    **dict.fromkeys(["n_lower_bound", "n_assumed", "studies"], "Int64"),
    "is_meant": "bool",
    **dict.fromkeys(["kind", "purpose", "checked", "title", "reason", "fingerprint"], "str"),
}
_FAMILY_COLUMNS = [
    *("family", "title", "tests", "studies", "leader", "mean", "cv", "tied", "against_baseline"),
    *("n_not_common", "n_doubtful", "fingerprint", "verdict"),
]
_OF_TEST = ["family", "test_id", "collection", "study", "year", "label"]
_JUDGED = [*_OF_TEST, "layout_assumed", "is_lower_bound", "exp", "publication"]


@dataclass(frozen=True, eq=False)
class Verdict:
    """`table` has a row per family and formula; `families` a row per family, with its `verdict` in words.

    `tests` lists the tests judged, `is_common` for those of the ranking, and `ratios` has a column for each
    formula on those rows. `doubtful` lists the tests left out by a rule about the test itself, and
    `n_without_family` counts those whose member type, loading or failure cannot be told.
    """

    table: pd.DataFrame
    families: pd.DataFrame
    tests: pd.DataFrame
    ratios: pd.DataFrame
    doubtful: pd.DataFrame
    n_without_family: int
    quantity: str
    ratio: str
    level: float
    selection: Selection

    @property
    def by_test(self) -> pd.DataFrame:
        """`tests` and `ratios` side by side."""
        return self.tests.join(
            self.ratios.rename(columns=lambda name: name + "_ratio" * (name in self.tests))
        )

    def titled(self, sentences: str) -> str:
        """A verdict's sentences with the formulas' titles in place of their ids."""
        rows = zip(*(self.table[name].tolist() for name in ("formula", "title", "standing")), strict=True)
        titles = {name: f"“{title}”" for name, title, standing in rows if standing != Standing.BASELINE}
        return re.sub(r"`(\w+)`", lambda named: titles.get(named[1], named[0]), sentences)

    @property
    def left_out(self) -> list[str]:
        """Sentences on the selected tests that no ranking holds."""
        counts = {
            "with a doubtful measurement": len(self.doubtful),
            "that not every competitor computes": int((~self.tests["is_common"]).sum()),
            "of no known family": self.n_without_family,
        }
        listed = "; ".join(f"{n:,} test{'s' * (n != 1)} {which}" for which, n in counts.items() if n)
        return [f"Left out of the ranking: {listed}."] if listed else []


def _sorted_out(
    records: pd.DataFrame, rows: NDArray[np.intp], basis: str
) -> tuple[pd.DataFrame, pd.DataFrame, int]:
    """The tests to judge, those in doubt, and how many are of no family."""
    in_doubt, no_family, no_value = (pd.isna(records[name].array) for name in ("doubt", "family", "exp"))
    in_doubt = ~in_doubt
    rows = rows[np.asarray(records["basis"].array == basis)[rows]]
    # A record in doubt yields its place to a sound one.
    rows = pooled_rows(records, rows[np.argsort(in_doubt[rows], kind="stable")])
    rows = rows[np.argsort(records["test_id"].to_numpy()[rows])]
    sound = rows[~in_doubt[rows]]
    return (
        taken(records, sound[~(no_family | no_value)[sound]], *_JUDGED),
        taken(records, rows[in_doubt[rows]], *_OF_TEST, "exp", "doubt"),
        int(no_family[sound].sum()),
    )


def _table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    def column(name: str, dtype: Any) -> Any:
        values = [row.get(name) for row in rows]
        if dtype == "str":
            return pd.array([value and str(value) for value in values], dtype)
        return pd.array(np.array(values, float), dtype)

    return pd.DataFrame({name: column(name, dtype) for name, dtype in _COLUMNS.items()}, copy=False)


def _summary(family: Family, found: Contest, doubtful: int, words: str) -> dict[str, Any]:
    front = [row for row in found.rows if row["standing"] in (Standing.BEST, Standing.TIED)]
    leader = {"leader": front[0]["formula"], "mean": front[0]["mean"], "cv": front[0]["cv"]} if front else {}
    if found.ranking:
        unproven = "worse" if found.ranking.constant_is_better else "not shown"
        leader["against_baseline"] = "better" if front[0]["beats_baseline"] else unproven
    return leader | {
        "family": str(family),
        "title": FAMILIES[family].title,
        "tests": int(found.common.sum()),
        "studies": found.studies,
        "tied": " ".join(row["formula"] for row in front[1:]),
        "n_not_common": int((~found.common).sum()),
        "n_doubtful": doubtful,
        "fingerprint": found.fingerprint,
        "verdict": words,
    }


def verdict(
    catalogue: Catalogue,
    quantity: str = "theta_u",
    selection: Selection = ALL,
    *,
    family: Sequence[str] = (),
    formulas: Sequence[str] = (),
    ratio: str = "calc/exp",
    level: float = 0.95,
    typed: "Mapping[str, str | Calibration] | None" = None,
    basis: str = "member",
) -> Verdict:
    """Rank the formulas within each family that has selected tests. `family` is short for the selection's.

    Formulas that are meant for a family and compute nearly all of it compete, on the same tests. `error`
    counts bias and scatter, with lower bounds censored. `share_below` is the share of tests that fall below
    the formula. `typed` maps names to expressions, or to fits, whose held-out predictions then compete.
    """
    check_names("quantity", [quantity], Quantity)
    check_names("ratio", [ratio], Ratio)
    check_basis(quantity, basis)
    check_level(level)
    selection, typed = replace(selection, family=family or selection.family), typed or {}
    formulas = [formulas] if isinstance(formulas, str) else formulas
    with catalogue.reading() as connection:
        tests, doubtful, without_family = _sorted_out(*selected_rows(connection, selection, quantity), basis)
        results = results_on(
            connection, pd.Index(tests["test_id"]), quantity, selection, formulas, typed, basis
        )
    rows, families, common = [], [], np.zeros(len(tests), bool)
    facts, kinds, in_doubt = Tests.of(tests), tests["family"].to_numpy(), Counter(doubtful["family"].tolist())
    for name in Family:
        if (among := kinds == str(name)).any():
            found = contest(quantity, name, facts.take(among), results.on(among), ratio, level)
            common[among] = found.common
            rows += [row | {"family": name, "fingerprint": found.fingerprint} for row in found.rows]
            families.append(_summary(name, found, in_doubt[name], in_words(found, quantity, ratio, typed)))
    power = 1 if ratio == Ratio.CALC_EXP else -1
    return Verdict(
        table=_table(rows),
        families=pd.DataFrame(families, columns=_FAMILY_COLUMNS).astype({"leader": "str"}),
        tests=tests.assign(is_common=common),
        ratios=pd.DataFrame(results.ratios.T**power, tests.index, [e.name for e in results.entrants]),
        doubtful=doubtful,
        n_without_family=without_family,
        quantity=str(quantity),
        ratio=str(ratio),
        level=level,
        selection=selection,
    )
