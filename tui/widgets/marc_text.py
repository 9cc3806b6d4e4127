"""A MARC record on the screen: its colours, and the keys that edit it field by field."""

from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.widgets import TextArea

from authority.formats.marc.captions import INDICATORS, caption
from authority.formats.marc.spaced_text import pieces
from thesaurus.text.messages import _

# Where the indicators stand in a line.
_FIRST, _SECOND = 4, 5


def _is_control(line: str) -> bool:
    return line.startswith(("00", "LDR"))


def coloured(line: Text) -> Text:
    line.stylize("bold dodger_blue1", 0, 3)
    if not _is_control(line.plain):
        line.stylize("dark_orange3", _FIRST, _SECOND + 1)
        for piece in pieces(line.plain):
            line.stylize("bold spring_green4", piece.start, piece.start + 2)
    return line


class MarcText(TextArea):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+d", "subfield", show=False),
        Binding("ctrl+k", "delete_line", show=False),
        Binding("alt+up,ctrl+up", "move_field(-1)", show=False),
        Binding("alt+down,ctrl+down", "move_field(1)", show=False),
    ]
    _faulty: frozenset[int] = frozenset()

    def mark_faults(self, rows: frozenset[int]) -> None:
        self._faulty = rows
        self.notify_style_update()
        self.refresh()

    def get_line(self, line_index: int) -> Text:
        line = coloured(super().get_line(line_index))
        if line_index in self._faulty:
            line.stylize("underline")
            line.stylize("bold reverse red", 0, 3)
        return line

    @property
    def row(self) -> int:
        return self.cursor_location[0]

    @property
    def field(self) -> str:
        return self.document.get_line(self.row)

    @property
    def place(self) -> int | None:
        """How many subfields stand before the one under the cursor."""
        begun = sum(piece.start <= self.cursor_location[1] for piece in pieces(self.field))
        return begun - 1 if begun and not _is_control(self.field) else None

    def captions(self) -> list[str]:
        """The name of the field under the cursor, then of its indicator or subfield."""
        tag, column = self.field[:3], self.cursor_location[1]
        names = [f"{tag} {caption(tag)}"] if len(tag) == 3 else []
        if self.place is not None:
            code = list(pieces(self.field))[self.place].code
            names.append(f"${code} {caption(tag, code) if code else ''}")
        elif column in (_FIRST, _SECOND) and not _is_control(tag):
            which = (_("first indicator"), _("second indicator"))[column - _FIRST]
            names.append(f"{which}: {caption(tag, INDICATORS[column - _FIRST]) or _('undefined')}")
        return names

    def put_field(self, text: str) -> None:
        self.replace(
            text, (self.row, 0), (self.row, len(self.field)), maintain_selection_offset=False
        )

    async def _on_key(self, event: events.Key) -> None:
        if event.key == "enter":
            # A field is never cut in two: the new one starts below it.
            event.stop()
            event.prevent_default()
            self.insert("\n", (self.row, len(self.field)), maintain_selection_offset=False)

    def action_subfield(self) -> None:
        """After a bare tag it also supplies the blank indicators."""
        before = self.field[: self.cursor_location[1]]
        indicators = " ##" * (before == self.field and len(before) == 3)
        self.insert(indicators + " " * (not before.endswith(" ")) + "$")

    def action_move_field(self, by: int) -> None:
        row, column = self.cursor_location
        if 0 <= row + by < self.document.line_count:
            top = min(row, row + by)
            upper, lower = self.document.get_line(top), self.document.get_line(top + 1)
            self.replace(f"{lower}\n{upper}", (top, 0), (top + 1, len(lower)))
            self.move_cursor((row + by, column))
