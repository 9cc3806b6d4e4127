"""A record that comes again: the publisher's changes are made, and local ones are kept."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from authority.batches import batches
from authority.editing import headings
from authority.editing.conflicts import conflict
from authority.editing.editor import Editor
from authority.editing.revision import Revision, relink
from authority.exchange.round_trips import FIELDS, Return
from authority.formats.forms import Form
from authority.formats.importer import Interpreter
from authority.reports import ImportReport, Progress
from authority.store import journal, links, storage
from authority.store.journal import Step
from authority.store.loader import Loader
from authority.store.queries import Held
from authority.store.rows import BOTH, SOURCE
from thesaurus.differences import describe, from_json, to_json
from thesaurus.facts import FACT_TYPES
from thesaurus.matching import Holdings, between, step
from thesaurus.records import RETIRED, Identifier, Item, Link, Note, Record
from thesaurus.relations import REPLACED_BY
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _


class Updater:
    def __init__(
        self, editor: Editor, interpreter: Interpreter, report: ImportReport, allow_older: bool
    ) -> None:
        self._editor, self._session, self._allow_older = editor, editor.session, allow_older
        # The numbers that the updated records have newly cancelled.
        self.cancelled: list[tuple[int, Identifier]] = []
        self._interpreter, self._report = interpreter, report
        self._waiting: list[tuple[int, str, str | None]] = []

    def consider(self, held: Held, text: str, source: str | None) -> None:
        """Note a record for `apply`, which needs all the new records to be in place."""
        if held.origin != self._interpreter.origin:
            source = None
        if source is not None:
            text = self._interpreter.combined(source, text)
        if source is not None and self._interpreter.same(source, text):
            self._report.unchanged += 1
        else:
            self._waiting.append((held.key, text, source))

    def apply(self, progress: Progress) -> None:
        """Compare all first: one record's new heading must not hide another's link to it."""
        plans: list[_Update] = []
        for batch in batches(self._waiting):
            progress(_("Comparing"), len(plans), len(self._waiting))
            held = Loader(self._session).records([key for key, _text, _source in batch])
            found = (self._plan(ours, *row[1:]) for ours, row in zip(held, batch, strict=True))
            plans += filter(None, found)
        self._report.unchanged += sum(not plan.changed for plan in plans)
        plans = [plan for plan in plans if plan.changed]
        for plan in plans:
            plan.save_contents()
        for plan in plans:
            plan.rebuild()
            self.cancelled += plan.cancelled()
        for done, plan in enumerate(plans):
            progress(_("Updating"), done, len(plans))
            plan.save_links()
        self._report.updated += len(plans)

    def _plan(self, ours: Record, text: str, source: str | None) -> "_Update | None":
        session, interpreter = self._session, self._interpreter
        theirs = interpreter.read(text)
        if self._is_older(theirs, ours, source):
            self._report.older += 1
            return None
        if not theirs.heading:
            # It only tells of a deletion, and in a format other than the record's own.
            if ours.status == RETIRED or ours.deleted:
                self._report.unchanged += 1
            else:
                self.withdraw(session.key(ours.id))
            return None
        named_ours, is_unsure = theirs.id == ours.id, False
        if named_ours:
            theirs = interpreter.within(session.vocabulary(ours.vocabulary)).read(text)
        kept, forms = None if source is None or named_ours else text, None
        if source is not None and not named_ours:
            returned = Return(session, interpreter, theirs)
            echo = None if interpreter.is_plain_text else returned.echo(ours, source, text)
            base, forms = echo or (interpreter.read(source), None)
        elif theirs.id or theirs.uri or theirs.number:
            left = Return(session, interpreter, theirs).departure(ours, interpreter.version(text))
            base, theirs, is_unsure, is_guess = left
            if is_guess and not is_unsure:
                message = _(
                    "The entry has no VERSION and looks older than the record, "
                    "so what was done here since is kept."
                )
                self._report.warn(ours.heading, message)
        else:
            base = ours.with_items(list(ours.labels[:1]))
            theirs.labels[0] = ours.labels[0]
            theirs.status = ours.status
            theirs.uses, theirs.thesaurus = (
                theirs.uses or ours.uses,
                theirs.thesaurus or ours.thesaurus,
            )
        base.kind, theirs.kind = base.kind or ours.kind, theirs.kind or base.kind or ours.kind
        source = kept if forms is None else None
        update = _Update(self._editor, self._report, base, ours, theirs, source)
        update.forms = forms or []
        update.is_edit = kept is None or interpreter.is_plain_text
        update.compare(is_unsure)
        return update

    def _is_older(self, theirs: Record, ours: Record, source: str | None) -> bool:
        """By the publisher's own times, as exactly as both give them. Our exports have versions."""
        width = min(len(theirs.source_modified), len(ours.source_modified))
        is_older = theirs.source_modified[:width] < ours.source_modified[:width]
        is_ours = self._session.key(theirs.number) or self._session.key_of_uri(theirs.uri)
        return is_older and not self._allow_older and (source is not None or not is_ours)

    def withdraw(self, key: int) -> None:
        """Retire a record that its publisher no longer has."""
        record = self._editor.get(key)
        record.status = RETIRED
        self._editor.save(record)
        for row in links.seen_by(self._session, key):
            if row.stated == SOURCE and row.relation != REPLACED_BY:
                self._editor.remove_link(row)
        self._report.retired += 1


