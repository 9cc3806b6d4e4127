"""Running all the rules over a file."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from authority.batching import batches
from authority.exchange.reports import Progress
from authority.marc import patching as marc_patching
from authority.marc.coding import Coder
from authority.marc.writing import MarcWriter
from authority.rules import sources
from authority.rules.coding import HEADING_CODING, Revised
from authority.rules.names import MSZ_3440
from authority.store import finding, journal, links, past, saving
from authority.store.finding import Filter
from authority.store.loading import Loader
from authority.store.precedents import FilePrecedents
from authority.store.session import Session
from thesaurus.forms import Form
from thesaurus.records import EXPLANATORY, FORMER, RETIRED, Brief, Link, Record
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
    for rules in (
        RECORD_RULES,
        GRAPH_RULES,
        sources.MARC_RULES,
        sources.SKOS_RULES,
        [HEADING_CODING],
    )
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
                    else _patched(
                        session, loader.record(key), data.decode(), loader.forms([key])[key]
                    )
                )
                source = sources.Sourced(
                    id, graph.records[id], text, graph, kinds, tops if untouched else set()
                )
                yield from _run(
                    sources.SKOS_RULES if origin == ORIGIN else sources.MARC_RULES, source
                )


def _patched(session: Session, record: Record, text: str, forms: Sequence[Form]) -> str:
    held, relations = session.all_vocabularies, session.relations
    if record.origin != ORIGIN:
        marc_writer = MarcWriter(record.origin, held, relations, Counter())
        return marc_patching.exported(record, text, forms, marc_writer, False).pack()
    reader = SkosReader(held[record.vocabulary], relations)
    writer, source = SkosWriter(held, relations, Counter()), terms.parse_lines(text)
    return terms.lines(skos_patching.patch(source, forms, record, reader, writer, False))


def _revised(session: Session, graph: Graph) -> Iterator[Finding]:
    """The records that were made or edited here, and whose labels MARC codes."""
    for keys in batches(journal.revised(session)):
        for record in Loader(session).records(keys, links=False):
            uncoded = any(not label.coding and label.role != FORMER for label in record.labels)
            if uncoded and record.id in graph.records and record.origin in (*DIALECTS, ""):
                vocabulary = session.all_vocabularies[record.vocabulary]
                coder = Coder(vocabulary, FilePrecedents(session, vocabulary.name))
                states = [state.record for state in past.states(session, record)]
                yield from _run([HEADING_CODING], Revised(states, vocabulary, coder))
