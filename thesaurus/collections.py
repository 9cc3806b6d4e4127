"""Collections: named groups of records, beside the hierarchy."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from thesaurus.text.messages import later

PLAIN, ORDERED, GROUP, ARRAY, SCHEME, NODE_LABEL = (
    "collection", "ordered", "group", "array", "scheme", "node-label",
)  # fmt: skip
COLLECTION_TYPES = {
    PLAIN: later("collection"),
    ORDERED: later("ordered collection"),
    GROUP: later("concept group"),
    ARRAY: later("array"),
    SCHEME: later("concept scheme"),
    NODE_LABEL: later("node label"),
}


class Collection(NamedTuple):
    """A collection of one of the COLLECTION_TYPES. `members` are the ids of its records, in its
    own order if it has one; `parts` the URIs of the collections in it; `above` the id of the
    record whose narrower terms it groups, if it says so."""

    name: str
    type: str
    vocabulary: str
    uri: str
    members: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    above: str | None = None


def guided(
    parent: str, children: Sequence[str], collections: Iterable[Collection]
) -> list[tuple[str, str]]:
    """A record's narrower terms, each with its guide term. Those with none come first.

    A collection guides them if it says so, or if it has some of them and nothing else.

    >>> guided("dog", ["puli", "pumi", "vizsla"], [Collection("herding", PLAIN, "", "", ("puli",))])
    [('', 'pumi'), ('', 'vizsla'), ('herding', 'puli')]
    """
    found, own = list[tuple[str, str]](), set(children)
    for one in collections:
        is_implied = one.type in (PLAIN, ORDERED, ARRAY) and own.issuperset(one.members)
        if one.above == parent or (is_implied and not one.above):
            found += [(one.name, id) for id in one.members if id in own]
    grouped = {id for _name, id in found}
    return [("", id) for id in children if id not in grouped] + found


def guide_term(name: str) -> str:
    return f"<{name.strip('<>')}>"
