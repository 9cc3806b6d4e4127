"""A concept's triples as statements that an edit can change or move.

A statement is one triple of the concept with the nodes that hang on it, as N-Triples. Its subject
is written `<>`, since a record's own URI follows its vocabulary's base.
"""

import re
from collections.abc import Mapping as Table
from collections.abc import Sequence
from hashlib import blake2b

from authority.formats.forms import Form, Restatement
from authority.formats.rdf import facts, mads_terms, terms
from authority.formats.rdf.skos.reader import (
    CLASSIFICATION,
    IMPLIED,
    ORIGIN,
    SEMANTIC_RELATION,
    SOURCE,
    TEXT_HOLDERS,
    SkosReader,
    known_terms,
    nodes_of,
)
from authority.formats.rdf.skos.writer import side_node
from authority.formats.rdf.terms import Triple
from thesaurus.hierarchy import reachable
from thesaurus.records import (
    EQUIVALENT,
    HEADING,
    HIDDEN,
    REFERENCE,
    VARIANT,
    Fact,
    Identifier,
    Item,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Record,
)
from thesaurus.relations import BROADER, NARROWER, RELATED, SUCCESSION, Relations
from thesaurus.text.messages import later
from thesaurus.vocabulary import Vocabulary

_OWN = "<>"
_PREDICATE = re.compile(r"^\S+ (\S+)", re.M)
_STRUCTURAL = {
    terms.TYPE, terms.IN_SCHEME, terms.TOP_OF, terms.DEPRECATED, terms.LITERAL_FORM, terms.VALUE,
    terms.PLUS_UF, terms.PLUS_USE, terms.ROLE_LINK, terms.TARGET, terms.LABEL, terms.CREATED,
    terms.MODIFIED, terms.USE_AS, terms.THESAURUS, SOURCE, CLASSIFICATION, SEMANTIC_RELATION,
    facts.FOCUS, facts.RWO, *facts.TYPE_OF, *facts.NUMBER_PROPERTIES, *mads_terms.ALIASES,
}  # fmt: skip
_LABEL_NAMES = {HEADING: "pref", EQUIVALENT: "pref", VARIANT: "alt", HIDDEN: "hidden"}


def overlaid(source: list[Triple], forms: Sequence[Form], subject: str) -> list[Triple]:
    def triples(text: str) -> list[Triple]:
        return [(subject if s == _OWN else s, p, v) for s, p, v in terms.parse_lines(text)]

    own = [form for form in forms if form.origin == ORIGIN]
    if not own:
        return source
    found = dict.fromkeys(source)
    # What the source says of a node stays the publisher's to change.
    theirs = {node for node, _p, _v in source} - {subject}
    for form in own:
        old, new = triples(form.replaces), triples(form.text)
        for triple in set(old) - set(new):
            found.pop(triple, None)
        found |= dict.fromkeys(t for t in new if t[0] not in theirs or (old and t not in old))
    return terms.subject_first(subject, found)


