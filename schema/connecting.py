"""Reading a server's URL, connecting, and saying plainly why that failed."""

import re
from contextlib import suppress
from urllib.parse import quote, unquote

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from schema.bulk import Connection
from schema.errors import RcdriftError

# Whatever the defaults of the server and the login, numbers and dates travel exactly. Compiling a query takes
# longer than running it, at this catalogue's sizes. On a pooler's connection, another client may have left
# temporary tables, which would hide the real ones.
_SETTINGS = "SET LOCAL extra_float_digits = 3; SET LOCAL DateStyle = ISO; SET LOCAL jit = off; DISCARD TEMP"
_BEGIN_WRITING = f"BEGIN ISOLATION LEVEL READ COMMITTED; {_SETTINGS}"
ROLE_PREFIX = "rcdrift_reader_"
# Anyone who has a read-only login can change its defaults for all who share it, so they are not heeded.
_BEGIN_READING = f"""
    BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL statement_timeout = 0;
    SELECT set_config(name, boot_val, true) FROM pg_settings
    WHERE has_schema_privilege(current_schema()::text, 'CREATE') IS NOT TRUE
        AND source IN ('user', 'database user') AND context = 'user' AND name !~ '^transaction_(?!timeout)'
        AND (name <> 'search_path'
            OR starts_with(session_user, '{ROLE_PREFIX}') AND to_regclass('rcdrift_version') IS NULL);
    {_SETTINGS}"""
# The defaults that can end a session before its first statement. A pooler refuses these options.
_RESCUE = "-cidle_session_timeout=0 -cstatement_timeout=0 -clocal_preload_libraries="
_CUT_SHORT = "due to .* timeout|librar|could not access file|closed"

_CONNECT_TIMEOUT_S = 10
_URL = re.compile(
    r"""(?:jdbc:)?postgres(?:ql)?(?:\+\w+)?://
        (?P<login_and_host>.*?)
        (?P<database_and_options>/[^/@?]*(?:\?\w+=.*)?|\?\w+=[^@]*|)""",
    re.VERBOSE | re.IGNORECASE,
)
# libpq gives no error code before a connection is made, so the causes are told by their words.
_REFUSALS = {
    "(password|SASL) authentication failed": "{server} refused the password of user '{user}'.",
    "no password supplied": "{server} needs a password for user '{user}', and none was given.",
    'database ".*" does not exist|no such database': (
        "{server} has no database '{dbname}': create it, or correct the name."
    ),
    'role ".*" does not exist|no such user': "{server} has no user '{user}'.",
    "unsupported startup parameter": (
        "{server} is a pooler that takes no options in a URL: leave them out, and choose a schema with"
        " ALTER ROLE {user} SET search_path."
    ),
    "permission denied for database": "{server} does not let user '{user}' connect to database '{dbname}'.",
    "pg_hba.conf": "{server} does not admit user '{user}' from this machine: see its pg_hba.conf.",
    "resolve host|translate host name": "{server} cannot be reached: no host has that name.",
    "timeout expired|timed out": "{server} cannot be reached: it did not answer in time.",
    "connection refused|is the server running": "{server} cannot be reached: is it running?",
}


def _escaped(part: str) -> str:
    return quote(unquote(part, errors="surrogateescape"), safe="", errors="surrogateescape")


def as_libpq(url: str) -> str:
    """A URL as people copy it (quoted, with a driver's name, with a raw password) as libpq reads it."""
    url = re.sub(r"""^(?:psql\s+)?(["']?)(.*)\1$""", r"\2", url.strip())
    if parts := _URL.fullmatch(url):
        # libpq would split at the first @, and show the rest of such a password as a host's name.
        login, at, host = parts["login_and_host"].rpartition("@")
        login = ":".join(map(_escaped, login.split(":", 1)))
        url = f"postgresql://{login}{at}{host}{parts['database_and_options']}"
    try:
        ports = str(conninfo_to_dict(url).get("port", ""))
    except psycopg.ProgrammingError as error:
        # Other messages of libpq quote the text, password included.
        if unknown := re.search(r'invalid URI query parameter: "(\w+)"', str(error)):
            raise RcdriftError(f"PostgreSQL knows no option '{unknown[1]}' in a database URL.") from None
    else:
        if re.fullmatch(r"[\d,]*", ports):
            return url
    raise RcdriftError(
        "The database URL cannot be read: it should look like postgresql://user:password@host:5432/database."
    )


