"""Typed terms to records: repeated terms joined, and mentioned ones created."""

from collections.abc import Iterable, Mapping

from authority.formats.tables.fields import Field, set_field
from authority.formats.tables.tagged import UNKNOWN, Term
from thesaurus.errors import InputError
from thesaurus.records import AUTHORISED, HEADING, REFERENCE, VARIANT, Brief, Label, Record
from thesaurus.relations import EXPLANATION, USE, USED_FOR, Relations
from thesaurus.text.messages import _

ORIGIN = "table"


def record_of(term: Term, language: str, relations: Relations) -> Record:
    """Its kind is "" if the term does not say."""
    record = Record("", origin=ORIGIN)
    set_field(record, Field(HEADING), term.heading, language)
    for field, text in term.fields:
        if field.name == UNKNOWN:
            line, _colon, typed = text.partition(": ")
            raise InputError(
                _("Line {line} starts with no known tag: {text}", line=line, text=typed)
            )
        set_field(record, field, text, language)
    record.labels.sort(key=lambda label: label.role != HEADING)
    if not record.labels or record.labels[0].role != HEADING:
        raise InputError(_("The term has no heading."))
    if record.status == AUTHORISED and record.related(*relations.codes(USE)):
        record.status = REFERENCE
    return record.with_items(list(dict.fromkeys(record.items())))


def join_repeated(records: Iterable[tuple[int, Record]]) -> list[tuple[int, Record]]:
    """A term that stands on several rows, or under several broader terms, is one record."""
    joined: dict[object, tuple[int, Record]] = {}
    for line, record in records:
        key = record.id or record.uri or (record.heading, record.kind)
        if key in joined:
            line, first = joined[key]
            first.status = first.status if record.status == AUTHORISED else record.status
            record = first.with_items(list(dict.fromkeys(first.items() + record.items()[1:])))
        joined[key] = line, record
    return list(joined.values())


def mentioned(
    records: list[tuple[int, Record]], relations: Relations, headings: Mapping[str, str]
) -> list[tuple[int, Record]]:
    """Records for the terms that links name and that have no entry of their own.

    `headings` gives the heading of each text that is written in some other way.
    """
    known = {headings.get(record.heading, record.heading) for _line, record in records}
    created: dict[str, tuple[int, Record]] = {}
    for line, record in records:
        for link in list(record.links):
            family, text = relations[link.relation].family, link.target.heading
            if (whole := f"{text} {{{link.target.number}}}") in known:
                # What looks like an id is the end of a heading.
                record.links[record.links.index(link)] = link._replace(target=Brief(whole))
            is_known = headings.get(text, text) in known
            if not text or is_known or link.target.number or family == EXPLANATION:
                continue
            label = Label(text, HEADING, record.labels[0].language)
            if link.relation == "ufor" and not record.id:
                # H names a plain variant unless the variant has an entry.
                record.links.remove(link)
                record.labels.append(label._replace(role=VARIANT))
            else:
                status = REFERENCE if family == USED_FOR else AUTHORISED
                created.setdefault(
                    headings.get(text, text), (line, Record("", status, [label], origin=ORIGIN))
                )
    return list(created.values())
