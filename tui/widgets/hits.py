"""A list of look-up results."""

from collections.abc import Sequence

from rich.text import Text
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from authority import Hit
from tui import wording
from tui.widgets.literal import literal


def hit_text(hit: Hit) -> Text:
    text = literal("", one_line=True)
    text.append(literal(wording.lead(hit), "dim", one_line=True))
    text.append(literal(hit.heading, one_line=True))
    if remarks := wording.remarks(hit):
        text.append(literal(f" ({', '.join(remarks)})", "italic dim"))
    if aside := wording.aside(hit):
        text.append(literal(f" {aside}", "dim", one_line=True))
    return text


class HitList(OptionList):
    hits: Sequence[Hit] = ()

    def show(self, hits: Sequence[Hit]) -> None:
        self.hits = hits
        self.set_options([Option(hit_text(hit)) for hit in hits])
        self.highlighted = 0 if hits else None

    @property
    def hit(self) -> Hit | None:
        return None if self.highlighted is None else self.hits[self.highlighted]

    @property
    def record_id(self) -> str | None:
        return self.hit.id if self.hit else None
