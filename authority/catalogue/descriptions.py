"""The headings of descriptions other than MARC: Dublin Core, PoMeDS, BIBFRAME and BDML."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from authority.catalogue.verdicts import Used
from authority.formats import registry, xml
from authority.formats.pomeds.importer import headings
from authority.formats.rdf import syntaxes, terms
from authority.formats.rdf.bibframe import CLASSES
from authority.formats.rdf.skos.reader import nodes_of
from authority.formats.rdf.terms import BF, Nodes, mads
from authority.formats.source import Source
from authority.reports import Report
from thesaurus.errors import InputError
from thesaurus.relations import DCT
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _

_AGENTS = ("person", "family", "corporate", "meeting")
_DUBLIN_CORE = {
    "creator": _AGENTS,
    "contributor": _AGENTS,
    "subject": (),
    "coverage": ("place", "period"),
}
_PROPERTIES = {
    f"<{namespace}{name}>": kinds
    for namespace in (terms.DC, DCT)
    for name, kinds in _DUBLIN_CORE.items()
} | {
    f"<{BF}agent>": _AGENTS,
    f"<{BF}subject>": (),
    f"<{BF}genreForm>": ("genre",),
    f"<{BF}expressionOf>": ("title", *_AGENTS),
}
_KINDS = {f"<{BF}{names[0]}>": kind for kind, names in reversed(CLASSES.items())} | {
    f"<{BF}Topic>": "topic"
}
_ROLES = re.compile(r"\[.*?\]|^(?:\S+(?:\.|ta|te|tta|tte),? )+(?=\S+ \S)")


class Use(NamedTuple):
    record: str
    field: str
    used: Used
    # BDML has only statements of responsibility, which are no headings.
    is_certain: bool = True


def _used(text: str, kinds: tuple[str, ...], system: str = "") -> Used:
    return Used(tuple(filter(None, re.split(r" ?-- ?| – ", tidy(text)))), kinds, system)


def syntax_of(source: Source) -> str:
    head = source.head
    if "<bibl_leiras" in head:
        return "bdml"
    if (
        head.startswith("<")
        and "purl.org/dc/" in head
        and not re.search("22-rdf-syntax-ns#|datafield", head)
        and (head.startswith("<?") or "xmlns" in head)
    ):
        return "dc"
    return registry.detect(source)


def uses(source: Source, syntax: str, report: Report) -> Iterator[Use]:
    if syntax in syntaxes.SYNTAXES:
        found = _rdf(source, syntax, report)
    elif syntax in _XML:
        found = _XML[syntax](source)
    else:
        raise InputError(_("This is no MARC, Dublin Core, PoMeDS, BIBFRAME or BDML."), source.name)
    return (use for use in found if use.used.pieces)


def _dublin_core(source: Source) -> Iterator[Use]:
    number = 0
    for element in xml.elements(source, None):
        own = [
            child
            for child in element
            if f"<{child.tag}>".replace("{", "").replace("}", "") in _PROPERTIES
        ]
        if own:
            number += 1
            record = tidy(element.findtext("{*}identifier") or "") or str(number)
            for child in own:
                name = xml.local_name(child)
                yield Use(record, name, _used("".join(child.itertext()), _DUBLIN_CORE[name]))
            xml.release(element)


def _pomeds(source: Source) -> Iterator[Use]:
    for element, found in headings(source):
        kinds = (
            () if found.kind == "topic" else (found.kind, *["family"] * (found.kind == "person"))
        )
        used = _used(found.heading, kinds, element.get("subjectheadings", ""))
        yield Use(_("line {line}", line=element.sourceline), xml.local_name(element), used)


def _bdml(source: Source) -> Iterator[Use]:
    for element in xml.elements(source, ["{*}szadat", "{*}szadat.mf"], bounded=False):
        for name in re.split(r" ?; | és |, ", "".join(element.itertext())):
            used = _used(_ROLES.sub("", tidy(name)), _AGENTS)
            yield Use(
                _("line {line}", line=element.sourceline), xml.local_name(element), used, False
            )


def _rdf(source: Source, syntax: str, report: Report) -> Iterator[Use]:
    lines = (
        line + " .\n" for batch in syntaxes.read_lines(source, syntax, report) for line in batch
    )
    triples = terms.parse_lines("".join(lines))
    nodes = nodes_of(triples)
    owners = {value: subject for subject, _predicate, value in triples if value[0] == "_"}
    for subject, predicate, value in triples:
        if predicate in _PROPERTIES and (
            used := _rdf_heading(value, _PROPERTIES[predicate], nodes)
        ):
            record = terms.uri_of(owners.get(subject, subject))
            yield Use(record, re.split("[/#]", predicate[1:-1])[-1], used)


def _rdf_heading(value: str, kinds: tuple[str, ...], nodes: Nodes) -> Used | None:
    if value[0] == '"':
        return _used(terms.text_of(value)[0], kinds)
    facts = dict(nodes.get(value, ()))
    text = facts.get(mads("authoritativeLabel")) or facts.get(terms.LABEL) or facts.get(terms.VALUE)
    typed = tuple(
        _KINDS[type] for way, type in nodes.get(value, ()) if way == terms.TYPE and type in _KINDS
    )
    named = facts.get(f"<{BF}source>", "")
    code = dict(nodes.get(named, ())).get(f"<{BF}code>")
    system = (
        terms.text_of(code)[0]
        if code
        else named.rpartition("/")[2][:-1]
        if named[:1] == "<"
        else ""
    )
    system = "lcsh" if system == "subjects" else system
    return (
        _used(terms.text_of(text)[0], typed or kinds, system) if text and text[0] == '"' else None
    )


_XML = {"dc": _dublin_core, "pomeds": _pomeds, "bdml": _bdml}
