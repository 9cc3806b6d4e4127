"""The variants that a cataloguer would usually add. They are offered, never forced."""

from collections.abc import Sequence

from authority.names.msz_punctuation import format_heading
from authority.names.parts import NAME, SUBDIVISIONS
from thesaurus.records import Part


def useful_variants(parts: Sequence[Part], kind: str) -> list[str]:
    value = {part.type: part.value for part in reversed(parts)}
    if "work" in value or any(type in value for type in SUBDIVISIONS):
        return []
    variants = []
    if kind == "person":
        name = value[NAME]
        if "inverted" in value:
            variants.append(f"{value['inverted']} {name}")
        if "forename" in value:
            variants.append(f"{name}, {value['forename']}")
        variants += [f"{value[type]} {name}" for type in ("epithet", "numeral") if type in value]
    elif "subordinate" in value:
        last = max(place for place, part in enumerate(parts) if part.type == "subordinate")
        variants.append(format_heading([Part(NAME, parts[last].value), *parts[last + 1 :]], kind))
    return variants
