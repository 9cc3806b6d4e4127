"""Writing records. History is the caller's business."""

from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import bindparam, delete, func, select, update

from authority.batches import batches
from authority.formats.forms import Form
from authority.store import word_index
from authority.store.list_parameters import one_of
from authority.store.rows import Contents, digest, record_row, unpack_parts, words_of
from authority.store.schema import (
    DELETED,
    UNDONE,
    fact,
    form,
    identifier,
    label,
    link,
    mapping,
    metadata,
    notation,
    note,
    passenger,
    record,
    source,
    word,
)
from authority.store.session import Session
from thesaurus import filing
from thesaurus.differences import LATER_SCALARS
from thesaurus.records import FORMER, Label, Record

# Built once: an import may replace thousands of records.
_KEY: Any = bindparam("owner")
_UPDATE = update(record).where(record.c.id == _KEY)
_BESIDE_LABELS = (note, notation, mapping, fact, identifier)
_CLEAR = [delete(table).where(table.c.record_id == _KEY) for table in (label, *_BESIDE_LABELS)]
_CLEAR_WORDS = delete(word).where(one_of(word.c.word, "words"), word.c.record_id == _KEY)
_TRACED = select(link.c.heading).where(link.c.source_id == _KEY, link.c.key.is_not(None))
_LAST_FORM = select(func.max(form.c.position)).where(form.c.record_id == _KEY)
_LAST_SAME_FORM = _LAST_FORM.where(*(held == bindparam(held.name) for held in list(form.c)[2:]))
_REMOVE_FORM = delete(form).where(form.c.record_id == _KEY, form.c.position == bindparam("last"))
_TOUCH = update(record).where(one_of(record.c.id, "keys"))


def insert_contents(session: Session, contents: Contents) -> None:
    for name, rows in contents.tables().items():
        session.insert(metadata.tables[name], rows)


def _filing_key(session: Session, held: Record) -> bytes:
    vocabulary = session.all_vocabularies[held.vocabulary]
    return filing.filing_key(vocabulary)(filing.filing_text(held.labels[0], held.kind))


def create(session: Session, new: Record, change: int) -> int:
    key = session.next_record()
    vocabulary = session.vocabulary_key(new.vocabulary)
    session.insert(record, [record_row(key, new, vocabulary, _filing_key(session, new), change)])
    contents = Contents()
    contents.add(key, new)
    word_index.add_words(session, [text for _key, text in contents.words])
    word_index.add_mentions(session, key, None, new)
    insert_contents(session, contents)
    return key


def replace(session: Session, old: Record, new: Record) -> None:
    """Store all of a record but its links."""
    key = session.key(new.id)
    values: dict[str, Any] = {name: getattr(new, name) for name in ("kind", "status", "heading")}
    values |= {"digest": digest(new.heading), "filing": _filing_key(session, new)}
    values |= {"merged_into": new.merged_into and session.key(new.merged_into)}
    values |= {name: getattr(new, name) for name in ("number", "agency", "origin", *LATER_SCALARS)}
    if new.deleted != old.deleted:
        values["removed"] = DELETED if new.deleted else ""
    if new.uri != old.uri:
        values["uri"] = "" if session.key_of_uri(new.uri) == key else new.uri
    session.run(_UPDATE, owner=key, **values)
    for statement in _CLEAR:
        session.run(statement, owner=key)
    stale = words_of(held.text for held in (*old.labels, *new.labels))
    shown = (words_of(x.text for x in held.labels if x.role != FORMER) for held in (new, old))
    word_index.add_words(session, next(shown) - next(shown))
    word_index.add_mentions(session, key, old, new)
    session.run(_CLEAR_WORDS, owner=key, words=stale)
    contents = Contents()
    contents.add(key, new)
    contents.words += [(key, text) for text in words_of(session.column(_TRACED, owner=key)) & stale]
    insert_contents(session, contents)


