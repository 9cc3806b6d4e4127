"""CQL queries over the file."""

import logging
import re
import threading
from functools import cache
from typing import Any

from cql.lexer import CQLLexer, CQLLexerError
from cql.parser import CQLParser12, CQLParserError, CQLTriple

from authority.lookup.hits import follow
from authority.server import public
from authority.server.web import QUERY_LENGTH
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.rows import search_key
from authority.store.search import Search
from authority.store.session import Session
from thesaurus.records import AUTHORISED, CANDIDATE

MOST_HITS, MOST_CLAUSES, DEEPEST = 5000, 16, 16
_SUBJECTS = ("topic", "place", "period", "genre", "other")
# Each index with the kinds that it searches; none means all.
INDEXES = {
    "cql.serverChoice": (),
    "cql.anywhere": (),
    "bath.name": ("person", "family", "corporate", "meeting"),
    "bath.personalName": ("person", "family"),
    "bath.corporateName": ("corporate",),
    "bath.conferenceName": ("meeting",),
    "bath.geographicName": ("place",),
    "bath.uniformTitle": ("title",),
    "bath.topicalSubject": ("topic",),
    "bath.genreForm": ("genre",),
    "dc.subject": _SUBJECTS,
    "dc.title": ("title",),
    "dc.creator": ("person", "family", "corporate", "meeting"),
    "rec.id": (),
}
_BY_NAME = {name.lower(): index for index in INDEXES for name in (index, index.partition(".")[2])}
_PARSING = threading.Lock()


class DiagnosticError(Exception):
    """An SRU diagnostic: its number, and its details."""


@cache
def _parser() -> CQLParser12:
    logging.getLogger("cql").setLevel(logging.CRITICAL)
    lexer: Any = CQLLexer()
    parser = CQLParser12()
    lexer.build()
    parser.build(lexer)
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


def index_of(clause: Any) -> str:
    name = str(getattr(clause.index, "name", clause.index) or "cql.serverChoice")
    if name.lower() not in _BY_NAME:
        raise DiagnosticError(16, name)
    return _BY_NAME[name.lower()]


def evaluate(session: Session, node: Any) -> list[int]:
    """The records, exact matches first and then in filing order."""
    if not isinstance(node, CQLTriple):
        return _clause(session, node)
    operator = node.operator.value.lower()
    if operator not in ("and", "or", "not"):
        raise DiagnosticError(37, operator)
    left, right = evaluate(session, node.left), evaluate(session, node.right)
    if operator == "or":
        return list(dict.fromkeys(left + right))
    others = set(right)
    return [key for key in left if (key in others) == (operator == "and")]


def _clause(session: Session, clause: Any) -> list[int]:
    index = index_of(clause)
    relation = (
        str(clause.relation.comparitor if clause.relation else "=").lower().removeprefix("cql.")
    )
    if relation not in ("=", "==", "exact", "all", "any", "adj", "scr"):
        raise DiagnosticError(19, relation)
    if not clause.term.strip():
        raise DiagnosticError(27, "")
    if index == "rec.id":
        return public.named(session, clause.term)
    search, key = (
        Search(session, Filter(None, INDEXES[index], public.STATUSES)),
        search_key(clause.term),
    )
    words = key.split()[:MOST_CLAUSES]
    found = search.equal([key], MOST_HITS)
    if relation in ("==", "exact"):
        found += search.starting(key, MOST_HITS) if key and clause.term.endswith("*") else []
    elif words:
        groups = [[word] for word in words] if relation == "any" else [words]
        more = [c for group in groups for c in search.with_words(group, MOST_HITS)]
        found += sorted(
            (c for c in more if relation != "adj" or key in c.folded), key=lambda c: c.filing
        )
    return _to_use(session, list(dict.fromkeys(candidate.key for candidate in found))[:MOST_HITS])


def _to_use(session: Session, keys: list[int]) -> list[int]:
    """A non-descriptor finds the records that it leads to: those are what a library copies."""
    loader, found = Loader(session), list[int]()
    for key, brief in zip(keys, loader.briefs(keys), strict=True):
        if brief.status == AUTHORISED:
            found.append(key)
        else:
            targets = (target for target, _via, _note in follow(session, loader, brief, None))
            found += (session.key(t.id) for t in targets if t.id and t.status != CANDIDATE)
    return list(dict.fromkeys(found))
