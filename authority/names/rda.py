"""A name in the AACR2 and RDA form, divided into its MARC 21 subfields.

The punctuation is the cataloguer's own and stays where it is, so only the divisions are sought.
"""

import re
from collections.abc import Iterator

from authority.names.alignment import Element
from authority.names.msz import split_outside_brackets
from authority.names.places import is_known_place
from authority.names.rda_titles import looks_like_a_title, sentences, title_elements
from authority.names.readings import Reading

# The first indicator, and the subfields.
Divided = tuple[str, list[Element]]

_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?"
_YEAR = (
    r"(?:(?:approximately|active|flourished|born|died|ca\.|fl\.|[bd]\.) )*\d{1,4}(?:st|nd|rd|th)?"
    rf"\??(?: or \d+|/\d+| {_MONTH}(?: \d\d?)?| centur(?:y|ies)| cent\.| B\.C\.| A\.D\.)*"
)
_DATES = rf"\(?(?:(?:active )?[-–] ?{_YEAR}|{_YEAR}(?: ?[-–](?: ?{_YEAR})?)?)\)?"
IS_DATES = re.compile(rf"{_DATES}[.,]?")
_DATED = re.compile(rf"(.*?, {_DATES}(?:\.|(?<=[-–.?]))) (?![-–(\d]|B\.C|A\.D|approx)(.+)")
_PERSON_PIECE = re.compile(r"\((?:[^()]|\([^()]*\))*\)[.,]?|(?:[^,(]|,(?! )|(?<! )\()+,?|.+")
_NUMERAL = re.compile(r"(.+) ((?:[IVX]{1,5}|X?L[IVX]*)(?: [^\W\d]+)?\.?,?)")
_RANK = re.compile(
    r"(?:Saint|St\.|King|Queen|Emperor|Empress|Pope|Antipope|Prince|Princess|Duke|Duchess|Grand|"
    r"Count|Countess|Bishop|Archbishop|Patriarch|Sultan|Shah|Czar|Sister|Brother|Mother|Father|Fra|"
    r"Swami|Blessed|Apostle|Dalai|Elector|Archduke|Archduchess|Margrave|Caliph|Lady|Master|the|of|"
    r"de|da|von|consort)\b(?:[ ,.]|$)"
)
_OCCUPATION = re.compile(
    r"(?:Author|Writer|Editor|Actor|Actress|Singer|Painter|Teacher|Lawyer|Engineer|Professor|Poet|"
    r"Composer|Translator|Illustrator|Architect|Doctor|Director|Producer|Rapper|Spirit|Of|"
    r"\w+(?:ist|ician|orian|grapher))\b"
)
# Chinese, Japanese and Korean names need no inversion, and Arabic has a comma of its own.
_SURNAME_FIRST = re.compile("^[\u4e00-\u9fff\uac00-\ud7a3]{2}|،")
_PARTICLES = {"de", "da", "del", "della", "di", "do", "dos", "du", "van", "von", "der", "den", "la"}
_BODY = re.compile(
    r"(?i)\b(?:uni[vw]ers|colleg|institu|associa|asocia|soci[eé]|academ|akadem|compan|church|"
    r"school|museum|library|ban[ck]|cent(?:er|re|ro)|foundation|council|organi[sz]|union|part[iy]|"
    r"international|national|hospital|club|federa|committee|corporation|firm|group|commission)"
)
_LAW = re.compile(
    r"\b(?:Act|Laws?|Code|Constitu\w+|Decre\w+|Treaties|Regulations?|Ordinance|Ley|Lei|Loi|Legge|"
    r"Código|Codice|Zakon|Ustawa|Undang|\w*[Gg]esetz\w*|Verordnung|Statutes?|Rules|Directive)\b"
)
_UNIT = re.compile(
    r"(?i)\b(?:ministr|council|bureau|commi|depart|office|division|court|school|librar|faculty|section)"
)
_ORDINAL = re.compile(r"\(?\d+(?:(?:st|nd|rd|th)\b|\.(?: |\)|$))")
_MEETING = re.compile(
    r"(.+) (\((?:\d+(?:st|nd|rd|th|(?=\.[ )]))|\d{4})\b(?:[^()]|\([^()]*\))*\)\.?)"
)
_EVENT = re.compile(r"(.+) (\([^()\d]+ :) (\d[^()]*\))")
_FAMILY = re.compile(r"(.+ \([^()]+? :) ([^()]+\)\.?)")


