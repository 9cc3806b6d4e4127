"""What a record says of the thing that it names, and of how its heading may be used."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from thesaurus import coordinates
from thesaurus.choices import choice
from thesaurus.dates import as_edtf
from thesaurus.errors import InputError
from thesaurus.records import NAME_KINDS, REFERENCE, Fact, Record
from thesaurus.text.folding import fold
from thesaurus.text.languages import language_tag, marc_code
from thesaurus.text.messages import later, translate


class FactType(NamedTuple):
    name: str
    is_date: bool = False
    # A record has one at most, so a new one takes the place of the old.
    is_single: bool = False
    # The kinds of record that it may point at.
    kinds: tuple[str, ...] = ()


def _date(name: str) -> FactType:
    return FactType(name, is_date=True, is_single=True)


def _pointing(name: str, *kinds: str) -> FactType:
    return FactType(name, kinds=kinds)


COORDINATES, SUBDIVISION_FORM = "coordinates", "subdivision-form"
# In the order of an entry: what tells namesakes apart comes first.
FACT_TYPES = {
    "born": _date(later("born")),
    "died": _date(later("died")),
    "established": _date(later("established")),
    "terminated": _date(later("terminated")),
    "active-from": _date(later("active from")),
    "active-until": _date(later("active until")),
    "date-of-work": _date(later("date of the work")),
    "work-finished": _date(later("work finished")),
    "contents-from": _date(later("contents from")),
    "contents-until": _date(later("contents until")),
    "occupation": _pointing(later("occupation"), "topic"),
    "birthplace": FactType(later("place of birth"), is_single=True, kinds=("place",)),
    "deathplace": FactType(later("place of death"), is_single=True, kinds=("place",)),
    "residence": _pointing(later("residence or seat"), "place"),
    "place": _pointing(later("associated place"), "place"),
    "place-of-origin": _pointing(later("place of origin"), "place"),
    "country": _pointing(later("country"), "place"),
    COORDINATES: FactType(later("coordinates")),
    "field-of-activity": _pointing(later("field of activity"), "topic"),
    "affiliation": _pointing(later("affiliation"), "corporate"),
    "fuller-name": FactType(later("fuller name"), is_single=True),
    "title-of-person": FactType(later("title or degree")),
    "designation": FactType(later("other designation")),
    "type-of-body": FactType(later("type of body")),
    "type-of-jurisdiction": FactType(later("type of jurisdiction")),
    "type-of-family": FactType(later("type of family")),
    "family-member": _pointing(later("prominent member"), "person"),
    "hereditary-title": FactType(later("hereditary title")),
    "form-of-work": _pointing(later("form of the work"), "genre", "topic"),
    "content-type": FactType(later("content type")),
    "characteristic": FactType(later("characteristic")),
    "medium-of-performance": FactType(later("medium of performance")),
    "soloist": FactType(later("soloist")),
    "serial-number": FactType(later("serial number")),
    "opus-number": FactType(later("opus number")),
    "thematic-number": FactType(later("thematic index number")),
    "musical-key": FactType(later("musical key"), is_single=True),
    "audience": FactType(later("audience")),
    "creator-group": FactType(later("creators' group")),
    "period-of-creation": FactType(later("period of creation")),
    "related-title": FactType(later("related title")),
    "gender": FactType(later("gender")),
    "language": FactType(later("language")),
    "address": FactType(later("address")),
    "area-code": FactType(later("area code")),
    "country-code": FactType(later("country code")),
    SUBDIVISION_FORM: FactType(later("as a subdivision")),
}
# What a new record of each kind is usually given.
USUAL_FACTS = {
    "person": ("born", "birthplace", "died", "deathplace", "occupation"),
    "family": ("type-of-family", "place"),
    "corporate": ("established", "terminated", "residence", "field-of-activity"),
    "meeting": ("active-from", "place"),
    "title": ("date-of-work", "form-of-work"),
    "place": (COORDINATES, "country"),
}
# Each date that starts something, with the one that ends it.
SPANS = {
    "born": "died", "established": "terminated", "active-from": "active-until",
    "date-of-work": "work-finished", "contents-from": "contents-until",
}  # fmt: skip

NODE_LABEL, NO_USE = "node-label", "none"
USES = {
    "name": later("main or added entry"),
    "subject": later("subject entry"),
    "series": later("series entry"),
    "subdivision": later("subdivision"),
    NODE_LABEL: later("node label"),
    NO_USE: later("no entry"),
}
_TYPED = re.compile(r"(.*?)(?: \[([^\[\]]*?)\.\.([^\[\]]*)\])?(?: \{([^{}]*)\})?", re.DOTALL)


def fact(type: str, value: str, target: str = "", period: str = "") -> Fact:
    """A fact with its value in the normal form of its type, if it can be read as one."""
    if FACT_TYPES[type].is_date:
        value = as_edtf(value)
    elif type == COORDINATES:
        value = coordinates.written(coordinates.degrees(value)) or value
    elif type == "language" and len(value) == 2:
        value = marc_code(language_tag(value)) or value
    return Fact(type, value, target, period)


def period_of(start: str, end: str) -> str:
    return f"{start.strip()}..{end.strip()}" * bool(start.strip() or end.strip())


def typed_fact(type: str, text: str) -> Fact:
    """A value, then any `[from..until]`, then any `{target}`.

    >>> typed_fact("affiliation", "Volksoper [2000..2002] {http://example.org/1}")[1:]
    ('Volksoper', 'http://example.org/1', '2000..2002')
    """
    found = _TYPED.fullmatch(text)
    assert found
    value, start, end, target = (group or "" for group in found.groups())
    return fact(type, value, target, period_of(start, end))


def as_typed(held: Fact) -> str:
    """The text that `typed_fact` reads back. Empty brackets guard a value that ends in some."""
    guards = typed_fact(held.type, held.value)[2:] != ("", "")
    period = f" [{held.period or '..'}]" * bool(held.period or guards)
    return held.value + period + f" {{{held.target}}}" * bool(held.target or guards)


def implies(held: Fact, other: Fact) -> bool:
    """Whether a date says all that another does, and more: 1749-08-28 beside 1749."""
    is_date = held.type == other.type and FACT_TYPES[held.type].is_date
    return is_date and held.value.startswith(other.value + "-")


def most_exact(facts: Iterable[Fact]) -> list[Fact]:
    """Each fact once, and none that another implies."""
    found = list(dict.fromkeys(facts))
    days = [one for one in found if one.value[4:5] == "-"]
    return [x for x in found if not any(implies(day, x) for day in days)] if days else found


def usual_uses(kind: str, status: str) -> str:
    if status == REFERENCE:
        return NO_USE
    if kind.endswith("-subdivision"):
        return "subdivision"
    return "name subject" if kind in NAME_KINDS or kind == "place" else "subject"


def uses_of(record: Record) -> list[str]:
    """What a `record`'s heading may be used as: some of USES. Raises nothing.

    >>> uses_of(Record("person"))
    ['name', 'subject']
    """
    return (record.uses or usual_uses(record.kind, record.status)).split()


def typed_uses(text: str) -> str:
    """Uses by their codes, or by their names in either language."""
    for code, name in USES.items():
        for spelling in (name, translate(name, "hu")):
            text = re.sub(re.escape(spelling), code, text, flags=re.IGNORECASE)
    given = {
        choice(fold(x).replace(" ", "-"), USES, InputError) for x in re.findall(r"[\w-]+", text)
    }
    return " ".join(code for code in USES if code in given)
