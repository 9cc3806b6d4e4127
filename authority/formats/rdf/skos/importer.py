"""SKOS files on their way in: triples grouped into records, and the rest kept as passengers."""

import re
from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterator, Sequence

from authority.batches import batches
from authority.formats.forms import Form
from authority.formats.importer import Importer, ImportOptions, Interpreter, Read
from authority.formats.rdf import mads_terms, syntaxes, terms
from authority.formats.rdf.blank_nodes import rename_blank_nodes
from authority.formats.rdf.skos import patches
from authority.formats.rdf.skos.definitions import defined_relations
from authority.formats.rdf.skos.reader import IMPLIED, ORIGIN, SkosReader, known_terms
from authority.formats.rdf.skos.stubs import Stubs
from authority.formats.rdf.skos.writer import SkosWriter
from authority.formats.rdf.spooled_graph import SpooledGraph, Subgraph, pairs
from authority.formats.rdf.terms import TYPE, skos
from authority.formats.scratch import needing_room
from authority.formats.source import Source
from authority.reports import ImportReport, Progress
from thesaurus import hierarchy
from thesaurus.errors import InputError
from thesaurus.records import Record
from thesaurus.relations import DCT, OWN, Relation, Relations
from thesaurus.text.languages import language_tag
from thesaurus.text.messages import _
from thesaurus.vocabulary import DUBLIN_CORE, Vocabulary

_NOT_CONCEPTS = {
    terms.SCHEME, skos("Collection"), skos("OrderedCollection"), terms.XL_LABEL,
    f"<{terms.OWL}Ontology>", f"<{terms.OWL}Class>", f"<{terms.RDF}Property>",
}  # fmt: skip
_STRUCTURE = {skos(name) for name in ("broader", "narrower", "related", "topConceptOf")}
_OF_CONCEPTS = {*_STRUCTURE, *terms.LABEL_ROLES, *terms.MATCH_PROPERTIES.values()}
_OF_CONCEPTS |= {terms.NOTE_PROPERTIES[type] for type in ("scope", "definition")}
_OF_OTHERS = {skos("member"), terms.HAS_TOP, terms.SUB_PROPERTY, terms.SUB_CLASS}
_IS_CONCEPT = f"{TYPE} {terms.CONCEPT}"
_IS_REFERENCE = f"{TYPE} {terms.REFERENCE_TYPE}"
# A concept's triples take several times the room of a MARC record.
_BATCH = 500
_TAG = re.compile(r'(?:pref|authoritative)Label> "[^\n]*"(?:@([\w-]+))?$', re.M)


class SkosInterpreter(Interpreter):
    origin = ORIGIN

    def __init__(self, vocabulary: Vocabulary, relations: Relations) -> None:
        self._relations = relations
        self._reader = SkosReader(vocabulary, relations)

    def read(self, text: str) -> Record:
        return self._reader.read(terms.parse_lines(text))

    def as_exported(self, record: Record, vocabularies: dict[str, Vocabulary]) -> Record:
        triples = SkosWriter(vocabularies, self._relations, Counter()).write(record)
        return self._reader.read(triples)

    def patched(
        self, record: Record, source: str, forms: Sequence[Form], held: dict[str, Vocabulary]
    ) -> str:
        read, writer = terms.parse_lines(source), SkosWriter(held, self._relations, Counter())
        return terms.lines(patches.patch(read, forms, record, self._reader, writer, False))

    def version(self, text: str) -> str:
        dates = (value for _s, way, value in terms.parse_lines(text) if way == terms.MODIFIED)
        return next((terms.text_of(value)[0] for value in dates if value.endswith("Time>")), "")

    def combined(self, held: str, new: str) -> str:
        """A file of labels alone, or of structure alone, adds to a concept."""
        if not any(sign in held and sign not in new for sign in (f" {TYPE} ", 'abel> "')):
            return new
        subject = new[: new.index(" ") + 1]
        lines = set((held + new).split("\n")) - {""}
        return "\n".join(sorted(lines, key=lambda x: (not x.startswith(subject), x))) + "\n"


