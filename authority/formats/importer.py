"""What a format gives an import: its files' records as source text, and what that text means."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from authority.formats.forms import Form
from authority.formats.source import Source
from authority.reports import ImportReport, Progress
from thesaurus.records import Record
from thesaurus.relations import Relation, Relations
from thesaurus.vocabulary import Vocabulary

# A record's source text, and where in which file it stands.
Read = tuple[str, str]


@dataclass(frozen=True, slots=True, kw_only=True)
class ImportOptions:
    vocabulary: str | None = None
    format: str | None = None
    dialect: str | None = None
    encoding: str | None = None
    language: str | None = None
    full_release: bool = False
    allow_older: bool = False
    sheet: str | None = None
    columns: dict[str, str] = field(default_factory=dict)


class Interpreter(ABC):
    """Gives source text its meaning. It can be sent to another process."""

    origin: str
    # It holds text without its coding, and people edit it by hand.
    is_plain_text = False

    @abstractmethod
    def read(self, text: str) -> Record:
        """Raises InputError if the text is no record."""

    @abstractmethod
    def as_exported(self, record: Record, vocabularies: dict[str, Vocabulary]) -> Record:
        """What would come back if the record were exported in this format and read again."""

    @abstractmethod
    def version(self, text: str) -> str:
        """Which state of the record the text says it shows, if it is an export of ours."""

    def patched(
        self, record: Record, source: str, forms: Sequence[Form], held: dict[str, Vocabulary]
    ) -> str:
        """The source as an export of the record has it."""
        return source

    def within(self, vocabulary: Vocabulary) -> "Interpreter":
        """For a record that names its place in another vocabulary."""
        return self

    def is_only_mentioned(self, record: Record) -> bool:
        """Whether the record stands in for a term that has no entry in the files."""
        return False

    def same(self, one: str, other: str) -> bool:
        return one == other

    def combined(self, held: str, new: str) -> str:
        """The source to keep when a record comes again."""
        return new


class Importer(ABC):
    """Reads whole files before the store is touched, so an unreadable one changes nothing."""

    language = ""
    count = 0

    def __init__(self, options: ImportOptions, report: ImportReport, progress: Progress) -> None:
        self.options = options
        self.report = report
        self.progress = progress
        self.defined: list[Relation] = []

    @abstractmethod
    def take(self, source: Source, format: str, relations: Relations) -> None: ...

    def complete(self, relations: Relations) -> list[Relation]:
        """Called after the last file. Returns the relation types that the files define."""
        return []

    def describe(self, vocabulary: Vocabulary) -> None:
        """Add what the files showed to the vocabulary's settings."""
        return

    @abstractmethod
    def interpreter(self, vocabulary: Vocabulary, relations: Relations) -> Interpreter: ...

    @abstractmethod
    def batches(self) -> Iterable[Sequence[Read]]: ...

    def passengers(self) -> dict[str, str]:
        """What is no record's. Asked after the last batch."""
        return {}

    def close(self) -> None:
        return
