"""Exporting a record that came as MARC: its source, changed only where the record has changed."""

from collections.abc import Sequence
from dataclasses import replace

from authority.marc.heading_fields import with_heading, write_heading
from authority.marc.reading import MarcReader
from authority.marc.record import MarcRecord, overwrite, value
from authority.marc.writing import MarcWriter, filing_place, leader_status, record_type, timestamp
from thesaurus.matching import Holdings, identity, is_outdated
from thesaurus.records import CANDIDATE, REFERENCE, RETIRED, Item, Link, Mapping, Note, Record
from thesaurus.relations import REFERS_TO, REPLACED_BY, USE

# Fields that say one thing together, and so are kept or rewritten together.
_GROUPS = ("see", "see-also", "successors")
_IDENTIFICATION = ("001", "003", "005", "008", "040")
_OF_A_DIALECT = ("1", "4", "5", "080", "260", "360", "66", "682", "688", "700", "950")


def patch(
    source: MarcRecord, record: Record, reader: MarcReader, writer: MarcWriter, complete: bool
) -> MarcRecord:
    base = reader.read(source)
    holdings = Holdings(record, writer.relations)
    holdings.tick(record.labels[:1])
    intact = _intact_groups(base, record, holdings, writer, complete)
    fields, gaps = [], []
    heading = source.tagged("1")[0]
    for field in source.fields:
        if field is heading:
            fields.append(_heading(field, base, record, writer))
        elif group := _group_of_field(field, reader, writer):
            fields += [field] * (group in intact)
        elif kept := _kept(field, base, reader.items(field), holdings, writer):
            fields.append(kept)
        else:
            gaps.append((len(fields), field[:3]))
    rest = record.with_items(holdings.rest(complete))
    if rest.status == CANDIDATE and "see" in intact:
        rest = replace(rest, status="")
    for field in writer.fields(rest):
        _insert(fields, field, gaps)
    standing = (record.status, record.deleted) == (base.status, False)
    if fields == source.fields and standing:
        return source
    return _restamped(MarcRecord(source.leader, fields), base, record)


def _heading(field: str, base: Record, record: Record, writer: MarcWriter) -> str:
    label = record.labels[0]._replace(language=base.labels[0].language)
    if (label, record.kind) == (base.labels[0], base.kind):
        return field
    return with_heading(field, write_heading("1", record.labels[0], record.kind, writer.dialect))


def _kept(
    field: str, base: Record, stated: Sequence[Item], holdings: Holdings, writer: MarcWriter
) -> str | None:
    """The field if the record still holds all that it states, with any renamed heading."""
    stated = [item for item in stated if not (isinstance(item, Mapping) and item.uri == base.uri)]
    held = [found for item in stated if (found := holdings.find(item)) is not None]
    if len(held) < len(stated):
        return None
    holdings.tick(held)
    if held and isinstance(held[0], Link) and is_outdated(stated[0], held[0]):
        return with_heading(field, writer.heading_of(field[0], held[0].target))
    return field


def _group_of(item: Item, writer: MarcWriter) -> str:
    if isinstance(item, Note):
        return item.type if item.type in ("see", "see-also") else ""
    if not isinstance(item, Link) or item.relation == REFERS_TO:
        return ""
    if item.relation == REPLACED_BY:
        return "successors"
    in_950 = writer.relations[item.relation].family == USE and writer.dialect == "marc21"
    return "see" if in_950 else ""


def _group_of_field(field: str, reader: MarcReader, writer: MarcWriter) -> str:
    if field.startswith("950") and value(field, "4") == CANDIDATE:
        return "see"
    stated = reader.items(field)
    return _group_of(stated[0], writer) if stated else ""


def _intact_groups(
    base: Record, record: Record, holdings: Holdings, writer: MarcWriter, complete: bool
) -> set[str]:
    """The groups of fields that still say what the record does. Their items are ticked off."""
    intact = set()
    for group in _GROUPS:
        stated = [item for item in base.items() if _group_of(item, writer) == group]
        held = [holdings.find(item) for item in stated]
        now = [item for item in holdings.rest(complete) if _group_of(item, writer) == group]
        same = {identity(item) for item in now} <= {item and identity(item) for item in held}
        current = all(h and not is_outdated(s, h) for s, h in zip(stated, held, strict=True))
        if same and current and not (group == "see" and _candidacy_changed(base, record)):
            intact.add(group)
            holdings.tick(item for item in held if item)
    return intact


def _candidacy_changed(base: Record, record: Record) -> bool:
    return (base.status == CANDIDATE) != (record.status == CANDIDATE)


def _insert(fields: list[str], field: str, gaps: list[tuple[int, str]]) -> None:
    """Put a field where one of its tag was removed, else after the last that precedes it."""
    gap = next((gap for gap in gaps if gap[1] == field[:3]), None)
    if gap:
        gaps.remove(gap)
        at = gap[0]
    else:
        earlier = (n for n, old in enumerate(fields, 1) if old[:3] <= field[:3])
        at = max(earlier, default=0)
    fields.insert(at, field)
    gaps[:] = [(place + (place >= at), tag) for place, tag in gaps]


def _restamped(marc: MarcRecord, base: Record, record: Record) -> MarcRecord:
    fields = [field for field in marc.fields if not field.startswith("005")]
    was = [(at, "005") for at, field in enumerate(marc.fields) if field.startswith("005")]
    _insert(fields, timestamp(record), was)
    if (base.status == REFERENCE) != (record.status == REFERENCE) or _candidacy_changed(
        base, record
    ):
        fields = [_retyped(field, record) if field[:3] == "008" else field for field in fields]
    gone = record.deleted or record.status == RETIRED
    status = leader_status(record) if gone else "c"
    return MarcRecord(overwrite(marc.leader, 5, status), fields)


def _retyped(field: str, record: Record) -> str:
    type, uses, level = record_type(record)
    return overwrite(overwrite(overwrite(field, 12, type), 17, uses), 36, level)


def convert(
    source: MarcRecord, record: Record, reader: MarcReader, writer: MarcWriter
) -> MarcRecord:
    """The record in the other dialect. Fields that mean the same in both ride along."""
    base = reader.read(source)
    holdings = Holdings(record, writer.relations)
    riding = []
    for field in source.fields:
        stated = reader.items(field)
        replaced = field.startswith(_OF_A_DIALECT) and field[:3] != "667"
        own = any(isinstance(item, Mapping) and item.uri == base.uri for item in stated)
        ours = value(field, "2").lower() in ("eto", "rendszo") or value(field, "4") == CANDIDATE
        if (
            field[:3] in _IDENTIFICATION
            or own
            or ours
            or (replaced and (stated or field[0] == "1"))
        ):
            continue
        if kept := _kept(field, base, stated, holdings, writer):
            riding.append(kept)
    marc = writer.write(record.with_items(holdings.rest()))
    return marc._replace(fields=sorted(marc.fields + riding, key=filing_place))
