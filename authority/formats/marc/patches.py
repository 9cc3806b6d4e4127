"""Exporting a record that came as MARC: its source, changed only where the record has changed."""

from collections.abc import Sequence
from dataclasses import replace

from authority.formats.forms import Form
from authority.formats.marc import facts, fixed_data
from authority.formats.marc.definition import repeats
from authority.formats.marc.fields import Meaning, row_of
from authority.formats.marc.headings.writer import with_heading, write_heading
from authority.formats.marc.overlay import leader_of, ordered, overlaid
from authority.formats.marc.reader import MarcReader, reader_for
from authority.formats.marc.record import (
    MarcRecord,
    block_of,
    insert_in_order,
    overwrite,
    tag_of,
    value,
)
from authority.formats.marc.statements import relinked_scripts, retargeted
from authority.formats.marc.unicode_form import as_the_source_spells
from authority.formats.marc.writer import MarcWriter
from thesaurus.facts import implies
from thesaurus.matching import Holdings, identity, is_outdated
from thesaurus.records import (
    CANDIDATE,
    REFERENCE,
    RETIRED,
    Fact,
    Item,
    Label,
    Link,
    Mapping,
    Note,
    Record,
)
from thesaurus.relations import REFERS_TO, REPLACED_BY, USE

_JOINED = (Meaning.EXPLANATION, Meaning.SUCCESSORS, Meaning.NOTE, Meaning.IDENTIFIER)


def exported(
    record: Record, source: str | None, forms: Sequence[Form], writer: MarcWriter, complete: bool
) -> MarcRecord:
    """The record in the writer's dialect. `source` is the MARC record that it came as, if any."""
    if source and record.origin == writer.dialect:
        return _patch(MarcRecord.unpack(source), forms, record, writer, complete)
    # Two LCCNs share a field.
    if source or forms or record.identifiers[1:]:
        return _compose(MarcRecord.unpack(source) if source else None, forms, record, writer)
    return writer.write(record)


def _patch(
    source: MarcRecord, forms: Sequence[Form], record: Record, writer: MarcWriter, complete: bool
) -> MarcRecord:
    reader = reader_for(record, writer.dialect, writer.vocabularies, writer.relations)
    current = MarcRecord(
        leader_of(source.leader, forms), overlaid(source.fields, forms, writer.dialect)
    )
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
        elif kept := _kept(field, base.uri, reader.items(field), record, holdings, writer):
            fields.append(kept)
        else:
            gaps.append((len(fields), tag_of(field)))
    fields = facts.without_leftovers(fields, current.fields)
    rest = record.with_items(holdings.rest(complete))
    if rest.status == CANDIDATE and intact:
        rest = replace(rest, status="")
    for field in writer.fields(rest):
        _insert(fields, field, gaps)
    fields = _joined(facts.gathered(fields, current.fields), source.fields)
    fields = as_the_source_spells(fields, source.fields)
    standing = (record.status, record.uses, record.thesaurus, record.deleted)
    if fields == source.fields and standing == (base.status, base.uses, base.thesaurus, False):
        return source._replace(leader=current.leader)
    return _restamped(
        source._replace(leader=current.leader),
        relinked_scripts(fields, source.fields),
        base,
        record,
    )


def _heading(field: str, base: Record, record: Record, writer: MarcWriter) -> str:
    if (record.labels[0], record.kind) == (base.labels[0], base.kind):
        return field
    heading = write_heading("1", record.labels[0], record.kind, writer.dialect)
    return with_heading(field, heading, writer.dialect)


def _kept(
    field: str,
    uri: str,
    stated: Sequence[Item],
    record: Record,
    holdings: Holdings,
    writer: MarcWriter,
) -> str | None:
    """The field as far as the record still holds what it states, with any renamed heading."""

    def is_held(item: Item) -> bool:
        found = holdings.find(item)
        holdings.tick([found] if found else ())
        is_vaguer = isinstance(item, Fact) and any(implies(held, item) for held in record.facts)
        return bool(found) or is_vaguer or (isinstance(item, Mapping) and item.uri == uri)

    if stated and not isinstance(stated[0], Label | Link) and facts.slots(field):
        return facts.pruned(facts.in_step(field, record.facts), is_held)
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
    """A note or an LCCN that cannot repeat is continued in the field that is there."""
    first: dict[str, int] = {}
    joined: list[str] = []
    for field in fields:
        at = first.get(tag_of(field))
        if at is None or (field in source and joined[at] in source):
            row = row_of(field)
            first |= (
                {row.tag: len(joined)} if row.meaning in _JOINED and not repeats(row.tag) else {}
            )
            joined.append(field)
        elif field.startswith("010") and value(field, "a"):
            joined[at] = field + joined[at][5:]
        else:
            joined[at] += field[5:]
    return joined


