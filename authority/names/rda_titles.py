"""The subfields of a title in the AACR2 and RDA form: parts, language, date, and those of music."""

import re
from collections.abc import Sequence

from authority.names.alignment import Element
from authority.names.msz import split_outside_brackets

_ABBREVIATION = re.compile(
    r"(?:^|[ .(-])(?:[^\W\d]|[Nn]os?|[Oo]p|Nr|[Vv]ol|[Pp]t|Bd|St|Ste|Mt|Mrs?|Ms|[DJS]r|Prof|Rev|"
    r"Dept|Co|Inc|Ltd|Bros|Hob|posth|Anh|vs|ca|fl|[A-Z][a-z]?\.[A-Z])$"
)
_LANGUAGE = (
    r"(?:[A-Z][a-z]+ )?(?:[A-Z]\w+(?:ish|ese|ian)|French|German|Dutch|Latin|Greek|Hebrew|Arabic|"
    r"Czech|Slovak|Korean|Hindi|Urdu|Bengali|Thai|Catalan|Basque|Welsh|Icelandic|Afrikaans|Tibetan|"
    r"Sanskrit|Tamil|Telugu|Marathi|Gujarati|Panjabi|Malay|Malayalam|Swahili|Esperanto|Polyglot)"
    r"(?: \(.*\))?"
)
_DESIGNATION = (
    r"(?:(?:[Nn]os?|[Oo]p|Nr|[Vv]ol|[Pp]t|Bd)\.|Part|Book|Volume|Series|Season|Act|Teil|Heft) "
    r"(?:\d|[IVX]+\b|[A-Z]\b|posth).*|\d+(?:st|nd|rd|th|\.|e)? \w+|\d{1,3}"
)
_CODES = {
    "k": re.compile(r"Selections(?: \(.*\))?|Manuscript|Protocols, etc"),
    "l": re.compile(rf"{_LANGUAGE}(?: (?:&|and) {_LANGUAGE})?"),
    "f": re.compile(r"\d{4}(?:-\d{0,4})?"),
    "n": re.compile(_DESIGNATION),
}
_OF_MUSIC = {
    "n": re.compile(rf"{_DESIGNATION}|[A-Z][A-Za-z]{{0,3}}\.? (?:[A-Z]+[ :.]*)?\d.*"),
    "r": re.compile(r"[A-G][♭♯#b]?(?: (?:major|minor))?"),
    "m": re.compile(
        r"(?=[a-z]).*\b(?:piano|violin|viol[ae]?|cello|bass|flute|oboe|clarinet|bassoon|horn|trumpet|"
        r"trombone|tuba|saxophone|recorder|guitar|lute|harp|harpsichord|organ|percussion|orchestra|"
        r"band|voice|string|continuo|instrument|ensemble|hand|mandolin|accordion|marimba|wind|"
        r"woodwind|electronic|unaccompanied|violoncello|chorus|keyboard)s?\b.*"
    ),
}
_COLLECTIVE = re.compile(r"(?:Works|Poems|Essays|Novels|Plays|Correspondence|Songs|Selections)\b")


def sentences(text: str, in_title: bool = False) -> list[str]:
    """The text divided after each full stop that ends an element, not an abbreviation."""
    found: list[str] = []
    for piece in re.split(r"(?<=[.?!]) ", text):
        last = found[-1] if found else ""
        inside = last.count("(") > last.count(")")
        goes_on = _ABBREVIATION.search(last[:-1]) or last.endswith("...") or piece[:1] == "("
        # "Selections" and a language may follow any title, also one that ends in an initial.
        is_added = in_title and any(_CODES[code].fullmatch(piece.rstrip(".")) for code in "kl")
        if last and (inside or piece[:1].islower() or (goes_on and not is_added)):
            found[-1] += " " + piece
        else:
            found.append(piece)
    return found


def looks_like_a_title(text: str) -> bool:
    """Rather than the rest of a forename, which has capitals throughout."""
    words = text.split()
    return bool(_COLLECTIVE.match(text)) or any(len(w) > 3 and w[0].islower() for w in words)


def title_elements(text: str, first: str, before: Sequence[Element] = ()) -> list[Element]:
    """`first` is the code of the title proper: "a" in a uniform title, "t" after a name.

    The elements `before` it come first, and may hold the title proper already.
    """
    text, arranged, rest = text.partition("; arr")
    found = list(before)
    for sentence in sentences(text + arranged[:1], in_title=True):
        plain = sentence.rstrip(".;")
        code = next((code for code, form in _CODES.items() if form.fullmatch(plain)), "")
        if all(element.code != first for element in found):
            found += _with_music(sentence, first)
        elif code == "n" and not plain[0].islower():
            number, comma, title = sentence.partition(", ")
            is_numbered = _OF_MUSIC["n"].fullmatch(title.rstrip(".;"))
            divided = [Element("n", number + ","), Element("p", title)]
            found += divided if comma and not is_numbered else [Element("n", sentence)]
        elif code:
            found.append(Element(code, sentence))
        elif found[-1].code == "l":
            found.append(Element("s", sentence, sure=False))
        else:
            found += _with_music(sentence, "p")
    return found + [Element("o", "arr" + rest)] * bool(arranged)


def _with_music(text: str, code: str) -> list[Element]:
    """A title, and after commas its medium of performance, number and key."""
    lead, *pieces = split_outside_brackets(text, ", ")
    found = [Element(code, lead, sure=code != "p")]
    for piece in pieces:
        plain = piece.rstrip(".;")
        new = next((new for new, form in _OF_MUSIC.items() if form.fullmatch(plain)), None)
        if new in (None, found[-1].code) or (new == "n" and plain[0].isdigit()):
            found[-1] = found[-1]._replace(text=f"{found[-1].text}, {piece}")
        else:
            found[-1:] = [found[-1]._replace(text=found[-1].text + ","), Element(new or "", piece)]
    dated = re.fullmatch(r"(.+) (\(\d{4}(?:-\d+)?\)[.;]?)", found[-1].text)
    if dated and found[-1].code == "m":
        found[-1:] = [Element("m", dated[1]), Element("n", dated[2])]
    return found
