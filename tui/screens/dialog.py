"""What every dialog does: say why it was refused, keep what was typed, and ask before leaving."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, TypeVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Button, Input, OptionList, Static, TextArea
from textual.widgets.option_list import Option

from authority import Change
from thesaurus.text.messages import _
from tui import wording
from tui.background import background
from tui.widgets.literal import literal

T = TypeVar("T")
Operation = Callable[[bool], Change]
_PREVIEW_LINES = 400


class Dialog(ModalScreen[Any]):
    """Dismissed with None if the user left it."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "leave", show=False),
        Binding("ctrl+s", "submit", show=False, priority=True),
    ]
    AUTO_FOCUS = "Input, TextArea, OptionList, #submit"

    def __init__(self, title: str, submit: str | None, classes: str = "") -> None:
        super().__init__(classes=classes)
        self._title, self._submit = title, submit
        self._at_first: list[str] = []
        self.busy = False

    def fields(self) -> Iterable[Widget]:
        return ()

    def submit(self) -> None:
        self.dismiss(True)

    def compose(self) -> ComposeResult:
        with Vertical(id="frame") as frame:
            frame.border_title = literal(self._title, one_line=True)
            yield Vertical(*self.fields(), id="body")
            yield Static(id="refusal")
            with Horizontal(id="buttons"):
                if self._submit:
                    yield Button(f"{self._submit} (Ctrl+S)", "primary", id="submit", compact=True)
                yield Button(
                    f"{_('Cancel') if self._submit else _('Close')} (Esc)", id="leave", compact=True
                )

    def on_mount(self) -> None:
        self.refuse("")
        self.call_after_refresh(self.mark_saved)

    def typed(self) -> list[str]:
        return [w.value for w in self.query(Input)] + [w.text for w in self.query(TextArea)]

    def mark_saved(self) -> None:
        self._at_first = self.typed()

    @property
    def has_unsaved_work(self) -> bool:
        return self.typed() != self._at_first

    def refuse(self, reason: str) -> None:
        self.busy = False
        shown = self.query_one("#refusal", Static)
        shown.update(literal(f"✗ {reason}"))
        shown.display = bool(reason)

    @on(Button.Pressed, "#submit")
    @on(Input.Submitted)
    def action_submit(self) -> None:
        if self._submit and not self.busy:
            self.refuse("")
            self.submit()

    @on(Button.Pressed, "#leave")
    def action_leave(self) -> None:
        if self.has_unsaved_work and not self.busy:
            self.ask_to_leave(self.dismiss)
        elif not self.busy:
            self.dismiss(None)

    def ask_to_leave(self, leave: Callable[[], Any]) -> None:
        self.ask(unsaved_menu(), lambda _yes: leave())

    def ask(self, dialog: "Dialog", then: Callable[[Any], Any]) -> None:
        def answered(answer: Any) -> None:
            if answer:
                then(answer)

        self.app.push_screen(dialog, answered)

    def perform(self, job: Callable[[], T], then: Callable[[T], Any] | None = None) -> None:
        def done(result: T) -> None:
            self.busy = False
            (then or self.dismiss)(result)

        self.busy = True
        background(self, "perform", job, done, self.refuse)

    def preview(self, operation: Operation) -> None:
        self.perform(
            lambda: operation(True),
            lambda c: self.ask(Preview(self._title, c, operation), self.dismiss),
        )


class Menu(Dialog):
    def __init__(self, title: str, choices: Sequence[tuple[str, Any]]) -> None:
        super().__init__(title, None, "small")
        self._choices = choices

    def fields(self) -> Iterable[Widget]:
        yield OptionList(*(Option(literal(text)) for text, _value in self._choices), compact=True)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(self._choices[event.option_index][1])


def unsaved_menu() -> Menu:
    choices = [(_("Go on editing"), False), (_("Throw it away"), True)]
    return Menu(_("What you typed is not saved"), choices)


class Report(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "enter", show=False)]
    AUTO_FOCUS = "#lines"

    def __init__(self, title: str, lines: Iterable[str], submit: str | None = None) -> None:
        super().__init__(title, submit)
        self.text = "\n".join(lines)

    def fields(self) -> Iterable[Widget]:
        yield VerticalScroll(Static(literal(self.text)), id="lines")

    def action_enter(self) -> None:
        (self.action_submit if self._submit else self.action_leave)()


class Preview(Report):
    """What an operation will touch. Dismissed with the change once it is made."""

    def __init__(self, title: str, change: Change, operation: Operation) -> None:
        lines = wording.brief_difference(change, _PREVIEW_LINES) or [_("No record changes.")]
        lines += (f"! {remark}" for remark in change.remarks)
        super().__init__(_("{title}: what will change", title=title), lines, _("Go ahead"))
        self._operation = operation

    def submit(self) -> None:
        self.perform(lambda: self._operation(False))
