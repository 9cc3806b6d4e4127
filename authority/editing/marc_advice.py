"""What an editor of MARC says while a record is typed: its faults, and headings from the file."""

from authority.editing.marc_editing import MarcView
from authority.formats.marc import typed_records
from authority.formats.marc.fields import KIND_OF_TAG, Meaning, row_of
from authority.formats.marc.headings.reader import heading_subfields
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.record import (
    MarcRecord,
    data_field,
    heading_tag,
    is_control,
    subfields,
    tag_of,
)
from authority.formats.marc.syntaxes import mnemonic
from authority.lookup.hits import Hit, lookup
from authority.store.loader import Loader
from authority.store.queries import Filter
from thesaurus.facts import FACT_TYPES
from thesaurus.text.messages import _

_OFFERS = 8
# What says how a heading is related, and holds for whichever heading is chosen.
_OF_THE_LINK = "wi45"


def faults(view: MarcView, text: str) -> list[tuple[int, str]]:
    """The faults that the record did not have, each with its line, or 0 for the whole record."""
    known = set(typed_records.problems(view.marc, view.dialect))
    found, leader, fields = [], view.marc.leader, []
    for number, line in enumerate(text.splitlines(), 1):
        field = mnemonic.read_field(line.strip())
        if field and field.startswith("LDR"):
            leader = field[3:].ljust(len(leader))
        elif field:
            fields.append(field)
            found += [(number, x) for x in typed_records.field_faults(field, view.dialect)]
        elif line.strip():
            found.append((number, _("A field is a tag, two indicators and subfields: 670 ## $a …")))
    whole = typed_records.record_faults(MarcRecord(leader, fields))
    return [fault for fault in (*found, *((0, x) for x in whole)) if fault[1] not in known]


def completions(view: MarcView, line: str, place: int) -> list[tuple[Hit, str]]:
    """The records that a field may mean, each with the field that names it. `place` counts the
    subfields before the one that is being typed."""
    field = mnemonic.read_field(line.strip())
    if not field or is_control(field) or place >= len(content := subfields(field)):
        return []
    row, (code, text) = row_of(field, view.dialect), content[place]
    if row.meaning == Meaning.LINK and (code, text) in heading_subfields(field, view.dialect):
        return _links(view, field)
    kinds = FACT_TYPES[row.facts[code]].kinds if code in row.facts else ()
    found = []
    for hit in _hits(view, text, kinds) if kinds else ():
        named = [*content[:place], (code, hit.heading), *content[place + 1 :]]
        found.append((hit, mnemonic.write_field(data_field(tag_of(field), field[3:5], named))))
    return found


def _hits(view: MarcView, text: str, kinds: tuple[str, ...]) -> list[Hit]:
    hits = lookup(view.session, text, Filter(kinds=kinds), _OFFERS) if text.strip() else []
    return [hit for hit in hits if hit.id not in (None, view.record.id)]


def _links(view: MarcView, field: str) -> list[tuple[Hit, str]]:
    text = " ".join(text for _code, text in heading_subfields(field, view.dialect))
    kind = KIND_OF_TAG[heading_tag(field)]
    hits = _hits(view, text, (kind, "family") if kind == "person" else (kind,)) or _hits(
        view, text, ()
    )
    kept = [(code, text) for code, text in subfields(field) if code in _OF_THE_LINK]
    before, after = ([x for x in kept if x[0].isdigit() == last] for last in (False, True))
    briefs = Loader(view.session).briefs(view.session.key(hit.id or "") for hit in hits)
    found = []
    for hit, brief in zip(hits, briefs, strict=True):
        if brief.label:
            own = write_heading("5", brief.label, brief.kind, view.dialect)
            whole = data_field(tag_of(own), own[3:5], [*before, *subfields(own), *after])
            found.append((hit, mnemonic.write_field(whole)))
    return found
