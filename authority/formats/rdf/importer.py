"""RDF on its way in. MADS/RDF is read as SKOS is, but a record that returns is compared as MADS."""

from collections import Counter

from authority.formats.importer import Interpreter
from authority.formats.rdf import mads, terms
from authority.formats.rdf.skos.importer import SkosImporter, SkosInterpreter
from authority.formats.rdf.skos.writer import SkosWriter
from thesaurus.records import Record
from thesaurus.relations import Relations
from thesaurus.vocabulary import Vocabulary

_IS_A_SCHEME = f"{terms.TYPE} {terms.mads('MADSScheme')}"


class MadsInterpreter(SkosInterpreter):
    def as_exported(self, record: Record, vocabularies: dict[str, Vocabulary]) -> Record:
        writer = SkosWriter(vocabularies, self._relations, Counter())
        return self.read(mads.describe(writer, record))

    def version(self, text: str) -> str:
        dates = (value for _s, way, value in terms.parse_lines(text) if way == mads.CHANGE_DATE)
        return max((terms.text_of(value)[0] for value in dates), default="")


class RdfImporter(SkosImporter):
    def interpreter(self, vocabulary: Vocabulary, relations: Relations) -> Interpreter:
        is_mads = any(_IS_A_SCHEME in self._graph[subject] for subject in self._others)
        return (MadsInterpreter if is_mads else SkosInterpreter)(vocabulary, relations)
