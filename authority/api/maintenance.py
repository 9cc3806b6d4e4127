"""Keeping the file right."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from authority.api.base import OpenFile, few_collections
from authority.batches import batches
from authority.lookup import references
from authority.reports import Conflict, Progress, silent
from authority.store.journal import Change
from thesaurus.records import Record
from thesaurus.rules.findings import Finding

if TYPE_CHECKING:
    from authority.lookup.duplicates import Duplicate
    from authority.lookup.hits import Hit


class Maintenance(OpenFile):
    def _maintain(self, action: str, ref: str, dry_run: bool, *arguments: object) -> Change:
        from authority.editing import maintenance

        with self._changing(action, dry_run) as editor:
            getattr(maintenance, action)(editor, references.find(editor.session, ref), *arguments)
        return editor.change

    def merge(self, ref: str, into: str, *, dry_run: bool = False) -> Change:
        """Move all that a record has `into` another, to which its id and URI then lead. Raises
        RefusedError if their kinds differ.

        >>> file.merge("puli", "kutya").subject
        'puli; kutya'
        """
        return self._maintain("merge", ref, dry_run, into)

    def split(
        self,
        ref: str,
        headings: Sequence[str],
        *,
        shares: Mapping[str, str] | None = None,
        dry_run: bool = False,
    ) -> Change:
        """Make a record a use-or reference to two or more `headings`. `shares` gives a linked
        heading or a variant to one of them; the rest go to all. Raises RefusedError.

        >>> file.split("kor", ["életkor", "korszak"]).action
        'split'
        """
        return self._maintain("split", ref, dry_run, headings, shares or {})

    def demote(self, ref: str, *use: str, either: bool = False, dry_run: bool = False) -> Change:
        """Make a descriptor a non-descriptor. The records to `use` instead go together, or with
        `either` one of them will do. Raises RefusedError.

        >>> file.demote("puli", "kutya").action
        'demote'
        """
        return self._maintain("demote", ref, dry_run, use, either)

    def swap(self, ref: str, variant: str, *, dry_run: bool = False) -> Change:
        """Make a `variant` the heading. Raises NotFoundError if the record has no such variant.

        >>> file.swap("Rejtő Jenő", "P. Howard").subject
        'P. Howard'
        """
        return self._maintain("swap", ref, dry_run, variant)

    def retire(self, ref: str, *use: str, dry_run: bool = False) -> Change:
        """Take a record out of use, with any successors to `use`. Raises RefusedError if a
        non-descriptor would lead nowhere.

        >>> file.retire("puli", "kutya").action
        'retire'
        """
        return self._maintain("retire", ref, dry_run, use)

    def approve(self, ref: str, *, dry_run: bool = False) -> Change:
        """Authorise a record. Raises RefusedError while it leads to a descriptor.

        >>> file.approve(file.add("pumi", "topic", candidate=True).id).subject
        'pumi'
        """
        return self._maintain("approve", ref, dry_run)

    def delete(self, ref: str, *, dry_run: bool = False) -> Change:
        """Delete a record. Raises RefusedError, naming them, while others refer to it.

        >>> file.delete(file.add("pumi", "topic").id).action
        'delete'
        """
        return self._maintain("delete", ref, dry_run)

    def save(self, before: Record, after: Record, *, dry_run: bool = False) -> Change:
        """Store `after`, an edited copy of the record `before`. Raises RefusedError if the stored
        record is no longer `before`, or the edit would be a fault.

        >>> puli = file.record("puli")
        >>> file.save(puli, puli.with_items(puli.labels)).action
        'edit'
        """
        from authority.editing import entries

        with self._changing("edit", dry_run) as editor:
            entries.save(editor, before, after)
        return editor.change

    def amend(
        self,
        ref: str,
        *,
        add: Iterable[tuple[str, str]] = (),
        remove: Iterable[tuple[str, str]] = (),
        dry_run: bool = False,
    ) -> Change:
        """`add` and `remove` (tag, text) pairs, with the tags of tagged text. Raises NotFoundError
        for an unknown tag or for text that is not there.

        >>> file.amend("puli", add=[("ETO", "636.7")]).differences[0].after
        '636.7'
        """
        from authority.editing import entries

        with self._changing("edit", dry_run) as editor:
            record = editor.get(references.find(editor.session, ref), links=True)
            entries.save(editor, record, entries.amended(editor.session, record, add, remove))
        return editor.change

    def as_text(self, record: Record) -> str:
        """A `record` as tagged text, to edit.

        >>> file.as_text(file.record("puli")).splitlines()[0]
        'puli'
        """
        from authority.editing import entries

        with self._database.reading() as session:
            return entries.entry_text(session, record)

    def from_text(self, record: Record, text: str) -> Record:
        """A copy of a `record` with the edits made to its `text`, to `save`. Raises InputError if
        the text is not one entry.

        >>> file.from_text(file.record("kor"), "korszak").heading
        'korszak'
        """
        from authority.editing import entries

        with self._database.reading() as session:
            return entries.edited(session, record, text)

    def as_marc(self, ref: str) -> str:
        """A whole record as mnemonic MARC, to edit.

        >>> file.as_marc("puli").splitlines()[1]
        '=001  PL0005'
        """
        from authority.editing.marc_editing import MarcView

        with self._database.reading() as session:
            return MarcView(session, references.find(session, ref)).text()

    def save_marc(
        self, ref: str, text: str, *, base: str | None = None, dry_run: bool = False
    ) -> Change:
        """Store the edited `text` of `as_marc`. If the record has changed since `base`, the text
        before the edit, or since the text's 005, only the edit is made. Raises InputError if it is
        not one record, and RefusedError for a new fault or a clash.

        >>> file.save_marc("puli", file.as_marc("puli") + "999 ## $ax").differences[0].after
        '999 ## $ax'
        """
        from authority.editing import marc_editing

        with self._changing("edit", dry_run) as editor:
            marc_editing.save(editor, references.find(editor.session, ref), text, base)
        return editor.change

    def marc_faults(self, ref: str, text: str) -> list[tuple[int, str]]:
        """Where a `text` for `save_marc` newly departs from MARC 21: each fault with its line's
        number, or with 0 if it is the whole record's.

        >>> file.marc_faults("puli", "150 ## $apuli$qx\\n999 ## $a")[0][0]
        2
        """
        from authority.editing import marc_advice
        from authority.editing.marc_editing import MarcView

        with self._database.reading() as session:
            return marc_advice.faults(MarcView(session, references.find(session, ref)), text)

    def marc_completions(self, ref: str, field: str, place: int = 0) -> "list[tuple[Hit, str]]":
        """The records that a half-typed 5XX or 37X `field` of a record may mean, each with the
        field that names it. `place` counts the subfields before the one that is being typed.

        >>> print(file.marc_completions("puli", "550 ## $wm$amacs", 1)[0][1][8:])
        $wm$amacska
        """
        from authority.editing import marc_advice
        from authority.editing.marc_editing import MarcView

        with self._database.reading() as session:
            view = MarcView(session, references.find(session, ref))
            return marc_advice.completions(view, field, place)

    def history(self, ref: str | None = None, *, limit: int | None = None) -> list[Change]:
        """The latest `limit` changes to the file or to one record, newest first.

        >>> file.history("kutya")[0].action
        'import'
        """
        from authority.editing.history import history

        with self._database.reading() as session:
            return history(
                session, references.find(session, ref, deleted=True) if ref else None, limit
            )

    def undo(self, change: int | None = None, *, dry_run: bool = False) -> Change:
        """Take back a `change` by its number, or else the user's latest. Raises RefusedError,
        naming them, if later changes depend on it.

        >>> file.undo().undoes
        1
        """
        from authority.editing.undo import undo

        with self._changing("undo", dry_run) as editor:
            undo(editor, change)
        return editor.change

    def check(self, *, vocabulary: str | None = None, progress: Progress = silent) -> list[Finding]:
        """What the rules find, errors first.

        >>> file.check()[0].severity
        'warning'
        """
        from authority.rules.check import check

        with few_collections(), self._database.reading() as session:
            return check(session, vocabulary, progress)

    def repair(
        self,
        findings: Iterable[Finding],
        *,
        rules: Collection[str] | None = None,
        dry_run: bool = False,
    ) -> Change:
        """Make the repairs that some `findings` have, as one change. `rules` limits it to some
        rules; an unknown one raises NotFoundError. "redundant-broader" is repaired only if `rules`
        names it, or is None and all the findings are of it.

        >>> file.repair(file.check(), rules=["self-link"]).differences
        []
        """
        from authority.editing.repairs import repair

        with self._changing("repair", dry_run) as editor:
            repair(editor, list(findings), rules)
        return editor.change

    def rules(self) -> dict[str, str]:
        """Each rule's name and its default severity.

        >>> file.rules()["cycle"]
        'error'
        """
        from authority.rules.check import DEFAULT_SEVERITIES

        return dict(DEFAULT_SEVERITIES)

    def duplicates(self, *, vocabulary: str | None = None) -> "list[Duplicate]":
        """The pairs of records that are probably one, each with the reason.

        >>> file.duplicates()
        []
        """
        from authority.lookup.duplicates import Evidence, probable_duplicates
        from authority.store import judgements, links, queries
        from authority.store.loader import Loader

        with few_collections(), self._database.reading() as session:
            evidence = {
                record.id: Evidence.of(record)
                for keys in batches(queries.with_evidence(session, vocabulary))
                for record in Loader(session).records(keys, links=False)
            }
            found = list(probable_duplicates(queries.live_briefs(session, vocabulary), evidence))
            # Whoever linked two records has seen both, and knows them to be two.
            linked = {
                (session.public(s), session.public(t)) for s, _r, t in links.everything(session)[0]
            }
            apart = judgements.refused(session, judgements.DUPLICATE)
            return [
                d
                for d in found
                if not (ways := {(d.one.id, d.other.id), (d.other.id, d.one.id)}) & apart
                and (d.reason == "same" or not ways & linked)
            ]

    def conflicts(self) -> list[Conflict]:
        """Where an import met a local edit, and nobody has settled it yet.

        >>> file.conflicts()
        []
        """
        from authority.editing.conflicts import open_conflicts

        with self._database.reading() as session:
            return open_conflicts(session)

    def settle(self, conflict: int, *, take_theirs: bool, dry_run: bool = False) -> Change:
        """Close a `conflict` by its number: `take_theirs`, or keep ours. Raises NotFoundError.

        >>> settled = [file.settle(one.number, take_theirs=True) for one in file.conflicts()]
        """
        from authority.editing.conflicts import settle

        with self._changing("settle", dry_run) as editor:
            settle(editor, conflict, take_theirs)
        return editor.change
