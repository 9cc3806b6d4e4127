"""What a harvester must fetch again although no change of the history names the records."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import delete, select

from authority.store import queries, schema
from authority.store.queries import Filter
from authority.store.session import Session
from thesaurus.records import AUTHORISED, CANDIDATE, REFERENCE, RETIRED
from thesaurus.vocabulary import Vocabulary

_REPUBLISHED = "republished:"


class Vanished(NamedTuple):
    record: str
    vocabulary: str
    time: str


def imprint(vocabulary: Vocabulary) -> tuple[str, ...]:
    """The settings that every record of a vocabulary goes out with."""
    return vocabulary.agency_code, vocabulary.base, vocabulary.source_code, vocabulary.language


def republish(session: Session, vocabulary: str, time: str) -> None:
    session.put_setting(_REPUBLISHED + vocabulary, time)


def republished(session: Session) -> dict[str, str]:
    """When all the records of each vocabulary last changed together."""
    return session.named_settings(_REPUBLISHED)


def changed(
    session: Session, vocabularies: Sequence[str], since: str, until: str, after: int, limit: int
) -> list[int]:
    keys, times = [], republished(session)
    for name in vocabularies:
        time = times.get(name, "")
        if not until or time <= until:
            statuses = AUTHORISED, REFERENCE, RETIRED
            chosen = Filter(name, (), statuses, since * (time < since), until, deleted=True)
            keys += queries.by_id(session, chosen, after, limit)
    return sorted(keys)[:limit]


def _listed(session: Session) -> dict[str, str]:
    record, names = schema.record.c, session.settings.vocabularies
    rows = session.rows(select(record.id, record.vocabulary_id).where(record.status != CANDIDATE))
    return {session.public(key): names[within].name for key, within in rows}


def published(session: Session) -> dict[str, str]:
    """The vocabulary of every id that a harvester may have been given."""
    return {row.record: row.vocabulary for row in vanished(session)} | _listed(session)


def restored(session: Session, before: dict[str, str], backup: Session) -> None:
    """After a backup has taken the place of a file that had `published` some records."""
    now, held = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"), _listed(backup)
    gone = [(id, name, now) for id, name in (published(backup) | before).items() if id not in held]
    session.run(delete(schema.vanished))
    session.insert(schema.vanished, [(at, *row) for at, row in enumerate(gone, 1)])
    for name in backup.all_vocabularies:
        republish(session, name, now)


def vanished(session: Session) -> list[Vanished]:
    """One that was a candidate in the backup may have been approved again."""
    rows = [Vanished(*row[1:]) for row in session.rows(select(schema.vanished).order_by("id"))]
    keys = [session.key(row.record) for row in rows]
    listed = Filter(statuses=(AUTHORISED, REFERENCE, RETIRED), deleted=True)
    back = set(queries.among(session, listed, keys)) if rows else set()
    return [row for row, key in zip(rows, keys, strict=True) if key not in back]
