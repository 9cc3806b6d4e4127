"""A sheet's layout: a row a term with a column a field, or a column a level."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from authority.formats.source import Source
from authority.formats.tables import grids
from authority.formats.tables.fields import NOTATIONS, SCALARS, Field, fields_of, find_field
from authority.formats.tables.tagged import Term
from thesaurus.dates import as_edtf, bounds
from thesaurus.errors import InputError
from thesaurus.facts import COORDINATES, FACT_TYPES
from thesaurus.records import EQUIVALENT, HEADING, NOTE_TYPES, VARIANT, Record
from thesaurus.relations import Relations
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _

LEVEL, _TYPE, _IGNORED = Field("level"), Field("rdf:type"), Field("-")
_MEMBER, _TRANSLATION = Field("member"), Field("translation")
# The headers that only sheets have.
_OF_SHEETS = {
    "rdf:type": _TYPE, "-": _IGNORED, "skos:member": _MEMBER, "target language": _TRANSLATION,
    "definition source": Field("source"), "broader concept": Field("BT"),
    "narrower concept": Field("NT"), "related concept": Field("RT"),
    **dict.fromkeys(("alt label", "abbreviation/alt label", "synonym/alt label"), Field(VARIANT)),
}  # fmt: skip
_LEVEL = re.compile(r"(?:level|szint|niveau)[ _]?\d+|\d+\.? ?(?:szint|level)")
_SUM = re.compile(r"(?:(?:grand )?total|sum|(?:mind)?összesen)[\s:\d]*", re.IGNORECASE)
_IN_A_LANGUAGE = (HEADING, VARIANT, *NOTE_TYPES)
_TITLE_ROWS = 30
_NOTE_BREAK = re.compile(r"(?<!\\)(?:\||##)")
_VALUE_BREAK = re.compile(r"(?<!\\)(?:\||##|\n|;(?![^()]*\)))")
_ESCAPED = re.compile(r"\\([|#;])")
_SPELT_DATE = re.compile(
    r"\d{1,4}[.\-/ ]+[^\W\d]{3,5}\.?(?:[.\-/ ]+\d+)?|[^\W\d]{3,5}[.\-/ ]+\d{1,4}"
)
_MONTH = re.compile(
    "jan|feb|m[aá]r|[aá]pr|m[aá][yj]|j[uú][nl]|aug|sz?ep|o[ck]t|nov|dec", re.IGNORECASE
)


class Problem(NamedTuple):
    line: int
    message: str
    rejects: bool = False


class Group(NamedTuple):
    """What a row says of a collection, as Opentheso lays it out."""

    line: int
    uri: str
    labels: dict[str, str]
    members: list[str]


def _column(name: str, relations: Relations, mapped: Mapping[str, str]) -> Field | None:
    name = tidy(name).casefold()
    name = next((to for given, to in mapped.items() if tidy(given).casefold() == name), name)
    if _LEVEL.fullmatch(name):
        return LEVEL
    # Several columns of one kind are numbered: Alt Label 2.
    plain = re.sub(r"[ _]?\d+$", "", name)
    return (
        _OF_SHEETS.get(plain)
        or find_field(name, relations)
        or (find_field(plain, relations) if len(plain) > 1 else None)
    )


def header_at(
    rows: Sequence[grids.Row], relations: Relations, mapped: Mapping[str, str]
) -> tuple[int, int]:
    """How many columns the likeliest header names, and which row it is."""
    counts = [
        sum(_column(c, relations, mapped) is not None for c in cells)
        for _n, cells in rows[:_TITLE_ROWS]
    ]
    most = max(counts, default=0)
    return most, counts.index(most) if most else 0


def delimiter_of(
    lines: Sequence[str], source: Source, relations: Relations, mapped: Mapping[str, str]
) -> tuple[int, str]:
    """How many columns the best delimiter makes known, and that delimiter."""
    scores = []
    for delimiter in grids.DELIMITERS:
        rows: list[grids.Row] = []
        with suppress(InputError):
            rows += islice(grids.csv_rows(lines, delimiter, source), _TITLE_ROWS)
        scores.append((header_at(rows, relations, mapped)[0], delimiter))
    return max(scores, key=lambda score: score[0])


class Sheet:
    def __init__(
        self,
        rows: Iterable[grids.Row],
        relations: Relations,
        mapped: Mapping[str, str],
        language: str,
        own_language: str | None = None,
    ) -> None:
        """`language` is that of the terms, and `own_language` that of a sheet named after one."""
        filled = [row for row in rows if any(cell.strip() for cell in row[1])]
        filled = [row for row in filled if not row[1][0].startswith("```")]
        known, at = header_at(filled, relations, mapped)
        self._width = max(
            (n for _line, cells in filled for n, c in enumerate(cells, 1) if c.strip()), default=0
        )
        # One known word far down a single column is a term, not a header.
        known = known if self._width > 1 or at < 3 else 0
        self.skipped = filled[:at] if known else []
        self._line, self.names = filled[at] if known else (1, [])
        self._rows = filled[at + 1 :] if known else filled
        self.columns = [_column(name, relations, mapped) for name in self.names]
        self.columns += [None] * (self._width - len(self.columns))
        if not known and self._width == 1:
            self.columns = [Field(HEADING)]
        self.has_header = bool(known)
        self._give_languages(language, own_language)
        preferred = [c for c in self.columns if c and c.name in (HEADING, EQUIVALENT)]
        preferred.sort(key=lambda c: (c.language is not None, c.language != language))
        self.heading = preferred[0] if preferred else None

    def _give_languages(self, language: str, own: str | None) -> None:
        """Beside a column of translations, the terms themselves are in the workbook's language."""
        is_translation = _TRANSLATION in self.columns
        for at, column in enumerate(self.columns):
            if column == _TRANSLATION:
                self.columns[at] = Field(EQUIVALENT, own) if own else None
            elif own and column and column.language is None and column.name in _IN_A_LANGUAGE:
                is_key = column.name == HEADING and is_translation
                self.columns[at] = column._replace(language=language if is_key else own)

    @property
    def size(self) -> int:
        return len(self._rows)

    @property
    def has_terms(self) -> bool:
        return self.heading is not None or LEVEL in self.columns

    def terms(self) -> Iterator[Term | Group | Problem]:
        for line, cells in self.skipped:
            yield Problem(
                line,
                _("This row above the header is skipped: {text}", text=" ".join(cells).strip()),
            )
        for at, column in enumerate(self.columns):
            if column is None and any(
                "".join(cells[at : at + 1]).strip() for _n, cells in self._rows
            ):
                name = "".join(self.names[at : at + 1]).strip() or str(at + 1)
                message = _(
                    "The column “{name}” is not understood and is left out. Map it with --column.",
                    name=name,
                )
                yield Problem(self._line, message)
        above: list[str] = []
        total = list(self._sum_row())
        for line, cells in self._rows[: len(self._rows) - len(total)]:
            filled = [
                (c, text)
                for c, text in zip(self.columns, cells, strict=False)
                if c and text.strip()
            ]
            yield from _groups(line, filled)
            problems = [p for column, text in filled if (p := _problem(line, column, text))]
            yield from problems
            if any(p.rejects for p in problems) or any(
                c == _TYPE and not _is_concept(t) for c, t in filled
            ):
                continue
            fields = [
                (c, v)
                for c, text in filled
                if c not in (LEVEL, _TYPE, _IGNORED, _MEMBER)
                for v in values_of(c, text)
            ]
            fields.sort(key=lambda field: field[0] != self.heading)
            if LEVEL in self.columns:
                levels = [
                    tidy(text) for c, text in zip(self.columns, cells, strict=False) if c == LEVEL
                ]
                yield from _path(line, levels, above, fields)
            else:
                yield Term(line, "", fields)
        yield from total

    def _sum_row(self) -> Iterator[Problem]:
        """A last row that adds up the others. With an id, or with links, it is a term."""
        for line, cells in self._rows[-1:]:
            first, *others = (cell.strip() for cell in cells if cell.strip())
            if _SUM.fullmatch(first) and not any(
                map(str.isalpha, "".join(x for x in others if x[0] != "="))
            ):
                yield Problem(line, _("“{text}” is a sum, and is left out.", text=first))


