"""Dublin Core: one `oai_dc` record for each vocabulary and each heading."""

from collections.abc import Iterable, Iterator
from typing import IO

from authority.formats import xml
from authority.formats.exporter import Export
from thesaurus.records import ETO, Record
from thesaurus.text.messages import later
from thesaurus.vocabulary import Vocabulary

OAI_DC = "http://www.openarchives.org/OAI/2.0/oai_dc/"
_DC = "http://purl.org/dc/elements/1.1/"


def dc_element(elements: Iterable[tuple[str, str]], namespace: str = OAI_DC) -> str:
    body = "".join(
        f"  <dc:{name}>{xml.escape(text)}</dc:{name}>\n" for name, text in elements if text
    )
    prefix = "oai_dc" if namespace == OAI_DC else "srw_dc"
    return f'<{prefix}:dc xmlns:{prefix}="{namespace}" xmlns:dc="{_DC}">\n{body}</{prefix}:dc>\n'


def elements_of(record: Record, vocabulary: Vocabulary) -> Iterator[tuple[str, str]]:
    yield from (("title", record.heading), ("identifier", record.uri), ("type", record.kind))
    yield from (
        ("identifier", f"({x.scheme}){x.value}") for x in record.identifiers if not x.cancelled
    )
    yield from (("subject", text) for text in record.variants)
    yield from (("description", f"{fact.type}: {fact.value}") for fact in record.facts)
    for value, scheme in record.notations:
        yield "subject", f"ETO {value}" if scheme == ETO else value
    for note in record.public_notes:
        yield "source" if note.type == "source" else "description", note.text
    yield from (("relation", f"{link.relation} {link.heading}") for link in record.links)
    yield from (("relation", mapping.uri) for mapping in record.mappings)
    yield "language", record.labels[0].language
    yield "publisher", vocabulary.description.get("publisher", "")
    yield "rights", vocabulary.description.get("rights", "")
    yield "date", record.modified


def write(export: Export, output: IO[bytes]) -> None:
    output.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<records>\n')
    for vocabulary in export.exported if export.is_whole else ():
        own = {"title": vocabulary.name, "identifier": vocabulary.base, "type": "vocabulary"}
        described = own | {"language": vocabulary.language} | vocabulary.description
        output.write(export.legal_xml(dc_element(described.items())).encode())
    for record in export.records():
        export.mints(record)
        export.lose(later("links written as plain text"), len(record.links))
        export.lose(later("internal notes left out"), len(record.notes) - len(record.public_notes))
        element = dc_element(elements_of(record, export.vocabularies[record.vocabulary]))
        output.write(export.legal_xml(element).encode())
    output.write(b"</records>\n")
