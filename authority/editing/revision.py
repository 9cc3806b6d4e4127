"""One record's contents before and after an edit, whatever route the edit came by.

Routes hand over plain text. Here each changed item is paired with the one that it replaces, gets
that one's coding, and takes over its field or triples.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from authority.batches import batches
from authority.editing.editor import Editor
from authority.editing.fact_targets import aimed
from authority.editing.forms import Forms
from authority.formats.marc.fields import MARC21, TAG_OF_KIND
from authority.formats.marc.headings.coder import Coded, Coder, Heading, coded_label, fits
from authority.formats.marc.headings.reader import (
    coded_tag,
    field_of,
    kind_of,
    parts_of,
    with_coding,
)
from authority.formats.marc.headings.typed_fields import TypedField, is_typed_field, typed_field
from authority.formats.marc.reader import is_hidden, reader_for
from authority.formats.marc.record import subfields, with_subfields
from authority.names.msz import parse_heading
from authority.store.loader import Loader
from authority.store.precedents import FilePrecedents
from authority.store.rows import LinkRow
from thesaurus.differences import describe
from thesaurus.facts import usual_uses
from thesaurus.records import (
    ETO,
    FORMER,
    HEADING,
    HIDDEN,
    VARIANT,
    Item,
    Label,
    Link,
    Notation,
    Note,
    Record,
)
from thesaurus.successors import ALIKE, likeness, successors
from thesaurus.text.folding import tidy
from thesaurus.vocabulary import DIALECTS


class Revision:
    def __init__(self, editor: Editor, old: Record) -> None:
        """A record that is not in the file yet is a revision of one with no items."""
        self._editor, self._old, self._forms = editor, old, Forms(editor)
        self._vocabulary = editor.session.all_vocabularies[old.vocabulary]
        # The items whose coding is decided: with the field that was typed, or with their donor.
        self._settled: dict[Item, TypedField | None] = {}
        self._moved: list[tuple[Record, Item, Item]] = []

    def label(self, heading: Heading, kind: str, role: str, was: Label | None = None) -> Coded:
        """A label from what a cataloguer typed: text, a MARC field, or parts."""
        if isinstance(heading, str) and not (was and was.text.startswith("*")):
            # The asterisk of a subject entry is no part of the heading.
            heading = re.sub(r"^\* ?(?=\w)", "", tidy(heading))
        return self._code(heading, kind, Label("", role, self._language(was)), was)

    def _language(self, was: Label | None) -> str:
        return was.language if was and was.text != self._old.uri else self._vocabulary.language

    def _code(self, heading: Heading, kind: str, like: Label, was: Label | None) -> Coded:
        was = was and self._explicit(was)
        old_parts = parts_of(was, kind) if was and (was.coding or was.parts) else ()
        precedents = FilePrecedents(self._editor.session, self._vocabulary.name, old_parts)
        if was and was.coding and TAG_OF_KIND[kind] != coded_tag(was):
            kind = kind_of(field_of(was))
        coded = Coder(self._vocabulary, precedents).code(heading, kind, like.language, was)
        hides = (
            like.role == VARIANT
            and coded.typed
            and is_hidden(coded.typed.field, coded.typed.dialect)
        )
        label = coded.label._replace(role=HIDDEN if hides else like.role)
        self._editor.remark(*coded.doubts)
        self._settled[label] = coded.typed
        return coded._replace(label=label)

    def _explicit(self, label: Label) -> Label:
        """A label of one subfield has no coding of its own, but its field has."""
        for origin, field in () if label.coding or label.parts else self._stating(label):
            if origin in DIALECTS:
                coded = coded_label(field, origin, label.language)
                return label._replace(parts=coded.parts, coding=coded.coding)
        return label

    def _stating(self, item: Item) -> Iterator[tuple[str, str]]:
        return self._forms.stating(self._old, item) if self._old.id else iter(())

    def settle(self, items: Iterable[Item]) -> None:
        """Say that some items are coded as they are to be."""
        self._settled |= dict.fromkeys(items)

    def take(self, donor: Record, old: Item, new: Item) -> None:
        """Say that an item comes from another record."""
        self._settled[new] = None
        self._moved.append((donor, old, new))

    def coded(self, record: Record) -> Record:
        """The record with a coding for each label that is new or changed."""
        record, old = record.copy(), self._old
        predecessors = {new: was for was, new in self._pairs(record)}
        if old.labels and old.kind != record.kind and record.labels[0] not in self._settled:
            record.labels = [self._recast(x, record.kind, predecessors) for x in record.labels]
        for at, label in enumerate(record.labels):
            if label.role != FORMER and label not in self._settled and label not in old.labels:
                record.labels[at] = self._changed(label, record, predecessors.get(label))
        for at, note in enumerate(record.notes):
            if note not in old.notes and note not in self._settled and is_typed_field(note.text):
                record.notes[at] = self._typed_note(note, record)
        for at, fact in enumerate(record.facts):
            if fact not in old.facts and fact not in self._settled:
                record.facts[at] = aimed(self._editor.session, fact, record.vocabulary)
                self._settled[record.facts[at]] = None
        for at, number in enumerate(record.notations):
            # Typed text does not name the scheme of a class number that has no tag of its own.
            was = predecessors.get(number)
            if isinstance(was, Notation) and not number.scheme and was.scheme != ETO:
                record.notations[at] = number._replace(scheme=was.scheme)
        record.uses *= record.uses != usual_uses(record.kind, record.status)
        heading = record.labels[0]
        if heading.coding and heading not in old.labels[:1] and record.kind == old.kind:
            # A variant of another kind may have become the heading.
            tagged = kind_of(field_of(heading))
            same = coded_tag(heading) == TAG_OF_KIND[record.kind] and coded_tag(heading) != "00"
            record.kind = record.kind if same else tagged
            self._settled.setdefault(heading, None)
        return record

    def _changed(self, label: Label, record: Record, was: Item | None) -> Label:
        was = was if isinstance(was, Label) else None
        if fits(label, record.kind):
            return label
        if was and was.text == label.text:
            # A variant's field may have another tag than the record's kind gives it.
            coded_was = self._explicit(was)
            is_other = coded_tag(coded_was) not in ("", TAG_OF_KIND[record.kind])
            return (coded_was if is_other else was)._replace(
                role=label.role, language=label.language
            )
        coded = self._code(label.text, record.kind, label, was)
        if label.role == HEADING and coded.typed:
            record.kind = coded.kind
        # Where there is no coding to keep and the text says it all, the label stays plain.
        plain = label._replace(parts=(), coding="")
        says_all = coded.label.parts == parse_heading(label.text, record.kind)
        keeps = coded.typed or (was and self._explicit(was).coding)
        if not keeps and (coded.label.text != label.text or (says_all and not coded.label.coding)):
            self._settled[plain := plain._replace(non_filing=coded.label.non_filing)] = None
            return plain
        return coded.label

    def _recast(self, label: Label, kind: str, predecessors: dict[Item, Item]) -> Label:
        """A label of the record's old kind, for its new one."""
        own = coded_tag(label) == TAG_OF_KIND[self._old.kind] or label.role == HEADING
        if label.role == FORMER or is_typed_field(label.text) or not (own or label.parts):
            return label
        was = predecessors.get(label, label)
        parts = parts_of(was, self._old.kind) if isinstance(was, Label) else ()
        precedents = FilePrecedents(self._editor.session, self._vocabulary.name, parts)
        new = Coder(self._vocabulary, precedents).code(label.text, kind, label.language).label
        if (
            label.coding
            and new.coding
            and TAG_OF_KIND[kind] == coded_tag(label)
            and fits(label, kind)
        ):
            new = with_coding(label, with_subfields(field_of(new), subfields(field_of(label))))
        self._settled[new := new._replace(role=label.role)] = None
        return new

    def _typed_note(self, note: Note, record: Record) -> Note:
        field, session = typed_field(note.text) or "", self._editor.session
        dialect = self._vocabulary.dialect or MARC21
        reader = reader_for(record, dialect, session.all_vocabularies, session.relations)
        read = next((item for item in reader.items(field) if isinstance(item, Note)), note)
        self._settled[read] = TypedField(dialect, field) if read is not note else None
        return read

    def _pairs(self, record: Record) -> list[tuple[Item, Item]]:
        """Each item that has gone, with the one that has come in its place."""
        before, after = (
            [x for x in held.items() if not isinstance(x, Link) and _role(x) != FORMER]
            for held in (self._old, record)
        )
        moved = [new for _donor, _old, new in self._moved]
        gone = [item for item in before if item not in after]
        come = [item for item in after if item not in before and item not in moved]
        pairs = successors(gone, come)
        if before and before[0] != after[0] and all(new != after[0] for _old, new in pairs):
            pairs.append((before[0], after[0]))
        return pairs

    def keep(self, record: Record) -> None:
        """Store the forms that the edit calls for. The record must be in the file by now."""
        old, forms, pairs = self._old, self._forms, self._pairs(record)
        predecessors = {new: was for was, new in pairs}
        # The heading comes last: its old statement may be needed for the variant that it becomes.
        for was, new in sorted(pairs, key=lambda pair: _role(pair[1]) == HEADING):
            if not self._settled.get(new):
                # A renamed heading goes on both as the heading and as a variant.
                shared = sum(one == was for one, _new in pairs) > 1
                forms.carry(old, was, record, new, shared)
        headings = (*old.labels[:1], record.labels[0])
        if old.labels and predecessors.get(headings[1], headings[0]) != headings[0]:
            # A variant that becomes the heading is stated in all the ways that the heading was.
            forms.carry(old, headings[0], record, headings[1], True)
        typed_in: list[Item] = [*record.labels, *record.notes]
        for item in typed_in:
            if typed := self._settled.get(item):
                forms.put(record, item, predecessors.get(item), typed)
        for mapping in old.mappings:
            if mapping not in record.mappings and mapping not in predecessors.values():
                forms.carry(old, mapping, record, None)
        for donor, was, new in self._moved:
            forms.carry(donor, was, record, new)


