"""The fields of a term, as a sheet's columns and as the tags of a typed list."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from thesaurus import identifiers
from thesaurus.choices import choice
from thesaurus.errors import InputError
from thesaurus.facts import FACT_TYPES, as_typed, typed_fact, typed_uses
from thesaurus.records import (
    DDC,
    EQUIVALENT,
    ETO,
    EXPLANATORY,
    FORMER,
    HEADING,
    HIDDEN,
    KINDS,
    LCC,
    MATCHES,
    STATUSES,
    VARIANT,
    Brief,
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
from thesaurus.relations import EXPLANATION, FORMER_NAMES, REFERS_TO, Relations
from thesaurus.text.folding import fold, nfc, tidy
from thesaurus.text.languages import language_tag
from thesaurus.text.messages import _, translate

# Each field with the tag that we write, then the other names that it is known by.
_NAMES = {
    HEADING: ("heading", "term", "descriptor", "name", "label", "prefLabel", "preferred term",
              "preferred label", "subject", "concept", "deszkriptor", "tárgyszó", "besorolási adat",
              "kifejezés", "név", "megnevezés", "fogalom", "rendszó", "terminus", "lexikai egység"),
    "id": ("ID", "identifier", "azonosító"),
    "uri": ("URI", "IRI"),
    "version": ("VERSION", "változat"),
    "kind": ("KIND", "type", "típus", "fajta"),
    "status": ("STATUS", "állapot", "státusz"),
    "uses": ("USE-AS", "felhasználás"),
    "thesaurus": ("THESAURUS-CODE", "tezauruszkód"),
    VARIANT: ("UF", "variant", "variants", "altLabel", "synonym", "synonyms", "see from",
              "alternative label", "lásd innen", "szinonima", "szinonimák", "névváltozat", "utaló"),
    HIDDEN: ("HIDDEN", "hiddenLabel", "rejtett alak"),
    EQUIVALENT: ("LABEL", "equivalent", "megfelelő", "idegen nyelvű megfelelő"),
    ETO: ("ETO", "UDC", "ETO-jelzet", "ETO-szám", "UDC number"),
    LCC: ("LCC",),
    DDC: ("DDC", "Dewey"),
    "notation": ("NOTATION", "jelzet"),
    "scope": ("SN", "scope", "scopeNote", "scope note", "M", "magyarázat", "megjegyzés"),
    "definition": ("DEF", "definition", "meghatározás", "definíció"),
    "history": ("HN", "history", "historyNote", "history note", "Tört", "történet"),
    "change": ("CN", "change", "changeNote", "change note", "Vált", "változás"),
    "example": ("EX", "example", "példa"),
    "general": ("NOTE", "notes", "jegyzet"),
    "usage": ("USAGE", "usage note", "használati megjegyzés"),
    "source": ("SOURCE", "forrás"),
    "not-found": ("NOT-FOUND", "eredménytelen forrás"),
    "internal": ("INTERNAL", "editorialNote", "editorial note", "belső megjegyzés"),
    "see": ("SEE-NOTE", "magyarázatos lásd"),
    "see-also": ("SEE-ALSO-NOTE", "magyarázatos lásd még"),
    "history-reference": ("NAME-HISTORY", "névtörténet"),
    "explanation": ("EXPLANATION", "általános utaló"),
    **{match: (f"{match}Match",) for match in MATCHES},
    **{scheme: (scheme.upper(),) for scheme in identifiers.NAMES},
    "identifier": ("OTHER-ID", "egyéb azonosító"),
    "cancelled": ("CANCELLED-ID", "cancelled", "törölt azonosító"),
    **{type: (type.upper(), x.name, translate(x.name, "hu")) for type, x in FACT_TYPES.items()},
}  # fmt: skip
_RELATION_NAMES = {
    "broader term": "BT", "broader terms": "BT", "narrower term": "NT", "narrower terms": "NT",
    "related": "RT", "related term": "RT", "related terms": "RT", "see": "use",
    "broadergeneric": "BTG", "narrowergeneric": "NTG", "broaderpartitive": "BTP",
    "narrowerpartitive": "NTP", "broaderinstantial": "BTI", "narrowerinstantial": "NTI",
    "isreplacedby": "replaced-by", "fölérendelt": "BT", "alárendelt": "NT",
    "tágabb fogalom": "BT", "szűkebb fogalom": "NT", "rokon fogalom": "RT",
    **{fold(name): code for name, code in FORMER_NAMES.items()},
}  # fmt: skip
# The first release's Hungarian names of kinds and statuses.
_FORMER_CODES = {
    "cim": "title", "mufaj": "genre", "idoszak": "period", "elfogadott": "authorised",
    "visszavont": "retired",
}  # fmt: skip
_FIELDS = {
    spelling: field
    for field, names in reversed(_NAMES.items())
    for name in names
    for spelling in (name.casefold(), fold(name))
    if spelling != "label" or field == HEADING
}
_NAME = re.compile(r"(?:(?:skos|skosxl|isothes|dct|dcterms|dc):)?(.+?)(?:\s*@([\w-]*))?[.:]*")
_URI = re.compile(r"(?:https?://|urn:)\S+")
# Keyboards have no curly quotation marks: doubled straight ones stand for them.
_STRAIGHT = re.compile(r'""(.+?)""')
_WITH_ID = re.compile(r"(.*?)\s*\{([^{}\s]+)\}")
_PHRASE = re.compile(r"((?:[^()]|\([^()]*\))*?): ")
# In place of an id: the target is known not to be in the file, and is not to be created.
ABSENT = "?"
SCALARS = (HEADING, "id", "uri", "version", "kind", "status", "uses", "thesaurus")
NOTATIONS = (ETO, LCC, DDC, "notation")
_LABELLED = re.compile(r"(.+?) \{(\S+)\}")


class Field(NamedTuple):
    """`name` is a key of the table above, or a relation's code."""

    name: str
    language: str | None = None

    @property
    def tag(self) -> str:
        tag = "prefLabel" if self.name == EQUIVALENT else _NAMES.get(self.name, [self.name])[0]
        return tag if self.language is None else f"{tag}@{self.language}"