def divide(text: str, kind: str, reading: Reading) -> Divided:
    """A heading without its subdivisions.

    >>> from authority.names.readings import Precedents
    >>> indicator, found = divide("Nagy, P. (Peter), 1950- Poems", "person", Reading(Precedents()))
    >>> indicator, "".join(element.code for element in found)
    ('1', 'aqdt')
    """
    if kind == "person":
        return _person(text, reading)
    if kind == "family":
        return "3", _family(text)
    if kind == "event" and (event := _EVENT.fullmatch(text)):
        return " ", list(map(Element, "acd", event.groups()))
    if kind in ("corporate", "meeting", "event"):
        kind = "meeting" if kind == "event" else kind
        return _body(text, kind, reading)
    return " ", title_elements(text, "a") if kind == "title" else [Element("a", text)]


def _person(text: str, reading: Reading) -> Divided:
    for name, title in _cuts(text):
        if not _continues_a_name(title) and (held := _held(name, "person", reading)):
            return held[0], title_elements(title, "t", held[1])
    name, title = _name_and_title(text, reading)
    indicator, found = _personal_name(name, reading)
    return indicator, found + (title_elements(title, "t") if title else [])


def _cuts(text: str) -> Iterator[tuple[str, str]]:
    """Each way to end a name before the text ends, the longest name first."""
    for found in reversed(list(re.finditer(r"[-.] ", text))):
        name = text[: found.start() + 1]
        if name.count("(") == name.count(")"):
            yield name, text[found.end() :]


def _held(name: str, kind: str, reading: Reading) -> Divided | None:
    """The name as its own record has it, with the full stop that leads on."""
    for text in dict.fromkeys((name, name.removesuffix("."))):
        if held := reading.precedents.name(text, kind):
            *rest, last = held[1]
            return held[0], [*rest, last._replace(text=last.text + name[len(text) :])]
    return None


def _continues_a_name(text: str) -> bool:
    return re.match(rf"\(|\w\.(?:[ ,]|$)|[^.]*, {_DATES}(?:[. ]|$)", text) is not None


def _name_and_title(text: str, reading: Reading) -> tuple[str, str]:
    name, *rest = sentences(text)
    # A short word before the stop is a shortened forename, unless a title seems to follow.
    while rest and re.search(r" [^\W\d]{2,5}\.$", name) and not looks_like_a_title(rest[0]):
        if not (_continues_a_name(" ".join(rest)) or re.search(r" [A-Z][^aeiouy]\.$", name)):
            break
        name += " " + rest.pop(0)
    if dated := _DATED.fullmatch(name):
        return dated[1], " ".join([dated[2], *rest])
    # After an initial, one full stop serves both the initial and the end of the name.
    initial = re.fullmatch(r"([^,]+, .*?(?:\b\w|[JS]r)\.) ([^\W\d].+)", name)
    if initial and not _continues_a_name(initial[2]) and initial[2][0].isupper():
        after = initial[2].partition(" (")[0]
        has_forename = len(initial[1].partition(", ")[2].split()[0]) > 2
        is_title = looks_like_a_title(after) or (has_forename and " " in after)
        if is_title or (has_forename and reading.guess(False, True)):
            name, rest = initial[1], [initial[2], *rest]
    return name, " ".join(rest)


def _personal_name(text: str, reading: Reading) -> Divided:
    entry, *pieces = [piece.strip() for piece in _PERSON_PIECE.findall(text) if piece.strip()]
    inverted = entry.endswith(",") and pieces and not IS_DATES.fullmatch(pieces[0])
    numeral = _NUMERAL.fullmatch(entry)
    if inverted and not numeral and pieces[0][0] != "(" and not _RANK.match(pieces[0]):
        indicator, found = "1", [Element("a", f"{entry} {pieces.pop(0)}")]
    elif numeral:
        indicator, found = "0", [Element("a", numeral[1]), Element("b", numeral[2])]
    else:
        indicator, found = "1" if _SURNAME_FIRST.search(entry) else "0", [Element("a", entry)]
    unmarked = re.fullmatch(r"(.+) (\d{3,4}[-–]\d{0,4}\.?)", found[-1].text)
    if unmarked and not pieces:
        found[-1], pieces = found[-1]._replace(text=unmarked[1]), [unmarked[2]]
    for piece in pieces:
        if IS_DATES.fullmatch(piece):
            found.append(Element("d", piece))
        elif piece[0] == "(":
            found.append(_bracketed(piece, found[0].text, reading))
        elif found[-1].code == "c" and found[-1].text[0] != "(":
            found[-1] = found[-1]._replace(text=f"{found[-1].text} {piece}")
        else:
            found.append(Element("c", piece))
    return indicator, found


