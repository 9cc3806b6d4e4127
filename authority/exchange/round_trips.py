"""Our own export coming back: what did the record look like when it left?

Only the difference from that is its user's work. Whatever else differs was done here since.
"""

from dataclasses import replace
from difflib import SequenceMatcher
from itertools import zip_longest
from operator import itemgetter
from typing import NamedTuple

from authority.formats import registry
from authority.formats.forms import Form
from authority.formats.importer import Interpreter
from authority.store import record_history, storage
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.differences import STANDING
from thesaurus.identifiers import of_uri
from thesaurus.matching import Holdings, between, identity, with_links_of
from thesaurus.records import (
    CANDIDATE,
    DDC,
    HIDDEN,
    LCC,
    Fact,
    Identifier,
    Item,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Record,
)

FIELDS = ("heading", *STANDING)
_READ_SINCE = ("usage", "not-found", LCC, DDC, "gnd", "geonames", "fast")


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
        differing = (n for n in FIELDS if getattr(self.theirs, n) != getattr(self.base, n))
        return [name for name in differing if name != "kind" or self.theirs.kind]


class Return:
    def __init__(self, session: Session, interpreter: Interpreter, theirs: Record) -> None:
        self._session, self._interpreter, self._theirs = session, interpreter, theirs
        self._may_be_of_0001 = False

    def departure(self, ours: Record, version: str) -> Departure:
        # Only this release writes the number of a change into a version.
        self._may_be_of_0001 = self._interpreter.is_plain_text and "/" not in version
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
        if self._may_be_of_0001:
            base, theirs = _without_what_0001_lacked(base, theirs, state)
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


def _without_what_0001_lacked(base: Record, theirs: Record, state: Record) -> tuple[Record, Record]:
    """Release 0.1 exported no facts or identifiers, and some of them as labels and links.

    Such a file neither removes them by lacking them, nor adds them again in their old form.
    """
    gone, come = between(base, theirs)
    texts = {fact.value for fact in state.facts} | {mapping.label for mapping in state.mappings}
    texts |= {label.text for label in state.labels if label.role == HIDDEN}
    uris = {mapping.uri for mapping in state.mappings}

    def is_restated(item: Item) -> bool:
        if isinstance(item, Link):
            return item.relation == "role" and (item.heading in texts or item.heading[:1].isdigit())
        return (
            item.uri in uris if isinstance(item, Mapping) else getattr(item, "text", None) in texts
        )

    def was_unread(item: Item) -> bool:
        if isinstance(item, Label):
            return item.role == HIDDEN or max(item.text) > "\u036f"
        if isinstance(item, Note | Notation):
            return (item.type if isinstance(item, Note) else item.scheme) in _READ_SINCE
        if isinstance(item, Mapping):
            number = of_uri(item.uri)
            return (
                bool(item.label)
                or item.uri in map(itemgetter(0), come)
                or bool(number and number.scheme in _READ_SINCE)
            )
        return isinstance(item, Fact | Identifier)

    if theirs.facts or theirs.identifiers:
        return base, theirs
    kept = theirs.with_items(
        item for item in theirs.items() if not (item in come and is_restated(item))
    )
    kept.uses, kept.thesaurus = theirs.uses or base.uses, theirs.thesaurus or base.thesaurus
    return base.with_items(x for x in base.items() if not (x in gone and was_unread(x))), kept


def _takes_back_later_work(best: Departure, oldest: Departure) -> bool:
    """Whether the file removes something that it may never have had."""
    known = set(map(identity, oldest.base.items()))
    removes = any(identity(item) not in known for item in between(best.base, best.theirs)[0])
    return removes or any(getattr(best.base, f) != getattr(oldest.base, f) for f in best.fields)
