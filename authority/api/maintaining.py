"""Keeping the file right."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from authority.api.base import OpenFile, few_collections
from authority.exchange.reports import Conflict, Progress, silent
from authority.lookup import references
from authority.store.journal import Change
from thesaurus.records import Record
from thesaurus.rules.findings import Finding

if TYPE_CHECKING:
    from authority.lookup.duplicates import Duplicate


class Maintaining(OpenFile):
    def _maintain(self, action: str, ref: str, dry_run: bool, *arguments: object) -> Change:
        from authority.editing import maintenance

        with self._changing(action, dry_run) as editor:
            getattr(maintenance, action)(editor, references.find(editor.session, ref), *arguments)
        return editor.change

    def merge(self, ref: str, into: str, *, dry_run: bool = False) -> Change:
        """Move all that a record has to another. Its id and URI then lead there."""
        return self._maintain("merge", ref, dry_run, into)

    def split(
        self,
        ref: str,
        headings: Sequence[str],
        *,
        shares: Mapping[str, str] | None = None,
        dry_run: bool = False,
    ) -> Change:
        """`shares` gives a linked heading or a variant to one new heading; the rest go to all."""
        return self._maintain("split", ref, dry_run, headings, shares or {})

    def demote(self, ref: str, *use: str, either: bool = False, dry_run: bool = False) -> Change:
        """Several targets are to be used together; with `either`, one of them."""
        return self._maintain("demote", ref, dry_run, use, either)

    def swap(self, ref: str, variant: str, *, dry_run: bool = False) -> Change:
        return self._maintain("swap", ref, dry_run, variant)

    def retire(self, ref: str, *use: str, dry_run: bool = False) -> Change:
        return self._maintain("retire", ref, dry_run, use)

    def approve(self, ref: str, *, dry_run: bool = False) -> Change:
        return self._maintain("approve", ref, dry_run)

    def delete(self, ref: str, *, dry_run: bool = False) -> Change:
        return self._maintain("delete", ref, dry_run)

    def save(self, before: Record, after: Record, *, dry_run: bool = False) -> Change:
        """Save an edited copy of a record. Refused if the stored one is no longer `before`."""
        from authority.editing import revising

        with self._changing("edit", dry_run) as editor:
            revising.save(editor, before, after)
        return editor.change

    def amend(
        self,
        ref: str,
        *,
        add: Iterable[tuple[str, str]] = (),
        remove: Iterable[tuple[str, str]] = (),
        dry_run: bool = False,
    ) -> Change:
        """`amend("kutya", add=[("ETO", "636.7")])`; tags as in typed lists."""
        from authority.editing import revising

        with self._changing("edit", dry_run) as editor:
            record = editor.get(references.find(editor.session, ref), links=True)
            revising.save(editor, record, revising.amended(editor.session, record, add, remove))
        return editor.change

    def as_text(self, record: Record) -> str:
        """The record as tagged text, to edit."""
        from authority.editing import revising

        with self._database.reading() as session:
            return revising.entry_text(session, record)

    def from_text(self, record: Record, text: str) -> Record:
        """A copy of the record with the edits made to its text, to `save`."""
        from authority.editing import revising

        with self._database.reading() as session:
            return revising.edited(session, record, text)

    def history(self, ref: str | None = None, *, limit: int | None = None) -> list[Change]:
        """The changes to the file or to one record, newest first."""
        from authority.editing.history import history

        with self._database.reading() as session:
            return history(
                session, references.find(session, ref, deleted=True) if ref else None, limit
            )

    def undo(self, change: int | None = None, *, dry_run: bool = False) -> Change:
        """Take back a change; by default the user's latest."""
        from authority.editing.undo import undo

        with self._changing("undo", dry_run) as editor:
            undo(editor, change)
        return editor.change

    def check(self, *, vocabulary: str | None = None, progress: Progress = silent) -> list[Finding]:
        from authority.rules.checking import check

        with few_collections(), self._database.reading() as session:
            return check(session, vocabulary, progress)

    def repair(
        self,
        findings: Iterable[Finding],
        *,
        rules: Collection[str] | None = None,
        dry_run: bool = False,
    ) -> Change:
        """Make the repairs of those findings that have one, as one change.

        `rules` limits it to some rules; empty, it stands for all but "redundant-broader". That
        one is repaired only if `rules` names it, or is left out and all the findings are of it.
        """
        from authority.editing.repairs import repair

        with self._changing("repair", dry_run) as editor:
            repair(editor, list(findings), rules)
        return editor.change

    def rules(self) -> dict[str, str]:
        """Each rule's name and its default severity."""
        from authority.rules.checking import DEFAULT_SEVERITIES

        return dict(DEFAULT_SEVERITIES)

    def duplicates(self, *, vocabulary: str | None = None) -> "list[Duplicate]":
        from authority.lookup.duplicates import probable_duplicates
        from authority.store import finding, links

        with few_collections(), self._database.reading() as session:
            found = list(probable_duplicates(finding.live_briefs(session, vocabulary)))
            # Whoever linked two records has seen both, and knows them to be two.
            linked = {
                (session.public(s), session.public(t)) for s, _r, t in links.everything(session)[0]
            }
            return [
                d
                for d in found
                if d.reason == "same"
                or not {(d.one.id, d.other.id), (d.other.id, d.one.id)} & linked
            ]

    def conflicts(self) -> list[Conflict]:
        from authority.editing.conflicts import open_conflicts

        with self._database.reading() as session:
            return open_conflicts(session)

    def settle(self, conflict: int, *, take_theirs: bool, dry_run: bool = False) -> Change:
        from authority.editing.conflicts import settle

        with self._changing("settle", dry_run) as editor:
            settle(editor, conflict, take_theirs)
        return editor.change
