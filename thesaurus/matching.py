"""Whether a record still holds what a source stated: the basis of patching and of updates."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from thesaurus.identifiers import comparable, of_uri
from thesaurus.records import (
    ETO,
    FORMER,
    VARIANT,
    Brief,
    Fact,
    Identifier,
    Item,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Record,
)
from thesaurus.relations import Relations
from thesaurus.text.folding import tidy

# Formats without relation types write these links as plain variants of their target.
AS_VARIANTS = ("ufor", "uf-or")


def identity(item: Item) -> Hashable:
    """What makes two statements the same one. A link is identified as it was written."""
    if isinstance(item, Label):
        return "label", item.role, item.text, item.language
    if isinstance(item, Note):
        return "note", item.type, item.text, item.language
    if isinstance(item, Link):
        target = item.target
        return "link", item.relation, item.phrase, target.id or target[:5]
    return type(item).__name__, item


def _as_typed(item: Item) -> Hashable:
    """What is left of an item's identity when a person types it."""
    if isinstance(item, Label | Note):
        return identity(item._replace(text=tidy(item.text)))
    if isinstance(item, Notation):
        return "notation", tidy(item.value), item.scheme == ETO
    if isinstance(item, Fact):
        return "fact", item.type, tidy(item.value)
    if isinstance(item, Mapping):
        number = of_uri(item.uri)
        return (item.match, *comparable(number)) if number else (item.match, item.uri)
    if isinstance(item, Identifier):
        return "cancelled" if item.cancelled else "exact", *comparable(item)
    return identity(item)


def names_of(target: Brief) -> Iterator[tuple[str, str]]:
    """The ways to refer to a record, surest first."""
    for way, value in (
        ("number", target.id),
        ("uri", target.uri),
        ("number", target.number),
        ("heading", target.heading),
        *(("heading", former) for former in target.former),
    ):
        if value:
            yield way, value


class Holdings:
    """A record's items, to be ticked off against what a source states."""

    def __init__(self, record: Record, relations: Relations, typed: bool = False) -> None:
        """`typed`: the statements have been through a table or an editor, which tidy spaces."""
        self._relations = relations
        self._items = [
            item for item in record.items() if not (isinstance(item, Label) and item.role == FORMER)
        ]
        self._own = {identity(item): item for item in self._items if not isinstance(item, Link)}
        self._typed = {_as_typed(item): item for item in reversed(self._items)} if typed else {}
        self._links: dict[tuple[str, str], list[Link]] = defaultdict(list)
        for link in record.links:
            for name in names_of(link.target):
                self._links[name].append(link)
            if typed and (text := tidy(link.target.heading)) != link.target.heading:
                self._links["heading", text].append(link)
        self._ticked: set[Hashable] = set()

    def find(self, stated: Item) -> Item | None:
        """The item that the statement stands for, if the record still has it."""
        if isinstance(stated, Link):
            return self._find_link(stated)
        found: Item | None = self._own.get(identity(stated))
        if found is None and self._typed:
            found = self._typed.get(_as_typed(stated))
        if found is None and isinstance(stated, Label) and stated.role == VARIANT:
            links = self._links.get(("heading", stated.text), [])
            return next((link for link in links if link.relation in AS_VARIANTS), None)
        return found

    def _find_link(self, stated: Link) -> Link | None:
        for name in names_of(stated.target):
            fitting = [
                link
                for link in self._links.get(name, [])
                if stated.relation in (link.relation, self._relations.untyped(link.relation))
                and stated.phrase in (link.phrase, "")
            ]
            if fitting:
                return min(fitting, key=lambda link: link.relation != stated.relation)
        return None

    def tick(self, items: Iterable[Item]) -> None:
        self._ticked.update(map(identity, items))

    def untick(self, item: Item) -> None:
        self._ticked.discard(identity(item))

    def rest(self, complete: bool = True) -> list[Item]:
        """What is not ticked. Unless `complete`, without links that only their other end stated."""
        return [
            item
            for item in self._items
            if identity(item) not in self._ticked
            and (complete or not isinstance(item, Link) or item.stated)
        ]


def step(base: Record, theirs: Record, holdings: Holdings) -> tuple[list[Item], list[Item]]:
    """What to remove from the held record, and to add to it, to go from `base` to `theirs`.

    The heading is left out. A link that only its other end stated is added, to state it here.
    """
    gone, come = between(base, theirs)
    # A fact whose target or period was changed is found by its value, and yet it is another.
    amended = [x for x in come if isinstance(x, Fact) and holdings.find(x) not in (None, x)]
    amended = [x for x in amended if holdings.find(x) in map(holdings.find, gone)]
    kept = (item for item in theirs.items() if item not in amended)
    still = {identity(held) for item in kept if (held := holdings.find(item))}
    found = (holdings.find(item) for item in gone)
    removed = [held for held in found if held and identity(held) not in still]
    added = [x for x in come if x in amended or not _is_stated(x, holdings.find(x))]
    # `broader` where `broaderGeneric` was is a change of type, though the one implies the other.
    for item in gone:
        held = holdings.find(item)
        if (
            isinstance(item, Link)
            and isinstance(held, Link)
            and (held.relation, held.phrase) == (item.relation, item.phrase)
        ):
            vaguer = [
                x for x in come if x not in added and x[0] != item[0] and holdings.find(x) == held
            ]
            if vaguer and not any(
                holdings.find(x) == held and x[0] == held[0] for x in theirs.links
            ):
                removed.append(held)
                added += vaguer
    return removed, added


def with_links_of(base: Record, theirs: Record, holdings: Holdings) -> Record:
    """`theirs`, with each link that `base` has too written as `base` writes it.

    A file may name a target by an id or without one, or by a heading that has changed since.
    """
    written = {
        (identity(held), link.relation, link.phrase): link
        for link in base.links
        if (held := holdings.find(link))
    }
    same = theirs.copy()
    for at, link in enumerate(same.links):
        if held := holdings.find(link):
            same.links[at] = written.get((identity(held), link.relation, link.phrase), link)
    return same


def between(base: Record, theirs: Record) -> tuple[list[Item], list[Item]]:
    """The statements that only `base` has, and those that only `theirs` has."""
    old, new = ({identity(item): item for item in r.items()[1:]} for r in (base, theirs))
    return [old[key] for key in old if key not in new], [new[key] for key in new if key not in old]


def _is_stated(item: Item, held: Item | None) -> bool:
    return held is not None and (
        not isinstance(held, Link) or held.stated or not isinstance(item, Link)
    )


def is_outdated(stated: Item, held: Item) -> bool:
    """Whether the statement quotes a heading that has been renamed since."""
    if not isinstance(held, Link) or not isinstance(stated, Link | Label):
        return False
    text = stated.text if isinstance(stated, Label) else stated.target.heading
    return text != held.target.heading and text in held.target.former
