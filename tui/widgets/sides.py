"""Two records side by side."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Static

from authority import AuthorityFile
from tui.background import background
from tui.widgets.entry import entry_table
from tui.widgets.reader import load_page


class Sides(Horizontal):
    def __init__(self, file: AuthorityFile, titles: tuple[str, str] = ("", "")) -> None:
        super().__init__(classes="grow")
        self._file, self._titles, self._sides = file, titles, (Static(), Static())

    def compose(self) -> ComposeResult:
        for title, side in zip(self._titles, self._sides, strict=True):
            frame = VerticalScroll(side, classes="side")
            frame.border_title = title
            yield frame

    def show(self, ids: Sequence[str | None]) -> None:
        for side, id in zip(self._sides, ids, strict=True):
            self._show(side, id)

    def _show(self, side: Static, id: str | None) -> None:
        background(
            side, "side", lambda: entry_table(*load_page(self._file, id)) if id else "", side.update
        )
