"""`pick`: a few lines under the prompt, in which to choose a heading."""

import sys
from functools import partial
from typing import ClassVar

from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from authority import AuthorityFile, Hit
from authority.lookup.hits import together
from thesaurus.text.messages import _
from tui.hangup import ending_with_terminal
from tui.widgets.hits import hit_text
from tui.widgets.literal import literal
from tui.widgets.picker import Choices, Picker


class Chooser(App[list[Hit]]):
    ENABLE_COMMAND_PALETTE = False
    INLINE_PADDING = 0
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,ctrl+c", "quit", priority=True)]
    CSS = """
    Screen:inline { height: auto; border: none; }
    Picker { height: auto; }
    .row { height: 1; }
    .row Label { padding-right: 1; text-style: bold; }
    .row Input { width: 1fr; }
    OptionList { height: 8; text-wrap: nowrap; text-overflow: ellipsis; }
    #hint { color: $text-muted; }
    """

    def __init__(
        self, file: AuthorityFile, text: str, kind: str | None, vocabulary: str | None
    ) -> None:
        super().__init__()
        self._look_up = partial(file.lookup, kind=kind, vocabulary=vocabulary)
        self._text = text

    def choose(self) -> list[Hit] | None:
        # On Windows Textual draws on standard output, which is for the choice alone.
        output = sys.__stdout__
        vars(sys)["__stdout__"] = sys.__stderr__
        try:
            with ending_with_terminal():
                return self.run(inline=True)
        finally:
            vars(sys)["__stdout__"] = output

    def compose(self) -> ComposeResult:
        yield Picker(_("Heading"), self._choices, "picker", text=self._text)
        yield Static(literal(_("↑ ↓ choose · Enter takes it · Esc leaves")), id="hint")

    def _choices(self, text: str) -> Choices:
        return [
            (hit_text(group[0]._replace(heading=" + ".join(h.heading for h in group))), group)
            for group in together(self._look_up(text), self._look_up)
        ]

    def on_picker_picked(self, event: Picker.Picked) -> None:
        if event.picker.value:
            self.exit(event.picker.value)
