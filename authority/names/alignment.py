"""Dividing an edited text as the statement that it came from was divided.

Words that survive an edit stay in their element. A fresh parse of the new text only decides what
the old statement cannot: where added words belong.
"""

import re
from collections.abc import Container, Sequence
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from rapidfuzz.distance import OSA

from thesaurus.successors import ALIKE, likeness
from thesaurus.text.folding import fold

_WORD = re.compile(r"\S+\s*")
_OPENING, _CLOSING = re.compile(r"[^\w\s]*"), re.compile(r"[^\w\s]*(?=\s*$)")


class Element(NamedTuple):
    """A subfield or a part as it is shown, with its punctuation. Spaces join them into the text."""

    code: str
    text: str
    # False if a parser only guessed the code.
    sure: bool = True
    # The codes that its text rules out all the same.
    never: tuple[str, ...] = ()


class Aligned(NamedTuple):
    code: str
    text: str
    # The place of the old element that this one continues.
    was: int | None


class _Word(NamedTuple):
    text: str
    key: str
    element: int
    first: bool


def align(
    old: Sequence[Element], parsed: Sequence[Element], subdivisions: Container[str] = ()
) -> list[Aligned]:
    """The text of `parsed` in the elements of `old`. `subdivisions` are the codes after a dash.

    >>> old = [Element("a", "Dogs –"), Element("z", "Hungray")]
    >>> [found.code for found in align(old, [Element("a", "Dogs –"), Element("x", "Hungary")])]
    ['a', 'z']
    """
    before, after = _words(old), _words(parsed)
    if len(before) == len(after) and all(map(_is_respelt, before, after)):
        runs = groupby(zip(before, after, strict=True), lambda pair: pair[0].element)
        return [
            Aligned(old[at].code, "".join(word.text for _was, word in run).rstrip(), at)
            for at, run in runs
        ]
    partners = _partners([word.key for word in before], [word.key for word in after])
    surviving = {before[i].element for i in partners.values() if not _is_mark(before[i])}
    partners = {j: i for j, i in partners.items() if before[i].element in surviving}
    partners |= _replacements(before, after, partners, surviving)
    owners = _owners(before, after, partners)

    found: list[Aligned] = []
    for j, (word, owner) in enumerate(zip(after, owners, strict=True)):
        fresh, was = parsed[word.element], owner if owner >= 0 else None
        code = fresh.code if was is None else old[was].code
        if not found:
            found.append(Aligned(old[0].code, word.text, was))
            continue
        joint = _joint(after, j)
        repunctuated = j not in partners or joint != _joint(before, partners[j])
        if owner == owners[j - 1]:
            starts, code, was = word.first and repunctuated, fresh.code, None
        elif word.first:
            starts = True
            dashed = repunctuated and (code in subdivisions) != (fresh.code in subdivisions)
            if dashed or was == 0 or ((fresh.sure or code in fresh.never) and was not in surviving):
                code = fresh.code
        elif code == found[-1].code and j in partners and not before[partners[j]].first:
            starts = False
        else:
            starts = not repunctuated or (bool(joint) and code not in subdivisions and was != 0)
        if starts:
            found.append(Aligned(code, word.text, was))
        else:
            found[-1] = found[-1]._replace(text=found[-1].text + word.text)
    return [element._replace(text=element.text.rstrip()) for element in found]


def _words(elements: Sequence[Element]) -> list[_Word]:
    return [
        _Word(text, fold(text) or text.strip(), at, not place)
        for at, element in enumerate(elements)
        for place, text in enumerate(_WORD.findall(element.text.strip() + " "))
    ]


def _is_respelt(old: _Word, new: _Word) -> bool:
    marks = [[char for char in word.text if not char.isalnum()] for word in (old, new)]
    return marks[0] == marks[1] and OSA.distance(old.text, new.text) <= 1


def _is_mark(word: _Word) -> bool:
    """A dash or colon that stands between two elements is no evidence for either."""
    return not word.first and not any(map(str.isalnum, word.text))


def _joint(words: Sequence[_Word], at: int) -> str:
    """The punctuation between a word and the one before it."""
    closing = _CLOSING.search(words[at - 1].text) if at else None
    opening = _OPENING.match(words[at].text)
    return (closing[0] if closing else "") + (opening[0] if opening else "")


def _partners(old: list[str], new: list[str]) -> dict[int, int]:
    """For each new word that is an old one, as it was or respelt, the old one's place."""
    # Common ends first: a repeated word must not draw the match away from a single edit.
    shortest = min(len(old), len(new))
    head = next((n for n in range(shortest) if old[n] != new[n]), shortest)
    tail = next((n for n in range(shortest - head) if old[~n] != new[~n]), shortest - head)
    found = {n: n for n in range(head)} | {len(new) + ~n: len(old) + ~n for n in range(tail)}
    middles = old[head : len(old) - tail], new[head : len(new) - tail]
    for _how, i1, i2, j1, j2 in SequenceMatcher(None, *middles, autojunk=False).get_opcodes():
        free = range(head + i1, head + i2)
        for j in range(head + j1, head + j2):
            if (i := next((i for i in free if likeness(old[i], new[j]) > ALIKE), None)) is not None:
                found[j], free = i, range(i + 1, free.stop)
    return found


def _replacements(
    before: Sequence[_Word], after: Sequence[_Word], partners: dict[int, int], surviving: set[int]
) -> dict[int, int]:
    """New words that stand just where an old element stood, of which no word is left."""
    found: dict[int, int] = {}
    for unmatched, run in groupby(range(len(after)), lambda j: j not in partners):
        places = list(run)
        if unmatched:
            gap = range(
                partners.get(places[0] - 1, -1) + 1, partners.get(places[-1] + 1, len(before))
            )
            lost = [i for i in gap if before[i].first and before[i].element not in surviving]
            starts = [j for j in places if after[j].first] or [
                j for j in places if _joint(after, j)
            ]
            if len(lost) == len(starts):
                found |= dict(zip(starts, lost, strict=True))
    return found


def _owners(before: Sequence[_Word], after: Sequence[_Word], partners: dict[int, int]) -> list[int]:
    """Each new word's old element. Those of a wholly new element get a negative number."""
    owners: list[int] = []
    for element, run in groupby(range(len(after)), lambda j: after[j].element):
        places = list(run)
        known = [j for j in places if j in partners and not _is_mark(after[j])]
        owner = before[partners[known[0]]].element if known else ~element
        for j in places:
            following = next((k for k in known if k >= j), None) if j not in known else j
            if following is not None:
                i = partners[following]
                # An added word joins what precedes it, unless it brings the next one's own joint.
                joins_next = before[i].first and "" != _joint(after, j) == _joint(before, i)
                if j == following or (joins_next and not _is_mark(after[j])):
                    owner = before[i].element
            owners.append(owner)
    return owners
