"""Settling what a publisher's update and a local edit disagree on."""

from authority.editing import headings, relationships
from authority.editing.editor import Editor
from authority.reports import Conflict
from authority.store import journal
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.differences import STANDING, describe, from_json
from thesaurus.errors import NotFoundError, RefusedError
from thesaurus.matching import Holdings
from thesaurus.records import HEADING, Link, Record
from thesaurus.text.messages import _


def conflict(number: int, record: Record, field: str, ours: Record, theirs: Record) -> Conflict:
    def shown(side: Record) -> str | None:
        if field in STANDING:
            return str(getattr(side, field))
        facts = map(describe, side.items())
        return (
            "; ".join(f"{name} {text}" if field == "record" else text for name, text in facts)
            or None
        )

    return Conflict(number, record.id, record.heading, field, shown(ours), shown(theirs))


def open_conflicts(session: Session) -> list[Conflict]:
    loader = Loader(session)
    return [
        conflict(number, loader.record(key, links=False), field, from_json(ours), from_json(theirs))
        for number, _change, key, field, ours, theirs in journal.open_conflicts(session)
    ]


def settle(editor: Editor, number: int, take_theirs: bool) -> None:
    session = editor.session
    found = next((held for held in journal.open_conflicts(session) if held[0] == number), None)
    if found is None:
        raise NotFoundError(_("There is no open conflict number {number}.", number=number))
    _number, _change, key, field, *sides = found
    if take_theirs:
        _take(editor, key, field, *sides)
    editor.settle(number, key)
    editor.about(key)


def _take(editor: Editor, key: int, field: str, *sides: dict[str, object]) -> None:
    ours, theirs = map(from_json, sides)
    record = editor.get(key, links=True)
    if record.deleted or record.merged_into:
        raise RefusedError(
            _("This record was merged or deleted here. Make the change by hand, then keep ours.")
        )
    if theirs.labels and theirs.labels[0].role == HEADING:
        headings.rename(editor, key, theirs.labels.pop(0))
        ours.labels, record = ours.labels[1:], editor.get(key, links=True)
    if field in STANDING:
        setattr(record, field, getattr(theirs, field))
    holdings = Holdings(record, editor.session.relations)
    doomed = [holdings.find(item) for item in ours.items()]
    for link in (item for item in doomed if isinstance(item, Link)):
        for row in editor.rows_of(key, link):
            editor.remove_link(row)
    kept = [item for item in record.items() if item not in doomed]
    headings.store(editor, record.with_items(dict.fromkeys(kept + theirs.items())))
    for row in editor.resolved(key, theirs.links):
        relationships.relate(editor, row)
