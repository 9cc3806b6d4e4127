"""The records that the $0s of a bibliographic field name."""

from functools import lru_cache
from typing import NamedTuple

from authority.formats.marc.reader import target_of
from authority.lookup import hits, numbers
from authority.store import queries
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus import identifiers
from thesaurus.records import RETIRED, Brief, Identifier


class Named(NamedTuple):
    # The record that has the number, and the one that stands for it now.
    record: Brief
    successor: Brief
    # It numbers the record, and not the person or thing as VIAF does.
    is_control_number: bool
    # A new $0 would say the same.
    is_current: bool


class ControlNumbers:
    def __init__(self, session: Session) -> None:
        self._session, self._loader = session, Loader(session)
        self.named = lru_cache(maxsize=50_000)(self._named)

    def _named(self, text: str) -> Named | None:
        session, target = self._session, target_of("", "", [text])
        keys = numbers.numbered(session, text) if target.uri or target.agency else []
        if not keys and not target.uri:
            # A bare number is a 001, and a record without a 003 has any agency.
            own = session.key(target.number)
            held = queries.with_value(session, *(("id", own) if own else ("number", target.number)))
            briefs = zip(held, self._loader.briefs(held if target.number else ()), strict=False)
            keys = [key for key, b in briefs if not (target.agency and b.agency) or own]
        if len(keys) != 1:
            return None
        record = self._loader.record(keys[0], links=False)
        brief, readings = record.brief(), identifiers.readings(text)
        numbered = [
            x for x in identifiers.identifiers_of(record) if identifiers.comparable(x) in readings
        ]
        is_own = text in (record.uri, record.number) or target.number in (record.id, record.number)
        is_hub = not is_own and (
            any(identifiers.comparable(x)[0] in identifiers.OF_THINGS for x in numbered)
            or text in [mapping.uri for mapping in record.mappings]
        )
        is_current = is_own or any(not number.cancelled for number in numbered)
        onward = (
            list(hits.follow(session, self._loader, brief, None)) if brief.status == RETIRED else []
        )
        if len(onward) == 1 and onward[0][0].id:
            return Named(brief, onward[0][0], not is_hub, False)
        return Named(brief, brief, not is_hub, is_current)

    def labels(self, brief: Brief) -> list[str]:
        """All that a record has been called."""
        record = self._loader.record(self._session.key(brief.id or ""), links=False)
        return [label.text for label in record.labels]

    def is_of_another(self, text: str, brief: Brief) -> bool:
        """Whether a number that the file lacks is from an agency that has numbered this record."""
        if self.named(text):
            return False
        record = self._loader.record(self._session.key(brief.id or ""), links=False)
        own = [Identifier(record.agency, record.number), *identifiers.identifiers_of(record)]
        # VIAF and its like merge and split their numbers too often to tell.
        schemes = {identifiers.comparable(x)[0] for x in own} - (identifiers.OF_THINGS - {"gnd"})
        target = target_of("", "", [text])
        given = identifiers.of_uri(target.uri) or Identifier(target.agency, target.number)
        return bool(given.scheme) and identifiers.comparable(given)[0] in schemes
