"""What all tasks share: the main screen, menus and previews."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

from textual.widgets import Input

from authority import AuthorityFile
from thesaurus import Vocabulary
from thesaurus.text.messages import _
from tui.actions import ACTIONS, MARKED, RECORD
from tui.background import background, tell
from tui.screens.dialog import Dialog, Menu, Operation, Preview, Report
from tui.widgets.finder import Finder
from tui.widgets.reader import Reader
from tui.widgets.selection import Selection

T = TypeVar("T")
Then = Callable[[Any], None]


class Desk(Protocol):
    """What the tasks need of the main screen."""

    file: AuthorityFile
    vocabularies: dict[str, Vocabulary]
    selection: Selection
    finder: Finder
    reader: Reader

    @property
    def search(self) -> Input: ...

    def filters(self) -> dict[str, Any]: ...

    def changed(self, result: object, lists: bool = True) -> None: ...

    def selected(self) -> None: ...


class Runner:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._file, self._reader = desk, desk.file, desk.reader

    def run(self, name: str) -> None:
        action, needs = getattr(self, f"_{name}"), ACTIONS[name].needs
        shown, marked = self._reader.record, self._desk.selection.marked
        if not needs:
            action()
        elif needs == MARKED and marked:
            action(list(marked), _("marked records: {count}", count=len(marked)))
        elif shown and (id := self._reader.record_id):
            # The entry shows only the first links, and may still be that of the record before.
            then = action if needs == RECORD else lambda held: action([held.id], held.heading)
            self._read(lambda: self._file.record(id, links=needs == RECORD), then)
        else:
            tell(self._reader, _("Find a record first."))

    def _read(self, job: Callable[[], T], then: Callable[[T], Any]) -> None:
        background(self._reader, "task", job, then)

    def _open(self, dialog: Dialog, then: Then | None = None) -> None:
        """`then` takes the place of showing the file anew, if the dialog was not just left."""

        def closed(result: object) -> None:
            if result is not None:
                (then or self._desk.changed)(result)

        self._reader.app.push_screen(dialog, closed)

    def _choose(self, title: str, choices: Sequence[tuple[str, Any]], then: Then) -> None:
        self._open(Menu(title, choices), then)

    def _choose_action(self, title: str, names: Sequence[str]) -> None:
        self._choose(title, [(_(ACTIONS[name].help), name) for name in names], self.run)

    def _preview(self, title: str, operation: Operation, then: Then | None = None) -> None:
        background(
            self._reader, "task", lambda: operation(True),
            lambda change: self._open(Preview(title, change, operation), then),
            lambda reason: self._open(Report(title, [reason])),
        )  # fmt: skip
