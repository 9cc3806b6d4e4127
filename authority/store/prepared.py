"""Statements that are built once and run often, handed straight to SQLite's driver.

SQLAlchemy's work around each execution was a quarter of a look-up. Values come back as the
driver gives them, so a boolean is 0 or 1.
"""

import sqlite3
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import Delete, Select
from sqlalchemy.dialects import sqlite

_DIALECT = sqlite.dialect(paramstyle="named")


class _Prepared(NamedTuple):
    sql: str
    constants: dict[str, Any]
    converters: dict[str, Callable[[Any], Any]]


@lru_cache(maxsize=512)
def _prepared(statement: Select[Any] | Delete) -> _Prepared:
    compiled = statement.compile(dialect=_DIALECT)
    asked = {name: bind.type for name, bind in compiled.binds.items() if bind.required}
    state = compiled.construct_expanded_state(dict.fromkeys(asked))
    converters: dict[str, Callable[[Any], Any]] = {
        name: convert for name, type in asked.items() if (convert := type.bind_processor(_DIALECT))
    }
    return _Prepared(state.statement, dict(state.parameters), converters)


def run(
    driver: sqlite3.Connection, statement: Select[Any] | Delete, values: dict[str, Any]
) -> sqlite3.Cursor:
    sql, constants, converters = _prepared(statement)
    for name, convert in converters.items():
        values[name] = convert(values[name])
    return driver.execute(sql, constants | values)
