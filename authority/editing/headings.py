"""Adding a record, and changing its heading wherever it is quoted."""

from collections.abc import Sequence
from dataclasses import replace

from authority.editing import derived_headings, fact_targets, guards
from authority.editing.editor import Editor
from authority.editing.forms import Forms
from authority.editing.link_guard import LinkGuard
from authority.editing.relationships import absorb_variant
from authority.editing.revision import Revision
from authority.formats.marc.headings.coder import Heading
from authority.formats.marc.headings.typed_fields import is_typed_field
from authority.store import links
from thesaurus.choices import choice
from thesaurus.errors import NotFoundError, RefusedError
from thesaurus.facts import SUBDIVISION_FORM
from thesaurus.records import (
    AUTHORISED,
    FORMER,
    HEADING,
    HIDDEN,
    KINDS,
    REFERENCE,
    VARIANT,
    Label,
    Note,
    Part,
    Record,
)
from thesaurus.relations import REFERS_TO
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _
from thesaurus.vocabulary import LOCAL, Vocabulary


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


def drafted(
    editor: Editor,
    heading: Heading,
    kind: str | None,
    vocabulary: str,
    variants: Sequence[str] = (),
    like: Label | None = None,
) -> tuple[Record, Revision]:
    """A new record from what was typed. The tag of a heading typed as a field gives the kind."""
    if kind is None and not (isinstance(heading, str) and is_typed_field(heading)):
        raise RefusedError(_("Say which kind of heading it is, or type it as a MARC field."))
    record = Record(choice(kind or "topic", KINDS, NotFoundError), vocabulary=vocabulary)
    revision = Revision(editor, record.copy())
    label, record.kind, *_rest = revision.label(heading, record.kind, HEADING, like)
    others = (revision.label(text, record.kind, VARIANT).label for text in variants)
    record.labels = list(dict.fromkeys([label, *others]))
    return record, revision


def add(
    editor: Editor,
    heading: Heading,
    kind: str | None,
    vocabulary: str,
    *,
    variants: Sequence[str] = (),
    status: str = AUTHORISED,
    like: Label | None = None,
) -> int:
    """`like` is a heading that the new one was made from, and whose coding it takes."""
    record, revision = drafted(editor, heading, kind, vocabulary, variants, like)
    record.status = status
    guards.check_contents(editor.session, None, record)
    guards.check_new_variants(editor.session, None, record)
    key = editor.create(record)
    revision.keep(editor.get(key))
    _welcome(editor, record.heading)
    return key


def add_beside(editor: Editor, key: int, texts: Sequence[str], kind: str) -> tuple[str, ...]:
    """Add headings to a record's vocabulary, and give their ids."""
    within = editor.brief(key).vocabulary
    return tuple(editor.session.public(add(editor, text, kind, within)) for text in texts)


def _welcome(editor: Editor, heading: str) -> None:
    """Connect the links that waited for the heading, but for those that would be faults."""
    editor.connect_arrivals(heading, objects=LinkGuard(editor.session, editor.steps).objection)


def store(editor: Editor, record: Record, revision: Revision | None = None) -> Record:
    """Save a record's own contents if they are sound, and follow a new heading through."""
    session, key = editor.session, editor.session.key(record.id)
    old = editor.get(key)
    revision = revision or Revision(editor, old)
    record = revision.coded(record)
    record.labels = list(dict.fromkeys(record.labels))
    guards.check_contents(session, old, record)
    rows = links.touching(session, key) if record.kind != old.kind else []
    guard = LinkGuard(session, editor.steps)
    faulty = guard.faulty(rows)
    save(editor, old, record, revision)
    for row in rows:
        if row not in faulty:
            guards.refuse(guard.objection(row))
    if old.notes != record.notes:
        editor.link_quotations(record)
    if old.heading != record.heading:
        for row in links.outgoing(session, key):
            absorb_variant(editor, row)
        _welcome(editor, record.heading)
    return record


def save(editor: Editor, old: Record, record: Record, revision: Revision | None) -> None:
    """Store a record unchecked. A publisher's update brings its own fields, and has no revision."""
    if revision:
        revision.keep(record)
    if old.heading == record.heading:
        editor.save(record)
    else:
        editor.save(remembering(record, old.heading))
        requote(editor, editor.session.key(record.id), old.heading, record.heading)


def remembering(record: Record, heading: str) -> Record:
    labels = [
        x for x in record.labels if x.role != FORMER or x.text not in (heading, record.heading)
    ]
    return replace(record, labels=[*labels, Label(heading, FORMER)])


