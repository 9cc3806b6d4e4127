"""The whole record as MARC, a field a line. It saves as `edit --marc` does."""

from collections.abc import Iterable

from textual.widget import Widget
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from authority import AuthorityFile, Hit
from authority.formats.marc.spaced_text import mnemonic, spaced
from thesaurus import Record
from thesaurus.text.messages import _
from tui.background import background
from tui.screens.dialog import Dialog
from tui.widgets.hits import hit_text
from tui.widgets.literal import literal
from tui.widgets.marc_text import MarcText

Offers = list[tuple[Hit, str]]


class MarcEditor(Dialog):
    def __init__(self, file: AuthorityFile, record: Record, base: str) -> None:
        super().__init__(f"MARC: {record.heading}", _("Preview"), "large")
        self._file, self._ref, self._base = file, record.id, base
        self._text = MarcText(spaced(base), compact=True, classes="grow", id="marc")
        self._list = OptionList(compact=True, id="completions")
        self._faults: list[tuple[int, str]] = []
        self._offers: Offers = []
        self._offered_in = -1

    def fields(self) -> Iterable[Widget]:
        yield self._text
        yield self._list
        yield Static(id="caption")
        yield Static(id="fault")
        keys = _("Ctrl+D $ · Enter new field · Ctrl+K remove it · Alt+↑↓ move it · Ctrl+Z undo")
        yield Static(literal(keys, one_line=True), classes="hint")

    def on_mount(self) -> None:
        lines = self._text.text.splitlines()
        at = next((at for at, line in enumerate(lines) if line.startswith("1")), 0)
        self._text.move_cursor((at, len(lines[at])))
        self._offer([])
        self._describe()

    def on_text_area_changed(self) -> None:
        file, ref, field, place = self._file, self._ref, self._text.field, self._text.place
        text = mnemonic(self._text.text, self._base)

        def consult() -> tuple[list[tuple[int, str]], Offers]:
            offers = [] if place is None else file.marc_completions(ref, field, place)
            return file.marc_faults(ref, text), offers

        def show(found: tuple[list[tuple[int, str]], Offers]) -> None:
            self._faults, offers = found
            self._text.mark_faults(frozenset(line - 1 for line, _fault in self._faults))
            is_done = field != self._text.field or any(spaced(x) == field for _hit, x in offers)
            self._offer([] if is_done else offers)
            self._describe()

        background(self, "advice", consult, show)

    def on_text_area_selection_changed(self) -> None:
        if self._text.row != self._offered_in:
            self._offer([])
        self._describe()

    def _offer(self, offers: Offers) -> None:
        self._offers, self._offered_in = offers, self._text.row
        self._list.set_options(Option(hit_text(hit)) for hit, _field in offers)
        self._list.highlighted, self._list.display = 0 if offers else None, bool(offers)
        self._list.border_title = _("In the file: Tab, then Enter takes one")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._text.put_field(spaced(self._offers[event.option_index][1]))
        self._text.focus()

    def _describe(self) -> None:
        names = " · ".join(self._text.captions())
        self.query_one("#caption", Static).update(literal(names, "bold", one_line=True))
        faults = [text for line, text in self._faults if line == self._text.row + 1]
        faults = faults or [text for _line, text in self._faults]
        shown = self.query_one("#fault", Static)
        shown.update(literal("".join(f"✗ {text}" for text in faults[:1])))

    def submit(self) -> None:
        text = mnemonic(self._text.text, self._base)
        self.preview(
            lambda dry_run: self._file.save_marc(self._ref, text, base=self._base, dry_run=dry_run)
        )