class SkosImporter(Importer):
    def __init__(self, options: ImportOptions, report: ImportReport, progress: Progress) -> None:
        super().__init__(options, report, progress)
        self._graph = SpooledGraph()
        self._holders: set[str] = set()
        self._languages: Counter[str] = Counter()
        self._aliases: dict[str, str] = {}
        # Every subject is a record, but for these and the compound equivalences.
        self._others, self._stubs = Subgraph(self._graph, ()), Stubs(self._graph, ())
        self._compounds, self._labels = set[str](), set[str]()
        # What a record's source holds beyond its own triples and those that hang on it.
        self._added: dict[str, str] = {}
        # The other nodes that have gone into a record's source.
        self._carried: set[str] = set()
        self._name = ""

    def close(self) -> None:
        self._graph.close()

    @needing_room()
    def take(self, source: Source, format: str, relations: Relations) -> None:
        self._name = self._name or source.name
        self.progress(_("Reading"), 0, 0)
        for lines in syntaxes.read_lines(source, format, self.report):
            nodes: dict[str, list[str]] = defaultdict(list)
            for line in lines:
                subject, _space, statement = line.partition(" ")
                nodes[subject].append(statement)
                if "> _:" in statement:
                    self._holders.add(subject)
            self._graph.add(nodes.items())
            self._languages.update(_TAG.findall("\n".join(lines)))
            self.progress(_("Reading"), len(self._graph), 0)

    @needing_room()
    def complete(self, relations: Relations) -> list[Relation]:
        graph = self._graph
        rename_blank_nodes(graph, self._holders)
        others = Subgraph(
            graph,
            (s for s, said in graph.nodes() if not (_IS_CONCEPT in said or _IS_REFERENCE in said)),
        )
        defined = defined_relations(others, relations)
        self._aliases = _aliases(others, known_terms(Relations([*relations, *defined])))
        self._others = others = Subgraph(
            graph, (s for s in others if not self._is_concept(others[s]))
        )
        others.subjects |= dict.fromkeys(sorted(Stubs.among(self._records)))
        self._stubs = Stubs(
            graph, (s for s in others if s[0] == "<" and not self._is_structure(others[s]))
        )
        self._attach_compounds()
        self._labels = {s for s, node in others.items() if terms.LITERAL_FORM in dict(node)}
        self.count = len(graph) - len(others) - len(self._compounds)
        if not self.count:
            raise InputError(_("The file holds no SKOS concepts."), self._name)
        languages: Counter[str] = Counter()
        for tag, count in self._languages.items():
            languages[language_tag(tag)] += count
        self.language = max(sorted(languages), key=languages.__getitem__, default="")
        return defined

    def _is_record(self, subject: str) -> bool:
        return subject not in self._others.subjects and subject not in self._compounds

    def _records(self) -> Iterator[tuple[str, list[str]]]:
        return (node for node in self._graph.nodes() if self._is_record(node[0]))

    def _meanings(self, node: list[tuple[str, str]]) -> tuple[set[str], set[str]]:
        """A node's types and its predicates, as we know them."""
        aliases = ChainMap(self._aliases, mads_terms.ALIASES)
        types = {aliases.get(value, value) for predicate, value in node if predicate == TYPE}
        return types, {aliases.get(predicate, predicate) for predicate, _value in node}

    def _is_structure(self, node: list[tuple[str, str]]) -> bool:
        types, predicates = self._meanings(node)
        return bool(types & _NOT_CONCEPTS or predicates & _OF_OTHERS)

    def _is_concept(self, node: list[tuple[str, str]]) -> bool:
        types, predicates = self._meanings(node)
        if terms.CONCEPT in types:
            return True
        if self._is_structure(node):
            return False
        # FAST types its concepts as the things that they name.
        is_typed = types & mads_terms.RECORD_CLASSES or any(terms.SCHEMA in t for t in types)
        if terms.IN_SCHEME in predicates and (is_typed or terms.DEPRECATED in predicates):
            return True
        return bool(predicates & (_STRUCTURE if types else _OF_CONCEPTS))

    def _attach_compounds(self) -> None:
        """A compound equivalence belongs to its non-descriptor, which is thereby a record."""
        others = self._others
        references = {s: uf for s in others if (uf := dict(others[s]).get(terms.PLUS_UF))}
        foreign = any(reference in others for reference in references.values())
        owners = {
            value: subject
            for subject, said in (self._records() if foreign else ())
            for predicate, value in pairs(said)
            if predicate == terms.XL_PREF
        }
        for subject, reference in references.items():
            node = pairs(said := self._graph[subject])
            if reference in others:
                del others.subjects[reference]
                used = [owners[v] for p, v in node if p == terms.PLUS_USE and v in owners]
                implied = [_IS_REFERENCE, *(f"<{OWN}useAnd> {concept}" for concept in used)]
                self._added[reference] = "".join(f"{IMPLIED}{reference} {x} .\n" for x in implied)
            if subject in others and reference in self._graph and self._is_record(reference):
                self._added[reference] = self._added.get(reference, "") + _lines(subject, said)
                del others.subjects[subject]
                self._compounds.add(subject)

    def describe(self, vocabulary: Vocabulary) -> None:
        vocabulary.properties = vocabulary.properties | self._aliases
        schemes = sorted(
            s for s, node in self._others.items() if terms.SCHEME in self._meanings(node)[0]
        )
        if schemes and not vocabulary.scheme:
            vocabulary.scheme = terms.uri_of(min(schemes, key=len))
            if len(schemes) == 1 and not vocabulary.description:
                vocabulary.description = described(self._others[schemes[0]], vocabulary.language)

    def interpreter(self, vocabulary: Vocabulary, relations: Relations) -> Interpreter:
        return SkosInterpreter(vocabulary, relations)

    def batches(self) -> Iterator[Sequence[Read]]:
        for batch in batches(self._records(), _BATCH):
            yield [(self._source(s, said), f"{self._name}, {s}") for s, said in batch]

    def _hanging(self, statements: list[str]) -> list[str]:
        """The blank nodes, XL labels and stubs that a subject points at."""
        others = self._others.subjects
        pointing = (text for text in statements if text[text.index(" ") + 1 :] in others)
        return [
            value
            for predicate, value in pairs(pointing)
            if value[0] == "_" or value in self._labels or self._stubs.hangs(predicate, value)
        ]

    def _source(self, subject: str, statements: list[str]) -> str:
        text = _lines(subject, statements) + self._added.get(subject, "")
        if hanging := self._hanging(statements):
            nodes = sorted(hierarchy.reachable(hanging, lambda s: self._hanging(self._graph[s])))
            self._carried.update(nodes)
            text += "".join(_lines(node, self._graph[node]) for node in nodes)
        return text

    def passengers(self) -> dict[str, str]:
        carried, graph = self._carried, self._graph
        # A stub that an earlier import kept apart is withdrawn, since its record has it now.
        withdrawn = dict.fromkeys((subject for subject in carried if subject in self._stubs), "")
        return withdrawn | {s: _lines(s, graph[s]) for s in self._others if s not in carried}


