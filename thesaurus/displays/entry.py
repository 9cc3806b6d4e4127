"""An entry as a cataloguer reads it: the heading, notes, ETO, then relations."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from thesaurus.filing import SortKey, notation_key
from thesaurus.records import (
    AUTHORISED,
    EQUIVALENT,
    ETO,
    HEADING,
    KINDS,
    NOTE_TYPES,
    STATUSES,
    VARIANT,
    Item,
    Link,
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


class Span(NamedTuple):
    """A piece of text; with an id, a heading that can be followed."""

    text: str
    id: str | None = None


class Line(NamedTuple):
    caption: str
    spans: tuple[Span, ...]
    # A relation's code, a note's type, a label's role, "notation" or "mapping".
    field: str = ""
    item: Item | None = None

    @property
    def text(self) -> str:
        return " ".join(span.text for span in self.spans)


def caption_of(relation: Relation, symbols: bool) -> str:
    return (relation.symbol or relation.code) if symbols else relation.name()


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
    quoted = {link.heading: link.id for link in record.related(REFERS_TO)}
    for note in record.public_notes if public else record.notes:
        yield Line(_(NOTE_TYPES[note.type]), _note_spans(note, quoted), note.type, note)
    for number in sorted(record.notations, key=lambda n: notation_key(n.value)):
        caption = _("ETO") if number.scheme == ETO else _("notation")
        yield Line(caption, (Span(number.value),), "notation", number)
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
    for mapping in record.mappings:
        yield Line(_(MATCH_NAMES[mapping.match]), (Span(mapping.uri),), "mapping", mapping)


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
    width = max((len(line.caption) for line in lines), default=0)
    rows, before = [" ".join(printable(heading).split())], None
    for line in lines:
        caption = "" if line.caption == before else line.caption
        text = printable(line.text).replace("\n", "\n" + " " * (width + 4))
        rows.append(f"  {caption:<{width}}  {text}")
        before = line.caption
    return "\n".join(rows) + "\n"
