"""RDF files to N-Triples and back, through pyoxigraph."""

import io
import json
import re
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any

import pyoxigraph
from lxml import etree

from authority.formats import limits, nesting, xml
from authority.formats.exporter import Export
from authority.formats.rdf import terms
from authority.formats.source import CHUNK, Source, too_large_record
from authority.reports import Report
from thesaurus.errors import InputError
from thesaurus.text.messages import _

SYNTAXES = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
}
_IRI = r'<[^\x00-\x20<>"{}|^`\\]*+>'
_SOUND = re.compile(
    rf'^(?:{_IRI}|_:\S+) {_IRI} (?:{_IRI}|_:\S+|".*"(?:@[A-Za-z0-9-]+|\^\^{_IRI})?) \.$', re.M
)
_PREFIXES = re.compile(rb"\A(?:@prefix .*\n)*")
_TRIPLE = re.compile(r'(<[^<>\n]*>|_:\S+) (<[^<>\n]*>) (<[^<>\n]*>|[_"].*) \.')


def read_lines(source: Source, format: str, report: Report) -> Iterator[list[str]]:
    """Batches of N-Triples lines, each without its closing full stop."""
    with tempfile.TemporaryFile() as data, tempfile.TemporaryFile() as spool:
        data.writelines(_checked(source, format))
        data.seek(0)
        try:
            # N-Triples is Turtle, and files that start as the one often go on as the other.
            quads = pyoxigraph.parse(
                data,
                SYNTAXES["turtle" if format == "ntriples" else format],
                base_iri=Path(source.name).absolute().as_uri(),
                lenient=True,
                rename_blank_nodes=True,
            )
            output: Any = quads if format != "jsonld" else (quad.triple for quad in quads)
            pyoxigraph.serialize(output, spool, SYNTAXES["ntriples"])
        except MemoryError as error:
            raise InputError(too_large_record(), source.name) from error
        except (SyntaxError, ValueError) as error:
            line = getattr(error, "lineno", None)
            said = " ".join(str(getattr(error, "msg", error)).split())
            cause = _("The RDF cannot be read: {cause}", cause=said[:300])
            raise InputError(cause, source.at_line(line) if line else source.name) from error
        data.close()
        spool.seek(0)
        while block := spool.read(CHUNK) + spool.readline():
            text = block.decode()
            lines = text.split(" .\n")[:-1]
            sound = len(_SOUND.findall(text)) == len(lines) == text.count("\n")
            yield lines if sound else [_mended(line, source, report) for line in lines or [text]]


def _checked(source: Source, format: str) -> Iterator[bytes]:
    """The file as UTF-8 that pyoxigraph can be trusted with."""
    if format == "rdfxml":
        return _well_formed_xml(source)
    if sum(map(nesting.openings, source.texts())) > limits.NESTING:
        nesting.check_pieces(source.texts(), source.name)
    if format == "jsonld":
        _check_json_ld("".join(source.texts()), source)
    return map(str.encode, source.texts())


def _well_formed_xml(source: Source) -> Iterator[bytes]:
    """pyoxigraph takes a cut-off file for a whole one, and knows few entities: lxml goes first."""
    if "<!DOCTYPE" in source.head or "<!ENTITY" in source.head:
        yield etree.tostring(xml.document(source), encoding="utf-8")
        return
    xml.check(source)
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    for count, text in enumerate(source.texts()):
        yield line_ends.decode(text if count else xml.without_declaration(text)).encode()


def _check_json_ld(text: str, source: Source) -> None:
    def refuse_remote(pairs: list[tuple[str, Any]]) -> None:
        for key, value in pairs:
            for context in value if isinstance(value, list) else [value]:
                if key in ("@context", "@import") and isinstance(context, str):
                    cause = _(
                        "This JSON-LD needs the remote context {uri}, and Rendszó fetches nothing. "
                        "Put the context into the file, or use the Turtle form.",
                        uri=context,
                    )
                    raise InputError(cause, source.name)

    try:
        json.loads(text, object_pairs_hook=refuse_remote)
    except json.JSONDecodeError as error:
        cause = _("The JSON is damaged or cut off: {cause}.", cause=error.msg)
        raise InputError(cause, source.at_line(error.lineno)) from error


def _mended(line: str, source: Source, report: Report) -> str:
    """A space in an IRI is mended. A line break or a bracket in one means a lost `>`."""
    if _SOUND.fullmatch(line + " ."):
        return line
    found = _TRIPLE.fullmatch(line + " .")
    mended = []
    for term in found.groups() if found else ():
        valid = (
            terms.iri(term[1:-1])
            if term[0] == "<"
            else re.sub(r'(?<=")@\w+_\w+$', lambda m: m[0].replace("_", "-"), term)
        )
        message = _("The IRI {iri} is not valid; it is read as {valid}.", iri=term, valid=valid)
        if valid != term and (source.name, message) not in report.warnings:
            report.warn(source.name, message)
        mended.append(valid)
    if not _SOUND.fullmatch(" ".join(mended) + " ."):
        raise InputError(_("The RDF cannot be read: {cause}", cause=line[:300]), source.name)
    return " ".join(mended)


def write_rdf(
    export: Export, texts: Iterable[str], output: IO[bytes], prefixes: dict[str, str]
) -> None:
    """N-Triples in the syntax that the export's format names, or else its file's ending."""
    asked = (export.options.format, export.options.ending)
    syntax = next((name for name in asked if name in SYNTAXES), "rdfxml")
    if syntax == "ntriples":
        output.writelines(map(str.encode, texts))
        return
    with tempfile.TemporaryFile() as spool:
        for text in texts:
            spool.write((export.legal_rdf_xml(text) if syntax == "rdfxml" else text).encode())
        spool.seek(0)
        convert(spool, output, syntax, prefixes)


def convert(n_triples: IO[bytes], output: IO[bytes], format: str, prefixes: dict[str, str]) -> None:
    quads = pyoxigraph.parse(n_triples, SYNTAXES["ntriples"], lenient=True)
    # JSON-LD processors disagree on which terms may serve as prefixes; full IRIs are safe in all.
    named = None if format == "jsonld" else prefixes
    target: Any = _KeepingReturns(output) if format == "rdfxml" else output
    pyoxigraph.serialize(quads, target, SYNTAXES[format], prefixes=named)


def turtle_heading(prefixes: dict[str, str]) -> str:
    return "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in prefixes.items())


def turtle_piece(n_triples: str, prefixes: dict[str, str]) -> str:
    """Statements to follow the heading. Blank nodes keep their names from piece to piece."""
    piece = io.BytesIO()
    convert(io.BytesIO(n_triples.encode()), piece, "turtle", prefixes)
    return _PREFIXES.sub(b"", piece.getvalue(), count=1).decode()


class _KeepingReturns:
    """pyoxigraph writes a carriage return bare, and XML parsers then drop it."""

    def __init__(self, output: IO[bytes]) -> None:
        self._output = output
        self.flush = output.flush

    def write(self, data: bytes) -> int:
        self._output.write(data.replace(b"\r", b"&#13;"))
        return len(data)
