"""The publication behind each study: one, however many collections cite it."""

import pandas as pd

from analytics.statistics.studies import publications
from rcdrift.remembering import remembered
from schema.bulk import Connection, read_frame


@remembered
def publication_of(connection: Connection) -> "pd.Series[str]":
    """A key by study number. Studies share one if they share first author and year, or a test."""
    studies = read_frame(connection, "SELECT id, name, year FROM study")
    links = connection.execute(
        """SELECT DISTINCT a.study_id, b.study_id
        FROM same_test JOIN specimen a ON a.id = first_id JOIN specimen b ON b.id = second_id
        WHERE status IN ('matched', 'confirmed')"""
    )
    return publications(studies, links)
