"""Is an incoming record one that the file already holds?"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from authority.store import queries
from authority.store.queries import Held
from authority.store.rows import digest
from authority.store.session import Session
from thesaurus.records import Brief
from thesaurus.text.folding import has_date_span


def namesakes(session: Session, records: Sequence[Brief]) -> list[list[Held]]:
    """For each record, the held ones of any vocabulary with its identifiers, surest first."""
    wanted: dict[str, Sequence[int | str]] = {
        "id": [_own_key(session, r) for r in records],
        "uri": [r.uri for r in records],
        "number": [r.number for r in records],
        "digest": [0 if r.uri or r.number else digest(r.heading) for r in records],
    }
    found: list[list[Held]] = [[] for _record in records]
    for column, values in wanted.items():
        held = queries.held(session, column, set(filter(None, values)))
        for fitting, record, value in zip(found, records, values, strict=True) if held else ():
            fitting += (h for h in held.get(value, ()) if _fits(column, h, record))
    for fitting, record in zip(found, records, strict=True):
        if not (fitting or record.uri or record.number) and has_date_span(record.heading):
            held = queries.held(session, "id", queries.with_same_heading(session, record.heading))
            fitting += (h for same in held.values() for h in same if record.kind in (h.kind, ""))
    return found


def _fits(column: str, held: Held, record: Brief) -> bool:
    if column == "number":
        # A record that only tells of a deletion may not even name its agency.
        is_same_agency = held.agency == record.agency or not (record.heading or record.agency)
        return is_same_agency and not (held.uri and record.uri)
    if column == "digest":
        return held.heading == record.heading and record.kind in (held.kind, "")
    return True


def holder(session: Session, sample: Sequence[Brief]) -> str | None:
    """The vocabulary that holds more than half of a file's identifiers.

    An export of ours with several vocabularies goes to its largest; each record finds its own.
    """
    votes, size = Counter[int](), 0
    for record, held in zip(sample, namesakes(session, sample), strict=True):
        # A heading is no identifier against a record that has a real one.
        named = record.uri or record.number or record.id
        votes.update({h.vocabulary for h in held if named or not (h.uri or h.number)})
        # A publisher also tells of the deletion of records that this file never had.
        size += bool(held or record.heading)
    own = sum(bool(_own_key(session, record)) for record in sample)
    for vocabulary, count in votes.most_common(1):
        name = session.settings.vocabularies[vocabulary].name
        if max(count, own) * 2 > size and name in session.vocabularies:
            return name
    return None


def _own_key(session: Session, record: Brief) -> int:
    return session.key(record.id or record.number) or session.key_of_uri(record.uri)


class Matcher:
    """Pairs incoming records with those that a vocabulary held before the import, one to one."""

    def __init__(self, session: Session, vocabulary: int, first_new: int, anywhere: bool) -> None:
        """With `anywhere`, one of our own ids matches in whichever vocabulary it is."""
        self._anywhere = anywhere
        self._session, self._vocabulary, self._first_new = session, vocabulary, first_new
        self._renamed: dict[str, list[Held]] = defaultdict(list)
        for held in queries.formerly(session, vocabulary):
            self._renamed[held.heading].append(held)
        self.claimed: set[int] = set()

    def match(self, records: Sequence[tuple[Brief, bool]]) -> list[Held | None]:
        """Each comes with whether it is only mentioned; such a one may share its match."""
        found = namesakes(self._session, [record for record, _mentioned in records])
        return [self._claim(*record, held) for record, held in zip(records, found, strict=True)]

    def _claim(self, record: Brief, mentioned: bool, found: list[Held]) -> Held | None:
        own = _own_key(self._session, record) if self._anywhere else 0
        if not (record.uri or record.number):
            found += [
                h for h in self._renamed.get(record.heading, ()) if _fits("digest", h, record)
            ]
        free = [
            held
            for held in found
            if (
                held.vocabulary == self._vocabulary
                or held.key == own
                or (mentioned and held.key in self.claimed)
            )
            and held.key < self._first_new
            and (mentioned or held.key not in self.claimed)
        ]
        if not free:
            return None
        # Records that share a 001 are told apart by their headings.
        shared = [held for held in free if record.number and held.number == free[0].number]
        held = next((held for held in shared if held.heading == record.heading), free[0])
        self.claimed.add(held.key)
        return held
