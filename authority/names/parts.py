"""The parts that each kind of heading can have."""

from collections.abc import Sequence
from typing import NamedTuple

from thesaurus.records import Part
from thesaurus.text.messages import later

NAME = "name"
SUBDIVISIONS = ("topic-subdivision", "place-subdivision", "period-subdivision", "form-subdivision")


class PartType(NamedTuple):
    label: str
    help: str
    # What stands before it; None for a qualifier, which stands in brackets.
    mark: str | None


# fmt: off
PART_TYPES = {
    NAME: PartType(later("entry element"), later("The word or phrase that the heading files under"),
                   " "),
    "forename": PartType(later("forename"), later("In Hungarian order: Mikszáth Kálmán"), " "),
    "inverted": PartType(later("inverted forename"), later("After a comma: Verdi, Giuseppe"), ", "),
    "territory": PartType(later("territory"), later("Where a ruler reigned: Magyarország"), None),
    "rank": PartType(later("ruler's title"), later("király, császár, fejedelem"), None),
    "consort": PartType(later("consort of"), later("I. István felesége"), None),
    "office": PartType(later("office or order"), later("pápa, püspök, ferences"), None),
    "numeral": PartType(later("numeral"), later("A ruler's or pope's number: IV."), ", "),
    "epithet": PartType(later("epithet"), later("Könyves, Szent"), ", "),
    "distinction": PartType(later("distinguishing word"), later("id., ifj., fils"), None),
    "dates": PartType(later("dates"), later("1886-1937, 1928-, 1079-1142?"), None),
    "occupation": PartType(later("occupation"), later("festő, grafikus"), None),
    "place": PartType(later("place"), later("Seat, origin or venue: Budapest"), None),
    "number": PartType(later("number"), later("An ordinal number: 12."), None),
    "year": PartType(later("year"), later("1936, or 1936-1937"), None),
    "genre": PartType(later("genre"), later("folyóirat, film, opera"), None),
    "language": PartType(later("language"), later("magyar, latin"), None),
    "feature": PartType(later("type of feature"), later("folyó, hegység, megye"), None),
    "qualifier": PartType(later("other qualifier"), later("Whatever else tells it apart"), None),
    "subordinate": PartType(later("subordinate unit"), later("Follows after a full stop"), ". "),
    "element": PartType(later("further element"), later("Budapest. 12. kerület"), ". "),
    "work": PartType(later("title of work"), later("Verdi, Giuseppe. La traviata"), ". "),
    "subtitle": PartType(later("subtitle"), later("Follows after a colon"), " : "),
    "designation": PartType(later("part designation"), later("2. kötet"), ". "),
    "part-title": PartType(later("part title"), later("The title of a part or volume"), ". "),
    "topic-subdivision": PartType(later("topical subdivision"), later("Follows after a dash"),
                                  " – "),
    "place-subdivision": PartType(later("place subdivision"), later("Follows after a dash"), " – "),
    "period-subdivision": PartType(later("period subdivision"), later("Follows after a dash"),
                                   " – "),
    "form-subdivision": PartType(later("form subdivision"), later("Follows after a dash"), " – "),
}

_OF_KIND = {
    "person": ("forename", "inverted", "territory", "rank", "consort", "office", "numeral",
               "epithet", "distinction", "dates", "occupation", "place", "qualifier", "work"),
    "family": ("dates", "place", "qualifier"),
    "corporate": ("place", "year", "number", "qualifier", "subordinate", "work"),
    "meeting": ("subordinate", "number", "year", "place"),
    "title": ("subtitle", "designation", "part-title", "genre", "year", "language", "place",
              "qualifier"),
    "place": ("feature", "place", "qualifier", "element"),
}
# fmt: on


def part_types(kind: str) -> tuple[str, ...]:
    """The parts of a kind of heading, in their usual order."""
    return (NAME, *_OF_KIND.get(kind, ("qualifier",)), *SUBDIVISIONS)


def is_qualifier(type: str) -> bool:
    return PART_TYPES[type].mark is None


def with_values(
    parts: Sequence[Part], type: str, values: Sequence[str], kind: str
) -> tuple[Part, ...]:
    """The parts with those of one type replaced. A new type takes its usual place."""
    new = iter(values)
    kept = [
        part if part.type != type else Part(type, value)
        for part in parts
        if part.value and (value := part.value if part.type != type else next(new, ""))
    ]
    usual = part_types(kind)
    earlier = usual[: usual.index(type) + 1] if type in usual else usual
    at = max((place for place, part in enumerate(kept, 1) if part.type in earlier), default=0)
    if type == NAME and not any(part.type == NAME for part in kept):
        at = 0
    return (*kept[:at], *(Part(type, value) for value in new), *kept[at:])
