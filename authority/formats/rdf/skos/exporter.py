"""SKOS on its way out."""

import re
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import IO

from authority.formats.exporter import Export
from authority.formats.rdf import syntaxes, terms
from authority.formats.rdf.skos import definitions
from authority.formats.rdf.skos.export_batches import Describer, Needs
from authority.formats.rdf.skos.importer import described
from authority.formats.rdf.skos.reader import nodes_of
from authority.formats.rdf.skos.writer import scheme_of
from authority.formats.rdf.terms import Triple
from authority.workers import spread
from thesaurus.vocabulary import Vocabulary

_SCHEME_PROSE = re.compile(r"<http://purl.org/dc/(?:terms|elements/1.1)/(\w+)>")


def write(export: Export, output: IO[bytes]) -> None:
    syntax = export.options.format
    with closing(pieces(export, as_turtle=syntax == "turtle")) as texts:
        if syntax == "turtle":
            output.write(syntaxes.turtle_heading(terms.PREFIXES).encode())
            output.writelines(map(str.encode, texts))
        else:
            syntaxes.write_rdf(export, texts, output, terms.PREFIXES)


def pieces(
    export: Export, as_turtle: bool = False, most_helpers: int = 2
) -> Generator[str, None, None]:
    """The whole export, as N-Triples or as Turtle without its prefixes."""
    needs, describer = Needs(), Describer(export, as_turtle)
    # Each helper remembers the link targets that it has seen, so more would cost much memory.
    with closing(spread(describer, export.key_batches(), most_helpers)) as answers:
        for answer in answers:
            text, asked, counts = describer(answer) if isinstance(answer, list) else answer
            needs.add(asked)
            export.add_counts(counts)
            yield text
    yield from map(describer.spelled, _after_the_records(export, needs))


def _after_the_records(export: Export, needs: Needs) -> Iterator[str]:
    defined: set[str] = set()
    for vocabulary in export.exported:
        held = export.passengers(vocabulary.name) if export.is_whole else {}
        defined |= held.keys()
        held = {subject: _without_tops(text, needs.lowered) for subject, text in held.items()}
        source = held.pop(scheme_of(vocabulary), "")
        yield terms.lines(_scheme(vocabulary, source, needs, export.is_whole))
        yield "".join(held.values())
    if needs.generated:
        yield terms.lines(list(definitions.definitions(needs.used - defined, export.relations)))


def _without_tops(text: str, lowered: set[str]) -> str:
    if not lowered or terms.HAS_TOP not in text:
        return text
    triples = terms.parse_lines(text)
    return terms.lines([t for t in triples if t[1] != terms.HAS_TOP or t[2] not in lowered])


def _scheme(vocabulary: Vocabulary, source: str, needs: Needs, is_whole: bool) -> list[Triple]:
    """The scheme as it was read, with the elements changed here; else a new one if needed."""
    subject, triples = scheme_of(vocabulary), terms.parse_lines(source)
    if triples and vocabulary.description:
        read = described(nodes_of(triples)[subject], vocabulary.language)
        changed = {n: text for n, text in vocabulary.description.items() if read.get(n) != text}
        triples = [t for t in triples if _element(t[1]) not in changed]
        triples += definitions.description_triples(vocabulary, changed)
    elif not triples and (
        vocabulary.name in needs.schemed or (vocabulary.description and is_whole)
    ):
        triples = definitions.scheme_triples(vocabulary)
    return list(dict.fromkeys(triples + [top for top in needs.tops if top[0] == subject]))


def _element(predicate: str) -> str:
    found = _SCHEME_PROSE.fullmatch(predicate)
    return found[1] if found else ""
