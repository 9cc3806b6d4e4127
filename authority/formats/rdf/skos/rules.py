"""Rules about what rides along in a concept's triples, where the model cannot show it."""

import re
from collections.abc import Iterable, Iterator

from authority.formats.forms import Sourced
from authority.formats.rdf import terms
from thesaurus.rules.findings import ERROR, WARNING, Fault, Rule
from thesaurus.text.messages import _

_EMPTY_LABEL = re.compile(r'(?:pref|alt|hidden)Label> "\s*"')
_NOT_CONCEPTS = re.compile(r"core#(?:ConceptScheme|(?:Ordered)?Collection)> \.")


def top_concepts(passengers: Iterable[str]) -> set[str]:
    triples = (t for text in passengers if terms.HAS_TOP in text for t in terms.parse_lines(text))
    return {terms.uri_of(value) for _subject, way, value in triples if way == terms.HAS_TOP}


def top_with_broader(source: Sourced) -> Iterator[Fault]:
    brief, graph = source.brief, source.graph
    if source.id in graph.broader and (terms.TOP_OF in source.text or brief.uri in source.tops):
        message = _(
            "“{heading}” is a top concept, but stands below “{upper}”. It cannot be both.",
            heading=brief.heading,
            upper=graph.name(graph.broader[source.id][0]),
        )
        yield Fault(message, (source.id,))


def empty_label(source: Sourced) -> Iterator[Fault]:
    if _EMPTY_LABEL.search(source.text):
        message = _("“{heading}” has an empty label in its source. Have it removed there.")
        yield Fault(message.format(heading=source.brief.heading), (source.id,))


def class_clash(source: Sourced) -> Iterator[Fault]:
    """SKOS S9 and S37."""
    own = f"{terms.iri(source.brief.uri)} {terms.TYPE} "
    if _NOT_CONCEPTS.search(source.text) and any(
        line.startswith(own) and _NOT_CONCEPTS.search(line) for line in source.text.split("\n")
    ):
        message = _("“{heading}” is a concept and also a scheme or collection. It can be only one.")
        yield Fault(message.format(heading=source.brief.heading), (source.id,))


RULES: tuple[Rule[Sourced], ...] = (
    Rule("top-with-broader", WARNING, top_with_broader),
    Rule("empty-label", ERROR, empty_label),
    Rule("class-clash", ERROR, class_clash),
)
