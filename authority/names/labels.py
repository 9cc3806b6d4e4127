"""A label's text and parts, from what a cataloguer types: text, or parts."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from authority.names.alignment import Element, align
from authority.names.msz import parse_heading, split_outside_brackets
from authority.names.msz_punctuation import punctuated, style_of, without_marks
from authority.names.parts import NAME, PART_TYPES, SUBDIVISIONS, is_qualifier
from authority.names.readings import Reading
from authority.names.subdivisions import subdivisions_of
from thesaurus.errors import RefusedError
from thesaurus.records import SUBDIVISION_MARK, Part
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _

_ARTICLES = {
    "hu": re.compile(r"Az? "),
    "en": re.compile(r"(?:The|An?) "),
    "de": re.compile(r"(?:Der|Die|Das) "),
    "fr": re.compile(r"(?:Les?|La) |L['’]"),
}
_RDA_MARKS = {"dates": ", ", "numeral": " ", "language": ". "}


def leading_article(text: str, kind: str, language: str) -> int:
    articles = _ARTICLES.get(language or "hu") if kind == "title" else None
    found = articles.match(text) if articles else None
    return found.end() if found else 0


def checked_parts(given: Sequence[Part]) -> tuple[Part, ...]:
    parts = tuple(Part(type, tidy(value)) for type, value in given if value.strip())
    for part in parts:
        if part.type not in PART_TYPES:
            known = ", ".join(PART_TYPES)
            raise RefusedError(
                _("There is no part “{name}”. The parts are: {known}.", name=part.type, known=known)
            )
    if not parts or parts[0].type != NAME:
        raise RefusedError(_("A heading starts with its entry element (the part “name”)."))
    return parts


def msz_parts(text: str, kind: str, language: str, reading: Reading) -> tuple[Part, ...]:
    """The parts of a new MSZ 3440 heading, with what the file's own records add to its text."""
    parsed = parse_heading(text, kind)
    main = [part for part in parsed if part.type not in SUBDIVISIONS]
    tail = subdivisions_of([part.value for part in parsed[len(main) :]], language, reading)
    work = next((at for at, part in enumerate(main) if part.type == "work"), len(main))
    name = split_outside_brackets(split_outside_brackets(text, SUBDIVISION_MARK)[0], ". ")[0]
    if kind == "person" and name != text and (held := reading.precedents.parts(name, kind)):
        main[:work] = held
    elif kind == "person" and {"inverted", "numeral"}.isdisjoint(part.type for part in main):
        surname, _space, forename = main[0].value.rpartition(" ")
        if " " in surname and main[0].value.istitle() and reading.guess(False, True):
            main[:1] = [Part(NAME, surname), Part("forename", forename)]
    parts = (*main, *(Part(element.code, element.text) for element in tail))
    return parts if style_of(text, parts, kind) else parsed


def realigned_parts(
    text: str, parsed: Sequence[Part], was: str, old: Sequence[Part], kind: str
) -> tuple[Part, ...]:
    """The parts of an edited text: the old text's, as far as they fit, else the parsed ones."""
    old_style, style = style_of(was, old, kind), style_of(text, parsed, kind)
    if old_style and style:
        before = [Element(*piece) for piece in punctuated(old, kind, old_style)]
        after = [
            Element(*piece, sure=piece.type in ("dates", "year", "numeral", "number"))
            for piece in punctuated(parsed, kind, style)
        ]
        pieces = [Part(code, value) for code, value, _was in align(before, after, SUBDIVISIONS)]
        for brackets in (old_style, style):
            parts = without_marks(pieces, kind, brackets, {part.value for part in (*old, *parsed)})
            if all(part.value for part in parts) and style_of(text, parts, kind):
                return parts
    return tuple(parsed)


def rda_text(parts: Sequence[Part], kind: str, was: str = "", old: Sequence[Part] = ()) -> str:
    """The parts with RDA's punctuation. The text that the `old` ones had stays where they do."""
    spans, end = [], 0
    for part in old:
        start = was.find(part.value, end)
        if start < 0:
            return rda_text(parts, kind)
        # Each old part with the marks before it, and with its closing bracket.
        stop = start + len(part.value) + was.startswith(")", start + len(part.value))
        spans.append(was[end:stop])
        end = stop
    text = ""
    before, after = ([part.value for part in side] for side in (old, parts))
    for _how, i1, i2, j1, j2 in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        for i, part in enumerate(parts[j1:j2], i1):
            mark = _RDA_MARKS.get(part.type, PART_TYPES[part.type].mark)
            if i < i2 and old[i].type == part.type:
                text += spans[i].replace(old[i].value, part.value)
            elif is_qualifier(part.type) and mark is None:
                joins = kind == "meeting" and re.search(r"\(\d[^()]*\)$", text)
                text = f"{text[:-1]} : {part.value})" if joins else f"{text} ({part.value})"
            else:
                stopped = mark == ". " and text.endswith((".", "-"))
                text += (" " if stopped else mark or "") + part.value
    return text.strip() + was[end:] * (parts[-1:] == old[-1:])
