"""How many of a MARC file's data fields the model reads a statement in."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import authority
from authority.formats.marc import typed_records
from authority.formats.marc.reader import reader_for
from authority.formats.marc.record import block_of, tag_of
from thesaurus import InputError


def shares(corpus: Path, folder: Path) -> Iterator[str]:
    """A line a file. Field 040, and the local fields, which have a 9 in their tag, do not count."""
    for path in sorted(corpus.iterdir()):
        with authority.connect(folder / f"{path.name}.rendszo") as file:
            try:
                file.import_files(path)
            except InputError:
                continue
            total, unread, settings = 0, Counter[str](), (file.vocabularies(), file.relations())
            for brief in file.browse(limit=10**6):
                record = file.record(brief.id or "", links=False)
                reader = reader_for(record, record.origin, *settings)
                for field in typed_records.read(file.as_marc(record.id)).fields:
                    if tag_of(field) >= "010" and tag_of(field) != "040" and "9" not in field[:3]:
                        total += 1
                        unread[tag_of(field)] += not (block_of(field) == "1" or reader.items(field))
        most = ", ".join(tag for tag, count in unread.most_common(4) if count)
        yield f"{path.name:<28}{1 - unread.total() / total:7.1%} of {total:<7}unread: {most}"
