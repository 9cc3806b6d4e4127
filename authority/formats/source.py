"""An input file: unpacked and decoded in one place, for every reader."""

import codecs
import gzip
import io
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from functools import cached_property
from typing import IO, Self

from authority.formats import encodings, limits
from authority.formats.marc.marc8 import resolve_references
from thesaurus.errors import InputError
from thesaurus.text.messages import _

CHUNK = limits.MEGABYTE
_HEAD = 64 * 1024
_XML = re.compile(
    r"<[?!]|<[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?(?:\s+[\w:.-]+\s*=|\s*/?>\s*(?:<[^h]|$))"
)
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")


class Source:
    """A file to read, as often as needed. Close it, or use it in a `with`."""

    def __init__(
        self, name: str | os.PathLike[str], encoding: str | None = None, data: bytes | None = None
    ) -> None:
        self.name = os.fspath(name)
        self.named_encoding = encodings.canonical(encoding) if encoding else None
        try:
            self._file = self._unpacked(self._open() if data is None else io.BytesIO(data))
        except OSError as error:
            cause = _("The file cannot be read: {cause}.", cause=error.strerror or error)
            raise InputError(cause, self.name) from error
        self.size = self._file.seek(0, os.SEEK_END)

    def _open(self) -> IO[bytes]:
        file = open(self.name, "rb")  # noqa: SIM115 - closed by close()
        if file.seekable():
            return file
        with file:
            copy = tempfile.TemporaryFile()  # noqa: SIM115
            shutil.copyfileobj(file, copy)
        copy.seek(0)
        return copy

    def _unpacked(self, file: IO[bytes]) -> IO[bytes]:
        if file.read(2) != b"\x1f\x8b":
            return file
        limit = limits.unpacked_limit(file.seek(0, os.SEEK_END))
        file.seek(0)
        unpacked = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            with file, gzip.open(file) as packed:
                while chunk := packed.read(CHUNK):
                    unpacked.write(chunk)
                    if unpacked.tell() > limit:
                        raise too_large_unpacked(self.name, limit)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(_("The gzip file is damaged or cut off."), self.name) from error
        return unpacked

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def binary(self) -> IO[bytes]:
        self._file.seek(0)
        return self._file

    @property
    def position(self) -> int:
        return self._file.tell()

    def chunks(self) -> Iterator[bytes]:
        """The bytes from the start. Each pass keeps its own place."""
        offset = 0
        while self._file.seek(offset) < self.size:
            chunk = self._file.read(CHUNK)
            offset += len(chunk)
            yield chunk

    @cached_property
    def start(self) -> bytes:
        return self.binary().read(_HEAD)

    @cached_property
    def head(self) -> str:
        """The beginning, decoded well enough to recognise a format."""
        text = self.start.decode(encodings.marked(self.start) or "utf-8", "replace")
        return text.lstrip("\ufeff \t\r\n")

    @property
    def ending(self) -> str:
        return os.path.splitext(self.name.lower().removesuffix(".gz"))[1]

    @property
    def is_xml(self) -> bool:
        return _XML.match(self.head) is not None

    @property
    def is_json(self) -> bool:
        return re.match(r'\{\s*["}]|\[\s*[{\]]', self.head) is not None

    @property
    def is_binary(self) -> bool:
        controls = re.findall("[\x00-\x08\x0e-\x19\x1c-\x1f]", self.head)
        return len(controls) * 200 > len(self.head) or self.head.startswith("%PDF")

    @cached_property
    def encoding(self) -> str:
        declared = _DECLARATION.match(self.start)
        hint = declared[1].decode() if declared else ""
        return (
            self.named_encoding
            or encodings.marked(self.start)
            or encodings.detect(self.chunks(), self.name, hint)
        )

    def texts(self) -> Iterator[str]:
        """The decoded text in pieces, without a byte-order mark."""
        decoder = encodings.decoder(self.encoding)
        line, first = 1, True
        try:
            for chunk in self.chunks():
                text = decoder.decode(chunk)
                line += text.count("\n")
                yield text.lstrip("\ufeff") if first else text
                first = False
            yield decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            line += codecs.decode(error.object[: error.start], "latin-1").count("\n")
            raise InputError(encodings.misfit(self.encoding), self.at_line(line)) from error

    def lines(self) -> Iterator[str]:
        """The lines without their ends, whichever system wrote them."""
        rest, count = "", 0
        for text in self.texts():
            text = rest + text

            held = "\r" if text.endswith("\r") else ""
            text = text.removesuffix(held).replace("\r\n", "\n").replace("\r", "\n")
            *lines, rest = text.split("\n")
            rest += held
            count += len(lines)
            yield from map(self._resolved, lines)
            self.check_size(len(rest), count + 1)
        if rest := rest.rstrip("\r\x1a"):
            yield self._resolved(rest)

    def _resolved(self, line: str) -> str:
        return line if self.encoding.startswith("utf") else resolve_references(line)

    def pieces(self, start: re.Pattern[str]) -> Iterator[tuple[int, str]]:
        """The text cut before each match, with the line that each piece starts on."""
        rest, line = "", 1
        for text in self.texts():
            rest, done = rest + text, 0
            for found in start.finditer(rest, 1):
                yield line, rest[done : found.start()]
                line, done = line + rest.count("\n", done, found.start()), found.start()
            rest = rest[done:]
            self.check_size(len(rest), line)
        yield line, rest

    def check_size(self, size: int, line: int) -> None:
        """Refuse a record or line that has grown past the limit."""
        if size > limits.RECORD_BYTES:
            raise InputError(too_large_record(), self.at_line(line))

    def at_line(self, line: int) -> str:
        return _("{file}, line {line}", file=self.name, line=line)


def too_large_record() -> str:
    size = limits.RECORD_BYTES // limits.MEGABYTE
    return _("A record or line is larger than the limit of {size} MB.", size=size)


def too_large_unpacked(name: str, limit: int) -> InputError:
    cause = _("Unpacked, the file is over the limit of {size} MB.", size=limit // limits.MEGABYTE)
    return InputError(cause, name)
