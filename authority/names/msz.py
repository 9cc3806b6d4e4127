"""Text to parts. Parsing never changes a heading: what it cannot divide stays one part."""

import re

from authority.names.msz_punctuation import style_of
from authority.names.parts import NAME
from thesaurus.records import SUBDIVISION_MARK, Part

_YEAR = r"(?:(?:Kr\. ?[eu]\.|i\. ?(?:e|sz)\.|ca\.|fl\.|[bd]\.) ?)?\d{1,4}\??(?: ?k\.| után| előtt)?"
_DATES = re.compile(rf"(?:{_YEAR}|\?)? ?[-–] ?(?:{_YEAR}|\?)?|{_YEAR}|[\d.–-]+ (?:sz\.|század)")
_ORDINAL = re.compile(r"(?:\d{1,3}|[IVXLC]+)\.|\d{1,3}(?:st|nd|rd|th)")
_NUMERAL = re.compile(r"[IVXLC]+\.?")
_PERIOD = re.compile(r"\d{3,4}|\d+\. (?:sz\.|század)")
_DESIGNATION = re.compile(r"(?:\d+|[IVXLC]+)\.(?: \w+\.?)?|(?:Vol|Bd|No|Part)\.? \d+")
_ABBREVIATION = re.compile(
    r"(?:^|[ .(-])(?:\w|\d+|[IVXLC]+|Cs|Dzs?|Gy|Ly|Ny|Sz|Szt|Ty|Zs|Th|Ch|Ph|[Dd]r|[Ii]d|[Ii]fj|"
    r"[Öö]zv|St|Ste|Mrs?|[JS]r|Kft|Rt|Zrt|Nyrt|Bt|Co|Inc|Ltd|Dept|Kir|kir|sz|ún|Kr|Vol|Bd|No)$"
)
# fmt: off
_WORDS = {
    "person": {
        "distinction": {"id.", "ifj.", "legid.", "legifj.", "fils", "père", "jr.", "sr."},
        "office": {"pápa", "ellenpápa", "püspök", "érsek", "bíboros", "apát", "pátriárka",
                   "ferences", "domonkos", "bencés", "jezsuita", "piarista", "ciszterci", "pálos"},
    },
    "title": {
        "genre": {"folyóirat", "napilap", "hetilap", "film", "opera", "regény", "sorozat", "eposz",
                  "kódex", "dráma", "vers", "évkönyv", "televíziós sorozat", "ballada"},
        "language": {"magyar", "latin", "német", "angol", "francia", "görög", "héber", "olasz"},
    },
    "place": {
        "feature": {"folyó", "tó", "hegy", "hegység", "megye", "vármegye", "sziget", "város",
                    "község", "patak", "tájegység", "provincia", "bolygó", "állam"},
    },
}
# fmt: on
_SAINTLY = ("Szent", "Boldog")
# An initial, and a wife's name from her husband's, only begin a surname.
_SURNAME = re.compile(r"((?:(?:[A-ZÁÉÍÓÖŐÚÜŰ][a-z]{0,2}\.|[^\W\d]+né) )?[^ ]+) ([^ ]+)")
_FURTHER = {
    "person": "work",
    "corporate": "subordinate",
    "meeting": "subordinate",
    "title": "part-title",
    "place": "element",
}


def parse_heading(text: str, kind: str) -> tuple[Part, ...]:
    """
    >>> [part.type for part in parse_heading("Pólya Tibor (1886-1937) (festő)", "person")]
    ['name', 'forename', 'dates', 'occupation']
    """
    main, *subdivisions = split_outside_brackets(text, SUBDIVISION_MARK)
    tail = [
        Part("period-subdivision" if _PERIOD.search(value) else "topic-subdivision", value)
        for value in subdivisions
    ]
    for parts in ([*_main_heading(main, kind), *tail], [Part(NAME, main), *tail]):
        whole = all(part.value and part.value == part.value.strip() for part in parts)
        if whole and style_of(text, parts, kind):
            return tuple(parts)
    return (Part(NAME, text),)


def split_outside_brackets(text: str, mark: str) -> list[str]:
    pieces: list[str] = []
    for piece in text.split(mark):
        inside = pieces and pieces[-1].count("(") > pieces[-1].count(")")
        if inside or (pieces and mark == ". " and _ABBREVIATION.search(pieces[-1])):
            pieces[-1] += mark + piece
        else:
            pieces.append(piece)
    return pieces


