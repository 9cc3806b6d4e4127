"""Saving a whole record, as a form or an editor's text gives it back."""

from collections.abc import Iterable

from authority.editing import guards, headings, maintenance, relationships
from authority.editing.editor import Editor
from authority.editing.revision import Revision, relink
from authority.editing.settings import checked_uri
from authority.formats.tables import tagged, terms
from authority.formats.tables.fields import ABSENT, find_field, items_of, set_field, unknown_tag
from authority.lookup import references
from authority.store import queries, record_history
from authority.store.rows import LinkRow
from authority.store.session import Session
from thesaurus.choices import choice
from thesaurus.differences import Difference, compare, describe
from thesaurus.errors import InputError, NotFoundError, RefusedError
from thesaurus.matching import Holdings, between, identity, step, with_links_of
from thesaurus.records import AUTHORISED, KINDS, NOTE_TYPES, Item, Label, Link, Record
from thesaurus.relations import EXPLANATION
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
    if not queries.with_value(session, "id", key, deleted=True):
        raise NotFoundError(_("There is no record “{ref}”.", ref=before.id))
    held = editor.get(key, links=True)
    if meanwhile := list(compare(before, held)):
        raise StaleError(before.heading, meanwhile)
    _check_values(held, after)
    old_links, new_links = ({identity(x): x for x in r.links} for r in (held, after))
    gone, come = (
        [
            link
            for same, link in one.items()
            if same not in other and session.relations[link.relation].family != EXPLANATION
        ]
        for one, other in ((old_links, new_links), (new_links, old_links))
    )
    for link in gone:
        for row in editor.rows_of(key, link):
            editor.remove_link(row)
    _save_contents(editor, held, after)
    for row in relink(editor, key, gone, [_row(editor, key, link) for link in come]):
        relationships.relate(editor, row)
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
    record = held.with_items([*after.labels, *after.notes, *after.notations, *after.mappings])
    record.kind, revision = after.kind, Revision(editor, editor.get(editor.session.key(held.id)))
    record = revision.coded(record)
    guards.check_new_variants(editor.session, held, record)
    headings.store_renamed(editor, held.labels[0], record, revision)


def _row(editor: Editor, key: int, link: Link) -> LinkRow:
    """A target must be in the file, unless it is marked as absent."""
    (row,) = editor.resolved(key, [link])
    if not row.target and link.target.number == ABSENT:
        return row._replace(number="")
    target = row.target or references.find(editor.session, link.heading)
    return LinkRow(key, link.relation, target, link.phrase)


def entry_text(session: Session, record: Record) -> str:
    language = session.vocabulary(record.vocabulary).language
    named = {link.heading for link in record.links if link.id}
    ambiguous = frozenset(text for text in named if len(queries.with_heading(session, text)) > 1)
    return tagged.write_term(record, language, session.relations, ambiguous)


def edited(session: Session, record: Record, text: str) -> Record:
    """The record with the edits made to its tagged text, and no other change."""
    vocabulary, relations = session.vocabulary(record.vocabulary), session.relations

    def read(source: str) -> Record:
        found = tagged.read_entries(source.splitlines(), relations)
        if len(found) != 1:
            raise InputError(_("The text must be one entry: its heading, then indented lines."))
        return terms.record_of(found[0], vocabulary.language, relations)

    theirs, then = read(text), record
    if theirs.id == record.id and theirs.modified not in ("", record.version):
        # A draft that was put aside: only what was edited in it counts.
        then = next(
            (s.record for s in record_history.states_at(session, record, theirs.modified)), record
        )
    base = read(entry_text(session, then))
    theirs = with_links_of(base, theirs, Holdings(then, relations))
    holdings = Holdings(record, relations, typed=True)
    renamed = theirs.heading != base.heading
    clashes = any(holdings.find(item) is None for item in between(base, theirs)[0])
    if then is not record and (clashes or (renamed and then.heading != record.heading)):
        raise StaleError(then.heading, list(compare(then, record)))
    removed, added = step(base, theirs, holdings)
    after = record.with_items([item for item in record.items() if item not in removed] + added)
    after.kind = theirs.kind if theirs.kind not in ("", base.kind) else record.kind
    if theirs.status != base.status:
        after.status = theirs.status
    if renamed:
        after.labels[0] = Label(theirs.heading, language=record.labels[0].language)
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
        holdings = Holdings(record, session.relations, typed=True)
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
