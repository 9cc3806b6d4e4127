"""Type-1 queries with Bib-1's attributes."""

from collections.abc import Mapping

from authority.formats.source import Source
from authority.server import searching
from authority.server.searching import MOST_CLAUSES, Clause
from authority.server.web import QUERY_LENGTH
from authority.store.session import Session
from authority.z3950 import messages
from authority.z3950.messages import BIB1, QUERY, USES, Message, only
from thesaurus.errors import InputError
from thesaurus.text.folding import tidy

_USE, _RELATION, _POSITION, _STRUCTURE, _TRUNCATION, _COMPLETENESS = range(1, 7)
# Each type of attribute with the values that we take, and the diagnostic for any other.
_ATTRIBUTES = {
    _USE: (USES, 114),
    _RELATION: ((3, 102), 117),
    _POSITION: ((1, 2, 3), 119),
    _STRUCTURE: ((1, 2, 3, 6, 101, 102, 104, 105, 106, 107, 108, 109), 118),
    _TRUNCATION: ((1, 2, 3, 100, 101), 120),
    _COMPLETENESS: ((1, 2, 3), 122),
}


class Bib1Error(Exception):
    """A diagnostic: its condition, and its detail."""


def text_of(data: bytes) -> str:
    """Clients send UTF-8, MARC-8 or a code page, and do not say which."""
    try:
        return tidy(data.decode())
    except UnicodeDecodeError:
        try:
            with Source("", data=data) as source:
                return tidy(" ".join(source.lines()))
        except InputError:
            return tidy(data.decode("iso-8859-2", "replace"))


def vocabulary_of(session: Session, asked: Message) -> str | None:
    """None for all of them."""
    names = list(map(text_of, asked["databases"]))
    if len(names) != 1:
        raise Bib1Error(111, 1)
    known = {"default": None} | {name.casefold(): name for name in session.vocabularies}
    if names[0].casefold() not in known:
        raise Bib1Error(235, names[0])
    return known[names[0].casefold()]


def clause_of(operand: Message, vocabulary: str | None, scanning: bool = False) -> Clause:
    given = {}
    for attribute in operand["attributes"]:
        type, value = attribute["type"], attribute["value"].get("numeric", "")
        if attribute.get("set", BIB1) != BIB1:
            raise Bib1Error(121, attribute["set"])
        if type not in _ATTRIBUTES:
            raise Bib1Error(113, type)
        if value not in _ATTRIBUTES[type][0]:
            raise Bib1Error(_ATTRIBUTES[type][1], value)
        given[type] = value
    held = only(operand["term"])[1]
    term, index = (
        text_of(held) if isinstance(held, bytes) else str(held),
        USES[given.get(_USE, 1016)],
    )
    if len(term) > QUERY_LENGTH:
        raise Bib1Error(11, QUERY_LENGTH)
    if scanning or index == "rec.id":
        return Clause(index, "exact", term, vocabulary)
    if not term:
        raise Bib1Error(125, "")
    cut, is_whole = given.get(_TRUNCATION), given.get(_COMPLETENESS, 1) > 1
    term = term.translate(str.maketrans("*?^#", "   *" if cut == 101 else "    ")).strip() or "-"
    term = "*" * (cut in (2, 3)) + term + "*" * (cut in (1, 3))
    anchor = "^" * (given.get(_POSITION, 3) < 3 and not is_whole)
    relation = "exact" if is_whole else "adj" if given.get(_STRUCTURE) == 1 else "all"
    return Clause(index, relation, anchor + term, vocabulary)


class Queries:
    def __init__(
        self, session: Session, vocabulary: str | None, sets: Mapping[bytes, list[int]]
    ) -> None:
        self._session, self._vocabulary, self._sets = session, vocabulary, sets
        self._operators = 0

    def find(self, query: Message) -> list[int]:
        type, rpn = only(query)
        if type not in ("type_1", "type_101"):
            raise Bib1Error(107, type.removeprefix("type_"))
        if rpn["attribute_set"] != BIB1:
            raise Bib1Error(121, rpn["attribute_set"])
        try:
            return self._evaluate(rpn["query"])
        except searching.TooShortError:
            raise Bib1Error(9, "") from None

    def _evaluate(self, query: Message) -> list[int]:
        if "operand" in query:
            return self._operand(*only(query["operand"]))
        operation, self._operators = query["operation"], self._operators + 1
        operator = only(operation["operator"])[0]
        if operator == "proximity":
            raise Bib1Error(110, operator)
        if self._operators >= MOST_CLAUSES:
            raise Bib1Error(6, MOST_CLAUSES - 1)
        left, right = (messages.decode(operation[side], QUERY) for side in ("left", "right"))
        return searching.combined(operator, self._evaluate(left), self._evaluate(right))

    def _operand(self, kind: str, value: Message | bytes) -> list[int]:
        if isinstance(value, bytes):
            if value not in self._sets:
                raise Bib1Error(30, text_of(value))
            return self._sets[value]
        if kind != "term":
            raise Bib1Error(245, "")
        return searching.find(self._session, clause_of(value, self._vocabulary))
