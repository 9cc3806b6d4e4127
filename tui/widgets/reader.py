"""The right pane: one record as an entry, as MARC, as SKOS, and its history."""

import re
from dataclasses import dataclass

from rich.table import Table
from textual import on
from textual.app import ComposeResult
from textual.containers import Vertical, VerticalScroll
from textual.message import Message
from textual.widgets import OptionList, Static, TabbedContent, TabPane
from textual.widgets.option_list import Option

from authority import AuthorityFile, Change, Page
from authority.formats.marc.spaced_text import spaced
from thesaurus import Record
from thesaurus.displays.entry import Line, standing
from thesaurus.text.messages import _
from tui import wording
from tui.background import background
from tui.widgets.entry import EntryView, page_lines
from tui.widgets.literal import literal
from tui.widgets.marc_text import coloured
from tui.widgets.selection import Selection

_VIEWS = ("entry", "mrk", "turtle", "history")
_LINKS = 30
_SOURCE_LINES = 500


class Reader(Vertical):
    @dataclass
    class UndoAsked(Message):
        number: int

    def __init__(self, file: AuthorityFile, selection: Selection) -> None:
        super().__init__()
        self._file, self._selection = file, selection
        self.record: Record | None = None
        self.entry, self.history, self.tabs = EntryView(), OptionList(id="changes"), TabbedContent()
        self._changes: list[Change] = []
        self._trail: list[str] = []
        self._at, self._limit = -1, _LINKS

    def compose(self) -> ComposeResult:
        yield Static(id="welcome")
        yield Static(id="heading")
        with self.tabs:
            yield TabPane(_("Entry"), self.entry, id="entry")
            for title, format in (("MARC", "mrk"), ("SKOS", "turtle")):
                yield TabPane(title, VerticalScroll(Static(classes="source")), id=format)
            yield TabPane(_("History"), self.history, id="history")

    def on_mount(self) -> None:
        self.show_notice("")

    @property
    def record_id(self) -> str | None:
        return self._trail[self._at] if self._trail else None

    def show_notice(self, text: str) -> None:
        """Text in place of a record."""
        self.record = None
        self.query_one("#welcome", Static).update(literal(text))
        self._display_record(False)

    def clear(self, text: str) -> None:
        """A notice, with no record to go back to."""
        self._trail, self._at = [], -1
        self.show_notice(text)

    @property
    def shows_marc(self) -> bool:
        return self.tabs.active == "mrk"

    def _display_record(self, shown: bool) -> None:
        self.query_one("#welcome").display = not shown
        self.query_one("#heading").display = self.tabs.display = shown

    def open(self, id: str, remember: bool = True) -> None:
        """Without `remember` it is a glance from a list, and starts a new trail."""
        if id != self.record_id:
            self._trail = [*self._trail[: self._at + 1], id] if remember else [id]
            self._at, self._limit = len(self._trail) - 1, _LINKS
        elif self.record and not remember:
            return
        self.reload()

    def step(self, by: int) -> bool:
        if not 0 <= self._at + by < len(self._trail):
            return False
        self._at, self._limit = self._at + by, _LINKS
        self.reload()
        return True

    def next_view(self) -> None:
        focused = self.has_focus_within
        self.tabs.active = _VIEWS[(_VIEWS.index(self.tabs.active) + 1) % len(_VIEWS)]
        if focused:
            self.focus_view()

    def focus_view(self) -> None:
        if self.record and self.tabs.active_pane:
            self.tabs.active_pane.query("OptionList, VerticalScroll").first().focus()

    def reload(self) -> None:
        id, limit, language = self.record_id, self._limit, self._selection.language
        if id:
            background(
                self,
                "entry",
                lambda: load_page(self._file, id, limit, language),
                self._show,
                self.show_notice,
            )

    def _show(self, found: tuple[Page, list[Line]]) -> None:
        if not self._trail:
            return
        page, lines = found
        same, self.record = self.record and self.record.id == page.record.id, page.record
        heading = literal(page.record.heading, "bold")
        self.query_one("#heading", Static).update(
            literal("") + heading + literal("\n" + standing(page.record), "dim")
        )
        self.entry.show(lines, keep_place=bool(same))
        self._display_record(True)
        self._load_view()

    @on(TabbedContent.TabActivated)
    def _load_view(self) -> None:
        view, id = self.tabs.active, self.record.id if self.record else ""
        if id and view == "history":
            background(self, "view", lambda: self._file.history(id, limit=100), self._show_history)
        elif id and view != "entry":
            shown = self.query_one(f"#{view} .source", Static)
            background(self, "view", lambda: self._source(id, view), shown.update)

    def _source(self, id: str, format: str) -> Table:
        """A long field wraps under its own text, not under its tag."""
        if format == "mrk":
            lines = spaced(self._file.as_marc(id)).splitlines()
        else:
            text = re.sub(r"(?m)^@prefix.*\n", "", self._file.export_record(id, format).decode())
            lines = text.replace(" , ", " ,\n\t").splitlines()
        table = Table.grid(padding=(0, 1, 0, 0))
        table.add_column(no_wrap=True)
        table.add_column(overflow="fold")
        for line in lines[:_SOURCE_LINES] + ["…"] * (len(lines) > _SOURCE_LINES):
            if format == "mrk":
                field = coloured(literal(line))
                table.add_row(field[:3], field[4:])
            else:
                table.add_row("", literal(line))
        if format == "mrk":
            table.add_row("", literal(_("F2 edits these fields."), "dim italic"))
        return table

    def _show_history(self, changes: list[Change]) -> None:
        self._changes = changes
        self.history.set_options(
            Option(
                literal("")
                + literal(wording.change_title(change), "bold")
                + literal("".join(f"\n{line}" for line in wording.brief_difference(change)[1:]))
            )
            for change in changes
        )
        self.history.highlighted = 0

    @on(OptionList.OptionSelected, "#changes")
    def _change_chosen(self, event: OptionList.OptionSelected) -> None:
        self.post_message(self.UndoAsked(self._changes[event.option_index].number))

    def on_entry_view_followed(self, event: EntryView.Followed) -> None:
        self.open(event.id)

    def on_entry_view_more(self) -> None:
        self._limit *= 4
        self.reload()


def load_page(
    file: AuthorityFile, id: str, limit: int = _LINKS, language: str | None = None
) -> tuple[Page, list[Line]]:
    page = file.page(id, limit, language=language)
    vocabulary = file.vocabulary(page.record.vocabulary)
    return page, list(page_lines(page, file.relations(), vocabulary, rows=limit + _LINKS // 3))
