"""The triples of an export's records, a batch at a time, so that helper processes can share it."""

import re
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any

from authority.formats.exporter import Counts, Export
from authority.formats.forms import Form
from authority.formats.rdf import syntaxes, terms
from authority.formats.rdf.skos import definitions, patches
from authority.formats.rdf.skos.reader import IMPLIED, ORIGIN, SkosReader
from authority.formats.rdf.skos.writer import SkosWriter
from authority.formats.rdf.terms import Triple
from thesaurus.records import Record
from thesaurus.relations import OWN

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
        return _Elsewhere, (self._export.reopener(), self._as_turtle)

    def __call__(self, keys: list[int]) -> Piece:
        needs, texts = Needs(), []
        is_public = self._export.options.public
        for outgoing in self._export.outgoing(keys, verbatim=None if is_public else ORIGIN):
            vocabulary, origin, source, record, forms = outgoing
            if record is None:
                texts.append(_IMPLIED.sub("", source) if source and "\n#" in source else source)
                continue
            needs.generated = True
            record.notes = record.public_notes if is_public else record.notes
            if source and origin == ORIGIN:
                triples = self._patched(record, source, forms, needs)
            else:
                self._export.mints(record)
                self._export.count_left_behind(outgoing)
                triples = self._writer.write(record)
                if forms:
                    triples = patches.with_forms(triples, forms, record, self._readers[vocabulary])
                needs.schemed.add(vocabulary)
            if triples[-1][1] == terms.HAS_TOP:
                needs.tops.append(triples.pop())
            texts.append(terms.lines(triples))
        text = "".join(filter(None, texts))
        needs.used = self._definable & set(_OWN_TERM.findall(text))
        needs.used |= {term for term in self._definable if OWN not in term and term in text}
        return self.spelled(text), needs, self._export.take_counts()

    def spelled(self, n_triples: str) -> str:
        return syntaxes.turtle_piece(n_triples, terms.PREFIXES) if self._as_turtle else n_triples

    def _patched(
        self, record: Record, source: str, forms: Sequence[Form], needs: Needs
    ) -> list[Triple]:
        read, complete = terms.parse_lines(source), self._export.options.complete
        reader = self._readers[record.vocabulary]
        triples = patches.patch(read, forms, record, reader, self._writer, complete)
        if patches.left_the_top(read, record, reader, self._writer):
            needs.lowered.add(triples[0][0])
        if complete:
            needs.schemed.add(record.vocabulary)
        return triples


class _Elsewhere:
    """A describer in a helper. If the file has changed before it could look, it gives each batch
    back, since one export must show one state of the file."""

    def __init__(self, reopen: Callable[[ExitStack], Export | None], as_turtle: bool) -> None:
        self._open = ExitStack()
        export = reopen(self._open)
        self._describer = Describer(export, as_turtle) if export else None

    def __call__(self, keys: list[int]) -> Piece | list[int]:
        return self._describer(keys) if self._describer else keys
