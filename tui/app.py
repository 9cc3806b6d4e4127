"""The workbench."""

from textual.app import App, ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Footer, Header, Input, OptionList, Static

from authority import AuthorityFile, Page
from thesaurus.displays.entry import Line, standing
from thesaurus.text.messages import _
from tui.background import background
from tui.widgets.entry import EntryView, page_lines
from tui.widgets.hits import HitList
from tui.widgets.literal import literal


class Workbench(App[None]):
    TITLE = "Rendszó"
    CSS = "HitList {width: 2fr; height: 1fr} Vertical {width: 3fr} EntryView {height: 1fr}"

    def __init__(self, file: AuthorityFile, subtitle: str = "") -> None:
        super().__init__()
        self.file = file
        self.sub_title = subtitle
        self.trail: list[str] = []
        self._limit = 30
        self.bind("escape", "back", description=_("Back"))
        self.bind("ctrl+q", "quit", description=_("Quit"))

    def compose(self) -> ComposeResult:
        yield Header()
        yield Input(placeholder=_("Search"))
        with Horizontal():
            yield HitList()
            with Vertical():
                yield Static(id="heading")
                yield EntryView()
        yield Footer()

    def on_input_changed(self, event: Input.Changed) -> None:
        background(
            self, "search", lambda: self.file.lookup(event.value), self.query_one(HitList).show
        )

    def on_input_submitted(self) -> None:
        self.query_one(EntryView).focus()

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if isinstance(event.option_list, HitList) and (hit := event.option_list.hit) and hit.id:
            self.trail = [hit.id]
            self._open()

    def on_entry_view_followed(self, event: EntryView.Followed) -> None:
        self.trail.append(event.id)
        self._open()

    def on_entry_view_more(self) -> None:
        self._open(self._limit * 4)

    async def action_back(self) -> None:
        if len(self.trail) > 1:
            self.trail.pop()
            self._open()

    def _open(self, limit: int = 30) -> None:
        id, self._limit = self.trail[-1], limit

        def load() -> tuple[Page, list[Line]]:
            page = self.file.page(id, limit)
            vocabulary = self.file.vocabularies()[page.record.vocabulary]
            return page, list(page_lines(page, self.file.relations(), vocabulary))

        background(self, "entry", load, lambda found: self._show(*found))

    def _show(self, page: Page, lines: list[Line]) -> None:
        heading = literal(page.record.heading, "bold") + literal("\n" + standing(page.record))
        self.query_one("#heading", Static).update(heading)
        self.query_one(EntryView).show(lines)