def supplement(session: Session, records: Sequence[Record]) -> None:
    """Store at once many records whose labels, kinds and statuses have not changed."""
    keys, contents = [session.key(held.id) for held in records], Contents()
    for key, held in zip(keys, records, strict=True):
        contents.add(key, held)
    for table in _BESIDE_LABELS if records else ():
        session.run(delete(table).where(one_of(table.c.record_id, "keys")), keys=keys)
        session.insert(table, contents.tables()[table.name])
    values = [
        {"owner": key} | {name: getattr(held, name) for name in LATER_SCALARS}
        for key, held in zip(keys, records, strict=True)
    ]
    if values:
        session.connection.execute(_UPDATE, values)


def touch(session: Session, keys: Iterable[int], change: int) -> None:
    for batch in batches(keys):
        session.run(_TOUCH, keys=batch, changed_by=change)


def set_undone(session: Session, created_by: int, undone: bool, change: int) -> None:
    """Take all the records that one change made out of the file, or put them back."""
    old, new = ("", UNDONE) if undone else (UNDONE, "")
    made = update(record).where(record.c.created_by == created_by, record.c.removed == old)
    session.run(made.values(removed=new, changed_by=change))


def get_source(session: Session, key: int) -> tuple[int, str] | None:
    rows = session.rows(select(source.c.change_id, source.c.data).where(source.c.record_id == key))
    return (rows[0][0], rows[0][1].decode()) if rows else None


def is_untouched(session: Session, key: int) -> bool:
    """Whether the record has not changed since its source was read."""
    same = source.c.record_id == key, record.c.id == key, source.c.change_id == record.c.changed_by
    return bool(session.rows(select(record.c.id).join(source).where(*same)))


def put_source(session: Session, key: int, read: Sequence[Any] | None) -> None:
    session.run(delete(source).where(source.c.record_id == key))
    if read:
        session.insert(source, [(key, read[0], read[1].encode())])


def add_form(session: Session, key: int, new: Form) -> None:
    ((last,),) = session.often(_LAST_FORM, owner=key)
    row = key, (last or 0) + 1, new.origin, new.text.encode(), new.replaces.encode()
    session.insert(form, [row])


def remove_form(session: Session, key: int, old: Form) -> bool:
    said = {"origin": old.origin, "data": old.text.encode(), "replaces": old.replaces.encode()}
    ((last,),) = session.often(_LAST_SAME_FORM, owner=key, **said)
    return bool(last and session.delete_often(_REMOVE_FORM, owner=key, last=last))


def passengers(session: Session, vocabulary: str) -> dict[str, str]:
    held = select(passenger.c.subject, passenger.c.triples).order_by(passenger.c.subject)
    return dict(
        session.rows(
            held.where(
                passenger.c.vocabulary_id == session.vocabulary_key(vocabulary, or_removed=True)
            )
        )
    )


def put_passengers(session: Session, vocabulary: str, triples: dict[str, str]) -> None:
    """Set the triples of some subjects; empty text removes a subject."""
    key = session.vocabulary_key(vocabulary, or_removed=True)
    for batch in batches(triples):
        held = passenger.c.vocabulary_id == key, passenger.c.subject.in_(batch)
        session.run(delete(passenger).where(*held))
    session.insert(passenger, [(key, subject, text) for subject, text in triples.items() if text])


def refile(session: Session, vocabulary: str) -> None:
    """Make a vocabulary's filing keys anew."""
    sort_key = filing.filing_key(session.all_vocabularies[vocabulary])
    headings = (
        select(record.c.id, record.c.kind, *(label.c[name] for name in Label._fields))
        .join(label, (label.c.record_id == record.c.id) & (label.c.position == 0))
        .where(record.c.vocabulary_id == session.vocabulary_key(vocabulary, or_removed=True))
    )
    rekey = update(record).where(record.c.id == bindparam("key"))
    for batch in batches(session.rows(headings)):
        keys = []
        for key, kind, text, role, language, parts, coding, skip in batch:
            held = Label(text, role, language, unpack_parts(parts), coding, skip)
            keys.append({"key": key, "filing": sort_key(filing.filing_text(held, kind))})
        session.connection.execute(rekey, keys)


def keep_filing_current(session: Session) -> None:
    """Keys of two versions do not compare, so those of another release are made anew."""
    if session.settings.values["filing"] != filing.VERSION:
        for name in session.all_vocabularies:
            refile(session, name)
        session.put_setting("filing", filing.VERSION)
