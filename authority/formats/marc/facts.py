"""Fields that hold facts and identifiers. One field may hold several, so each has its *slot*."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from authority.formats.marc.fields import (
    FIELDS,
    MARC21,
    PLACE_OF_FACT,
    ROLE_DATES,
    ROLE_FACTS,
    TAG_OF_SCHEME,
    Field,
    Meaning,
    row_of,
)
from authority.formats.marc.headings.reader import heading_text
from authority.formats.marc.record import (
    SUBFIELD,
    Subfield,
    block_of,
    data_field,
    indicator2,
    subfields,
    tag_of,
    uri_in,
    value,
    values,
    with_subfields,
)
from thesaurus import coordinates, identifiers
from thesaurus.dates import bounds, year_of
from thesaurus.facts import COORDINATES, FACT_TYPES, SPANS, SUBDIVISION_FORM, fact, period_of
from thesaurus.identifiers import HUBS, LCCN, LOCAL, hub_uri, identifier, of_uri
from thesaurus.records import SUBDIVISION_MARK, Fact, Identifier, Item, Mapping
from thesaurus.text.folding import nfc

_ROWS = FIELDS[MARC21]
_GENDERS = {"0": "not known", "1": "male", "2": "female"}
_ANGLE = re.compile(r"([NSEW+-]?)(\d{3}|\d\d?(?=[.,]|$))(\d\d)?(\d\d)?([.,]\d+)?")
_SUBDIVIDING = {"place": "781z", "period": "782y", "genre": "785v"}
_LAC = "CaOONL"


class Slot(NamedTuple):
    item: Item
    # Which subfield has its value, and which go with that one: its $0, its number of players.
    at: int
    beside: tuple[int, ...] = ()


def slots(field: str) -> Sequence[Slot]:
    """Empty for any other field, and for one whose values cannot be read."""
    row = _ROWS.get(field[:3])
    if row is None:
        return ()
    if row.meaning is Meaning.FACT:
        return _whole(field, row) if row.type else _facts(field, row)
    if row.meaning is Meaning.IDENTIFIER:
        return list(_identifiers(field, row))
    return _role(field) if row.meaning is Meaning.LINK else _subdivision_form(field)


def _target(numbers: Sequence[str]) -> str:
    return next(filter(None, map(uri_in, numbers)), numbers[0].strip() if numbers else "")


def _facts(field: str, row: Field) -> list[Slot]:
    content = subfields(nfc(field))
    places = [at for at, (code, text) in enumerate(content) if code in row.facts and text.strip()]
    others = [at for at, (code, _text) in enumerate(content) if code in row.beside]
    period = ""
    if row.tag < "380" and "s" not in row.facts:
        period = period_of(value(field, "s"), value(field, "t"))
    found = []
    for at in places:
        code, text = content[at][0], content[at][1].strip()
        type, beside = row.facts[code], _beside(at, places, others) if others else ()
        if len(text) == 2 and row.tag == "046" and text.isdecimal():
            # ISO 8601 writes a century so.
            text += "XX"
        elif len(text) == 1 and value(field, "2") == "iso5218":
            text = _GENDERS.get(text, text)
        numbers = [content[n][1] for n in beside if content[n][0] in "01"]
        found.append(Slot(fact(type, text, _target(numbers), period), at, beside))
    return found


def _beside(at: int, places: list[int], others: list[int]) -> tuple[int, ...]:
    """A $0 follows its value. Some put it first, and some list all after the last value."""
    nth = places.index(at)
    if len(places) == len(others) > 1 and others[0] > places[-1]:
        return (others[nth],)
    start, end = [-1, *places, others[-1] + len(places) + at + 1][nth + (others[0] > places[0]) :][
        :2
    ]
    return tuple(n for n in others if start < n < end or len(places) == 1)


def _whole(field: str, row: Field) -> list[Slot]:
    """A field that is one fact."""
    if row.type == COORDINATES:
        angles = [_degrees(value(field, code)) for code in "gdfe"]
        corners = [angle for angle in angles if angle is not None]
        text = coordinates.written(corners) if len(corners) == 4 else ""
    else:
        pieces = (text.strip() for code, text in subfields(nfc(field)) if code in row.text)
        text = ", ".join(piece.rstrip(" ,:") for piece in pieces if piece)
    return [Slot(Fact(row.type, text), -1)] if text else []


def _degrees(text: str) -> float | None:
    found = _ANGLE.fullmatch(text.upper())
    if found is None:
        return None
    units = [float(number) for number in found.group(2, 3, 4) if number]
    units[-1] += float((found[5] or "0").replace(",", "."))
    angle = sum(number / 60**place for place, number in enumerate(units))
    return -angle if found[1] in ("S", "W", "-") else angle


def _role(field: str) -> list[Slot]:
    """The GND states dates, occupations and places as links with a role."""
    roles = [code.rpartition("#")[2] for code in values(field, "4")]
    if tag_of(field) == "548":
        start = next(filter(None, map(ROLE_DATES.get, roles)), "")
        texts = zip((start, SPANS.get(start, "")), value(field, "a").split("-", 1), strict=False)
        dates = [fact(type, text.strip()) for type, text in texts if start and text.strip()]
        return [Slot(date, -1) for date in dates] * all(bounds(date.value) for date in dates)
    type = next(filter(None, (ROLE_FACTS.get((tag_of(field), role)) for role in roles)), "")
    text = heading_text(field, MARC21, "") if type else ""
    return [Slot(Fact(type, text, _target(values(field, "0"))), -1)] if text else []


def _subdivision_form(field: str) -> list[Slot]:
    """With no thesaurus named, or with a language, a 78X is a subdivision's translation."""
    if not field.startswith("78") or indicator2(field) == "4" or SUBFIELD + "7" in field:
        return []
    pieces = (text.strip() for code, text in subfields(nfc(field)) if code in "vxyz")
    text = SUBDIVISION_MARK.join(filter(None, pieces))
    return [Slot(Fact(SUBDIVISION_FORM, text), -1)] if text else []


