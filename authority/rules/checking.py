"""Running all the rules over a file."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TypeVar

from authority.batching import batches
from authority.exchange.reports import Progress
from authority.marc import patching as marc_patching
from authority.marc.reading import MarcReader
from authority.marc.record import MarcRecord
from authority.marc.writing import MarcWriter
from authority.rules import sources
from authority.rules.names import MSZ_3440
from authority.store import finding, links, saving
from authority.store.finding import Filter
from authority.store.loading import Loader
from authority.store.session import Session
from thesaurus.records import EXPLANATORY, RETIRED, Brief, Link, Record
from thesaurus.rules import contents, references, sharing, structure
from thesaurus.rules.findings import OFF, SEVERITIES, Finding, Rule
from thesaurus.rules.graph import Graph
from thesaurus.skos import patching as skos_patching
from thesaurus.skos import terms
from thesaurus.skos.reading import ORIGIN, SkosReader
from thesaurus.skos.writing import SkosWriter
from thesaurus.text.messages import _
from thesaurus.vocabulary import DIALECTS

Subject = TypeVar("Subject")
RECORD_RULES = (*contents.RULES, MSZ_3440)
GRAPH_RULES = (*structure.RULES, *references.RULES, *sharing.RULES)
DEFAULT_SEVERITIES = {
    name: severity
    for rules in (RECORD_RULES, GRAPH_RULES, sources.MARC_RULES, sources.SKOS_RULES)
    for name, severity, _faults in rules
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
    keys, loader = finding.by_id(session, Filter(), 0, 2**31 - 1), Loader(session)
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
        (ids[row.source], Link(row.relation, Brief(*row[5:]), row.phrase))
        for row in waiting
        if row.source in ids
    ]


def _sources(session: Session, graph: Graph, chosen: Filter) -> Iterator[Finding]:
    kinds = {(b.vocabulary, b.number): b.kind for b in graph.records.values() if b.number}
    tops = {
        terms.uri_of(value)
        for name in session.vocabularies
        for text in saving.passengers(session, name).values()
        if terms.HAS_TOP in text
        for _subject, predicate, value in terms.parse_lines(text)
        if predicate == terms.HAS_TOP
    }
    loader = Loader(session)
    for keys in finding.in_batches(session, chosen):
        for key, _vocabulary, origin, data, untouched in finding.for_export(session, chosen, keys):
            if data and origin in (*DIALECTS, ORIGIN):
                id = session.public(key)
                text = (
                    data.decode()
                    if untouched
                    else _patched(session, loader.record(key), data.decode())
                )
                source = sources.Sourced(
                    id, graph.records[id], text, graph, kinds, tops if untouched else set()
                )
                yield from _run(
                    sources.SKOS_RULES if origin == ORIGIN else sources.MARC_RULES, source
                )


def _patched(session: Session, record: Record, text: str) -> str:
    held, relations = session.all_vocabularies, session.relations
    vocabulary = held[record.vocabulary]
    if record.origin == ORIGIN:
        reader, writer = SkosReader(vocabulary, relations), SkosWriter(held, relations, Counter())
        return terms.lines(
            skos_patching.patch(terms.parse_lines(text), record, reader, writer, False)
        )
    marc_reader = MarcReader(record.origin, vocabulary, relations)
    marc_writer = MarcWriter(record.origin, held, relations, Counter())
    return marc_patching.patch(
        MarcRecord.unpack(text), record, marc_reader, marc_writer, False
    ).pack()
