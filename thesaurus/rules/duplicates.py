"""Rules about what two records should not have in common."""

from collections import defaultdict
from collections.abc import Iterator

from thesaurus.records import AUTHORISED
from thesaurus.rules.findings import ERROR, INFO, WARNING, Fault, Rule
from thesaurus.rules.graph import Graph
from thesaurus.text.folding import with_plain_dashes
from thesaurus.text.messages import _, later

_NAMED_AT_MOST = 6


def duplicate_heading(graph: Graph) -> Iterator[Fault]:
    namesakes: dict[tuple[str, str], list[str]] = defaultdict(list)
    for (vocabulary, heading), ids in graph.by_heading.items():
        namesakes[vocabulary, heading if heading.isalpha() else with_plain_dashes(heading)] += ids
    for (_vocabulary, heading), ids in namesakes.items():
        for kind in dict.fromkeys(graph.records[id].kind for id in ids) if len(ids) > 1 else ():
            same = tuple(id for id in ids if graph.records[id].kind == kind)
            if len(same) > 1:
                message = _(
                    "{count} records have the heading “{heading}”. Merge them, or add qualifiers.",
                    count=len(same),
                    heading=heading,
                )
                yield Fault(message, same)


def variant_is_heading(graph: Graph) -> Iterator[Fault]:
    for id, text in graph.variants:
        own = graph.records[id]
        for other in graph.by_heading.get((own.vocabulary, text), ()):
            if other != id and graph.records[other].kind == own.kind:
                message = _(
                    "“{text}” is a variant of “{heading}” and also a heading. "
                    "Remove the variant, or merge the records.",
                    text=text,
                    heading=own.heading,
                )
                yield Fault(message, (id, other))


def _shared(graph: Graph, held: list[tuple[str, str]], message: str) -> Iterator[Fault]:
    holders: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for id, value in held:
        if graph.records[id].status == AUTHORISED:
            holders[graph.records[id].vocabulary, value][id] = None
    for (_vocabulary, value), ids in holders.items():
        if len(ids) > 1:
            names = [
                *map(graph.name, list(ids)[:_NAMED_AT_MOST]),
                *["…"] * (len(ids) > _NAMED_AT_MOST),
            ]
            yield Fault(_(message, value=value, headings="; ".join(names)), tuple(ids))


def shared_variant(graph: Graph) -> Iterator[Fault]:
    message = later("The variant “{value}” leads to several headings: {headings}. Consider use-or.")
    return _shared(graph, graph.variants, message)


def shared_notation(graph: Graph) -> Iterator[Fault]:
    message = later(
        "Several records have the notation {value}: {headings}. Check that it is meant."
    )
    return _shared(graph, graph.notations, message)


def shared_mapping(graph: Graph) -> Iterator[Fault]:
    message = later("Several records are the same as {value}: {headings}. Merge or correct them.")
    return _shared(graph, graph.exact_matches, message)


RULES: tuple[Rule[Graph], ...] = (
    Rule("duplicate-heading", ERROR, duplicate_heading),
    Rule("variant-is-heading", WARNING, variant_is_heading),
    Rule("shared-variant", INFO, shared_variant),
    Rule("shared-notation", INFO, shared_notation),
    Rule("shared-mapping", WARNING, shared_mapping),
)