def _restamped(source: MarcRecord, changed: list[str], base: Record, record: Record) -> MarcRecord:
    fields = [field for field in changed if not field.startswith("005")]
    was = [(at, "005") for at, field in enumerate(changed) if field.startswith("005")]
    _insert(fields, fixed_data.timestamp(record), was)
    fields = _with_standing(fields, base, record)
    fields = [_evaluated(f, fields, source.fields) if f.startswith("008") else f for f in fields]
    status = fixed_data.leader_status(record) if record.deleted or record.status == RETIRED else "c"
    successors = [len(held.related(REPLACED_BY)) for held in (base, record)]
    if base.status == record.status == RETIRED and successors[0] == successors[1]:
        status = source.leader[5]
    return MarcRecord(overwrite(source.leader, 5, status), fields)


def _with_standing(fields: list[str], base: Record, record: Record) -> list[str]:
    """008 and 040 as they say the record's status, uses and thesaurus, where those have changed."""
    retyped = (base.status == REFERENCE) != (record.status == REFERENCE)
    retyped = retyped or _candidacy_changed(base, record)
    moved, found = base.thesaurus != record.thesaurus, list(fields)
    if (moved or base.uses != record.uses) and "008" not in map(tag_of, found):
        insert_in_order(found, "008" + fixed_data.written(record, False))
    if moved and "040" not in map(tag_of, found):
        insert_in_order(found, "040  ")
    for at, field in enumerate(found):
        if field.startswith("008"):
            fixed = fixed_data.with_level(field[3:], record) if retyped else field[3:]
            if retyped or base.uses != record.uses:
                fixed = fixed_data.with_type(fixed, record)
            found[at] = "008" + (
                fixed_data.with_thesaurus(fixed, record.thesaurus) if moved else fixed
            )
        elif moved and field.startswith("040"):
            found[at] = fixed_data.source_with_thesaurus(field, record.thesaurus)
    return [field for field in found if field != "040  "]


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
    riding = [
        _kept(f, "", reader.items(f), record, holdings, writer) for f in own if block_of(f) != "1"
    ]
    if source:
        reader = reader_for(record, record.origin, writer.vocabularies, writer.relations)
        uri = reader.read(source).uri
        for field in overlaid(source.fields, forms, record.origin):
            if _rides_along(field, stated := reader.items(field), uri):
                riding.append(_kept(field, uri, stated, record, holdings, writer))
    marc = writer.write(record.with_items(holdings.rest()), list(filter(None, riding)))
    typed = next((field for field in own if block_of(field) == "1"), None)
    if typed and not source:
        base = reader.read(MarcRecord(marc.leader, [typed]))
        heading = _heading(typed, base, record, writer)
        marc.fields[:] = [heading if block_of(field) == "1" else field for field in marc.fields]
    fields = _joined(marc.fields, ())
    if "008" in map(tag_of, own) or "040" in map(tag_of, own):
        fields = _with_standing(fields, reader.read(marc), _with_its_thesaurus(record, writer))
    return MarcRecord(
        marc.leader if source else leader_of(marc.leader, forms), ordered(fields, forms, dialect)
    )


def _with_its_thesaurus(record: Record, writer: MarcWriter) -> Record:
    code = record.thesaurus or writer.vocabularies[record.vocabulary].source_code
    return replace(record, thesaurus=code)


def _rides_along(field: str, stated: Sequence[Item], uri: str) -> bool:
    row = row_of(field)
    own = any(isinstance(item, Mapping) and item.uri == uri for item in stated)
    ours = value(field, "2").lower() in ("eto", "rendszo") or value(field, "4") == CANDIDATE
    identifies = row.meaning == Meaning.IDENTIFICATION or own or ours
    is_shared = row.shared and row.meaning != Meaning.SCRIPT
    is_fact = any(isinstance(item, Fact) for item in stated)
    return not (identifies or block_of(field) == "1" or (stated and not (is_shared or is_fact)))
