"""What an export says about itself: its concept scheme, and the terms of our own that it uses."""

import re
from collections.abc import Iterable, Iterator, Mapping

from authority.formats.rdf import facts, terms
from authority.formats.rdf.skos.writer import scheme_of
from authority.formats.rdf.terms import (
    LABEL,
    SUB_PROPERTY,
    TYPE,
    Triple,
    iri,
    literal,
    text_of,
)
from thesaurus.facts import FACT_TYPES
from thesaurus.records import KINDS, NOTE_TYPES
from thesaurus.relations import BROADER, DCT, OWN, RELATED, Relation, Relations, pair
from thesaurus.text.messages import LANGUAGES, later, translate
from thesaurus.vocabulary import Vocabulary

_IRI = re.compile(r"<[^<> ]+>")
_CLASS, _PROPERTY = f"<{terms.OWL}Class>", f"<{terms.RDF}Property>"
_OWN_TERMS = {
    terms.REFERENCE_TYPE: (_CLASS, later("non-descriptor"), terms.XL_LABEL),
    terms.CANDIDATE_TYPE: (_CLASS, later("candidate"), ""),
    terms.ETO_TYPE: (f"<{terms.RDFS}Datatype>", later("ETO (UDC) number"), ""),
    terms.ROLE_LINK: (_PROPERTY, later("link with a phrase"), ""),
    terms.TARGET: (_PROPERTY, later("target"), ""),
    terms.CODE: (_PROPERTY, later("code"), ""),
    terms.USE_AS: (_PROPERTY, later("use as"), ""),
    terms.THESAURUS: (_PROPERTY, later("thesaurus"), ""),
    **{term: (_PROPERTY, FACT_TYPES[type].name, "") for type, term in facts.OWN_TERMS.items()},
    **{terms.KIND_CLASSES[kind]: (_CLASS, name, "") for kind, name in KINDS.items()},
    **{
        term: (_PROPERTY, NOTE_TYPES[type], terms.skos("note"))
        for type, term in terms.NOTE_PROPERTIES.items()
        if OWN in term
    },
}


def scheme_triples(vocabulary: Vocabulary) -> list[Triple]:
    scheme = scheme_of(vocabulary)
    title = literal(vocabulary.title, vocabulary.language)
    triples = [(scheme, TYPE, terms.SCHEME), (scheme, terms.PREF_LABEL, title)]
    defaults = {"title": vocabulary.name, "language": vocabulary.language}
    return triples + description_triples(vocabulary, defaults | vocabulary.description)


def description_triples(vocabulary: Vocabulary, description: dict[str, str]) -> list[Triple]:
    prose = ("title", "description", "subject", "coverage", "rights")
    return [
        (
            scheme_of(vocabulary),
            f"<{DCT}{name}>",
            literal(text, vocabulary.language * (name in prose)),
        )
        for name, text in description.items()
        if text
    ]


def definable(relations: Relations) -> dict[str, Relation | None]:
    """The terms that an export must define if it uses them."""
    ours = {iri(r.uri): r for r in relations if r.uri.startswith(OWN) or not r.built_in}
    return dict.fromkeys(_OWN_TERMS) | ours


def definitions(used: set[str], relations: Relations) -> Iterator[Triple]:
    known = definable(relations)
    defined = [relation for term in used if (relation := known[term]) and not relation.built_in]
    used = used | {iri(relations[relation.inverse].uri) for relation in defined}
    for term in sorted(used | ({terms.CODE} if defined else set())):
        if relation := known[term]:
            yield from _relation(term, relation, relations)
            continue
        type, name, parent = _OWN_TERMS[term]
        yield term, TYPE, type
        for language in LANGUAGES:
            yield term, LABEL, literal(translate(name, language).rstrip(":"), language)
        if parent:
            yield term, terms.SUB_CLASS if type == _CLASS else SUB_PROPERTY, parent


def with_definitions(texts: Iterable[str], relations: Relations) -> Iterator[str]:
    """Some N-Triples, and then the definitions of our terms in them."""
    unused, used = set(definable(relations)), set[str]()
    for text in texts:
        used |= unused.intersection(_IRI.findall(text))
        yield text
    yield terms.lines(list(definitions(used, relations)))


def _relation(term: str, relation: Relation, relations: Relations) -> Iterator[Triple]:
    yield term, TYPE, _PROPERTY
    yield from ((term, LABEL, literal(relation.name(code), code)) for code in LANGUAGES)
    if (plain := relations.untyped(relation.code)) != relation.code:
        yield term, SUB_PROPERTY, iri(relations[plain].uri)
    if not relation.built_in:
        yield term, terms.CODE, literal(relation.code)
        yield term, terms.INVERSE, iri(relations[relation.inverse].uri)


def defined_relations(
    nodes: Mapping[str, list[tuple[str, str]]], relations: Relations
) -> list[Relation]:
    """The user-defined relations that an export of ours describes and this file lacks."""

    def direction(term: str) -> tuple[str, ...]:
        code = text_of(dict(nodes[term])[terms.CODE])[0]
        names = {text_of(v)[1]: text_of(v)[0] for p, v in nodes[term] if p == LABEL}
        return code, "", names.get("hu", code), names.get("en", code), "", terms.uri_of(term)

    found: dict[str, Relation] = {}
    for term in sorted(nodes):
        said = dict(nodes[term])
        inverse, parent = said.get(terms.INVERSE, ""), said.get(SUB_PROPERTY)
        if terms.CODE not in dict(nodes.get(inverse, ())) or parent == terms.skos("narrower"):
            continue
        family = BROADER if parent == terms.skos("broader") else RELATED
        both = pair(family, direction(term), None if inverse == term else direction(inverse), False)
        if not any(
            relations.get(r.code) or r.code in found or r.uri in relations.by_uri for r in both
        ):
            found |= {relation.code: relation for relation in both}
    return list(found.values())
