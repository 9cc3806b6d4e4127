"""A MARC record, whatever syntax it came in.

A field is one string, as in ISO 2709: the tag, then the data, or two indicators and subfields.
That keeps whatever a source wrote, and costs no object per subfield in a million-record file.
Only the loops that read and write whole files slice it; all else uses the functions here.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from thesaurus.text.messages import _

RECORD_END, FIELD_END, SUBFIELD = "\x1d", "\x1e", "\x1f"
LEADER = "00000nz  a2200000n  4500"
_TAG = re.compile(r"[0-9A-Za-z]{3}")
_URI = re.compile(r"(?:\(uri\) ?)?((?:[a-z][a-z0-9+.-]*://|urn:|info:|tag:|ark:)\S+)")
_DELIMITERS = re.compile("[\x1d\x1e\x1f]")

Subfield = tuple[str, str]


class MarcRecord(NamedTuple):
    leader: str
    fields: list[str]
    where: str = ""
    # The bytes of an ISO 2709 record, for a copy that must not differ from it.
    raw: bytes = b""

    def tagged(self, *tags: str) -> list[str]:
        """The fields whose tag starts with one of these."""
        return [field for field in self.fields if field.startswith(tags)]

    def control(self, tag: str) -> str:
        return next((field[3:] for field in self.fields if field.startswith(tag)), "")

    def pack(self) -> str:
        return FIELD_END.join([self.leader, *self.fields])

    @classmethod
    def unpack(cls, text: str, where: str = "") -> "MarcRecord":
        fields = text.split(FIELD_END)
        return cls(fields[0], fields[1:], where)


class Fault(NamedTuple):
    """What a reader yields instead of a damaged record, or beside a doubtful one."""

    where: str
    message: str
    rejected: bool = False
    raw: bytes = b""
    # It speaks for all records of its kind, so a file gives it only once.
    once: bool = False


class Block(NamedTuple):
    """Whole records of a file, which another process can read by themselves."""

    data: bytes
    records: int
    # How many records stand before them in the file, and how many bytes; in XML, lines.
    number: int
    offset: int
    # The encoding of what is not UTF-8, since only the whole file can tell that.
    legacy: str = ""


class NotInBlocksError(Exception):
    """The rest of the file has to be read in one piece."""


def overwrite(text: str, position: int, value: str) -> str:
    return text[:position].ljust(position) + value + text[position + len(value) :]


@lru_cache(maxsize=1024)
def is_tag(tag: str) -> bool:
    return _TAG.fullmatch(tag) is not None


def is_control(field: str) -> bool:
    return field[5:6] != SUBFIELD and (field.startswith("00") or len(field) != 5)


def tag_of(field: str) -> str:
    return field[:3]


def block_of(field: str) -> str:
    """The tag's first digit: "4" for any 4XX."""
    return field[0]


def heading_tag(field: str) -> str:
    """The tag's last two digits, which give the kind of heading: "00" for any X00."""
    return field[1:3]


def indicator1(field: str) -> str:
    return field[3]


def indicator2(field: str) -> str:
    return field[4]


def with_subfields(field: str, content: Iterable[Subfield]) -> str:
    """A field with the same tag and indicators."""
    return data_field(field[:5], "", content)


def subfields(field: str) -> list[Subfield]:
    return [(piece[:1], piece[1:]) for piece in field.split(SUBFIELD)[1:]]


def shape(field: str) -> str:
    """The tag, indicators and subfield codes: "1001 ad"."""
    return field[:5] + "".join(code for code, _text in subfields(field))


def values(field: str, code: str) -> list[str]:
    return [piece[1:].strip() for piece in field.split(SUBFIELD)[1:] if piece[:1] == code]


def value(field: str, code: str) -> str:
    return field.partition(SUBFIELD + code)[2].partition(SUBFIELD)[0].strip()


def uri_in(text: str) -> str:
    """The URI that a subfield holds; "" if it holds anything else."""
    found = _URI.fullmatch(text.strip()) if ":" in text else None
    return found[1] if found else ""


def undelimited(text: str) -> str:
    """Text that cannot be mistaken for the structure around it."""
    return text if text.isprintable() else _DELIMITERS.sub("\ufffd", text)


def data_field(tag: str, indicators: str, content: Iterable[Subfield]) -> str:
    return tag + indicators + "".join([SUBFIELD + c + undelimited(text) for c, text in content])


def insert_in_order(fields: list[str], field: str) -> int:
    """Put a field after the last one whose tag does not follow its own, and say where that is."""
    at = max((n for n, held in enumerate(fields, 1) if held[:3] <= field[:3]), default=0)
    fields.insert(at, field)
    return at


def full_leader(leader: str) -> str:
    return undelimited(leader[:24]) + LEADER[len(leader) :]


def at_line(file: str, number: int, line: int) -> str:
    return _("{file}, record {number}, line {line}", file=file, number=number, line=line)


def not_a_field(where: str, line: str) -> Fault:
    return Fault(where, _("This line is not a MARC field: {text}", text=line[:80]), rejected=True)


def bad_tag(where: str, tag: str, content: str) -> Fault:
    message = _(
        "A tag has three letters or digits, so the field “{tag}” is left out: {content}",
        tag=tag,
        content=content,
    )
    return Fault(where, message)


def odd_codes(record: MarcRecord) -> list[Fault]:
    return [
        Fault(
            record.where,
            _("Field {tag} has the odd subfield code “{code}”; it is kept.", tag=f[:3], code=code),
        )
        for f in record.fields
        for code, _text in subfields(f)
        if not code.isascii()
    ]
