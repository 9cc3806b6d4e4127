"""Saving a whole record, as a form or an editor's text gives it back."""

from collections.abc import Iterable

from authority.editing import guards, headings, linking, maintenance
from authority.editing.editor import Editor
from authority.editing.settings import checked_uri
from authority.lookup import references
from authority.names.labels import make_label
from authority.store import finding, links
from authority.store.rows import LinkRow
from authority.store.session import Session
from thesaurus.differences import Difference, compare, describe
from thesaurus.matching import Holdings, identity, step
from thesaurus.records import AUTHORISED, KINDS, NOTE_TYPES, VARIANT, Item, Link, Record
from thesaurus.relations import EXPLANATION
from thesaurus.tables import tagged, terms
from thesaurus.tables.fields import find_field, items_of, set_field, unknown_tag
from thesaurus.text.choices import choice
from thesaurus.text.errors import InputError, NotFoundError, RefusedError
from thesaurus.text.messages import _


class StaleError(RefusedError):
    """Someone else changed the record after it was read."""

    def __init__(self, heading: str, differences: list[Difference]) -> None:
        lines = [
            _("Someone else changed “{heading}” meanwhile, so it was not saved:", heading=heading)
        ]
        for _id, _heading, field, before, after in differences:
            lines += [
                f"{sign} {field}: {text}" for sign, text in (("-", before), ("+", after)) if text
            ]
        super().__init__("\n  ".join(lines))
        self.differences = differences


def save(editor: Editor, before: Record, after: Record) -> None:
    session, key = editor.session, editor.session.key(before.id)
    if not finding.with_value(session, "id", key, deleted=True):
        raise NotFoundError(_("There is no record “{ref}”.", ref=before.id))
    held = editor.get(key, links=True)
    if meanwhile := list(compare(before, held)):
        raise StaleError(before.heading, meanwhile)
    _check_values(held, after)
    old_links, new_links = ({identity(x): x for x in r.links} for r in (held, after))
    for link in (old_links[same] for same in old_links if same not in new_links):
        if session.relations[link.relation].family != EXPLANATION:
            for row in editor.rows_of(key, link):
                editor.remove_link(row)
    _save_contents(editor, held, after)
    for link in (new_links[same] for same in new_links if same not in old_links):
        if session.relations[link.relation].family != EXPLANATION:
            linking.relate(
                editor, LinkRow(key, link.relation, _target(editor, key, link), link.phrase)
            )
    if after.status != held.status and after.status != editor.get(key).status:
        if after.status != AUTHORISED:
            raise RefusedError(_("Change a record's status with approve, demote or retire."))
        maintenance.approve(editor, key)
    editor.about(key)


def _check_values(held: Record, after: Record) -> None:
    choice(after.kind, KINDS, RefusedError)
    for note in after.notes:
        choice(note.type, NOTE_TYPES, RefusedError)
    for mapping in set(after.mappings) - set(held.mappings):
        checked_uri(mapping.uri)


def _save_contents(editor: Editor, held: Record, after: Record) -> None:
    session, key = editor.session, editor.session.key(held.id)
    record = held.with_items(
        [held.labels[0], *after.labels[1:], *after.notes, *after.notations, *after.mappings]
    )
    record.kind, heading = after.kind, after.labels[0]
    faulty = _faulty_links(session, key) if after.kind != held.kind else None
    if faulty is not None:
        vocabulary = session.vocabulary(held.vocabulary)
        record.labels = [
            make_label(x.text, after.kind, vocabulary, x.role)._replace(language=x.language)
            for x in record.labels
        ]
        heading = record.labels[0] if heading == held.labels[0] else heading
    record.labels = list(dict.fromkeys(record.labels))
    renamed = heading != record.labels[0]
    if renamed:
        # The old heading is about to become a variant by itself.
        record.labels[1:] = [
            x for x in record.labels[1:] if (x.role, x.text) != (VARIANT, held.heading)
        ]
    guards.check_new_variants(session, held, record)
    headings.store(editor, record)
    if renamed:
        headings.rename(editor, key, heading)
    if faulty is not None:
        for row in _faulty_links(session, key) - faulty:
            guards.refuse(guards.link_objection(session, row))


def _faulty_links(session: Session, key: int) -> set[LinkRow]:
    return {row for row in links.touching(session, key) if guards.link_objection(session, row)}


def _target(editor: Editor, key: int, link: Link) -> int:
    (row,) = editor.resolved(key, [link])
    return row.target or references.find(editor.session, link.heading)


def entry_text(session: Session, record: Record) -> str:
    language = session.vocabulary(record.vocabulary).language
    named = {link.heading for link in record.links if link.id}
    ambiguous = frozenset(text for text in named if len(finding.with_heading(session, text)) > 1)
    return tagged.write_term(record, language, session.relations, ambiguous)


def edited(session: Session, record: Record, text: str) -> Record:
    """The record with the edits made to its tagged text, and no other change."""
    vocabulary = session.vocabulary(record.vocabulary)

    def read(source: str) -> Record:
        found = tagged.read_entries(source.splitlines(), session.relations)
        if len(found) != 1:
            raise InputError(_("The text must be one entry: its heading, then indented lines."))
        return terms.record_of(found[0], vocabulary.language, session.relations)

    base, theirs = read(entry_text(session, record)), read(text)
    removed, added = step(base, theirs, Holdings(record, session.relations))
    after = record.with_items([item for item in record.items() if item not in removed] + added)
    after.kind = theirs.kind or record.kind
    if theirs.status != base.status:
        after.status = theirs.status
    if theirs.heading != base.heading:
        after.labels[0] = make_label(theirs.heading, after.kind, vocabulary)
    return after


def amended(
    session: Session,
    record: Record,
    add: Iterable[tuple[str, str]],
    remove: Iterable[tuple[str, str]],
) -> Record:
    """The record with some (tag, value) pairs added and others removed. "" removes all of a tag."""
    after = record.copy()
    for tag, value in remove:
        stated = _items(session, record, tag, value or "?")
        holdings = Holdings(record, session.relations)
        doomed = [holdings.find(item) for item in stated] if value else _alike(record, stated)
        if not doomed or None in doomed:
            raise NotFoundError(
                _(
                    "“{heading}” has no {tag} “{value}”.",
                    heading=record.heading,
                    tag=tag,
                    value=value,
                )
            )
        after = after.with_items(item for item in after.items() if item not in doomed)
    for tag, value in add:
        field = find_field(tag, session.relations)
        if field and field.name == "kind":
            set_field(after, field, value, "")
        else:
            holdings = Holdings(after, session.relations)
            for item in _items(session, record, tag, value):
                if identity(holdings.find(item) or after.labels[0]) != identity(item):
                    after.add(item)
    return after


def _items(session: Session, record: Record, tag: str, value: str) -> list[Item]:
    field = find_field(tag, session.relations)
    if field is None or field.name in ("id", "uri", "version", "status", "kind"):
        raise NotFoundError(unknown_tag(tag))
    return items_of(field, value, session.vocabulary(record.vocabulary).language)


def _alike(record: Record, stated: list[Item]) -> list[Item | None]:
    def sort(item: Item) -> tuple[str, str]:
        return describe(item)[0], getattr(item, "language", "")

    return [item for item in record.items() if stated and sort(item) == sort(stated[0])]
