"""The pairs of records that a cataloguer has judged not to be one."""

from sqlalchemy import delete, select

from authority.store.schema import judgement
from authority.store.session import Session

DUPLICATE, EQUIVALENT = "duplicate", "equivalent"


def refused(session: Session, question: str) -> set[tuple[str | None, str | None]]:
    """Pairs of ids, in both orders."""
    rows = select(judgement.c.record_id, judgement.c.other_id).where(
        judgement.c.question == question
    )
    pairs = [tuple(map(session.public, row)) for row in session.rows(rows)]
    return {pair for one, other in pairs for pair in ((one, other), (other, one))}


def put(session: Session, question: str, key: int, other: int, is_refused: bool) -> bool:
    """Whether that changed anything."""
    row = (question, *sorted((key, other)))
    same = (column == value for column, value in zip(judgement.c, row, strict=True))
    was_refused = bool(session.run(delete(judgement).where(*same)))
    session.insert(judgement, [row] * is_refused)
    return was_refused != is_refused
