"""An open catalogue: created, seeded and with its predictions up to date."""

import logging
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Self

from rcdrift.upkeep.editions import Edition
from schema import versions
from schema.bulk import Connection, read_setting, write_setting
from schema.database import Database
from schema.errors import RcdriftError

Progress = Callable[[int, int], None]

_NEWER = "A newer version of rcdrift has computed this catalogue's results"
_STANDING = """
    SELECT (SELECT count(*) FROM specimen) = (SELECT count(*) FROM parameter)
           AND NOT EXISTS (SELECT FROM setting WHERE (key, value) = ('learning', 'stale')),
           has_table_privilege('prediction', 'INSERT') AND NOT pg_is_in_recovery()
           AND NOT current_setting('default_transaction_read_only')::bool"""


class Catalogue:
    """What `connect` returns, and every other function takes. It may be shared between threads."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self._warned: set[str] = set()
        self._current_at: str | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the database; an embedded server stops when its last user has."""
        self.database.close()

    @property
    def state(self) -> str:
        """A token that changes whenever any process changes the catalogue: a key for caches."""
        with self.reading() as connection:
            return read_setting(connection, "state") or ""

    def reading(self) -> AbstractContextManager[Connection]:
        """Internal: a read-only transaction."""
        return self.database.read()

    @contextmanager
    def writing(self, progress: Progress | None = None) -> Iterator[Connection]:
        """Internal: one transaction for a change and the results, predictions and links that follow."""
        from rcdrift.upkeep.refreshing import follow_changes, upgrade

        with self.database.write() as connection:
            edition = Edition.stored(connection)
            if edition.is_newer:
                raise RcdriftError(f"{_NEWER}, and this one would spoil them: upgrade rcdrift to change it.")
            if not edition.is_ours:
                upgrade(connection, edition, progress)
            yield connection
            follow_changes(connection, progress)
            write_setting(connection, "state", uuid.uuid4().hex)

    def refresh(self, progress: Progress | None = None) -> None:
        """Catch up with new seeds, changed formulas, and tests changed in SQL; or say why that cannot be."""
        with self.reading() as connection:
            [(commits,)] = connection.execute("SELECT pg_current_snapshot()::text")
            if commits == self._current_at or versions.is_newer(connection):
                return
            edition, [(complete, may_write)] = Edition.stored(connection), connection.execute(_STANDING)
        if edition.is_ours and complete:
            self._current_at = commits
            return
        if edition.is_newer:
            self._warn(f"{_NEWER}. They are shown as stored; upgrade rcdrift to change the catalogue.")
        elif not may_write:
            self._warn(
                "The catalogue's results are shown as stored, and are not up to date with this version of"
                " rcdrift or with its tests. This login is read-only; the owner's will update them."
            )
        else:
            with self.writing(progress):
                pass

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            logging.getLogger("rcdrift").warning(message)


def connect(
    url: str | None = None, *, home: str | Path | None = None, progress: Progress | None = None
) -> Catalogue:
    """Open the catalogue, creating it on first use.

    `url` and `home` default to RCDRIFT_DATABASE_URL and RCDRIFT_HOME. No URL means the embedded server.
    """
    catalogue = Catalogue(Database.open(url, Path(home) if home else None))
    try:
        catalogue.refresh(progress)
    except BaseException:
        catalogue.close()
        raise
    return catalogue
