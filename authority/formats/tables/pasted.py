"""Thesauri that were laid out to be read: Köztaurusz's web pages, and our own printed lists."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from authority.formats.tables.fields import Field
from authority.formats.tables.tagged import UNKNOWN, Term
from thesaurus.displays.entry import MATCH_NAMES, NOTATION_NAMES
from thesaurus.displays.lists import TITLES, step_mark
from thesaurus.errors import InputError
from thesaurus.facts import FACT_TYPES
from thesaurus.records import EQUIVALENT, ETO, NOTE_TYPES, VARIANT
from thesaurus.relations import FORMER_NAMES, NARROWER, Relations
from thesaurus.text.folding import nfc
from thesaurus.text.messages import LANGUAGES, _, translate

# In the order of an entry. Which relation each phrase is, is our reading of five entries.
_PHRASES = {
    "Általános megjegyzés, magyarázat": "scope", "Használati megjegyzés": "usage",
    "Forrás": "source", "ETO": ETO, "Lásd": "use", "Lásd szinonimáját": "ufor", "Lásd még": "RT",
    "Lásd még általánosabban": "BTG", "Lásd még speciálisabban": "NTG",
    "Lásd még részletesebben": "NTP", "Lásd még oksági összefüggésben": "NTC",
    "Lásd még okozati összefüggésben": "BTC", "Lásd még egyéb összefüggésben": "RT",
}  # fmt: skip
# In lists that the first release printed.
_FORMER_CAPTIONS = {
    "Tört:": "history",
    "Jegyzet:": "general",
    "Magyarázat:": "explanation",
} | FORMER_NAMES
_PHRASE = re.compile(f"({'|'.join(sorted(_PHRASES, key=len, reverse=True))})(?::\\s*|\\s+|$)(.*)")
_CAPTIONED = re.compile(r"  (\S(?:.*?\S)?)?  +(\S.*)")
_TAGGED = re.compile(r"(.*) \[([\w-]+)\]")


def read(lines: Sequence[str], relations: Relations) -> list[Term] | None:
    """None if the text has neither layout."""
    rows = [(number, nfc(line).rstrip()) for number, line in enumerate(lines, 1)]
    second = rows[1][1] if rows[1:] else ""
    for form, title in TITLES.items():
        if second in (translate(title, language) for language in LANGUAGES):
            return list(_printed(form, rows, relations))
    phrases = [found[1] for _n, text in rows if (found := _PHRASE.match(text.strip()))]
    is_web = any(phrase.count(" ") > 1 or phrase == "Lásd szinonimáját" for phrase in phrases)
    is_web = is_web or (
        "ETO" in phrases and len(set(phrases)) > 1 and not any(t[:1].isspace() for _n, t in rows)
    )
    return _web([(number, text.strip()) for number, text in rows]) if is_web else None


def _web(rows: list[tuple[int, str]]) -> list[Term]:
    """A line without a phrase is one more value. It is a heading after an empty line, and before
    a phrase that comes no later in an entry than the last one did."""
    terms: list[Term] = []
    order, last, after_a_gap = list(_PHRASES), "", True
    filled = [(n, text, n > 1 and not rows[n - 2][1]) for n, text in rows if text]
    for (number, text, after_a_gap), following in zip(filled, [*filled[1:], None], strict=True):
        found, coming = _PHRASE.match(text), following and _PHRASE.match(following[1])
        is_wanted = bool(last) and (not terms[-1].fields or not terms[-1].fields[-1][1])
        starts_over = bool(coming and last and order.index(coming[1]) <= order.index(last))
        if found and terms:
            last = found[1]
            terms[-1].fields.append((Field(_PHRASES[last]), found[2]))
        elif is_wanted:
            terms[-1].fields[-1] = Field(_PHRASES[last]), text
        elif after_a_gap or starts_over or not last:
            terms.append(Term(number, text, []))
            last = ""
        else:
            terms[-1].fields.append((Field(_PHRASES[last]), text))
    return terms


def _captions(relations: Relations) -> dict[str, str]:
    named = NOTE_TYPES | MATCH_NAMES | NOTATION_NAMES | {t: x.name for t, x in FACT_TYPES.items()}
    named |= {
        VARIANT: "see from",
        EQUIVALENT: "equivalent",
        "notation": "notation",
        "uses": "use as",
    }
    found = {translate(name, code): field for field, name in named.items() for code in LANGUAGES}
    return (
        _FORMER_CAPTIONS
        | found
        | {
            name: relation.code
            for relation in relations
            for name in (relation.symbol or relation.code, *map(relation.name, LANGUAGES))
        }
    )


def _printed(form: str, rows: list[tuple[int, str]], relations: Relations) -> Iterator[Term]:
    if form not in ("alphabetical", "hierarchical"):
        raise InputError(_("This is a printed index. Import the alphabetical list instead."))
    # The title and the imprint come first, and then any legend.
    blocks = [list(block) for filled, block in groupby(rows, lambda row: bool(row[1])) if filled][
        2:
    ]
    blocks = blocks[bool(blocks and re.match(r"\S+  \S", blocks[0][0][1])) :]
    if form == "hierarchical":
        yield from (term for block in blocks for term in _tree(block, relations))
        return
    captions = _captions(relations)
    terms = [Term(*block[0], list(_fields(block[1:], captions))) for block in blocks]
    variants = {
        (text, t.heading)
        for t in terms
        for field, text in t.fields
        if field.name in (VARIANT, "ufor")
    }
    for term in terms:
        # A variant has a line of its own in the list, but no record.
        only = term.fields[0] if len(term.fields) == 1 else (None, "")
        if not (only[0] == Field("use") and (term.heading, only[1]) in variants):
            yield term


def _fields(rows: list[tuple[int, str]], captions: dict[str, str]) -> Iterator[tuple[Field, str]]:
    name = UNKNOWN
    for number, line in rows:
        found = _CAPTIONED.fullmatch(line)
        caption, text = found.groups() if found else (line, line)
        name = captions.get(caption, UNKNOWN) if caption else name
        tagged = _TAGGED.fullmatch(text) if name in (VARIANT, EQUIVALENT, "ufor") else None
        if name == UNKNOWN:
            yield Field(UNKNOWN), f"{number}: {line.strip()}"
        elif tagged:
            yield Field(EQUIVALENT if name == EQUIVALENT else VARIANT, tagged[2]), tagged[1]
        elif name in MATCH_NAMES:
            yield Field(name), re.sub(r"^(.+) (\S+:\S+)$", r"\1 {\2}", text)
        elif name in ("role", "role-of"):
            yield Field(name), re.sub(r"^(.+) \(([^()\d]*)\)$", r"\2: \1", text)
        else:
            yield Field(name), text


def _tree(rows: list[tuple[int, str]], relations: Relations) -> Iterator[Term]:
    downward = [relation for relation in relations if relation.family == NARROWER]
    upward = {
        m: r.inverse for r in reversed(downward) for m in (step_mark(r.code), r.symbol or r.code)
    }
    above: list[tuple[int, str]] = []
    for number, line in rows:
        indent = len(line) - len(line.lstrip())
        mark, _space, text = line.strip().partition(" ") if indent else ("", "", line)
        while above and above[-1][0] >= indent:
            above.pop()
        # A line with no mark is a guide term.
        if not indent or mark in upward:
            text = text.removesuffix(" …")
            yield Term(number, text, [(Field(upward[mark]), above[-1][1])] if above else [])
            above.append((indent, text))
