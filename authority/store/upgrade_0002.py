"""Bringing a 0001 file's records into step with how their sources are read now.

An export matches a record against a fresh reading of its source, and drops the fields that the
record does not hold. So every record gains what its source says, and so does each of its earlier
states, for the sake of undo. No record counts as changed.
"""

import json
import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import Any

from sqlalchemy import delete, func, select, update

from authority.formats.marc.survey import Survey
from authority.reports import Progress
from authority.store import collections, links, queries, record_history, schema, storage, word_index
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.rereading_0001 import Rereader, Rereading
from authority.store.rows import LinkRow
from authority.store.session import Session
from thesaurus.differences import from_json, to_json
from thesaurus.matching import Holdings, identity
from thesaurus.records import Link, Record
from thesaurus.text.messages import _
from thesaurus.vocabulary import DIALECTS

_NOW_FOLDED = re.compile("[ʽʾʿ]")
_JOURNAL, _CONFLICT = schema.journal, schema.conflict


def reread(session: Session, progress: Progress) -> None:
    upgrade, everything = _Upgrade(session), Filter(deleted=True)
    done, total = 0, queries.count(session, everything)
    for keys in queries.in_batches(session, everything):
        progress(_("Upgrading"), done, total)
        upgrade.batch(keys)
        done += len(keys)
    word_index.rebuild(session)
    for name in session.all_vocabularies:
        collections.reindex(session, name)
    for name, survey in upgrade.surveys.items():
        held = session.all_vocabularies[name]
        session.put_vocabulary(
            replace(held, tradition=survey.tradition(held)), name not in session.vocabularies
        )


