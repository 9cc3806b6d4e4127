"""A form about files: a picker, progress that can be cancelled, and the report."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from rich.text import Text, TextType
from textual import on
from textual.widget import Widget
from textual.widgets import Button, Checkbox, DirectoryTree, Input, ProgressBar, Select, Static

from authority import AuthorityFile, CancelledError
from authority.reports import Progress
from thesaurus.text.messages import _
from tui.screens.dialog import Dialog, Menu, Report
from tui.widgets.literal import literal
from tui.widgets.picker import row

T = TypeVar("T")
SEVERAL = "; "
LISTED = 200


class FileTree(DirectoryTree):
    ICON_FILE, ICON_NODE, ICON_NODE_EXPANDED = "  ", "▸ ", "▾ "

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return [path for path in paths if not path.name.startswith(".")]

    def process_label(self, label: TextType) -> Text:
        return literal(label, one_line=True) if isinstance(label, str) else label


def choice(
    automatic: str, options: Iterable[tuple[Any, str]], id: str, value: str = ""
) -> Select[str]:
    return Select([(automatic, ""), *options], value=value, allow_blank=False, compact=True, id=id)


class Transfer(Dialog):
    takes_several = False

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

    def paths(self) -> list[str]:
        typed = self.path.value.strip().strip('"')
        pieces = [typed] if os.path.exists(typed) else typed.split(SEVERAL)
        return [os.path.expanduser(piece) for piece in pieces if piece]

    def when_writable(self, typed: str, write: Callable[[str], None]) -> None:
        path = os.path.expanduser(typed.strip().strip('"'))
        if not os.path.basename(path):
            self.refuse(_("Name the file first."))
        elif os.path.exists(path):
            choices = [(_("Choose another name"), False), (_("Replace it"), True)]
            title = f"{_('That file exists')}: {os.path.basename(path)}"
            self.ask(Menu(title, choices), lambda _yes: write(path))
        else:
            write(path)

    def on_directory_tree_file_selected(self, event: DirectoryTree.FileSelected) -> None:
        paths, new = self.paths() if self.takes_several else [], str(event.path)
        self.path.value = SEVERAL.join([p for p in paths if p != new] + [new] * (new not in paths))
        self.path.cursor_position = len(self.path.value)

    def on_directory_tree_directory_selected(self, event: DirectoryTree.DirectorySelected) -> None:
        if not self.takes_several:
            self.path.value = os.path.join(event.path, os.path.basename(self.path.value))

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
