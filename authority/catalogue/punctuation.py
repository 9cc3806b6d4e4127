"""How a bibliographic record punctuates its headings, so that a correction reads as its own."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from authority.formats.marc.fields import HEADING_TAGS, MARC21, OSZK
from authority.formats.marc.headings.punctuation import shown, unpunctuated
from authority.formats.marc.record import MarcRecord, Subfield, block_of, heading_tag, subfields

_CLOSING = re.compile(r"\s*[,.;:]$")
_ABBREVIATION = re.compile(
    r"(?:^|[ .(-])(?:[^\W\d]|[CZ]s|[GLNT]y|Sz|[IVXLC]+|ifj|id|[JS]r|Inc|Co|Ltd|etc|sz)\.$"
)
_NAMES = ("100", "600", "700", "800")
# A name with its dates or its relator after it.
_MARKED, _BARE = re.compile(", ?\x1f[de]"), re.compile("[^,،、，(. ]\x1fd[^(]")


def dialect_of(records: Sequence[MarcRecord]) -> str:
    """HUNMARC keeps forenames in $j."""
    names = [field for record in records for field in record.tagged("100", "600", "700")]
    return OSZK if sum("\x1fj" in field for field in names) * 5 > len(names) else MARC21


class Style(NamedTuple):
    dialect: str
    # Whether it has marks between subfields, and after the last. None if it does not show.
    inside: bool | None
    closing: bool

    @classmethod
    def of(cls, record: MarcRecord, dialect: str) -> "Style":
        names = "".join(record.tagged(*_NAMES))
        if dialect == OSZK or record.leader[18] in "cn":
            return cls(dialect, False, False)
        inside = True if _MARKED.search(names) else False if _BARE.search(names) else None
        lasts = (
            next((text for code, text in subfields(field)[::-1] if code.isalpha()), "").rstrip()
            for field in record.tagged("1", "245", "6", "7")
        )
        closed = any(text.endswith(".") and not _ABBREVIATION.search(text) for text in lasts)
        return cls(dialect, inside, closed or bool(inside))

    def heading(self, content: list[Subfield], tag: str, hungarian: bool) -> list[Subfield]:
        """A heading with the marks between its subfields that this record would have."""
        if self.dialect == OSZK or self.inside is None or not content[1:]:
            return content
        if not self.inside:
            return unpunctuated(content, tag, hungarian, range(len(content)))
        texts = (text.removesuffix(" –") for text in shown(content, tag, hungarian))
        return [(code, text) for (code, _text), text in zip(content, texts, strict=True)]

    def mark_after(self, field: str, at: int, new: str) -> str:
        """The mark after a new heading that ends where the subfield at a place did."""
        (_code, old), *rest = subfields(field)[at:]
        found, following = _CLOSING.search(old), rest[0][0] if rest else ""
        mark = found[0] if found else ""
        # An open date, a bracket and an abbreviation's stop stand for the mark that would follow.
        if _ABBREVIATION.search(old) or old.rstrip().endswith(("-", ")", "?", "!")):
            relator = HEADING_TAGS.get(heading_tag(field), HEADING_TAGS["00"]).relator
            is_end = not any(code.isalpha() for code, _text in rest)
            marks = self.closing and (self.inside or following != relator)
            mark = "," if following == relator else "." * (is_end or following in "btklfs")
            mark *= bool(marks)
        elif mark == "." and following in tuple("vxyz") and block_of(field) == "6":
            # No stop stands before a subdivision, so this one was an abbreviation's.
            mark = ""
        absorbing = {".": (".", "-", "?", "!"), ",": ("-",)}.get(mark, ())
        is_closed = mark == "." and new.endswith(")") and not following.isalpha()
        return "" if new.endswith(absorbing) or is_closed else mark
