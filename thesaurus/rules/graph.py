"""A file's records and links, light enough to hold all at once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from thesaurus import hierarchy
from thesaurus.records import RETIRED, Brief, Link
from thesaurus.relations import BROADER, NARROWER, RELATED, Relations
from thesaurus.rules.link_ends import end_fault

# (source, relation, target), in the relation's forward direction.
Edge = tuple[str, str, str]
_AS_LINKS = {"broad": "BT", "narrow": "NT", "related": "RT"}


@dataclass
class Graph:
    relations: Relations
    records: dict[str, Brief] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    waiting: list[tuple[str, Link]] = field(default_factory=list)
    # (record, value) for the things that two records should not share.
    variants: list[tuple[str, str]] = field(default_factory=list)
    notations: list[tuple[str, str]] = field(default_factory=list)
    exact_matches: list[tuple[str, str]] = field(default_factory=list)
    # (record, match, URI), the exact ones too.
    mappings: list[tuple[str, str, str]] = field(default_factory=list)
    explained: set[str] = field(default_factory=set)

    def of(self, *families: str) -> Iterator[Edge]:
        codes = set(self.relations.codes(*families))
        return (edge for edge in self.edges if edge[1] in codes)

    def name(self, id: str) -> str:
        return self.records[id].heading

    def link(self, edge: Edge) -> Link:
        return Link(edge[1], self.records[edge[2]])

    @cached_property
    def broader(self) -> dict[str, list[str]]:
        """All hierarchical relations folded into one, as a plain SKOS reader sees them."""
        above: dict[str, list[str]] = defaultdict(list)
        for source, _relation, target in self.of(BROADER):
            if source != target and target not in above[source]:
                above[source].append(target)
        return dict(above)

    @cached_property
    def extended(self) -> "Graph":
        """With the targets that are not in the file, and with mappings as links."""
        outside = [(id, link.relation, link.target) for id, link in self.waiting]
        outside += [
            (id, _AS_LINKS[m], Brief("", uri=uri)) for id, m, uri in self.mappings if m in _AS_LINKS
        ]
        relations = self.relations
        outside = [x for x in outside if relations[x[1]].family in (BROADER, NARROWER, RELATED)]
        if not outside:
            return self
        whole = Graph(relations, dict(self.records), list(self.edges))
        by_uri, known = {brief.uri: id for id, brief in self.records.items()}, set(self.edges)
        for id, code, target in outside:
            name = target.uri or target.number or f"{self.records[id].vocabulary}: {target.heading}"
            other = by_uri.get(name, f"?{name}")
            whole.records.setdefault(other, target._replace(heading=target.name))
            edge = (
                (id, code, other)
                if relations[code].forward
                else (other, relations[code].inverse, id)
            )
            whole.edges += [edge] * (edge not in known)
            known.add(edge)
        return whole

    @cached_property
    def components(self) -> list[list[str]]:
        return list(hierarchy.components(self.broader))

    @cached_property
    def depth(self) -> dict[str, int]:
        """The longest way down to each record; the same for all the records of one tangle."""
        depth: dict[str, int] = {}
        for component in self.components:
            above = (depth.get(up, -1) for id in component for up in self.broader.get(id, ()))
            level = max(above, default=-1) + 1
            for id in component:
                depth[id] = level
        return depth

    def is_below(self, lower: str, upper: str) -> bool:
        depth, broader = self.depth, self.broader
        floor = depth.get(upper)
        if floor is None or depth.get(lower, -1) < floor:
            return False
        seen, waiting = {lower}, [lower]
        while waiting:
            for up in broader.get(waiting.pop(), ()):
                if up == upper:
                    return True
                if depth[up] >= floor and up not in seen:
                    seen.add(up)
                    waiting.append(up)
        return False

    @cached_property
    def end_faults(self) -> list[tuple[Edge, tuple[str, str]]]:
        records, relations = self.records, self.relations
        faults = (end_fault(records[s], relations[code], records[t]) for s, code, t in self.edges)
        return [(edge, fault) for edge, fault in zip(self.edges, faults, strict=True) if fault]

    @cached_property
    def by_heading(self) -> dict[tuple[str, str], list[str]]:
        """The live records, by vocabulary and heading."""
        found: dict[tuple[str, str], list[str]] = defaultdict(list)
        for id, brief in self.records.items():
            if brief.status != RETIRED:
                found[brief.vocabulary, brief.heading].append(id)
        return dict(found)
