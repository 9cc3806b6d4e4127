"""SKOS on its way out."""

import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import IO

from authority.batching import batches
from authority.exchange import rdf_syntax
from authority.exchange.exporting import Export
from authority.exchange.skos_in import described
from authority.exchange.workers import spread
from authority.store import saving
from thesaurus.relations import OWN
from thesaurus.skos import definitions, patching, terms
from thesaurus.skos.reading import IMPLIED, ORIGIN, SkosReader, nodes_of
from thesaurus.skos.terms import Triple
from thesaurus.skos.writing import SkosWriter, scheme_of
from thesaurus.text.sources import CHUNK
from thesaurus.vocabulary import Vocabulary

_IMPLIED = re.compile(f"^{IMPLIED}.*\n", re.M)
_OWN_TERM = re.compile(f"<{OWN}[^>]*>")
_SCHEME_PROSE = re.compile(r"<http://purl.org/dc/(?:terms|elements/1.1)/(\w+)>")


def write(export: Export, output: IO[bytes]) -> None:
    write_rdf(export, n_triples(export), output, export.options.format, terms.PREFIXES)


def write_rdf(
    export: Export, texts: Iterable[str], output: IO[bytes], syntax: str, prefixes: dict[str, str]
) -> None:
    if syntax == "ntriples":
        output.writelines(text.encode() for text in texts)
        return
    if syntax == "turtle":
        output.write(rdf_syntax.turtle_heading(prefixes))
        job = partial(rdf_syntax.turtle_piece, prefixes)
        with closing(spread(job, _blocks(texts), most_helpers=1)) as pieces:
            output.writelines(pieces)
        return
    with tempfile.TemporaryFile() as spool:
        for text in texts:
            spool.write((export.legal_rdf_xml(text) if syntax == "rdfxml" else text).encode())
        spool.seek(0)
        rdf_syntax.convert(spool, output, syntax, prefixes)


def _blocks(texts: Iterable[str]) -> Iterator[bytes]:
    """Small texts joined, so that only a large export looks like one."""
    block = bytearray()
    for text in texts:
        block += text.encode()
        if len(block) >= CHUNK:
            yield bytes(block)
            block.clear()
    yield bytes(block)


def n_triples(export: Export) -> Iterator[str]:
    """The whole export, in pieces."""
    unused = set(definitions.definable(export.relations))
    used: set[str] = set()
    records = _Records(export)
    for batch in batches(records.texts(), 250):
        text = "".join(batch)
        found = unused & set(_OWN_TERM.findall(text))
        found |= {term for term in unused if OWN not in term and term in text}
        used, unused = used | found, unused - found
        yield text
    described_here: set[str] = set()
    for vocabulary in export.exported:
        held = saving.passengers(export.session, vocabulary.name) if export.is_whole else {}
        described_here |= held.keys()
        yield terms.lines(records.scheme(vocabulary, held.pop(scheme_of(vocabulary), "")))
        yield "".join(map(records.without_lowered_tops, held.values()))
    if records.generated:
        yield terms.lines(list(definitions.definitions(used - described_here, export.relations)))


class _Records:
    def __init__(self, export: Export) -> None:
        self._export = export
        self._writer = SkosWriter(export.vocabularies, export.relations, export.losses)
        self._readers = {n: SkosReader(v, export.relations) for n, v in export.vocabularies.items()}
        self._schemed: set[str] = set()
        self._lowered: set[str] = set()
        self._tops: list[Triple] = []
        self.generated = False

    def texts(self) -> Iterator[str]:
        export = self._export
        for vocabulary, origin, source, record in export.outgoing(verbatim=ORIGIN):
            if record is None:
                yield _IMPLIED.sub("", source) if source and "\n#" in source else source or ""
                continue
            self.generated = True
            if source and origin == ORIGIN:
                read, complete = terms.parse_lines(source), export.options.complete
                triples = patching.patch(
                    read, record, self._readers[vocabulary], self._writer, complete
                )
                if patching.left_the_top(read, record, self._readers[vocabulary], self._writer):
                    self._lowered.add(triples[0][0])
                self._schemed.update([vocabulary] * complete)
            else:
                export.mints(record)
                export.count_left_behind(vocabulary, origin, source, keeps=(ORIGIN,))
                triples = self._writer.write(record)
                self._schemed.add(vocabulary)
            if triples[-1][1] == terms.HAS_TOP:
                self._tops.append(triples.pop())
            yield terms.lines(triples)

    def without_lowered_tops(self, text: str) -> str:
        if not self._lowered or terms.HAS_TOP not in text:
            return text
        triples = terms.parse_lines(text)
        return terms.lines(
            [t for t in triples if t[1] != terms.HAS_TOP or t[2] not in self._lowered]
        )

    def scheme(self, vocabulary: Vocabulary, source: str) -> list[Triple]:
        """The scheme as it was read, with the elements changed here; else a new one if needed."""
        subject = scheme_of(vocabulary)
        triples = terms.parse_lines(self.without_lowered_tops(source))
        if triples and vocabulary.description:
            read = described(nodes_of(triples)[subject], vocabulary.language)
            changed = {n: text for n, text in vocabulary.description.items() if read.get(n) != text}
            triples = [t for t in triples if _element(t[1]) not in changed]
            triples += definitions.description_triples(vocabulary, changed)
        elif not triples and (
            vocabulary.name in self._schemed or (vocabulary.description and self._export.is_whole)
        ):
            triples = definitions.scheme_triples(vocabulary)
        return list(dict.fromkeys(triples + [top for top in self._tops if top[0] == subject]))


def _element(predicate: str) -> str:
    found = _SCHEME_PROSE.fullmatch(predicate)
    return found[1] if found else ""
