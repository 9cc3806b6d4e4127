"""PoMeDS heading elements on their way in, from a list of headings or from descriptions."""

from collections.abc import Iterator

from authority.formats import xml
from authority.formats.pomeds import reader
from authority.formats.source import Source
from authority.formats.tables.importer import OWN, TableImporter
from authority.formats.tables.terms import ORIGIN
from thesaurus.records import Record
from thesaurus.relations import Relations


def headings(source: Source) -> Iterator[tuple[xml.Element, Record]]:
    for element in xml.elements(source, [f"{{*}}{name}" for name in reader.KINDS], False):
        # A description's own title proper is also called `title`.
        if xml.local_name(element) == "title" and element.find("{*}titleEntryWord") is None:
            continue
        kind, label = reader.read_heading(element)
        if label.text:
            record = Record(kind, labels=[label._replace(language=OWN)], origin=ORIGIN)
            record.id, record.uri = element.get("ID", ""), element.get("authorityhypref", "")
            yield element, record


class PomedsImporter(TableImporter):
    def records(
        self, source: Source, format: str, relations: Relations
    ) -> Iterator[tuple[str, Record]]:
        for element, record in headings(source):
            # A subject heading does not say whether it is a topic, a period or a genre.
            record.kind = "" if record.kind == "topic" else record.kind
            yield source.at_line(element.sourceline), record
