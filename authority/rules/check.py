"""Running all the rules over a file."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from authority.batches import batches
from authority.formats.forms import Form, Sourced
from authority.formats.marc import patches as marc_patches
from authority.formats.marc import rules as marc_rules
from authority.formats.marc.headings.coder import Coder
from authority.formats.marc.writer import MarcWriter
from authority.formats.rdf import terms
from authority.formats.rdf.skos import patches as skos_patches
from authority.formats.rdf.skos import rules as skos_rules
from authority.formats.rdf.skos.reader import ORIGIN, SkosReader
from authority.formats.rdf.skos.writer import SkosWriter
from authority.reports import Progress
from authority.rules.heading_coding import HEADING_CODING, Revised
from authority.rules.msz_3440 import MSZ_3440
from authority.store import journal, links, queries, record_history, storage
from authority.store.loader import Loader
from authority.store.precedents import FilePrecedents
from authority.store.queries import Filter
from authority.store.session import Session
from thesaurus.records import EXPLANATORY, FORMER, RETIRED, Brief, Link, Record
from thesaurus.rules import contents, duplicates, evidence, references, structure
from thesaurus.rules.findings import OFF, SEVERITIES, Finding, Rule
from thesaurus.rules.graph import Graph
from thesaurus.text.messages import _
from thesaurus.vocabulary import DIALECTS

Subject = TypeVar("Subject")
RECORD_RULES = (*contents.RULES, *evidence.RULES, MSZ_3440)
GRAPH_RULES = (*structure.RULES, *references.RULES, *duplicates.RULES)
_OTHER_RULES = (*marc_rules.RULES, *skos_rules.RULES, HEADING_CODING)
DEFAULT_SEVERITIES = {
    name: level for name, level, _run in (*RECORD_RULES, *GRAPH_RULES, *_OTHER_RULES)
}


def check(session: Session, vocabulary: str | None, progress: Progress) -> list[Finding]:
    """The graph is always the whole file's, since links cross vocabularies."""
    chosen = Filter(vocabulary)
    chosen.vocabulary_key(session)
    graph = Graph(session.relations)
    found = list(_records(session, graph, progress))
    progress(_("Linking"), 0, 0)
    _add_links(session, graph)
    found += _run(GRAPH_RULES, graph)
    found += _sources(session, graph, chosen)
    found += _revised(session, graph)
    graded = []
    held = session.vocabularies
    for one in found:
        names = [graph.records[id].vocabulary for id in one.records]
        severity = held[vocabulary or names[0]].severities.get(one.rule, one.severity)
        if severity != OFF and vocabulary in (None, *names):
            graded.append(one if severity == one.severity else one._replace(severity=severity))
    return sorted(graded, key=lambda one: (SEVERITIES.index(one.severity), one.rule))


def _run(rules: Iterable[Rule[Subject]], subject: Subject) -> list[Finding]:
    return [
        Finding(name, severity, *fault)
        for name, severity, faults in rules
        for fault in faults(subject)
    ]


def _records(session: Session, graph: Graph, progress: Progress) -> Iterator[Finding]:
    keys, loader = queries.by_id(session, Filter(), 0, 2**31 - 1), Loader(session)
    for batch in batches(keys):
        for record in loader.records(batch, links=False):
            yield from _run(RECORD_RULES, record)
            _add_record(graph, record)
        progress(_("Checking"), len(graph.records), len(keys))


def _add_record(graph: Graph, record: Record) -> None:
    id = record.id
    graph.records[id] = Brief(
        record.labels[0].text, record.kind, record.uri, record.number, record.agency, id,
        record.status, record.vocabulary, record.origin,
    )  # fmt: skip
    if record.status == RETIRED:
        return
    if len(record.labels) > 1:
        own = record.labels[0].language
        graph.variants += [
            (id, x.text) for x in record.labels if (x.role, x.language) == ("variant", own)
        ]
    for notation in record.notations:
        graph.notations.append((id, notation.value))
    for mapping in record.mappings:
        graph.mappings.append((id, mapping.match, mapping.uri))
        if mapping.match == "exact":
            graph.exact_matches.append((id, mapping.uri))
    for note in record.notes:
        if note.type in EXPLANATORY:
            graph.explained.add(id)


def _add_links(session: Session, graph: Graph) -> None:
    ids = {session.key(id): id for id in graph.records}
    resolved, waiting = links.everything(session)
    graph.edges = [(ids[s], relation, ids[t]) for s, relation, t in resolved if s in ids]
    graph.waiting = [
        (ids[row.source], Link(row.relation, row.wanted, row.phrase))
        for row in waiting
        if row.source in ids
    ]


def _sources(session: Session, graph: Graph, chosen: Filter) -> Iterator[Finding]:
    kinds = {(b.vocabulary, b.number): b.kind for b in graph.records.values() if b.number}
    held = (storage.passengers(session, name).values() for name in session.vocabularies)
    tops = skos_rules.top_concepts(text for texts in held for text in texts)
    loader = Loader(session)
    for keys in queries.in_batches(session, chosen):
        for key, _vocabulary, origin, data, untouched in queries.for_export(session, chosen, keys):
            if data and origin in (*DIALECTS, ORIGIN):
                id, text = session.public(key), data.decode()
                if not untouched:
                    text = _patched(session, loader.record(key), text, loader.forms([key])[key])
                source = Sourced(
                    id, graph.records[id], text, graph, kinds, tops if untouched else set()
                )
                yield from _run(skos_rules.RULES if origin == ORIGIN else marc_rules.RULES, source)


def _patched(session: Session, record: Record, text: str, forms: Sequence[Form]) -> str:
    held, relations = session.all_vocabularies, session.relations
    if record.origin != ORIGIN:
        marc_writer = MarcWriter(record.origin, held, relations, Counter())
        return marc_patches.exported(record, text, forms, marc_writer, False).pack()
    reader = SkosReader(held[record.vocabulary], relations)
    writer, source = SkosWriter(held, relations, Counter()), terms.parse_lines(text)
    return terms.lines(skos_patches.patch(source, forms, record, reader, writer, False))


def _revised(session: Session, graph: Graph) -> Iterator[Finding]:
    """The records that were made or edited here, and whose labels MARC codes."""
    for keys in batches(journal.revised(session)):
        for record in Loader(session).records(keys, links=False):
            uncoded = any(not label.coding and label.role != FORMER for label in record.labels)
            if uncoded and record.id in graph.records and record.origin in (*DIALECTS, ""):
                vocabulary = session.all_vocabularies[record.vocabulary]
                coder = Coder(vocabulary, FilePrecedents(session, vocabulary.name))
                states = [state.record for state in record_history.states(session, record)]
                yield from _run([HEADING_CODING], Revised(states, vocabulary, coder))
