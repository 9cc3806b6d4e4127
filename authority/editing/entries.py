"""Saving a whole record, as a form or an editor's text gives it back."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from authority.editing import guards, headings, maintenance, relationships
from authority.editing.editor import Editor
from authority.editing.revision import Revision, relink
from authority.editing.settings import checked_uri
from authority.formats.tables import tagged, terms
from authority.formats.tables.fields import (
    ABSENT,
    Field,
    find_field,
    items_of,
    own_field,
    set_field,
    unknown_tag,
)
from authority.lookup import references
from authority.store import queries, record_history
from authority.store.rows import LinkRow
from authority.store.session import Session
from thesaurus.choices import choice
from thesaurus.differences import Difference, compare
from thesaurus.errors import InputError, NotFoundError, RefusedError
from thesaurus.facts import FACT_TYPES, USES
from thesaurus.identifiers import LCCN, NAMES, comparable, of_uri
from thesaurus.matching import Holdings, between, identity, step, with_links_of
from thesaurus.records import (
    AUTHORISED,
    HIDDEN,
    KINDS,
    NOTE_TYPES,
    VARIANT,
    Fact,
    Identifier,
    Item,
    Label,
    Link,
    Mapping,
    Record,
)
from thesaurus.relations import BROADER, EXPLANATION, RELATED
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


def save(
    editor: Editor, before: Record, after: Record, coded: Sequence[Item] | None = None
) -> None:
    """`coded` are the items that were typed as MARC. Such a text is taken as it stands: its links
    may lead out of the file, and an old heading is a variant only if the text says so."""
    session, key = editor.session, editor.session.key(before.id)
    if not queries.with_value(session, "id", key, deleted=True):
        raise NotFoundError(_("There is no record “{ref}”.", ref=before.id))
    held = editor.get(key, links=True)
    if meanwhile := list(compare(before, held)):
        raise StaleError(before.heading, meanwhile)
    _check_values(held, after, coded is not None)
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
    _save_contents(editor, held, after, coded)
    for row in relink(
        editor, key, gone, [_row(editor, key, link, coded is not None) for link in come]
    ):
        relationships.relate(editor, row)
    if after.status != held.status and after.status != editor.get(key).status:
        if after.status != AUTHORISED:
            raise RefusedError(_("Change a record's status with approve, demote or retire."))
        maintenance.approve(editor, key)
    editor.about(key)


def _check_values(held: Record, after: Record, is_marc: bool) -> None:
    choice(after.kind, KINDS, RefusedError)
    for note in after.notes:
        choice(note.type, NOTE_TYPES, RefusedError)
    for fact in after.facts:
        choice(fact.type, FACT_TYPES, RefusedError)
    for use in after.uses.split():
        choice(use, USES, RefusedError)
    for mapping in () if is_marc else set(after.mappings) - set(held.mappings):
        if mapping.has_uri:
            checked_uri(mapping.uri)


def _save_contents(
    editor: Editor, held: Record, after: Record, coded: Sequence[Item] | None
) -> None:
    record = held.with_items(item for item in after.items() if not isinstance(item, Link))
    names = (
        "kind",
        "uses",
        "thesaurus",
        *("number", "agency", "source_created") * (coded is not None),
    )
    record = replace(record, **{name: getattr(after, name) for name in names})
    revision = Revision(editor, editor.get(editor.session.key(held.id)))
    revision.settle(coded or ())
    record = revision.coded(record)
    guards.check_new_variants(editor.session, held, record)
    headings.store_renamed(editor, held.labels[0], record, revision, keep_old=coded is None)


def _row(editor: Editor, key: int, link: Link, may_be_absent: bool) -> LinkRow:
    """A target must be in the file, unless it is marked as absent."""
    (row,) = editor.resolved(key, [link])
    if not row.target and (may_be_absent or link.target.number == ABSENT):
        return row._replace(number=row.number.removeprefix(ABSENT))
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
    for name in ("status", "uses", "thesaurus"):
        if getattr(theirs, name) != getattr(base, name):
            setattr(after, name, getattr(theirs, name))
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
    after, language = record.copy(), session.vocabulary(record.vocabulary).language
    for tag, value in remove:
        field = _field(session, tag)
        if field.name in ("uses", "thesaurus"):
            setattr(after, field.name, "")
            continue
        holdings = Holdings(record, session.relations, typed=True)
        stated = items_of(field, value, language) if field.name != "kind" else []
        named = [holdings.find(item) or holdings.find(_hidden(item)) for item in stated]
        doomed = named if value else _alike(record, field, language)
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
        field = _field(session, tag)
        if field.name in ("kind", "uses", "thesaurus"):
            set_field(after, field, value, "")
            continue
        holdings = Holdings(after, session.relations)
        for item in items_of(field, value, language):
            if identity(holdings.find(item) or after.labels[0]) != identity(item):
                rivals = [held for held in record.items() if _displaces(item, held)]
                after = after.with_items([*(x for x in after.items() if x not in rivals), item])
    return after


def furnish(editor: Editor, key: int, fields: Sequence[tuple[str, str]], like: str | None) -> None:
    """Give a new record its other fields. What identifies the one that it is `like` stays there."""
    session, record = editor.session, editor.get(key, links=True)
    after = record.copy()
    if like:
        model = editor.get(references.find(session, like), links=True)
        language = session.vocabulary(model.vocabulary).language
        typed = {"change", *(_field(session, tag).name for tag, _value in fields)}
        said: list[Item] = [*model.facts, *model.notes, *model.notations]
        codes = session.relations.codes(BROADER, RELATED)
        copied = [item for item in said if own_field(item, language)[0].name not in typed]
        copied += [link for link in model.links if link.relation in codes and link.id]
        after = record.with_items([*record.items(), *copied])
    save(editor, record, amended(session, after, [x for x in fields if x[1].strip()], ()))


def _hidden(item: Item) -> Item:
    """To a cataloguer any 4XX is a UF, displayed or not."""
    return item._replace(role=HIDDEN) if isinstance(item, Label) and item.role == VARIANT else item


def _field(session: Session, tag: str) -> Field:
    # In a sheet, "identifier" heads the column of the records' own ids.
    field = (
        Field("identifier") if tag.lower() == "identifier" else find_field(tag, session.relations)
    )
    if field is None or field.name in ("id", "uri", "version", "status"):
        raise NotFoundError(unknown_tag(tag))
    return field


def _displaces(new: Item, held: Item) -> bool:
    """A person has one date of birth, and a record one LCCN. A number is current or not."""
    if isinstance(new, Fact) and isinstance(held, Fact):
        return new.type == held.type and (FACT_TYPES[new.type].is_single or new.value == held.value)
    number = of_uri(held.uri) if isinstance(held, Mapping) and held.match == "exact" else held
    if not (isinstance(new, Identifier) and isinstance(number, Identifier)):
        return False
    return new[::2] == number[::2] == (LCCN, False) or comparable(new) == comparable(number)


def _alike(record: Record, field: Field, language: str) -> list[Item | None]:
    """The items that a tag stands for."""

    def is_meant(item: Item) -> bool:
        if isinstance(item, Link):
            return item.relation == field.name
        number = of_uri(item.uri) if isinstance(item, Mapping) and item.match == "exact" else item
        if field.name in NAMES and isinstance(number, Identifier) and not number.cancelled:
            return field.name in (number.scheme, comparable(number)[0])
        own = own_field(item, language)[0]
        tags = (language if one.language is None else one.language for one in (own, field))
        return own.name == field.name and len(set(tags)) == 1

    return [item for item in record.items()[1:] if is_meant(item)]
