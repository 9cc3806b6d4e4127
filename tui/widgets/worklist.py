"""Work lists, by group: each row leads to its record and to its repair."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widgets import Input, OptionList, Select, Static
from textual.widgets.option_list import Option

from authority import AuthorityFile, Duplicate, Proposal
from thesaurus.text.folding import fold
from thesaurus.text.messages import _
from tui import work
from tui.background import background
from tui.widgets.browser import PAGE
from tui.widgets.literal import literal
from tui.widgets.selection import Selection
from tui.work import LISTS, Row, Task

Subjects = dict[str, tuple[str, ...]]
_SIGNS = {True: "[+] ", False: "[–] ", None: ""}


class WorkList(Vertical):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y,i,Y,I", "judge(True)", show=False),
        Binding("n,N", "judge(False)", show=False),
        Binding("ctrl+s", "finish", show=False),
        Binding("slash", "filter", show=False),
        Binding("left", "group(-1)", show=False, priority=True),
        Binding("right", "group(1)", show=False, priority=True),
    ]

    @dataclass
    class Chosen(Message):
        task: Task
        answer: bool | None = None

    class Finished(Message):
        """The user asked to save the answers, or to correct the catalogue."""

    def __init__(self, file: AuthorityFile, selection: Selection) -> None:
        super().__init__()
        self._file, self._selection = file, selection
        self.rows = OptionList()
        # What `verify` found last, and the answers to proposals that are not saved yet.
        self.catalogue: list[Task] = []
        self.answers: dict[tuple[str, ...], bool] = {}
        self._groups: dict[str, list[Row]] = {}
        # A string is the title of a group.
        self._shown: list[Row | str] = []
        self._subjects: Subjects = {}
        titles = [(_(kind.title), key) for key, kind in LISTS.items()]
        self._which = Select(titles, allow_blank=False, compact=True, id="list")
        self._subject, self._group = (
            Select([("", "")], allow_blank=False, compact=True, id=id) for id in ("about", "group")
        )
        self._filter = Input(placeholder=_("/ filter"), compact=True, id="words")
        self._note = Static(classes="note")
        self._wanted = False

    def compose(self) -> ComposeResult:
        yield Horizontal(self._which, self._subject, self._group, self._filter)
        yield from (self._note, self.rows)

    @property
    def which(self) -> str:
        return str(self._which.value)

    @property
    def subject(self) -> tuple[str, ...]:
        return self._subjects.get(str(self._subject.value), ())

    def choose(self, which: str) -> None:
        self._which.value = which

    def choose_next(self) -> None:
        names = list(LISTS)
        self.choose(names[(names.index(self.which) + 1) % len(names)])

    def on_select_changed(self, event: Select.Changed) -> None:
        event.stop()
        if self._wanted:
            self.rows.highlighted = None
            self.rows.focus()
            self.redraw() if event.select is self._group else self.load(self._vocabulary)

    def load(self, vocabulary: str | None) -> None:
        self._wanted, self._vocabulary = True, vocabulary
        file, which, about = self._file, self.which, str(self._subject.value)

        def tasks() -> tuple[Subjects, str, Sequence[Task]]:
            subjects = work.subjects(file, which, vocabulary)
            chosen = about if about in subjects else next(iter(subjects), "")
            if which == "catalogue":
                return subjects, chosen, self.catalogue
            return subjects, chosen, work.tasks(file, which, vocabulary, subjects.get(chosen, ()))

        self._note.update(literal(_("Working…")))
        # Until the list is there, a key must not act on a row of the last one.
        self.rows.set_class(True, "-stale")
        background(self, "list", tasks, lambda found: self._show(*found))

    def _show(self, subjects: Subjects, chosen: str, tasks: Sequence[Task]) -> None:
        self._subjects, self._groups = subjects, defaultdict(list)
        for row in map(work.row_of, tasks):
            self._groups[row.group].append(row)
        self.rows.remove_class("-stale")
        self._offer(self._subject, {name: name for name in subjects}, chosen)
        self._regroup()

    def _offer(self, select: Select[str], names: dict[str, str], value: object) -> None:
        with self.prevent(Select.Changed):
            select.set_options([(literal(n), key) for key, n in (names or {"": ""}).items()])
            select.value = str(value) if value in names else next(iter(names), "")
            # The text of the chosen one may have changed, though its value has not.
            select.mutate_reactive(Select.value)  # type: ignore[misc]
        select.display = bool(names)

    def _regroup(self) -> None:
        names = {name: f"{len(rows)} {name}" for name, rows in self._groups.items() if rows}
        whole = {"": _("all groups")} | names if len(names) > 1 else {}
        self._offer(self._group, whole, self._group.value)
        self.redraw()

    def drop(self, task: Task, record: str | None = None) -> None:
        """Take off a row that is done, and the others about a `record` that is gone."""
        for rows in self._groups.values():
            rows[:] = [row for row in rows if row.task != task and record not in row.records]
        self.catalogue = [held for held in self.catalogue if held != task]
        self._regroup()

    @on(Input.Changed)
    def redraw(self) -> None:
        at, words, self._shown = self.rows.highlighted or 0, fold(self._filter.value).split(), []
        for name, rows in self._groups.items():
            if words:
                rows = [x for x in rows if all(w in fold(f"{name} {x.text}") for w in words)]
            if rows and self._group.value in ("", name):
                self._shown += [*[f"{name}: {len(rows)}"] * bool(name), *rows]
        self.rows.clear_options()
        self._extend(at + PAGE)
        places = [n for n, row in enumerate(self._shown) if isinstance(row, Row)]
        self.rows.highlighted = next((n for n in places if n >= at), max(places, default=None))
        self._note.update(literal(self._advice(len(places)), one_line=True))
        if not places:
            self.post_message(self.Emptied())

    class Emptied(Message):
        """No row is left to point at."""

    def _advice(self, count: int) -> str:
        if not count and self.which == "catalogue":
            return _("Ctrl+S verifies a catalogue.")
        if not count:
            return _("Nothing to do here. F9: next list")
        said = [_("To do: {count}", count=count), _(LISTS[self.which].keys)]
        return " · ".join([*said, *[_("←→ group")] * self._group.display, _("F9: next list")])

    def _text(self, row: Row) -> Text:
        mark = self._selection.mark(next(iter(row.records), None))
        sign = _SIGNS[self.answers.get(row.records)] * isinstance(row.task, Proposal)
        return Text.assemble(mark, literal(sign + row.text))

    def _extend(self, count: int) -> None:
        self.rows.add_options(
            Option(literal(row, "bold"), disabled=True) if isinstance(row, str)
            else Option(self._text(row))
            for row in self._shown[self.rows.option_count : count]
        )  # fmt: skip

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if event.option_list is self.rows:
            self._extend(event.option_index + PAGE)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if event.option_list is self.rows and self.row:
            event.stop()
            self.post_message(self.Chosen(self.row.task))

    def on_input_submitted(self) -> None:
        self.rows.focus()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action == "finish" or self.rows.has_focus

    def action_filter(self) -> None:
        self._filter.focus()

    def action_finish(self) -> None:
        self.post_message(self.Finished())

    def action_group(self, by: int) -> None:
        if self._group.display:
            names = ["", *(name for name, rows in self._groups.items() if rows)]
            self._group.value = names[(names.index(str(self._group.value)) + by) % len(names)]

    def action_judge(self, answer: bool) -> None:
        row = self.row
        if row and isinstance(row.task, Duplicate):
            self.post_message(self.Chosen(row.task, answer))
        elif row and isinstance(row.task, Proposal):
            # The same key again takes the answer back.
            if self.answers.pop(row.records, None) != answer:
                self.answers[row.records] = answer
            at = self.rows.highlighted or 0
            self.rows.replace_option_prompt_at_index(at, self._text(row))
            self.rows.highlighted = min(at + 1, self.rows.option_count - 1)

    @property
    def row(self) -> Row | None:
        at = self.rows.highlighted
        row = self._shown[at] if at is not None and at < len(self._shown) else None
        return row if isinstance(row, Row) and not self.rows.has_class("-stale") else None

    @property
    def record_id(self) -> str | None:
        return next(iter(self.row.records), None) if self.row else None