class _Upgrade:
    def __init__(self, session: Session) -> None:
        self._session, self._rereader = session, Rereader(session)
        self.surveys: dict[str, Survey] = defaultdict(Survey)
        self._journaled = {
            *session.column(select(_JOURNAL.c.record_id).distinct()),
            *session.column(select(_CONFLICT.c.record_id).distinct()),
        }

    def batch(self, keys: list[int]) -> None:
        session, loader, supplemented = self._session, Loader(self._session), []
        sources, surveyed = loader.sources(keys), defaultdict(list)
        for key, record in zip(keys, loader.records(keys, links=False), strict=True):
            if record.origin in DIALECTS and key in sources:
                surveyed[record.vocabulary].append(sources[key])
            reading = self._rereader.reread(record, sources.get(key))
            if reading.labels:
                self._rename_absent_targets(key, reading)
            stated = (item for pair in reading.statements for items in pair for item in items)
            if key in self._journaled or any(isinstance(item, Link) for item in stated):
                new = self._with_history(key, linked := loader.record(key))
                for form in reading.forms(linked, sources[key], session) if key in sources else ():
                    storage.add_form(session, key, form)
            else:
                new = reading.applied(record, session)
                new.kind, new.status = reading.fresh.kind, reading.fresh.status
            is_same = (new.labels, new.kind, new.status) == (
                record.labels,
                record.kind,
                record.status,
            )
            if not is_same or any(_NOW_FOLDED.search(label.text) for label in record.labels):
                storage.replace(session, record, new)
            else:
                supplemented.append(new)
        storage.supplement(session, supplemented)
        for name, packed in surveyed.items():
            self.surveys[name].see(packed)

    def _rename_absent_targets(self, key: int, reading: Rereading) -> None:
        def renamed(row: LinkRow) -> LinkRow:
            label = reading.labels.get(row.heading)
            return row._replace(heading=label.text) if label else row

        session = self._session
        for row in links.outgoing(session, key):
            if row != renamed(row) and links.remove(session, row):
                links.insert(session, renamed(row))
        for number, position, *states in self._link_steps(key):
            before, after = (json.dumps(state and renamed(LinkRow(*state))) for state in states)
            step = _JOURNAL.c.change_id == number, _JOURNAL.c.position == position
            session.run(update(_JOURNAL).where(*step).values(before=before, after=after))

    def _link_steps(self, key: int) -> list[tuple[int, int, Any, Any]]:
        columns = (_JOURNAL.c[name] for name in ("change_id", "position", "before", "after"))
        rows = select(*columns).where(_JOURNAL.c.record_id == key, _JOURNAL.c.topic == "link")
        return [(n, at, json.loads(a), json.loads(b)) for n, at, a, b in self._session.rows(rows)]

    def _with_history(self, key: int, record: Record) -> Record:
        """The record as it is to be. Its links, its history and its conflicts are stored."""
        session = self._session
        states = record_history.states(session, record)
        sources = [record_history.statements_at(session, key, state.change)[0] for state in states]
        readings = {source: self._rereader.reread(record, source) for source in set(sources)}
        upgraded, stated = [], []
        for state, source in zip(states, sources, strict=True):
            upgraded.append(new := readings[source].applied(state.record, session))
            stated += [link for link in state.record.links if link not in new.links]
            for name in ("kind", "status"):
                # What was never changed here is as the source says.
                if len({getattr(one.record, name) for one in states}) == 1:
                    setattr(new, name, getattr(readings[source].fresh, name))
        self._store_links(key, record, upgraded[-1], stated)
        contents = [to_json(replace(new, links=[])) for new in upgraded]
        own = _JOURNAL.c.record_id == key
        session.run(
            update(_JOURNAL)
            .where(own, _JOURNAL.c.topic == "created")
            .values(after=json.dumps(contents[0]))
        )
        for state, (before, after) in zip(states[1:], pairwise(contents), strict=True):
            self._journal(state.change, key, before, after)
        self._conflicts(key, readings[sources[-1]])
        return upgraded[-1]

    def _store_links(self, key: int, old: Record, new: Record, facts_now: list[Link]) -> None:
        """The links that have become facts leave the file and its history."""
        session = self._session
        rows = {
            LinkRow(key, link.relation, session.key(link.id), link.phrase, 0)
            if link.id
            else LinkRow.waiting(key, link)._replace(stated=0)
            for link in facts_now
        }
        for row in links.outgoing(session, key):
            if row._replace(stated=0) in rows:
                links.remove(session, row)
        for number, position, before, after in self._link_steps(key):
            if LinkRow(*(before or after))._replace(stated=0) in rows:
                step = _JOURNAL.c.change_id == number, _JOURNAL.c.position == position
                session.run(delete(_JOURNAL).where(*step))
        holdings = Holdings(old, session.relations)
        for link in {identity(x): x for x in new.links if not holdings.find(x)}.values():
            links.insert(session, LinkRow.waiting(key, link))

    def _journal(self, number: int, key: int, before: object, after: object) -> None:
        """One step, in the place of those that a change had on the record's contents."""
        session, of_change = self._session, _JOURNAL.c.change_id == number
        steps = of_change, _JOURNAL.c.record_id == key, _JOURNAL.c.topic == "record"
        held = session.column(select(_JOURNAL.c.position).where(*steps))
        session.run(delete(_JOURNAL).where(*steps))
        if before != after:
            last = session.column(select(func.max(_JOURNAL.c.position)).where(of_change))[0]
            position = max(held, default=(last or 0) + 1)
            row = number, position, "record", key, None, json.dumps(before), json.dumps(after)
            session.insert(_JOURNAL, [row])

    def _conflicts(self, key: int, reading: Rereading) -> None:
        sides = select(_CONFLICT.c.id, _CONFLICT.c.ours, _CONFLICT.c.theirs)
        for id, *texts in self._session.rows(sides.where(_CONFLICT.c.record_id == key)):
            states = list(map(json.loads, texts))
            ours, theirs = (
                json.dumps(state | {"labels": list(map(reading.label, from_json(state).labels))})
                for state in states
            )
            same = update(_CONFLICT).where(_CONFLICT.c.id == id)
            self._session.run(same.values(ours=ours, theirs=theirs))
