"""Rules about the shape of the hierarchy."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from thesaurus import hierarchy
from thesaurus.records import AUTHORISED, Link
from thesaurus.relations import BROADER, RELATED
from thesaurus.rules import link_ends
from thesaurus.rules.findings import ERROR, INFO, WARNING, Fault, Repair, Rule
from thesaurus.rules.graph import Graph
from thesaurus.text.messages import _


def cycle(graph: Graph) -> Iterator[Fault]:
    for tangle in graph.components:
        if len(tangle) > 1:
            members, start = set(tangle), min(tangle, key=graph.name)
            inside = {id: [up for up in graph.broader[id] if up in members] for id in tangle}
            circle = hierarchy.path(start, start, inside.__getitem__) or []
            message = _(
                "The hierarchy runs in a circle: {path}. Remove one of these links.",
                path=link_ends.path_text(list(map(graph.name, circle))),
            )
            yield Fault(message, tuple(dict.fromkeys(circle + tangle)))


def related_in_hierarchy(graph: Graph) -> Iterator[Fault]:
    """SKOS S27."""
    for one, other in dict.fromkeys((s, t) for s, _relation, t in graph.of(RELATED) if s != t):
        for lower, upper in ((one, other), (other, one)):
            if graph.is_below(lower, upper):
                message = link_ends.related_in_hierarchy_message(
                    graph.name(lower), graph.name(upper)
                )
                yield Fault(message, (lower, upper))
                break


def redundant_broader(graph: Graph) -> Iterator[Fault]:
    typed: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    doubtful = []
    for edge in graph.of(BROADER):
        source, code, target = edge
        typed[code][source].append(target)
        parents = graph.broader.get(source, ())
        if len(parents) > 1 and graph.depth[source] > graph.depth[target]:
            deeper = (
                up for up in parents if graph.depth[target] < graph.depth[up] < graph.depth[source]
            )
            if via := next((up for up in deeper if graph.is_below(up, target)), None):
                doubtful.append((edge, via))
    for edge, via in doubtful:
        source, code, target = edge
        message = _(
            "“{lower}” stands below “{upper}” through “{via}” already. Remove the direct link.",
            lower=graph.name(source),
            upper=graph.name(target),
            via=graph.name(via),
        )
        # Only a chain of one relation says all that the direct link does.
        above = typed[code]
        is_sure = via in above[source] and target in hierarchy.reachable([via], above.__getitem__)
        yield Fault(message, (source, target), Repair(graph.link(edge)) if is_sure else None)


def related_siblings(graph: Graph) -> Iterator[Fault]:
    for one, relation, other in graph.of(RELATED):
        if relation == "RT" and one != other and one in graph.broader:
            shared = [up for up in graph.broader.get(other, ()) if up in graph.broader[one]]
            if shared:
                message = _(
                    "“{one}” and “{other}” are related, and both stand below “{upper}”. "
                    "Keep the link only if it says more than that.",
                    one=graph.name(one),
                    other=graph.name(other),
                    upper=graph.name(shared[0]),
                )
                yield Fault(message, (one, other))


def orphan(graph: Graph) -> Iterator[Fault]:
    """Subjects only: most names rightly stand alone."""
    linked = {
        id for source, _relation, target in graph.of(BROADER, RELATED) for id in (source, target)
    }
    linked.update(id for id, _link in graph.waiting)
    for id, brief in graph.records.items():
        if id not in linked and brief.kind == "topic" and brief.status == AUTHORISED:
            message = _("“{heading}” has no broader, narrower or related term. Link it.")
            yield Fault(message.format(heading=brief.heading), (id,))


def disconnected_cluster(graph: Graph) -> Iterator[Fault]:
    beside: dict[str, list[str]] = defaultdict(list)
    for source, _relation, target in graph.of(BROADER, RELATED):
        beside[source].append(target)
        beside[target].append(source)
    clusters: dict[str, list[list[str]]] = defaultdict(list)
    seen: set[str] = set()
    for id in beside:
        if id not in seen and graph.records[id].kind == "topic":
            cluster = hierarchy.reachable([id], beside.__getitem__)
            seen |= cluster
            clusters[graph.records[id].vocabulary].append([id, *sorted(cluster - {id})])
    for held in clusters.values():
        for members in sorted(held, key=len, reverse=True)[1:]:
            message = _(
                "“{heading}” and its neighbours ({count} records) have no link to the main body "
                "of the vocabulary. Link them to it.",
                heading=graph.name(members[0]),
                count=len(members),
            )
            yield Fault(message, tuple(members))


def mapped_to_itself(graph: Graph) -> Iterator[Fault]:
    for id, _match, uri in graph.mappings:
        if uri == graph.records[id].uri:
            message = _("“{heading}” is mapped to itself. Remove the mapping.")
            yield Fault(message.format(heading=graph.name(id)), (id,))


def _beyond_the_file(
    rule: Callable[[Graph], Iterator[Fault]],
) -> Callable[[Graph], Iterator[Fault]]:
    """The rule, seeing mappings and absent targets too. Only a link within the file is repaired."""

    def faults(graph: Graph) -> Iterator[Fault]:
        edges = set(graph.edges) if graph.extended is not graph else None
        for message, ids, repair in rule(graph.extended):
            link = repair and repair.remove
            is_own = edges is None or (
                isinstance(link, Link) and (ids[0], link.relation, link.id) in edges
            )
            if own := tuple(id for id in ids if id in graph.records):
                yield Fault(message, own, repair if is_own else None)

    return faults


RULES: tuple[Rule[Graph], ...] = (
    Rule("cycle", ERROR, _beyond_the_file(cycle)),
    Rule("related-in-hierarchy", ERROR, _beyond_the_file(related_in_hierarchy)),
    Rule("redundant-broader", WARNING, _beyond_the_file(redundant_broader)),
    Rule("self-link", ERROR, mapped_to_itself),
    Rule("related-siblings", INFO, related_siblings),
    Rule("orphan", WARNING, orphan),
    Rule("disconnected-cluster", INFO, disconnected_cluster),
)
