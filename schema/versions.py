"""Which schema a database has. Every command asks, so nothing here imports Alembic."""

import hashlib
import json
from pathlib import Path

from schema.bulk import Connection, read_setting, write_setting
from schema.errors import RcdriftError

MIGRATIONS = Path(__file__).parent / "migrations"
# Not Alembic's usual name, which another application in the same database may be using.
VERSION_TABLE = "rcdrift_version"
# Orders the views of one revision. Raise it for a release that changes the views and adds no migration.
VIEWS_VERSION = 2


def revisions() -> list[str]:
    """This version's revisions, oldest first. A migration's file name starts with its revision."""
    return sorted(path.name[:4] for path in MIGRATIONS.glob("versions/[0-9][0-9][0-9][0-9]_*.py"))


def script(name: str) -> str:
    return Path(__file__).with_name(f"{name}.sql").read_text(encoding="utf-8")


def _views_fingerprint() -> str:
    return hashlib.sha256((script("views") + script("view_comments")).encode()).hexdigest()[:16]


def stored_revision(connection: Connection) -> str | None:
    """The database's revision, or None if it holds no catalogue."""
    # Unlike to_regclass, a query on pg_class sees a table made while this transaction waited for a lock.
    exists = "SELECT FROM pg_class WHERE relname = %s AND pg_table_is_visible(oid)"
    if not connection.execute(exists, [VERSION_TABLE]).rowcount:
        return None
    [(revision,)] = connection.execute(f"SELECT version_num FROM {VERSION_TABLE}")
    return str(revision)


def check_known(revision: str, what: str) -> None:
    if revision not in revisions():
        raise RcdriftError(
            f"{what} was made by a newer version of rcdrift (schema {revision}; this one knows up to"
            f" {revisions()[-1]}): upgrade rcdrift to open it."
        )


def _stored_views(connection: Connection) -> tuple[int, list[str]]:
    """The version of the views, and the fingerprint of each text that has been installed under it."""
    version, _, texts = (read_setting(connection, "views") or "").partition(":")
    return (int(version), texts.split()) if texts else (0, [])


def is_newer(connection: Connection) -> bool:
    """Whether a later version of rcdrift has upgraded the database."""
    revision = stored_revision(connection)
    if revision == revisions()[-1]:
        return _stored_views(connection)[0] > VIEWS_VERSION
    return revision is not None and revision not in revisions()


def is_older(connection: Connection) -> bool:
    """Whether the database is this version's to create or upgrade.

    Of texts of the views that have one version, each is installed once, so that no two undo each other.
    """
    revision = stored_revision(connection)
    if revision != revisions()[-1]:
        return revision is None or revision in revisions()
    version, texts = _stored_views(connection)
    if version != VIEWS_VERSION or _views_fingerprint() in texts:
        return version < VIEWS_VERSION
    may_write = connection.execute("SELECT has_table_privilege(%s, 'UPDATE')", [VERSION_TABLE])
    return may_write.fetchone() == (True,)


def record_views(connection: Connection) -> None:
    version, texts = _stored_views(connection)
    texts = [*(texts if version == VIEWS_VERSION else []), _views_fingerprint()]
    write_setting(connection, "views", f"{VIEWS_VERSION}:{' '.join(texts)}")


def own_relations(connection: Connection) -> dict[str, str]:
    """What the migrations made, as {name: "table" or "view"}. Anything else in the database is left alone."""
    return dict(json.loads(read_setting(connection, "relations") or "{}"))
