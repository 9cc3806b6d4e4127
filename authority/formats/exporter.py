"""What a format's writer is given: the records to write, and a report to count its losses in."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import NamedTuple

from authority.formats.forms import Form
from authority.formats.output import Output
from thesaurus.records import Record
from thesaurus.relations import Relations
from thesaurus.vocabulary import Vocabulary


@dataclass(frozen=True, kw_only=True)
class WriterOptions:
    format: str
    dialect: str | None = None
    encoding: str | None = None
    complete: bool = False
    # The format that the file's ending names. MADS and BIBFRAME take their syntax from it.
    ending: str | None = None
    # Without internal notes.
    public: bool = False


class Outgoing(NamedTuple):
    vocabulary: str
    origin: str
    # The text that the record was read from, if it was imported.
    source: str | None
    # None if the record is unchanged and its source can be written as it is.
    record: Record | None
    forms: Sequence[Form] = ()


class Counts(NamedTuple):
    records: int
    losses: Counter[str]
    minting: set[str]


class Export(Output, ABC):
    options: WriterOptions
    relations: Relations
    # All of the file's vocabularies, since links cross them, and those that are exported.
    vocabularies: dict[str, Vocabulary]
    exported: list[Vocabulary]
    # False for a branch, one record, or the changes since a date.
    is_whole: bool

    def __init__(self, options: WriterOptions) -> None:
        super().__init__(options.format, options.encoding)
        self.minting: set[str] = set()

    @abstractmethod
    def key_batches(self) -> Iterator[list[int]]:
        """The records' keys, in order. Taking them moves the progress bar."""

    @abstractmethod
    def outgoing(self, keys: list[int], verbatim: str | None = None) -> Iterator[Outgoing]:
        """Some records. Unchanged ones whose origin is `verbatim` are not loaded."""

    @abstractmethod
    def filed_records(self, counting_losses: bool = False) -> Iterator[Record]:
        """The records in filing order."""

    @abstractmethod
    def count_left_behind(self, outgoing: Outgoing) -> None:
        """Count what a source holds beyond the model, when it goes into another format."""

    @abstractmethod
    def passengers(self, vocabulary: str) -> dict[str, str]:
        """What a vocabulary's files said of things other than records, by subject."""

    @abstractmethod
    def repeated_headings(self) -> frozenset[str]: ...

    @abstractmethod
    def reopener(self) -> Callable[[ExitStack], "Export | None"]:
        """Opens this export in a helper process. It gives None if the file has changed since."""

    def records(self) -> Iterator[Record]:
        """The records by id, for a format that keeps nothing of their sources."""
        for keys in self.key_batches():
            for outgoing in self.outgoing(keys):
                self.count_left_behind(outgoing)
                yield from filter(None, [outgoing.record])

    def mints(self, record: Record) -> None:
        """Note that the output has the record's URI, to warn if no base URI is set."""
        if record.vocabulary not in self.minting:
            vocabulary = self.vocabularies[record.vocabulary]
            if not vocabulary.base_uri and record.uri.startswith(vocabulary.base):
                self.minting.add(vocabulary.name)

    def leave_out(self, what: str) -> None:
        """Count a whole record that has no place in the format."""
        self.losses[what] += 1
        self.report.records -= 1

    def take_counts(self) -> Counts:
        """Hand over what has been counted so far, as a helper does to its parent."""
        counts = Counts(self.report.records, self.losses.copy(), self.minting)
        self.report.records, self.minting = 0, set()
        self.losses.clear()
        return counts

    def add_counts(self, counts: Counts) -> None:
        self.report.records += counts.records
        self.losses.update(counts.losses)
        self.minting |= counts.minting
