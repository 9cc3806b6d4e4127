"""The workbench's actions that open a dialog or write."""

from collections.abc import Callable
from typing import Any, Protocol

from textual.widgets import Input

from authority import AuthorityFile, Conflict, Duplicate
from thesaurus import Brief, Link, Record, Vocabulary
from thesaurus.records import Item
from thesaurus.text.folding import printable
from thesaurus.text.messages import _
from tui.actions import ACTIONS, MAINTENANCE
from tui.background import background, tell
from tui.screens.copy_form import CopyForm
from tui.screens.dialog import Dialog, Menu, Operation, Preview, Report
from tui.screens.exchange import ExportForm, ImportForm
from tui.screens.heading_form import HeadingForm
from tui.screens.help import help_lines
from tui.screens.item_form import ItemForm
from tui.screens.link_form import LinkForm
from tui.screens.maintenance_forms import MergeForm, SplitForm, SuccessorsForm
from tui.widgets.reader import Reader
from tui.widgets.worklist import Task


class Desk(Protocol):
    """What the tasks need of the main screen."""

    file: AuthorityFile
    vocabularies: dict[str, Vocabulary]
    reader: Reader

    @property
    def search(self) -> Input: ...

    def filters(self) -> dict[str, Any]: ...

    def changed(self, result: object) -> None: ...


class Tasks:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._file, self._reader = desk, desk.file, desk.reader

    def run(self, name: str) -> None:
        action = getattr(self, f"_{name}")
        id = self._reader.record_id
        if not ACTIONS[name].needs_record:
            action()
        elif id and self._reader.record:
            # The entry shows only the first links; an edit needs the whole record as it is now.
            background(self._reader, "task", lambda: self._file.record(id), action)
        else:
            tell(self._reader, _("Find a record first."))

    def _open(self, dialog: Dialog) -> None:
        self._reader.app.push_screen(dialog, self._desk.changed)

    def _choose(
        self, title: str, choices: list[tuple[str, Any]], then: Callable[[Any], None]
    ) -> None:
        self._reader.app.push_screen(
            Menu(title, choices), lambda value: None if value is None else then(value)
        )

    def _preview(self, title: str, operation: Operation) -> None:
        background(
            self._reader, "task", lambda: operation(True),
            lambda change: self._open(Preview(title, change, operation)),
            lambda reason: self._open(Report(title, [reason])),
        )  # fmt: skip

    def _chosen_item(self) -> Item | None:
        entry = self._reader.entry
        return entry.line.item if entry.has_focus and entry.line else None

    def _help(self) -> None:
        self._open(Report(_("Help"), help_lines()))

    def _new(self) -> None:
        desk, shown, filters = self._desk, self._reader.record, self._desk.filters()
        vocabulary = filters["vocabulary"] or (shown.vocabulary if shown else None)
        self._open(
            HeadingForm(
                self._file,
                desk.vocabularies,
                None,
                desk.search.value,
                filters["kind"] or "topic",
                vocabulary,
            )
        )

    def _edit(self, record: Record) -> None:
        item, entry = self._chosen_item(), self._reader.entry
        chosen = entry.line.field if entry.has_focus and entry.line else ""
        if name := {"uses": "uses", "record": "thesaurus"}.get(chosen):
            self._open(ItemForm(self._file, record, record.labels[0].language, None, name))
        elif item is None or isinstance(item, Link):
            self._rename(record)
        else:
            self._add_item(record, item)

    def _rename(self, record: Record) -> None:
        self._open(HeadingForm(self._file, self._desk.vocabularies, record))

    def _add_item(self, record: Record, item: Item | None = None) -> None:
        self._open(ItemForm(self._file, record, record.labels[0].language, item))

    def _link(self, record: Record) -> None:
        background(
            self._reader,
            "task",
            self._file.relations,
            lambda held: self._open(LinkForm(self._file, record, held)),
        )

    def _remove(self, record: Record) -> None:
        if item := self._chosen_item():
            after = record.with_items(held for held in record.items() if held != item)
            self._preview(
                _("Remove the chosen line"),
                lambda dry_run: self._file.save(record, after, dry_run=dry_run),
            )
        else:
            tell(self._reader, _("Move to a line of the entry first."))

    def _undo(self) -> None:
        self.undo(None)

    def undo(self, number: int | None) -> None:
        previewed = [number]

        def operation(dry_run: bool) -> Any:
            change = self._file.undo(previewed[0], dry_run=dry_run)
            previewed[0] = change.undoes
            return change

        self._preview(_("Undo"), operation)

    def _maintain(self, record: Record) -> None:
        self._choose(
            record.heading, [(_(ACTIONS[name].help), name) for name in MAINTENANCE], self.run
        )

    def _merge(self, record: Record) -> None:
        self._open(MergeForm(self._file, record.id))

    def _split(self, record: Record) -> None:
        self._open(SplitForm(self._file, record))

    def _demote(self, record: Record) -> None:
        self._open(SuccessorsForm(self._file, record, demoting=True))

    def _retire(self, record: Record) -> None:
        self._open(SuccessorsForm(self._file, record, demoting=False))

    def _swap(self, record: Record) -> None:
        title = _("Swap the heading with a variant")

        def swap(text: str) -> None:
            self._preview(title, lambda dry_run: self._file.swap(record.id, text, dry_run=dry_run))

        if texts := [*record.variants, *(link.heading for link in record.related("ufor"))]:
            self._choose(title, [(text, text) for text in texts], swap)
        else:
            tell(self._reader, _("This record has no variants."))

    def _approve(self, record: Record | Brief) -> None:
        self._preview(
            _("Approve"), lambda dry_run: self._file.approve(record.id or "", dry_run=dry_run)
        )

    def _delete(self, record: Record) -> None:
        self._preview(
            _("Delete the record"), lambda dry_run: self._file.delete(record.id, dry_run=dry_run)
        )

    def _copy(self, text: str) -> None:
        self._reader.app.copy_to_clipboard(printable(text))
        tell(self._reader, _("Copied: {text}", text=text))

    def _copy_heading(self, record: Record) -> None:
        self._copy(record.heading)

    def _copy_field(self, record: Record) -> None:
        background(self._reader, "task", lambda: self._file.field(record.id), self._copy)

    def _copy_record(self) -> None:
        self._open(CopyForm(self._file, self._desk.vocabularies, self._desk.search.value))

    def _import(self) -> None:
        self._open(ImportForm(self._file))

    def _export(self) -> None:
        self._open(ExportForm(self._file, self._desk.vocabularies))

    def deal_with(self, task: Task) -> None:
        file = self._file
        if isinstance(task, Brief):
            self._approve(task)
        elif isinstance(task, Duplicate):
            self._open(MergeForm(file, task.other.id or "", task.one.id))
        elif isinstance(task, Conflict):
            self._settle(task)
        elif task.repair:
            self._preview(_("Repair"), lambda dry_run: file.repair([task], dry_run=dry_run))
        elif task.rule in ("duplicate-heading", "shared-mapping"):
            self._open(MergeForm(file, task.records[1], task.records[0]))
        else:
            self._reader.focus_view()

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
