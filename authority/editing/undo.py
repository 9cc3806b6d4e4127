"""Taking a change back. That is itself a change, so it can be taken back too."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from authority.editing import fact_targets, guards
from authority.editing.editor import Editor
from authority.editing.link_guard import LinkGuard
from authority.formats.forms import Form
from authority.store import journal, links, queries, storage
from authority.store.journal import Change, Step
from authority.store.rows import LinkRow
from thesaurus.differences import LATER_LISTS, LATER_SCALARS, LISTS, SCALARS, from_json, reapply
from thesaurus.errors import NotFoundError, RefusedError
from thesaurus.relations import Relation
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

_NAMED_AT_MOST = 20


def undo(editor: Editor, number: int | None) -> None:
    session = editor.session
    if number is None:
        change = journal.latest_of(session, editor.change.editor, editor.change.number)
        if change is None:
            raise NotFoundError(_("You have no change to undo."))
    else:
        change = journal.get(session, number if number != editor.change.number else 0)
    if change.undone:
        raise RefusedError(_("Change {number} has been undone already.", number=change.number))
    _Undo(editor, change).run()
    editor.change.undoes, editor.change.subject = change.number, change.subject


class _Undo:
    def __init__(self, editor: Editor, change: Change) -> None:
        self._editor, self._session, self._change = editor, editor.session, change
        self._later = [
            c
            for c in journal.after(self._session, change.number)
            if c.number != editor.change.number
        ]
        self._chain = [change]
        while self._chain[-1].undoes:
            self._chain.append(journal.get(self._session, self._chain[-1].undoes or 0))
        # Undoing an undo brings the first change's records back.
        self._removing = len(self._chain) % 2 == 1

    def run(self) -> None:
        editor, session, root = self._editor, self._session, self._chain[-1]
        steps = journal.steps(session, self._change.number)
        if self._removing:
            self._refuse_for(journal.building_on(session, root.number))
        elif root.action == "import":
            self._refuse_for(journal.adding_beside(session, root.number))
        storage.set_undone(session, root.number, self._removing, editor.change.number)
        for step in reversed(steps):
            if step.topic not in ("created", "conflict"):
                getattr(self, f"_{step.topic}")(step)
        for step in steps if root.action == "rename" else ():
            if step.topic == "record":
                # Facts that have named the record since follow it back, as links do.
                renamed = from_json(step.after).heading
                fact_targets.follow(editor, editor.get(step.record or 0), renamed)
        for at, change in enumerate(self._chain):
            journal.mark_undone(session, change.number, at % 2 == 0)
        if self._later:
            self._refuse_new_faults(root)

    def _dependents(self, numbers: set[int]) -> list[Change]:
        """The later changes among these that still stand, and the undos of these."""
        later = {change.number for change in self._later}
        return [
            change
            for change in self._later
            if not change.undone
            and change.undoes not in later
            and (change.number in numbers or change.undoes in numbers)
        ]

    def _refuse_for(self, numbers: set[int], always: bool = False) -> None:
        found = self._dependents(numbers)
        if not found and always:
            found = [change for change in self._later if not change.undone]
        if found or always:
            lead = _("Change {number} cannot be undone, because these later changes depend on it:")
            named = [
                f"{c.number}  {c.action}  {c.subject}  ({c.editor})" for c in found[:_NAMED_AT_MOST]
            ]
            raise RefusedError("\n  ".join([lead.format(number=self._change.number), *named]))

    def _blocked(self, keys: Iterable[int | None]) -> None:
        self._refuse_for(journal.touching(self._session, list(filter(None, keys))), always=True)

    def _record(self, step: Step) -> None:
        record = self._editor.get(step.record or 0)
        before, after = from_json(step.before), from_json(step.after)
        if record.deleted and not after.deleted and not self._is_own(step.record):
            self._blocked([step.record])
        for name in (*SCALARS, *LATER_SCALARS):
            old, new = getattr(before, name), getattr(after, name)
            if old != new:
                if getattr(record, name) != new:
                    self._blocked([step.record])
                setattr(record, name, old)
        if before.labels[0] != after.labels[0] != record.labels[0]:
            self._blocked([step.record])
        for name in (*LISTS, *LATER_LISTS):
            old, new, now = (getattr(state, name) for state in (before, after, record))
            if any(item not in now for item in new if item not in old):
                self._blocked([step.record])
            setattr(record, name, reapply(now, new, old))
        record.labels.sort(key=lambda label: label.role != "heading")
        self._editor.save(record)

    def _is_own(self, key: int | None) -> bool:
        return journal.creator(self._session, key or 0) == self._chain[-1].number

    def _link(self, step: Step) -> None:
        if step.after and not self._editor.remove_link(LinkRow(*step.after)):
            self._blocked([step.record, step.other])
        if step.before:
            row = LinkRow(*step.before)
            held = links.alongside(self._session, row)
            if row.relation not in self._session.relations.position or any(
                other._replace(stated=row.stated) == row for other in held
            ):
                self._blocked([step.record, step.other])
            self._editor.put_link(row)

    def _source(self, step: Step) -> None:
        held = storage.get_source(self._session, step.record or 0)
        if (held and held[1]) != (step.after and step.after[1]):
            self._blocked([step.record])
        self._editor.put_source(step.record or 0, step.before)

    def _form(self, step: Step) -> None:
        before, after = (state and Form(*state) for state in (step.before, step.after))
        if not self._editor.put_form(step.record or 0, after, before):
            self._blocked([step.record])

    def _marc(self, step: Step) -> None:
        """It changed nothing by itself, and only tells the history what other steps did."""
        self._editor.steps.append(step._replace(before=step.after, after=step.before))

    _collection = _marc

    def _judgement(self, step: Step) -> None:
        keys = step.record or 0, step.other or 0
        self._editor.put_judgement(step.before or step.after, *keys, bool(step.before))

    def _passengers(self, step: Step) -> None:
        name, new = step.after
        held = storage.passengers(self._session, name)
        if any(held.get(subject, "") != text for subject, text in new.items()):
            later = {c.number for c in self._later if c.action in ("import", "collection")}
            self._refuse_for(later, always=True)
        self._editor.put_passengers(name, step.before[1])

    def _vocabulary(self, step: Step) -> None:
        session = self._session
        name = (step.after or step.before)["name"]
        held = session.vocabularies.get(name)
        if step.after is None:
            self._editor.put_vocabulary(held or Vocabulary(**step.before))
        elif held is None:
            self._refuse_for(set(), always=True)
        elif step.before is None:
            # The vocabulary stays for whatever else has been added to it.
            if not queries.count(session, queries.Filter(name)):
                self._editor.put_vocabulary(held, removed=True)
        else:
            self._editor.put_vocabulary(replace(held, **self._settings(asdict(held), step)))

    def _settings(self, held: dict[str, Any], step: Step) -> dict[str, Any]:
        changed = [name for name in held if step.before.get(name) != step.after.get(name)]
        if any(held[name] != step.after[name] for name in changed):
            self._refuse_for(
                {c.number for c in self._later if c.action == "vocabulary"}, always=True
            )
        return {name: step.before[name] for name in changed}

    def _relation(self, step: Step) -> None:
        relation = Relation(*(step.after or step.before))
        held = relation.code in self._session.relations.position
        if self._chain[-1].action == "import":
            # The import's links stay in the tables, for a redo, and they need their relation.
            return
        if held != bool(step.after) or links.is_used(self._session, relation.code):
            self._refuse_for({c.number for c in self._later if c.action == "link"}, always=True)
        self._editor.put_relation(relation, removed=bool(step.after))

    def _refuse_new_faults(self, root: Change) -> None:
        """Refuse the undo if what it brought back clashes with a later change."""
        session, editor = self._session, self._editor
        rows = {LinkRow(*s.after) for s in editor.steps if s.topic == "link" and s.after}
        rows = {row for row in rows if row in links.alongside(session, row)}
        keys = {s.record for s in editor.steps if s.topic == "record" and s.record}
        if not self._removing and root.action != "import":
            keys.update(journal.created(session, root.number, None))
        for key in keys:
            record = editor.get(key)
            rows.update(links.touching(session, key))
            if objection := guards.duplicate_objection(session, record):
                self._refuse_for(journal.touching(session, objection.keys))
            if guards.content_faults(session, None, record):
                self._refuse_for(journal.touching(session, [key]))
        guard, deleted = LinkGuard(session), queries.removed_among(session, links.ends(rows))
        guard.loader.briefs(links.ends(rows))
        for row in rows:
            if not deleted.isdisjoint((row.source, row.target)):
                self._blocked([row.source, row.target])
            if objection := guard.objection(row):
                self._refuse_for(journal.touching(session, objection.keys))
