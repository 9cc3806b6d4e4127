"""A guard for JSON and Turtle, whose parsers recurse."""

import re

from authority.formats import limits
from thesaurus.errors import InputError
from thesaurus.text.messages import _

_TOKEN = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?:[^"\\\n]++|\\.)*+"|<[^<>\s]*+>|\#[^\n]*+'''
    r"""|'''(?:[^'\\]++|\\.|'(?!''))*+'''|'(?:[^'\\\n]++|\\.)*+'|([\[{(]|<<)|([\]})]|>>)""",
    re.DOTALL,
)


def check_nesting(text: str, where: str) -> None:
    if sum(map(text.count, ("[", "{", "(", "<<"))) <= limits.NESTING:
        return
    depth = 0
    for token in _TOKEN.finditer(text):
        if token.lastindex:
            depth += 1 if token.lastindex == 1 else -1
            if depth > limits.NESTING:
                cause = _("The data is nested deeper than {depth} levels.", depth=limits.NESTING)
                raise InputError(cause, where)
