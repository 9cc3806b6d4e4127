"""A long entry on one screen: its lists are cut, and each says how many more it has."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from textwrap import shorten, wrap

from thesaurus.displays.entry import Line, Span
from thesaurus.text.messages import _

MORE = "more"
# An entry of up to so many lines is never cut.
SHORT = 40
_WIDTH = 80


def runs(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines that share a caption."""
    return [list(run) for _caption, run in groupby(lines, lambda line: line.caption)]


def more(count: int) -> str:
    return _("… and {count} more", count=count)


def cut(lines: Sequence[Line], rows: int, counts: Mapping[str, int]) -> list[Line]:
    """A line for each value, as many as fit. `counts` are those of lists that are not all here."""
    lists = runs(lines)
    fitting = (n for n in range(rows, 1, -1) if sum(min(len(run), n + 1) for run in lists) <= rows)
    most, found = next(fitting, 2), []
    for run in lists:
        total = max(len(run), counts.get(run[0].field, 0))
        shown = run if total <= most + 1 else run[:most]
        found += shown
        if total > len(shown):
            found.append(Line(run[0].caption, (Span(more(total - len(shown))),), MORE))
    return found


def condensed(lines: Sequence[Line], rows: int) -> list[Line]:
    """A paragraph for each list, as long as fits. It is only to be read."""
    if len(lines) <= max(rows, SHORT):
        return list(lines)
    lists, room = runs(lines), _WIDTH - 4 - max(len(line.caption) for line in lines)
    found: list[Line] = []
    for most in range(rows, 0, -1):
        found = [
            Line(run[0].caption, (Span(text),))
            for run in lists
            for text in _paragraph(run, room, most)
        ]
        if len(found) <= rows:
            break
    return found


def _paragraph(run: Sequence[Line], width: int, rows: int) -> list[str]:
    texts = [line.spans[0].text if line.field == "identifier" else line.text for line in run]
    fits: list[str] = []
    for count in range(1, len(texts) + 1):
        rest = f" {more(len(texts) - count)}" * (count < len(texts))
        wrapped = wrap("; ".join(texts[:count]) + rest, width, break_on_hyphens=False)
        if len(wrapped) > rows:
            room = max(width * rows - len(rest) - 10 * (rows - 1), 10)
            return fits or wrap(shorten(texts[0], room, placeholder="…") + rest, width)
        fits = wrapped
    return fits