def _groups(line: int, filled: list[tuple[Field, str]]) -> Iterator[Group]:
    """A collection's row lists its members, and a concept's row its collections."""
    cells = dict(filled)
    uri, named = cells.get(Field("uri"), "").strip(), values_of(_MEMBER, cells.get(_MEMBER, ""))
    if uri and _is_collection(cells.get(_TYPE, "")):
        labels = {c.language or "": tidy(x) for c, x in filled if c.name in (HEADING, EQUIVALENT)}
        yield Group(line, uri, labels, [member.strip() for member in named])
    elif uri:
        yield from (Group(line, holder.strip(), {}, [uri]) for holder in named)


def _is_collection(type: str) -> bool:
    return type.strip().lower().endswith("collection")


def _is_concept(type: str) -> bool:
    return type.strip().lower().endswith("concept")


def _problem(line: int, column: Field, text: str) -> Problem | None:
    if column.name in FACT_TYPES and FACT_TYPES[column.name].is_date:
        unread = [value for value in values_of(column, text) if not bounds(as_edtf(tidy(value)))]
        message = _("“{text}” is not a date, and is kept as it is. Check it.", text=text)
        return Problem(line, message) if unread else None
    is_number = column.name in (*NOTATIONS, "isni", "orcid")
    spelt = is_number and _SPELT_DATE.fullmatch(text.strip()) and _MONTH.search(text)
    if spelt or (isinstance(text, grids.Date) and column.name not in (*NOTE_TYPES, "-")):
        message = _(
            "The spreadsheet has turned a cell into the date {text}. "
            "Format the column as text and type it again.",
            text=text,
        )
        return Problem(line, message, rejects=True)
    if is_number and (isinstance(text, grids.Number) or re.fullmatch(r"\d+,\d+", text.strip())):
        return Problem(
            line,
            _("{text} is held as a number, so zeros at its ends may be lost. Check it.", text=text),
        )
    if column == _TYPE and not (_is_concept(text) or _is_collection(text)):
        return Problem(line, _("This row is a {type}, not a term; it is left out.", type=text))
    return None


