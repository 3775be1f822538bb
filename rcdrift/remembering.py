"""Reading something once for each state of a catalogue, when many selections need it."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from schema.bulk import Connection

P = ParamSpec("P")
T = TypeVar("T")

# An edit in SQL leaves the state as it is, but a trigger then ends learning's being current. From there on,
# any commit on the server counts as a change. A transaction that may write has no state to go by.
_STATE = """
    SELECT value, current_database(), CASE
        WHEN NOT EXISTS (SELECT FROM setting WHERE (key, value) = ('learning', 'current'))
        THEN pg_current_snapshot()::text END
    FROM setting WHERE key = 'state' AND current_setting('transaction_read_only')::bool"""
_MOST = 100
_answers: dict[tuple[Any, ...], Any] = {}
_lock = threading.Lock()


def remembered(read: Callable[Concatenate[Connection, P], T]) -> Callable[Concatenate[Connection, P], T]:
    """Callers share the answer, and must not change it. The arguments must be hashable."""

    @wraps(read)
    def recall(connection: Connection, /, *args: P.args, **kwargs: P.kwargs) -> T:
        if (state := connection.execute(_STATE).fetchone()) is None:
            return read(connection, *args, **kwargs)
        question = (state, read, args, *kwargs.items())
        answer: T | None = _answers.get(question)
        if answer is None:
            answer = read(connection, *args, **kwargs)
        with _lock:
            # Only the latest state is kept, with the answers in the order of their last use.
            for old in [known for known in _answers if known == question or known[0] != state]:
                del _answers[old]
            _answers[question] = answer
            if len(_answers) > _MOST:
                del _answers[next(iter(_answers))]
        return answer

    return recall
