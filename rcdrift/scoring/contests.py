"""One family's contest: which formulas compete, on which tests, and how each stands."""

import hashlib
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.members.variables import Array, Mask
from analytics.statistics.ranking import Ranking, rank, why_unranked
from analytics.statistics.studies import Codes, codes
from rcdrift.scoring.entrants import Entrant, Results, lone
from rcdrift.scoring.families import why_not_meant
from schema.vocabulary import Family, Purpose, Ratio

CONSTANT = "constant"
# The competitors share at least this part of the tests that any of them computes.
NEARLY_ALL = 0.85


class Standing(StrEnum):
    BEST = "best"
    TIED = "tied"
    BEHIND = "behind"
    BASELINE = "baseline"
    UNRANKED = "unranked"


class Tests(NamedTuple):
    """What a contest needs of each test. Its `name` is the same in any catalogue."""

    name: NDArray[np.object_]
    exp: Array
    bounded: Mask
    assumed: Mask
    study: Codes

    @classmethod
    def of(cls, tests: pd.DataFrame) -> "Tests":
        parts = (
            tests[name].to_numpy(dtype=object, na_value="")
            for name in ("collection", "study", "year", "label", "publication")
        )
        bounded, assumed = (
            tests[name].to_numpy(dtype=bool, na_value=False) for name in ("is_lower_bound", "layout_assumed")
        )
        names = np.array([*map("{}|{}|{}|{}|{}".format, *parts)], object)
        return cls(names, tests["exp"].to_numpy(), bounded, assumed, codes(tests["publication"]))

    def take(self, rows: Mask) -> "Tests":
        study = np.unique(self.study[rows], return_inverse=True)[1]
        return Tests(self.name[rows], self.exp[rows], self.bounded[rows], self.assumed[rows], study)


@dataclass(frozen=True)
class Contest:
    """`rows` are those of the verdict's table, and `common` marks the tests of the competitors."""

    rows: list[dict[str, Any]]
    common: Mask
    studies: int
    why_unranked: str | None
    ranking: Ranking | None
    fingerprint: str


def _barred(entrant: Entrant, family: Family, seen: int, computed: int) -> str | None:
    if reason := why_not_meant(entrant.scope, family):
        return reason
    if entrant.purpose == Purpose.LIMIT:
        return "a design limit, meant to lie below the tests"
    if seen:
        return f"fitted to {seen:,} of these tests; `rcdrift calibrate` judges it on studies held out"
    return None if computed else "has no value on these tests"


def _admit(results: Results, family: Family) -> tuple[dict[str, str], Mask]:
    """The reason of each formula that does not compete, and the tests that all the others compute."""
    computed, names = ~np.isnan(results.ratios), [e.name for e in results.entrants]
    count, own, seen = (
        computed.shape[1],
        computed.sum(axis=1).tolist(),
        results.in_sample.sum(axis=1).tolist(),
    )
    reasons = {
        e.name: reason
        for i, e in enumerate(results.entrants)
        if (reason := _barred(e, family, seen[i], own[i]))
    }
    eligible = [i for i, name in enumerate(names) if name not in reasons]
    common: Mask = np.asarray(computed[eligible].any(axis=0)) if eligible else np.ones(count, bool)
    enough = NEARLY_ALL * np.count_nonzero(common)
    for place, i in enumerate(sorted(eligible, key=lambda i: (-own[i], names[i]))):
        shared = common & computed[i]
        if np.count_nonzero(shared) >= enough or not place:
            common = shared
        elif own[i] < enough:
            reasons[names[i]] = f"computes only {own[i]:,} of the {count:,} tests"
        else:
            reasons[names[i]] = f"would leave only {shared.sum():,} of the {count:,} tests common to all"
    return reasons, common


