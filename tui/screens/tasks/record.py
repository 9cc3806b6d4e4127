"""Adding a record, and editing, maintaining and copying the one that is shown."""

from typing import Any

from thesaurus import Link, Record
from thesaurus.displays.entry import Line
from thesaurus.text.folding import printable
from thesaurus.text.messages import _
from tui import clipboard
from tui.background import tell
from tui.screens.heading_form import HeadingForm
from tui.screens.item_form import ItemForm
from tui.screens.maintenance_forms import MergeForm, SplitForm, SuccessorsForm
from tui.screens.marc_editor import MarcEditor
from tui.screens.tasks.base import Runner, Then


class RecordTasks(Runner):
    def _chosen_line(self) -> Line | None:
        return self._reader.entry.line if self._reader.entry.has_focus else None

    def _new(self, text: str = "", kind: str = "", then: Then | None = None) -> None:
        desk, shown, filters = self._desk, self._reader.record, self._desk.filters()
        form = HeadingForm(
            self._file,
            desk.vocabularies,
            text=text or desk.search.value,
            kind=kind or filters["kind"] or "topic",
            vocabulary=filters["vocabulary"] or (shown.vocabulary if shown else None),
        )
        self._open(form, then)

    def _new_like(self, record: Record) -> None:
        self._open(HeadingForm(self._file, self._desk.vocabularies, like=record))

    def _edit(self, record: Record) -> None:
        line, language = self._chosen_line(), record.labels[0].language
        if self._reader.shows_marc:
            self._edit_marc(record)
        elif line and (name := {"uses": "uses", "record": "thesaurus"}.get(line.field)):
            self._open(ItemForm(self._file, record, language, None, name))
        elif line and line.item and not isinstance(line.item, Link):
            self._open(ItemForm(self._file, record, language, line.item))
        else:
            self._rename(record)

    def _edit_marc(self, record: Record) -> None:
        self._read(
            lambda: self._file.as_marc(record.id),
            lambda text: self._open(MarcEditor(self._file, record, text)),
        )

    def _rename(self, record: Record) -> None:
        self._open(HeadingForm(self._file, self._desk.vocabularies, record))

    def _add_item(self, record: Record) -> None:
        self._open(ItemForm(self._file, record, record.labels[0].language, None))

    def _remove(self, record: Record) -> None:
        file, line, title = self._file, self._chosen_line(), _("Remove the chosen line")
        if line and line.uri:
            gone = [record.id]
            self._preview(
                title, lambda dry_run: file.collect(line.uri, remove=gone, dry_run=dry_run)
            )
        elif line and line.item:
            after = record.with_items(held for held in record.items() if held != line.item)
            self._preview(title, lambda dry_run: file.save(record, after, dry_run=dry_run))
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

    def _merge(self, record: Record) -> None:
        self._open(MergeForm(self._file, record.id))

    def _split(self, record: Record) -> None:
        self._open(SplitForm(self._file, record))

    def _demote(self, record: Record) -> None:
        self._open(SuccessorsForm(self._file, [record.id], record.heading, demoting=True))

    def _swap(self, record: Record) -> None:
        title = _("Swap the heading with a variant")

        def swap(text: str) -> None:
            self._preview(title, lambda dry_run: self._file.swap(record.id, text, dry_run=dry_run))

        if texts := [*record.variants, *(link.heading for link in record.related("ufor"))]:
            self._choose(title, [(text, text) for text in texts], swap)
        else:
            tell(self._reader, _("This record has no variants."))

    def _delete(self, record: Record) -> None:
        self._preview(
            _("Delete the record"), lambda dry_run: self._file.delete(record.id, dry_run=dry_run)
        )

    def _copy(self, text: str) -> None:
        def say(is_sure: bool) -> None:
            unsure = _(
                "Sent to the terminal, which may not pass it to the clipboard: {text}", text=text
            )
            tell(self._reader, _("Copied: {text}", text=text) if is_sure else unsure)

        self._reader.app.copy_to_clipboard(printable(text))
        self._read(lambda: clipboard.to_system(printable(text)), say)

    def _copy_heading(self, record: Record) -> None:
        self._copy(record.heading)

    def _copy_field(self, record: Record) -> None:
        self._read(lambda: self._file.field(record.id), self._copy)