def first_line(error: psycopg.Error) -> str:
    return (error.diag.message_primary or str(error) or type(error).__name__).splitlines()[0].rstrip(". ")


def _refusal(url: str, error: psycopg.Error) -> str:
    given = {name: str(value) for name, value in conninfo_to_dict(url).items()}
    place = ":".join(given[part] for part in ("host", "port") if part in given) or "the default address"
    server = f"The PostgreSQL server at {place}"
    user = given.get("user") or (error.pgconn.user.decode() if error.pgconn else "")
    for words, sentence in _REFUSALS.items():
        if re.search(words, str(error), re.IGNORECASE):
            return sentence.format(server=server, user=user, dbname=given.get("dbname") or user)
    cause = re.split(r"FATAL: +|failed: ", first_line(error))[-1]
    if password := given.get("password"):
        cause = cause.replace(password, "***")
    return f"{server} could not be used: {cause}."


def connect(url: str) -> Connection:
    patience = conninfo_to_dict(url).get("connect_timeout", _CONNECT_TIMEOUT_S)
    # A prepared statement would outlive its transaction, on a connection that a pooler then lends to others.
    return psycopg.connect(
        url,
        autocommit=True,
        prepare_threshold=None,
        connect_timeout=patience,
        client_encoding="utf8",
        fallback_application_name="rcdrift",
    )


def _begin(url: str, opening: str) -> Connection:
    connection = connect(url)
    try:
        # In one message, so that the transaction is never idle before its settings hold.
        connection.execute(opening)
    except BaseException:
        connection.close()
        raise
    return connection


def begin(url: str, *, read_only: bool) -> Connection:
    """A connection for one transaction, which has begun. Closing it without a commit rolls back."""
    try:
        return _begin(url, _BEGIN_READING if read_only else _BEGIN_WRITING)
    except psycopg.Error as error:
        if read_only and (error.sqlstate or re.search(_CUT_SHORT, str(error))):
            options = f"{conninfo_to_dict(url).get('options', '')} {_RESCUE}"
            with suppress(psycopg.Error):
                return _begin(make_conninfo(url, options=options), _BEGIN_READING)
        raise RcdriftError(_refusal(url, error)) from None


def read_again(connection: Connection) -> bool:
    """Begin another read-only transaction on an idle connection, unless it has been lost."""
    try:
        connection.execute(_BEGIN_READING)
    except psycopg.Error:
        return False
    return True


def server_fault(error: psycopg.Error, connection: Connection) -> RcdriftError | None:
    """The plain form of an error that lies with the server or the account; None if it lies with rcdrift."""
    if connection.broken or (isinstance(error, psycopg.OperationalError) and not error.sqlstate):
        return RcdriftError(
            "The connection to the PostgreSQL server was lost; no change is stored in part, so try again."
        )
    if isinstance(error, psycopg.errors.InsufficientPrivilege):
        return RcdriftError(f"The database account lacks a right that rcdrift needs: {first_line(error)}.")
    if isinstance(error, psycopg.errors.LockNotAvailable | psycopg.errors.DeadlockDetected):
        return RcdriftError(
            "Another program, such as psql or DBeaver, holds part of the catalogue in an open transaction, so"
            " nothing was changed: end that transaction with COMMIT or ROLLBACK, and try again."
        )
    if isinstance(error, psycopg.OperationalError | psycopg.errors.ReadOnlySqlTransaction):
        return RcdriftError(f"The PostgreSQL server gave up, and nothing was changed: {first_line(error)}.")
    return None
