"""The triples of an export's records, a batch at a time, so that helper processes can share it."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any

from authority.exchange import rdf_syntax
from authority.exchange.exporting import Counts, Export, ExportOptions
from authority.exchange.reports import silent
from authority.store.snapshots import Snapshot
from thesaurus.forms import Form
from thesaurus.records import Record
from thesaurus.relations import OWN
from thesaurus.skos import definitions, patching, terms
from thesaurus.skos.reading import IMPLIED, ORIGIN, SkosReader
from thesaurus.skos.terms import Triple
from thesaurus.skos.writing import SkosWriter

_IMPLIED = re.compile(f"^{IMPLIED}.*\n", re.M)
_OWN_TERM = re.compile(f"<{OWN}[^>]*>")


@dataclass(slots=True)
class Needs:
    """What the records ask of the scheme and the definitions that follow them."""

    # Vocabularies that need a scheme, top concepts to add, and those that are top no longer.
    schemed: set[str] = field(default_factory=set)
    tops: list[Triple] = field(default_factory=list)
    lowered: set[str] = field(default_factory=set)
    # Our own terms that occur, and whether any record was written anew and may have brought one.
    used: set[str] = field(default_factory=set)
    generated: bool = False

    def add(self, other: "Needs") -> None:
        self.schemed |= other.schemed
        self.tops += other.tops
        self.lowered |= other.lowered
        self.used |= other.used
        self.generated |= other.generated


Piece = tuple[str, Needs, Counts]


class Describer:
    def __init__(self, export: Export, as_turtle: bool) -> None:
        self._export, self._as_turtle = export, as_turtle
        self._writer = SkosWriter(export.vocabularies, export.relations, export.losses)
        self._readers = {n: SkosReader(v, export.relations) for n, v in export.vocabularies.items()}
        self._definable = set(definitions.definable(export.relations))

    def __reduce__(self) -> tuple[Any, ...]:
        export = self._export
        return _Elsewhere, (Snapshot.of(export.session), export.options, self._as_turtle)

    def __call__(self, keys: list[int]) -> Piece:
        needs, texts = Needs(), []
        for vocabulary, origin, source, record, forms in self._export.outgoing_of(keys, ORIGIN):
            if record is None:
                texts.append(_IMPLIED.sub("", source) if source and "\n#" in source else source)
                continue
            needs.generated = True
            if source and origin == ORIGIN:
                triples = self._patched(record, source, forms, needs)
            else:
                self._export.mints(record)
                self._export.count_left_behind(vocabulary, origin, source, keeps=(ORIGIN,))
                triples = self._writer.write(record)
                if forms:
                    triples = patching.with_forms(triples, forms, record, self._readers[vocabulary])
                needs.schemed.add(vocabulary)
            if triples[-1][1] == terms.HAS_TOP:
                needs.tops.append(triples.pop())
            texts.append(terms.lines(triples))
        text = "".join(filter(None, texts))
        needs.used = self._definable & set(_OWN_TERM.findall(text))
        needs.used |= {term for term in self._definable if OWN not in term and term in text}
        return self.spelled(text), needs, self._export.take_counts()

    def spelled(self, n_triples: str) -> str:
        return rdf_syntax.turtle_piece(n_triples, terms.PREFIXES) if self._as_turtle else n_triples

    def _patched(
        self, record: Record, source: str, forms: Sequence[Form], needs: Needs
    ) -> list[Triple]:
        read, complete = terms.parse_lines(source), self._export.options.complete
        reader = self._readers[record.vocabulary]
        triples = patching.patch(read, forms, record, reader, self._writer, complete)
        if patching.left_the_top(read, record, reader, self._writer):
            needs.lowered.add(triples[0][0])
        if complete:
            needs.schemed.add(record.vocabulary)
        return triples


class _Elsewhere:
    """A describer in a helper. If the file has changed before it could look, it gives each batch
    back, since one export must show one state of the file."""

    def __init__(self, snapshot: Snapshot, options: ExportOptions, as_turtle: bool) -> None:
        self._open = ExitStack()
        session = snapshot.open(self._open)
        self._describer = session and Describer(Export(session, options, silent), as_turtle)

    def __call__(self, keys: list[int]) -> Piece | list[int]:
        return self._describer(keys) if self._describer else keys
