"""The preferred labels of records in one language."""

from collections.abc import Collection

from sqlalchemy import bindparam, func, select

from authority.store.list_parameters import one_of
from authority.store.queries import Filter
from authority.store.schema import label, record
from authority.store.session import Session
from thesaurus.records import AUTHORISED, EQUIVALENT, HEADING

_PREFERRED = label.c.role.in_((HEADING, EQUIVALENT))
_IN_LANGUAGE = _PREFERRED, label.c.language == bindparam("language")
_OF_RECORDS = (
    select(label.c.record_id, label.c.text)
    .where(one_of(label.c.record_id, "keys"), *_IN_LANGUAGE)
    .order_by(label.c.position.desc())
)


def of(session: Session, keys: Collection[int], language: str) -> dict[int, str]:
    return dict(session.often(_OF_RECORDS, keys=keys, language=language))


def counts(session: Session, vocabulary: str) -> dict[str, int]:
    """How many authorised records have each language, the commonest first."""
    chosen = Filter(vocabulary, statuses=(AUTHORISED,)).conditions(session)
    rows = select(label.c.language, func.count(label.c.record_id.distinct())).join(record)
    rows = rows.where(_PREFERRED, label.c.language != "", label.c.text != record.c.uri, *chosen)
    return dict(sorted(session.rows(rows.group_by(label.c.language)), key=lambda x: (-x[1], x[0])))


def lacking(session: Session, vocabulary: str | None, language: str) -> list[int]:
    """The authorised records without it, in filing order."""
    own = label.c.record_id == record.c.id, label.c.text != record.c.uri
    has_it = select(label.c.record_id).where(*own, *_IN_LANGUAGE).exists()
    rows = select(record.c.id).where(
        *Filter(vocabulary, statuses=(AUTHORISED,)).conditions(session)
    )
    return session.column(
        rows.where(~has_it).order_by(record.c.filing, record.c.id), language=language
    )


def all_of(session: Session, chosen: Filter, language: str) -> list[tuple[int, str]]:
    rows = select(record.c.id, label.c.text).join(label).where(*chosen.conditions(session))
    return list(session.rows(rows.where(*_IN_LANGUAGE), language=language))
