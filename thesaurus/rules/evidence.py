"""Rules about a record's facts and identifiers."""

import re
from collections.abc import Iterator

from thesaurus import coordinates
from thesaurus.dates import Day, bounds
from thesaurus.facts import COORDINATES, FACT_TYPES, SPANS
from thesaurus.identifiers import NAMES, identifiers_of, is_sound
from thesaurus.records import RETIRED, SUBDIVISION_MARK, Record
from thesaurus.rules.findings import ERROR, WARNING, Fault, Rule
from thesaurus.text.messages import _

# Years that a heading gives as sure ones: not "active 1820-1840", "1260 k." or "1901 or 1902".
_YEAR, _END = r"(?:(\d{3,4})(?: [A-Z][a-z]+\.? \d\d?)?)?", r"(?=$|[).,;]| –)"
_LIFE = re.compile(
    rf"(?:, |\(|; ){_YEAR} ?[-–] ?{_YEAR}{_END}"
    rf"|(?:, |\()(?:(?:b\.|born) (\d{{3,4}})|(?:d\.|died) (\d{{3,4}})){_END}"
)
# How far "about" may be from its year.
_ABOUT = 10


def heading_years(heading: str) -> dict[str, int]:
    """
    >>> heading_years("Varga, Ilona, 1901-1977")
    {'born': 1901, 'died': 1977}
    """
    found = next((life for life in _LIFE.finditer(heading) if life.lastindex), None)
    years = {"born": found[1] or found[3], "died": found[2] or found[4]} if found else {}
    return {type: int(year) for type, year in years.items() if year}


def possible(record: Record, type: str) -> list[tuple[Day, Day]]:
    """When each of the record's dates of a type may be. An unsure one may be some years off."""
    found = []
    for fact in record.facts:
        if fact.type == type and (days := bounds(fact.value)):
            slack = _ABOUT * any(mark in fact.value for mark in "?~%")
            first, last = days
            found.append(((first[0] - slack, *first[1:]), (last[0] + slack, *last[1:])))
    return found


def bad_fact(record: Record) -> Iterator[Fault]:
    for type, value, _target, _period in record.facts:
        if FACT_TYPES[type].is_date and not bounds(value):
            message = _(
                "{heading}: “{text}” is not a date. Write it as 1969-01-12, 1969-01, 1969, "
                "1969? or c. 1969."
            )
        elif type == COORDINATES and not coordinates.degrees(value):
            message = _("{heading}: “{text}” is no latitude and longitude such as 46.25, 20.15.")
        elif not value.strip():
            message = _("{heading}: a fact cannot be empty.")
        else:
            continue
        yield Fault(message.format(heading=record.heading, text=value), (record.id,))


def death_before_birth(record: Record) -> Iterator[Fault]:
    """And any other end before its start."""
    values = {fact.type: fact.value for fact in record.facts}
    for start, end in SPANS.items() if len(values) > 1 else ():
        if start in values and end in values:
            starts, ends = possible(record, start), possible(record, end)
            if starts and ends and max(day for _d, day in ends) < min(day for day, _d in starts):
                message = _(
                    "{heading}: “{end} {last}” is before “{start} {first}”. Correct one of them.",
                    heading=record.heading,
                    end=_(FACT_TYPES[end].name),
                    last=values[end],
                    start=_(FACT_TYPES[start].name),
                    first=values[start],
                )
                yield Fault(message, (record.id,))


def heading_dates(record: Record) -> Iterator[Fault]:
    if record.kind != "person" or record.status == RETIRED:
        return
    years = heading_years(record.heading.partition(SUBDIVISION_MARK)[0])
    if years.get("died", 9999) < years.get("born", 0) and not re.search(
        "Kr|i\\. e|B\\.", record.heading
    ):
        message = _("The dates of “{heading}” end before they start.", heading=record.heading)
        yield Fault(message, (record.id,))
    for type, year in years.items():
        spans = possible(record, type)
        if spans and not any(first[0] <= year <= last[0] or last[0] <= 0 for first, last in spans):
            message = _(
                "The heading “{heading}” disagrees with “{type} {date}”. Correct one of them.",
                heading=record.heading,
                type=_(FACT_TYPES[type].name),
                date=next(fact.value for fact in record.facts if fact.type == type),
            )
            yield Fault(message, (record.id,))


def rival_facts(record: Record) -> Iterator[Fault]:
    """A person is born once."""
    for type in ("born", "died", "birthplace", "deathplace") if record.facts[1:] else ():
        values = dict.fromkeys(fact.value for fact in record.facts if fact.type == type)
        if len(values) > 1:
            message = _(
                "{heading} has several values for “{type}”: {values}. Keep the right one.",
                heading=record.heading,
                type=_(FACT_TYPES[type].name),
                values="; ".join(values),
            )
            yield Fault(message, (record.id,))


def check_digit(record: Record) -> Iterator[Fault]:
    """A cancelled number may have been cancelled for just this."""
    for held in identifiers_of(record) if record.identifiers or record.mappings else ():
        if not held.cancelled and not is_sound(held):
            message = _(
                "{heading}: the {scheme} {number} has a wrong check digit or length. "
                "Compare it with its source.",
                heading=record.heading,
                scheme=NAMES.get(held.scheme, held.scheme),
                number=held.value,
            )
            yield Fault(message, (record.id,))


RULES: tuple[Rule[Record], ...] = (
    Rule("bad-fact", ERROR, bad_fact),
    Rule("death-before-birth", ERROR, death_before_birth),
    Rule("check-digit", ERROR, check_digit),
    Rule("heading-dates", WARNING, heading_dates),
    Rule("rival-facts", WARNING, rival_facts),
)
