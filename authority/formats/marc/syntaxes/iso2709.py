"""ISO 2709. Records are framed by their terminators, so one wrong length costs nothing."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from operator import add, itemgetter

from authority.formats import encodings, limits
from authority.formats.marc import marc8
from authority.formats.marc.record import (
    FIELD_END,
    RECORD_END,
    Block,
    Fault,
    MarcRecord,
    bad_tag,
    is_tag,
    overwrite,
    undelimited,
)
from authority.formats.source import Source, too_large_record
from thesaurus.errors import InputError
from thesaurus.text.messages import _

MAX_FIELD, MAX_RECORD = 9_999, 99_999
LEADER_PATTERN = re.compile(rb"\d{5}[ -~][a-z][ -~]{3}[2 ]{2}\d{5}[ -~]{7}[0-9A-Za-z]{3}\d{9}")
_DIRECTORY = re.compile(r"(?:...[0-9]{9})*+", re.DOTALL)
_PADDING = b"\r\n\t\x00\x1a\xef\xbb\xbf"


class DamagedError(Exception):
    pass


class OversizeError(Exception):
    """The record does not fit the lengths that ISO 2709 can state."""


def read(source: Source, block: Block | None = None) -> Iterator[MarcRecord | Fault]:
    """The source may be one `block` of a file."""
    _data, _records, before, skipped, legacy = block or Block(b"", 0, 0, 0)
    decoder = _Decoder(source, legacy)
    place = _("{file}, record {number}, byte {offset}")
    padded = False
    for number, (offset, data, padding) in enumerate(_frames(source), before + 1):
        where = place.format(file=source.name, number=number, offset=skipped + offset)
        if padding and not padded:
            padded = True
            message = _("Stray bytes stand between the records; they are skipped.")
            yield Fault(where, message, once=True)
        try:
            record, warnings = _record(data, decoder, where)
        except DamagedError as error:
            yield Fault(where, str(error), True, data)
        else:
            yield from warnings
            yield record
    plain = "" if block else source.named_encoding or encodings.UTF8
    source.encoding = ", ".join(decoder.used) or plain


def blocks(source: Source) -> Iterator[Block]:
    number, legacy = 0, ""
    for offset, data in _runs(source):
        if not (legacy or source.named_encoding or _is_utf8(data)):
            legacy = _legacy_of(source)
        pieces = data.split(b"\x1d")
        count = sum(1 if _is_sized(piece) else len(list(_within(piece, 0))) for piece in pieces)
        yield Block(data, count, number, offset, legacy)
        number += count


def _runs(source: Source) -> Iterator[tuple[int, bytes]]:
    """The file in pieces that end with a record, each with its offset."""
    offset, rest = 0, b""
    for chunk in source.chunks():
        data, terminator, rest = (rest + chunk).rpartition(b"\x1d")
        if data := data + terminator:
            yield offset, data
            offset += len(data)
        if len(rest) > limits.RECORD_BYTES:
            where = _("{file}, byte {offset}", file=source.name, offset=offset)
            raise InputError(too_large_record(), where)
    if rest:
        yield offset, rest


def _frames(source: Source) -> Iterator[tuple[int, bytes, int]]:
    """Each record's offset, its bytes, and how much padding stood before it."""
    for offset, data in _runs(source):
        for piece in data.split(b"\x1d"):
            if _is_one_record(piece):
                yield offset, piece, 0
            else:
                yield from _within(piece, offset)
            offset += len(piece) + 1


def _is_sized(piece: bytes) -> bool:
    return piece[:5] == b"%05d" % (len(piece) + 1)


def _is_one_record(piece: bytes) -> bool:
    """Whether the stated length is right, and the directory has an entry for each field."""
    return _is_sized(piece) and piece.count(b"\x1e") * 12 == piece.find(b"\x1e") - 12


def _within(piece: bytes, offset: int) -> Iterator[tuple[int, bytes, int]]:
    # A record that lost its terminator runs into the next one's leader.
    first = len(piece) - len(piece.lstrip(_PADDING))
    starts = [first]
    starts += (found.start() for found in LEADER_PATTERN.finditer(piece, first + 1))
    for start, end in zip(starts, [*starts[1:], len(piece)], strict=True):
        if piece[start:end].strip(_PADDING + b" "):
            yield offset + start, piece[start:end], first if start == first else 0


