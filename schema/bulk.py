"""Moving many rows in and out."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import psycopg
from psycopg import sql

if TYPE_CHECKING:
    import pandas as pd

Connection = psycopg.Connection[Any]

_DTYPES = {"float4": "float64", "float8": "float64", "numeric": "float64", "text": "str", "bool": "boolean"}
_INTEGERS = ("int2", "int4", "int8")


def copy_rows(
    connection: Connection, table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    with connection.cursor().copy(
        sql.SQL("COPY {} ({}) FROM STDIN").format(sql.Identifier(table), names)
    ) as copy:
        for row in rows:
            copy.write_row(row)


@contextmanager
def references_known(connection: Connection) -> Iterator[None]:
    """For inserts whose parent rows the caller holds: skip the look-up of each row's foreign keys.

    That look-up is two thirds of the server's work. An account that may not skip it just takes longer.
    """
    switch = (
        "SELECT set_config('session_replication_role', %s, true)"
        " WHERE has_parameter_privilege('session_replication_role', 'SET')"
    )
    with connection.transaction():
        connection.execute(switch, ["replica"])
        yield
        connection.execute(switch, ["origin"])


def typed_frame(described: Sequence[psycopg.Column], rows: Sequence[Sequence[Any]]) -> "pd.DataFrame":
    """Rows typed by their SQL columns, so that an empty or all-NULL column keeps its type."""
    import pandas as pd

    def series(column: psycopg.Column, values: Sequence[Any]) -> "pd.Series[Any]":
        if column.type_display in _INTEGERS:
            return pd.Series(values, dtype="Int64" if None in values else "int64")
        return pd.Series(values, dtype=_DTYPES.get(column.type_display, "object"))

    columns = zip(*rows, strict=True) if rows else [()] * len(described)
    frame = pd.DataFrame(dict(enumerate(map(series, described, columns))))
    frame.columns = pd.Index([column.name for column in described])
    return frame


def read_frame(
    connection: Connection,
    query: str,
    parameters: Sequence[Any] | Mapping[str, Any] | None = None,
    *,
    binary: bool = False,
) -> "pd.DataFrame":
    # A generic plan ignores the selectivity of the filters, so statements are never prepared.
    cursor = connection.execute(query, parameters, prepare=False, binary=binary)
    return typed_frame(cursor.description or [], cursor.fetchall())


def read_setting(connection: Connection, key: str) -> str | None:
    row = connection.execute("SELECT value FROM setting WHERE key = %s", [key]).fetchone()
    return str(row[0]) if row else None


def write_setting(connection: Connection, key: str, value: str) -> None:
    connection.execute(
        "INSERT INTO setting VALUES (%s, %s) ON CONFLICT (key) DO UPDATE SET value = excluded.value",
        [key, value],
    )
