"""Whether a cataloguer would think that two headings may be one."""

import re

from rapidfuzz.distance import OSA

from thesaurus.rules.evidence import heading_years
from thesaurus.text.folding import fold

_SHORTEST_WITH_A_SLIP = 4
_DATE_WORDS = {"b", "d", "ca", "k", "fl", "active", "approximately"}


def _name(text: str) -> list[str]:
    words = fold(re.sub(r"\(.*?\)", " ", text)).split()
    dated = (at for at, word in enumerate(words) if word.isdigit())
    markers = {at - 1 for at in dated if words[at - 1] in _DATE_WORDS and at > 2}
    return [word for at, word in enumerate(words) if not word.isdigit() and at not in markers]


def _dates_agree(one: str, other: str) -> bool:
    """The closing stop of a field is no part of its date."""
    years = [heading_years(re.sub(r"(?<=[^\W\d]|\.) (?=\d)", ", ", text)) for text in (one, other)]
    return all(years[1].get(type, year) == year for type, year in years[0].items())


def is_same_name(used: str, heading: str) -> bool:
    """The heading is the name that is used, with no less than its dates and qualifiers.

    >>> is_same_name("Berg, Lena, 1930-", "Berg, Lena, 1930-2020")
    True
    """
    says_no_more = set(fold(used).split()) - _DATE_WORDS <= set(fold(heading).split())
    return _name(used) == _name(heading) != [] and says_no_more and _dates_agree(used, heading)


def is_like_name(one: str, other: str) -> bool:
    """Also in another order, with initials, with one slip, or with a further forename.

    >>> is_like_name("Davis, Steve", "Stevenson, D."), is_like_name("Kovács, Zs.", "Kovács Zsuzsa")
    (False, True)
    """
    few, many = sorted((_name(one), _name(other)), key=len)
    if not few or len(many) > len(few) + (len(few) > 1):
        return False
    surnames, whole, slips = {few[0], many[0]}, set(), 0
    for word in sorted(few, key=lambda word: word not in many):
        found = next((x for x in many if x == word or _is_slip(x, word)), None)
        slips += found not in (word, None)
        whole |= {word, found} if found else set()
        found = found or next(
            (x for x in many if _is_initial(x, word) or _is_initial(word, x)), None
        )
        if found is None:
            return False
        many.remove(found)
    # Dates that differ may be the one slip.
    return (
        surnames <= whole
        and slips + (not _dates_agree(one, other)) <= 1
        and (_dates_agree(one, other) or OSA.distance(fold(one), fold(other)) <= 1)
    )


def is_like_subject(one: str, other: str) -> bool:
    """The same words in any order, or one slip; never a longer subject."""
    words = [sorted(fold(text).split()) for text in (one, other)]
    return words[0] == words[1] or _is_slip(fold(one), fold(other))


def _is_slip(one: str, other: str) -> bool:
    return max(len(one), len(other)) > _SHORTEST_WITH_A_SLIP and OSA.distance(one, other) == 1


def _is_initial(short: str, word: str) -> bool:
    return len(short) <= 2 and word.startswith(short)
