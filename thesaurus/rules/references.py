"""Rules about where links lead."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from thesaurus.records import AUTHORISED, KINDS, REFERENCE, Link
from thesaurus.relations import REPLACED_BY, USE
from thesaurus.rules.findings import ERROR, WARNING, Fault, Repair, Rule
from thesaurus.rules.graph import Edge, Graph
from thesaurus.text.messages import _

_END_RULES = {
    "self-link": ERROR,
    "reference-to-reference": ERROR,
    "reference-in-hierarchy": ERROR,
    "descriptor-with-use": ERROR,
    "link-to-retired": WARNING,
    "successor-of-live-record": WARNING,
    "relation-of-wrong-kind": WARNING,
}


def end_faults(name: str, graph: Graph) -> Iterator[Fault]:
    faulty = [(edge, message) for edge, (rule, message) in graph.end_faults if rule == name]
    onward: dict[str, list[Edge]] = defaultdict(list)
    for edge in graph.edges if faulty else ():
        if edge[1] in ("use", REPLACED_BY):
            onward[edge[0]].append(edge)
    for edge, message in faulty:
        source, relation, target = edge
        if name == "link-to-retired" and graph.records[target].status != "retired":
            source, relation, target = edge = target, graph.relations[relation].inverse, source
        repair = Repair(graph.link(edge)) if name == "self-link" else None
        if name in ("reference-to-reference", "link-to-retired") and len(onward[target]) == 1:
            heir = graph.records[onward[target][0][2]]
            repair = (
                Repair(graph.link(edge), Link(relation, heir))
                if heir.status == AUTHORISED
                else None
            )
        yield Fault(message, tuple(dict.fromkeys((source, target))), repair)


def _uses(graph: Graph) -> dict[str, list[str]]:
    codes, found = graph.relations.codes(USE), defaultdict[str, list[str]](list)
    for source, relation, _target in graph.of(USE):
        found[source].append(relation)
    for source, link in graph.waiting:
        if link.relation in codes:
            found[source].append(link.relation)
    return found


def single_target(graph: Graph) -> Iterator[Fault]:
    for id, relations in _uses(graph).items():
        if len(relations) == 1 and relations != ["use"]:
            message = _(
                "“{heading}” has {relation} with one target. Add the other, or make it use.",
                heading=graph.name(id),
                relation=graph.relations[relations[0]].mention(),
            )
            yield Fault(message, (id,))


def mixed_use(graph: Graph) -> Iterator[Fault]:
    for id, relations in _uses(graph).items():
        if len(relations) > 1 and set(relations) not in ({"use-and"}, {"use-or"}):
            message = _(
                "“{heading}” leads to several headings. Make them all use-and or all use-or."
            )
            yield Fault(message.format(heading=graph.name(id)), (id,))


def reference_without_target(graph: Graph) -> Iterator[Fault]:
    leading = _uses(graph).keys() | graph.explained
    for id, brief in graph.records.items():
        if brief.status == REFERENCE and id not in leading:
            message = _("The non-descriptor “{heading}” leads nowhere. Link it, or approve it.")
            yield Fault(message.format(heading=brief.heading), (id,))


def _namesakes(graph: Graph, id: str, link: Link) -> list[str]:
    found = graph.by_heading.get((graph.records[id].vocabulary, link.target.heading), [])
    return [other for other in found if other != id]


def _has_wrong_tag(graph: Graph, id: str, link: Link) -> bool:
    found = _namesakes(graph, id, link)
    return len(found) == 1 and link.target.kind not in ("", graph.records[found[0]].kind)


def wrong_tag_message(heading: str, target: str, stated: str, real: str) -> str:
    return _(
        "“{heading}” links to “{target}” as a {stated}, but that is a {real}. Correct the tag.",
        heading=heading,
        target=target,
        stated=_(KINDS[stated]),
        real=_(KINDS[real]),
    )


def wrong_tag(graph: Graph) -> Iterator[Fault]:
    for id, link in graph.waiting:
        if _has_wrong_tag(graph, id, link):
            (other,) = _namesakes(graph, id, link)
            target = graph.records[other]
            message = wrong_tag_message(
                graph.name(id), target.heading, link.target.kind, target.kind
            )
            yield Fault(message, (id, other), Repair(link, link._replace(target=target)))


def unresolved_link(graph: Graph) -> Iterator[Fault]:
    for id, link in graph.waiting:
        if not _has_wrong_tag(graph, id, link):
            message = (
                _("“{heading}” links to “{target}”, which several records are called. Choose one.")
                if len(_namesakes(graph, id, link)) > 1
                else _(
                    "“{heading}” links to “{target}”, which is not in the file. Add or unlink it."
                )
            )
            yield Fault(message.format(heading=graph.name(id), target=link.heading), (id,))


RULES: tuple[Rule[Graph], ...] = (
    *(Rule(name, severity, partial(end_faults, name)) for name, severity in _END_RULES.items()),
    Rule("mixed-use", ERROR, mixed_use),
    Rule("single-target", WARNING, single_target),
    Rule("reference-without-target", WARNING, reference_without_target),
    Rule("wrong-tag", WARNING, wrong_tag),
    Rule("unresolved-link", WARNING, unresolved_link),
)
