"""Triples in a temporary file, for rdflib to query: in its own store each takes a kilobyte."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import lru_cache
from typing import Any

from rdflib import BNode, Literal, URIRef
from rdflib.plugins.stores.memory import SimpleMemory
from rdflib.term import Node

from authority.formats.rdf import terms
from authority.formats.scratch import needing_room, scratch_database

_TABLES = """
CREATE TABLE predicate (p INTEGER PRIMARY KEY, name TEXT);
CREATE TABLE triple (s TEXT, p INTEGER, o TEXT, PRIMARY KEY (s, p, o)) WITHOUT ROWID;
"""


def write(path: str, texts: Iterable[str]) -> None:
    """`texts` are N-Triples."""
    numbers: dict[str, int] = {}
    with needing_room(), closing(scratch_database(path)) as file, file:
        file.executescript(_TABLES)
        for text in texts:
            triples = (line[:-2].split(" ", 2) for line in text.split("\n") if line)
            rows = (
                (s, numbers.setdefault(p, len(numbers)), _normal(o) if '"^^' in o else o)
                for s, p, o in triples
            )
            file.executemany("INSERT OR IGNORE INTO triple VALUES (?, ?, ?)", rows)
        file.executemany("INSERT INTO predicate (name, p) VALUES (?, ?)", numbers.items())
        file.execute("CREATE INDEX triple_by_object ON triple (p, o)")


@lru_cache(maxsize=10_000)
def _normal(term: str) -> str:
    """A typed literal as rdflib spells it, and so will ask for it."""
    node = _node(term)
    datatype = node.datatype if isinstance(node, Literal) else None
    return terms.literal(str(node), datatype=f"<{datatype}>") if datatype else term


@lru_cache(maxsize=10_000)
def _node(term: str) -> Node:
    if term[0] != '"':
        return URIRef(term[1:-1]) if term[0] == "<" else BNode(term[2:])
    text, language = terms.text_of(term)
    datatype = "" if language else term.rpartition('"')[2][3:-1]
    return Literal(text, language or None, datatype or None, normalize=True)


def _spelled(node: Node) -> str:
    """For a literal, only its text: a language's tag may be in either case."""
    if isinstance(node, Literal):
        return terms.literal(str(node))
    return f"_:{node}" if isinstance(node, BNode) else f"<{node}>"


class IndexedTriples(SimpleMemory):
    """It inherits only the keeping of prefixes."""

    def __init__(self, path: str) -> None:
        super().__init__()
        self._file = scratch_database(path)
        self._predicates = {p: _node(x) for p, x in self._file.execute("SELECT * FROM predicate")}
        self._numbers = {node: p for p, node in self._predicates.items()}

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        subject, predicate, value = triple_pattern
        conditions, given = ["1"], list[object]()
        if subject is not None:
            conditions.append("s = ?")
            given.append(_spelled(subject))
        if predicate is not None:
            conditions.append("p = ?")
            given.append(self._numbers.get(predicate))
        elif subject is None and value is not None:
            conditions.append("p IN (SELECT p FROM predicate)")
        if value is not None:
            conditions.append("o BETWEEN ? AND ?")
            given += [start := _spelled(value), start + "~" * isinstance(value, Literal)]
        # A subject has few triples, but an object may have millions.
        index = "triple_by_object" if subject is None and given else "sqlite_autoindex_triple_1"
        asked = f"SELECT s, p, o FROM triple INDEXED BY {index} WHERE {' AND '.join(conditions)}"
        for s, p, o in self._file.execute(asked, given):
            if value is None or value == _node(o):
                yield (_node(s), self._predicates[p], _node(o)), iter(())
