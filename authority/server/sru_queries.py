"""CQL queries over the file."""

import logging
import re
import threading
from functools import cache
from typing import Any

from cql.lexer import CQLLexer, CQLLexerError
from cql.parser import CQLParser12, CQLParserError, CQLTriple

from authority.server import searching
from authority.server.searching import INDEXES, MOST_CLAUSES, Clause
from authority.server.web import QUERY_LENGTH
from authority.store.loader import Loader
from authority.store.session import Session

DEEPEST = 16
_RELATIONS = {"=": "all", "scr": "all", "==": "exact"} | {
    x: x for x in ("all", "any", "adj", "exact")
}
# They ask for what a search does anyway.
_MODIFIERS = ("word", "masked", "ignorecase", "ignoreaccents", "relevant", "sort.ascending")
_BY_NAME = {name.lower(): index for index in INDEXES for name in (index, index.partition(".")[2])}
_PARSING = threading.Lock()


class DiagnosticError(Exception):
    """An SRU diagnostic: its number, and its details."""


@cache
def _parser() -> CQLParser12:
    log = logging.getLogger("cql")
    log.setLevel(logging.CRITICAL)
    lexer: Any = CQLLexer()
    parser = CQLParser12()
    lexer.build()
    # Its own filter of harmless warnings does not work on Windows.
    parser.build(lexer, errorlog=log)
    return parser


def parse(query: str) -> Any:
    if len(query) > QUERY_LENGTH:
        raise DiagnosticError(12, QUERY_LENGTH)
    if re.sub(r'"(?:[^"\\]|\\.)*"', "", query).count("(") > DEEPEST:
        raise DiagnosticError(13, DEEPEST)
    try:
        with _PARSING:
            root = _parser().parse(query).root
    except (CQLLexerError, CQLParserError, AttributeError):
        raise DiagnosticError(10, query) from None
    if _clauses(root) > MOST_CLAUSES:
        raise DiagnosticError(38, MOST_CLAUSES - 1)
    return root


def _clauses(node: Any) -> int:
    return _clauses(node.left) + _clauses(node.right) if isinstance(node, CQLTriple) else 1


def _name(named: Any) -> str:
    return str(getattr(named, "name", named) or "cql.serverChoice")


def _modifiers(modified: Any) -> list[str]:
    return [_name(x.name).lower().removeprefix("cql.") for x in modified.modifiers or ()]


def clause_of(node: Any) -> Clause:
    index = _name(node.index)
    if index.lower() not in _BY_NAME:
        raise DiagnosticError(16, index)
    relation = (
        _name(node.relation.comparitor if node.relation else "=").lower().removeprefix("cql.")
    )
    if relation not in _RELATIONS:
        raise DiagnosticError(19, relation)
    for modifier in _modifiers(node.relation) if node.relation else ():
        if modifier not in _MODIFIERS:
            raise DiagnosticError(20, modifier)
    return Clause(_BY_NAME[index.lower()], _RELATIONS[relation], node.term)


def find(session: Session, root: Any) -> list[int]:
    """Every index that we have sorts by the heading, in filing order."""
    keys = _evaluate(session, root)
    for order in (root.sortSpecs or ())[:1]:
        index, modifiers = _name(order.index), _modifiers(order)
        if _BY_NAME.get(index.lower(), "rec.").startswith("rec."):
            raise DiagnosticError(88, index)
        loader = Loader(session, len(keys))
        loader.briefs(keys)
        keys.sort(key=loader.filing, reverse=any(x.endswith("descending") for x in modifiers))
    return keys


def _evaluate(session: Session, node: Any) -> list[int]:
    if isinstance(node, CQLTriple):
        operator = node.operator.value.lower()
        if operator not in ("and", "or", "not"):
            raise DiagnosticError(37, operator)
        sides = (_evaluate(session, side) for side in (node.left, node.right))
        return searching.combined(operator, *sides)
    clause = clause_of(node)
    if not clause.term.strip() and clause.index_name != "cql.allRecords":
        raise DiagnosticError(27, "")
    if re.search(r"(?<=[^\\])\^(?=.)", clause.term):
        raise DiagnosticError(32, clause.term)
    try:
        return searching.find(session, clause)
    except searching.TooShortError:
        raise DiagnosticError(29, clause.term) from None