def _record(data: bytes, decoder: "_Decoder", where: str) -> tuple[MarcRecord, list[Fault]]:
    end = data.find(b"\x1e", 24)
    if end < 0:
        raise DamagedError(_("The record is cut off before its fields."))
    head = data[:end].decode("latin-1")
    numeric = end % 12 == 0 and data[24:end].isdigit()
    if not (numeric or _DIRECTORY.fullmatch(head, 24)):
        raise DamagedError(_("The record's directory is damaged."))
    body = data[end + 1 :]
    tags, starts = _column(end, 0, 3)(head), list(_column(end, 7, 12)(head))
    if body.count(b"\x1e") != len(starts) or body[-1:] != b"\x1e" or starts != sorted(starts):
        body = _by_directory(head, body)
    warnings = []
    if not _is_sized(data):
        message = _(
            "The leader gives the length {stated}, but the record has {real} bytes; "
            "it is read whole.",
            stated=head[:5],
            real=len(data) + 1,
        )
        warnings.append(Fault(where, message))
    text, warning = decoder.decode(body, head[9])
    if warning:
        warnings.append(Fault(where, warning, once=True))
    fields = list(map(add, tags, text.split(FIELD_END)))
    if not numeric:
        warnings += [bad_tag(where, f[:3], f[3:]) for f in fields if not is_tag(f[:3])]
        fields = [field for field in fields if is_tag(field[:3])]
    leader = undelimited(head[:24])
    if leader[9] != "a" and not text.isascii():
        leader = overwrite(leader, 9, "a")
    return MarcRecord(leader, fields, where, data), warnings


@lru_cache(maxsize=256)
def _column(end: int, start: int, stop: int) -> Callable[[str], Sequence[str]]:
    """Cuts the same characters out of each directory entry: far quicker than a loop."""
    cuts = [slice(at + start, at + stop) for at in range(24, end, 12)]
    return itemgetter(*cuts) if len(cuts) > 1 else lambda head: [head[cut] for cut in cuts]


def _by_directory(head: str, body: bytes) -> bytes:
    """The fields in directory order, for a record whose data lie in another."""
    fields = []
    for at in range(24, len(head), 12):
        length, start = int(head[at + 3 : at + 7]), int(head[at + 7 : at + 12])
        field = body[start : start + length]
        if len(field) != length or field.find(b"\x1e") != length - 1 or not length:
            raise DamagedError(_("Field {tag} is damaged or cut off.", tag=head[at : at + 3]))
        fields.append(field)
    if sum(map(len, fields)) < len(body.rstrip(_PADDING)):
        raise DamagedError(_("The record's directory is damaged."))
    return b"".join(fields)


class _Decoder:
    """Decodes record by record: a file put together from several may mix encodings."""

    def __init__(self, source: Source, legacy: str) -> None:
        self._source, self._given = source, legacy
        self._warned: set[tuple[str, str]] = set()
        self.used: dict[str, None] = {}

    @cached_property
    def _legacy(self) -> str:
        try:
            return self._given or _legacy_of(self._source)
        except InputError:
            if encodings.UTF8 in self.used:
                return encodings.UTF8
            raise

    def decode(self, body: bytes, declared: str) -> tuple[str, str]:
        encoding = self._source.named_encoding
        if body.isascii():
            escaped = b"\x1b" in body or b"&#x" in body
            if not escaped or declared == "a" or encoding == encodings.UTF8:
                return body.decode("ascii"), ""
            encoding = encodings.MARC8
        elif encoding is None:
            try:
                return body.decode(), self._note(encodings.UTF8, declared)
            except UnicodeDecodeError:
                encoding = self._legacy
        try:
            text = encodings.decode(body, encoding)
        except UnicodeDecodeError:
            raise DamagedError(encodings.misfit(encoding)) from None
        if encoding not in (encodings.UTF8, encodings.MARC8):
            text = marc8.resolve_references(text)
        return text, self._note(encoding, declared)

    def _note(self, encoding: str, declared: str) -> str:
        if (encoding, declared) in self._warned:
            return ""
        self._warned.add((encoding, declared))
        self.used[encoding] = None
        said = encodings.UTF8 if declared == "a" else encodings.MARC8
        if said == encoding:
            return ""
        return _(
            "The leader says {said}, but the text is read as {real}, here and in such records.",
            said=said,
            real=encoding,
        )


def _legacy_of(source: Source) -> str:
    frames = (data for _offset, data, _padding in _frames(source))
    return encodings.detect((data for data in frames if not _is_utf8(data)), source.name)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def write(record: MarcRecord, encode: Callable[[str], bytes] | None = None) -> bytes:
    """The record in UTF-8, or through `encode`."""
    if not record.fields:
        body = b""
    else:
        text = FIELD_END.join([field[3:] for field in record.fields]) + FIELD_END
        body = encode(text) if encode else text.encode()
    entries, start = [], 0
    for field, content in zip(record.fields, body.split(b"\x1e"), strict=False):
        length = len(content) + 1
        if length > MAX_FIELD:
            raise OversizeError(
                _("field {tag} has {size} bytes, over 9,999", tag=field[:3], size=length)
            )
        entries.append(f"{field[:3]}{length:04d}{start:05d}")
        start += length
    base = 25 + 12 * len(entries)
    size = base + start + 1
    if size > MAX_RECORD:
        raise OversizeError(_("the record has {size} bytes, over 99,999", size=size))
    old = record.leader
    scheme = " " if encode else old[9] if body.isascii() else "a"
    head = f"{size:05d}{old[5:9]}{scheme}22{base:05d}{old[17:20]}45{old[22:]}{''.join(entries)}"
    return (head + FIELD_END).encode("ascii", "replace") + body + RECORD_END.encode()
