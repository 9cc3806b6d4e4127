"""Dealing with the rows of the work lists."""

from authority import Change, Conflict, Duplicate, Proposal
from authority.catalogue.tally import Frequent
from authority.catalogue.verdicts import CORRECTABLE
from thesaurus import Brief, Record
from thesaurus.records import EQUIVALENT
from thesaurus.text.messages import _
from tui.background import background, tell
from tui.screens.dialog import Report
from tui.screens.item_form import ItemForm
from tui.screens.maintenance_forms import MergeForm
from tui.screens.tasks.base import Then
from tui.screens.tasks.record import RecordTasks
from tui.screens.verify_forms import MatchForm, Verified, VerifyForm
from tui.work import Task


class WorkTasks(RecordTasks):
    _verified: Verified | None = None

    def deal_with(self, task: Task, answer: bool | None) -> None:
        file, work = self._file, self._desk.finder.work
        if isinstance(task, Brief) and work.which == "lacking":
            self._translate(task, *work.subject)
        elif isinstance(task, Brief):
            id = task.id or ""
            self._preview(_("Approve"), lambda dry_run: file.approve(id, dry_run=dry_run))
        elif isinstance(task, Duplicate):
            self._judge(task, answer)
        elif isinstance(task, Proposal):
            work.action_judge(True)
        elif isinstance(task, Frequent):
            self._take_up(task)
        elif isinstance(task, Conflict):
            self._settle(task)
        elif task.repair:
            self._preview(_("Repair"), lambda dry_run: file.repair([task], dry_run=dry_run))
        elif task.rule in ("duplicate-heading", "shared-mapping"):
            self._open(MergeForm(file, task.records[1], task.records[0]))
        else:
            self._reader.focus_view()

    def finish(self) -> None:
        work = self._desk.finder.work
        if work.answers and work.which != "catalogue":
            yes, no = ([(a, b) for (a, b), x in work.answers.items() if x == y] for y in (1, 0))

            def saved(change: Change) -> None:
                work.answers.clear()
                self._desk.changed(change)

            self._preview(
                _("Proposed equivalents"),
                lambda dry_run: self._file.decide(accept=yes, refuse=no, dry_run=dry_run),
                saved,
            )
        elif work.which == "catalogue":
            self._verify()

    def _dropping(self, task: Task, record: str | None = None) -> Then:
        """A list that takes long to make is not made anew after each of its rows."""

        def done(result: object) -> None:
            self._desk.finder.work.drop(task, record)
            self._desk.changed(result, lists=False)

        return done

    def _translate(self, brief: Brief, language: str) -> None:
        def ask(record: Record) -> None:
            form = ItemForm(
                self._file, record, record.labels[0].language, None, EQUIVALENT, language
            )
            self._open(form, self._dropping(brief))

        self._read(lambda: self._file.record(brief.id or ""), ask)

    def _judge(self, pair: Duplicate, answer: bool | None) -> None:
        file, stays, goes = self._file, pair.one.id or "", pair.other.id or ""
        if answer is None:
            self._open(MergeForm(file, goes, stays))
        elif answer:
            self._preview(
                _("Merge into another record"),
                lambda dry_run: file.merge(goes, stays, dry_run=dry_run),
                self._dropping(pair, goes),
            )
        else:
            # Off the list at once, so that the next key is about the next pair.
            self._desk.finder.work.drop(pair)
            background(
                self._reader,
                f"{stays} {goes}",
                lambda: file.tell_apart(stays, goes),
                lambda _change: tell(self._reader, _("Saved. Ctrl+Z takes it back.")),
            )

    def _settle(self, conflict: Conflict) -> None:
        def settle(theirs: bool) -> None:
            self._preview(
                _("Settle"),
                lambda dry_run: self._file.settle(
                    conflict.number, take_theirs=theirs, dry_run=dry_run
                ),
            )

        choices = [
            (_("Keep ours: {text}", text=conflict.ours or "–"), False),
            (_("Take theirs: {text}", text=conflict.theirs or "–"), True),
        ]
        self._choose(conflict.heading, choices, settle)

    def _verify(self) -> None:
        def show(verified: Verified) -> None:
            finder, self._verified = self._desk.finder, verified
            finder.work.catalogue = [x for x in verified.tally.rows() if x.status != "authorised"]
            finder.work.choose("catalogue")
            finder.show_tab("work")

        vocabulary = self._desk.filters()["vocabulary"]
        self._open(VerifyForm(self._file, vocabulary, self._verified), show)

    def _take_up(self, row: Frequent) -> None:
        checked, done = row.checked, self._dropping(row)

        def act(is_new: bool) -> None:
            if is_new:
                self._new(checked.main, checked.kind, done)
            else:
                self._open(MatchForm(self._file, checked), done)

        if row.status in CORRECTABLE:
            tell(self._reader, _("The corrected copy will have it right. Ctrl+S writes one."))
        elif row.status in ("unknown", "suggestion"):
            choices = [(_("Match it to a record"), False), (_("Add it as a new heading"), True)]
            self._choose(checked.main, choices if checked.candidates else choices[::-1], act)
        else:
            self._open(Report(row.heading, [row.reason]))