def _lines(subject: str, statements: list[str]) -> str:
    start = subject + " "
    return start + f" .\n{start}".join(sorted(set(statements))) + " .\n"


def _aliases(nodes: Subgraph, known: set[str]) -> dict[str, str]:
    """A publisher's own properties and classes, each with the nearest one that we know above it."""
    parents = {
        subject: above
        for subject, node in nodes.items()
        if (above := sorted(v for way, v in node if way in (terms.SUB_PROPERTY, terms.SUB_CLASS)))
    }
    meaningful = known | _NOT_CONCEPTS
    aliases = {}
    for term, above in parents.items():
        if (
            term not in meaningful
            and term not in mads_terms.ALIASES
            and not term.startswith("<http://www.w3.org/")
        ):
            ancestors = hierarchy.reachable(
                above, lambda t: () if t in meaningful else parents.get(t, ())
            )
            if found := sorted(ancestors & meaningful, key=lambda t: (t != terms.CONCEPT, t)):
                aliases[term] = found[0]
    return aliases


def described(node: list[tuple[str, str]], language: str) -> dict[str, str]:
    """A scheme's Dublin Core elements, in the vocabulary's language where there is a choice."""
    description = {}
    for name in DUBLIN_CORE:
        ways = [f"<{DCT}{name}>", f"<{terms.DC}{name}>"]
        ways += [terms.PREF_LABEL, terms.LABEL] * (name == "title")
        texts = [
            (language_tag(tag) != language, ways.index(way), text)
            for way, value in node
            if way in ways and value[0] != "_"
            for text, tag in [terms.text_of(value) if value[0] == '"' else (value[1:-1], "")]
        ]
        if texts:
            description[name] = min(texts)[2]
    return description
