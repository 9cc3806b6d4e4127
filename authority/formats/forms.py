"""Coded statements: the fields and triples of which a record's items are a view."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from thesaurus.records import Brief, Item, Record

if TYPE_CHECKING:
    from thesaurus.rules.graph import Graph


class Form(NamedTuple):
    """A statement that was edited here, or that came here from another record.

    The record's source stays as it was read, so that a publisher's update can still be compared
    with it. An export lays the forms over the source, in the order in which they were made.
    """

    # The dialect or format that it is written in: marc21, oszk or skos.
    origin: str
    # Empty if the statement was only removed.
    text: str
    # The statement, of the source or of an earlier form, in whose place it stands.
    replaces: str = ""


class Restatement(NamedTuple):
    """An item that an edit changed or moved."""

    old: Item
    new: Item | None
    # The record that has the new item, and its statements.
    heir: Record
    beside: Sequence[str]
    # Whether the old item goes on as another too, so that only one may have what is unique in it.
    is_copy: bool = False


class Sourced(NamedTuple):
    """A record with its source as it would be exported now."""

    id: str
    brief: Brief
    text: str
    graph: "Graph"
    # The kind of each record by its vocabulary and source number, and the URIs stated to be top.
    kinds: dict[tuple[str, str], str]
    tops: set[str]


class Statements(Protocol):
    """What editing needs to know of a format that keeps more than the model does."""

    def of(self, record: Record, source: str | None, forms: Sequence[Form]) -> list[str]:
        """The record's statements: its source's, with the forms in their places."""

    def items(self, statement: str, record: Record, beside: Sequence[str]) -> Sequence[Item]:
        """What a statement of the record says."""

    def restated(self, statement: str, among: Sequence[str], edit: Restatement) -> list[str]:
        """The statement as it says the new item, and any that go with it. Empty if it cannot."""

    def covers(self, statement: str, other: str) -> bool:
        """Whether the statement holds all that the other does."""

    def left_behind(self, source: str, vocabulary: str) -> tuple[str, int]:
        """What the source says beyond the model, as a line of an export's report and a count."""