def relink(
    editor: Editor, key: int, gone: Sequence[Link], come: Sequence[LinkRow]
) -> list[LinkRow]:
    """Let new links of a record take over from those that they are an edit of."""
    rows, free, forms = list(come), list(gone), Forms(editor)
    for at, row in enumerate(rows):
        heading = editor.brief(row.target).heading if row.target else row.heading
        id = editor.session.public(row.target) if row.target else None
        retyped = [x for x in free if x.id == id and (id or x.heading == heading)]
        respelt = [
            x for x in free if x.relation == row.relation and likeness(x.heading, heading) > ALIKE
        ]
        for was in retyped[:1] or sorted(respelt, key=lambda x: -likeness(x.heading, heading))[:1]:
            free.remove(was)
            old = LinkRow.waiting(key, was)
            if was.id:
                old = LinkRow(key, was.relation, editor.session.key(was.id), was.phrase)
            elif row.target is None:
                rows[at] = row = old._replace(
                    relation=row.relation, phrase=row.phrase, heading=heading
                )
            forms.follow(old, row)
    return rows


def _role(item: Item) -> str:
    return item.role if isinstance(item, Label) else ""


def code_new(editor: Editor, keys: Iterable[int]) -> None:
    """Code the labels of records that were imported as plain text, as `add` would have."""
    session = editor.session
    for batch in batches(keys):
        for record in Loader(session).records(batch, links=False):
            texts = (describe(item)[1] for item in record.items())
            is_coded = (
                session.vocabulary(record.vocabulary).tradition or record.facts or record.uses
            )
            if is_coded or any(map(is_typed_field, texts)):
                revision = Revision(editor, record.with_items([]))
                coded = revision.coded(record)
                revision.keep(coded)
                editor.save(coded)
