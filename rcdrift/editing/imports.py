"""Adding tests from a table, and taking an import back."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from analytics.predictions import CHUNK
from ingest import sources
from ingest.reading.files import Upload, load
from ingest.reading.options import AS_WRITTEN, Problem, ReadOptions
from ingest.reading.recipes import write_recipe
from ingest.reading.tables import Reading, read_file
from ingest.records import Batch
from ingest.storing import batches
from ingest.storing.matching import Held
from ingest.storing.planning import DEFAULT_COLLECTION, plan_reading
from rcdrift.catalogue import Catalogue, Progress
from rcdrift.editing.import_reports import ImportReport, build_report, refusal, unconfirmed
from rcdrift.editing.outcomes import imported_tests, outcome
from rcdrift.editing.public_sources import public_batch
from rcdrift.editing.recipes import earlier_recipe, headers_sha256
from schema.bulk import Connection, read_frame
from schema.errors import RcdriftError

__all__ = ["ReadOptions", "Upload", "import_tests", "list_imports", "preview_import", "undo_import"]

Source = str | Path | Upload
Planner = Callable[[Connection], tuple[list[batches.Plan], list[Problem]]]


def _public(file: Upload, folder: Path | None, collection: str | None) -> tuple[Reading, Planner]:
    reading = Reading([], [], [], [], [])

    def planner(connection: Connection) -> tuple[list[batches.Plan], list[Problem]]:
        found = public_batch(connection, file.name, file.data, folder)
        assert found
        batch, left_out = found
        about = sources.SOURCES[batch.collection].collection
        if collection not in (None, about.id):
            raise RcdriftError(
                f"{file.name} is a table of the {about.name}, which goes to the collection {about.id}."
            )
        reading.notes = [f"Read as the {about.name}. Please credit: {about.citation}.", *left_out]
        return [batches.plan(connection, batch)], []

    return reading, planner


def _prepare(
    catalogue: Catalogue, source: Source, options: ReadOptions, collection: str | None
) -> tuple[str, Reading, Planner]:
    if collection is not None:
        batches.check_collection_id(collection)
    file = load(source)
    if sources.recognise(file.data):
        return file.name, *_public(
            file, None if isinstance(source, Upload) else Path(source).parent, collection
        )
    reading = read_file(file, options, lookup=Held(catalogue.reading, collection or DEFAULT_COLLECTION).find)
    origin = Batch("", "file", file.name or "pasted", [], hashlib.sha256(file.data).hexdigest())
    origin.recipe, origin.headers_sha256 = write_recipe(reading, file.name), headers_sha256(reading)
    with catalogue.reading() as connection:
        reading.earlier, offer = earlier_recipe(connection, reading)
    reading.notes += offer
    return file.name, reading, lambda connection: plan_reading(connection, reading, origin, collection)


def preview_import(
    catalogue: Catalogue, source: Source, options: ReadOptions = AS_WRITTEN, *, collection: str | None = None
) -> ImportReport:
    """What `import_tests` would do, with every problem and difference. Nothing is stored."""
    name, reading, planner = _prepare(catalogue, source, options, collection)
    with catalogue.reading() as connection:
        return build_report(name, reading, *planner(connection))


def draft_recipe(
    catalogue: Catalogue, source: Source, options: ReadOptions, *, collection: str | None
) -> str:
    """Internal: the recipe of a preview, or of a file that cannot be read at all, with the reason."""
    file = load(source)
    try:
        return preview_import(catalogue, source, options, collection=collection).recipe
    except RcdriftError as error:
        refused = Reading([], [], [], [Problem(None, None, None, str(error).rstrip("."))], [], recipe=options)
        return write_recipe(refused, file.name)


def carry_out(
    catalogue: Catalogue,
    name: str,
    reading: Reading,
    planner: Planner,
    *,
    update: bool,
    skip_bad_rows: bool = False,
    progress: Progress | None = None,
) -> ImportReport:
    """Internal: plan under the write lock, so that two imports at once cannot add one test twice."""
    if progress and len(reading.records) > CHUNK:
        progress(0, len(reading.records))
    with catalogue.writing(progress) as connection:
        plans, problems = planner(connection)
        skippable = all(problem.row for problem in problems) and any(plan.batch.records for plan in plans)
        if problems and not (skip_bad_rows and skippable):
            advice = " --skip-bad-rows stores the other rows." if skippable else ""
            raise refusal(name, problems, reading.notes, f"Nothing was stored.{advice}")
        if not update and any(plan.replaces for plan in plans):
            raise unconfirmed(name, plans)
        for plan in plans:
            if plan.batch.collection in sources.SOURCES:
                sources.describe(connection, plan.batch.collection)
        imports = [number for plan in plans if (number := batches.apply(connection, plan))]
    with catalogue.reading() as connection:
        tests = imported_tests(connection, imports)
        said = outcome(connection, imports, tests)
    return replace(build_report(name, reading, plans, problems, imports), outcome=said, test_ids=tests)


def import_tests(
    catalogue: Catalogue,
    source: Source,
    options: ReadOptions = AS_WRITTEN,
    *,
    collection: str | None = None,
    update: bool = False,
    skip_bad_rows: bool = False,
    progress: Progress | None = None,
) -> ImportReport:
    """Store the tests of a CSV, xlsx, xls, ods or Parquet file with their predictions: all or none.

    A problem is refused unless `skip_bad_rows`, and a change to a stored value unless `update`. With no
    `collection`, tests go to "local", or where an export or a public database's file says.
    """
    prepared = _prepare(catalogue, source, options, collection)
    return carry_out(catalogue, *prepared, update=update, skip_bad_rows=skip_bad_rows, progress=progress)


def list_imports(catalogue: Catalogue) -> pd.DataFrame:
    """Every load of a file and every edit, oldest first."""
    query = """
        SELECT id AS import,
               to_char(imported_at AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI "UTC"') AS imported_at,
               imported_by, collection_id AS collection, kind, file_name AS file, added, updated,
               undone_at IS NOT NULL AS undone
        FROM import ORDER BY id"""
    with catalogue.reading() as connection:
        return read_frame(connection, query)


def undo_import(catalogue: Catalogue, number: int) -> tuple[int, int]:
    """Take an import back. Returns how many tests were removed, and how many restored."""
    with catalogue.writing() as connection:
        return batches.undo(connection, int(number))
