"""Our own export coming back: what did the record look like when it left?

Only the difference from that is its user's work. Whatever else differs was done here since.
"""

from dataclasses import replace
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple

from authority.formats import registry
from authority.formats.forms import Form
from authority.formats.importer import Interpreter
from authority.store import record_history, storage
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.matching import Holdings, between, identity, with_links_of
from thesaurus.records import CANDIDATE, Item, Link, Record

FIELDS = ("heading", "kind", "status")


class Departure(NamedTuple):
    """The record as it was exported, and as it has come back."""

    base: Record
    theirs: Record
    # It cannot be told which of the differences are the user's.
    is_unsure: bool = False
    # The file has no version, and was judged to be older than the record.
    is_guess: bool = False

    @property
    def distance(self) -> int:
        return sum(map(len, between(self.base, self.theirs))) + len(self.fields)

    @property
    def fields(self) -> list[str]:
        given = {name: getattr(self.theirs, name) for name in FIELDS}
        return [name for name in FIELDS if given[name] not in ("", getattr(self.base, name))]


class Return:
    def __init__(self, session: Session, interpreter: Interpreter, theirs: Record) -> None:
        self._session, self._interpreter, self._theirs = session, interpreter, theirs

    def departure(self, ours: Record, version: str) -> Departure:
        now = self._from(ours)
        if version == ours.version or not now.distance:
            return now
        named = record_history.states_at(self._session, ours, version) if version else []
        if not self._interpreter.is_plain_text:
            return self._from(named[-1].record, True) if named and version < ours.modified else now
        states = named or record_history.states(self._session, ours)
        candidates = [self._from(state.record, True) for state in states]
        best = min(candidates, key=lambda candidate: candidate.distance)
        if version and not named:
            return best._replace(is_unsure=True)
        is_older = best.distance < now.distance or best.base != now.base
        return best._replace(
            is_unsure=_takes_back_later_work(best, candidates[0]), is_guess=not version and is_older
        )

    def echo(self, ours: Record, source: str, text: str) -> tuple[Record, list[Form]] | None:
        """If the text is our export of an imported record that was edited here: that record as it
        left, and its user's changes as forms. The publisher's source must not give way to it."""
        session, interpreter = self._session, self._interpreter
        key, version = session.key(ours.id), interpreter.version(text)
        is_stamped = version != interpreter.version(source)
        time = version if is_stamped else ours.created
        if not ours.created <= time <= ours.modified or storage.is_untouched(session, key):
            return None
        held, forms = session.all_vocabularies, Loader(session).forms([key])[key]
        format = registry.statements(interpreter.origin, held, session.relations)
        theirs = format.of(ours, text, [])
        exports = [
            interpreter.patched(replace(r, links=r.public_links, modified=at), source, forms, held)
            for _change, at, r in record_history.states(session, ours)
            if at == time
        ]
        distance = {one: len({*format.of(ours, one, [])} ^ {*theirs}) for one in exports}
        left = min(reversed(exports), key=distance.__getitem__, default=source)
        if not {*format.of(ours, left, [])} ^ {*format.of(ours, source, [])}:
            return None
        if distance[left] and not is_stamped:
            return None
        was, now, changes = format.of(ours, left, []), format.of(ours, source, forms), []
        for _how, i1, i2, j1, j2 in SequenceMatcher(None, was, theirs, False).get_opcodes():
            gone = (one for one in was[i1:i2] if one not in theirs and one in now)
            come = (one for one in theirs[j1:j2] if one not in was and one not in now)
            changes += [Form(interpreter.origin, *x) for x in zip_longest(come, gone, fillvalue="")]
        return interpreter.read(left), changes

    def _from(self, state: Record, is_past: bool = False) -> Departure:
        session = self._session
        # An export leaves candidates out, so their absence says nothing.
        seen = replace(state, links=state.public_links)
        base = self._interpreter.as_exported(seen, session.all_vocabularies)
        holdings = Holdings(state, session.relations, typed=True)
        theirs = with_links_of(base, self._theirs, holdings)
        for item in between(base, theirs)[0] if is_past else ():
            if isinstance(item, Link) and self._was_a_candidate(holdings.find(item)):
                base.links.remove(item)
        return Departure(base, theirs)

    def _was_a_candidate(self, link: Item | None) -> bool:
        if not isinstance(link, Link) or link.id is None:
            return False
        target = Loader(self._session).record(self._session.key(link.id), links=False)
        return any(
            s.record.status == CANDIDATE for s in record_history.states(self._session, target)
        )


def _takes_back_later_work(best: Departure, oldest: Departure) -> bool:
    """Whether the file removes something that it may never have had."""
    known = set(map(identity, oldest.base.items()))
    removes = any(identity(item) not in known for item in between(best.base, best.theirs)[0])
    return removes or any(getattr(best.base, f) != getattr(oldest.base, f) for f in best.fields)
