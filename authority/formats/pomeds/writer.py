"""Parts to PoMeDS heading elements, where its grammar has the form."""

from collections.abc import Callable, Sequence
from itertools import groupby, takewhile

from lxml.builder import E

from authority.formats.pomeds.reader import QUALIFIER_TYPES, read_heading
from authority.formats.xml import Element
from authority.names.msz_punctuation import format_heading, style_of
from authority.names.parts import NAME, SUBDIVISIONS, is_qualifier
from thesaurus.records import Part

Parts = Sequence[Part]


def write_heading(text: str, parts: Parts, kind: str) -> Element | None:
    """None for a heading that the grammar cannot hold as it stands."""
    types = {part.type for part in parts}
    if kind not in _WRITERS or types & {"work", "element", *SUBDIVISIONS}:
        return None
    write, standard = _WRITERS[kind]
    element = write(parts, style_of(text, parts, kind) == "joined")
    if element is None or read_heading(element)[1].text != text:
        return None
    element.set("standard", f"MSZ3440/{standard}")
    return element


def _bracketed(*content: Element) -> list[Element]:
    return [E.oRoundBracket(), *content, E.cRoundBracket()]


def _qualifier(name: str, part: Part) -> Element:
    types = QUALIFIER_TYPES[name]
    default = next(iter(types))
    return E(name, part.value, type=next((t for t in types if types[t] == part.type), default))


def _after(mark: str, elements: Sequence[Element]) -> list[Element]:
    return [node for element in elements for node in (E(mark), element)]


def _wrapped(name: str, content: Sequence[Element]) -> list[Element]:
    return [E(name, *content)] if content else []


def _of(parts: Parts, *types: str) -> list[str]:
    return [part.value for part in parts if part.type in types]


def _name_qualifiers(parts: Parts, joined: bool) -> list[Element]:
    held = [_qualifier("nameAddInf", part) for part in parts]
    if joined and held:
        more = _wrapped("moreNameAddInf", _after("semiColon", held[1:]))
        return [E.nameAddInfVar2(*_bracketed(held[0], *more))]
    return _wrapped("nameAddInfVar1", [node for one in held for node in _bracketed(one)])


def _person(parts: Parts, joined: bool) -> Element | None:
    own = list(takewhile(lambda part: part.type in (NAME, "forename", "inverted"), parts))
    name, rest = format_heading(own, "person"), parts[len(own) :]
    if _of(rest, "territory"):
        ruler = _ruler(name, rest) if _of(rest, "numeral") else _consort(name, rest, joined)
        return None if ruler is None else E.personName(E.rulingName(ruler))
    if _of(rest, "office", "numeral"):
        return E.personName(E.religiousNames(_religious(name, rest, joined)))
    qualifiers = _name_qualifiers([part for part in rest if is_qualifier(part.type)], joined)
    return E.personName(E.modernAntiqueMedievalName(E.uniformName(name), *qualifiers))


def _realm(parts: Parts) -> list[Element]:
    territory, rank = ("".join(_of(parts, type)[:1]) for type in ("territory", "rank"))
    return [E.territory(territory), E.colon(), E.titular(rank)]


def _ruler(name: str, parts: Parts) -> Element:
    number = E.rulingnumber(E.comma(), E.ordinalnumber(_of(parts, "numeral")[0]))
    epithets = [E.standingadjective(E.comma(), E.adjective(x)) for x in _of(parts, "epithet")[:1]]
    return E.ruling(
        E.uniformname(name),
        E.rulingaddinf(*_bracketed(*_realm(parts))),
        E.othernameelement(number, *epithets),
        *(E.dates(*_bracketed(E.date(dates))) for dates in _of(parts, "dates")),
    )


def _consort(name: str, parts: Parts, joined: bool) -> Element | None:
    wives = [E.wifeOfRuling(text) for text in _of(parts, "consort")[:1]]
    dates = [E.date(text) for text in _of(parts, "dates")]
    if not wives and not "".join(_of(parts, "rank")).endswith("né"):
        return None
    if joined:
        wife, years = _after("semiColon", wives), _after("semiColon", dates)
        content = _bracketed(*_realm(parts), *_wrapped("wife", wife), *_wrapped("dates", years))
        return E.queenConsort(E.uniformName(name), E.queenConsortAddInfVar1(*content))
    wife, years = ([node for one in group for node in _bracketed(one)] for group in (wives, dates))
    realm = E.territoryTitular(*_bracketed(*_realm(parts)))
    content = [realm, *_wrapped("wife", wife), *_wrapped("dates", years)]
    return E.queenConsort(E.uniformName(name), E.queenconsortAddInfVar2(*content))


