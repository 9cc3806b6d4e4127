"""The left pane: look-up results, A to Z, the hierarchy and the work lists."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from textual import on
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message
from textual.widgets import Input, OptionList, Static, TabbedContent, TabPane, Tree

from authority import AuthorityFile, Hit
from thesaurus.text.messages import _
from tui.background import background
from tui.widgets.browser import Browser
from tui.widgets.hits import HitList
from tui.widgets.literal import literal
from tui.widgets.tree import Hierarchy, legend
from tui.widgets.worklist import WorkList

_HITS = 50


class Finder(Vertical):
    @dataclass
    class Pointed(Message):
        """The cursor has come to a record."""

        id: str

    def __init__(
        self,
        file: AuthorityFile,
        query: Input,
        filters: Callable[[], dict[str, Any]],
        current: Callable[[], str | None],
    ) -> None:
        super().__init__()
        self._file, self._query, self._filters, self._current = file, query, filters, current
        self.hits, self.browser = HitList(), Browser(file, filters)
        self.hierarchy, self.work = Hierarchy(file), WorkList(file)
        self.tabs = TabbedContent()
        self._note = Static(
            literal(_("Nothing is found. F3 adds it as a new heading.")), classes="note"
        )
        self._note.display = False
        # While a list is only being refreshed, its cursor must not take the reader along.
        self._following = True

    def compose(self) -> ComposeResult:
        with self.tabs:
            yield TabPane(_("Hits"), self._note, self.hits, id="hits")
            yield TabPane(_("A–Z"), self.browser, id="browse")
            yield TabPane(
                _("Tree"), self.hierarchy, Static(literal(legend()), classes="note"), id="tree"
            )
            yield TabPane(_("To do"), self.work, id="work")

    @property
    def cursor_list(self) -> OptionList | Hierarchy:
        lists: dict[str, OptionList | Hierarchy]
        lists = {"browse": self.browser, "tree": self.hierarchy, "work": self.work.rows}
        return lists.get(self.tabs.active, self.hits)

    def look_up(self, text: str) -> None:
        self._query.value = text
        self._query.focus()

    def typed(self) -> None:
        """Typing moves through the A to Z list if that is open; else it searches."""
        if self.tabs.active in ("tree", "work"):
            self.tabs.active = "hits"
        else:
            self.reload()

    def show_tab(self, name: str) -> None:
        if self.tabs.active == name:
            self.reload()
        self.tabs.active = name
        self.call_after_refresh((self._query if name == "hits" else self.cursor_list).focus)

    @on(TabbedContent.TabActivated)
    def _tab_opened(self) -> None:
        self.reload(follow=self.tabs.active != "tree")

    def reload(self, follow: bool = True) -> None:
        self._following = follow
        text, filters = self._query.value, self._filters()
        if self.tabs.active == "browse":
            self.browser.jump(text)
        elif self.tabs.active == "tree":
            self.hierarchy.open_at(self._current())
        elif self.tabs.active == "work":
            self._following = True
            self.work.load(filters["vocabulary"])
        else:
            background(self, "search", lambda: self._search(text, filters), self._show_hits)

    def _search(self, text: str, filters: dict[str, Any]) -> list[Hit]:
        if text.strip():
            return self._file.lookup(text, limit=_HITS, **filters)
        return [
            Hit(b.id, b.heading, b.kind, b.vocabulary, b.heading, "", None, b.status)
            for b in self._file.browse(limit=_HITS, **filters)
        ]

    def _show_hits(self, hits: list[Hit]) -> None:
        self._note.display = not hits and bool(self._query.value.strip())
        self.hits.show(hits)

    def move(self, action: str) -> None:
        self._following = True
        getattr(self.cursor_list, f"action_{action}")()

    def on_key(self) -> None:
        self._following = True

    def on_mouse_down(self) -> None:
        self._following = True

    @on(OptionList.OptionHighlighted)
    @on(OptionList.OptionSelected)
    @on(Tree.NodeHighlighted)
    def _cursor_moved(self) -> None:
        lists: dict[str, Any] = {"browse": self.browser, "tree": self.hierarchy, "work": self.work}
        if self._following and (id := lists.get(self.tabs.active, self.hits).record_id):
            self.post_message(self.Pointed(id))
