"""Collections in RDF. Their triples are kept as they were read, and changed only by an edit."""

import re
from collections.abc import Iterator, Mapping, Sequence
from hashlib import blake2b
from typing import NamedTuple

from authority.formats.rdf import terms
from authority.formats.rdf.terms import IN_SCHEME, TYPE, Nodes, Triple, iri, skos, uri_of
from thesaurus.collections import ARRAY, GROUP, ORDERED, PLAIN, SCHEME
from thesaurus.relations import DCT, ISO_THES
from thesaurus.text.folding import nfc
from thesaurus.text.languages import language_tag

# Under this mark and its URI, an edited collection keeps the members that its publisher gave it.
PUBLISHED = "#"
_CLASSES = {
    skos("OrderedCollection"): ORDERED, f"<{ISO_THES}ThesaurusArray>": ARRAY,
    f"<{ISO_THES}ConceptGroup>": GROUP, skos("Collection"): PLAIN, terms.SCHEME: SCHEME,
}  # fmt: skip
_MEMBER, _LIST = skos("member"), skos("memberList")
_FIRST, _REST, _NIL = (f"<{terms.RDF}{name}>" for name in ("first", "rest", "nil"))
_SUBGROUP, _SUPERGROUP, _ABOVE = (
    f"<{ISO_THES}{name}>" for name in ("subGroup", "superGroup", "superOrdinate")
)
_NAMING = (
    terms.PREF_LABEL,
    terms.XL_PREF,
    terms.LABEL,
    f"<{DCT}title>",
    f"<{terms.DC}title>",
)
_OF_RECORDS = re.compile(
    rf"^(\S+) (?:{IN_SCHEME}|{terms.TOP_OF}|(<{ISO_THES}subordinateArray>)) (\S+) \.$", re.MULTILINE
)


class Stated(NamedTuple):
    uri: str
    type: str
    # By language.
    labels: dict[str, str]
    members: list[str]
    above: str


class Triples:
    """What a vocabulary's source says of things other than its records, by subject."""

    def __init__(self, passengers: Mapping[str, str], aliases: Mapping[str, str]) -> None:
        self._texts = {s: text for s, text in passengers.items() if not s.startswith(PUBLISHED)}
        self._aliases, self._nodes = aliases, Nodes()
        for subject, way, value in terms.parse_lines("".join(self._texts.values())):
            self._nodes.setdefault(subject, []).append((way, value))

    def collections(self) -> list[Stated]:
        """A scheme is one only where there are several."""
        found = {s: one for s in self._nodes if (one := self._stated(s))}
        for subject, node in self._nodes.items():
            for way, value in node:
                is_added = way == IN_SCHEME and subject not in self._texts
                if value in found and (is_added or way == _SUPERGROUP):
                    found[value].members.append(uri_of(subject))
        schemes = sum(one.type == SCHEME for one in found.values())
        return [one for one in found.values() if one.type != SCHEME or schemes > 1]

    def _stated(self, subject: str) -> Stated | None:
        node = self._nodes[subject]
        classes = {c for way, v in node if way == TYPE for c in (v, self._aliases.get(v))}
        classes |= {skos("OrderedCollection") for way, _value in node if way == _LIST}
        classes |= {skos("Collection") for way, _value in node if way == _MEMBER}
        type = next((type for term, type in _CLASSES.items() if term in classes), None)
        if type is None:
            return None
        labels: dict[str, str] = {}
        for value in (v for naming in _NAMING for way, v in node if way == naming):
            if (literal := dict(self._nodes.get(value, ())).get(terms.LITERAL_FORM, value))[
                0
            ] == '"':
                text, language = terms.text_of(literal)
                labels.setdefault(language_tag(language), nfc(text).strip())
        listed = [dict(self._nodes[cell]).get(_FIRST, "") for cell in self._cells(subject)]
        members = [*listed, *(value for way, value in node if way in (_MEMBER, _SUBGROUP))]
        uris = [uri_of(member) for member in dict.fromkeys(members) if member]
        return Stated(uri_of(subject), type, labels, uris, uri_of(dict(node).get(_ABOVE, "<>")))

    def _cells(self, subject: str) -> list[str]:
        cells: dict[str, None] = {}
        cell = dict(self._nodes.get(subject, ())).get(_LIST, _NIL)
        while cell in self._nodes and cell not in cells:
            cells[cell] = None
            cell = dict(self._nodes[cell]).get(_REST, _NIL)
        return list(cells)

    def with_members(self, one: Stated, members: Sequence[str]) -> dict[str, str]:
        """The texts, by subject, that change when a collection gets these members."""
        subject, cells = iri(one.uri), self._cells(iri(one.uri))
        gone = {iri(uri) for uri in one.members if uri not in members}
        come = [iri(uri) for uri in members if uri not in one.members]
        own = [
            (s, way, value)
            for s, way, value in terms.parse_lines(self._texts.get(subject, ""))
            if not (
                s in (*cells, *gone)
                or way == _LIST
                or (way in (_MEMBER, _SUBGROUP) and value in gone)
            )
        ]
        if one.type == SCHEME:
            own += [(member, IN_SCHEME, subject) for member in come]
        else:
            own += [(subject, _MEMBER, member) for member in come]
        own += _listed(subject, members) if one.type == ORDERED else ()
        parts = {s: self._without(s, (s, _SUPERGROUP, subject)) for s in gone if s in self._texts}
        return dict.fromkeys(cells, "") | parts | {subject: terms.lines(own)}

    def _without(self, subject: str, triple: Triple) -> str:
        return self._texts[subject].replace(terms.lines([triple]), "")

    def renamed(self, one: Stated, name: str, language: str) -> dict[str, str]:
        subject, old = iri(one.uri), one.labels.get(language)
        kept = [
            (s, way, value)
            for s, way, value in terms.parse_lines(self._texts[subject])
            if not (way in _NAMING and value[0] == '"' and terms.text_of(value) == (old, language))
        ]
        return {subject: terms.lines([*kept, (subject, _NAMING[0], terms.literal(name, language))])}

    def removed(self, one: Stated) -> dict[str, str]:
        return dict.fromkeys([iri(one.uri), *self._cells(iri(one.uri))], "")


