"""MARC-in-JSON: one record, an array of them, or one a line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from authority.formats.marc.record import (
    Fault,
    MarcRecord,
    at_line,
    bad_tag,
    data_field,
    full_leader,
    is_control,
    is_tag,
    subfields,
    undelimited,
)
from authority.formats.nesting import check_nesting
from authority.formats.source import Source
from thesaurus.text.messages import _

RECORD_START = re.compile(r'\{\s*"(?:leader|fields)"\s*:')
_CONTENT = re.compile(r"[^\s,\[\]]")


def read(source: Source) -> Iterator[MarcRecord | Fault]:
    """Each record is parsed on its own, so a damaged one costs no other."""
    decoder, number = json.JSONDecoder(), 0
    for line, text in source.pieces(RECORD_START):
        check_nesting(text, source.at_line(line))
        at = 0
        while following := _CONTENT.search(text, at):
            at = following.start()
            number += 1
            where = at_line(source.name, number, line + text.count("\n", 0, at))
            try:
                data, at = decoder.raw_decode(text, at)
                yield from _record(data, where)
            except (ValueError, TypeError, KeyError, AttributeError) as error:
                cause = getattr(error, "msg", _("it is not a MARC record"))
                yield Fault(where, _("The JSON is damaged or cut off: {cause}.", cause=cause), True)
                break


def _record(data: Any, where: str) -> list[MarcRecord | Fault]:
    found: list[MarcRecord | Fault] = []
    fields = []
    for tag, content in (item for field in data["fields"] for item in field.items()):
        if isinstance(content, str):
            field = tag + undelimited(content)
        else:
            indicators = "".join((content.get(name) or " ")[0] for name in ("ind1", "ind2"))
            pairs = [item for subfield in content["subfields"] for item in subfield.items()]
            field = data_field(tag, undelimited(indicators), pairs)
        if is_tag(tag):
            fields.append(field)
        else:
            found.append(bad_tag(where, tag, json.dumps(content, ensure_ascii=False)))
    record = MarcRecord(full_leader(data.get("leader", "")), fields, where)
    # Raises for half a surrogate pair, which JSON can spell and no text can hold.
    record.pack().encode()
    return [*found, record]


def write(record: MarcRecord) -> str:
    def content(field: str) -> object:
        if is_control(field):
            return field[3:]
        pairs = [{code: text} for code, text in subfields(field)]
        return {"ind1": field[3], "ind2": field[4], "subfields": pairs}

    fields = [{field[:3]: content(field)} for field in record.fields]
    return json.dumps({"leader": record.leader, "fields": fields}, ensure_ascii=False)
