"""A guard for JSON and Turtle, whose parsers recurse."""

import re
from collections.abc import Iterable

from authority.formats import limits
from thesaurus.errors import InputError
from thesaurus.text.messages import _

# One match takes all the strings, IRIs and comments up to the next bracket.
_TOKEN = re.compile(
    r"""(?:[^"'<>#\[\]{}()]++|<[^<>\s]*+>|\#[^\n]*+|<(?!<)|>(?!>)"""
    r"""|"{3}(?:[^"\\]++|\\.|"(?!""))*+"{3}|'{3}(?:[^'\\]++|\\.|'(?!''))*+'{3}"""
    r"""|(?!"{3}|'{3})(?:"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'|["']))*+"""
    r"""(?:(?P<long>"{3}|'{3})|(?P<opening>[\[{(]|<<)|(?P<closing>[\]})]|>>))?""",
    re.DOTALL,
)


def openings(text: str) -> int:
    return sum(map(text.count, ("[", "{", "(", "<<")))


def check_nesting(text: str, where: str) -> None:
    if openings(text) > limits.NESTING:
        check_pieces([text], where)


def check_pieces(texts: Iterable[str], where: str) -> None:
    """Only a long string goes on past the end of a line, so little has to wait for more text."""
    depth, waiting = 0, list[str]()
    for text in texts:
        lines, end, rest = text.rpartition("\n")
        if end:
            depth, unfinished = _depth_after("".join([*waiting, lines, end]), depth, where)
            waiting = [unfinished]
            if len(unfinished) > limits.RECORD_BYTES:
                # The parser refuses such a string, and reads nothing after it.
                return
        waiting.append(rest)
    _depth_after("".join(waiting), depth, where)


def _depth_after(text: str, depth: int, where: str) -> tuple[int, str]:
    """Also the long string that the text ends in."""
    for token in _TOKEN.finditer(text):
        if token.lastgroup == "long":
            return depth, text[token.start("long") :]
        if token.lastgroup:
            depth += 1 if token.lastgroup == "opening" else -1
            if depth > limits.NESTING:
                raise InputError(too_deep(), where)
    return depth, ""


def too_deep() -> str:
    return _("The data is nested deeper than {depth} levels.", depth=limits.NESTING)