def _listed(subject: str, members: Sequence[str]) -> Iterator[Triple]:
    stem = "_:c" + blake2b(subject.encode(), digest_size=8).hexdigest()
    cells = [*(f"{stem}n{at}" for at in range(len(members))), _NIL]
    yield subject, _LIST, cells[0]
    for at, member in enumerate(members):
        yield from ((cells[at], _FIRST, iri(member)), (cells[at], _REST, cells[at + 1]))


def new(
    uri: str, labels: Mapping[str, str], is_ordered: bool = False, members: Sequence[str] = ()
) -> dict[str, str]:
    subject = iri(uri)
    said = [(subject, TYPE, skos("OrderedCollection" if is_ordered else "Collection"))]
    said += [(subject, _NAMING[0], terms.literal(text, tag)) for tag, text in labels.items()]
    return {subject: terms.lines(said + [(subject, _MEMBER, iri(member)) for member in members])}


def of_record(source: str) -> Iterator[tuple[str, bool]]:
    """The schemes that a record's own triples put it in, and (True) the arrays below it."""
    subject = source.partition(" ")[0]
    for said_of, is_array, value in _OF_RECORDS.findall(source):
        if said_of == subject:
            yield uri_of(value), bool(is_array)


def memberships(scheme: str) -> str:
    """The statements by which a record may be in a scheme, as a form has them."""
    return terms.lines([("<>", way, iri(scheme)) for way in (IN_SCHEME, terms.TOP_OF)])


def rebased(passengers: Mapping[str, str], old: str, new: str, prefix: str) -> dict[str, str]:
    """The texts that change when the URIs that were minted here get another base."""
    minted = re.compile(rf"<{re.escape(old)}(?=collection/|{prefix}\d+>)")
    moved = {
        subject: minted.sub(lambda _found: f"<{new}", f"{subject} {text}").partition(" ")[::2]
        for subject, text in passengers.items()
        if minted.search(text)
    }
    return dict.fromkeys(moved, "") | dict(moved.values())


def without_internal(text: str) -> str:
    internal = terms.NOTE_PROPERTIES["internal"]
    return terms.lines([triple for triple in terms.parse_lines(text) if triple[1] != internal])
