"""The punctuation between the subfields of a MARC 21 heading.

Most files store it. Some, such as the GND, leave it out, and it is supplied for display.
"""

import re
from collections.abc import Container, Sequence

from authority.formats.marc.record import Subfield
from authority.names.msz import is_dates

_BRACKETS = "("
_OF_TITLES = dict.fromkeys("tpklfs", ".") | dict.fromkeys("mnr", ",") | {"o": ";", "g": _BRACKETS}
_OF_MEETINGS = dict.fromkeys("ndcg", _BRACKETS) | {"t": "."}
# What stands before each subfield, by the last two digits of the tag.
_MARKS = {
    "00": {"c": ",", "d": ",", "q": _BRACKETS, "g": _BRACKETS, "t": "."},
    "10": _OF_MEETINGS | {"b": "."},
    "11": _OF_MEETINGS | {"e": "."},
    "30": _OF_TITLES | {"d": _BRACKETS},
    "47": _OF_MEETINGS,
}
_HUNGARIAN_PERSON = _MARKS["00"] | {"b": ",", "c": _BRACKETS, "d": _BRACKETS}
_OF_SUBJECTS = {"g": _BRACKETS}
_INITIAL = re.compile(r"(?:^|[ .-])(?:[^\W\d]|[JS]r|Inc|Co|Ltd|etc)\.$")


def shown(content: Sequence[Subfield], tag: str, hungarian: bool) -> list[str]:
    """Each subfield as it is displayed. Spaces join them into the heading.

    >>> shown([("a", "Goethe, Johann Wolfgang von"), ("d", "1749-1832")], "00", False)
    ['Goethe, Johann Wolfgang von,', '1749-1832']
    """
    marks = _HUNGARIAN_PERSON if hungarian and tag == "00" else _MARKS.get(tag, _OF_SUBJECTS)
    texts: list[str] = []
    depth, before, bracketed = 0, "", False
    for code, raw in content:
        text = raw.strip()
        mark = marks.get(code, "") if texts and depth <= 0 and text[0] not in "([" else ""
        if (before, code) in (("n", "p"), ("b", "c")) and mark and tag not in ("10", "11"):
            mark = ","
        elif mark == _BRACKETS and marks is _HUNGARIAN_PERSON and code == "d":
            mark = mark if is_dates(text) else ""
        depth += text.count("(") - text.count(")")
        supplied, bracketed = bracketed, False
        if code in "vxyz" and texts:
            texts[-1] += " –"
        elif mark == _BRACKETS and texts[-1][-1] not in ",:;" + "." * (
            code == "n" or before == "t"
        ):
            bracketed = True
            if supplied and not hungarian and tag != "00":
                texts[-1], text = texts[-1][:-1] + " :", text + ")"
            else:
                text = f"({text})"
        elif mark in (".", ",", ";") and texts[-1][-1] not in ",:;-" + ".?!" * (mark == "."):
            # The stop of an initial does not stand for a comma, but one before a part does.
            texts[-1] += "" if code in "mnp" and texts[-1].endswith(".") else mark
        texts.append(text)
        marks, before = _OF_TITLES if code == "t" else marks, code
    return texts


def unpunctuated(
    content: Sequence[Subfield], tag: str, hungarian: bool, places: Container[int]
) -> list[Subfield]:
    """The subfields without the marks that display supplies, in those at some places."""
    wanted, plain = shown(content, tag, hungarian), list(content)
    chosen = [at for at in range(len(content)) if at in places]
    # The subfields of one pair of brackets can only lose them together.
    for group in (chosen, [at for at in chosen if content[at][0] in "ndc"], *zip(chosen)):
        trial = list(plain)
        for at in group:
            trial[at] = content[at][0], _bare(content[at][1], at > 0, at < len(content) - 1)
        if shown(trial, tag, hungarian) == wanted:
            plain = trial
    return plain


def _bare(text: str, follows: bool, leads_on: bool) -> str:
    plain = re.sub(r" ?[,.:;]$", "", text) if leads_on and not _INITIAL.search(text) else text
    plain = plain.removeprefix("(") if follows else plain
    return (plain[:-1] if plain.count(")") > plain.count("(") else plain) or text
