"""Tagged text: a term, then indented lines such as `BT háziállat`. Also bare and indented lists."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from authority.formats.tables.fields import Field, fields_of, find_field
from thesaurus.dates import as_edtf, bounds
from thesaurus.errors import InputError
from thesaurus.facts import FACT_TYPES
from thesaurus.records import AUTHORISED, NOTE_TYPES, Record
from thesaurus.relations import Relations
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _

_LONGEST_TAG_WORDS = 4
_MOST_TAGS = 12
_LIKE_A_TAG = re.compile(r"([A-Z]{1,3}\d?\.?|[^\W\d]+:|[<>=~→]+)\s+\S")
_WIDTH = 10
_NOTES = re.compile("|".join(f"{type}$" for type in NOTE_TYPES))
_LINE_BREAK = "¶"
UNKNOWN = "?"


class Term(NamedTuple):
    """A term as it was typed: its line or row, its heading, and its fields in order."""

    line: int
    heading: str
    fields: list[tuple[Field, str]]


def split_tag(text: str, relations: Relations) -> tuple[Field, str] | None:
    """The field that a line starts with, and the rest of the line."""
    breaks = list(re.finditer(r":\s*|\s+|$", text))[:_LONGEST_TAG_WORDS]
    # A wide gap surely ends the tag. Else the longest reading counts: "use or", not "use".
    wide = [gap for gap in breaks if "\t" in gap[0] or "  " in gap[0]][:1]
    for gap in [*wide, *reversed(breaks)]:
        tag, rest = text[: gap.start()], text[gap.end() :]
        # Tags are known without their punctuation, but a word of marks is text: "UF § 12".
        is_words = all(word[0].isalnum() for word in tag.split())
        field = find_field(tag, relations) if tag and is_words else None
        # "subject" heads a sheet's column of terms, but is no tag.
        if field and field != Field("heading") and (rest or ":" in gap[0] or tag.isupper()):
            return field, rest
    return None


def _is_sure(text: str, relations: Relations) -> bool:
    """Whether a line is surely tagged: `A vitamin` and `forrás védelem` may be terms."""
    found = split_tag(text, relations)
    if found is None:
        return False
    tag = text[: len(text) - len(found[1])].strip()
    is_relation = found[0].name in relations.position
    return len(tag) > 1 and (tag.isupper() or tag.endswith(":") or is_relation)


def _is_possible(text: str, relations: Relations) -> bool:
    """`gender studies` and `place names` are terms, though they start as facts do."""
    found = split_tag(text, relations)
    if found is None or found[0].name not in FACT_TYPES:
        return found is not None
    return "  " in text or "\t" in text or bounds(as_edtf(found[1])) is not None


def _rows(lines: Iterable[str]) -> list[tuple[int, int, str]]:
    """(number, indent, text) of each line that is neither empty nor a comment."""
    return [
        (number, len(line.expandtabs(8)) - len(line.expandtabs(8).lstrip()), line.strip())
        for number, line in enumerate(lines, 1)
        if line.strip() and not line.startswith("# ")
    ]


def read_entries(lines: Iterable[str], relations: Relations) -> list[Term]:
    """For text that is known to be tagged."""
    return list(_tagged(_rows(lines), 0, relations))


def read_terms(lines: Iterable[str], relations: Relations) -> list[Term]:
    rows = _rows(lines)
    margin = min((indent for _number, indent, _text in rows), default=0)
    indented = [text for _number, indent, text in rows if indent > margin]
    sure = sum(_is_sure(text, relations) for text in indented)
    possible = sum(_is_possible(text, relations) for text in indented)
    if indented and (sure * 5 >= len(indented) or possible * 2 > len(indented)):
        return list(_tagged(rows, margin, relations))
    # One line such as "SN 1987A" in a flat list is a term; it takes more to make the list tagged.
    coded = {text for _number, _indent, text in rows[1:] if _is_code(text)}
    # "A vitamin", "E szám" and "T sejt" are terms, so it takes some other symbol as well.
    telling = {text for text in coded if text[:2] not in ("A ", "E ", "T ")}
    count = sum(text in coded for _number, _indent, text in rows[1:])
    if not indented and telling and count > 1 and count * 4 >= len(rows):
        flush = [(n, int(at > 0 and _is_code(t)), t) for at, (n, _i, t) in enumerate(rows)]
        return list(_tagged(flush, 0, relations))
    _refuse_unknown_tags(rows)
    return list(_outline(rows))


def _is_code(text: str) -> bool:
    """A list typed without indents still shows its tags, if they are codes in capitals."""
    return (
        re.match(r"(?:[BN]T[GPIC]?|RT|UF|USE|SN|ETO|[LH][&V]?|[FATPREX]|M(?=:)):?\s", text)
        is not None
    )


def _refuse_unknown_tags(rows: list[tuple[int, int, str]]) -> None:
    """Lines that begin with a few short codes, between others that do not, are no terms."""
    tags = [
        (n, x[1])
        for n, _i, text in rows[1:]
        if (x := _LIKE_A_TAG.match(text)) and "vitamin" not in text
    ]
    names = {tag for _number, tag in tags}
    runs = sum(after - before > 1 for (before, _a), (after, _b) in pairwise(tags)) + 1
    is_mixed = runs > 1 or len(tags) == len(rows) - 1
    if (
        len(tags) > 2
        and len(tags) * 5 >= len(rows) * 2
        and 1 < len(names) <= _MOST_TAGS
        and is_mixed
    ):
        raise InputError(
            _(
                "The list looks tagged, but its tags are not understood: {tags}, from line {line}. "
                "Use BT, NT, RT and UF, or F, A, X and H. If all its lines are terms, save it as "
                "a .csv file with the header “term”.",
                tags=", ".join(sorted(names)),
                line=tags[0][0],
            )
        )


def _tagged(rows: list[tuple[int, int, str]], margin: int, relations: Relations) -> Iterator[Term]:
    term, tag_indent = None, 0
    for number, indent, text in rows:
        if indent == margin or term is None:
            if term:
                yield term
            term = Term(number, text, [])
            continue
        continues = term.fields and indent > tag_indent + 1
        if not continues and (found := split_tag(text, relations)):
            term.fields.append(found)
            tag_indent = indent
        elif not term.fields or not (continues or _goes_on(term.fields[-1][0], text)):
            term.fields.append((Field(UNKNOWN), f"{number}: {text}"))
        elif _NOTES.match((field := term.fields[-1][0]).name) or not term.fields[-1][1]:
            term.fields[-1] = field, _joined(term.fields[-1][1], text)
        else:
            # Under a relation, each further line is one more term.
            term.fields.append((field, text))
    if term:
        yield term


def _goes_on(field: Field, text: str) -> bool:
    """A note may go on at its tag's own indent, unless the line looks like a mistyped tag."""
    return bool(_NOTES.match(field.name)) and not re.match(r"[A-Z]{1,5}:?\s", text)


