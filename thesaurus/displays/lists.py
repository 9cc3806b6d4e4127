"""The printed forms of a thesaurus, as rows that text and HTML both lay out."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from thesaurus.displays.entry import BOOKKEEPING, Line, Span, caption_of, entry_lines, link_lines
from thesaurus.filing import SortKey, filing_text, notation_key
from thesaurus.records import REFERENCE, RETIRED, VARIANT, Label, Link, Record
from thesaurus.relations import BROADER, NARROWER, REPLACED_BY, USE, Relation, Relations
from thesaurus.text.folding import fold, words
from thesaurus.text.messages import later

TITLES = {
    "alphabetical": later("Alphabetical list"),
    "hierarchical": later("Hierarchical list"),
    "permuted": later("Permuted index"),
    "eto": later("Classified index (ETO)"),
}
_MARKS = {"NTG": "•", "NTP": "–", "NTI": "◦"}
_STOP_WORDS = {"a", "az", "és", "vagy", "the", "of", "and", "in", "for", "und", "de", "et"}
# A polyhierarchy can double at every level, so a branch is spelt out only this many times.
_MOST_REPEATS = 8


class Row(NamedTuple):
    head: Span
    lines: Sequence[Line] = ()
    # The letter or class that the row stands under.
    section: str = ""
    # The record that links to this row lead to.
    anchor: str | None = None
    is_reference: bool = False
    depth: int = 0
    mark: str = ""


class Lists:
    def __init__(
        self, records: Sequence[Record], relations: Relations, order: SortKey, symbols: bool
    ) -> None:
        self._records = [r for r in records if r.status != RETIRED or _has_successor(r)]
        self._relations, self._order, self._symbols = relations, order, symbols
        self._use = caption_of(relations["use"], symbols)

    def rows(self, form: str) -> Iterator[Row]:
        forms: dict[str, Callable[[], Iterator[Row]]] = {
            "alphabetical": self._alphabetical,
            "hierarchical": self._hierarchical,
            "permuted": self._permuted,
            "eto": self._classified,
        }
        return forms[form]()

    def legend(self, form: str) -> list[tuple[str, str]]:
        used = {link.relation for record in self._records for link in record.links}
        shown = [relation for relation in self._relations if relation.code in used]
        if form == "hierarchical":
            return [(self._mark(r), r.name()) for r in shown if r.family == NARROWER]
        uses = [self._relations["use"], self._relations["ufor"]]
        captioned = [*uses, *shown] if form == "alphabetical" else uses[:1]
        return [(caption_of(r, True), r.name()) for r in dict.fromkeys(captioned) if self._symbols]

    def _initial(self, text: str) -> str:
        """The letter that the text files under: á is a, but ö is a letter of its own."""
        letter = next((char for char in text if char.isalnum()), "#").upper()
        if not letter.isalpha():
            return "0–9"
        for plain in (fold(letter).upper(), {"Ő": "Ö", "Ű": "Ü"}.get(letter, letter)):
            if (
                self._order(plain).partition(b"\x01")[0]
                == self._order(letter).partition(b"\x01")[0]
            ):
                return plain
        return letter

    def _labels(self) -> list[tuple[Label, Record]]:
        found = [
            (label, record)
            for record in self._records
            for label in record.labels
            if label is record.labels[0] or label.role == VARIANT
        ]
        return sorted(found, key=lambda pair: self._order(filing_text(pair[0], pair[1].kind)))

    def _alphabetical(self) -> Iterator[Row]:
        for label, record in self._labels():
            section = self._initial(label.text[label.non_filing :])
            if label.role == VARIANT:
                see = Line(self._use, (Span(record.heading, record.id),))
                yield Row(Span(label.text), [see], section, is_reference=True)
            else:
                lines = entry_lines(record, self._relations, self._order, self._symbols, True)
                printed = [line for line in lines if line.field not in BOOKKEEPING]
                leads_on = record.status in (REFERENCE, RETIRED)
                yield Row(Span(label.text), printed, section, record.id, leads_on)

    def _mark(self, relation: Relation) -> str:
        return caption_of(relation, True) if self._symbols else step_mark(relation.code)

    def _hierarchical(self) -> Iterator[Row]:
        held = {r.id: r for r in self._records if r.status not in (REFERENCE, RETIRED)}
        upward = self._relations.codes(BROADER)
        tops = [r for r in held.values() if not any(x.id in held for x in r.related(*upward))]
        printed: Counter[str] = Counter()
        # What no top term reaches stands in a circle.
        for top in [*tops, *held.values()]:
            if not printed[top.id]:
                yield from self._tree(top, held, printed)

    def _tree(self, top: Record, held: dict[str, Record], printed: Counter[str]) -> Iterator[Row]:
        downward = self._relations.codes(NARROWER)
        trail: dict[str, None] = {}
        waiting = [(top, 0, "")]
        while waiting:
            record, depth, mark = waiting.pop()
            while len(trail) > depth:
                trail.popitem()
            below = [link for link in record.related(*downward) if link.id in held]
            again = printed[record.id] > 0
            cut = bool(below) and (record.id in trail or printed[record.id] >= _MOST_REPEATS)
            head = Span(record.heading + " …" * cut, record.id if again else None)
            yield Row(head, anchor=None if again else record.id, depth=depth, mark=mark)
            printed[record.id] += 1
            if not cut:
                trail[record.id] = None
                waiting += [
                    (held[link.id or ""], depth + 1, self._mark(self._relations[link.relation]))
                    for link in reversed(below)
                ]

    def _pointer(self, label: Label, record: Record) -> Line:
        """A heading in an index; one that is not to be used says where it leads."""
        onward: list[Link] = record.related(*self._relations.codes(USE), REPLACED_BY)
        spans = [Span(label.text)]
        if label.role == VARIANT:
            spans += [Span(f"→ {self._use}"), Span(record.heading)]
        for line in link_lines(onward, self._relations, self._symbols):
            spans += [Span(f"→ {line.caption}" if len(spans) == 1 else "|"), Span(line.text)]
        return Line("", tuple(spans))

    def _permuted(self) -> Iterator[Row]:
        index: dict[str, list[Line]] = {}
        for label, record in self._labels():
            for word in dict.fromkeys(words(label.text)):
                if word not in _STOP_WORDS and not word.isdigit():
                    index.setdefault(word, []).append(self._pointer(label, record))
        for word in sorted(index, key=self._order):
            yield Row(Span(word), index[word], self._initial(word))

    def _classified(self) -> Iterator[Row]:
        index: dict[str, list[Line]] = {}
        for record in self._records:
            for number in dict.fromkeys(notation.value for notation in record.notations):
                index.setdefault(number, []).append(self._pointer(record.labels[0], record))
        for number in sorted(index, key=notation_key):
            yield Row(Span(number), index[number], number[0] if number[0].isdigit() else "( )")


def step_mark(relation: str) -> str:
    """Tells a generic step down from a partitive one."""
    return _MARKS.get(relation, "›")


def _has_successor(record: Record) -> bool:
    return not record.merged_into and bool(record.related(REPLACED_BY))