def values_of(column: Field, text: str) -> list[str]:
    if column.name in SCALARS:
        return [text]
    if column.name in NOTATIONS and re.fullmatch(r"\d+,\d+", text.strip()):
        # A Hungarian spreadsheet writes the number 636.7 so.
        return [text.replace(",", ".")]
    # With decimal commas, a semicolon parts latitude from longitude.
    is_prose = column.name in (*NOTE_TYPES, COORDINATES)
    pieces = (_NOTE_BREAK if is_prose else _VALUE_BREAK).split(text)
    return [_ESCAPED.sub(r"\1", piece) for piece in pieces if piece.strip()]


def _path(
    line: int, levels: list[str], above: list[str], fields: list[tuple[Field, str]]
) -> Iterator[Term]:
    """Empty cells on the left stand for the terms of the row before."""
    first = next((at for at, text in enumerate(levels) if text), len(levels))
    own = list(filter(None, levels))
    above[first:] = own
    start = len(above) - len(own)
    for at in range(start, len(above)):
        broader = [(Field("BT"), above[at - 1])] if at else []
        yield Term(line, above[at], broader + (fields if at == len(above) - 1 else []))


def cells_of(
    record: Record, language: str, relations: Relations, ambiguous: frozenset[str]
) -> dict[Field, str]:
    values: dict[Field, list[str]] = {}
    for field, text in fields_of(record, language, relations, ambiguous):
        marks = r"\||#(?=#)|(?<=#)#" + ("" if field.name in NOTE_TYPES else r"|;(?![^()]*\))")
        values.setdefault(field, []).append(re.sub(marks, r"\\\g<0>", text))
    own = {HEADING: record.heading, "id": record.id, "kind": record.kind, "status": record.status}
    cells = {Field(name): text for name, text in (own | {"version": record.version}).items()}
    return cells | {field: " | ".join(texts) for field, texts in values.items()}
