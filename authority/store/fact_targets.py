"""The records that facts point at.

A fact keeps what it was given: a URI or a number, or only a heading. Where that leads is looked up
when it is needed, so a target that arrives later is found without a change to any record.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from sqlalchemy import func, select

from authority.store.list_parameters import one_of
from authority.store.rows import digest
from authority.store.schema import fact, identifier, record
from authority.store.session import Session
from thesaurus import identifiers
from thesaurus.facts import FACT_TYPES
from thesaurus.records import RETIRED, Fact, Identifier, Record

_LIVE = record.c.removed + "" == ""
_KEY = func.coalesce(record.c.merged_into, record.c.id)
_BY = {
    name: select(record.c[name], record.c.agency, _KEY).where(
        one_of(record.c[name], "values"), _LIVE
    )
    for name in ("id", "uri", "number")
}
_BY_HEADING = select(record.c.heading, record.c.vocabulary_id, record.c.kind, record.c.id).where(
    one_of(record.c.digest, "values"), _LIVE, record.c.status + "" != RETIRED
)
_BY_IDENTIFIER = (
    select(
        identifier.c.scheme,
        identifier.c.value,
        identifier.c.cancelled,
        record.c.id,
        record.c.merged_into,
    )
    .join(record)
    .where(one_of(identifier.c.key, "values"), _LIVE)
)


def holders(
    session: Session, numbers: Iterable[Identifier]
) -> dict[tuple[str, str], list[tuple[bool, int, int | None]]]:
    """By `comparable` number: whether it is cancelled, its record, and that one's survivor."""
    wanted, found = set(map(identifiers.comparable, numbers)), defaultdict(list)
    keys = [key for _scheme, key in wanted]
    for scheme, value, cancelled, *owner in (
        session.often(_BY_IDENTIFIER, values=keys) if keys else ()
    ):
        if (number := identifiers.comparable(Identifier(scheme, value))) in wanted:
            found[number].append((bool(cancelled), owner[0], owner[1]))
    return found


def bearing(session: Session, readings: Collection[tuple[str, str]]) -> list[tuple[bool, int]]:
    """The records with one of some `identifiers.readings`, each with whether it is cancelled."""
    keys, found = [key for _scheme, key in readings], []
    for scheme, value, cancelled, key, survivor in session.often(_BY_IDENTIFIER, values=keys):
        number = identifiers.comparable(Identifier(scheme, value))
        if number in readings or ("", number[1]) in readings:
            found.append((bool(cancelled), survivor or key))
    return sorted(found)


def named(session: Session, targets: Collection[str]) -> dict[str, int]:
    """The one record that each URI or number names, if there is one."""
    if not targets:
        return {}
    numbers = {
        text: identifiers.of_uri(text) if identifiers.is_uri(text) else identifiers.prefixed(text)
        for text in targets
    }
    plain = {text: number.value if number else text for text, number in numbers.items()}
    values: dict[str, Mapping[str, object]] = {
        "id": {text: session.key(plain[text]) or session.key_of_uri(text) for text in targets},
        "uri": {text: text for text in targets},
        "number": {text: text.rpartition(")")[2].strip() for text in targets},
    }
    found: dict[str, set[int]] = {}
    for column, asked in values.items():
        rows = defaultdict(list)
        for value, agency, key in session.often(_BY[column], values=list(asked.values())):
            rows[value].append((agency, key))
        for text, value in asked.items():
            fitting = {k for a, k in rows[value] if column != "number" or text.startswith(f"({a})")}
            found |= {text: fitting} if fitting and text not in found else {}
    held = holders(session, filter(None, numbers.values()))
    for text, number in numbers.items():
        owners = held.get(identifiers.comparable(number), ()) if number else ()
        found.setdefault(text, {survivor or key for _cancelled, key, survivor in owners})
    return {text: min(keys) for text, keys in found.items() if len(keys) == 1}


def headed(session: Session, facts: Collection[Fact]) -> dict[Fact, list[tuple[int, int]]]:
    """The vocabulary and key of each record that has a fact's value for a heading of a fit kind."""
    rows = defaultdict(list)
    for heading, *row in session.often(_BY_HEADING, values=list({digest(x.value) for x in facts})):
        rows[heading].append(row)
    return {
        x: [
            (within, key) for within, kind, key in rows[x.value] if kind in FACT_TYPES[x.type].kinds
        ]
        for x in facts
    }


def targets(session: Session, records: Sequence[Record]) -> list[dict[Fact, int]]:
    """For each record, where its facts lead: by target, else by heading in its vocabulary."""
    pointing = {x for held in records for x in held.facts if FACT_TYPES[x.type].kinds}
    if not pointing:
        return [{} for _record in records]
    by_target = named(session, {x.target for x in pointing} - {""})
    by_heading, found = headed(session, pointing), []
    for held in records:
        own, leads = session.vocabulary_key(held.vocabulary, or_removed=True), {}
        for one in pointing.intersection(held.facts):
            keys = [key for within, key in by_heading[one] if within == own]
            leads[one] = by_target.get(one.target) or (keys[0] if len(keys) == 1 else 0)
        found.append({x: key for x, key in leads.items() if key not in (0, session.key(held.id))})
    return found


def quoting(session: Session, heading: str) -> list[int]:
    """The records with a fact that has the heading for its value, and may point at it."""
    same = fact.c.digest == digest(heading), fact.c.value == heading
    found = select(record.c.id).join(fact).where(*same, _LIVE, record.c.merged_into.is_(None))
    return sorted(set(session.column(found)))
