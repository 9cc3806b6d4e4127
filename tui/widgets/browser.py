"""A to Z through the whole file. Only a window of it is ever in memory."""

from collections.abc import Callable
from typing import Any

from rich.text import Text
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from authority import AuthorityFile
from authority.lookup.filing_place import LAST
from thesaurus.records import AUTHORISED, STATUSES, Brief
from thesaurus.text.messages import _
from tui.background import background
from tui.widgets.literal import literal
from tui.widgets.selection import Selection

PAGE = 100
_WINDOW, _MARGIN = 4 * PAGE, 40


def brief_text(brief: Brief) -> Text:
    text = literal(brief.name, one_line=True)
    if brief.status not in (AUTHORISED, ""):
        text.append(literal(f" ({_(STATUSES[brief.status])})", "italic dim"))
    return text


class Browser(OptionList):
    def __init__(
        self, file: AuthorityFile, filters: Callable[[], dict[str, Any]], selection: Selection
    ) -> None:
        super().__init__()
        self._file, self._filters, self._selection = file, filters, selection
        self.briefs: list[Brief] = []
        self._exhausted: set[str] = set()
        self._loading = False

    def jump(self, text: str = "", to_end: bool = False) -> None:
        filters = self._filters()
        start = LAST if to_end else text

        def load() -> tuple[list[Brief], list[Brief]]:
            following = self._file.browse(start, limit=PAGE, **filters)
            return self._file.browse(start, backwards=True, limit=PAGE, **filters), following

        def show(found: tuple[list[Brief], list[Brief]]) -> None:
            sides = zip(("before", "after"), found, strict=True)
            self._exhausted = {side for side, briefs in sides if len(briefs) < PAGE}
            self._show(found[0] + found[1], len(found[0]), 2)

        background(self, "page", load, show)

    def _show(self, briefs: list[Brief], at: int, row: int) -> None:
        self.briefs, self._loading = briefs, False
        self.set_options(Option(self._text(brief)) for brief in briefs)
        self.highlighted = min(at, len(briefs) - 1) if briefs else None
        self.call_after_refresh(self.scroll_to, y=max(at - row, 0), animate=False)

    def _text(self, brief: Brief) -> Text:
        return self._selection.mark(brief.id) + brief_text(brief)

    def redraw(self) -> None:
        for at, brief in enumerate(self.briefs):
            if (text := self._text(brief)) != self.get_option_at_index(at).prompt:
                self.replace_option_prompt_at_index(at, text)

    def action_first(self) -> None:
        self.jump()

    def action_last(self) -> None:
        self.jump(to_end=True)

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        super().watch_scroll_y(old_value, new_value)
        if new_value > old_value and new_value > self.max_scroll_y - _MARGIN:
            self._extend("after")
        elif old_value - _MARGIN < new_value < min(old_value, _MARGIN):
            self._extend("before")

    def _extend(self, side: str) -> None:
        if self._loading or side in self._exhausted or not self.briefs:
            return
        self._loading = True
        options: dict[str, Any] = self._filters() | {
            side: self.briefs[-1 if side == "after" else 0].id
        }

        def show(more: list[Brief]) -> None:
            whole = self.briefs + more if side == "after" else more + self.briefs
            kept = whole[-_WINDOW:] if side == "after" else whole[:_WINDOW]
            shift = len(kept) - len(whole) if side == "after" else len(more)
            self._exhausted = self._exhausted if len(kept) == len(whole) else set()
            self._exhausted.update([side] * (len(more) < PAGE))
            top = int(self.scroll_y)
            at = min(max(self.highlighted or 0, top), top + self.size.height - 1)
            self._show(kept, max(at + shift, 0), at - top)

        background(self, "page", lambda: self._file.browse(limit=PAGE, **options), show)

    @property
    def record_id(self) -> str | None:
        return None if self.highlighted is None else self.briefs[self.highlighted].id