@lru_cache(maxsize=4096)
def find_field(text: str, relations: Relations) -> Field | None:
    found = _NAME.fullmatch(tidy(text).casefold())
    if found is None:
        return None
    name, language = found[1], None if found[2] is None else language_tag(found[2])
    if name in _RELATION_NAMES:
        return Field(_RELATION_NAMES[name])
    relation = (
        relations.get(name)
        or relations.get(re.sub("[ _]", "-", name))
        or next((r for r in relations if fold(r.hungarian) == name), None)
    )
    if relation and relation.family != EXPLANATION:
        return Field(relation.code)
    field = _FIELDS.get(name) or _FIELDS.get(fold(name))
    field = EQUIVALENT if field == HEADING and language is not None else field
    return Field(field, language) if field else None


def unknown_tag(tag: str) -> str:
    return _("There is no tag “{tag}”. Try UF, SN, ETO, BTG or prefLabel@en.", tag=tag)


def coded(text: str, codes: dict[str, str]) -> str:
    """A kind or status, given by its code or by its name in either language."""
    if text in codes or _FORMER_CODES.get(fold(text)) in codes:
        return _FORMER_CODES.get(fold(text), text)
    for code, name in codes.items():
        if fold(text) in map(fold, (code, name, translate(name, "hu"))):
            return code
    return choice(text, codes, InputError)


def set_field(record: Record, field: Field, raw: str, language: str) -> None:
    name, text = field.name, tidy(raw)
    tag = language if field.language is None else field.language
    if not text:
        return
    if name == "kind":
        record.kind = coded(text, KINDS)
    elif name == "status":
        record.status = coded(text, STATUSES)
    elif name == "uses":
        record.uses = typed_uses(text)
    elif name in SCALARS[1:]:
        setattr(record, {"version": "modified"}.get(name, name), text)
    elif name in (HEADING, EQUIVALENT, VARIANT, HIDDEN):
        preferred = name in (HEADING, EQUIVALENT)
        role = (EQUIVALENT if record.labels else HEADING) if preferred else name
        record.labels.append(Label(text, role, tag))
    elif name in NOTATIONS:
        record.notations.append(Notation(text, name * (name != "notation")))
    elif name in identifiers.NAMES:
        record.add(identifiers.typed(text, name))
    elif name in ("identifier", "cancelled"):
        record.add(identifiers.typed(text, cancelled=name == "cancelled"))
    elif name in FACT_TYPES:
        record.facts.append(typed_fact(name, text))
    elif name in MATCHES:
        label, uri = found.groups() if (found := _LABELLED.fullmatch(text)) else ("", text)
        record.mappings.append(Mapping(label if uri == ABSENT else uri, name).labelled(label))
    elif name in EXPLANATORY:
        record.notes.append(note := Note.from_quoting(name, _STRAIGHT.sub(r"“\1”", text), tag))
        record.links += [Link(REFERS_TO, Brief(heading)) for heading in note.headings]
    elif name in _NAMES:
        record.notes.append(Note(name, nfc(raw).strip(), tag))
    else:
        record.links.append(_link(name, text))


