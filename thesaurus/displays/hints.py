"""A few words that tell a hit from its namesakes."""

from collections.abc import Iterable, Sequence

from thesaurus.dates import year_of

_SPANS = (
    ("born", "died"), ("established", "terminated"), ("date-of-work", "work-finished"),
    ("active-from", "active-until"),
)  # fmt: skip
# The first of these that a record has is given.
_TELLING = {
    "person": ("occupation", "field-of-activity", "title-of-person", "affiliation", "birthplace"),
    "title": ("form-of-work", "place-of-origin"),
    "place": ("country", "place", "type-of-jurisdiction"),
}
_SEAT = ("residence", "place", "country", "type-of-body", "field-of-activity")
_MOST = 2


def hint(kind: str, facts: Iterable[tuple[str, str]], broader: Sequence[str]) -> str:
    """`facts` are types with values, and `broader` the headings of its broader terms.

    >>> hint("person", [("born", "1969-01-12"), ("occupation", "Novelists")], [])
    '1969–, Novelists'
    """
    values: dict[str, list[str]] = {}
    for type, value in facts:
        values.setdefault(type, []).append(value)
    if not values:
        return ", ".join(broader[:_MOST])
    span = next((span for span in _SPANS if not values.keys().isdisjoint(span)), ())
    dates = "–".join(_year(values[type][0]) if type in values else "" for type in span)
    telling = next((values[type] for type in _TELLING.get(kind, _SEAT) if type in values), broader)
    telling = broader or telling if kind in ("place", "topic") else telling
    return ", ".join(filter(None, (dates.rstrip("–" * (kind == "title")), *telling[:_MOST])))


def _year(date: str) -> str:
    year = year_of(date)
    return year + "?" * any(mark in date for mark in "?~%") if year else date
