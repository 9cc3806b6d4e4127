"""Exporting a record that came as MARC: its source, changed only where the record has changed."""

from collections.abc import Sequence
from dataclasses import replace

from authority.formats.forms import Form
from authority.formats.marc.fields import Meaning, row_of
from authority.formats.marc.headings.writer import with_heading, write_heading
from authority.formats.marc.reader import MarcReader, reader_for
from authority.formats.marc.record import (
    MarcRecord,
    block_of,
    insert_in_order,
    overwrite,
    tag_of,
    value,
)
from authority.formats.marc.statements import overlaid, relinked_scripts, retargeted
from authority.formats.marc.unicode_form import as_the_source_spells
from authority.formats.marc.writer import MarcWriter, leader_status, record_type, timestamp
from thesaurus.matching import Holdings, identity, is_outdated
from thesaurus.records import CANDIDATE, REFERENCE, RETIRED, Item, Link, Mapping, Note, Record
from thesaurus.relations import REFERS_TO, REPLACED_BY, USE

_PROSE = (Meaning.EXPLANATION, Meaning.SUCCESSORS)


def exported(
    record: Record, source: str | None, forms: Sequence[Form], writer: MarcWriter, complete: bool
) -> MarcRecord:
    """The record in the writer's dialect. `source` is the MARC record that it came as, if any."""
    if source and record.origin == writer.dialect:
        return _patch(MarcRecord.unpack(source), forms, record, writer, complete)
    if source or forms:
        return _compose(MarcRecord.unpack(source) if source else None, forms, record, writer)
    return writer.write(record)


def _patch(
    source: MarcRecord, forms: Sequence[Form], record: Record, writer: MarcWriter, complete: bool
) -> MarcRecord:
    reader = reader_for(record, writer.dialect, writer.vocabularies, writer.relations)
    current = source._replace(fields=overlaid(source.fields, forms, writer.dialect))
    base, holdings = reader.read(current), Holdings(record, writer.relations)
    holdings.tick(record.labels[:1])
    references = _References(current, base, reader, writer)
    intact = references.still_hold(record, holdings, complete)
    fields, gaps = [], []
    heading = current.tagged("1")[0]
    for field in current.fields:
        if field is heading:
            fields.append(_heading(field, base, record, writer))
        elif field in references.fields:
            fields += [field] * intact
        elif kept := _kept(field, base.uri, reader.items(field), holdings, writer):
            fields.append(kept)
        else:
            gaps.append((len(fields), tag_of(field)))
    rest = record.with_items(holdings.rest(complete))
    if rest.status == CANDIDATE and intact:
        rest = replace(rest, status="")
    for field in writer.fields(rest):
        _insert(fields, field, gaps)
    fields = as_the_source_spells(_joined(fields, source.fields), source.fields)
    standing = (record.status, record.deleted) == (base.status, False)
    if fields == source.fields and standing:
        return source
    return _restamped(source, relinked_scripts(fields, source.fields), base, record)


def _heading(field: str, base: Record, record: Record, writer: MarcWriter) -> str:
    if (record.labels[0], record.kind) == (base.labels[0], base.kind):
        return field
    heading = write_heading("1", record.labels[0], record.kind, writer.dialect)
    return with_heading(field, heading, writer.dialect)


def _kept(
    field: str, uri: str, stated: Sequence[Item], holdings: Holdings, writer: MarcWriter
) -> str | None:
    """The field if the record still holds all that it states, with any renamed heading."""
    stated = [
        item
        for item in stated
        if not (isinstance(item, Mapping) and item.uri == uri)
        and not (isinstance(item, Link) and item.relation == REFERS_TO)
    ]
    held = [found for item in stated if (found := holdings.find(item)) is not None]
    if len(held) < len(stated):
        return None
    holdings.tick(held)
    for item, link in zip(stated, held, strict=True):
        if isinstance(link, Link) and is_outdated(item, link):
            if row_of(field).meaning == Meaning.LOCAL_LINK:
                return writer.local_link(link)
            field = retargeted(field, link.target, link.target, writer)
    return field


class _References:
    """Our own 950s with the prose that restates them. They are kept or rewritten together."""

    def __init__(
        self, marc: MarcRecord, base: Record, reader: MarcReader, writer: MarcWriter
    ) -> None:
        self._base, self._writer = base, writer
        self._has_prose = any(self._belongs(link, with_notes=False) for link in base.links)
        self.fields = {
            field
            for field in marc.tagged("260", "664", "950")
            if value(field, "4") == CANDIDATE
            or any(self._belongs(item, self._has_prose) for item in reader.items(field))
        }

    def _belongs(self, item: Item, with_notes: bool) -> bool:
        if isinstance(item, Link) and self._writer.dialect == "marc21":
            return self._writer.relations[item.relation].family == USE
        return with_notes and isinstance(item, Note) and item.type == "see"

    def still_hold(self, record: Record, holdings: Holdings, complete: bool) -> bool:
        """Whether the fields say what the record does. If so, their items are ticked off."""
        stated, now = (
            [item for item in items if self._belongs(item, self._has_prose)]
            for items in (self._base.items(), holdings.rest(complete))
        )
        held = [holdings.find(item) for item in stated]
        same = {identity(item) for item in now} <= {item and identity(item) for item in held}
        current = all(h and not is_outdated(s, h) for s, h in zip(stated, held, strict=True))
        intact = same and current and not _candidacy_changed(self._base, record)
        holdings.tick(item for item in held if item and intact)
        return intact