def split_qualifiers(text: str) -> tuple[str, list[str]]:
    """The text before its closing brackets, and what each pair of them holds."""
    pairs: list[str] = []
    while found := re.search(r"(?:^| )\(((?:[^()]|\([^()]*\))+)\)$", text):
        pairs.insert(0, found[1])
        text = text[: found.start()]
    return text, pairs


def _main_heading(text: str, kind: str) -> list[Part]:
    first, *further = split_outside_brackets(text, ". ") if kind in _FURTHER else [text]
    parts = parse_person(first) if kind == "person" else parse_element(first, NAME, kind)
    for element in further:
        type = "part-title" if any(part.type == "work" for part in parts) else _FURTHER[kind]
        parts += parse_element(element, type, kind)
    return parts


def parse_element(text: str, type: str, kind: str) -> list[Part]:
    """One element of a heading with its qualifiers."""
    lead, pairs = split_qualifiers(text)
    if type in ("work", "part-title"):
        kind = "title"
    parts = [Part(type, lead)] if lead else []
    designation, comma, title = lead.partition(", ")
    if type == "part-title" and _DESIGNATION.fullmatch(designation):
        parts = [Part("designation", designation), *([Part(type, title)] if comma else [])]
    elif kind == "title" and lead:
        title, *subtitles = lead.split(" : ")
        parts = [Part(type, title), *(Part("subtitle", value) for value in subtitles)]
    return parts + [part for pair in pairs for part in parse_qualifiers(pair, kind)]


def parse_person(text: str) -> list[Part]:
    first, *rest = split_outside_brackets(text, ", ")
    parts = parse_element(first, NAME, "person")
    leads = [split_qualifiers(piece)[0] for piece in rest]
    for piece, lead in zip(rest, leads, strict=True):
        if is_dates(lead):
            return [Part(NAME, text)]
        # "Assisi" is an adjective of place; a forename that ends so has a surname before it.
        of_a_place = lead.endswith("i") and not lead.endswith(("nni", "igi", "nri", "tri"))
        if lead in _SAINTLY or (of_a_place and any(word in leads for word in _SAINTLY)):
            type = "epithet"
        elif len(parts) == 1 and not (_NUMERAL.fullmatch(lead) and len(lead) > 2):
            type = "inverted"
        elif _NUMERAL.fullmatch(lead):
            type = "numeral"
        else:
            type = "epithet"
        parts += parse_element(piece, type, "person")
    return with_forename(parts)


def with_forename(parts: list[Part]) -> list[Part]:
    """In Hungarian order the last word is the forename, where the text shows that it is alone."""
    found = _SURNAME.fullmatch(parts[0].value) if parts and parts[0].type == NAME else None
    other_form = {"forename", "inverted", "numeral", "territory", "office"}
    if found is None or any(part.type in other_form for part in parts):
        return parts
    return [Part(NAME, found[1]), Part("forename", found[2]), *parts[1:]]


def parse_qualifiers(text: str, kind: str) -> list[Part]:
    """What one pair of brackets holds."""
    parts = []
    for value in text.split("; "):
        territory, colon, rank = value.partition(": ")
        if colon and kind == "person":
            parts += [Part("territory", territory), Part("rank", rank)]
        else:
            parts.append(Part(_qualifier_type(value, kind), value))
    if kind == "corporate":
        return [Part(parts[0].type, part.value) for part in parts]
    return parts


def is_dates(text: str) -> bool:
    return _DATES.fullmatch(text) is not None and any(char.isdigit() for char in text)


def _qualifier_type(value: str, kind: str) -> str:
    if kind not in (*_FURTHER, "family"):
        return "qualifier"
    if kind in ("corporate", "meeting") and _ORDINAL.fullmatch(value):
        return "number"
    if is_dates(value) and kind != "place":
        return "dates" if kind in ("person", "family") else "year"
    for type, known in _WORDS.get(kind, {}).items():
        if value.lower() in known:
            return type
    if kind == "person" and value.endswith(("felesége", "hitvese", "férje")):
        return "consort"
    if value in _SAINTLY:
        return "qualifier"
    if value[:1].isupper() and kind != "title":
        return "place"
    return "occupation" if kind == "person" else "qualifier"
