"""What an import or export did, and how far it has got."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from thesaurus.differences import Difference
from thesaurus.errors import RendszoError
from thesaurus.text.messages import _

# Called with the stage, and how much of how much is done. It may raise CancelledError.
Progress = Callable[[str, int, int], None]
_MOST_WARNINGS = 1000


class CancelledError(RendszoError):
    """Raise it from a `progress` function to stop the work. Nothing is changed."""

    def __init__(self) -> None:
        super().__init__(_("Cancelled. Nothing was changed."))


def silent(stage: str, done: int, total: int) -> None:
    """The progress of work that nobody watches."""


class Notice(NamedTuple):
    """A warning, and the file and line or the record that it is about."""

    where: str
    message: str


class Conflict(NamedTuple):
    """A publisher's change that met a local one. The local one stands until it is settled."""

    number: int
    id: str
    heading: str
    field: str
    ours: str | None
    theirs: str | None


@dataclass(slots=True)
class Report:
    """What was wrong in a file: the first warnings, and how many records were rejected."""

    warnings: list[Notice] = field(default_factory=list)
    rejected: int = 0
    unlisted_warnings: int = 0

    def warn(self, where: str, message: str) -> None:
        if len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append(Notice(where, message))
        else:
            self.unlisted_warnings += 1

    def reject(self, where: str, message: str) -> None:
        """Every rejected record is listed, however many there are."""
        self.rejected += 1
        self.warnings.append(Notice(where, message))

    def note(self, where: str, message: str, rejected: bool) -> None:
        (self.reject if rejected else self.warn)(where, message)


@dataclass(slots=True)
class ImportReport(Report):
    """What an import did. The counts are of records; `change` is its number in the history."""

    vocabulary: str = ""
    format: str = ""
    encoding: str = ""
    dialect: str | None = None
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    retired: int = 0
    change: int = 0
    conflicts: list[Conflict] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    # Skipped, since the file holds a later state of them.
    older: int = 0


@dataclass(slots=True)
class ExportReport(Report):
    """What an export wrote, and what its format could not hold."""

    format: str = ""
    dialect: str | None = None
    records: int = 0
    # What the format could not hold, and how often.
    losses: dict[str, int] = field(default_factory=dict)