def _identifiers(field: str, row: Field) -> Iterator[Slot]:
    content = subfields(nfc(field))
    scheme = row.type or value(field, "2") or (_LAC if row.tag == "016" else LOCAL)
    scheme = scheme.lower() if row.tag == "024" else scheme
    linked = next(_uris(content), None) if row.tag == "024" else None
    for at, (code, text) in enumerate(content):
        if code not in "ayz" or not text.strip() or (linked and linked.at == at):
            continue
        cancelled = code != "a"
        if row.tag == "035":
            number = identifiers.prefixed(text.strip(), cancelled)
        else:
            number = identifier(scheme, text, cancelled)
        if row.tag != "024" or cancelled or scheme not in HUBS:
            yield Slot(number, at)
        elif linked is None:
            yield Slot(Mapping(hub_uri(scheme, number.value)), at)
        elif isinstance(linked.item, Mapping) and of_uri(linked.item.uri):
            linked = linked._replace(beside=(at,))
        else:
            yield Slot(number, at)
    if linked:
        yield linked


def _uris(content: list[Subfield]) -> Iterator[Slot]:
    for at, (code, text) in enumerate(content):
        if code in "a01" and (uri := uri_in(text)):
            yield Slot(Mapping(uri, "exact", code == "1"), at)


def pruned(field: str, keeps: Callable[[Item], object]) -> str | None:
    """The field with only the items to keep; None if there is none."""
    held = slots(field)
    gone = [slot for slot in held if not keeps(slot.item)]
    if len(gone) in (0, len(held)):
        return None if gone else field
    if tag_of(field) == "548":
        return _with_date(field, gone[0].item, "")
    places = {at for slot in gone for at in (slot.at, *slot.beside)}
    return with_subfields(field, [s for at, s in enumerate(subfields(field)) if at not in places])


def without_leftovers(fields: list[str], stated: Sequence[str]) -> list[str]:
    """Pruning may leave of a field only what another with its tag says too."""
    kept = list(fields)
    for field in (field for field in fields if field not in stated and "046" <= field < "4"):
        others = [other for other in kept if tag_of(other) == tag_of(field)]
        others.remove(field)
        items = {slot.item for slot in slots(field)}
        if items and items <= {slot.item for other in others for slot in slots(other)}:
            kept.remove(field)
    return kept


def _with_date(field: str, old: Item, text: str) -> str:
    dates = value(field, "a").split("-", 1)
    dates[isinstance(old, Fact) and old.type not in SPANS] = text
    return with_subfields(
        field, [(c, "-".join(dates) if c == "a" else held) for c, held in subfields(field)]
    )


