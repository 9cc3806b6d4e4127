"""Parts to text: MSZ 3440 punctuation."""

from collections.abc import Container, Sequence

from authority.names.parts import PART_TYPES, is_qualifier
from thesaurus.records import Part
from thesaurus.vocabulary import BRACKET_STYLES


def format_heading(parts: Sequence[Part], kind: str, brackets: str = "separate") -> str:
    """
    >>> format_heading([Part("name", "Repülőnap"), Part("year", "1936")], "meeting")
    'Repülőnap (1936)'
    """
    return " ".join(piece.value for piece in punctuated(parts, kind, brackets))


def style_of(text: str, parts: Sequence[Part], kind: str) -> str | None:
    """The bracket style in which the parts give exactly this text."""
    return next((s for s in BRACKET_STYLES if format_heading(parts, kind, s) == text), None)


def punctuated(parts: Sequence[Part], kind: str, brackets: str) -> list[Part]:
    """The parts with the marks around them, so that single spaces join them into the heading."""
    pieces: list[Part] = []
    for place, part in enumerate(parts):
        before = parts[place - 1] if place else None
        closing, opening = _marks(before, part, kind, brackets) if before else ("", "")
        if pieces:
            if closing == "." and pieces[-1].value.endswith("."):
                closing = ""
            pieces[-1] = Part(pieces[-1].type, pieces[-1].value + closing)
        pieces.append(Part(part.type, opening + part.value))
    if len(parts) > 1 and is_qualifier(parts[-1].type):
        pieces[-1] = Part(pieces[-1].type, pieces[-1].value + ")")
    return pieces


def without_marks(
    pieces: Sequence[Part], kind: str, brackets: str, known: Container[str]
) -> tuple[Part, ...]:
    """The reverse of `punctuated`. Values that are `known` keep a full stop of their own."""
    values = [piece.value for piece in pieces]
    for at in range(1, len(pieces)):
        closing, opening = _marks(pieces[at - 1], pieces[at], kind, brackets)
        if closing != "." or values[at - 1] not in known:
            values[at - 1] = values[at - 1].removesuffix(closing)
        values[at] = values[at].removeprefix(opening)
    if len(pieces) > 1 and is_qualifier(pieces[-1].type):
        values[-1] = values[-1].removesuffix(")")
    return tuple(Part(piece.type, value) for piece, value in zip(pieces, values, strict=True))


def _marks(before: Part, part: Part, kind: str, brackets: str) -> tuple[str, str]:
    """What ends the part before, and what starts this one."""
    bracket = ")" if is_qualifier(before.type) else ""
    mark = PART_TYPES[part.type].mark
    if mark is not None:
        after_designation = (before.type, part.type) == ("designation", "part-title")
        return bracket + ("," if after_designation else mark.rstrip()), ""
    shared = _within_brackets(before.type, part.type, kind, brackets) if bracket else None
    return (shared, "") if shared else (bracket, "(")


def _within_brackets(before: str, type: str, kind: str, brackets: str) -> str | None:
    if (before, type) == ("territory", "rank"):
        return ":"
    if kind == "corporate":
        return ";" if before == type else None
    if kind == "title" and before == type:
        return ","
    return ";" if brackets == "joined" else None
