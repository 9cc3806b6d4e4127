"""PoMeDS heading elements."""

from typing import IO

from lxml import etree
from lxml.builder import E

from authority.formats import xml
from authority.formats.exporter import Export
from authority.formats.marc.headings.reader import parts_of
from authority.formats.pomeds.writer import write_heading
from thesaurus.records import FORMER, REFERENCE, RETIRED, Part, Record
from thesaurus.text.messages import _, later

_NAMES = ("person", "family", "corporate", "meeting", "title", "place")


def _element(export: Export, record: Record) -> xml.Element | None:
    text = export.legal_xml(record.heading)
    if record.kind not in _NAMES:
        return E.subjectHeading(text, subjectheadings=record.vocabulary)
    parts = [Part(t, xml.legal(v)[0]) for t, v in parts_of(record.labels[0], record.kind)]
    return write_heading(text, parts, record.kind)


def write(export: Export, output: IO[bytes]) -> None:
    output.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<headings>\n')
    for record in export.records():
        if record.status in (REFERENCE, RETIRED):
            export.leave_out(later("non-descriptors and retired records left out"))
            continue
        element = _element(export, record)
        if element is None:
            export.report.records -= 1
            message = _("PoMeDS has no form for this heading, so it is left out.")
            export.report.reject(f"{record.id} {record.heading}", message)
            continue
        export.mints(record)
        element.set("ID", record.id)
        element.set("authoritysource", export.vocabularies[record.vocabulary].agency_code)
        element.set("authorityhypref", record.uri)
        element.set("authoritydate", record.modified[:10])
        others = len(record.items()) - 1 - sum(label.role == FORMER for label in record.labels)
        export.lose(later("variants, notes, numbers and links left out"), others)
        output.write(etree.tostring(element, encoding="utf-8") + b"\n")
    output.write(b"</headings>\n")
