"""A list of look-up results."""

from collections.abc import Sequence

from rich.text import Text
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from authority import Hit
from tui import wording
from tui.widgets.literal import literal
from tui.widgets.selection import Selection

_TOGETHER = "use-and"


def _parts(hit: Hit) -> tuple[Text, Text, Text]:
    remarks = wording.remarks(hit)
    heading = literal(hit.heading, one_line=True)
    heading.append(literal(f" ({', '.join(remarks)})" * bool(remarks), "italic dim"))
    lead, aside = (
        literal(x, "dim", one_line=True) for x in (wording.lead(hit), wording.aside(hit))
    )
    return lead, heading, aside


def hit_text(hit: Hit) -> Text:
    lead, heading, aside = _parts(hit)
    return Text.assemble(lead, heading, " " * bool(aside), aside, no_wrap=True, overflow="ellipsis")


class HitList(OptionList):
    """What does not fit in a hit's line goes under it, so that its heading and hint are seen."""

    hits: Sequence[Hit] = ()
    _room = 0

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._selection = selection

    def show(self, hits: Sequence[Hit]) -> None:
        self.hits, self.highlighted = hits, None
        self.redraw()

    def on_resize(self) -> None:
        # One column is kept for a scroll bar, so that its coming does not fold the lines anew.
        if self._room != (room := self.size.width - 1):
            self._room = room
            with self.prevent(self.OptionHighlighted):
                self.redraw()

    def redraw(self) -> None:
        at = self.highlighted or 0
        self.set_options(map(Option, map(self._text, self.hits, [None, *self.hits])))
        self.highlighted = at if self.hits else None

    def _text(self, hit: Hit, above: Hit | None) -> Text:
        mark, (lead, heading, aside) = self._selection.mark(hit.id), _parts(hit)
        if hit.via == _TOGETHER:
            is_first = above is None or (above.via, above.matched) != (hit.via, hit.matched)
            own = Text.assemble("  " if is_first else "+ ", mark, literal(hit.heading))
            return Text.assemble(lead, "\n", own) if is_first else own
        lines = [mark]
        for part in filter(None, (lead, heading, Text.assemble(" " * bool(aside), aside))):
            is_full = lines[-1].cell_len + part.cell_len > self._room > 0
            if is_full and lines[-1].cell_len > mark.cell_len:
                lines.append(Text(" "))
            lines[-1] = lines[-1] + part
        return Text("\n").join(lines)

    @property
    def hit(self) -> Hit | None:
        return None if self.highlighted is None else self.hits[self.highlighted]

    @property
    def record_id(self) -> str | None:
        return self.hit.id if self.hit else None
