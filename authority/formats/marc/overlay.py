"""A record's forms, laid over the fields and the leader of its source."""

from collections.abc import Sequence

from authority.formats.forms import Form
from authority.formats.marc.record import FIELD_END, block_of, insert_in_order, overwrite

# Two forms are no fields: a leader that was edited, and the order in which fields were put.
LEADER_FORM, ORDER_FORM = "LDR", "ORD"


def overlaid(fields: Sequence[str], forms: Sequence[Form], dialect: str) -> list[str]:
    """The fields with the forms of their dialect in their places."""
    found = list(fields)
    for origin, field, replaced in forms:
        if field.startswith((LEADER_FORM, ORDER_FORM)):
            continue
        # A publisher's update may have brought the same field since, or another heading.
        is_there = field in ("", *found) or (
            block_of(field) == "1" and any(block_of(f) == "1" for f in found)
        )
        if origin == dialect and replaced in found:
            at = found.index(replaced)
            found[at : at + 1] = [field] * (field not in ("", *found))
        elif origin == dialect and not is_there:
            insert_in_order(found, field)
    return ordered(found, forms, dialect)


def ordered(fields: list[str], forms: Sequence[Form], dialect: str) -> list[str]:
    """The fields that a cataloguer put in an order, in that order. The others keep their places."""
    orders = [x.text[3:] for x in forms if x.origin == dialect and x.text.startswith(ORDER_FORM)]
    if not orders:
        return fields
    place = {field: at for at, field in enumerate(orders[-1].split(FIELD_END))}
    listed = iter(sorted((field for field in fields if field in place), key=place.__getitem__))
    return [next(listed) if field in place else field for field in fields]


def leader_of(leader: str, forms: Sequence[Form]) -> str:
    """The leader with the level and punctuation (17-19) that a cataloguer last gave it."""
    typed = [form.text[3:] for form in forms if form.text.startswith(LEADER_FORM)]
    return overwrite(leader, 17, typed[-1][17:20]) if typed else leader
