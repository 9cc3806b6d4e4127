"""The authority records of a MARC file, apart from what is damaged or something else."""

import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from authority.batches import batches
from authority.formats.encodings import UTF8
from authority.formats.importer import Read
from authority.formats.marc.reader import DELETED
from authority.formats.marc.record import Block, Fault, MarcRecord, NotInBlocksError, odd_codes
from authority.formats.marc.survey import is_bibliographic, other_format, other_format_message
from authority.formats.marc.syntaxes import iso2709, marcxml
from authority.formats.marc.syntaxes.readers import read_marc
from authority.formats.source import CHUNK, Source
from authority.reports import Report
from authority.workers import spread
from thesaurus.errors import InputError
from thesaurus.text.messages import _

_ODD_CODE = re.compile("\x1f[^\x00-\x7f]")
_IN_BLOCKS = {"marc": iso2709, "marcxml": marcxml}


class _Sorted(NamedTuple):
    found: list[Read | Fault]
    encoding: str


class RecordFilter:
    def __init__(self, report: Report) -> None:
        self._report = report
        self.bibliographic = 0

    def batches(self, source: Source, format: str) -> Generator[list[Read], None, None]:
        done = 0
        if format in _IN_BLOCKS and source.size > CHUNK:
            with (
                suppress(InputError, NotInBlocksError),
                closing(_by_helpers(source, format)) as blocks,
            ):
                for found in blocks:
                    done += len(found)
                    yield from filter(None, [list(self._reported(found))])
                return
        # Some flaws can only be judged with the whole file in view.
        rest = islice(_sorted_out(read_marc(source, format)), done, None)
        yield from batches(self._reported(rest))

    def _reported(self, found: Iterable[Read | Fault]) -> Iterator[Read]:
        for one in found:
            if isinstance(one, Fault):
                self.bibliographic += one.message == _not_an_authority()
                self._report.note(one.where, one.message, one.rejected)
            else:
                yield one


def _not_an_authority() -> str:
    return _("This is not an authority record.")


def _sorted_out(records: Iterable[MarcRecord | Fault]) -> Iterator[Read | Fault]:
    for found in records:
        if isinstance(found, Fault):
            yield found
            continue
        text = found.pack()
        if is_bibliographic(found):
            yield Fault(found.where, _not_an_authority(), True)
        elif (found.leader[6] != "z" or "\x1e2" in text) and (name := other_format(found)):
            yield Fault(found.where, other_format_message(name), True)
        elif "\x1e1" not in text and found.leader[5] not in DELETED:
            yield Fault(found.where, _("The record has no heading (1XX)."), True)
        else:
            yield from odd_codes(found) if _ODD_CODE.search(text) else ()
            yield text, found.where


def _by_helpers(source: Source, format: str) -> Generator[list[Read | Fault], None, None]:
    """What reading the whole file gives, block by block."""
    job = partial(
        _read_block, source.name, format, source.named_encoding if format == "marc" else UTF8
    )
    said, used = set[str](), dict[str, None]()
    with closing(spread(job, _IN_BLOCKS[format].blocks(source))) as blocks:
        for block in blocks:
            if block is None:
                raise NotInBlocksError
            once = [one for one in block.found if isinstance(one, Fault) and one.once]
            again = [one for one in once if one.message in said]
            said.update(one.message for one in once)
            used |= dict.fromkeys(filter(None, block.encoding.split(", ")))
            yield [one for one in block.found if one not in again] if again else block.found
    if format == "marc":
        source.encoding = ", ".join(used) or source.named_encoding or UTF8


def _read_block(name: str, format: str, encoding: str | None, block: Block) -> _Sorted | None:
    """None if the block cannot be read by itself."""
    with suppress(InputError), Source(name, encoding, block.data) as source:
        found = list(_sorted_out(_IN_BLOCKS[format].read(source, block)))
        if sum(not isinstance(one, Fault) or one.rejected for one in found) == block.records:
            return _Sorted(found, source.encoding)
    return None
