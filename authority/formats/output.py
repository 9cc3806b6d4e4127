"""Writing a file: its encoding, what did not fit, and never leaving half of one."""

import glob
import gzip
import os
import re
import secrets
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, cast

from authority.formats import encodings
from authority.reports import ExportReport
from thesaurus.errors import RendszoError
from thesaurus.text.messages import _, later

_ILLEGAL = later("control characters replaced, since XML forbids them")
_ILLEGAL_ESCAPE = re.compile(r"(?<!\\)((?:\\\\)*)\\(?:[bf]|u00(?:0[0-8BCEF]|1.)|uFFF[EF])")


class Output:
    def __init__(self, format: str, encoding: str | None = None) -> None:
        self.report = ExportReport(format=format)
        self.losses: Counter[str] = Counter()
        self.encoding = encodings.canonical(encoding or encodings.UTF8)

    def encode(self, text: str, where: str) -> bytes:
        """The text in the chosen encoding; what does not fit becomes `&#xXXXX;` and is reported."""
        if self.encoding == encodings.UTF8:
            return text.encode()
        data, unfit = encodings.encode(text, self.encoding)
        for char in dict.fromkeys(unfit):
            message = _(
                "{encoding} has no “{char}”; it is written as &#x{code};.",
                encoding=self.encoding,
                char=char,
                code=format(ord(char), "04X"),
            )
            self.report.warn(where, message)
            self.losses[later("characters written as numeric references")] += unfit.count(char)
        return data

    def write_text(self, output: IO[bytes], pieces: Iterable[tuple[str, str]]) -> None:
        """Write (text, where it comes from) in the chosen encoding."""
        if self.encoding in ("utf-16", "utf-32", "utf-8-sig"):
            output.write("".encode(self.encoding))
            unmarked = self.encoding.removesuffix("-sig")
            self.encoding = (
                unmarked if unmarked == encodings.UTF8 else f"{unmarked}-{sys.byteorder[0]}e"
            )
        for text, where in pieces:
            output.write(self.encode(text, where))

    def legal_xml(self, text: str) -> str:
        from authority.formats import xml

        text, count = xml.legal(text)
        self.lose(_ILLEGAL, count)
        return text

    def legal_rdf_xml(self, n_triples: str) -> str:
        text, count = _ILLEGAL_ESCAPE.subn(lambda m: m[1] + "\ufffd", n_triples)
        self.lose(_ILLEGAL, count)
        return self.legal_xml(text)

    def lose(self, what: str, count: int) -> None:
        if count:
            self.losses[what] += count


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file to write that takes the place of `path` only once it is complete."""
    with stand_in(path) as name, open(name, "wb") as file:
        if os.fspath(path).lower().endswith(".gz"):
            with gzip.GzipFile("", "wb", fileobj=file) as packed:
                yield cast(IO[bytes], packed)
        else:
            yield file
        if os.path.isfile(name):
            file.flush()
            os.fsync(file.fileno())


@contextmanager
def stand_in(path: str | os.PathLike[str]) -> Iterator[str]:
    """A name beside `path` to write under, renamed at the end. A device or pipe gets none."""
    name = os.path.realpath(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            yield os.fspath(path)
            return
        # What a killed run left behind.
        for left in glob.glob(f"{glob.escape(name)}.{'[0-9a-f]' * 8}.part"):
            with suppress(OSError):
                os.remove(left)
        partial = f"{name}.{secrets.token_hex(4)}.part"
        try:
            yield partial
            with suppress(OSError):
                os.chmod(partial, os.stat(name).st_mode)
            os.replace(partial, name)
        finally:
            with suppress(OSError):
                os.remove(partial)
    except OSError as error:
        cause = error.strerror or error
        raise RendszoError(
            _("{file} cannot be written: {cause}.", file=os.fspath(path), cause=cause)
        ) from error