def rename(editor: Editor, key: int, heading: Heading | Label, keep_old: bool = True) -> None:
    """A `Label` is taken with the coding that it has, if that gives its text."""
    record = editor.get(key)
    old, revision = record.labels[0], Revision(editor, record.copy())
    if isinstance(heading, Label):
        language = old.language if old.text != record.uri else heading.language
        record.labels[0] = heading._replace(role=HEADING, language=language)
        record = revision.coded(record)
    elif isinstance(heading, str) and tidy(heading) == old.text and not is_typed_field(heading):
        return
    else:
        record.labels[0], record.kind, *_rest = revision.label(heading, record.kind, HEADING, old)
    store_renamed(editor, old, record, revision, keep_old)


def store_renamed(
    editor: Editor, old: Label, record: Record, revision: Revision, keep_old: bool = True
) -> None:
    """Save a record whose heading was `old`: that becomes a variant, and its headings follow."""
    new, *others = record.labels
    if new == old:
        store(editor, record, revision)
        return
    repeating = {new._replace(role=role)[:3] for role in (VARIANT, HIDDEN)}
    repeating |= {(new.text, VARIANT, "")}
    others = [label for label in others if label[:3] not in repeating]
    held = [x.text for x in others if (x.role, x.language) == (VARIANT, old.language)]
    kept = keep_old and old.text not in (new.text, record.uri, *held)
    record.labels = [new, *others, *([old._replace(role=VARIANT)] if kept else [])]
    rebuild(editor, store(editor, record, revision), old, keep_old)


def requote(editor: Editor, key: int, old: str, new: str) -> None:
    """Rewrite the explanatory references that quote the record."""
    for row in links.touching(editor.session, key):
        if row.relation == REFERS_TO and row.target == key:
            quoting = editor.get(row.source)
            requoted = replace(quoting, notes=[_requoted(n, old, new) for n in quoting.notes])
            forms = Forms(editor)
            for was, note in zip(quoting.notes, requoted.notes, strict=True):
                if was != note:
                    forms.carry(quoting, was, requoted, note)
            editor.save(requoted)


def _requoted(note: Note, old: str, new: str) -> Note:
    if old not in note.headings:
        return note
    parts = tuple(Part(HEADING, new) if part == (HEADING, old) else part for part in note.parts)
    return Note.from_parts(note.type, parts, note.language)


def rebuild(
    editor: Editor, base: Record, old: Label, keep_old: bool, skip_clashes: bool = False
) -> None:
    """Carry a new heading into the headings that are built on the old one, and into facts."""
    session = editor.session
    fact_targets.follow(editor, base, old.text)
    if guards.namesake(session, base, old.text):
        # They may as well be built on the record that keeps the old heading.
        return
    ways = [(old.text, base)]
    if indirect := derived_headings.as_subdivision(base, old.text):
        ways.append((indirect[0], base.with_items([Label(indirect[1])])))
    for text, model in ways:
        _rebuild(editor, model, old._replace(text=text), keep_old, skip_clashes)
        _restate_subdivision(editor, session.key(base.id), text, model.heading)


def _restate_subdivision(editor: Editor, key: int, old: str, new: str) -> None:
    """A 781 is a place's own name, in the form that it has as a subdivision."""
    record = editor.get(key)
    facts = [x._replace(value=new) if x[:2] == (SUBDIVISION_FORM, old) else x for x in record.facts]
    if facts != record.facts:
        store(editor, replace(record, facts=facts))


def _rebuild(editor: Editor, base: Record, old: Label, keep_old: bool, skip_clashes: bool) -> None:
    session = editor.session
    for found in list(derived_headings.built_on(session, base, old.text)):
        record = editor.get(session.key(found.record.id))
        was, label = record.labels[0], derived_headings.rebuilt(session, found, old, base)
        renamed = label.text != was.text
        if skip_clashes and renamed and guards.namesake(session, record, label.text):
            editor.remark(
                _("“{old}” stays as it is, since “{new}” is in the file. Merge the two.",
                  old=was.text, new=label.text)
            )  # fmt: skip
            continue
        variant = keep_old and record.status != REFERENCE and was.text not in record.variants
        others = [x for x in record.labels[1:] if x.text != label.text or not renamed]
        record.labels = [label, *others, *[was._replace(role=VARIANT)] * (variant and renamed)]
        store(editor, record)
