"""SKOS in four syntaxes, MADS/RDF and BIBFRAME as formats."""

import re
from collections.abc import Mapping
from typing import IO

from authority.formats.exporter import Export
from authority.formats.format import Format, Sign
from authority.formats.forms import Statements
from authority.formats.importer import Importer
from authority.formats.source import Source
from thesaurus.relations import Relations
from thesaurus.vocabulary import Vocabulary

_TURTLE = re.compile(r"^\s*(?:@prefix|@base|PREFIX\s+\S*:|BASE\s+<)", re.M | re.IGNORECASE)
_TRIPLE = re.compile(r"\A(?:\s*#.*\n)*\s*(?:<[^>\n]*>|_:\S+)\s+(?:<[^>\n]*>|a\s)")
_N_TRIPLE = re.compile(r"(?:<[^>]*>|_:\S+)\s*<[^>]*>\s*(?:<[^>]*>|_:\S+|\".*\"\S*)\s*\.|#.*|")


def _importer() -> type[Importer]:
    from authority.formats.rdf.importer import RdfImporter

    return RdfImporter


def _write(export: Export, output: IO[bytes]) -> None:
    from authority.formats.rdf import bibframe, mads
    from authority.formats.rdf.skos import exporter

    writers = {"mads": mads.write, "bibframe": bibframe.write}
    writers.get(export.options.format, exporter.write)(export, output)


def statements(origin: str, held: Mapping[str, Vocabulary], relations: Relations) -> Statements:
    from authority.formats.rdf.skos.statements import SkosStatements

    return SkosStatements(held, relations)


def _starts_with_a_triple(source: Source) -> bool:
    return _TRIPLE.match(source.head) is not None and not source.is_xml


def _is_turtle(source: Source) -> bool:
    if _TURTLE.search(source.head) and not source.head.startswith("<?"):
        return True
    lines = source.head.splitlines() if _starts_with_a_triple(source) else []
    plain = all(_N_TRIPLE.fullmatch(line.strip()) for line in lines[:-1] or lines)
    return bool(lines) and (not plain or source.ending == ".ttl")


_TURTLE_SIGNS = (Sign.PROLOGUE, _is_turtle), (Sign.PLAIN_TEXT, lambda s: s.ending == ".ttl")
_NAMESPACE = Sign.NAMESPACE, lambda s: s.is_xml and "22-rdf-syntax-ns#" in s.head

_SKOS = Format((), _write, _importer, has_collections=True)
TURTLE = _SKOS._replace(endings=(".ttl",), signs=_TURTLE_SIGNS)
RDF_XML = _SKOS._replace(endings=(".rdf",), signs=(_NAMESPACE,), is_xml=True)
N_TRIPLES = _SKOS._replace(endings=(".nt",), signs=((Sign.PROLOGUE, _starts_with_a_triple),))
JSON_LD = _SKOS._replace(endings=(".jsonld",), signs=((Sign.NAMESPACE, lambda s: s.is_json),))
MADS = BIBFRAME = Format((), _write, is_xml=True)
