"""The families' titles, and the formulas meant for each. The view `tests` says who belongs to one."""

from collections import Counter
from functools import cache
from typing import NamedTuple

import pandas as pd

from analytics.predictions import stored_formulas
from analytics.registry import Scope
from rcdrift.catalogue import Catalogue
from rcdrift.scoring.measured import measured_records
from rcdrift.selection import ALL, Selection, check_names
from schema.vocabulary import Failure, Family, Loading, MemberType, Quantity, Shape


class Traits(NamedTuple):
    title: str
    scope: Scope


def _cyclic_columns(shape: Shape, *failure: Failure) -> Traits:
    scope = Scope(member=(MemberType.COLUMN,), shape=(shape,), loading=(Loading.CYCLIC,), failure=failure)
    return Traits(f"{shape.capitalize()} columns, {failure[-1]}", scope)


def _any_section(title: str, member: MemberType, *loading: Loading) -> Traits:
    return Traits(title, Scope(member=(member,), loading=loading))


_SHEAR = Failure.FLEXURE_SHEAR, Failure.SHEAR
FAMILIES = {
    Family.RECTANGULAR_FLEXURE: _cyclic_columns(Shape.RECTANGULAR, Failure.FLEXURE),
    Family.CIRCULAR_FLEXURE: _cyclic_columns(Shape.CIRCULAR, Failure.FLEXURE),
    Family.RECTANGULAR_SHEAR: _cyclic_columns(Shape.RECTANGULAR, *_SHEAR),
    Family.CIRCULAR_SHEAR: _cyclic_columns(Shape.CIRCULAR, *_SHEAR),
    Family.MONOTONIC_COLUMNS: _any_section("Monotonic columns", MemberType.COLUMN, Loading.MONOTONIC),
    Family.SLENDER_WALLS: _any_section("Slender walls", MemberType.WALL, Loading.CYCLIC),
    Family.SQUAT_WALLS: _any_section("Squat walls", MemberType.WALL, Loading.CYCLIC),
    Family.MONOTONIC_WALLS: _any_section("Monotonic walls", MemberType.WALL, Loading.MONOTONIC),
    Family.BEAMS: _any_section("Beams", MemberType.BEAM),
}
_SUITED_FROM = 0.2
_PURPOSES = {"member": "{}s", "loading": "{} loading", "shape": "{} sections", "failure": "failure in {}"}


def list_families() -> pd.DataFrame:
    """Each family with its title."""
    return pd.DataFrame([(str(name), t.title) for name, t in FAMILIES.items()], columns=["family", "title"])


@cache
def why_not_meant(scope: Scope, family: Family) -> str | None:
    """Internal: None if the scope admits all that defines the family."""
    defining = FAMILIES[family].scope.words
    for column, phrase in _PURPOSES.items():
        allowed = scope.words.get(column)
        if allowed and column in defining and set(allowed).isdisjoint(defining[column]):
            return "meant for " + " or ".join(
                phrase.format(w.replace("_", "-")) for w in allowed if w != Failure.INSTABILITY
            )
    return None


def suited_formulas(
    catalogue: Catalogue, quantity: str = "theta_u", selection: Selection = ALL
) -> pd.DataFrame:
    """The formulas in the order to show them: those meant for the selected tests first, by `publication`.

    `share` is the part of the tests with a measurement whose kind a formula is meant for; it `is_suited` from
    a fifth. With no such tests, every formula is.
    """
    check_names("quantity", [quantity], Quantity)
    columns = {"member": "member", "shape": "shape", "loading": "loading", "failure": "failure_class"}
    with catalogue.reading() as connection:
        records = measured_records(connection, selection, quantity, *columns.values())
        formulas = stored_formulas(connection, Quantity(quantity)).values()
    kinds = Counter(zip(*(records[column].to_numpy(na_value="") for column in columns.values()), strict=True))

    @cache
    def share(scope: Scope) -> float:
        allowed = [scope.words.get(name) for name in columns]
        meant = sum(
            tests
            for kind, tests in kinds.items()
            if all(not word or not words or word in words for word, words in zip(kind, allowed, strict=True))
        )
        return meant / len(records) if len(records) else 1.0

    table = pd.DataFrame(
        [
            (
                f.name,
                f.title,
                f.source.name if f.source else f.title,
                f.checked,
                str(f.purpose),
                share(f.meant_for),
            )
            for f in formulas
        ],
        columns=["formula", "title", "publication", "checked", "purpose", "share"],
    ).astype({"checked": "str"})
    table["is_suited"] = table["share"] >= _SUITED_FROM
    return table.sort_values(
        ["is_suited", "title"],
        ascending=[False, True],
        key=lambda c: c.map(str).str.casefold(),
        ignore_index=True,
    )
