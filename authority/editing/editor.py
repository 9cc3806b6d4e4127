"""One change in the making. Every write goes through here, so that it can be undone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import UTC, datetime

from authority.formats.forms import Form
from authority.store import (
    collections,
    harvesting,
    journal,
    judgements,
    link_targets,
    links,
    queries,
    storage,
)
from authority.store.journal import Step
from authority.store.loader import Loader
from authority.store.rows import LinkRow
from authority.store.session import Session
from thesaurus.differences import to_json
from thesaurus.errors import RefusedError
from thesaurus.records import Brief, Link, Record
from thesaurus.relations import BROADER, REFERS_TO, Relation
from thesaurus.vocabulary import Vocabulary


def _now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class Editor:
    """Writes and journals one change. It refuses nothing: operations check before they call it."""

    def __init__(self, session: Session, user: str, action: str) -> None:
        self.session = session
        storage.keep_filing_current(session)
        self.change = journal.open_change(session, _now(), user, action)
        self.steps: list[Step] = []
        self._touched: list[int] = []
        # The vocabularies whose collections may have changed.
        self.regrouped: set[str] = set()

    def about(self, *keys: int) -> None:
        """Name the records that the change is about."""
        briefs = Loader(self.session).briefs(keys)
        self.change.records = [self.session.public(key) for key in keys]
        self.change.subject = "; ".join([b.heading for b in briefs[:5]] + ["…"] * (len(keys) > 5))

    def finish(self) -> bool:
        """Write the history entry. False if nothing changed, and there is none."""
        if not (self.steps or self.change.added or self.change.undoes):
            journal.discard(self.session, self.change.number)
            self.change.number = 0
            return False
        for name in sorted(self.regrouped):
            collections.reindex(self.session, name)
        storage.touch(self.session, sorted(set(self._touched)), self.change.number)
        # A harvester that came during a long import must not have seen a later time than its own.
        self.change.time = _now()
        journal.close_change(self.session, self.change, self.steps)
        return True

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """If the block is refused, what it wrote is taken back and the change can go on."""
        count, touched = len(self.steps), len(self._touched)
        try:
            with self.session.savepoint():
                yield
        except RefusedError:
            del self.steps[count:], self._touched[touched:]
            raise

    def settle(self, conflict: int, key: int) -> None:
        journal.settle_conflict(self.session, conflict, self.change.number)
        self.steps.append(Step("conflict", key, None, conflict, None))

    def get(self, key: int, links: bool = False) -> Record:
        return Loader(self.session).record(key, links)

    def brief(self, key: int) -> Brief:
        return Loader(self.session).briefs([key])[0]

    def create(self, record: Record) -> int:
        key = storage.create(self.session, record, self.change.number)
        self.steps.append(Step("created", key, None, None, to_json(self.get(key))))
        return key

    def save(self, record: Record) -> None:
        """Store a record's labels, notes, numbers and status. Its links are stored one by one."""
        key = self.session.key(record.id)
        old = self.get(key)
        before, after = to_json(old), to_json(replace(record, links=[]))
        if before == after:
            return
        storage.replace(self.session, old, record)
        self.steps.append(Step("record", key, None, before, after))
        self._touched.append(key)
        if (old.labels[0], old.kind, old.status) != (record.labels[0], record.kind, record.status):
            for row in links.touching(self.session, key):
                self._touched.extend(filter(None, (row.source, row.target)))

    def add_link(self, row: LinkRow) -> None:
        """Store a link, or fold it into the one that says the same or more."""
        row = links.forward(row, self.session.relations)
        for held in links.alongside(self.session, row):
            if self._implies(held, row):
                row, vaguer = held, row
            elif self._implies(row, held):
                vaguer = held
            else:
                continue
            row = row._replace(stated=row.stated | vaguer.stated)
            if row == held:
                return
            self.remove_link(held)
            break
        self.put_link(row)

    def _implies(self, one: LinkRow, other: LinkRow) -> bool:
        if other.phrase not in (one.phrase, ""):
            return False
        is_broader = self.session.relations[one.relation].family == BROADER
        return one.relation == other.relation or (is_broader and other.relation == "BT")

    def put_link(self, row: LinkRow) -> None:
        links.insert(self.session, row)
        self._link_step(row, None, row)

    def remove_link(self, row: LinkRow) -> bool:
        row = links.forward(row, self.session.relations)
        removed = links.remove(self.session, row)
        if removed:
            self._link_step(row, row, None)
        return removed

    def _link_step(self, row: LinkRow, before: LinkRow | None, after: LinkRow | None) -> None:
        self.steps.append(Step("link", row.source, row.target, before, after))
        self._touched.extend(filter(None, (row.source, row.target)))

    def resolved(self, key: int, stated: list[Link]) -> list[LinkRow]:
        """Links given as text, each with its target if the file has it."""
        if not stated:
            return []
        vocabulary = self.session.vocabulary_key(self.brief(key).vocabulary)
        link_targets.begin(self.session)
        rows = [self.waiting(key, link) for link in stated]
        link_targets.stage(
            self.session, [link_targets.statement_row(row, vocabulary) for row in rows]
        )
        link_targets.resolve(self.session)
        return link_targets.staged(self.session)

    def waiting(self, key: int, link: Link) -> LinkRow:
        """A stated link as a row; its target is set if it names one of our own ids."""
        session, target = self.session, link.target
        own = session.key(target.id or target.number) or session.key_of_uri(target.uri)
        found = queries.with_value(session, "id", own) if own else []
        return LinkRow.waiting(key, link)._replace(target=found[0] if found else None)

    def connect_arrivals(
        self,
        heading: str | None = None,
        before: int | None = None,
        objects: Callable[[LinkRow], object] | None = None,
    ) -> None:
        """Resolve the links whose target has come since, but for those that `objects` names."""
        for row, target in link_targets.arrived(self.session, heading, before):
            resolved = LinkRow(row.source, row.relation, target, row.phrase, row.stated)
            if not (objects and objects(resolved)):
                self.remove_link(row)
                self.add_link(resolved)

    def rows_of(self, key: int, link: Link) -> list[LinkRow]:
        """The stored row of one of a record's links, seen from that record."""
        relations = self.session.relations
        wanted = LinkRow.waiting(key, link)
        if link.id:
            wanted = LinkRow(key, link.relation, self.session.key(link.id), link.phrase)
        stored = links.forward(wanted, relations)
        held = links.alongside(self.session, stored)
        same = (row for row in held if row._replace(stated=stored.stated) == stored)
        return [links.seen_from(row, key, relations) for row in same]

    def link_quotations(self, record: Record) -> None:
        """The headings in a record's explanatory references are live links."""
        key = self.session.key(record.id)
        quoted = {heading for note in record.notes for heading in note.headings}
        for row in links.outgoing(self.session, key):
            if row.relation == REFERS_TO:
                heading = self.brief(row.target).heading if row.target else row.heading
                if heading not in quoted:
                    self.remove_link(row)
                quoted.discard(heading)
        for row in self.resolved(key, [Link(REFERS_TO, Brief(text)) for text in sorted(quoted)]):
            self.add_link(row)

    def put_vocabulary(self, vocabulary: Vocabulary, removed: bool = False) -> None:
        old = self.session.vocabularies.get(vocabulary.name)
        if old == vocabulary and not removed:
            return
        self.session.put_vocabulary(vocabulary, removed)
        after = None if removed else asdict(vocabulary)
        self.steps.append(Step("vocabulary", None, None, old and asdict(old), after))
        if old and harvesting.imprint(old) != harvesting.imprint(vocabulary):
            harvesting.republish(self.session, vocabulary.name, self.change.time)
        if old and (old.language, old.filing) != (vocabulary.language, vocabulary.filing):
            storage.refile(self.session, vocabulary.name)

    def put_relation(self, relation: Relation, removed: bool = False) -> None:
        if removed:
            self.session.remove_relation(relation.code)
        else:
            self.session.put_relation(relation)
        states = (relation, None) if removed else (None, relation)
        self.steps.append(Step("relation", None, None, *states))

    def put_source(self, key: int, read: tuple[int | None, str] | None) -> None:
        self.steps.append(Step("source", key, None, storage.get_source(self.session, key), read))
        storage.put_source(self.session, key, read)
        self._touched.append(key)

    def put_form(self, key: int, old: Form | None, new: Form | None) -> bool:
        """Put one form of a record in the place of another. False if the old one is not there."""
        if old and not storage.remove_form(self.session, key, old):
            return False
        if new:
            storage.add_form(self.session, key, new)
        self.steps.append(Step("form", key, None, old, new))
        self._touched.append(key)
        return True

    def remark(self, *sentences: str) -> None:
        """Tell the cataloguer how something was understood."""
        self.change.remarks = list(dict.fromkeys([*self.change.remarks, *sentences]))

    def put_passengers(self, vocabulary: str, triples: dict[str, str]) -> None:
        held = storage.passengers(self.session, vocabulary)
        new = {subject: text for subject, text in triples.items() if held.get(subject, "") != text}
        if new:
            storage.put_passengers(self.session, vocabulary, new)
            self.regrouped.add(vocabulary)
            old = {subject: held.get(subject, "") for subject in new}
            self.steps.append(Step("passengers", None, None, [vocabulary, old], [vocabulary, new]))

    def note_collection(
        self, name: str, old: str | None, new: str | None, key: int | None = None
    ) -> None:
        """Say for the history what has left a collection or come into it."""
        self.steps.append(Step("collection", key, None, old and [name, old], new and [name, new]))

    def put_judgement(self, question: str, key: int, other: int, is_refused: bool) -> None:
        if judgements.put(self.session, question, key, other, is_refused):
            states = (None, question) if is_refused else (question, None)
            self.steps.append(Step("judgement", key, other, *states))
