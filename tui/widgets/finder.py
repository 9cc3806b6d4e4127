"""The left pane: look-up results, A to Z, the hierarchy and the work lists."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.message import Message
from textual.widgets import Input, OptionList, Static, TabbedContent, TabPane, Tree

from authority import AuthorityFile, Hit
from authority.lookup.hits import together
from thesaurus.text.messages import _
from tui.background import background
from tui.widgets.browser import Browser
from tui.widgets.hits import HitList
from tui.widgets.literal import literal
from tui.widgets.selection import Selection
from tui.widgets.tree import Hierarchy, legend
from tui.widgets.worklist import WorkList

_HITS = 50


class Finder(Vertical):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("space", "screen.do('mark')", show=False)]

    class Missed(Message):
        """A search has found nothing."""

    @dataclass
    class Pointed(Message):
        """The cursor has come to a record, to a pair of them, or to a row that has none."""

        ids: tuple[str, ...]

    def __init__(
        self,
        file: AuthorityFile,
        query: Input,
        filters: Callable[[], dict[str, Any]],
        current: Callable[[], str | None],
        selection: Selection,
    ) -> None:
        super().__init__()
        self._file, self._query, self._filters, self._current = file, query, filters, current
        self._selection = selection
        self.hits, self.browser = HitList(selection), Browser(file, filters, selection)
        self.hierarchy, self.work = Hierarchy(file, selection), WorkList(file, selection)
        self.tabs = TabbedContent()
        # While a list is only being refreshed, its cursor must not take the reader along.
        self._following = True

    def compose(self) -> ComposeResult:
        with self.tabs:
            yield TabPane(_("Hits"), self.hits, id="hits")
            yield TabPane(_("A–Z"), self.browser, id="browse")
            yield TabPane(
                _("Tree"), self.hierarchy, Static(literal(legend()), classes="note"), id="tree"
            )
            yield TabPane(_("To do"), self.work, id="work")

    @property
    def cursor_list(self) -> OptionList | Hierarchy:
        return self.work.rows if isinstance(shown := self._list, WorkList) else shown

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
        one, language = self._selection.collection, self._selection.language
        if text.strip():
            filters = filters | {"collection": one.uri if one else None, "language": language}

            def look_up(words: str) -> list[Hit]:
                return self._file.lookup(words, limit=_HITS, **filters)

            groups = together(look_up(text), look_up)
            return [hit for group in groups for hit in group]
        briefs = (
            self._file.members(one.uri, vocabulary=one.vocabulary)[1]
            if one
            else self._file.browse(limit=_HITS, **filters)
        )
        return [
            Hit(b.id, b.heading, b.kind, b.vocabulary, b.heading, "", None, b.status)
            for b in briefs
        ]

    def _show_hits(self, hits: list[Hit]) -> None:
        self.hits.show(hits)
        if self.has_missed and self._following:
            self.post_message(self.Missed())

    @property
    def has_missed(self) -> bool:
        return self.tabs.active == "hits" and not self.hits.hits and bool(self._query.value.strip())

    @property
    def _list(self) -> HitList | Browser | Hierarchy | WorkList:
        lists: dict[str, Browser | Hierarchy | WorkList]
        lists = {"browse": self.browser, "tree": self.hierarchy, "work": self.work}
        return lists.get(self.tabs.active, self.hits)

    @property
    def record_id(self) -> str | None:
        return self._list.record_id

    def redraw(self) -> None:
        self._list.redraw()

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
    @on(WorkList.Emptied)
    def _cursor_moved(self) -> None:
        if self.tabs.active == "work":
            self.post_message(self.Pointed(self.work.row.records if self.work.row else ()))
        elif self._following and self.record_id:
            self.post_message(self.Pointed((self.record_id,)))
