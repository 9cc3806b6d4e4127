"""The format registry. A format's module is imported only when it is used."""

import os
import re
from importlib import import_module
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from thesaurus.text.errors import InputError
from thesaurus.text.messages import _

if TYPE_CHECKING:
    from thesaurus.text.sources import Source


class Format(NamedTuple):
    endings: tuple[str, ...]
    # Modules of this package: one with a class `Intake`, one with a function `write`.
    reader: str | None
    writer: str
    is_xml: bool = False
    takes_encoding: bool = False


FORMATS = {
    "marc": Format((".mrc", ".marc", ".iso"), "marc_in", "marc_out", takes_encoding=True),
    "marcxml": Format((".xml", ".marcxml", ".mrcx"), "marc_in", "marc_out", is_xml=True),
    "mrk": Format((".mrk",), "marc_in", "marc_out", takes_encoding=True),
    "marc-json": Format((".json",), "marc_in", "marc_out"),
    "aleph": Format((".seq", ".aleph", ".alephseq"), "marc_in", "marc_out", takes_encoding=True),
    "turtle": Format((".ttl",), "skos_in", "skos_out"),
    "rdfxml": Format((".rdf",), "skos_in", "skos_out", is_xml=True),
    "ntriples": Format((".nt",), "skos_in", "skos_out"),
    "jsonld": Format((".jsonld",), "skos_in", "skos_out"),
    "csv": Format((".csv",), "tables_in", "tables_out", takes_encoding=True),
    "tsv": Format((".tsv", ".tab"), "tables_in", "tables_out", takes_encoding=True),
    "xlsx": Format((".xlsx",), "tables_in", "tables_out"),
    "text": Format((".txt",), "tables_in", "tables_out", takes_encoding=True),
    "dc": Format((), None, "dc_out", is_xml=True),
    "mads": Format((), None, "mads_out", is_xml=True),
    "bibframe": Format((), None, "bibframe_out", is_xml=True),
    "pomeds": Format((), "pomeds_in", "pomeds_out", is_xml=True),
}
RDF_SYNTAXES = ("turtle", "rdfxml", "ntriples", "jsonld")

_ISO_2709 = re.compile(rb"[\d ]{5}[ -~]{7}\d{5}[ -~]{7}(?:...\d{9})+\x1e")
_XML = re.compile(
    r"<[?!]|<[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?(?:\s+[\w:.-]+\s*=|\s*/?>\s*(?:<[^h]|$))"
)
_TURTLE = re.compile(r"^\s*(?:@prefix|@base|PREFIX\s+\S*:|BASE\s+<)", re.M | re.IGNORECASE)
_TRIPLE = re.compile(r"\A(?:\s*#.*\n)*\s*(?:<[^>\n]*>|_:\S+)\s+(?:<[^>\n]*>|a\s)")
_N_TRIPLE = re.compile(r"(?:<[^>]*>|_:\S+)\s*<[^>]*>\s*(?:<[^>]*>|_:\S+|\".*\"\S*)\s*\.|#.*|")


def named(name: str) -> Format:
    if name not in FORMATS:
        known = ", ".join(FORMATS)
        raise InputError(
            _("There is no format “{name}”. The formats are: {known}.", name=name, known=known)
        )
    return FORMATS[name]


def by_ending(path: str) -> str | None:
    ending = os.path.splitext(path.lower().removesuffix(".gz"))[1]
    return next((name for name, format in FORMATS.items() if ending in format.endings), None)


def load(module: str) -> Any:
    return import_module(f"{__package__}.{module}")


def detect(source: "Source") -> str:
    """The format of a file, by its content; its ending only tells plain text from a table."""
    from authority.marc import mnemonic

    head, ending = source.head, by_ending(source.name)
    if not head.strip():
        raise InputError(_("The file is empty."), source.name)
    if source.start.startswith(b"PK\x03\x04"):
        return "xlsx"
    if source.start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(_("This is an old Office file. Save it as xlsx or CSV."), source.name)
    if _ISO_2709.search(source.start) or b"\x1e\x1d" in source.start:
        return "marc"
    if _TURTLE.search(head) and not head.startswith("<?"):
        return "turtle"
    if _TRIPLE.match(head) and not _XML.match(head):
        lines = head.splitlines()
        plain = all(_N_TRIPLE.fullmatch(line.strip()) for line in lines[:-1] or lines)
        return "ntriples" if plain and ending != "turtle" else "turtle"
    if _XML.match(head):
        return _xml_format(head, source.name)
    if re.match(r'\{\s*["}]|\[\s*[{\]]', head):
        return "marc-json" if re.search(r'"(?:leader|fields)"\s*:', head) else "jsonld"
    if re.search(r"^\d{9} \w{3}.. L ", head[:2000], re.M):
        return "aleph"
    # A table's cell may hold a heading that is typed as a field, but its header does not.
    first_field = mnemonic.FIRST_LINE.search(head[:2000])
    if first_field and not (ending in ("csv", "tsv") and first_field.start()):
        return "mrk"
    return _plain_format(source, ending)


def _xml_format(head: str, name: str) -> str:
    if re.search(r"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)\b|MARC21/slim", head):
        return "marcxml"
    if re.search(
        r"<(?:personName|corporateName|meetingName|geographicName|subjectHeading|titleEntryWord|mainEntry|headings)\b",
        head,
    ):
        return "pomeds"
    if "22-rdf-syntax-ns#" in head:
        return "rdfxml"
    if re.search(r"<(?:[\w.-]+:)?(?:collection|record|OAI-PMH)\b", head):
        return "marcxml"
    raise InputError(_("This XML is neither MARCXML, RDF/XML nor PoMeDS."), name)


def _plain_format(source: "Source", ending: str | None) -> str:
    from thesaurus.relations import Relations
    from thesaurus.tables.sheets import delimiter_of

    head = source.head
    binary = len(re.findall("[\x00-\x08\x0e-\x19\x1c-\x1f]", head)) * 200 > len(head)
    if ending == "turtle" and not binary:
        return ending
    if not binary and not head.startswith("%PDF"):
        known, delimiter = delimiter_of(list(islice(source.lines(), 60)), source, Relations(), {})
        if known > 1 or ending in ("csv", "tsv"):
            return "tsv" if delimiter == "\t" else "csv"
        if ending in ("text", None):
            return "text"
    raise InputError(
        _("The content is in no format that Rendszó reads. It may be damaged."), source.name
    )