def _figures(results: Results, used: Mask, tests: Tests, ratio: str) -> list[dict[str, Any]]:
    """A row for each entrant, on the tests that its row of `used` marks."""
    over, n = np.where(used, results.ratios, np.nan), used.sum(axis=1)
    values = over if ratio == Ratio.CALC_EXP else 1 / over
    # Quantiles as np.quantile takes them, for all the rows at once. NaN sorts last.
    ordered, at = np.sort(values), np.outer(np.maximum(n - 1, 0), [0.05, 0.5, 0.95])
    low, high = (np.take_along_axis(ordered, end(at).astype(int), 1) for end in (np.floor, np.ceil))
    # A test that stopped early, below the formula, does not tell whether it would have ended there.
    told = used & ~(tests.bounded & (over > 1))
    studies = np.zeros((len(n), tests.study.max() + 1), bool)
    entrant, test = used.nonzero()
    studies[entrant, tests.study[test]] = True
    with np.errstate(invalid="ignore"):
        mean = values.sum(axis=1, where=used) / n
        variance = ((values - mean[:, None]) ** 2).sum(axis=1, where=used) / (n - 1)
        columns = dict(zip(("p05", "median", "p95"), (low + at % 1 * (high - low)).T, strict=True)) | {
            "mean": mean,
            "cv": np.sqrt(variance) / mean,
            "share_in_range": (used & results.in_range).sum(axis=1) / n,
            "share_below": (told & (over > 1)).sum(axis=1) / told.sum(axis=1),
            "n_lower_bound": (used & tests.bounded).sum(axis=1),
            "n_assumed": (used & tests.assumed).sum(axis=1),
            "studies": studies.sum(axis=1),
        }
    return [
        {
            "formula": e.name,
            "n": count,
            "title": e.title,
            "kind": e.kind,
            "checked": e.checked,
            "purpose": e.purpose,
        }
        | (dict(zip(columns, figures, strict=True)) if count else {})
        for e, count, *figures in zip(
            results.entrants, n.tolist(), *(c.tolist() for c in columns.values()), strict=True
        )
    ]


def _fingerprint(about: str, tests: Tests, competitors: Results) -> str:
    """Of the tests by name and of the values to six digits, so that another catalogue can give the same."""
    digits = np.round(1e6 * np.log(np.vstack([tests.exp, competitors.ratios]).T)).astype("<i8", order="C")
    values = digits.tobytes().hex(" ", 8 * digits.shape[1]).split()
    lines = sorted(map("{}|{}|{}".format, tests.name, tests.bounded.tolist(), values))
    text = "\n".join([about, *(e.name for e in competitors.entrants), *lines])
    return hashlib.sha256(text.encode()).hexdigest()[:10]


def contest(
    quantity: str, family: Family, tests: Tests, results: Results, ratio: str, level: float
) -> Contest:
    reasons, common = _admit(results, family)
    entrants = results.entrants
    competing = sorted(
        (i for i, e in enumerate(entrants) if e.name not in reasons), key=lambda i: entrants[i].name
    )
    competitors, shared, used = (
        results.of(competing).on(common),
        tests.take(common),
        ~np.isnan(results.ratios),
    )
    used[competing] = common
    unranked = (
        why_unranked(shared.bounded, shared.study)
        if competing
        else "no formula that is meant for these tests has a value on them"
    )
    rows = _figures(results, used, tests, ratio)
    for e, row in zip(entrants, rows, strict=True):
        row |= {
            "standing": Standing.UNRANKED,
            "reason": reasons.get(e.name, unranked),
            "is_meant": not why_not_meant(e.scope, family),
        }
    ranking = None
    if not unranked:
        ranking = rank(shared.exp, (competitors.ratios * shared.exp).T, shared.bounded, shared.study, level)
        for place, i in enumerate(competing):
            standing = Standing.BEHIND if ranking.behind[place] else Standing.TIED
            rows[i] |= {
                "standing": Standing.BEST if place == ranking.leader else standing,
                "error": ranking.error[place],
                "beats_baseline": bool(ranking.beats_constant[place]),
            }
        baseline = lone(Entrant(CONSTANT, "A constant", "baseline"), ranking.constant / shared.exp)
        [row] = _figures(baseline, baseline.in_range, shared, ratio)
        rows.append(
            row
            | {
                "standing": Standing.BASELINE,
                "error": ranking.error[-1],
                "share_in_range": np.nan,
                "is_meant": True,
            }
        )

    def order(row: dict[str, Any]) -> tuple[Any, ...]:
        """The ranked by their error; then those meant for the family, a publication's together."""
        barred = row["standing"] == Standing.UNRANKED and row["formula"] in reasons
        return row.get("error", np.inf), not row["n"], not row["is_meant"], barred, row["title"].casefold()

    fingerprint = _fingerprint(f"{quantity} {family}", shared, competitors)
    return Contest(
        sorted(rows, key=order), common, len(np.unique(shared.study)), unranked, ranking, fingerprint
    )
