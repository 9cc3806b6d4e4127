"""A small picture of a record's neighbours: broader ones above it, all others below."""

from collections.abc import Sequence
from textwrap import shorten
from typing import NamedTuple

from thesaurus.records import Link
from thesaurus.relations import BROADER, NARROWER, RELATED, Relations
from thesaurus.text.messages import later

STYLES = {
    "generic": later("broader, narrower"),
    "partitive": later("whole, part"),
    "causal": later("cause, effect"),
    "related": later("related"),
}
_STYLE_OF = {"BTP": "partitive", "NTP": "partitive", "BTC": "causal", "NTC": "causal"}
ROW, _MOST_OF_A_RELATION, _LETTERS = 26, 5, 30


class Node(NamedTuple):
    link: Link
    text: str
    style: str
    # Where its line leaves the record, and the middle of its row.
    x: int
    y: int


class Picture(NamedTuple):
    nodes: list[Node]
    middle: int
    height: int


def short(text: str) -> str:
    return (
        text
        if len(text) <= _LETTERS
        else shorten(text, _LETTERS, placeholder="…").removeprefix("…")
        or text[: _LETTERS - 1] + "…"
    )


def picture(links: Sequence[Link], relations: Relations) -> Picture:
    above, below = list[tuple[Link, str]](), list[tuple[Link, str]]()
    for link in links:
        family = relations[link.relation].family
        side = above if family == BROADER else below
        is_wanted = (
            sum(held.relation == link.relation for held, _style in side) < _MOST_OF_A_RELATION
        )
        if link.id and family in (BROADER, NARROWER, RELATED) and is_wanted:
            side.append(
                (link, _STYLE_OF.get(link.relation, "related" if family == RELATED else "generic"))
            )
    order = list(STYLES)
    # The lines that run furthest stand leftmost, so that none crosses another.
    above.sort(key=lambda pair: -order.index(pair[1]))
    below.sort(key=lambda pair: order.index(pair[1]))
    rows = [*enumerate(above), *enumerate(below, len(above) + 2)]
    nodes = [
        Node(link, short(link.heading), style, 54 - 14 * order.index(style), ROW * row + ROW // 2)
        for row, (link, style) in rows
    ]
    return Picture(nodes, ROW * (len(above) + 1), ROW * (len(rows) + 2))
