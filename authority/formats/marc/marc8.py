"""MARC-8, on pymarc's tables. Its own converter turns bytes that it lacks into blanks."""

import codecs
import re
import unicodedata
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_ESCAPE = re.compile(rb"\x1b(?:(\$?[(,]|\$)|(\$?[)-]))?!?([\x30-\x7e])")
_ASCII_RUN = re.compile(rb"[\x20-\x7e]+")
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,6});")
_LATER_ADDITIONS = {0xC7: (0xDF, 0), 0xC8: (0x20AC, 0)}

Table = dict[int, tuple[int, int]]


@cache
def _tables() -> dict[int, Table]:
    from pymarc.marc8_mapping import CODESETS

    tables: dict[int, Table] = {name: dict(table) for name, table in CODESETS.items()}
    tables[_ANSEL] |= _LATER_ADDITIONS
    return tables


def decode(data: bytes) -> str:
    """Composed text. Raises UnicodeDecodeError for a byte that MARC-8 does not have."""
    if data.isascii() and b"\x1b" not in data:
        return resolve_references(data.decode("ascii"))
    tables = _tables()
    sets = [_ASCII, _ANSEL]
    text: list[str] = []
    accents: list[str] = []
    place = 0
    while place < len(data):
        byte = data[place]
        if byte == 0x1B and (escape := _ESCAPE.match(data, place)):
            sets[bool(escape[2])] = _ASCII if escape[3] == b"s" else escape[3][0]
            place = escape.end()
            continue
        if sets[0] == _ASCII and not accents and (run := _ASCII_RUN.match(data, place)):
            text.append(run[0].decode("ascii"))
            place = run.end()
            continue
        if byte < 0x20:
            # A subfield code is ASCII whatever set is in use.
            end = place + (2 if byte == 0x1F else 1)
            text += [*accents, data[place:end].decode("latin-1")]
            accents, place = [], end
            if byte != 0x1F:
                sets = [_ASCII, _ANSEL]
            continue
        name = sets[byte > 0x7F]
        width = 3 if name == _EAST_ASIAN and byte != 0x20 else 1
        code = int.from_bytes(data[place : place + width])
        table = tables.get(name, {})
        entry = (0x20, 0) if byte == 0x20 else table.get(code)
        if entry is None and name not in (_ASCII, _ANSEL):
            entry = table.get(code ^ 0x80)
        if entry is None:
            raise UnicodeDecodeError("marc-8", data, place, place + 1, "undefined")
        if entry[1]:
            accents.append(chr(entry[0]))
        else:
            text += [chr(entry[0]), *accents]
            accents = []
        place += width
    return unicodedata.normalize("NFC", resolve_references("".join(text + accents)))


def resolve_references(text: str) -> str:
    """MARC writes a character that its encoding lacks as `&#xXXXX;`."""
    return _REFERENCE.sub(_referenced, text)


def _referenced(reference: re.Match[str]) -> str:
    point = int(reference[1], 16)
    usable = (0x20 <= point <= 0x10FFFF or point in (9, 10, 13)) and not 0xD800 <= point <= 0xDFFF
    return chr(point) if usable else reference[0]


class Decoder(codecs.BufferedIncrementalDecoder):
    """Decodes whole lines, since an accent comes before its letter."""

    def _buffer_decode(self, input: "ReadableBuffer", errors: str, final: bool) -> tuple[str, int]:
        data = bytes(input)
        end = len(data) if final else data.rfind(b"\n") + 1 or data.rfind(b" ") + 1
        return decode(data[:end]), end


@cache
def _latin() -> dict[str, tuple[bytes, int]]:
    table = {chr(point): (bytes([point]), 0) for point in range(0x7F) if point != 0x1B}
    for byte, (point, combining) in _tables()[_ANSEL].items():
        table[chr(point)] = bytes([byte]), combining
    return table


def encode(text: str) -> tuple[bytes, list[str]]:
    """The bytes, and the characters that had to be written as `&#xXXXX;`."""
    latin = _latin()
    pieces: list[bytes] = []
    unfit = []
    takes_accent = False
    for char in unicodedata.normalize("NFC", text):
        letters = char if char in latin else unicodedata.normalize("NFD", char)
        if any(c not in latin for c in letters) or (latin[letters[0]][1] and not takes_accent):
            pieces.append(b"&#x%04X;" % ord(char))
            unfit.append(char)
            takes_accent = False
            continue
        for letter in letters:
            byte, combining = latin[letter]
            pieces.insert(len(pieces) - combining, byte)
        takes_accent = char >= " "
    return b"".join(pieces), unfit
