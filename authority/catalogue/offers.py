"""What another library's server has for a search, by either protocol."""

from collections.abc import Iterable
from typing import NamedTuple

from authority.formats.marc.reader import MarcReader
from authority.formats.marc.record import Fault, MarcRecord
from authority.formats.marc.survey import (
    Survey,
    is_bibliographic,
    other_format,
    other_format_message,
)
from thesaurus.errors import InputError
from thesaurus.records import Record
from thesaurus.relations import Relations
from thesaurus.text.folding import printable
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

PAGE = 20


class Asking(NamedTuple):
    text: str
    index_name: str | None
    schema: str
    encoding: str | None
    start: int
    limit: int
    timeout: float


class Offer(NamedTuple):
    """A record that another library has."""

    record: Record
    marc: MarcRecord
    server: str


class Offers(list[Offer]):
    """Some of the `total` hits of a search. `places` has the number of each among them, and
    `problems` what the server said in the place of a record."""

    def __init__(self, server: str) -> None:
        super().__init__()
        self.server, self.total, self.next = server, 0, 0
        self.places: list[int] = []
        self.problems: list[str] = []

    def take(self, place: int, found: Iterable[MarcRecord | Fault], dialect: str = "") -> None:
        for marc in found:
            if isinstance(marc, Fault):
                self.problems += [marc.message] * marc.rejected
            elif is_bibliographic(marc):
                self.refuse(_("This server gives bibliographic records, not authority records."))
            elif name := other_format(marc):
                self.refuse(other_format_message(name))
            else:
                self._read(place, marc, dialect)

    def _read(self, place: int, marc: MarcRecord, dialect: str) -> None:
        survey = Survey()
        survey.see([marc.pack()])
        reader = MarcReader(dialect or survey.dialect, Vocabulary("", survey.language), Relations())
        try:
            record = reader.read(marc)
        except InputError as error:
            self.refuse(error.cause)
        else:
            self.extend([Offer(record, marc, self.server)] * bool(record.heading))
            self.places += [place] * bool(record.heading)

    def refuse(self, problem: str) -> None:
        self.problems += [printable(problem)] * (printable(problem) not in self.problems)


def silent(server: str, seconds: float) -> InputError:
    return InputError(_("The server did not answer in {seconds} seconds.", seconds=seconds), server)


def unreachable(server: str, cause: object) -> InputError:
    return InputError(_("The server cannot be reached: {cause}", cause=cause), server)