def _joined(before: str, text: str) -> str:
    if before.endswith(_LINE_BREAK):
        return before.removesuffix(_LINE_BREAK) + "\n" + text
    return f"{before} {text}".strip()


def _outline(rows: list[tuple[int, int, str]]) -> Iterator[Term]:
    above: list[tuple[int, str]] = []
    for number, indent, text in rows:
        while above and above[-1][0] >= indent:
            above.pop()
        yield Term(number, text, [(Field("BT"), above[-1][1])] if above else [])
        above.append((indent, text))


def write_term(
    record: Record, language: str, relations: Relations, ambiguous: frozenset[str] = frozenset()
) -> str:
    standing = [("id", record.id), ("version", record.version), ("kind", record.kind)]
    standing += [("status", record.status)] * (record.status != AUTHORISED)
    fields = [(Field(name), text) for name, text in standing if text]
    # A leading "# " would make the heading a comment.
    lines = [re.sub(r"^# ", "#\xa0", tidy(record.heading))]
    for field, text in [*fields, *fields_of(record, language, relations, ambiguous)]:
        pieces = [piece.strip() for piece in text.splitlines()]
        body = f"{_LINE_BREAK}\n{' ' * (_WIDTH + 3)}".join(pieces)
        lines.append(
            f"  {field.tag + ' ':<{_WIDTH}} {body if _NOTES.match(field.name) else tidy(text)}"
        )
    return "\n".join(lines) + "\n"
