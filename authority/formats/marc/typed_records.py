"""A whole record that a cataloguer typed: reading it, checking it, and comparing it."""

from difflib import SequenceMatcher

from authority.formats.marc.definition import field_problems, is_known, record_problems
from authority.formats.marc.fields import MARC21, Meaning, row_of
from authority.formats.marc.record import (
    Fault,
    MarcRecord,
    insert_in_order,
    is_control,
    subfields,
    tag_of,
    value,
)
from authority.formats.marc.syntaxes import mnemonic
from authority.formats.marc.unicode_form import as_the_source_spells
from authority.formats.source import Source
from thesaurus.dates import bounds
from thesaurus.errors import InputError, RefusedError
from thesaurus.text.folding import nfc
from thesaurus.text.messages import _

_LONGEST_FIELD = 9999
# HUNMARC has subfields and indicators of its own in these.
_OWN_IN_HUNMARC = (
    Meaning.HEADING, Meaning.VARIANT, Meaning.LINK, Meaning.EQUIVALENT, Meaning.NOTE,
    Meaning.EXPLANATION,
)  # fmt: skip


def read(text: str) -> MarcRecord:
    with Source(_("the text"), "utf-8", text.encode(errors="replace")) as source:
        found = list(mnemonic.read(source))
    for fault in found:
        if isinstance(fault, Fault):
            raise InputError(fault.message, fault.where)
    if len(found) != 1 or not isinstance(found[0], MarcRecord):
        raise InputError(_("The text must be one MARC record, a field on each line."))
    return found[0]


def content(marc: MarcRecord) -> list[str]:
    """What a cataloguer can change: not the lengths, the encoding or the time of change."""
    fields = [field for field in marc.fields if tag_of(field) != "005"]
    return [f"LDR{marc.leader[5:7]}{marc.leader[17:20]}", *fields]


def as_it_spells(typed: MarcRecord, held: MarcRecord) -> MarcRecord:
    """The text is shown composed, and editors trim lines. Neither changes a field."""
    same = {nfc(field).rstrip(): field for field in held.fields}
    fields = [same.get(nfc(field).rstrip(), field) for field in typed.fields]
    return typed._replace(fields=as_the_source_spells(list(fields), held.fields))


def merged(base: MarcRecord, typed: MarcRecord, now: MarcRecord) -> MarcRecord | None:
    """The record as it is now, with the step from `base` to `typed`. None if the two clash."""
    was, theirs = (content(as_it_spells(marc, now))[1:] for marc in (base, typed))
    fields = content(now)[1:]
    if was == fields:
        return typed
    for _how, i1, i2, j1, j2 in SequenceMatcher(None, was, theirs, False).get_opcodes():
        gone = [field for field in was[i1:i2] if field not in theirs]
        come = [field for field in theirs[j1:j2] if field not in was and field not in fields]
        if come and not set(gone) <= set(fields):
            return None
        for old in (field for field in gone if field in fields):
            at = fields.index(old)
            fields[at : at + 1] = [come.pop(0)] if come and tag_of(come[0]) == tag_of(old) else []
        for field in come:
            insert_in_order(fields, field)
    return MarcRecord(now.leader if typed.leader == base.leader else typed.leader, fields)


def check(typed: MarcRecord, held: MarcRecord, dialect: str, has_own_numbers: bool) -> None:
    """Refuse the faults that the record did not have."""
    known = set(problems(held, dialect))
    new = [problem for problem in problems(typed, dialect) if problem not in known]
    if not has_own_numbers:
        fixed = [f for f in held.tagged("001", "003", "024") if value(f, "2") in ("", "uri")][:3]
        new += [
            _("Field {tag} is this record's id or URI, and cannot be changed.", tag=tag_of(field))
            for field in fixed
            if field not in typed.fields
        ]
    if new:
        raise RefusedError("\n".join(dict.fromkeys(new)))


def problems(marc: MarcRecord, dialect: str) -> list[str]:
    return record_faults(marc) + [x for field in marc.fields for x in field_faults(field, dialect)]


def record_faults(marc: MarcRecord) -> list[str]:
    lacking = [] if marc.tagged("1") else [_("The record has no heading (1XX).")]
    return [*record_problems(marc), *lacking]


def field_faults(field: str, dialect: str) -> list[str]:
    tag = tag_of(field)
    if not is_known(tag):
        return [_("MARC 21 has no field {tag}. A local field has a 9 in its tag.", tag=tag)]
    if is_control(field) != tag.startswith("00") and tag != "009":
        return [_("Field {tag} needs two indicators and a subfield.", tag=tag)]
    if not is_control(field) and not all(t.strip() for _c, t in subfields(field) or [("", "")]):
        return [_("Field {tag} has an empty subfield. Write a $ in text as {{dollar}}.", tag=tag)]
    if len(field.encode()) > _LONGEST_FIELD:
        return [_("Field {tag} is longer than MARC's 9,999 bytes. Divide it.", tag=tag)]
    if tag == "046" and value(field, "2") == "edtf" and (wrong := _not_edtf(field)):
        message = _("Field 046 says that it is EDTF, and “{text}” is not a date in that form.")
        return [message.format(text=wrong)]
    is_its_own = dialect != MARC21 and row_of(field, dialect).meaning in _OWN_IN_HUNMARC
    return [] if is_its_own else list(field_problems(field))


def _not_edtf(field: str) -> str:
    dates = (text for code, text in subfields(field) if code in row_of(field).facts)
    return next((text for text in dates if not bounds(text.strip())), "")


def difference(before: MarcRecord, after: MarcRecord) -> tuple[list[str], list[str]]:
    """The lines that have gone, and those that have come."""
    old, new = content(before), content(after)
    steps = [x for x in SequenceMatcher(None, old, new, False).get_opcodes() if x[0] != "equal"]
    return (
        [_line(field, before) for _how, i1, i2, _j1, _j2 in steps for field in old[i1:i2]],
        [_line(field, after) for _how, _i1, _i2, j1, j2 in steps for field in new[j1:j2]],
    )


def _line(field: str, marc: MarcRecord) -> str:
    if field.startswith("LDR"):
        return "LDR " + marc.leader.replace(" ", "#")
    if is_control(field):
        return f"{tag_of(field)} {field[3:].replace(' ', '#')}"
    return nfc(mnemonic.displayed(field))
