"""The full entry. Every heading in it can be followed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.text import Text
from textual.message import Message
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from authority import Page
from thesaurus import NOTE_TYPES
from thesaurus.displays.cutting import MORE, cut
from thesaurus.displays.entry import Line, Span, entry_lines, standing
from thesaurus.filing import filing_key
from thesaurus.relations import Relations
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary
from tui.widgets.literal import literal

_PATH_STEPS = 12
_WIDEST_CAPTION, _NARROW_CAPTION = 24, 16


def page_lines(
    page: Page, relations: Relations, vocabulary: Vocabulary, rows: int
) -> Iterator[Line]:
    lines = list(entry_lines(page.record, relations, filing_key(vocabulary)))
    for line in cut(lines, rows, page.counts):
        yield line
        if line.field in NOTE_TYPES:
            yield from (Line(line.caption, (Span("→"), s)) for s in line.spans if s.id)
    for path in page.paths:
        above = path[:-1]
        if len(above) > _PATH_STEPS:
            above = [*above[:2], above[2]._replace(heading="…"), *above[-8:]]
        for depth, brief in enumerate(above):
            step = (Span("  " * (depth - 1) + "└"),) if depth else ()
            yield Line(_("path from the top"), (*step, Span(brief.heading, brief.id)), "path")


class EntryView(OptionList):
    lines: tuple[Line, ...] = ()

    @dataclass
    class Followed(Message):
        id: str

    class More(Message):
        """The user asked for the lines that are not shown yet."""

    def show(self, lines: list[Line], keep_place: bool = False) -> None:
        place = self.highlighted if keep_place else None
        self.lines = tuple(lines)
        widest = _WIDEST_CAPTION if self.app.size.width > 100 else _NARROW_CAPTION
        self.set_options(map(Option, _rows(lines, widest)))
        followable = (at for at, line in enumerate(lines) if any(span.id for span in line.spans))
        self.highlighted = next(followable, 0) if place is None else place
        if place is None:
            self.scroll_home(animate=False)

    @property
    def line(self) -> Line | None:
        return self.lines[self.highlighted] if self.lines and self.highlighted is not None else None

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        line = self.lines[event.option_index]
        if line.field == MORE:
            self.post_message(self.More())
        elif id := next((span.id for span in line.spans if span.id), None):
            self.post_message(self.Followed(id))


@dataclass
class _Row:
    """A caption and the text beside it. Rich's Table does this too, but slows down typing."""

    line: Line
    caption: str
    width: int

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        spans = (literal(span.text, "underline" if span.id else "") for span in self.line.spans)
        room = max(options.max_width - self.width - 1, 1)
        left = literal(self.caption, "dim").wrap(console, self.width, overflow="fold")
        right = Text(" ").join(spans).wrap(console, room, overflow="fold")
        for caption, text in zip_longest(left, right, fillvalue=Text()):
            gap = " " * (self.width + 1 - caption.cell_len)
            yield Text.assemble(caption, gap, text, no_wrap=True, overflow="crop")


def _rows(lines: list[Line], widest: int) -> Iterator[RenderableType]:
    width = min(max((len(line.caption) for line in lines), default=0), widest) + 1
    for line, above in zip(lines, [None, *(line.caption for line in lines)], strict=False):
        yield _Row(line, "" if line.caption == above else line.caption, width)


def entry_table(page: Page, lines: list[Line]) -> RenderableType:
    """The whole entry, only to look at."""
    record = page.record
    head = literal(record.heading, "bold"), literal(standing(record), "dim")
    return Group(*head, *_rows(lines, _NARROW_CAPTION))
