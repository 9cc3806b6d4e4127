"""A whole list as one parameter. SQLAlchemy's IN makes one of each value, which took a tenth
of a SKOS export's time."""

from collections.abc import Callable, Collection
from typing import Any

from sqlalchemy import Dialect, bindparam
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement
from sqlalchemy.types import UserDefinedType

from authority.store.rows import as_json


class _List(UserDefinedType[Collection[Any]]):
    cache_ok = True

    def bind_processor(self, dialect: Dialect) -> Callable[[Any], Any]:
        if dialect.name == "sqlite":
            return lambda values: as_json(list(values))
        return list


class _OneOf(FunctionElement[Any]):
    inherit_cache = True


def one_of(column: Any, parameter: str) -> _OneOf:
    return _OneOf(column, bindparam(parameter, type_=_List()))


@compiles(_OneOf)
def _compile(element: _OneOf, compiler: SQLCompiler, **options: Any) -> str:
    column, values = (compiler.process(clause, **options) for clause in element.clauses)
    if compiler.dialect.name == "sqlite":
        return f"{column} IN (SELECT value FROM json_each({values}))"
    return f"{column} = ANY({values})"


class _EachOf(FunctionElement[Any]):
    inherit_cache = True


def each_of(parameter: str) -> Any:
    """The list as a column. SQLite calls it `value`, and PostgreSQL what its table is called."""
    return _EachOf(bindparam(parameter, type_=_List())).table_valued("value", name="value").c.value


@compiles(_EachOf)
def _compile_each(element: _EachOf, compiler: SQLCompiler, **options: Any) -> str:
    values = compiler.process(element.clauses, **options)
    is_sqlite = compiler.dialect.name == "sqlite"
    return f"json_each({values})" if is_sqlite else f"unnest(CAST({values} AS text[]))"