def _religious(name: str, parts: Parts, joined: bool) -> Element:
    offices = [E.prelateMonasticOrderTitle(text) for text in _of(parts, "office")[:1]]
    numbers = [E.distinctiveNumber(E.comma(), E.ordinalNumber(n)) for n in _of(parts, "numeral")]
    others = [part for part in parts if is_qualifier(part.type) and part.type != "office"]
    inside = joined and offices and (not numbers or parts[-1].type == "numeral")
    if inside:
        offices += _after("semiColon", [_qualifier("nameAddInf", part) for part in others])
    lead = [E.uniformName(name), *_wrapped("addInf", offices and _bracketed(*offices)), *numbers]
    if inside or not others:
        return E.religiousNameVar2(*lead)
    return E.religiousNameVar1(*lead, *_name_qualifiers(others, joined))


def _corporate(parts: Parts, joined: bool) -> Element:
    content = [E.corporateNameEntryWord(parts[0].value, type="official full name")]
    for qualifying, run in groupby(parts[1:], lambda part: is_qualifier(part.type)):
        if not qualifying:
            units = [E.subOrdinateBody(part.value, type="subordinate body name") for part in run]
            content += _after("point", units)
            continue
        pairs = []
        for _type, alike in groupby(run, lambda part: part.type):
            first, *more = (_qualifier("corporateAddInf", part) for part in alike)
            pairs += _bracketed(
                first, *_wrapped("sameTypeCorporateAddInfs", _after("semiColon", more))
            )
        content.append(E.corporateAddInfs(*pairs))
    return E.corporateName(*content)


def _meeting(parts: Parts, joined: bool) -> Element | None:
    years = _of(parts, "year")
    if len(years) != 1 or not years[0].isdigit():
        return None
    return E.meetingName(
        E.meetingNameEntryWord(parts[0].value, type="official full name"),
        *_after("point", [E.subOrdinateMeetingName(text) for text in _of(parts, "subordinate")]),
        *(E.distinctiveNumber(*_bracketed(E.ordinalNumber(n))) for n in _of(parts, "number")[:1]),
        E.chronologicalDesignation(*_bracketed(E.year(years[0]))),
        *(E.geogrNameAddInf(*_bracketed(E.geogrLocation(x))) for x in _of(parts, "place")[:1]),
    )


def _title(parts: Parts, joined: bool) -> Element:
    content = [E.titleEntryWord(parts[0].value, type="whole of simple texture title")]
    content += _after("colon", [E.otherTitleSubTitle(text) for text in _of(parts, "subtitle")])
    designated, elements = bool(_of(parts, "designation")), []
    for type, value in parts:
        if type == "designation":
            elements += [E.point(), E.designation(value, type="dependent title designation")]
        elif type == "part-title":
            mark, name = ("comma", "titleElement2") if designated else ("point", "titleElement")
            elements += [E(mark), E(name, value, type="dependent title")]
    content += _wrapped("otherElements" if designated else "otherTitleElement", elements)
    groups = []
    for _type, alike in groupby((p for p in parts if is_qualifier(p.type)), lambda part: part.type):
        first, *more = (_qualifier("titleAddInf", part) for part in alike)
        groups.append([first, *_wrapped("sameTypeTitleAddInf", _after("comma", more))])
    if joined and groups:
        others = [node for group in groups[1:] for node in (E.semiColon(), *group)]
        content.append(
            E.titleAddInfVar2(*_bracketed(*groups[0], *_wrapped("moreTitleAddInf", others)))
        )
    else:
        content += _wrapped("titleAddInfVar1", [n for group in groups for n in _bracketed(*group)])
    return E.title(*content)


def _place(parts: Parts, joined: bool) -> Element:
    name = E.uniformGeographicName(parts[0].value, type="placename")
    held = [_qualifier("geogrNameAddInf", part) for part in parts[1:]]
    if joined and held:
        more = [E.moreGeogrNameAddInf(E.semiColon(), one) for one in held[1:]]
        return E.geographicName(name, E.geographicNameAddInfVar2(*_bracketed(held[0], *more)))
    pairs = [node for one in held for node in _bracketed(one)]
    return E.geographicName(name, *_wrapped("geographicNameAddInfVar1", pairs))


_WRITERS: dict[str, tuple[Callable[[Parts, bool], Element | None], int]] = {
    "person": (_person, 2),
    "corporate": (_corporate, 3),
    "meeting": (_meeting, 3),
    "title": (_title, 4),
    "place": (_place, 5),
}
