"""What a tag, an indicator or a subfield is called. The names are in captions.txt."""

from functools import cache
from importlib.resources import files

from authority.formats.marc.definition import DEFINITIONS
from thesaurus.text.messages import language

INDICATORS = (".1", ".2")


@cache
def _table() -> dict[tuple[str, str], list[str]]:
    table = {}
    for line in (files(__package__) / "captions.txt").read_text("utf-8").splitlines():
        for place, cell in enumerate(() if line.startswith("#") else line.split(" | ")):
            key, _space, names = cell.partition(" ")
            table[line[:3], key if place else ""] = names.split("/")
    return table


def caption(tag: str, part: str = "") -> str:
    """`part` is a subfield's code or one of INDICATORS. "" if MARC 21 does not define it."""
    is_heading = (f"{tag[:1]}XX", "") in _table() and (f"X{tag[1:]}", "") in _table()
    rows = [f"X{tag[1:]}", f"{tag[:1]}XX", "XHH"] if is_heading else [tag]
    if not part:
        names = [_name(row, "") for row in reversed(rows[:2])]
        return ": ".join(names) or (_name("XXX", "") if "9" in tag else "")
    codes = held.once + held.repeating + "9" if (held := DEFINITIONS.get(tag)) else ""
    # HUNMARC's headings have subfields of their own, so theirs are not held to the definition.
    if not (is_heading or part in INDICATORS or part in codes):
        return ""
    return next(filter(None, (_name(row, part) for row in (*rows, "XXX"))), "")


def _name(row: str, part: str) -> str:
    return _table().get((row, part), ["", ""])[language() == "hu"]
