"""A record as it stood at earlier times, worked out from the history."""

from itertools import groupby
from typing import NamedTuple

from authority.formats.forms import Form
from authority.store import journal, links
from authority.store.loader import Loader
from authority.store.rows import TARGET, LinkRow
from authority.store.session import Session
from thesaurus.differences import LATER_SCALARS, from_json
from thesaurus.records import Link, Record


class State(NamedTuple):
    """A record after one change. Its links have the headings that their targets have now."""

    change: int
    time: str
    record: Record


def states(session: Session, record: Record) -> list[State]:
    """Oldest first. The last is the record as it is."""
    key, loader = session.key(record.id), Loader(session)
    rows, contents = links.touching(session, key), record
    found: list[State] = []

    def link(stored: LinkRow) -> Link:
        row = links.seen_from(stored, key, session.relations)
        target = loader.briefs([row.target])[0] if row.target else row.wanted
        return Link(row.relation, target, row.phrase, row.stated != TARGET)

    def note(change: int, time: str) -> None:
        state = record.with_items(contents.items())
        state.links = list(map(link, rows))
        for name in ("kind", "status", "merged_into", "deleted", *LATER_SCALARS):
            setattr(state, name, getattr(contents, name))
        found.append(State(change, time, state))

    created = journal.creator(session, key)
    for (change, time), steps in groupby(journal.steps_of(session, key)[::-1], lambda row: row[:2]):
        note(change, time)
        for _change, _time, step in steps:
            if step.topic == "record":
                contents = from_json(step.before)
            elif step.topic == "link" and step.before:
                rows.append(LinkRow(*step.before))
            elif step.topic == "link" and LinkRow(*step.after) in rows:
                rows.remove(LinkRow(*step.after))
    if not found or found[-1].change != created:
        note(created, record.created)
    return found[::-1]


def states_at(session: Session, record: Record, version: str) -> list[State]:
    """The states that a version may name. A time alone names all those of its second."""
    time, _slash, number = version.partition("/")
    held = states(session, record)
    if number:
        is_ours = number.isdecimal() and journal.time_of(session, int(number)) == time
        return [state for state in held if is_ours and state.change <= int(number)][-1:]
    earlier = [state for state in held if time[:1].isdigit() and state.time <= time]
    # An export of a record that is as its source has it carries the source's time.
    as_read = [state for state in held if time and state.record.source_modified == time]
    return [state for state in earlier if state.time == time] or as_read[:1] or earlier[-1:]


def statements_at(session: Session, key: int, change: int) -> tuple[str | None, list[Form]]:
    """A record's source and forms as they were after a change."""
    source, forms = Loader(session).sources([key]).get(key), list[Form]()
    steps = journal.steps_of(session, key)
    for number, _time, step in reversed(steps):
        if step.topic == "source" and number > change:
            source = step.before and step.before[1]
    for number, _time, step in steps:
        if step.topic == "form" and number <= change:
            forms = [form for form in forms if list(form) != step.before]
            forms += [Form(*step.after)] if step.after else []
    return source, forms
