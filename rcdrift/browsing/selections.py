"""What a selection holds and leaves out; if nothing, why, and which filter to drop."""

from rcdrift.catalogue import Catalogue
from rcdrift.output.formulas import QUANTITIES
from rcdrift.scoring.measured import count_tests, pooled_rows, selected_rows
from rcdrift.scoring.pairs import pairs_clause
from rcdrift.selection import ALL, Selection
from schema.bulk import Connection
from schema.vocabulary import Basis, Quantity, Ratio


def _count(
    connection: Connection,
    selection: Selection,
    quantity: str | None,
    formula: str | None,
    *,
    scored: bool = True,
) -> int:
    if quantity is None:
        where, values = selection.where(connection)
        query = f"SELECT count(*) FROM tests t WHERE {where}"
    elif scored:
        named = [formula] if formula and not selection.common else []
        measured = selection.measured(connection, quantity)
        clause, values = pairs_clause(
            connection, measured, selection, named, Ratio.CALC_EXP, None, Basis.MEMBER
        )
        query = f"""{clause} SELECT count(DISTINCT physical_test) FROM pair
            WHERE used AND formula = coalesce(%(one)s, formula)"""
    else:
        records, rows = selected_rows(connection, selection, quantity)
        return count_tests(records, pooled_rows(records, rows))
    [(count,)] = connection.execute(query, values | {"one": formula}, prepare=False)
    return int(count)


def why_empty(
    catalogue: Catalogue, selection: Selection, quantity: str | None = None, formula: str | None = None
) -> str:
    """Why no test is selected, or scored for a `quantity` (by a `formula`), and which filter to drop."""
    name = QUANTITIES[Quantity(quantity)][0].lower() if quantity else ""
    with catalogue.reading() as connection:
        if quantity and not _count(connection, ALL, quantity, None, scored=False):
            return (
                f"No test in the catalogue has a measured {name}."
                " The Calculator and `rcdrift predict` still give it for any member."
            )
        if not (selected := _count(connection, selection, None, None)):
            cause = "No test passes all the filters."
        elif not (measured := _count(connection, selection, quantity, None, scored=False)):
            cause = (
                f"None of the {selected:,} selected records has a measured {name} that passes the filters."
            )
        else:
            who = f"{formula} has no" if formula else "no formula has a"
            cause = (
                f"Of the {measured:,} selected tests with a measured {name}, {who} value that counts on any."
            )
        gains = {str(one): _count(connection, rest, quantity, formula) for one, rest in selection.filters()}
    if not any(gains.values()):
        return cause + " No one filter is the cause: clear them all." * (len(gains) > 1)
    offers = " or ".join(f"“{words}” ({n:,} test{'s' * (n != 1)})" for words, n in gains.items() if n)
    return f"{cause} Drop the filter {offers}."


def tally(catalogue: Catalogue, selection: Selection = ALL, quantity: str | None = None) -> dict[str, int]:
    """The catalogue's records by what becomes of them: `filtered` out, `unmeasured`, `repeats` or `kept`.

    Only with a `quantity` are records dropped for lacking it, or for repeating a test.
    """
    with catalogue.reading() as connection:
        [(total,)] = connection.execute("SELECT count(*) FROM specimen")
        if quantity is None:
            passing = measured = kept = _count(connection, selection, None, None)
        else:
            chosen = selection.passing(connection)
            passing = total if chosen is None else len(chosen)
            records, rows = selected_rows(connection, selection, quantity)
            measured, kept = count_tests(records, rows), count_tests(records, pooled_rows(records, rows))
    return {
        "filtered": total - passing,
        "unmeasured": passing - measured,
        "repeats": measured - kept,
        "kept": kept,
    }
