"""The rules of MSZ 3440 that can be checked from a heading alone."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from thesaurus.records import Part
from thesaurus.text.messages import _

_LONGEST_LIFE = 125
_SPAN = re.compile(r"(\d{3,4})\??(?: k\.)? ?[-–] ?(?:(\d{3,4})\??(?: k\.)?)?")
_YEAR = re.compile(r"(?<!\d)\d{3,4}(?!\d)")


def heading_faults(text: str, parts: Sequence[Part], kind: str) -> Iterator[str]:
    types = {part.type for part in parts}
    if text.count("(") != text.count(")"):
        yield _("A round bracket has no pair. Close it or remove it.")
    if kind == "meeting" and not any(map(_YEAR.search, re.findall(r"\(.*", text))):
        yield _("A meeting needs its year in brackets, as in “Repülőnap (1936) (Mátyásföld)”.")
    if ("territory" in types) != ("rank" in types):
        yield _("A ruler needs both territory and title, as in “(Magyarország: király)”.")
    for part in parts:
        if part.type in ("dates", "year"):
            yield from _date_faults(part.value, life=kind == "person" and part.type == "dates")


def _date_faults(dates: str, life: bool) -> Iterator[str]:
    span = _SPAN.fullmatch(dates)
    if span is None:
        return
    first, last = int(span[1]), int(span[2] or span[1])
    if last < first:
        yield _(
            "The dates {dates} end before they begin. Years before Christ take “Kr. e.”.",
            dates=dates,
        )
    elif life and last > date.today().year:
        yield _("The dates {dates} reach into the future. Check the years.", dates=dates)
    elif life and last - first > _LONGEST_LIFE:
        yield _("The dates {dates} are too long for one life. Check the years.", dates=dates)
