"""What a rule is, and what it reports."""

from collections.abc import Callable, Iterable
from typing import Generic, NamedTuple, TypeVar

from thesaurus.records import Item

ERROR, WARNING, INFO, OFF = "error", "warning", "info", "off"
SEVERITIES = (ERROR, WARNING, INFO, OFF)

Subject = TypeVar("Subject")


class Repair(NamedTuple):
    """The one right answer: an item of the finding's first record, and what replaces it."""

    remove: Item
    add: Item | None = None


class Fault(NamedTuple):
    message: str
    records: tuple[str, ...]
    repair: Repair | None = None


class Finding(NamedTuple):
    """What a rule found, the ids of the records concerned, and the repair if there is a sure
    one."""

    rule: str
    severity: str
    message: str
    records: tuple[str, ...]
    repair: Repair | None = None


class Rule(NamedTuple, Generic[Subject]):
    name: str
    severity: str
    faults: Callable[[Subject], Iterable[Fault]]
