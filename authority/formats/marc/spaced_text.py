"""A record as an editor shows it, `100 1# $a Kiss, Anna, $d 1939-`, and back without loss."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_WRITTEN = re.compile(r"=(\w{3})  (..)(\$.*)")
_SPACED = re.compile(r"(\w{3}) ([\w#\\]{2}) +(\$.*)")
_SUBFIELD = re.compile(r"\$(\S?)([^$]*)")


class Piece(NamedTuple):
    """A subfield's code, and where it stands in its line from its mark on."""

    code: str
    start: int
    end: int


def pieces(line: str) -> Iterator[Piece]:
    return (Piece(found[1], *found.span()) for found in _SUBFIELD.finditer(line))


def spaced(text: str) -> str:
    """Mnemonic text with room between the parts of each field."""
    return "\n".join(map(_spaced, text.splitlines()))


def _spaced(line: str) -> str:
    found = _WRITTEN.fullmatch(line)
    if found is None or line[1:3] == "00":
        blank = "#" if line[1:4] in ("LDR", "008") else " "
        return line[1:4] + " " + re.sub(r"[\\ ]", blank, line[6:]).rstrip()
    content = (f"${code} {text.strip()}" for code, text in _SUBFIELD.findall(found[3]))
    return " ".join([found[1], found[2].replace("\\", "#"), *content])


def mnemonic(text: str, base: str) -> str:
    """The edited `spaced(base)` as mnemonic text, line for line. Blanks at the ends of a subfield
    cannot be seen there, so what was not edited gets its own back."""
    lines = {_spaced(line): line for line in base.splitlines()}
    padded = {
        (line[1:4], code, value.strip()): value
        for line in base.splitlines()
        for code, value in _SUBFIELD.findall(line)
    }

    def written(line: str) -> str:
        if (found := _SPACED.fullmatch(line)) is None or line.startswith("00"):
            return line
        content = (
            f"${code}{padded.get((found[1], code, value.strip()), value.strip())}"
            for code, value in _SUBFIELD.findall(found[3])
        )
        return f"={found[1]}  {found[2]}{''.join(content)}"

    return "".join(f"{lines.get(x.strip()) or written(x.strip())}\n" for x in text.splitlines())