def in_step(field: str, facts: Sequence[Fact]) -> str:
    """The GND gives a life twice, in years and in days. The years follow a change of the days."""
    for slot in slots(field) if "datl" in values(field, "4") else ():
        stated = slot.item
        now = [x for x in facts if isinstance(stated, Fact) and x.type == stated.type]
        if len(now) == 1 and now[0] != stated and year_of(now[0].value):
            year = re.sub(r"-\d\d", "", now[0].value)
            field = _with_date(field, stated, _in_the_gnd(year, "") or year_of(now[0].value))
    return field


def _in_the_gnd(date: str, unknown: str) -> str:
    """The day comes first, and `unknown` stands for one not known. "" if there is no way."""
    found = re.fullmatch(r"0*(\d+)(?:-(\d\d))?(?:-(\d\d))?([~?]?)", date)
    if found is None:
        return ""
    year, month, day, mark = found.groups()
    text = ".".join(filter(None, (day or unknown, month or unknown, year)))
    return "ca. " * (mark == "~") + text + "?" * (mark == "?")


def with_item(field: str, old: Item, new: Item) -> str | None:
    """The field with one item in the place of another; None if it has no place for it."""
    slot = next((slot for slot in slots(field) if slot.item == old), None)
    if slot is None or old == new:
        return field if slot else None
    content, own = subfields(field), subfields(write(new))
    if isinstance(old, Fact) and isinstance(new, Fact):
        changed = _with_fact(field, slot, old, new)
    elif isinstance(old, Identifier) and isinstance(new, Identifier):
        text = content[slot.at][1] if old.value == new.value else new.value
        if old.value != new.value and tag_of(field) in ("010", "035"):
            text = _number(new, tag_of(field))
        content[slot.at] = "z" if new.cancelled else "a", text
        changed = with_subfields(field, content)
    else:
        uri = next(text for _code, text in own if uri_in(text))
        for at in (slot.at, *slot.beside):
            content[at] = content[at][0], uri if uri_in(content[at][1]) else own[0][1]
        changed = with_subfields(field, content)
    return changed if new in [slot.item for slot in slots(changed)] else None


def _with_fact(field: str, slot: Slot, old: Fact, new: Fact) -> str:
    if tag_of(field) == "548":
        unknown = "XX" * ("datx" in values(field, "4"))
        return _with_date(field, old, _in_the_gnd(new.value, unknown))
    content, row = subfields(field), row_of(field)
    if row.meaning is Meaning.LINK:
        first = next(at for at, (code, _text) in enumerate(content) if code == "a")
        numbers = [at for at, (code, _text) in enumerate(content) if code in "01"]
        slot = Slot(old, first, tuple(numbers))
        content = [("", "") if c == "g" and old.value != new.value else (c, t) for c, t in content]
    elif slot.at < 0:
        return with_subfields(field, _reworded(content, old, new, row))
    if old.value != new.value:
        code, coded = content[slot.at][0], {name: code for code, name in _GENDERS.items()}
        is_coded = value(field, "2") == "iso5218"
        content[slot.at] = code, coded.get(new.value, new.value) if is_coded else new.value
    if tag_of(field) == "046" and not value(field, "2") and not new.value.isdecimal():
        content.append(("2", "edtf"))
    if old.period != new.period:
        content = [("", "") if code in "st" else (code, text) for code, text in content]
        content += _period(new)
    if old.target != new.target:
        content = [("", "") if at in slot.beside else s for at, s in enumerate(content)]
        content.insert(slot.at + 1, ("0", new.target))
    return with_subfields(field, [subfield for subfield in content if subfield[1]])


def _reworded(content: list[Subfield], old: Fact, new: Fact, row: Field) -> list[Subfield]:
    """The subfields of a field that is one fact. Those whose text is still there stay."""
    codes = "defg" if old.type == COORDINATES else "vxyz" if block_of(row.tag) == "7" else row.text
    places = [at for at, (code, text) in enumerate(content) if code in codes and text.strip()]
    own = [subfield for subfield in subfields(write(new)) if subfield[0] in codes]
    if old.type != COORDINATES:
        mark = SUBDIVISION_MARK if old.type == SUBDIVISION_FORM else ", "
        pieces, own = new.value.split(mark), []
        for at in places:
            width = content[at][1].strip().rstrip(",").count(mark) + 1
            width = len(pieces) if at == places[-1] and mark == ", " else width
            own.append((content[at][0], mark.join(pieces[:width])))
            del pieces[:width]
        own = [s for s in own if s[1]] + [(own[-1][0], piece) for piece in pieces]
    rest = [subfield for at, subfield in enumerate(content) if at not in places]
    return rest[: places[0]] + own + rest[places[0] :]


