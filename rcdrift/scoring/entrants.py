"""The formulas that enter a verdict, and what each gives on each test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.members.variables import Array, Mask
from analytics.predictions import stored_formulas
from analytics.registry import Scope
from rcdrift.remembering import remembered
from rcdrift.scoring.pairs import pairs_clause
from rcdrift.selection import ALL, Selection, check_names
from schema.bulk import Connection
from schema.vocabulary import Kind, Purpose, Quantity, Ratio

if TYPE_CHECKING:
    from rcdrift.scoring.calibration import Calibration


class Entrant(NamedTuple):
    name: str
    title: str
    kind: str
    checked: str | None = None
    purpose: str = Purpose.ESTIMATE
    scope: Scope = Scope()


@dataclass(frozen=True)
class Results:
    """A row for each entrant and a column for each test. `ratios` are calc/exp, and NaN where none counts."""

    entrants: list[Entrant]
    ratios: Array
    in_range: Mask
    in_sample: Mask

    def on(self, tests: NDArray[Any]) -> "Results":
        return Results(
            self.entrants, self.ratios[:, tests], self.in_range[:, tests], self.in_sample[:, tests]
        )

    def of(self, rows: list[int]) -> "Results":
        entrants = [self.entrants[row] for row in rows]
        return Results(entrants, self.ratios[rows], self.in_range[rows], self.in_sample[rows])

    def __add__(self, other: "Results") -> "Results":
        return Results(
            self.entrants + other.entrants,
            np.vstack([self.ratios, other.ratios]),
            np.vstack([self.in_range, other.in_range]),
            np.vstack([self.in_sample, other.in_sample]),
        )


def lone(entrant: Entrant, ratios: Array) -> Results:
    """Of one that has no range, and has seen none of the tests."""
    everywhere = np.ones((1, len(ratios)), bool)
    return Results([entrant], ratios[None], everywhere, ~everywhere)


def _read(
    connection: Connection,
    entrants: list[Entrant],
    quantity: str,
    definition: str | None,
    basis: str,
    records: list[int] | None = None,
    typed: Mapping[str, str] | None = None,
) -> tuple["pd.Index[int]", Results]:
    """The records that have a result, and the results. A last column stands for any other record."""
    chosen = Selection(definition=definition).measured(connection, quantity) | {"records": records}
    clause, values = pairs_clause(
        connection, chosen, ALL, list(typed or ()), Ratio.CALC_EXP, typed, basis, pooled=False
    )
    query = f"""{clause}
        SELECT formula, array_agg(test_id), array_agg(ratio), array_agg(in_range), array_agg(in_sample)
        FROM pair WHERE used AND basis = %(basis)s GROUP BY formula"""
    found = {name: arrays for name, *arrays in connection.execute(query, values, binary=True)}
    ids = pd.Index(list(set().union(*(tests for tests, *_ in found.values()))), dtype="int64")
    shape = len(entrants), len(ids) + 1
    arrays = np.full(shape, np.nan), np.zeros(shape, bool), np.zeros(shape, bool)
    for row, entrant in enumerate(entrants):
        if entrant.name in found:
            tests, *columns = found[entrant.name]
            places = ids.get_indexer(pd.Index(np.array(tests)))
            for array, column in zip(arrays, columns, strict=True):
                array[row, places] = column
    return ids, Results(entrants, *arrays)


@remembered
def _stored(
    connection: Connection, quantity: str, definition: str | None, basis: str
) -> tuple[list[str], "pd.Index[int]", Results]:
    formulas = stored_formulas(connection, Quantity(quantity)).values()
    entrants = [
        Entrant(f.name, f.title, f.kind, f.checked, f.purpose, f.meant_for)
        for f in formulas
        if f.basis == basis
    ]
    return [f.name for f in formulas], *_read(connection, entrants, quantity, definition, basis)


def results_on(
    connection: Connection,
    tests: "pd.Index[int]",
    quantity: str,
    selection: Selection,
    formulas: Sequence[str],
    own: "Mapping[str, str | Calibration]",
    basis: str,
) -> Results:
    """Of the stored `formulas`, or of all, and then of the user's `own`: expressions, and fits held out."""
    asked = str(quantity), selection.definition, str(basis)
    known, ids, results = _stored(connection, *asked)
    typed = {name: text for name, text in own.items() if isinstance(text, str)}
    check_names(f"{quantity} formula", formulas, [*known, *typed])
    named = [row for row, e in enumerate(results.entrants) if not formulas or e.name in formulas]
    results = results.on(ids.get_indexer(tests)).of(named)
    if typed:
        entrants = [Entrant(name, name, Kind.TYPED) for name in typed]
        ids, more = _read(connection, entrants, *asked, tests.tolist(), typed)
        results += more.on(ids.get_indexer(tests))
    if selection.in_range_only:
        results.ratios[~results.in_range] = np.nan
        results.in_sample[~results.in_range] = False
    for name, fit in own.items():
        if not isinstance(fit, str):
            predicted = fit.predictions.set_index("test_id").reindex(tests)
            over = (predicted["held_out"] / predicted["exp"]).to_numpy(float)
            results += lone(Entrant(name, name, Kind.FITTED), over)
    return results
