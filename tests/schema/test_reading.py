"""Reads that reuse a connection, as the dashboard's do."""

from contextlib import closing

import pytest

from schema.bulk import read_setting, write_setting
from schema.database import Database
from schema.errors import RcdriftError


@pytest.fixture
def database(catalogue):
    with closing(Database.open(catalogue.database.url)) as opened:
        opened.reuse_connections()
        yield opened


def test_reads_share_a_connection_see_each_change_and_close_it(database):
    with database.read() as first, database.read() as nested:
        assert nested is not first
    with database.write() as connection:
        write_setting(connection, "probe", "changed")
    with database.read() as second:
        assert second is first
        assert read_setting(second, "probe") == "changed"
    with pytest.raises(RcdriftError, match="read-only"), database.read() as third:
        third.execute("DELETE FROM setting")
    assert third.closed
    assert not nested.closed
    database.close()
    assert nested.closed


def test_a_lost_or_long_idle_connection_is_replaced(database, monkeypatch):
    with database.read() as first:
        pass
    first.close()
    with database.read() as second:
        assert read_setting(second, "state")
    monkeypatch.setattr("schema.database._IDLE_SECONDS", 0)
    with database.read() as third:
        assert second.closed
        assert read_setting(third, "state")
