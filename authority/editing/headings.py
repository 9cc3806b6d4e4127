"""Adding a record, and changing its heading wherever it is quoted."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from authority.editing import guards
from authority.editing.editor import Editor
from authority.editing.linking import absorb_variant
from authority.marc.headings import parts_of
from authority.names.labels import make_label
from authority.names.parts import SUBDIVISIONS
from authority.store import finding, links
from authority.store.finding import Filter
from authority.store.search import Search
from thesaurus.records import (
    FORMER,
    HEADING,
    HIDDEN,
    KINDS,
    REFERENCE,
    RETIRED,
    SUBDIVISION_MARK,
    VARIANT,
    Label,
    Note,
    Part,
    Record,
)
from thesaurus.relations import REFERS_TO
from thesaurus.text.choices import choice
from thesaurus.text.errors import NotFoundError, RefusedError
from thesaurus.text.folding import fold
from thesaurus.text.messages import _
from thesaurus.vocabulary import LOCAL, Vocabulary

Heading = str | Sequence[Part]

_ALL = 2**31 - 1


def vocabulary_for(editor: Editor, name: str | None) -> Vocabulary:
    """The one to add to: as named, else the only one. One that is new is made, in Hungarian."""
    held = editor.session.vocabularies
    if name is None and len(held) > 1:
        raise RefusedError(
            _("Say which vocabulary, with --vocabulary: {known}.", known=", ".join(held))
        )
    name = name or next(iter(held), LOCAL)
    if name not in held:
        editor.put_vocabulary(Vocabulary(name, "hu"))
    return editor.session.vocabulary(name)


def add(editor: Editor, record: Record) -> int:
    choice(record.kind, KINDS, NotFoundError)
    record.labels = list(dict.fromkeys(record.labels))
    guards.check_contents(editor.session, None, record)
    guards.check_new_variants(editor.session, None, record)
    key = editor.create(record)
    _welcome(editor, record.heading)
    if record.notes:
        editor.link_quotations(editor.get(key))
    return key


def add_beside(editor: Editor, key: int, texts: Sequence[str], kind: str) -> tuple[str, ...]:
    """Add headings to a record's vocabulary, and give their ids."""
    within = editor.session.vocabulary(editor.brief(key).vocabulary)
    new = (
        Record(kind, labels=[make_label(t, kind, within)], vocabulary=within.name) for t in texts
    )
    return tuple(editor.session.public(add(editor, record)) for record in new)


def _welcome(editor: Editor, heading: str) -> None:
    """Connect the links that waited for the heading, but for those that would be faults."""
    editor.connect_arrivals(heading, objects=partial(guards.link_objection, editor.session))


def store(editor: Editor, record: Record) -> None:
    """Save a record's own contents if they are sound, and follow a new heading through."""
    key = editor.session.key(record.id)
    old = editor.get(key)
    guards.check_contents(editor.session, old, record)
    if old.heading != record.heading:
        record = remembering(record, old.heading)
    editor.save(record)
    if old.notes != record.notes:
        editor.link_quotations(record)
    if old.heading != record.heading:
        requote(editor, key, old.heading, record.heading)
        for row in links.outgoing(editor.session, key):
            absorb_variant(editor, row)
        _welcome(editor, record.heading)


def remembering(record: Record, heading: str) -> Record:
    labels = [
        x for x in record.labels if x.role != FORMER or x.text not in (heading, record.heading)
    ]
    return replace(record, labels=[*labels, Label(heading, FORMER)])


def rename(editor: Editor, key: int, heading: Heading | Label, keep_old: bool = True) -> None:
    record = editor.get(key)
    old = record.labels[0]
    vocabulary = editor.session.vocabulary(record.vocabulary)
    new = heading if isinstance(heading, Label) else make_label(heading, record.kind, vocabulary)
    if isinstance(heading, str) and new.text == old.text:
        return
    new = new._replace(
        role=HEADING, language=old.language if old.text != record.uri else new.language
    )
    others = [x for x in record.labels[1:] if x.role not in (VARIANT, HIDDEN) or x.text != new.text]
    kept = keep_old and old.text not in (new.text, record.uri, *record.variants)
    record.labels = [new, *others, *([old._replace(role=VARIANT)] if kept else [])]
    store(editor, record)
    if new.text != old.text:
        rebuild(editor, record, old.text, keep_old)


def requote(editor: Editor, key: int, old: str, new: str) -> None:
    """Rewrite the explanatory references that quote the record."""
    for row in links.touching(editor.session, key):
        if row.relation == REFERS_TO and row.target == key:
            quoting = editor.get(row.source)
            quoting.notes = [_requoted(note, old, new) for note in quoting.notes]
            editor.save(quoting)


def _requoted(note: Note, old: str, new: str) -> Note:
    if old not in note.headings:
        return note
    parts = tuple(Part(HEADING, new) if part == (HEADING, old) else part for part in note.parts)
    return Note.from_parts(note.type, parts, note.language)


def built_on(editor: Editor, base: Record, heading: str) -> list[Record]:
    """The subdivided headings that start with this one, or that use it as their subdivision."""
    keys = finding.headings_from(editor.session, heading + SUBDIVISION_MARK)
    if base.kind in SUBDIVISIONS and (words := fold(heading).split()):
        found = Search(editor.session, Filter(base.vocabulary)).with_words(words, _ALL)
        inner = SUBDIVISION_MARK + heading + SUBDIVISION_MARK
        keys += [c.key for c in found if c.role == HEADING and inner in c.text + SUBDIVISION_MARK]
    kinds = (base.kind, *SUBDIVISIONS)
    return [
        record
        for record in map(editor.get, dict.fromkeys(keys))
        if record.vocabulary == base.vocabulary
        and record.status != RETIRED
        and (record.kind in kinds or base.kind in SUBDIVISIONS)
    ]


def rebuild(
    editor: Editor, base: Record, old: str, keep_old: bool, skip_clashes: bool = False
) -> None:
    """Carry a new heading into the subdivided headings built on the old one."""
    mark = SUBDIVISION_MARK
    for record in built_on(editor, base, old):
        if record.id == base.id:
            continue
        was = record.labels[0]
        text = f"{mark}{was.text}{mark}".replace(mark + old + mark, mark + base.heading + mark, 1)
        label = make_label(
            text[len(mark) : -len(mark)], record.kind, editor.session.vocabulary(record.vocabulary)
        )
        types = {part.value: part.type for part in parts_of(was, record.kind)}
        types[base.heading] = types.get(old, "")
        parts = tuple(
            Part(types[value], value)
            if {type, types.get(value)} <= {*SUBDIVISIONS}
            else Part(type, value)
            for type, value in label.parts
        )
        if skip_clashes and guards.namesake(editor.session, record, label.text):
            continue
        variant = keep_old and record.status != REFERENCE and was.text not in record.variants
        others = [x for x in record.labels[1:] if x.text != label.text]
        record.labels = [label._replace(parts=parts, language=was.language), *others]
        record.labels += [was._replace(role=VARIANT)] * variant
        store(editor, record)
