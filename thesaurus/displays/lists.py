"""The printed forms of a thesaurus, as rows that text and HTML both lay out."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from thesaurus.collections import NODE_LABEL, Collection, guide_term, guided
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
        self,
        records: Sequence[Record],
        relations: Relations,
        order: SortKey,
        symbols: bool,
        collections: Sequence[Collection] = (),
    ) -> None:
        self._collections = {one.uri: one for one in collections}
        self._records = [r for r in records if r.status != RETIRED or _has_successor(r)]
        self._places = {record.id: at for at, record in enumerate(self._records)}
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
        has_variants = any(record.variants for record in self._records)
        uses = [self._relations["use"], self._relations["ufor"]]
        captioned = [*uses * has_variants, *shown] if form == "alphabetical" else uses[:1]
        marks = {caption_of(r, True): r.name() for r in captioned if self._symbols}
        return [(mark, name) for mark, name in marks.items() if mark != name]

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
            section = initial(label.text[label.non_filing :], self._order)
            if label.role == VARIANT:
                see = Line(self._use, (Span(record.heading, record.id),))
                yield Row(Span(label.text), [see], section, is_reference=True)
            else:
                lines = entry_lines(record, self._relations, self._order, self._symbols, True)
                printed = [line for line in lines if line.field not in BOOKKEEPING]
                leads_on = record.status in (REFERENCE, RETIRED)
                yield Row(Span(label.text), printed, section, record.id, leads_on)

    def _mark(self, relation: Relation) -> str:
        has_symbol = self._symbols and (relation.symbol or relation.mention() == relation.code)
        return caption_of(relation, True) if has_symbol else step_mark(relation.code)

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
        # Each record that is open, with its depth. A guide term waits as its text.
        trail: dict[str, int] = {}
        waiting: list[tuple[Record | str, int, str]] = [(top, 0, "")]
        while waiting:
            record, depth, mark = waiting.pop()
            while trail and next(reversed(trail.values())) >= depth:
                trail.popitem()
            if isinstance(record, str):
                yield Row(Span(guide_term(record)), depth=depth)
                continue
            below = {link.id or "": link for link in record.related(*downward) if link.id in held}
            again = printed[record.id] > 0
            cut = bool(below) and (record.id in trail or printed[record.id] >= _MOST_REPEATS)
            text = guide_term(record.heading) if record.uses == NODE_LABEL else record.heading
            head = Span(text + " …" * cut, record.id if again else None)
            yield Row(head, anchor=None if again else record.id, depth=depth, mark=mark)
            printed[record.id] += 1
            if not cut:
                trail[record.id] = depth
                waiting += reversed(list(self._steps(record, below, held, depth + 1)))

    def _steps(
        self, record: Record, below: dict[str, Link], held: dict[str, Record], depth: int
    ) -> Iterator[tuple[Record | str, int, str]]:
        uris = dict.fromkeys(uri for id in below for uri in held[id].collections)
        holding = [self._collections[uri] for uri in uris if uri in self._collections]
        position = self._relations.position
        ids = sorted(below, key=lambda id: (position[below[id].relation], self._places[id]))
        for guide, members in groupby(guided(record.id, ids, holding), lambda pair: pair[0]):
            yield from [(guide, depth, "")] * bool(guide)
            for _guide, id in members:
                yield held[id], depth + bool(guide), self._mark(self._relations[below[id].relation])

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
            yield Row(Span(word), index[word], initial(word, self._order))

    def _classified(self) -> Iterator[Row]:
        index: dict[str, list[Line]] = {}
        for record in self._records:
            for number in dict.fromkeys(notation.value for notation in record.notations):
                index.setdefault(number, []).append(self._pointer(record.labels[0], record))
        for number in sorted(index, key=notation_key):
            yield Row(Span(number), index[number], number[0] if number[0].isdigit() else "( )")


def initial(text: str, order: SortKey) -> str:
    """The letter that the text files under: á is a, but ö is a letter of its own."""
    return _letter(next((char for char in text if char.isalnum()), "#").upper(), order)


@lru_cache(maxsize=4096)
def _letter(letter: str, order: SortKey) -> str:
    if not letter.isalpha():
        return "0–9"
    for plain in (fold(letter).upper(), {"Ő": "Ö", "Ű": "Ü"}.get(letter, letter)):
        if order(plain).partition(b"\x01")[0] == order(letter).partition(b"\x01")[0]:
            return plain
    return letter


def step_mark(relation: str) -> str:
    """Tells a generic step down from a partitive one."""
    return _MARKS.get(relation, "›")


def _has_successor(record: Record) -> bool:
    return not record.merged_into and bool(record.related(REPLACED_BY))
