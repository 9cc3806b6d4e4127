"""Import and export: a file picker, progress that can be cancelled, and the report."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from rich.text import Text, TextType
from textual import on
from textual.widget import Widget
from textual.widgets import Button, Checkbox, DirectoryTree, Input, ProgressBar, Select, Static

from authority import AuthorityFile, CancelledError, ImportReport
from authority.formats.encodings import ENCODINGS
from authority.formats.registry import FORMATS
from authority.reports import Progress
from thesaurus.displays.lists import TITLES
from thesaurus.text.messages import _
from tui import wording
from tui.screens.dialog import Dialog, Menu, Report
from tui.widgets.literal import literal
from tui.widgets.picker import row
from tui.widgets.tick import Tick

T = TypeVar("T")
_SEVERAL = "; "
_LISTED = 200


class FileTree(DirectoryTree):
    ICON_FILE, ICON_NODE, ICON_NODE_EXPANDED = "  ", "▸ ", "▾ "

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return [path for path in paths if not path.name.startswith(".")]

    def process_label(self, label: TextType) -> Text:
        return literal(label, one_line=True) if isinstance(label, str) else label


def choice(automatic: str, options: Iterable[tuple[Any, str]], id: str) -> Select[str]:
    return Select([(automatic, ""), *options], allow_blank=False, compact=True, id=id)


class Transfer(Dialog):
    def __init__(self, file: AuthorityFile, title: str, submit: str, placeholder: str) -> None:
        super().__init__(title, submit, "large")
        self.file = file
        self.path = Input(placeholder=placeholder, compact=True, id="path", select_on_focus=False)
        self._tree = FileTree(Path.cwd())
        self._bar, self._stage = ProgressBar(show_eta=False), Static()
        self._meter = row("", self._stage, self._bar)
        self._cancelled = False

    def options(self) -> Iterable[Widget]:
        return ()

    def fields(self) -> Iterable[Widget]:
        self._stage.styles.width = 16
        self._meter.display = False
        yield row(_("File"), self.path, Button(_("Up a folder"), id="up", compact=True))
        yield self._tree
        yield from self.options()
        yield self._meter

    def chosen(self, id: str) -> str | None:
        widget = self.query_one(f"#{id}")
        return str(widget.value).strip() or None if isinstance(widget, Input | Select) else None

    def ticked(self, id: str) -> bool:
        return self.query_one(f"#{id}", Checkbox).value

    @property
    def has_unsaved_work(self) -> bool:
        return self.busy

    @on(Button.Pressed, "#up")
    def _go_up(self) -> None:
        self._tree.path = Path(self._tree.path).absolute().parent

    def action_leave(self) -> None:
        self._cancelled = True
        super().action_leave()

    def on_unmount(self) -> None:
        self._cancelled = True

    def refuse(self, reason: str) -> None:
        self._meter.display = False
        super().refuse(reason)

    def transfer(
        self, job: Callable[[Progress], T], lines: Callable[[T], Iterable[str]], final: bool = True
    ) -> None:
        def progress(stage: str, done: int, total: int) -> None:
            if self._cancelled:
                raise CancelledError
            self.call_later(self._show_progress, stage, done, total)

        def finished(result: T) -> None:
            self._meter.display = False
            self.app.push_screen(Report(_("Report"), lines(result)), lambda _closed: closed(result))

        def closed(result: T) -> None:
            if final:
                self.dismiss(result)

        self._cancelled, self._meter.display = False, True
        self.perform(lambda: job(progress), finished)

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self._stage.update(literal(stage))
        self._bar.update(total=total or None, progress=done)


class ImportForm(Transfer):
    def __init__(self, file: AuthorityFile) -> None:
        super().__init__(
            file, _("Import files"), _("Import"), _("Type a path, or choose files below")
        )

    def options(self) -> Iterable[Widget]:
        yield row(
            _("Vocabulary"),
            Input(placeholder=_("found or named by itself"), compact=True, id="vocabulary"),
        )
        yield row(
            _("Encoding"), choice(_("automatic"), ((name, name) for name in ENCODINGS), "encoding")
        )
        yield Tick(_("Only show what would change."), compact=True, id="dry-run")
        yield Tick(
            _("The files are the whole vocabulary: retire what they lack."), compact=True, id="full"
        )

    def _paths(self) -> list[str]:
        typed = self.path.value.strip().strip('"')
        pieces = [typed] if os.path.exists(typed) else typed.split(_SEVERAL)
        return [os.path.expanduser(piece) for piece in pieces if piece]

    def on_directory_tree_file_selected(self, event: DirectoryTree.FileSelected) -> None:
        paths, new = self._paths(), str(event.path)
        self.path.value = _SEVERAL.join([p for p in paths if p != new] + [new] * (new not in paths))
        self.path.cursor_position = len(self.path.value)

    def submit(self) -> None:
        paths, dry_run = self._paths(), self.ticked("dry-run")
        options: dict[str, Any] = {name: self.chosen(name) for name in ("vocabulary", "encoding")}
        options |= {"dry_run": dry_run, "full_release": self.ticked("full")}

        def lines(report: ImportReport) -> Iterable[str]:
            yield wording.import_summary(report)
            if dry_run:
                yield _("This was a dry run: nothing was changed.")
                yield from list(wording.difference_lines(report.differences))[:_LISTED]
            yield from map(wording.conflict_line, report.conflicts[:_LISTED])
            yield from wording.warning_lines(report, _LISTED)

        self.transfer(
            lambda progress: self.file.import_files(*paths, progress=progress, **options),
            lines,
            not dry_run,
        )


class ExportForm(Transfer):
    def __init__(self, file: AuthorityFile, vocabularies: Iterable[str]) -> None:
        super().__init__(
            file, _("Export or print"), _("Export"), _("Such as tezaurusz.mrc, .xml, .ttl or .html")
        )
        self._vocabularies = list(vocabularies)

    def options(self) -> Iterable[Widget]:
        formats = [
            *((name, name) for name in FORMATS),
            *((_(title), form) for form, title in TITLES.items()),
        ]
        yield row(_("Format"), choice(_("by the file's ending"), formats, "format"))
        yield row(
            _("Vocabulary"),
            choice(
                _("all vocabularies"), ((literal(n), n) for n in self._vocabularies), "vocabulary"
            ),
        )
        yield row(
            _("MARC dialect"),
            choice(_("automatic"), [("MARC 21", "marc21"), ("OSZK", "oszk")], "dialect"),
        )
        yield Tick(_("Include the candidates."), compact=True, id="candidates")

    def on_directory_tree_file_selected(self, event: DirectoryTree.FileSelected) -> None:
        self.path.value = str(event.path)

    def on_directory_tree_directory_selected(self, event: DirectoryTree.DirectorySelected) -> None:
        self.path.value = os.path.join(event.path, os.path.basename(self.path.value))

    def submit(self) -> None:
        path = os.path.expanduser(self.path.value.strip())
        if not os.path.basename(path):
            self.refuse(_("Name the file first."))
        elif os.path.exists(path):
            choices = [(_("Choose another name"), False), (_("Replace it"), True)]
            self.ask(Menu(_("That file exists"), choices), lambda _yes: self._write(path))
        else:
            self._write(path)

    def _write(self, path: str) -> None:
        format, vocabulary, dialect = map(self.chosen, ("format", "vocabulary", "dialect"))
        format = format or ("alphabetical" if path.lower().endswith((".html", ".htm")) else None)
        candidates, file = self.ticked("candidates"), self.file
        if format in TITLES:
            form = format
            self.transfer(
                lambda progress: file.print_list(
                    form, path, vocabulary=vocabulary, progress=progress
                ),
                lambda count: [_("Records in {file}: {count}", file=path, count=count)],
            )
        else:
            self.transfer(
                lambda progress: file.export(
                    path,
                    format=format,
                    vocabulary=vocabulary,
                    dialect=dialect,
                    candidates=candidates,
                    progress=progress,
                ),
                lambda report: [
                    *wording.export_summary(report),
                    *wording.warning_lines(report, _LISTED),
                ],
            )