def _candidacy_changed(base: Record, record: Record) -> bool:
    return (base.status == CANDIDATE) != (record.status == CANDIDATE)


def _insert(fields: list[str], field: str, gaps: list[tuple[int, str]]) -> None:
    """Put a field where one of its tag was removed, else after the last that precedes it."""
    gap = next((gap for gap in gaps if gap[1] == tag_of(field)), None)
    if gap:
        gaps.remove(gap)
        fields.insert(at := gap[0], field)
    else:
        at = insert_in_order(fields, field)
    gaps[:] = [(place + (place >= at), tag) for place, tag in gaps]


def _joined(fields: list[str], source: Sequence[str]) -> list[str]:
    """A note that cannot repeat is continued in the field that is there."""
    first: dict[str, int] = {}
    joined: list[str] = []
    for field in fields:
        at = first.get(tag_of(field))
        if at is None or (field in source and joined[at] in source):
            row = row_of(field)
            first |= {row.tag: len(joined)} if row.meaning in _PROSE and not row.repeats else {}
            joined.append(field)
        else:
            joined[at] += field[5:]
    return joined


def _restamped(source: MarcRecord, changed: list[str], base: Record, record: Record) -> MarcRecord:
    fields = [field for field in changed if not field.startswith("005")]
    was = [(at, "005") for at, field in enumerate(changed) if field.startswith("005")]
    _insert(fields, timestamp(record), was)
    retyped = (base.status == REFERENCE) != (record.status == REFERENCE)
    for at, field in enumerate(fields):
        if field.startswith("008"):
            if retyped or _candidacy_changed(base, record):
                field = _retyped(field, record)
            fields[at] = _evaluated(field, fields, source.fields)
    status = leader_status(record) if record.deleted or record.status == RETIRED else "c"
    successors = [len(held.related(REPLACED_BY)) for held in (base, record)]
    if base.status == record.status == RETIRED and successors[0] == successors[1]:
        status = source.leader[5]
    return MarcRecord(overwrite(source.leader, 5, status), fields)


def _retyped(field: str, record: Record) -> str:
    type, uses, level = record_type(record)
    return overwrite(overwrite(overwrite(field, 12, type), 17, uses), 36, level)


def _evaluated(fixed: str, fields: Sequence[str], source: Sequence[str]) -> str:
    """008/29 is "n" just when there is no 4XX or 5XX."""
    now, before = (
        {field for field in held if block_of(field) in "45"} for held in (fields, source)
    )
    if now - before and fixed[32:33] == "n":
        return overwrite(fixed, 32, "a")
    return overwrite(fixed, 32, "n") if before and not now and fixed[32:33] in ("a", "b") else fixed


def _compose(
    source: MarcRecord | None, forms: Sequence[Form], record: Record, writer: MarcWriter
) -> MarcRecord:
    """A record that is written anew. Its forms ride along, as do the fields of a source in the
    other dialect that mean the same in both."""
    holdings, dialect = Holdings(record, writer.relations), writer.dialect
    reader = reader_for(record, dialect, writer.vocabularies, writer.relations)
    own = overlaid([], forms, dialect)
    riding = [_kept(f, "", reader.items(f), holdings, writer) for f in own if block_of(f) != "1"]
    if source:
        reader = reader_for(record, record.origin, writer.vocabularies, writer.relations)
        uri = reader.read(source).uri
        for field in overlaid(source.fields, forms, record.origin):
            if _rides_along(field, stated := reader.items(field), uri):
                riding.append(_kept(field, uri, stated, holdings, writer))
    marc = writer.write(record.with_items(holdings.rest()), list(filter(None, riding)))
    typed = next((field for field in own if block_of(field) == "1"), None)
    if typed and not source:
        base = reader.read(MarcRecord(marc.leader, [typed]))
        heading = _heading(typed, base, record, writer)
        marc.fields[:] = [heading if block_of(field) == "1" else field for field in marc.fields]
    return marc._replace(fields=_joined(marc.fields, ()))


def _rides_along(field: str, stated: Sequence[Item], uri: str) -> bool:
    row = row_of(field)
    own = any(isinstance(item, Mapping) and item.uri == uri for item in stated)
    ours = value(field, "2").lower() in ("eto", "rendszo") or value(field, "4") == CANDIDATE
    identifies = row.meaning == Meaning.IDENTIFICATION or own or ours
    return not (identifies or block_of(field) == "1" or (stated and not row.shared))
