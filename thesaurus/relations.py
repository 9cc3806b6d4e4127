"""Relation types. The built-in ones seed a new file; users add more."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from thesaurus.errors import NotFoundError
from thesaurus.text.messages import _, language

OWN = "urn:x-rendszo:"
ISO_THES = "http://purl.org/iso25964/skos-thes#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
DCT = "http://purl.org/dc/terms/"

# Families: what a relation means to the rules, whatever its finer type.
BROADER, NARROWER, USE, USED_FOR = "broader", "narrower", "use", "used-for"
RELATED, SUCCESSION, EXPLANATION = "related", "succession", "explanation"

REFERS_TO, REPLACED_BY = "refers-to", "replaced-by"


class Relation(NamedTuple):
    """One direction of a relation. Links are stored in the `forward` direction."""

    code: str
    inverse: str
    family: str
    forward: bool
    symbol: str
    hungarian: str
    english: str
    oszk: str
    uri: str
    built_in: bool = True

    def name(self, code: str | None = None) -> str:
        return self.hungarian if (code or language()) == "hu" else self.english

    def mention(self) -> str:
        """What a sentence or a printed list calls it. Most codes are English words."""
        return self.hungarian if language() == "hu" else self.code


_OPPOSITE = {BROADER: NARROWER, USE: USED_FOR}


def pair(
    family: str, one: tuple[str, ...], other: tuple[str, ...] | None, built_in: bool = True
) -> list[Relation]:
    """Both directions, each given as (code, symbol, Hungarian, English, OSZK $w, URI)."""

    def direction(this: tuple[str, ...], inverse: str, family: str, forward: bool) -> Relation:
        code, symbol, hungarian, english, oszk, uri = this
        return Relation(
            code, inverse, family, forward, symbol, hungarian, english, oszk, uri, built_in
        )

    if other is None:
        return [direction(one, one[0], family, True)]
    opposite = _OPPOSITE.get(family, family)
    return [direction(one, other[0], family, True), direction(other, one[0], opposite, False)]


# fmt: off
BUILT_IN = (
    *pair(USE, ("use", "L", "lásd", "use", "x", OWN + "use"),
          ("ufor", "H", "helyett", "used for", "y", OWN + "usedFor")),
    *pair(USE, ("use-and", "L&", "lásd és-kapcsolatban", "use together", "s", OWN + "useAnd"),
          ("uf-and", "H&", "helyett és-kapcsolatban", "used together for", "t",
           OWN + "usedForAnd")),
    *pair(USE, ("use-or", "LV", "lásd vagylagosan", "use one of", "u", OWN + "useOr"),
          ("uf-or", "HV", "helyett vagylagosan", "one choice for", "v", OWN + "usedForOr")),
    *pair(BROADER, ("BTG", "F", "általánosabb", "broader (generic)", "g",
                    ISO_THES + "broaderGeneric"),
          ("NTG", "A", "fajtája", "narrower (generic)", "h", ISO_THES + "narrowerGeneric")),
    *pair(BROADER, ("BTP", "T", "egésze", "part of", "j", ISO_THES + "broaderPartitive"),
          ("NTP", "P", "része", "has part", "k", ISO_THES + "narrowerPartitive")),
    *pair(BROADER, ("BT", "", "fölérendeltje", "broader", "", SKOS + "broader"),
          ("NT", "", "alárendeltje", "narrower", "", SKOS + "narrower")),
    *pair(BROADER, ("BTI", "", "osztálya", "instance of", "", ISO_THES + "broaderInstantial"),
          ("NTI", "", "egyedi esete", "has instance", "", ISO_THES + "narrowerInstantial")),
    *pair(RELATED, ("BTC", "R", "okozata, rendeltetése", "effect, purpose", "p", OWN + "effect"),
          ("NTC", "E", "oka, eszköze", "cause, means", "r", OWN + "cause")),
    *pair(RELATED, ("RT", "X", "lásd még", "see also", "m", SKOS + "related"), None),
    *pair(RELATED, ("role", "", "kapcsolata", "related as", "", OWN + "role"),
          ("role-of", "", "kapcsolódik hozzá", "related from", "", OWN + "roleOf")),
    *pair(RELATED, ("earlier", "", "korábbi neve", "earlier name", "", OWN + "earlier"),
          ("later", "", "későbbi neve", "later name", "", OWN + "later")),
    *pair(SUCCESSION, (REPLACED_BY, "", "utódja", "replaced by", "", DCT + "isReplacedBy"),
          ("replaces", "", "elődje", "replaces", "", DCT + "replaces")),
    *pair(EXPLANATION, (REFERS_TO, "", "hivatkozik rá", "refers to", "", OWN + "refersTo"),
          ("referred-from", "", "magyarázatos utalója", "explained at", "", OWN + "referredFrom")),
)
# fmt: on

# Names that the first release had, and that users' files and scripts still have.
FORMER_NAMES = {"lásd vagyilagosan": "use-or", "helyett vagyilagosan": "uf-or", "példánya": "NTI"}
_SPELLINGS = {
    "use&": "use-and", "uf&": "uf-and", "use or": "use-or", "uf or": "uf-or", **FORMER_NAMES,
}  # fmt: skip
_UNTYPED = {BROADER: "BT", NARROWER: "NT", RELATED: "RT"}


class Relations:
    """The relation types of one file, in the order that an entry shows them."""

    def __init__(self, relations: Iterable[Relation] = BUILT_IN) -> None:
        self._by_code = {relation.code: relation for relation in relations}
        self.position = {code: place for place, code in enumerate(self._by_code)}
        self.inverse = {relation.code: relation.inverse for relation in self}
        self.by_uri = {relation.uri: relation for relation in self}
        self.by_oszk = {relation.oszk: relation for relation in self if relation.oszk}
        self._by_name = {
            name.casefold(): relation
            for relation in reversed(self._by_code.values())
            for name in (relation.english, relation.hungarian, relation.symbol, relation.code)
            if name
        } | {spelling: self[code] for spelling, code in _SPELLINGS.items()}

    def __iter__(self) -> Iterator[Relation]:
        return iter(self._by_code.values())

    def __getitem__(self, code: str) -> Relation:
        return self._by_code[code]

    def get(self, name: str) -> Relation | None:
        """By code, symbol or label, in any letter case."""
        return self._by_name.get(" ".join(name.casefold().split()))

    def find(self, name: str) -> Relation:
        if relation := self.get(name):
            return relation
        known = ", ".join(self._by_code)
        raise NotFoundError(
            _("There is no relation “{name}”. The relations are: {known}.", name=name, known=known)
        )

    def codes(self, *families: str) -> list[str]:
        return [relation.code for relation in self if relation.family in families]

    def untyped(self, code: str) -> str:
        """The plain relation that a typed one implies: BT for BTG, RT for BTC."""
        return _UNTYPED.get(self[code].family, code)
