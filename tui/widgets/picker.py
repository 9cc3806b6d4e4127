"""Type a few letters, move with the arrows, choose with Enter."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Input, Label, OptionList
from textual.widgets.option_list import Option

from authority import AuthorityFile
from thesaurus.records import AUTHORISED, CANDIDATE, KINDS, REFERENCE
from thesaurus.text.messages import _
from tui.background import background
from tui.widgets.hits import hit_text
from tui.widgets.literal import literal

Choices = Sequence[tuple[Text, Any]]


def row(caption: str, *widgets: Widget) -> Horizontal:
    return Horizontal(Label(literal(caption)), *widgets, classes="row")


def records(
    file: AuthorityFile, text: str, but: str = "", references: bool = False
) -> list[tuple[Text, Any]]:
    """The records that could be meant, each with what tells namesakes apart."""
    statuses = (AUTHORISED, CANDIDATE, REFERENCE) if references else None
    return [
        (
            hit_text(hit) + literal(f"  {_(KINDS[hit.kind])} · {hit.vocabulary} · {hit.id}", "dim"),
            hit,
        )
        for hit in file.lookup(text, status=statuses)
        if hit.id not in (None, but)
    ]


class Picker(Vertical):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move('cursor_down')", show=False),
        Binding("up", "move('cursor_up')", show=False),
    ]

    @dataclass
    class Pointed(Message):
        picker: "Picker"

    @dataclass
    class Picked(Message):
        """With nothing to choose from, the picker's value is None."""

        picker: "Picker"

    def __init__(
        self,
        caption: str,
        choices: Callable[[str], Choices],
        id: str,
        placeholder: str = "",
        text: str = "",
    ) -> None:
        super().__init__(id=id)
        self._caption, self._source = caption, choices
        self.input = Input(text, placeholder, compact=True, select_on_focus=False)
        self.list = OptionList(compact=True)
        self.list.can_focus = False
        self._choices: Choices = []
        self._shown_for: str | None = None
        self._entered = False

    def compose(self) -> ComposeResult:
        yield row(self._caption, self.input)
        yield self.list

    def on_mount(self) -> None:
        self.on_input_changed()

    @property
    def value(self) -> Any:
        at = self.list.highlighted
        return None if at is None or self._shown_for != self.input.value else self._choices[at][1]

    def on_input_changed(self) -> None:
        text = self.input.value
        background(
            self, "choices", lambda: self._source(text), lambda found: self._show(text, found)
        )

    def _show(self, text: str, choices: Choices) -> None:
        self._choices, self._shown_for = choices, text
        self.list.set_options(Option(shown) for shown, _value in choices)
        self.list.highlighted = 0 if choices else None
        self.post_message(self.Pointed(self))
        if self._entered:
            self._pick()

    def _pick(self) -> None:
        # A quick typist's Enter waits for the choices that belong to what was typed.
        self._entered = self._shown_for != self.input.value
        if not self._entered:
            self.post_message(self.Picked(self))

    def action_move(self, action: str) -> None:
        getattr(self.list, f"action_{action}")()

    def on_option_list_option_highlighted(self) -> None:
        self.post_message(self.Pointed(self))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self._pick()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        self._pick()