class _Update:
    """A three-way merge: what differs between `base` and `theirs` is changed in `ours`."""

    def __init__(
        self,
        editor: Editor,
        report: ImportReport,
        base: Record,
        ours: Record,
        theirs: Record,
        source: str | None,
    ) -> None:
        self._editor, self._session, self._report = editor, editor.session, report
        self._base, self._ours, self._theirs, self._source = base, ours, theirs, source
        self._key = self._session.key(ours.id)
        self._removed: list[Item] = []
        self._added: list[Item] = []
        self._fields: dict[str, Any] = {}
        # A cataloguer's edit of the record, and not a publisher's new state of it.
        self.is_edit = False
        self.forms: list[Form] = []

    @property
    def changed(self) -> bool:
        changes = self._removed, self._added, self._fields, self.forms
        return self._source is not None or any(changes)

    @property
    def _is_by_hand(self) -> bool:
        return self.is_edit and self._source is None

    def compare(self, is_unsure: bool) -> None:
        base, ours, theirs = self._base, self._ours, self._theirs
        gone, come = between(base, theirs)
        fields = [f for f in FIELDS if getattr(base, f) != getattr(theirs, f)]
        if not self.is_edit and ours.labels[0] == base.labels[0] != theirs.labels[0]:
            # The text may be the same and only its subfields corrected.
            self._fields["heading"] = theirs.heading
        if not (gone or come or fields):
            return
        if is_unsure or ours.deleted or ours.merged_into:
            if not (theirs.status == RETIRED and (ours.deleted or ours.merged_into)):
                renamed = "heading" in fields
                self._conflict(
                    "record", base.items()[:renamed] + gone, theirs.items()[:renamed] + come
                )
            return
        for field in fields:
            self._compare_field(field)
        holdings = Holdings(ours, self._session.relations, typed=self.is_edit)
        self._removed, self._added = step(base, theirs, holdings)
        holdings.tick(held for item in base.items() if (held := holdings.find(item)))
        contested = {describe(item)[0] for item in gone if holdings.find(item) is None}
        # Both sides may have added what a record has only one of.
        contested |= {fact.type for fact in theirs.facts if FACT_TYPES[fact.type].is_single}
        for field in sorted(contested):
            self._compare_replacements(field, holdings)

    def _compare_field(self, field: str) -> None:
        base, ours, theirs = (getattr(r, field) for r in (self._base, self._ours, self._theirs))
        # A format may state in its own way what the record leaves to its kind or its vocabulary.
        if base in (ours, tidy(ours)) or (self.is_edit and not ours):
            self._fields[field] = theirs
        elif ours != theirs:
            held = (
                (self._ours.labels[:1], self._theirs.labels[:1]) if field == "heading" else ([], [])
            )
            self._conflict(field, *held)

    def _compare_replacements(self, field: str, holdings: Holdings) -> None:
        """Both sides put something else in the place of one note, label or link."""
        ours = [item for item in holdings.rest() if describe(item)[0] == field]
        theirs = [item for item in self._added if describe(item)[0] == field]
        if theirs and (ours or isinstance(theirs[0], Note)):
            self._added = [item for item in self._added if item not in theirs]
            self._conflict(field, ours, theirs)

    def _conflict(self, field: str, ours: Sequence[Item], theirs: Sequence[Item]) -> None:
        sides = self._ours.with_items(ours), self._theirs.with_items(theirs)
        found = conflict(0, self._ours, field, *sides)
        waiting = journal.open_conflicts(self._session, self._key)
        for number, _change, _key, name, one, other in waiting:
            if conflict(0, self._ours, name, from_json(one), from_json(other)) == found:
                self._report.conflicts.append(found._replace(number=number))
                return
        number = journal.add_conflict(
            self._session, self._editor.change.number, self._key, field, *map(to_json, sides)
        )
        self._report.conflicts.append(found._replace(number=number))
        self._editor.steps.append(Step("conflict", self._key, None, None, number))

    def save_contents(self) -> None:
        if self._source is not None:
            # Export takes a source of the record's own age for all there is to say.
            untouched = storage.is_untouched(self._session, self._key)
            number = self._editor.change.number if untouched else None
            self._editor.put_source(self._key, (number, self._source))
        for form in self.forms:
            self._editor.put_form(self._key, None, form)
        old = self._editor.get(self._key)
        own = [item for item in old.items() if item not in self._removed]
        own += [i for i in self._added if not isinstance(i, Link) and i not in own]
        record = replace(
            old.with_items(own), **{f: v for f, v in self._fields.items() if f != "heading"}
        )
        if self._source is not None:
            record.source_created = self._theirs.source_created
            record.source_modified = self._theirs.source_modified
        if "heading" in self._fields:
            language = old.labels[0].language if self.is_edit else self._theirs.labels[0].language
            record.labels[0] = self._theirs.labels[0]._replace(language=language)
        revision = Revision(self._editor, old) if self.is_edit and record != old else None
        headings.save(self._editor, old, revision.coded(record) if revision else record, revision)

    def cancelled(self) -> list[tuple[int, Identifier]]:
        numbers = (item for item in self._added if isinstance(item, Identifier))
        return [(self._key, number) for number in numbers if number.cancelled and not self.is_edit]

    def rebuild(self) -> None:
        """A publisher sends the headings that are built on a changed one. A cataloguer need not."""
        if self.is_edit and "heading" in self._fields:
            record = self._editor.get(self._key)
            headings.rebuild(self._editor, record, self._ours.labels[0], False, skip_clashes=True)

    def save_links(self) -> None:
        editor, key = self._editor, self._key
        gone = [item for item in self._removed if isinstance(item, Link)]
        come = editor.resolved(key, [item for item in self._added if isinstance(item, Link)])
        for link in list(gone):
            # A link that only follows its target's new heading stays as it is.
            said = link.relation, link.id and self._session.key(link.id), link.phrase
            same = [
                row for row in come if link.id and (row.relation, row.target, row.phrase) == said
            ]
            if same and self.is_edit:
                gone.remove(link)
                come.remove(same[0])
            else:
                self._withdraw_link(link)
        if self._is_by_hand:
            come = [row._replace(stated=BOTH) if row.target else row for row in come]
        for row in relink(editor, key, gone, come) if self.is_edit and gone else come:
            editor.add_link(row)
        if "heading" in self._fields:
            editor.connect_arrivals(editor.brief(key).heading)

    def _withdraw_link(self, link: Link) -> None:
        """A publisher's link stands while its other end still states it; an editor's goes."""
        for row in self._editor.rows_of(self._key, link):
            self._editor.remove_link(row)
            if not self._is_by_hand and row.target and row.stated & ~SOURCE:
                self._editor.add_link(row._replace(stated=row.stated & ~SOURCE))
