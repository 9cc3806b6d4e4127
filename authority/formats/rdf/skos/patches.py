"""Exporting a record that came as SKOS: its triples, changed only where the record has changed."""

from collections.abc import Sequence

from authority.formats.forms import Form
from authority.formats.rdf import facts, mads_terms, terms
from authority.formats.rdf.skos.reader import IMPLIED, KIND_OF_CLASS, SkosReader, nodes_of
from authority.formats.rdf.skos.statements import overlaid
from authority.formats.rdf.skos.writer import SkosWriter, modified, side_node
from authority.formats.rdf.terms import Triple
from thesaurus.facts import implies
from thesaurus.hierarchy import reachable
from thesaurus.matching import AS_VARIANTS, Holdings, is_outdated
from thesaurus.records import EQUIVALENT, HEADING, REFERENCE, Fact, Item, Label, Link, Record
from thesaurus.relations import BROADER


def as_read(source: list[Triple]) -> list[Triple]:
    return [triple for triple in source if not triple[0].startswith(IMPLIED)]


def patch(
    source: list[Triple],
    forms: Sequence[Form],
    record: Record,
    reader: SkosReader,
    writer: SkosWriter,
    complete: bool,
) -> list[Triple]:
    subject = terms.iri(record.uri)
    current = overlaid(source, forms, subject)
    base, nodes = reader.read(current), nodes_of(current)
    holdings = Holdings(record, writer.relations)
    recast = (base.status == REFERENCE) != (record.status == REFERENCE)
    kept = _still_stated(current, record, reader, holdings, recast)
    if recast:
        holdings.untick(record.labels[0])
    elif base.heading == record.heading:
        holdings.tick(record.labels[:1])
    if base.heading != record.heading:
        kept = [t for t in kept if t[0] != subject or t[1] not in mads_terms.RESTATING]
    if (base.uses, base.thesaurus) != (record.uses, record.thesaurus):
        kept = [t for t in kept if t[1] not in (terms.USE_AS, terms.THESAURUS)] + writer.use(record)
    rest = record.with_items(holdings.rest(complete or recast))
    if side_node(record.uri, "label") in nodes:
        # Compound equivalences point at this label, so it follows a rename.
        rest.links += record.related("uf-and")
    kept = _without_loose_nodes(as_read(kept), current, subject)
    if base.status != record.status or base.kind != record.kind or record.deleted:
        kept = _with_standing(kept, base, record, writer, recast)
    if left_the_top(source, record, reader, writer):
        kept = [triple for triple in kept if triple[1] != terms.TOP_OF]
    own = (t for t in facts.things_of(subject, nodes) if reader.item(facts.RWO, t, nodes) is None)
    thing = next(own, dict(nodes[subject]).get(facts.FOCUS, ""))
    in_mads = (terms.TYPE, terms.mads("RWO")) in nodes.get(thing, ())
    triples = list(dict.fromkeys(kept + writer.statements(rest, record, thing, in_mads)))
    if set(triples) != set(as_read(source)) and record.modified != record.created:
        triples = [triple for triple in triples if triple[:2] != (subject, terms.MODIFIED)]
        triples.append(modified(record))
    if complete:
        needed = writer.standing(record)[:1] + writer.placement(record)
        typed = writer.statements(record.with_items(list(record.links)), record)
        triples = list(dict.fromkeys(triples + needed + typed))
    return terms.subject_first(subject, triples)


def with_forms(
    triples: list[Triple], forms: Sequence[Form], record: Record, reader: SkosReader
) -> list[Triple]:
    """The triples written for a record, and those of its forms that still hold."""
    subject = terms.iri(record.uri)
    stated = overlaid([], forms, subject)
    kept = _still_stated(stated, record, reader, Holdings(record, reader.relations), False)
    numbers = {terms.text_of(value)[0] for _s, way, value in kept if way == terms.NOTATION}
    triples = [
        t for t in triples if t[1] != terms.NOTATION or terms.text_of(t[2])[0] not in numbers
    ]
    return list(dict.fromkeys(triples[:1] + _without_loose_nodes(kept, stated, subject) + triples))


