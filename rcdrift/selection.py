"""Which tests to look at, and the SQL that picks them."""

import difflib
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import and_
from typing import TYPE_CHECKING, Any

from rcdrift.remembering import remembered
from schema.bulk import Connection, read_frame
from schema.errors import RcdriftError
from schema.vocabulary import Definition, Failure, Family, Loading, MemberType, Shape

if TYPE_CHECKING:
    import pandas as pd

# Numeric columns of the view `tests`.
PARAMETERS = (
    *("axial_ratio", "shear_span_ratio", "fc_mpa", "rho_l", "rho_sx", "rho_s", "alpha", "confinement"),
    *("fy_mpa", "fyw_mpa", "b_mm", "h_mm", "ls_mm", "axial_kn", "year", "theta_y", "theta_u", "shear_max_kn"),
    *("strength_ratio", "theta_peak", "theta_spalling", "theta_buckling", "theta_axial"),
)
WORDS = {"loading": Loading, "member": MemberType, "shape": Shape, "failure": Failure, "family": Family}
MEASURED = "%(records)s::int[], %(definition)s::text, %(without_bounds)s"


def check_names(kind: str, given: Iterable[str], known: Iterable[str]) -> None:
    """Refuse a name that is not known, offering the known ones or the nearest."""
    known = sorted(map(str, known))
    for name in given:
        if name not in known:
            offer = f"; choose from {', '.join(known)}" if known else ""
            if len(known) > 20:
                near = difflib.get_close_matches(str(name), known, cutoff=0.4)
                offer = f"; the nearest: {', '.join(near)}" if near else ""
            raise RcdriftError(f"There is no {kind} '{name}'{offer}.")


@remembered
def _completed(connection: Connection, column: str) -> "pd.Series[Any]":
    query = f"SELECT test_id, {column} FROM completed_tests ORDER BY test_id"
    return read_frame(connection, query).set_index("test_id")[column]


@remembered
def _passing(
    connection: Connection,
    words: Sequence[tuple[str, Sequence[str]]],
    limits: Sequence[tuple[str, float, float]],
) -> "pd.Index[int]":
    met = [_completed(connection, name).isin(allowed) for name, allowed in words]
    met += [_completed(connection, name).astype(float).between(low, high) for name, low, high in limits]
    return met[0].index[reduce(and_, met)]


@dataclass(frozen=True)
class Selection:
    """Filters on tests. An empty one lets every test through; a test whose value is unknown fails it.

    `ranges` maps a parameter to its (low, high), both included, None for no limit. The four after it apply
    only to ratios: `definition` picks that observation instead of the preferred one, and `common` keeps the
    tests on which every formula compared has a value.
    """

    collection: Sequence[str] = ()
    study: Sequence[str] = ()
    loading: Sequence[str] = ()
    member: Sequence[str] = ()
    shape: Sequence[str] = ()
    failure: Sequence[str] = ()
    ranges: Mapping[str, tuple[float | None, float | None]] = field(default_factory=dict)
    definition: str | None = None
    in_range_only: bool = False
    without_lower_bounds: bool = False
    common: bool = False
    family: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in ("collection", "study", *WORDS):
            value = getattr(self, name)
            object.__setattr__(self, name, (value,) if isinstance(value, str) else tuple(map(str, value)))
        for name, words in WORDS.items():
            check_names(name, getattr(self, name), words)
        check_names("definition", [self.definition] if self.definition else [], Definition)
        check_names("parameter", self.ranges, PARAMETERS)
        for name, limits in self.ranges.items():
            try:
                low, high = (None if limit is None else float(limit) for limit in limits)
            except (TypeError, ValueError):
                raise RcdriftError(f"The range of {name} is a pair (low, high), not {limits!r}.") from None
            if not (-math.inf if low is None else low) <= (math.inf if high is None else high):
                raise RcdriftError(f"The range of {name}, from {low} to {high}, is empty.")

    def __str__(self) -> str:
        """The filters in words, for a caption."""
        listed = {name: getattr(self, name) for name in ("collection", "study", *WORDS)}
        listed["family"] = [family.replace("_", " ") for family in self.family]
        parts = [f"{name} {' or '.join(words)}" for name, words in listed.items() if words]
        for name, limits in self.ranges.items():
            ends = zip(("from", "up to"), limits, strict=True)
            if stated := [f"{word} {limit:.12g}" for word, limit in ends if limit is not None]:
                parts.append(" ".join([name, *stated]))
        switches = {
            f"definition {self.definition}": self.definition,
            "in range only": self.in_range_only,
            "without lower bounds": self.without_lower_bounds,
            "common subset": self.common,
        }
        return "; ".join(parts + [words for words, on in switches.items() if on]) or "all tests"

    def filters(self) -> Iterator[tuple["Selection", "Selection"]]:
        """Each active filter alone, with the selection that lacks it."""
        for name, value in vars(self).items():
            if name == "ranges":
                for parameter, limits in value.items():
                    others = {other: value[other] for other in value if other != parameter}
                    yield Selection(ranges={parameter: limits}), replace(self, ranges=others)
            elif value:
                yield Selection(**{name: value}), replace(self, **{name: getattr(ALL, name)})

    def where(self, connection: Connection) -> tuple[str, dict[str, Any]]:
        """Internal: a condition on the view `tests t`, with its parameters."""
        for name, query in {
            "collection": "SELECT id FROM collection",
            "study": "SELECT name FROM study",
        }.items():
            if getattr(self, name):
                check_names(name, getattr(self, name), {known for (known,) in connection.execute(query)})
        values: dict[str, Any] = {
            n: list(getattr(self, n)) for n in ("collection", "study", *WORDS) if getattr(self, n)
        }
        conditions = [f"t.{name} = ANY(%({name})s)" for name in values]
        for name, limits in self.ranges.items():
            for end, sign, limit in zip(("low", "high"), (">=", "<="), limits, strict=True):
                if limit is not None:
                    conditions.append(f"t.{name} {sign} %({name}_{end})s")
                    values[f"{name}_{end}"] = float(limit)
        return " AND ".join(conditions) or "true", values

    def passing(self, connection: Connection) -> "pd.Index[int] | None":
        """Internal: the records that meet `where` with what they borrow; None if there is no condition."""
        _, values = self.where(connection)
        words = tuple((name, getattr(self, name)) for name in values if name in vars(self))
        limits = tuple(
            (name, values.get(f"{name}_low", -math.inf), values.get(f"{name}_high", math.inf))
            for name, ends in self.ranges.items()
            if tuple(ends) != (None, None)
        )
        return _passing(connection, words, limits) if values else None

    def measured(self, connection: Connection, quantity: str) -> dict[str, Any]:
        """Internal: the selection as arguments of the SQL functions `measurements` and `pairs`.

        Records are filtered first, and pooled afterwards. So a test counts if any of its records passes, and
        one collection alone is whole.
        """
        records = self.passing(connection)
        return {
            "quantity": str(quantity),
            "records": None if records is None else records.tolist(),
            "definition": self.definition and str(self.definition),
            "without_bounds": self.without_lower_bounds,
        }

    def observed(self, connection: Connection, quantity: str) -> tuple[str, dict[str, Any]]:
        """Internal: a query for the selected tests with their observation, each test once."""
        query = f"""
            SELECT t.*, o.basis, o.value, o.per_depth, o.is_lower_bound, o.definition
            FROM measurements({MEASURED}) o JOIN completed_tests t USING (test_id)
            WHERE o.quantity = %(quantity)s AND place = 1"""
        return query, self.measured(connection, quantity)


ALL = Selection()
