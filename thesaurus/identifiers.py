"""Identifiers: their schemes, their URIs and their check digits.

A number of a hub, such as VIAF, is held as the exact mapping to its URI, since that is how SKOS
states it. `identifiers_of` gives it back as a number.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from thesaurus.errors import InputError
from thesaurus.records import Identifier, Mapping, Record
from thesaurus.text.messages import _

LCCN, LOCAL, URI = "lccn", "local", "uri"


class Hub(NamedTuple):
    base: str
    # Its URIs as they are met, without the protocol. The group is the number.
    pattern: str


HUBS = {
    "isni": Hub("https://isni.org/isni/", r"isni\.org/(?:isni/)?([\w-]+)"),
    "viaf": Hub("http://viaf.org/viaf/", r"viaf\.org/(?:\w\w/)?viaf/(\d+)"),
    "wikidata": Hub("http://www.wikidata.org/entity/", r"wikidata\.org/(?:entity|wiki)/(\w+)"),
    "orcid": Hub("https://orcid.org/", r"orcid\.org/([\w-]+)"),
    "gnd": Hub("https://d-nb.info/gnd/", r"d-nb\.info/gnd/([\w-]+)"),
    "geonames": Hub("https://sws.geonames.org/", r"(?:sws\.)?geonames\.org/(\d+)(?:/.*)?"),
    "fast": Hub("http://id.worldcat.org/fast/", r"id\.worldcat\.org/fast/(\d+)"),
    "lcsh": Hub("http://id.loc.gov/authorities/subjects/", r"id\.loc\.gov/\w+/subjects/(\w+)"),
    "lcnaf": Hub("http://id.loc.gov/authorities/names/", r"id\.loc\.gov/\w+/names/(\w+)"),
}
# One thing has one number in each of these, so two numbers mean two things.
OF_THINGS = frozenset({"isni", "viaf", "wikidata", "orcid", "gnd", "geonames"})
NAMES = {
    "wikidata": "Wikidata", "geonames": "GeoNames",
    **{s: s.upper() for s in (*HUBS, LCCN, "issn", "isbn") if s not in ("wikidata", "geonames")},
}  # fmt: skip
# The other names of a scheme, among them the codes of the agencies that give its numbers.
_SAME = {
    "de-588": "gnd",
    "dlc": LCCN,
    "lcsh": LCCN,
    "lcnaf": LCCN,
    "oclc": "ocolc",
    "ocolc-fast": "fast",
    "wd": "wikidata",
}
# The letters that may stand before a number, and are no part of it.
_PADDED = {"ocolc": "oc[amn]|on", "fast": "fst"}
_PADDING = {scheme: re.compile(f"^(?:{letters})?0*") for scheme, letters in _PADDED.items()}
_HUB_URI = re.compile(
    r"https?://(?:www\.)?(?:" + "|".join(hub.pattern for hub in HUBS.values()) + r")/?(?:\.html)?"
)
_PREFIXED = re.compile(r"\(([^()]+)\) *(\S.*)")
_TYPED = re.compile(r"([^\s:()]+)(?:: *| +)(?!//)(\S.*)")
_LCCN = re.compile(r"([a-z]{0,3})(\d{2}|\d{4})-?(\d{6}|(?<=-)\d{1,5})(?:/.*)?")
_LCCN_URI = re.compile(
    r"(?:https?://lccn\.loc\.gov/|https?://id\.loc\.gov/rwo/agents/|info:lccn/)(\w+)"
)
_SEPARATORS = re.compile(r"[\s-]")


def is_uri(text: str) -> bool:
    return "://" in text or text.startswith(("urn:", "info:", "tag:", "ark:"))


def hub_uri(hub: str, number: str) -> str:
    """
    >>> hub_uri("wikidata", "Q144")
    'http://www.wikidata.org/entity/Q144'
    """
    if "://" in number:
        return number
    number = number.replace(" ", "")
    return HUBS[hub].base + (number.removeprefix("fst").lstrip("0") if hub == "fast" else number)


def of_uri(uri: str) -> Identifier | None:
    """
    >>> of_uri("https://isni.org/isni/0000000120999104")
    Identifier(scheme='isni', value='0000 0001 2099 9104', cancelled=False)
    """
    found = _HUB_URI.fullmatch(uri)
    if found is None or found.lastindex is None:
        return None
    hub, number = list(HUBS)[found.lastindex - 1], found[found.lastindex]
    return Identifier(hub, " ".join(re.findall("[^-]{1,4}", number)) if hub == "isni" else number)


def identifier(scheme: str, value: str, cancelled: bool = False) -> Identifier:
    """An LCCN gets its normal form, since its padding does not survive a text editor."""
    value = " ".join(value.split())
    if scheme == LCCN and (found := _LCCN.fullmatch(value.replace(" ", "").lower())):
        value = found[1] + found[2] + found[3].zfill(6)
    return Identifier(scheme, value, cancelled)


def prefixed(text: str, cancelled: bool = False) -> Identifier:
    """A control number as MARC writes it: `(OCoLC)oca05140825`."""
    found = _PREFIXED.fullmatch(text)
    return identifier(found[1] if found else LOCAL, found[2] if found else text, cancelled)


def typed(text: str, scheme: str = "", cancelled: bool = False) -> Identifier | Mapping:
    """`(scheme)number`, `scheme:number` or a URI; with a `scheme`, the number alone."""
    if is_uri(text) and text[0] != "(":
        return (
            (of_uri(text) or Identifier(URI, text))._replace(cancelled=True)
            if cancelled
            else Mapping(text)
        )
    if not scheme:
        found = _PREFIXED.fullmatch(text) or _TYPED.fullmatch(text)
        scheme, text = found.groups() if found else (LOCAL, text)
        scheme = scheme.lower() if scheme.lower() in NAMES else scheme
    if scheme in HUBS and not cancelled:
        return Mapping(_checked_uri(scheme, text))
    if scheme == LCCN and not cancelled and not any(map(str.isdigit, text)):
        raise _no_number(scheme, text)
    return identifier(scheme, text, cancelled)


def _checked_uri(hub: str, text: str) -> str:
    bare = _SEPARATORS.sub("", text).upper()
    number = {"isni": bare, "wikidata": bare, "orcid": "-".join(re.findall(".{1,4}", bare))}
    if not of_uri(uri := hub_uri(hub, number.get(hub, text))):
        raise _no_number(hub, text)
    return uri


def _no_number(scheme: str, text: str) -> InputError:
    return InputError(_("“{text}” is no {scheme} number.", text=text, scheme=NAMES[scheme]))


def comparable(held: Identifier) -> tuple[str, str]:
    """The scheme and the number, the same for every spelling."""
    scheme = held.scheme.lower()
    scheme = _SAME.get(scheme, scheme)
    value = identifier(LCCN, held.value).value if scheme == LCCN else held.value
    if scheme in _PADDED:
        value = _PADDING[scheme].sub("", value, count=1)
    return scheme, (value if value.isalnum() else _SEPARATORS.sub("", value)).lower()


def implied(record: Record) -> Iterator[Identifier]:
    """The hubs' numbers in the record's URI and in its exact mappings."""
    for uri in (record.uri, *(m.uri for m in record.mappings if m.match == "exact")):
        if found := of_uri(uri):
            yield found


def findable(record: Record) -> Iterator[Identifier]:
    """The implied numbers, and the URIs of the other exact mappings."""
    yield from implied(record)
    exact = (m.uri for m in record.mappings if m.match == "exact" and m.has_uri)
    yield from (Identifier(URI, uri) for uri in exact if not of_uri(uri))


def readings(text: str) -> set[tuple[str, str]]:
    """The `comparable` numbers that a typed text may be. An empty scheme stands for any.

    >>> ("lccn", "n00022382") in readings("n 00-22382")
    True
    """
    if found := _LCCN_URI.fullmatch(text):
        return {comparable(Identifier(LCCN, found[1]))}
    if is_uri(text) and text[0] != "(":
        address = text if "://" not in text else re.sub(r"[?#].*", "", text)
        return {comparable(of_uri(address) or Identifier(URI, text))}
    if hub := of_uri(f"http://{text}"):
        return {comparable(hub)}
    named = _PREFIXED.fullmatch(text) or _TYPED.fullmatch(text)
    schemes = ("", LCCN, *(s for s, letters in _PADDED.items() if re.match(letters, text)))
    found_as = {comparable(Identifier(scheme, text)) for scheme in schemes}
    return found_as | ({comparable(Identifier(named[1], named[2]))} if named else set())


def identifiers_of(record: Record) -> list[Identifier]:
    """All of a `record`'s identifiers, each once, the current ones first. Raises nothing.

    >>> identifiers_of(Record("person", mappings=[Mapping("http://viaf.org/viaf/24602065")]))
    [Identifier(scheme='viaf', value='24602065', cancelled=False)]
    """
    found: dict[tuple[str, str], Identifier] = {}
    for held in sorted((*record.identifiers, *implied(record)), key=precedence):
        found.setdefault(comparable(held), held)
    return list(found.values())


def precedence(held: Identifier) -> tuple[bool, bool, bool]:
    return held.cancelled, held.scheme != LCCN, held.scheme not in NAMES


def is_own_number(held: Identifier, record: Record) -> bool:
    """Whether it numbers the record itself, and not the thing that the record is about."""
    own = [held._replace(value=record.number), of_uri(record.uri) or held._replace(value="")]
    return comparable(held) in map(comparable, own)


def _weighted(digits: str) -> int:
    return sum(int(digit) * weight for weight, digit in enumerate(reversed(digits), 2))


def _check_of(number: str) -> int:
    return 10 if number[-1] == "x" else int(number[-1])


def _iso_7064(number: str) -> bool:
    total = sum(int(digit) << place for place, digit in enumerate(reversed(number[:-1]), 1))
    return (total + _check_of(number)) % 11 == 1


def _modulo_11(number: str) -> bool:
    return (_weighted(number[:-1]) + _check_of(number)) % 11 == 0


def _gnd(number: str) -> bool:
    """The subject file that went into the GND gave the remainder itself, after a hyphen."""
    digits = number.replace("-", "")
    return _modulo_11(digits) or (
        "-" in number and _weighted(digits[:-1]) % 11 == _check_of(digits)
    )


def _isbn(number: str) -> bool:
    if len(number) == 10:
        return _modulo_11(number)
    return sum(int(digit) * (1 + at % 2 * 2) for at, digit in enumerate(number)) % 10 == 0


_CHECKS: dict[str, tuple[str, Callable[[str], bool] | None]] = {
    "isni": (r"\d{15}[\dx]", _iso_7064),
    "orcid": (r"\d{15}[\dx]", _iso_7064),
    "gnd": (r"\d{1,9}-?[\dx]", _gnd),
    "issn": (r"\d{7}[\dx]", _modulo_11),
    "isbn": (r"\d{9}[\dx]|\d{13}", _isbn),
    "wikidata": (r"[qpl]\d+", None),
}


def is_sound(held: Identifier) -> bool:
    """Whether the number has its scheme's length and check digit, if there are any."""
    scheme, number = comparable(held)
    if scheme not in _CHECKS:
        return True
    pattern, holds = _CHECKS[scheme]
    number = held.value.lower() if scheme == "gnd" else number
    return bool(re.fullmatch(pattern, number, re.ASCII)) and (holds is None or holds(number))
