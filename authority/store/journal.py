"""The history tables."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sqlalchemy import delete, func, or_, select, update

from authority.batches import batches
from authority.store.schema import change, conflict, journal, record
from authority.store.session import Session
from thesaurus.differences import Difference
from thesaurus.errors import NotFoundError
from thesaurus.text.messages import _


@dataclass(slots=True)
class Change:
    """One entry of the history. `records` are the ids that an operation made or was about."""

    number: int
    time: str
    editor: str
    action: str
    subject: str
    undoes: int | None = None
    undone: bool = False
    differences: list[Difference] = field(default_factory=list)
    records: list[str] = field(default_factory=list)
    added: int = 0
    # How a heading was read where its text allows two readings. The history does not keep these.
    remarks: list[str] = field(default_factory=list)


class Step(NamedTuple):
    """One thing that a change replaced. None stands for its absence."""

    topic: str
    record: int | None
    other: int | None
    before: Any
    after: Any


def open_change(
    session: Session, time: str, editor: str, action: str, undoes: int | None = None
) -> Change:
    number = session.next_id(change)
    session.insert(change, [(number, time, editor, action, "", undoes, False)])
    return Change(number, time, editor, action, "", undoes)


def close_change(session: Session, closing: Change, steps: Sequence[Step]) -> None:
    number = closing.number
    values = {"subject": closing.subject, "undoes": closing.undoes, "time": closing.time}
    session.run(update(change).where(change.c.id == number).values(values))
    rows = [
        (number, at, topic, key, other, json.dumps(before), json.dumps(after))
        for at, (topic, key, other, before, after) in enumerate(steps)
    ]
    session.insert(journal, rows)


def discard(session: Session, number: int) -> None:
    session.run(delete(change).where(change.c.id == number))


def get(session: Session, number: int) -> Change:
    rows = session.rows(select(change).where(change.c.id == number)) if 0 < number < 2**31 else []
    if not rows:
        raise NotFoundError(_("There is no change number {number}.", number=number))
    return Change(*rows[0])


def mark_undone(session: Session, number: int, undone: bool) -> None:
    session.run(update(change).where(change.c.id == number).values(undone=undone))


def steps(session: Session, number: int, key: int | None = None) -> list[Step]:
    rows = select(*list(journal.c)[2:]).where(journal.c.change_id == number)
    if key is not None:
        rows = rows.where(or_(journal.c.record_id == key, journal.c.other_id == key))
    return [
        Step(topic, one, other, json.loads(before), json.loads(after))
        for topic, one, other, before, after in session.rows(rows.order_by(journal.c.position))
    ]


def steps_of(session: Session, key: int) -> list[tuple[int, str, Step]]:
    """All that was done to a record and its links, in order, each with its change and time."""
    involved = or_(journal.c.record_id == key, journal.c.other_id == key)
    rows = select(change.c.id, change.c.time, *list(journal.c)[2:]).join(journal).where(involved)
    return [
        (number, time, Step(topic, one, other, json.loads(before), json.loads(after)))
        for number, time, topic, one, other, before, after in session.rows(
            rows.order_by(change.c.id, journal.c.position)
        )
    ]


def revised(session: Session) -> list[int]:
    """The records that were made or had their contents changed by an edit."""
    found = select(journal.c.record_id).where(journal.c.topic.in_(("record", "created")))
    return session.column(found.distinct().order_by(journal.c.record_id))


def time_of(session: Session, number: int) -> str | None:
    found = select(change.c.time).where(change.c.id == number)
    return next(iter(session.column(found)), None) if number < 2**31 else None


def latest(session: Session, limit: int | None, key: int | None = None) -> list[Change]:
    rows = select(change).order_by(change.c.id.desc()).limit(limit)
    if key is not None:
        creation = select(record.c.created_by).where(record.c.id == key)
        rows = rows.where(or_(change.c.id.in_(_touching([key])), change.c.id.in_(creation)))
    return [Change(*row) for row in session.rows(rows)]


def latest_of(session: Session, editor: str, before: int) -> Change | None:
    """The editor's latest change that still stands and is not itself an undo."""
    standing = (
        change.c.editor == editor,
        ~change.c.undone,
        change.c.undoes.is_(None),
        change.c.id < before,
    )
    rows = session.rows(select(change).where(*standing).order_by(change.c.id.desc()).limit(1))
    return Change(*rows[0]) if rows else None


def after(session: Session, number: int) -> list[Change]:
    later = select(change).where(change.c.id > number).order_by(change.c.id)
    return [Change(*row) for row in session.rows(later)]


def _touching(keys: Any) -> Any:
    involved = or_(journal.c.record_id.in_(keys), journal.c.other_id.in_(keys))
    return select(journal.c.change_id).where(involved).distinct()


def touching(session: Session, keys: Collection[int]) -> set[int]:
    """The changes that made or altered any of the records."""
    found: set[int] = set()
    for batch in batches(keys):
        found.update(session.column(_touching(batch)))
        found.update(session.column(select(record.c.created_by).where(record.c.id.in_(batch))))
    return found


def building_on(session: Session, number: int) -> set[int]:
    """The changes that altered a record that this one made."""
    return set(session.column(_touching(select(record.c.id).where(record.c.created_by == number))))


def adding_beside(session: Session, number: int) -> set[int]:
    """The changes that made the present records of the vocabulary that this one added to."""
    own = select(record.c.vocabulary_id).where(record.c.created_by == number).limit(1)
    held = record.c.vocabulary_id == own.correlate(None).scalar_subquery(), record.c.removed == ""
    return set(session.column(select(record.c.created_by).where(*held).distinct()))


def created(session: Session, number: int, limit: int | None) -> list[int]:
    made = select(record.c.id).where(record.c.created_by == number)
    return session.column(made.order_by(record.c.id).limit(limit))


def creator(session: Session, key: int) -> int:
    return int(session.column(select(record.c.created_by).where(record.c.id == key))[0])


def first_time(session: Session) -> str:
    return session.column(select(func.min(change.c.time)))[0] or ""


def add_conflict(session: Session, number: int, key: int, name: str, ours: Any, theirs: Any) -> int:
    id = session.next_id(conflict)
    session.insert(conflict, [(id, number, key, name, json.dumps(ours), json.dumps(theirs), None)])
    return id


def open_conflicts(
    session: Session, of: int | None = None
) -> list[tuple[int, int, int, str, Any, Any]]:
    """(number, change, record, field, ours, theirs) of each conflict that is still to settle."""
    undone = select(change.c.id).where(change.c.undone)
    unsettled = or_(conflict.c.settled_by.is_(None), conflict.c.settled_by.in_(undone))
    rows = select(*list(conflict.c)[:-1]).where(unsettled, conflict.c.change_id.not_in(undone))
    rows = rows if of is None else rows.where(conflict.c.record_id == of)
    return [
        (id, number, key, name, json.loads(ours), json.loads(theirs))
        for id, number, key, name, ours, theirs in session.rows(rows.order_by(conflict.c.id))
    ]


def settle_conflict(session: Session, id: int, number: int) -> None:
    session.run(update(conflict).where(conflict.c.id == id).values(settled_by=number))
