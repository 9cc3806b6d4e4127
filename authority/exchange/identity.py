"""Is an incoming record one that the file already holds?"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from authority.store import finding
from authority.store.finding import Held
from authority.store.rows import digest
from authority.store.session import Session
from thesaurus.records import Brief


def namesakes(session: Session, records: Sequence[Brief]) -> list[list[Held]]:
    """For each record, the held ones of any vocabulary with its identifiers, surest first."""
    wanted: dict[str, Sequence[int | str]] = {
        "id": [session.key(r.id or r.number) or session.key_of_uri(r.uri) for r in records],
        "uri": [r.uri for r in records],
        "number": [r.number for r in records],
        "digest": [0 if r.uri or r.number else digest(r.heading) for r in records],
    }
    found: list[list[Held]] = [[] for _record in records]
    for column, values in wanted.items():
        held = finding.held(session, column, set(filter(None, values)))
        for fitting, record, value in zip(found, records, values, strict=True) if held else ():
            fitting += (h for h in held.get(value, ()) if _fits(column, h, record))
    return found


def _fits(column: str, held: Held, record: Brief) -> bool:
    if column == "number":
        return held.agency == record.agency and not (held.uri and record.uri)
    if column == "digest":
        return held.heading == record.heading and record.kind in (held.kind, "")
    return True


def holder(session: Session, sample: Sequence[Brief]) -> str | None:
    """The vocabulary that holds more than half of a file's identifiers."""
    votes: Counter[int] = Counter()
    for record, held in zip(sample, namesakes(session, sample), strict=True):
        # A heading is no identifier against a record that has a real one.
        named = record.uri or record.number or record.id
        votes.update({h.vocabulary for h in held if named or not (h.uri or h.number)})
    for vocabulary, count in votes.most_common(1):
        name = session.settings.vocabularies[vocabulary].name
        if count * 2 > len(sample) and name in session.vocabularies:
            return name
    return None


class Matcher:
    """Pairs incoming records with those that a vocabulary held before the import, one to one."""

    def __init__(self, session: Session, vocabulary: int, first_new: int) -> None:
        self._session, self._vocabulary, self._first_new = session, vocabulary, first_new
        self._renamed: dict[str, list[Held]] = defaultdict(list)
        for held in finding.formerly(session, vocabulary):
            self._renamed[held.heading].append(held)
        self.claimed: set[int] = set()

    def match(self, records: Sequence[Brief]) -> list[Held | None]:
        found = namesakes(self._session, records)
        return [self._claim(record, held) for record, held in zip(records, found, strict=True)]

    def _claim(self, record: Brief, found: list[Held]) -> Held | None:
        if not (record.uri or record.number):
            found += [
                h for h in self._renamed.get(record.heading, ()) if _fits("digest", h, record)
            ]
        free = [
            held
            for held in found
            if held.vocabulary == self._vocabulary
            and held.key < self._first_new
            and held.key not in self.claimed
        ]
        if not free:
            return None
        # Records that share a 001 are told apart by their headings.
        shared = [held for held in free if record.number and held.number == free[0].number]
        held = next((held for held in shared if held.heading == record.heading), free[0])
        self.claimed.add(held.key)
        return held
