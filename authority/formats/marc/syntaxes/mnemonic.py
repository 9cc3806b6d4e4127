"""Mnemonic text: as MarcEdit writes it, and as people type it (`150 ## $a kutya`)."""

import re
import unicodedata
from collections.abc import Iterator

from authority.formats.marc.record import (
    LEADER,
    SUBFIELD,
    Fault,
    MarcRecord,
    at_line,
    full_leader,
    is_control,
    not_a_field,
    subfields,
    undelimited,
)
from authority.formats.source import Source

_WRITTEN = re.compile(r"=([0-9A-Za-z]{3})  (.*)", re.DOTALL)
_TYPED_CONTROL = re.compile(r"=?(LDR|LEADER|00\d)(?:\s+(.*))?", re.IGNORECASE | re.DOTALL)
_TYPED_DATA = re.compile(r"=?(\d{3})\s?\s?([0-9#\\_ ]{0,2}?)\s*([$‡ǂ].*)", re.DOTALL)
_TYPED_PLAIN = re.compile(r"=?(\d{3})\s+([0-9#\\_]{2})\s+(\S.*)", re.DOTALL)
FIRST_LINE = re.compile(r"^\s*(?:=?LDR\s|=?LEADER\s|=\d{3}\s|\d{3}[\s\d#\\_]{0,6}[$‡ǂ]\w)", re.M)
_BLANKS = str.maketrans("\\#_", "   ")

_ESCAPES = {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}"}
# MarcEdit's names for the MARC-8 characters. An accent stands before its letter.
_LETTERS = {
    "aelig": "æ", "AElig": "Æ", "oelig": "œ", "OElig": "Œ", "ostrok": "ø", "Ostrok": "Ø",
    "lstrok": "ł", "Lstrok": "Ł", "dstrok": "đ", "Dstrok": "Đ", "thorn": "þ", "THORN": "Þ",
    "eth": "ð", "inodot": "ı", "szlig": "ß", "euro": "€", "copy": "©", "pound": "£", "deg": "°",
    "softsign": "ʹ", "hardsign": "ʺ", "mlrhring": "ʼ", "mllhring": "ʻ", "flat": "♭", "sharp": "♯",
}  # fmt: skip
_ACCENTS = {
    "acute": "\u0301", "grave": "\u0300", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304",
    "breve": "\u0306", "dot": "\u0307", "uml": "\u0308", "ring": "\u030a", "dblac": "\u030b",
    "caron": "\u030c", "dotb": "\u0323", "cedil": "\u0327", "ogon": "\u0328", "commab": "\u0326",
}  # fmt: skip
_MNEMONIC = re.compile(rf"((?:\{{(?:{'|'.join(_ACCENTS)})\}})+)(\w)|\{{([\w+]+)\}}")
_UNSAFE = re.compile("[$\\\\{}\x00-\x1c\x85\u2028\u2029]")
_NAMES = {char: name for name, char in _ESCAPES.items()}


def read(source: Source) -> Iterator[MarcRecord | Fault]:
    for number, lines in enumerate(_paragraphs(source), 1):
        fields = [read_field(text) for _line, text in lines]
        bad = next((at for at, field in zip(lines, fields, strict=True) if field is None), None)
        if bad:
            yield not_a_field(at_line(source.name, number, bad[0]), bad[1])
            continue
        known = [field for field in fields if field]
        leader = known.pop(0)[3:] if known[0].startswith("LDR") else LEADER
        yield MarcRecord(full_leader(leader), known, at_line(source.name, number, lines[0][0]))


def _paragraphs(source: Source) -> Iterator[list[tuple[int, str]]]:
    """The numbered lines of each record. An empty line before a field ends none if leaders do."""
    lines: list[tuple[int, str]] = []
    size, gap = 0, False
    for number, text in enumerate(source.lines(), 1):
        start = text.lstrip("\ufeff \t\xa0")
        if not start.strip():
            gap = True
            continue
        if lines and (_is_leader(start) or (gap and _starts_anew(lines, start))):
            yield lines
            lines, size = [], 0
        gap = False
        source.check_size(size := size + len(text), number)
        if lines and text[0] in " \t" and read_field(start) is None:
            lines[-1] = lines[-1][0], f"{lines[-1][1]} {start}"
        else:
            lines.append((number, start))
    if lines:
        yield lines


def _is_leader(line: str) -> bool:
    return line.lstrip("=")[:6].upper().startswith(("LDR", "LEADER"))


def _starts_anew(lines: list[tuple[int, str]], line: str) -> bool:
    tag = line.lstrip("=")[:3]
    has_heading = any(text.lstrip("=").startswith(("1", "245")) for _number, text in lines)
    return read_field(lines[0][1]) is None or (has_heading and (tag < "2" or not tag.isdigit()))


def read_field(line: str) -> str | None:
    line = undelimited(line)
    written = _WRITTEN.fullmatch(line)
    if written and written[2][2:3] == "$" and not written[1].startswith("00"):
        tag, data = written.groups()
        return tag + data[:2].translate(_BLANKS) + _unescape(data[2:].replace("$", SUBFIELD))
    if written and (written[1].startswith("00") or "$" not in written[2]):
        return written[1] + _unescape(written[2].replace("\\", " "))
    if typed := _TYPED_CONTROL.fullmatch(line):
        tag, data = typed[1] if typed[1].isdigit() else "LDR", typed[2] or ""
        return tag + (data.translate(_BLANKS) if tag in ("LDR", "008") else data.strip())
    if typed := _TYPED_DATA.fullmatch(line):
        pieces = typed[3].split(typed[3][0])[1:]
    elif typed := _TYPED_PLAIN.fullmatch(line):
        pieces = re.split("[$‡ǂ]", "a" + typed[3])
    else:
        return None
    content = "".join(SUBFIELD + piece[:1] + piece[1:].strip() for piece in pieces)
    return typed[1] + typed[2].translate(_BLANKS).ljust(2) + _unescape(content)


def _unescape(text: str) -> str:
    return _MNEMONIC.sub(_character, text) if "{" in text else text


def _character(found: re.Match[str]) -> str:
    if found[1]:
        accents = "".join(_ACCENTS[name] for name in re.findall(r"\w+", found[1]))
        return unicodedata.normalize("NFC", found[2] + accents)
    if re.fullmatch(r"U\+[0-9A-C][0-9A-F]{3}", found[3]):
        return undelimited(chr(int(found[3][2:], 16)))
    return _ESCAPES.get(found[3]) or _LETTERS.get(found[3], found[0])


def _escape(text: str) -> str:
    return _UNSAFE.sub(lambda m: "{" + _NAMES.get(m[0], f"U+{ord(m[0]):04X}") + "}", text)


def write_field(field: str) -> str:
    if is_control(field):
        data = _escape(field[3:]).replace(" ", "\\").replace(SUBFIELD, "$")
    else:
        data = field[3:5].replace(" ", "\\") + _escape(field[5:]).replace(SUBFIELD, "$")
    return f"={field[:3]}  {data}"


def displayed(field: str) -> str:
    """As cataloguers write a field: `650 #7 $akutya$2oszk`."""
    content = "".join(f"${code}{text.replace('$', '{dollar}')}" for code, text in subfields(field))
    return f"{field[:3]} {field[3:5].replace(' ', '#')} {content}"


def write(record: MarcRecord) -> str:
    lines = [f"=LDR  {_escape(record.leader)}", *map(write_field, record.fields)]
    return "\n".join(lines) + "\n\n"