def items_of(field: Field, text: str, language: str) -> list[Item]:
    """What a field's text states."""
    scratch = Record("", labels=[Label("")])
    set_field(scratch, field, text, language)
    return sorted(scratch.items()[1:], key=lambda item: isinstance(item, Link))


def _link(relation: str, text: str) -> Link:
    phrase = ""
    if relation in ("role", "role-of") and (found := _PHRASE.match(text)):
        phrase, text = found[1], text[found.end() :]
    if _URI.fullmatch(text):
        return Link(relation, Brief("", uri=text), phrase)
    identified = _WITH_ID.fullmatch(text)
    target = Brief(identified[1], number=identified[2]) if identified else Brief(text)
    return Link(relation, target, phrase)


def fields_of(
    record: Record, language: str, relations: Relations, ambiguous: frozenset[str] = frozenset()
) -> Iterator[tuple[Field, str]]:
    """All but the heading and standing. A target with an `ambiguous` heading gets its id."""
    items: list[Item] = [*record.facts, *record.notes, *record.notations, *record.labels[1:]]
    items += [*record.links, *record.mappings, *record.identifiers]
    yield from ((Field(n), text) for n in ("uses", "thesaurus") if (text := getattr(record, n)))
    for item in items:
        if isinstance(item, Link):
            if relations[item.relation].family != EXPLANATION:
                yield Field(item.relation), _link_text(item, record, ambiguous)
        elif not (isinstance(item, Label) and item.role == FORMER):
            yield own_field(item, language)


def _link_text(link: Link, record: Record, ambiguous: frozenset[str]) -> str:
    # An empty phrase is written too, if the heading would otherwise be taken for one.
    has_phrase = link.phrase or (
        link.relation in ("role", "role-of") and _PHRASE.match(link.heading)
    )
    text = f"{link.phrase}: {link.heading}" if has_phrase else link.heading
    if link.id is None:
        return (
            f"{text} {{{ABSENT}}}"
            if link.target.heading or not _URI.fullmatch(link.heading)
            else text
        )
    elsewhere = link.target.vocabulary != record.vocabulary or link.target.status == "retired"
    misleads: object = _WITH_ID.fullmatch(link.heading) or _URI.fullmatch(link.heading)
    misleads = misleads or link.heading != tidy(link.heading)
    return f"{text} {{{link.id}}}" if elsewhere or misleads or link.heading in ambiguous else text


def own_field(item: Item, language: str) -> tuple[Field, str]:
    if isinstance(item, Label):
        tagged = item.language != language or item.role == EQUIVALENT
        return Field(item.role, item.language if tagged else None), item.text
    if isinstance(item, Note):
        return Field(item.type, item.language if item.language != language else None), item.quoting
    if isinstance(item, Notation):
        return Field(item.scheme if item.scheme in NOTATIONS else "notation"), item.value
    if isinstance(item, Fact):
        return Field(item.type), as_typed(item)
    if isinstance(item, Identifier):
        if item.scheme in identifiers.NAMES.keys() - identifiers.HUBS.keys() and not item.cancelled:
            return Field(item.scheme), item.value
        return Field(
            "cancelled" if item.cancelled else "identifier"
        ), f"({item.scheme}){item.value}"
    assert isinstance(item, Mapping)
    uri = item.uri if item.has_uri else ABSENT
    return Field(item.match), f"{item.label} {{{uri}}}" if item.label else uri
