"""What came of an import: which of its tests were known already, and how many formulas score them."""

from collections.abc import Sequence

from ingest.reading.options import listed
from ingest.vocabulary.fields import RESULTS
from schema.bulk import Connection
from schema.vocabulary import Basis, Quantity

_TESTS = "SELECT specimen_id FROM import_row WHERE import_id = ANY(%(imports)s)"


def imported_tests(connection: Connection, imports: Sequence[int]) -> list[int]:
    return [number for (number,) in connection.execute(f"{_TESTS} ORDER BY 1", {"imports": list(imports)})]


def _known(connection: Connection, imports: list[int]) -> list[str]:
    query = f"""
        SELECT label, array_agg(DISTINCT other_collection) FROM same_tests JOIN specimen ON id = test_id
        WHERE test_id IN ({_TESTS}) GROUP BY id ORDER BY id"""
    held = connection.execute(query, {"imports": imports}).fetchall()
    query = f"""
        SELECT label FROM specimen WHERE id IN ({_TESTS}) AND id IN (
            SELECT unnest(ARRAY[first_id, second_id]) FROM same_test WHERE status = 'doubtful'
        ) ORDER BY id"""
    doubtful = listed([label for (label,) in connection.execute(query, {"imports": imports})])
    places = listed(sorted({collection for _, collections in held for collection in collections}))
    labels = listed([label for label, _ in held])
    lines = {
        f"Held already in {places}, and counted once in pooled statistics: {labels}.": labels,
        f"Perhaps held already: {doubtful}. `rcdrift links list --status doubtful` shows why.": doubtful,
    }
    return [line for line, tests in lines.items() if tests]


def _scored(connection: Connection, tests: list[int]) -> list[str]:
    # The tests are listed, since the planner does not know yet how many the import has.
    query = """
        SELECT quantity, count(id), count(specimen_id) FROM (
            SELECT f.quantity, f.id, p.specimen_id FROM prediction p JOIN formula f ON f.id = p.formula_id
            JOIN observation o ON (o.specimen_id, o.quantity, o.basis) = (p.specimen_id, f.quantity, f.basis)
            WHERE o.specimen_id = ANY(%s) AND p.calc IS NOT NULL AND o.is_preferred
            GROUP BY GROUPING SETS ((1, 2), (1, 3))
        ) scored GROUP BY 1"""
    counts = {quantity: (n, scored) for quantity, n, scored in connection.execute(query, [tests])}
    parts = [
        f"{n} for {RESULTS[quantity, Basis.MEMBER].name} ({scored} test{'s' * (scored > 1)})"
        for quantity in Quantity
        for n, scored in [counts.get(quantity, (0, 0))]
        if n
    ]
    return [f"Formulas that score them: {', '.join(parts)}." if parts else "No formula scores them yet."]


def outcome(connection: Connection, imports: Sequence[int], tests: list[int]) -> list[str]:
    return [*_known(connection, list(imports)), *_scored(connection, tests)] if imports else []