def _bracketed(piece: str, name: str, reading: Reading) -> Element:
    """A fuller form of the name, or else an occupation or other designation."""
    words = re.findall(r"[^\W\d_][^\s(),.-]*", piece)
    if not words or any(w[0].islower() and w not in _PARTICLES and "-" not in piece for w in words):
        return Element("c", piece)
    if any(map(_OCCUPATION.fullmatch, words)):
        return Element("c", piece)
    own = re.findall(r"[^\W\d_]+", name)
    fills_out = any(w.startswith(short[:3]) for w in words for short in own if short[0].isupper())
    if fills_out or any(len(word) == 1 for word in words):
        return Element("q", piece)
    return Element(reading.guess("c", "q"), piece, sure=False)


def _family(text: str) -> list[Element]:
    found = _FAMILY.fullmatch(text)
    if found is None:
        return [Element("a", text)]
    elements = [Element("a", found[1])]
    for piece in re.split("(?<=:) ", found[2]):
        is_person = elements[-1].code == "c"
        elements.append(Element("d" if re.match(r"[^,]*\d", piece) else "cg"[is_person], piece))
    return elements


def _body(text: str, kind: str, reading: Reading) -> Divided:
    first, *units = sentences(text)
    indicator, found = "2", _with_meeting(Element("a", first), kind)
    for name, rest in _cuts(text):
        if not re.match(r"\(|\w\.", rest) and (held := _held(name, kind, reading)):
            (indicator, found), units = held, sentences(rest)
            break
    else:
        if units and kind == "corporate" and _is_jurisdiction(first.removesuffix("."), reading):
            indicator = "1"
    if units and (first.endswith("(Musical group).") or any(e.code == "t" for e in found)):
        return indicator, title_elements(" ".join(units), "t", found)
    for at, unit in enumerate(units):
        if _LAW.search(unit) and not _UNIT.search(unit):
            return indicator, found + title_elements(" ".join(units[at:]), "t")
        code = "e" if kind == "meeting" else "b"
        is_dated = indicator == "1" and not at and re.search(r"\b\d{4}\)?\.?$", unit)
        if is_dated and not _MEETING.fullmatch(unit) and reading.guess(True, False):
            return indicator, found + title_elements(" ".join(units), "t")
        found += _with_meeting(Element(code, unit, sure=False), kind)
    return indicator, found


def _is_jurisdiction(name: str, reading: Reading) -> bool:
    if (known := reading.precedents.is_jurisdiction(name)) is not None:
        return known
    if _BODY.search(name):
        return False
    if is_known_place(name, "en"):
        return True
    short = len(name.partition(" (")[0].split()) <= 3 and not name.partition(" ")[0].isupper()
    likely = short and (name.endswith(")") or " " not in name)
    return reading.guess(likely, not likely)


def _with_meeting(element: Element, kind: str) -> list[Element]:
    """A name, and apart from it the number, date and place in its last brackets."""
    found = _MEETING.fullmatch(element.text)
    if found is None or (kind == "corporate" and " : " not in found[2]):
        return [element]
    pieces = split_outside_brackets(found[2][1:], " : ")
    elements = [element._replace(text=found[1])]
    for at, piece in enumerate(pieces):
        code = "n" if _ORDINAL.match(piece) else "d" if piece[0].isdigit() else "c"
        text = "(" * (not at) + piece + " :" * (at < len(pieces) - 1)
        if code == elements[-1].code:
            text = f"{elements.pop().text} {text}"
        elements.append(Element(code, text))
    return elements if kind == "meeting" or _is_meeting(elements) else [element]


def _is_meeting(elements: list[Element]) -> bool:
    """A body's qualifier may hold years too, but they are then a span: (1952- : Elizabeth II)."""
    return elements[1].code == "n" or re.fullmatch(r"\(\d{4} :", elements[1].text) is not None
