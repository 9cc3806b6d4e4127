"""Two states of a record compared, and records as JSON values."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from thesaurus.facts import as_typed, uses_of
from thesaurus.records import (
    FORMER,
    NAME_KINDS,
    Brief,
    Fact,
    Identifier,
    Item,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Part,
    Record,
)

T = TypeVar("T")
SCALARS = ("kind", "status", "uri", "number", "agency", "origin", "merged_into", "deleted")
# What is said of a record besides its items, and can be edited.
STANDING = ("kind", "status", "uses", "thesaurus")
LISTS = ("labels", "notes", "notations", "mappings")
# These are written only if they hold something, so states stored by format 0001 read the same.
LATER_SCALARS = ("uses", "thesaurus", "source_created", "source_modified")
LATER_LISTS = ("facts", "identifiers")


class Difference(NamedTuple):
    """`field` is a label's role, a note's type, a relation's code, "status" and so on."""

    id: str
    heading: str
    field: str
    before: str | None
    after: str | None


def describe(item: Item) -> tuple[str, str]:
    """An item's field and its text."""
    if isinstance(item, Label):
        return item.role, item.text
    if isinstance(item, Note):
        return item.type, item.text
    if isinstance(item, Link):
        return item.relation, f"{item.phrase}: {item.heading}" if item.phrase else item.heading
    if isinstance(item, Notation):
        return "notation", item.value
    if isinstance(item, Fact):
        return item.type, as_typed(item)
    if isinstance(item, Identifier):
        return "cancelled" if item.cancelled else "identifier", f"({item.scheme}){item.value}"
    return item.match + "Match", item.uri


def compare(before: Record | None, after: Record | None) -> Iterator[Difference]:
    named = after or before
    if named is None:
        return
    old, new = _said(before), _said(after)
    if before and after and old and new and before.uses != after.uses:
        for said, record in ((old, before), (new, after)):
            said["uses", " ".join(uses_of(record)), ""] = None
    gone = [fact for fact in old if fact not in new]
    come = [fact for fact in new if fact not in old]
    for field, text, _language in gone:
        successor = next((fact for fact in come if fact[0] == field), None)
        if successor:
            come.remove(successor)
        yield Difference(named.id, named.heading, field, text, successor and successor[1])
    yield from (Difference(named.id, named.heading, field, None, text) for field, text, _l in come)


def _said(record: Record | None) -> dict[tuple[str, str, str], None]:
    if record is None or record.deleted:
        return {}
    facts = [(*describe(item), getattr(item, "language", "")) for item in record.items()]
    facts[1:1] = [("kind", record.kind, ""), ("status", record.status, "")]
    facts += [("thesaurus", record.thesaurus, "")] * bool(record.thesaurus)
    if record.kind in NAME_KINDS and (parts := record.labels[0].parts)[1:]:
        facts.append(("parts", " | ".join(f"{type}={value}" for type, value in parts), ""))
    return dict.fromkeys(fact for fact in facts if fact[0] != FORMER)


def reapply(current: Sequence[T], old: Sequence[T], new: Sequence[T]) -> list[T]:
    """The list with the step from `old` to `new` made on it."""
    if list(current) == list(old):
        return list(new)
    kept = [item for item in current if item in new or item not in old]
    for at, item in enumerate(new):
        if item not in old and item not in kept:
            kept.insert(at, item)
    return kept


def to_json(record: Record) -> dict[str, Any]:
    state = {name: getattr(record, name) for name in (*SCALARS, *LISTS)}
    state |= {n: held for n in (*LATER_SCALARS, *LATER_LISTS) if (held := getattr(record, n))}
    state["mappings"] = [(*x, x.label) if x.label else x for x in record.mappings]
    return state | {"links": [(x.relation, x.target[:5], x.phrase) for x in record.links]}


def from_json(state: dict[str, Any]) -> Record:
    def parts(values: Sequence[Sequence[str]]) -> tuple[Part, ...]:
        return tuple(Part(*part) for part in values)

    return Record(
        labels=[Label(t, r, lang, parts(p), c, n) for t, r, lang, p, c, n in state["labels"]],
        links=[Link(code, Brief(*target), phrase) for code, target, phrase in state["links"]],
        notes=[Note(type, text, lang, parts(p)) for type, text, lang, p in state["notes"]],
        notations=[Notation(*notation) for notation in state["notations"]],
        mappings=[Mapping(*x[:3]).labelled("".join(x[3:])) for x in state["mappings"]],
        facts=[Fact(*fact) for fact in state.get("facts", ())],
        identifiers=[Identifier(*number) for number in state.get("identifiers", ())],
        **{name: state[name] for name in (*SCALARS, *LATER_SCALARS) if name in state},
    )
