"""The formats by name. A new one is a folder and a row here."""

import os
from collections.abc import Mapping

from authority.formats.dublin_core import format as dublin_core
from authority.formats.format import Format, Sign
from authority.formats.forms import Statements
from authority.formats.marc import format as marc
from authority.formats.pomeds import format as pomeds
from authority.formats.rdf import format as rdf
from authority.formats.source import Source
from authority.formats.tables import format as tables
from thesaurus.errors import InputError
from thesaurus.relations import Relations
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

FORMATS: dict[str, Format] = {
    "marc": marc.ISO_2709,
    "marcxml": marc.MARCXML,
    "mrk": marc.MNEMONIC,
    "marc-json": marc.JSON,
    "aleph": marc.ALEPH,
    "turtle": rdf.TURTLE,
    "rdfxml": rdf.RDF_XML,
    "ntriples": rdf.N_TRIPLES,
    "jsonld": rdf.JSON_LD,
    "csv": tables.CSV,
    "tsv": tables.TSV,
    "xlsx": tables.XLSX,
    "text": tables.TEXT,
    "dc": dublin_core.DC,
    "mads": rdf.MADS,
    "bibframe": rdf.BIBFRAME,
    "pomeds": pomeds.POMEDS,
}
# The origins whose sources say more than the model holds.
ORIGINS = {"marc21": marc.statements, "oszk": marc.statements, "skos": rdf.statements}


def named(name: str) -> Format:
    if name not in FORMATS:
        known = ", ".join(FORMATS)
        raise InputError(
            _("There is no format “{name}”. The formats are: {known}.", name=name, known=known)
        )
    return FORMATS[name]


def statements(origin: str, held: Mapping[str, Vocabulary], relations: Relations) -> Statements:
    return ORIGINS[origin](origin, held, relations)


def by_ending(path: str) -> str | None:
    ending = os.path.splitext(path.lower().removesuffix(".gz"))[1]
    return next((name for name, format in FORMATS.items() if ending in format.endings), None)


def detect(source: Source) -> str:
    """The format of a file, by its content. Its ending only tells plain text from a table."""
    if not source.head.strip():
        raise InputError(_("The file is empty."), source.name)
    for sign in Sign:
        if sign > Sign.HINT and source.is_xml:
            raise InputError(_("This XML is neither MARCXML, RDF/XML nor PoMeDS."), source.name)
        if sign == Sign.PLAIN_TEXT and source.is_binary:
            break
        for name, format in FORMATS.items():
            # Any text will do only where the ending does not promise something else.
            allowed = sign != Sign.ANY_TEXT or by_ending(source.name) in (None, name)
            if allowed and any(test(source) for own, test in format.signs if own == sign):
                return name
    raise InputError(
        _("The content is in no format that Rendszó reads. It may be damaged."), source.name
    )
