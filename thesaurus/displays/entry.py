"""An entry as a cataloguer reads it: what identifies it, variants, relations, then the rest."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from urllib.parse import unquote

from thesaurus import identifiers
from thesaurus.facts import FACT_TYPES, USES
from thesaurus.filing import SortKey, notation_key
from thesaurus.records import (
    AUTHORISED,
    CANDIDATE,
    DDC,
    EQUIVALENT,
    ETO,
    EXPLANATORY,
    HEADING,
    KINDS,
    LCC,
    NAME_KINDS,
    NOTE_TYPES,
    STATUSES,
    VARIANT,
    Identifier,
    Item,
    Link,
    Mapping,
    Note,
    Record,
)
from thesaurus.relations import REFERS_TO, Relation, Relations
from thesaurus.text.folding import printable
from thesaurus.text.messages import _, later

MATCH_NAMES = {
    "exact": later("same as"),
    "close": later("close match"),
    "broad": later("broader match"),
    "narrow": later("narrower match"),
    "related": later("related match"),
}
# What identifies a subject is what it means. As in OSZK's thesaurus, these lead its entry.
_MEANING = {"scope", "definition", "usage", "example", "general", *EXPLANATORY}
NOTATION_NAMES = {ETO: later("ETO"), LCC: later("LC class"), DDC: later("Dewey class")}
_SITES = {
    "dbpedia.org/": "DBpedia", "wikipedia.org/": "Wikipedia", "yso.fi/onto/yso": "YSO",
    "eionet.europa.eu/gemet": "GEMET", "eurovoc.europa.eu/": "EuroVoc", "aims.fao.org/": "FAO",
    "vocab.getty.edu/": "Getty", "vocabularies.unesco.org/": "UNESCO", "zbw.eu/stw": "STW",
    "data.bnf.fr/": "BnF", "id.loc.gov/": "Library of Congress", "id.nlm.nih.gov/mesh": "MeSH",
}  # fmt: skip
# The fields of the lines that are about the record, and not about its heading.
BOOKKEEPING = ("identifier", "collection", "record")


class Span(NamedTuple):
    """A piece of text; with an id, a heading that can be followed."""

    text: str
    id: str | None = None


class Line(NamedTuple):
    caption: str
    spans: tuple[Span, ...]
    # A relation's code, a note's type, a label's role, a fact's type, "notation", "mapping",
    # "uses", or one of BOOKKEEPING.
    field: str = ""
    item: Item | None = None
    # Of a collection.
    uri: str = ""

    @property
    def text(self) -> str:
        return " ".join(span.text for span in self.spans)


def caption_of(relation: Relation, symbols: bool) -> str:
    return (relation.symbol or relation.mention()) if symbols else relation.name()


def standing(record: Record) -> str:
    status = [] if record.status == AUTHORISED else [_(STATUSES[record.status])]
    return " · ".join([_(KINDS[record.kind]), *status, record.vocabulary, record.id])


def entry_lines(
    record: Record,
    relations: Relations,
    order: SortKey,
    symbols: bool = False,
    public: bool = False,
) -> Iterator[Line]:
    notes = record.public_notes if public else record.notes
    leading = EXPLANATORY if record.kind in NAME_KINDS else _MEANING
    yield from _fact_lines(record)
    if record.uses:
        uses = ", ".join(_(USES[use]) for use in record.uses.split())
        yield Line(_("use as"), (Span(uses),), "uses")
    yield from _note_lines(record, [note for note in notes if note.type in leading])
    numbers = [
        Line(_(NOTATION_NAMES.get(n.scheme, later("notation"))), (Span(n.value),), "notation", n)
        for n in sorted(record.notations, key=lambda n: (n.scheme, notation_key(n.value)))
    ]
    yield from () if record.kind in NAME_KINDS else numbers
    language = record.labels[0].language
    for role in (EQUIVALENT, VARIANT):
        labels = [label for label in record.labels if label.role == role]
        for label in sorted(
            labels, key=lambda x: (x.language != language, x.language, order(x.text))
        ):
            tagged = label.language and label.language != language
            text = f"{label.text} [{label.language}]" if tagged else label.text
            variant = relations["ufor"].symbol if symbols else _("see from")
            yield Line(variant if role == VARIANT else _("equivalent"), (Span(text),), role, label)
    yield from link_lines(record.links, relations, symbols)
    for uri, name in record.collections.items():
        yield Line(_("in collection"), (Span(name),), "collection", uri=uri)
    yield from _note_lines(record, [note for note in notes if note.type not in leading])
    yield from numbers if record.kind in NAME_KINDS else ()
    yield from _outside_lines(record)
    yield from _record_line(record)


def _fact_lines(record: Record) -> Iterator[Line]:
    order = list(FACT_TYPES)
    for fact in sorted(record.facts, key=lambda fact: order.index(fact.type)):
        target = record.targets.get(fact)
        id = target.id if target and target.status != CANDIDATE else None
        period = (Span(f"({fact.period.replace('..', '–')})"),) if fact.period else ()
        yield Line(
            _(FACT_TYPES[fact.type].name),
            (Span(record.text_of(fact), id), *period),
            fact.type,
            fact,
        )


def _note_lines(record: Record, notes: list[Note]) -> Iterator[Line]:
    quoted, order = {x.heading: x.id for x in record.related(REFERS_TO)}, list(NOTE_TYPES)
    for note in sorted(notes, key=lambda note: order.index(note.type)):
        yield Line(_(NOTE_TYPES[note.type]), _note_spans(note, quoted), note.type, note)


def _outside_lines(record: Record) -> Iterator[Line]:
    """Mappings, and identifiers: those of hubs first, and the cancelled ones last."""
    numbered: list[tuple[Identifier, Identifier | Mapping]] = [(x, x) for x in record.identifiers]
    for mapping in sorted(
        record.mappings, key=lambda mapping: list(MATCH_NAMES).index(mapping.match)
    ):
        if mapping.match == "exact" and (number := identifiers.of_uri(mapping.uri)):
            numbered.append((number, mapping))
        else:
            spans = map(Span, dict.fromkeys(filter(None, (mapping.label, mapping.uri))))
            yield Line(_(MATCH_NAMES[mapping.match]), tuple(spans), "mapping", mapping)
    for number, item in sorted(numbered, key=lambda pair: identifiers.precedence(pair[0])):
        name = identifiers.NAMES.get(number.scheme)
        text = f"{name} {number.value}" if name else f"({number.scheme}){number.value}"
        uri = (Span(item.uri),) if isinstance(item, Mapping) else ()
        caption = _("cancelled") if number.cancelled else _("identifier")
        yield Line(caption, (Span(text), *uri), "identifier", item)


def mapping_name(mapping: Mapping) -> str:
    """The other authority by its name or its site, with its heading or its number.

    >>> mapping_name(Mapping("http://www.wikidata.org/entity/Q144"))
    'Wikidata: Q144'
    """
    if number := identifiers.of_uri(mapping.uri):
        return f"{identifiers.NAMES[number.scheme]}: {mapping.label or number.value}"
    site, *path = re.split(r"[/#]+", mapping.uri.partition("://")[2].rstrip("/"))
    name = next(
        (name for start, name in _SITES.items() if start in mapping.uri), site.removeprefix("www.")
    )
    return ": ".join(filter(None, (name, mapping.label or unquote("".join(path[-1:])))))


def _record_line(record: Record) -> Iterator[Line]:
    said = [record.thesaurus] * bool(record.thesaurus)
    said += [_("entered {date}", date=record.source_created[:10])] * bool(record.source_created)
    said += [_("changed {date}", date=record.source_modified[:10])] * bool(record.source_modified)
    if said:
        yield Line(_("in its source"), (Span(", ".join(said)),), "record")


def link_lines(links: Iterable[Link], relations: Relations, symbols: bool) -> Iterator[Line]:
    for link in links:
        if link.relation != REFERS_TO:
            phrase = (Span(f"({link.phrase})"),) if link.phrase else ()
            caption = caption_of(relations[link.relation], symbols)
            yield Line(caption, (Span(link.heading, link.id), *phrase), link.relation, link)


def _note_spans(note: Note, quoted: dict[str, str | None]) -> tuple[Span, ...]:
    spans = (Span(text, quoted.get(text) if type == HEADING else None) for type, text in note.parts)
    return tuple(spans) or (Span(note.text),)


def as_text(heading: str, lines: Iterable[Line]) -> str:
    """The caption stands once before a run of lines of one kind."""
    lines = list(lines)
    width = max((len(line.caption) for line in lines if line.field != "record"), default=0)
    rows, before = [" ".join(printable(heading).split())], None
    for line in lines:
        caption = "" if line.caption == before else line.caption
        text = printable(line.text).replace("\n", "\n" + " " * (width + 4))
        rows.append(f"  {caption:<{width}}  {text}")
        before = line.caption
    return "\n".join(rows) + "\n"
