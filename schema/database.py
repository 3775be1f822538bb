"""The catalogue's database, on the embedded server or an external one."""

import logging
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

import platformdirs
import psycopg

from schema import locks, versions
from schema.bulk import Connection
from schema.connecting import as_libpq, begin, read_again, server_fault
from schema.embedded import EmbeddedServer
from schema.errors import RcdriftError

log = logging.getLogger("rcdrift")

_NEWER = (
    "A newer version of rcdrift has upgraded this catalogue, so this one reads what is stored but changes"
    " nothing: upgrade rcdrift to write."
)
# A network may drop an older connection without a word, as when a laptop sleeps.
_MOST_IDLE, _IDLE_SECONDS = 2, 60
_TOO_NEW = "A newer version of rcdrift has changed what this one needs to read here: upgrade rcdrift."


def data_folder(home: Path | None = None) -> Path:
    chosen = home or os.environ.get("RCDRIFT_HOME") or platformdirs.user_data_path("rcdrift", appauthor=False)
    return Path(os.path.realpath(Path(chosen).expanduser()))


def external_url(url: str | None = None) -> str | None:
    return (url or os.environ.get("RCDRIFT_DATABASE_URL") or "").strip() or None


class Database:
    """Each transaction has a connection of its own, so threads may share this."""

    def __init__(self, url: str, home: Path, server: EmbeddedServer | None = None) -> None:
        self.url = url
        self.home = home
        self.server = server
        self._closed = False
        self._most_idle = 0
        self._idle: list[tuple[float, Connection]] = []

    @classmethod
    def open(cls, url: str | None = None, home: Path | None = None) -> "Database":
        """Start or reach the server, and migrate the schema."""
        home, url = data_folder(home), external_url(url)
        server = None if url else EmbeddedServer(home)
        database = cls(as_libpq(url) if url else "", home, server)
        try:
            if server:
                database.url = server.join()
            database._migrate()
        except BaseException:
            database.close()
            raise
        return database

    def close(self) -> None:
        """Let go of the server."""
        self._closed, self._most_idle = True, 0
        while self._idle:
            self._idle.pop()[1].close()
        if self.server:
            self.server.leave()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A read-only transaction that sees one state of the catalogue."""
        with self.transaction(read_only=True) as connection:
            yield connection

    def reuse_connections(self) -> None:
        """From now on, keep a few connections between reads: a new one is slow to open and to plan on."""
        self._most_idle = _MOST_IDLE

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that has waited for every other writer, committed if the block ends well."""
        with self.transaction() as connection:
            locks.wait_for_writers(connection)
            # Asked each time: a newer version may have migrated a shared database since this one opened it.
            if versions.is_newer(connection):
                raise RcdriftError(_NEWER)
            yield connection

    @contextmanager
    def transaction(self, *, read_only: bool = False) -> Iterator[Connection]:
        """A transaction that waits for no writer, with the server's faults put plainly."""
        with ExitStack() as cleanup:
            connection = (self._reused() if read_only else None) or self._begin(read_only)
            # Closing without a commit rolls back.
            cleanup.callback(connection.close)
            try:
                yield connection
                if not read_only:
                    # A pooler keeps the connection, and temporary tables would stay on it.
                    connection.execute("DISCARD TEMP")
                connection.commit()
                if read_only and len(self._idle) < self._most_idle:
                    cleanup.pop_all()
                    self._idle.append((time.time(), connection))
            except psycopg.Error as error:
                if fault := server_fault(error, connection):
                    raise fault from error
                if read_only and isinstance(error, psycopg.ProgrammingError) and self._is_newer():
                    raise RcdriftError(_TOO_NEW) from error
                raise

    def keep_backup(self, connection: Connection, occasion: str) -> Path:
        """Back up into the data folder, before something that cannot be undone."""
        from schema.archive import write_archive

        stamp = f"{datetime.now(UTC):%Y%m%dT%H%M%S.%fZ}"
        path = self.home / "backups" / f"{stamp}-before-{occasion}.zip"
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_archive(connection, path)
        except OSError as error:
            raise RcdriftError(
                f"The backup that comes before a {occasion} cannot be written in {path.parent}"
                f" ({error.strerror}), so nothing was changed."
            ) from error
        return path

    def _reused(self) -> Connection | None:
        with suppress(IndexError):
            while True:
                since, connection = self._idle.pop()
                if time.time() - since < _IDLE_SECONDS and read_again(connection):
                    return connection
                connection.close()
        return None

    def _begin(self, read_only: bool) -> Connection:
        if self._closed:
            raise RcdriftError("This catalogue has been closed: open it again with rcdrift.connect().")
        try:
            return begin(self.url, read_only=read_only)
        except RcdriftError:
            if not self.server:
                raise
        self.url = self.server.join()
        return begin(self.url, read_only=read_only)

    def _is_newer(self) -> bool:
        with closing(self._begin(read_only=True)) as connection:
            return versions.is_newer(connection)

    def _migrate(self) -> None:
        with self.read() as connection:
            if versions.is_newer(connection):
                log.warning(_NEWER)
            if not versions.is_older(connection):
                return
        with self.transaction() as connection:
            if not versions.stored_revision(connection):
                locks.wait_for_creators(connection)
            if versions.stored_revision(connection):
                locks.wait_for_writers(connection)
                if not versions.is_older(connection):
                    return
                own = versions.own_relations(connection)
                locks.take(connection, own, "ACCESS EXCLUSIVE", "upgrade of the catalogue")
                if versions.stored_revision(connection) != versions.revisions()[-1]:
                    kept = self.keep_backup(connection, "migration")
                    log.warning("Migrating the catalogue to this version; its backup is %s.", kept)
            from schema.migrate import upgrade

            upgrade(connection)
