"""What each change did, as differences that a person can read."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from authority.formats.forms import Form
from authority.formats.marc.fields import MARC21
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.record import block_of, shape
from authority.formats.marc.syntaxes.mnemonic import displayed
from authority.store import journal
from authority.store.journal import Change, Step
from authority.store.links import ends, seen_from
from authority.store.loader import Loader
from authority.store.rows import LinkRow
from authority.store.session import Session
from thesaurus.differences import Difference, compare, from_json
from thesaurus.records import HEADING, VARIANT, Item, Label, Record
from thesaurus.successors import successors
from thesaurus.vocabulary import DIALECTS

CODING = "coding"
_LISTED_NEW_RECORDS = 200


def history(session: Session, key: int | None, limit: int | None) -> list[Change]:
    changes = journal.latest(session, limit, key)
    for change in changes:
        change.differences = differences(
            session, change, journal.steps(session, change.number, key), key
        )
    return changes


def differences(
    session: Session, change: Change, steps: Sequence[Step], key: int | None = None
) -> list[Difference]:
    loader = Loader(session)
    found = list(_new_records(session, loader, change, key, steps))
    states: dict[int, list[Any]] = {}
    typed = [step for step in steps if step.topic == "marc"]
    for step in steps:
        if step.topic in ("record", "created") and step.record:
            states.setdefault(step.record, [step.before, None])[1] = step.after
    for held, pair in states.items():
        before, after = (state and from_json(state) for state in pair)
        own = list(compare(before, after))
        own += () if typed else _codings(session, loader, held, before, after)
        found += (difference._replace(id=session.public(held)) for difference in own)
    found += _typed(loader, typed) if typed else _reworded(session, loader, steps)
    found += _links(session, loader, steps, key)
    for step in steps:
        if step.topic == "vocabulary":
            found += _settings(step.before or {}, step.after or {})
        elif step.topic == "collection":
            name, (before, after) = (step.before or step.after)[0], (x and x[1] for x in step[3:5])
            found.append(
                Difference(
                    "", name, "collection" if name in (before, after) else "member", before, after
                )
            )
        elif step.topic == "judgement":
            one, other = loader.briefs([step.record or 0, step.other or 0])
            said = (state and other.heading for state in (step.before, step.after))
            found.append(
                Difference(one.id or "", one.heading, f"not-{step.before or step.after}", *said)
            )
        elif step.topic == "relation":
            before, after = (state and state[0] for state in (step.before, step.after))
            found.append(Difference("", "", "relation", before, after))
    return found


def _codings(
    session: Session, loader: Loader, key: int, before: Record | None, after: Record | None
) -> Iterator[Difference]:
    """The fields of the labels whose tag, indicators or subfields are not what they were."""
    if after is None or after.deleted:
        return
    vocabulary = session.all_vocabularies[loader.briefs([key])[0].vocabulary]
    dialect = after.origin if after.origin in DIALECTS else vocabulary.dialect
    held = before.labels if before else []
    come = [x for x in after.labels if x not in held and x.role in (HEADING, VARIANT)]
    if not (dialect or any(label.coding for label in come)):
        return
    pairs = successors([label for label in held if label not in after.labels], come)
    was: dict[Item, Item] = {new: old for old, new in pairs} | dict(
        zip(after.labels[:1], held, strict=False)
    )
    for label in come:
        old, block = was.get(label), "1" if label.role == HEADING else "4"
        field = write_heading(block, label, after.kind, dialect or MARC21)
        if before and isinstance(old, Label):
            earlier = write_heading(block, old, before.kind, dialect or MARC21)
            if shape(earlier) != shape(field):
                yield Difference("", after.heading, CODING, displayed(earlier), displayed(field))
        elif shape(field)[3:] != "  a":
            yield Difference("", after.heading, CODING, None, displayed(field))


def _typed(loader: Loader, steps: Sequence[Step]) -> Iterator[Difference]:
    """The fields of a record that was edited as MARC."""
    for step in steps:
        (brief,) = loader.briefs([step.record or 0])
        for pair in zip_longest(step.before, step.after):
            yield Difference(brief.id or "", brief.heading, CODING, *pair)


def _reworded(session: Session, loader: Loader, steps: Sequence[Step]) -> Iterator[Difference]:
    """The same for the fields of notes, links and the rest, and for control subfields."""
    for step in steps:
        form = Form(*(step.after or step.before)) if step.topic == "form" else None
        if form and form.origin in DIALECTS and form.replaces and form.text[:1] not in "1":
            fields = (form.replaces, form.text) if step.after else (form.text, form.replaces)
            controls = (
                [code for code in shape(f)[5:] if code.isdigit() or code in "wi"] for f in fields
            )
            is_label = block_of(form.text) in "47"
            if next(controls) != next(controls) if is_label else len({*map(shape, fields)}) > 1:
                (brief,) = loader.briefs([step.record or 0])
                yield Difference(brief.id or "", brief.heading, CODING, *map(displayed, fields))


def _new_records(
    session: Session, loader: Loader, change: Change, key: int | None, steps: Sequence[Step]
) -> Iterator[Difference]:
    """The records that came or went with the change and have no step of their own."""
    root, gone = change, False
    while root.undoes:
        root, gone = journal.get(session, root.undoes), not gone
    if key is None:
        made = journal.created(session, root.number, _LISTED_NEW_RECORDS)
    else:
        made = [key] * (journal.creator(session, key) == root.number)
    journaled = {step.record for step in steps if step.topic == "created"}
    for brief in loader.briefs(k for k in made if k not in journaled):
        states = (brief.heading, None) if gone else (None, brief.heading)
        yield Difference(brief.id or "", brief.heading, "heading", *states)


def _links(
    session: Session, loader: Loader, steps: Sequence[Step], key: int | None
) -> Iterator[Difference]:
    balance: dict[LinkRow, int] = {}
    for step in steps:
        if step.topic == "link":
            row = LinkRow(*(step.after or step.before))._replace(stated=0)
            balance[row] = balance.get(row, 0) + (1 if step.after else -1)
    loader.briefs(ends(balance))
    # A link that has only found its target, or joined one that stood already, has not gone.
    connected = {
        (seen.source, seen.relation, loader.briefs([seen.target or 0])[0].heading)
        for row, count in balance.items()
        if row.target and count >= 0
        for seen in (row, seen_from(row, row.target, session.relations))
    }
    for stored, count in balance.items():
        row = seen_from(stored, key, session.relations) if key else stored
        source, target = loader.briefs([row.source, row.target or row.source])
        text = target.heading if row.target else row.heading or row.uri or row.number
        text = f"{row.phrase}: {text}" if row.phrase else text
        if count and not (count < 0 and (row.source, row.relation, row.heading) in connected):
            states = (None, text) if count > 0 else (text, None)
            yield Difference(source.id or "", source.heading, row.relation, *states)


def _settings(before: dict[str, Any], after: dict[str, Any]) -> Iterator[Difference]:
    name = (after or before)["name"]
    if not (before and after):
        yield Difference("", name, "vocabulary", before.get("name"), after.get("name"))
        return
    old, new = (
        {key: value for key, value in state.items() if isinstance(value, str)}
        | state["description"]
        | state["severities"]
        for state in (before, after)
    )
    for field in old | new:
        if old.get(field) != new.get(field):
            yield Difference("", name, field, old.get(field) or None, new.get(field) or None)