class SkosStatements:
    def __init__(self, vocabularies: Table[str, Vocabulary], relations: Relations) -> None:
        self._vocabularies, self._relations = vocabularies, relations
        self._carried = known_terms(relations) | _STRUCTURAL
        self._readers = {name: SkosReader(held, relations) for name, held in vocabularies.items()}

    def of(self, record: Record, source: str | None, forms: Sequence[Form]) -> list[str]:
        subject = terms.iri(record.uri)
        read = [t for t in terms.parse_lines(source or "") if not t[0].startswith(IMPLIED)]
        nodes = nodes_of(overlaid(read, forms, subject))
        found = []
        for predicate, value in nodes.pop(subject, ()):
            hanging = reachable([value], lambda node: (v for _p, v in nodes.get(node, ())))
            described = [(node, *pair) for node in sorted(hanging) for pair in nodes.get(node, ())]
            found.append(terms.lines([(_OWN, predicate, value), *described]))
        return found

    def items(self, statement: str, record: Record, beside: Sequence[str]) -> Sequence[Item]:
        (_own, predicate, value), *described = terms.parse_lines(statement)
        if predicate == terms.LABEL and not any(terms.PREF_LABEL in other for other in beside):
            predicate = terms.PREF_LABEL
        item = self._readers[record.vocabulary].item(predicate, value, nodes_of(described))
        if isinstance(item, Label) and item.role == EQUIVALENT:
            return item, item._replace(role=HEADING)
        return () if item is None else (item,)

    def left_behind(self, source: str, vocabulary: str) -> tuple[str, int]:
        aliases = self._vocabularies[vocabulary].properties
        count = sum(
            way not in self._carried and way not in aliases and way not in facts.OF_NODES
            for way in _PREDICATE.findall(source)
        )
        return later("RDF statements that this format has no place for"), count

    def covers(self, statement: str, other: str) -> bool:
        return statement == other

    def restated(self, statement: str, among: Sequence[str], edit: Restatement) -> list[str]:
        (_own, predicate, value), *described = terms.parse_lines(statement)
        old, new = edit.old, edit.new
        if isinstance(old, Label) and isinstance(new, Label):
            return _relabelled(predicate, value, described, old, new, edit)
        if old == new and isinstance(old, Note | Notation | Mapping | Fact | Identifier):
            return [statement]
        if predicate in (SOURCE, CLASSIFICATION):
            return []
        if isinstance(old, Note) and isinstance(new, Note):
            predicate = predicate if old.type == new.type else terms.NOTE_PROPERTIES[new.type]
            if old[1:] != new[1:]:
                value, described = _reworded(value, described, new.quoting, new.language)
        elif isinstance(old, Notation) and isinstance(new, Notation) and old.scheme == new.scheme:
            value = _literal(value, new.value, terms.text_of(value)[1])
        elif isinstance(old, Mapping) and isinstance(new, Mapping) and old.match == new.match:
            value, described = terms.iri(new.uri), []
        elif isinstance(old, Link) and isinstance(new, Link) and self._is_plain(new):
            codes = dict.fromkeys((self._relations.untyped(new.relation), new.relation))
            ways = [terms.iri(self._relations[code].uri) for code in codes]
            ways = [predicate] if old.relation == new.relation else ways
            return [terms.lines([(_OWN, way, terms.iri(new.target.uri))]) for way in ways]
        else:
            return []
        return [terms.lines([(_OWN, predicate, value), *described])]

    def _is_plain(self, link: Link) -> bool:
        """Whether the link needs no node of its own."""
        family = self._relations[link.relation].family
        between_concepts = family in (BROADER, NARROWER, RELATED, SUCCESSION)
        return between_concepts and bool(link.target.uri) and not link.phrase


def _relabelled(
    predicate: str, value: str, described: list[Triple], old: Label, new: Label, edit: Restatement
) -> list[str]:
    name, is_node = _LABEL_NAMES[new.role], value[0] != '"'
    if name != _LABEL_NAMES[old.role]:
        predicate = f"<{terms.XL}{name}Label>" if is_node else terms.skos(f"{name}Label")
        if (new.role, edit.heir.status, is_node) == (HEADING, REFERENCE, False):
            predicate = terms.LITERAL_FORM
    if (old.text, old.language) == (new.text, new.language):
        return [terms.lines([(_OWN, predicate, value), *described])]
    if not (is_node and edit.is_copy):
        value, described = _reworded(value, described, new.text, new.language)
        nodes = nodes_of(described := [t for t in described if t[1] not in mads_terms.RESTATING])
        hanging = reachable([value], lambda node: (held for _way, held in nodes.get(node, ())))
        described = [triple for triple in described if triple[0] in hanging]
        return [terms.lines([(_OWN, predicate, value), *described])]
    # The label resource, with all that is said of it, stays with the old form.
    text = terms.literal(new.text, new.language)
    node = side_node(edit.heir.uri, "label-" + blake2b(text.encode(), digest_size=4).hexdigest())
    made = [(node, terms.TYPE, terms.XL_LABEL), (node, terms.LITERAL_FORM, text)]
    plain = (_OWN, terms.skos(f"{name}Label"), text)
    has_one = any(held.startswith(f"{_OWN} {predicate} ") and text in held for held in edit.beside)
    return [terms.lines([(_OWN, predicate, node), *made])] * (not has_one) + [terms.lines([plain])]


def _reworded(
    value: str, described: list[Triple], text: str, language: str
) -> tuple[str, list[Triple]]:
    """The new text in the place of a literal, or of the one that a node holds."""
    for at, (node, predicate, held) in enumerate(described):
        if node == value and predicate in TEXT_HOLDERS and held[0] == '"':
            changed = (node, predicate, _literal(held, text, language))
            return value, [*described[:at], changed, *described[at + 1 :]]
    if value[0] == "<" and "://" in text and " " not in text:
        return terms.iri(text), []
    return _literal(value, text, language), []


def _literal(old: str, text: str, language: str) -> str:
    datatype = old.rpartition('"^^')[2] if old[0] == '"' and old[-1] == ">" else ""
    return terms.literal(text, language, "" if language else datatype)