def write(item: Item, kind: str = "", thesaurus: str = "") -> str:
    """A fact, an identifier or an exact mapping as a field of its own."""
    if isinstance(item, Fact):
        return _write_fact(item, kind, thesaurus)
    if isinstance(item, Identifier):
        # An agency's code has capitals, and the code of a scheme has none.
        is_agency = item.scheme == LOCAL or not item.scheme.islower()
        tag = TAG_OF_SCHEME.get(item.scheme, "035" if is_agency else "024")
        number = "z" if item.cancelled else "a", _number(item, tag)
        if tag == "024":
            return data_field(tag, "7 ", [number, ("2", item.scheme)])
        return data_field(tag, "  ", [number])
    assert isinstance(item, Mapping)
    if item.thing:
        return data_field("024", "8 ", [("1", item.uri)])
    if known := of_uri(item.uri):
        return data_field("024", "7 ", [("a", known.value), ("0", item.uri), ("2", known.scheme)])
    return data_field("024", "7 ", [("a", item.uri), ("2", "uri")])


def _number(held: Identifier, tag: str) -> str:
    if tag == "035" and held.scheme != LOCAL:
        return f"({held.scheme}){held.value}"
    found = re.fullmatch(r"([a-z]*)(\d{8}|\d{10})", held.value)
    if held.scheme != LCCN or tag != "010" or found is None:
        return held.value
    return f"{found[1]:3}{found[2]} " if len(found[2]) == 8 else f"{found[1]:2}{found[2]}"


def _period(held: Fact) -> list[Subfield]:
    return [s for s in zip("st", held.period.split(".."), strict=False) if s[1]]


def _write_fact(held: Fact, kind: str, thesaurus: str) -> str:
    if held.type == SUBDIVISION_FORM:
        place = _SUBDIVIDING.get(kind, "780x")
        pieces = [(place[3], piece) for piece in held.value.split(SUBDIVISION_MARK)]
        return data_field(place[:3], " 7", [*pieces, ("2", thesaurus)])
    tag, code = PLACE_OF_FACT[held.type]
    if held.type == COORDINATES and (angles := coordinates.degrees(held.value)):
        south, west, north, east = (angles * 2)[:4]
        corners = zip("defg", (west, east, north, south), ("EW", "EW", "NS", "NS"), strict=True)
        return data_field(tag, "  ", [(c, f"{h[a < 0]}{abs(a):010.6f}") for c, a, h in corners])
    if held.type == "language" and not re.fullmatch("[a-z]{3}", held.value):
        code = "l"
    row = _ROWS[tag]
    content = [(code, held.value), *[("0", held.target)] * bool(held.target and row.beside)]
    content += _period(held) if "368" <= tag <= "376" and not row.type else []
    content += [("2", "edtf")] * FACT_TYPES[held.type].is_date
    return data_field(tag, " 0" if tag == "672" else "  ", content)


def gathered(fields: Sequence[str], stated: Sequence[str]) -> list[str]:
    """New dates go into the 046 that is there, unless it cites a source for its own.

    `stated` are the fields that a source or a cataloguer wrote. They stay as they are.
    """
    found: list[str] = []
    for field in fields:
        hosts = (at for at, held in enumerate(found) if _takes(held, field))
        at = next(hosts, None) if field.startswith("046") and field not in stated else None
        if at is None:
            found.append(field)
        else:
            content = sorted({*subfields(found[at]), *subfields(field)}, key=_date_order)
            found[at] = with_subfields(field, content)
    return found


def _takes(held: str, field: str) -> bool:
    if not held.startswith("046"):
        return False
    content = dict(subfields(held))
    is_edtf = content.pop("2", "") == "edtf" or all(map(bounds, content.values()))
    return is_edtf and content.keys() <= _ROWS["046"].facts.keys() - {subfields(field)[0][0]}


def _date_order(subfield: Subfield) -> tuple[bool, str]:
    return subfield[0].isdigit(), subfield[0]
