"""The authority records of a MARC file, apart from what is damaged or something else."""

import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import islice

from authority.batches import batches
from authority.formats.encodings import UTF8
from authority.formats.importer import Read
from authority.formats.marc.reader import DELETED
from authority.formats.marc.record import Fault, MarcRecord, odd_codes
from authority.formats.marc.survey import is_bibliographic, other_format, other_format_message
from authority.formats.marc.syntaxes import iso2709
from authority.formats.marc.syntaxes.readers import read_marc
from authority.formats.source import Source
from authority.reports import Report
from authority.workers import spread
from thesaurus.errors import InputError
from thesaurus.text.messages import _

_ODD_CODE = re.compile("\x1f[^\x00-\x7f]")


class RecordFilter:
    def __init__(self, report: Report) -> None:
        self._report = report
        self.bibliographic = 0

    def batches(self, source: Source, format: str) -> Generator[list[Read], None, None]:
        done = 0
        if format == "marc" and source.named_encoding in (None, UTF8):
            job = partial(_flawless, source.name)
            with closing(spread(job, iso2709.blocks(source))) as blocks:
                for reads in blocks:
                    if reads is None:
                        break
                    done += len(reads)
                    yield from filter(None, [reads])
                else:
                    source.encoding = UTF8
                    return
        # A flaw or another encoding can only be judged with the whole file in view.
        yield from batches(islice(self.authority_records(read_marc(source, format)), done, None))

    def authority_records(self, records: Iterable[MarcRecord | Fault]) -> Iterator[Read]:
        report = self._report
        for found in records:
            if isinstance(found, Fault):
                report.note(found.where, found.message, found.rejected)
                continue
            text = found.pack()
            if is_bibliographic(found):
                self.bibliographic += 1
                report.reject(found.where, _("This is not an authority record."))
            elif (found.leader[6] != "z" or "\x1e2" in text) and (name := other_format(found)):
                report.reject(found.where, other_format_message(name))
            elif "\x1e1" not in text and found.leader[5] not in DELETED:
                report.reject(found.where, _("The record has no heading (1XX)."))
            else:
                for fault in odd_codes(found) if _ODD_CODE.search(text) else ():
                    report.warn(fault.where, fault.message)
                yield text, found.where


def _flawless(name: str, block: iso2709.Block) -> list[Read] | None:
    """The block's records, if they are UTF-8 and there is nothing to say about any of them."""
    report = Report()
    with suppress(InputError), Source(name, data=block.data) as source:
        reads = list(
            RecordFilter(report).authority_records(iso2709.read(source, block.number, block.offset))
        )
        complete = len(reads) == block.data.count(b"\x1d")
        if complete and not report.warnings and source.encoding == UTF8:
            return reads
    return None