def _still_stated(
    triples: list[Triple], record: Record, reader: SkosReader, holdings: Holdings, recast: bool
) -> list[Triple]:
    """`recast`: a concept has become a label or the reverse, so its links are written anew."""
    subject, nodes = terms.iri(record.uri), nodes_of(triples)
    only_rdfs = not any(_is_preferred(reader.item(p, v, nodes)) for p, v in nodes.get(subject, ()))
    references = {terms.iri(link.target.uri) for link in record.related(*AS_VARIANTS)}
    kept, things = [], facts.things_of(subject, nodes)
    for triple in triples:
        owner, predicate, value = triple
        stated = None
        if owner.removeprefix(IMPLIED) == subject:
            named = terms.PREF_LABEL if predicate == terms.LABEL and only_rdfs else predicate
            stated = reader.item(named, value, nodes)
        elif owner in things:
            stated = facts.read_fact(predicate, value, nodes)
        if isinstance(stated, Fact) and any(implies(held, stated) for held in record.facts):
            stated = None
        if stated is None and predicate == terms.XL_ALT and owner == subject:
            # It names a reference record, whose own triples are not here.
            kept += [triple] * (value in references)
        elif recast and (isinstance(stated, Link) or _is_heading(stated, value, record)):
            continue
        elif stated is None or _still_held(stated, holdings):
            kept.append(triple)
    return kept


def _is_heading(item: Item | None, value: str, record: Record) -> bool:
    heading = record.labels[0]
    return value[0] == '"' and item == heading._replace(role=EQUIVALENT, parts=(), coding="")


def left_the_top(
    source: list[Triple], record: Record, reader: SkosReader, writer: SkosWriter
) -> bool:
    """Whether an edit has made the record unfit to be a top concept."""
    if writer.is_top(record):
        return False
    base, broader = reader.read(source), writer.relations.codes(BROADER)
    lowered = not base.related(*broader) and any(link.stated for link in record.related(*broader))
    return lowered or base.status != record.status or record.deleted


def _is_preferred(item: Item | None) -> bool:
    return isinstance(item, Label) and item.role == EQUIVALENT


def _still_held(stated: Item, holdings: Holdings) -> bool:
    held = holdings.find(stated)
    if isinstance(stated, Label) and stated.role == EQUIVALENT and held is None:
        held = holdings.find(stated._replace(role=HEADING))
    if held is None or is_outdated(stated, held):
        return False
    holdings.tick([held])
    return True


def _without_loose_nodes(kept: list[Triple], source: list[Triple], subject: str) -> list[Triple]:
    """Drop the nodes (notes, XL labels) that only a removed triple led to."""

    def reached(triples: list[Triple]) -> set[str]:
        nodes = nodes_of(triples)
        return reachable([subject], lambda node: (value for _p, value in nodes.get(node, ())))

    loose = reached(source) - reached(kept)
    uses = {triple for triple in source if triple[1] == terms.own("useAnd")}
    if not uses <= set(kept):
        gone = {side_node(terms.uri_of(value), "label") for _s, _p, value in uses - set(kept)}
        kept = [t for t in kept if not (t[1] == terms.PLUS_USE and t[2] in gone)]
        if len(uses & set(kept)) < 2:
            loose |= {owner for owner, predicate, _v in kept if predicate == terms.PLUS_UF}
    return [triple for triple in kept if triple[0] not in loose]


def _with_standing(
    kept: list[Triple], base: Record, record: Record, writer: SkosWriter, recast: bool
) -> list[Triple]:
    subject = terms.iri(record.uri)
    old, new = writer.standing(base), writer.standing(record)

    def outdated(triple: Triple) -> bool:
        if triple[:2] == (subject, terms.TYPE):
            rekinded = base.kind != record.kind and triple[2] in KIND_OF_CLASS
            return recast or rekinded or (triple in old and triple not in new)
        return triple[:2] == (subject, terms.DEPRECATED)

    added = [triple for triple in new if recast or triple not in old or triple[1] != terms.TYPE]
    return [triple for triple in kept if not outdated(triple)] + added
