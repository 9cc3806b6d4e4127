"""Aleph sequential: a line a field, each with its record's system number."""

import re
from collections.abc import Iterator

from authority.formats.marc.marc8 import resolve_references
from authority.formats.marc.record import (
    LEADER,
    SUBFIELD,
    Fault,
    MarcRecord,
    at_line,
    full_leader,
    is_control,
    not_a_field,
    undelimited,
)
from authority.formats.source import Source

LINE = re.compile(r"(\d{9}) ([0-9A-Za-z]{3})(..) \w(?: (.*))?", re.DOTALL)
_UNSAFE = re.compile("&(?=#x)|\\$(?=\\$|\x1f|$)|(?<=\x1f)\\$|[\t\n\r]")


def read(source: Source) -> Iterator[MarcRecord | Fault]:
    lines: list[tuple[int, str]] = []
    number, size, current = 0, 0, ""
    for line, text in enumerate(source.lines(), 1):
        if not text.strip():
            continue
        if text[:9].isdigit() and text[:9] != current:
            if lines:
                yield _record(lines, source, number := number + 1)
            lines, size, current = [], 0, text[:9]
        lines.append((line, text))
        source.check_size(size := size + len(text), line)
    if lines:
        yield _record(lines, source, number + 1)


def _record(lines: list[tuple[int, str]], source: Source, number: int) -> MarcRecord | Fault:
    leader, fields, blank = LEADER, [], "^"
    for line, text in lines:
        found = LINE.fullmatch(undelimited(text))
        if found is None:
            return not_a_field(at_line(source.name, number, line), text)
        _number, tag, indicators, data = found.groups("")
        if tag == "LDR":
            # Some installations write a blank as a hyphen; the leader shows which.
            blank = "-" if "-" in data else "^"
            leader = full_leader(resolve_references(data.replace(blank, " ")))
        elif data.startswith("$$") or not (data or tag.startswith("00")):
            fields.append(tag + indicators + resolve_references(data.replace("$$", SUBFIELD)))
        else:
            fields.append(
                tag + resolve_references(data.replace(blank if tag == "008" else "^", " "))
            )
    return MarcRecord(leader, fields, at_line(source.name, number, lines[0][0]))


def _escape(text: str) -> str:
    return _UNSAFE.sub(lambda found: f"&#x{ord(found[0]):04X};", text)


def _fixed(text: str) -> str:
    return _escape(text).replace("^", "&#x005E;").replace(" ", "^")


def write(record: MarcRecord, number: int) -> str:
    lines = [("LDR  ", _fixed(record.leader).replace("-", "&#x002D;"))]
    for field in record.fields:
        if is_control(field):
            lines.append((field[:3] + "  ", _fixed(field[3:])))
        else:
            lines.append((field[:5], _escape(field[5:]).replace(SUBFIELD, "$$")))
    return "".join(f"{number:09d} {tag} L {data}\n" for tag, data in lines)
