"""Work lists: each row leads to its record and to its repair."""

from collections.abc import Sequence
from dataclasses import dataclass

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message
from textual.widgets import OptionList, Select, Static
from textual.widgets.option_list import Option

from authority import AuthorityFile, Conflict, Duplicate
from thesaurus import Brief, Finding
from thesaurus.text.messages import _, later
from tui import wording
from tui.background import background
from tui.widgets.browser import PAGE
from tui.widgets.literal import literal

Task = Finding | Duplicate | Brief | Conflict
LISTS = {
    "findings": later("Findings"),
    "duplicates": later("Probable duplicates"),
    "candidates": later("Candidates"),
    "conflicts": later("Update conflicts"),
}


def _described(task: Task) -> tuple[str, str | None]:
    if isinstance(task, Finding):
        return wording.finding_line(task), task.records[0]
    if isinstance(task, Duplicate):
        return wording.duplicate_line(task), task.one.id
    return (task.heading if isinstance(task, Brief) else wording.conflict_line(task)), task.id


class WorkList(Vertical):
    @dataclass
    class Chosen(Message):
        task: Task

    def __init__(self, file: AuthorityFile) -> None:
        super().__init__()
        self._file = file
        self.tasks: Sequence[Task] = []
        self.rows = OptionList()
        self._which = Select(
            [(_(n), key) for key, n in LISTS.items()], allow_blank=False, compact=True, id="list"
        )
        self._note = Static(classes="note")
        self._wanted = False

    def compose(self) -> ComposeResult:
        yield from (self._which, self._note, self.rows)

    def on_select_changed(self, event: Select.Changed) -> None:
        event.stop()
        if self._wanted:
            self.rows.highlighted = None
            self.load(self._vocabulary)

    def load(self, vocabulary: str | None) -> None:
        self._wanted, self._vocabulary = True, vocabulary
        file, which = self._file, self._which.value

        def tasks() -> Sequence[Task]:
            if which == "findings":
                return file.check(vocabulary=vocabulary)
            if which == "duplicates":
                return file.duplicates(vocabulary=vocabulary)
            if which == "candidates":
                return file.browse(status="candidate", vocabulary=vocabulary, limit=2**31 - 1)
            return file.conflicts()

        self._note.update(literal(_("Working…")))
        background(self, "list", tasks, self._show)

    def _show(self, tasks: Sequence[Task]) -> None:
        at, self.tasks = self.rows.highlighted or 0, tasks
        note = _("To do: {count}. Enter: deal with it.", count=len(tasks))
        self._note.update(literal(note if tasks else _("Nothing to do here.")))
        self.rows.clear_options()
        self._extend(at + PAGE)
        self.rows.highlighted = min(at, len(tasks) - 1) if tasks else None

    def _extend(self, count: int) -> None:
        for task in self.tasks[self.rows.option_count : count]:
            self.rows.add_options([Option(literal(_described(task)[0])), None])

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if event.option_list is self.rows:
            self._extend(event.option_index + PAGE)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if event.option_list is self.rows:
            event.stop()
            self.post_message(self.Chosen(self.tasks[event.option_index]))

    @property
    def record_id(self) -> str | None:
        at = self.rows.highlighted
        return None if at is None or at >= len(self.tasks) else _described(self.tasks[at])[1]
