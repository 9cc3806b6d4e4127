"""Dates: EDTF (ISO 8601-2) inside, and whatever people type at the door."""

import re
from calendar import monthrange
from functools import lru_cache

from thesaurus.text.folding import fold

Day = tuple[int, int, int]
EARLIEST, LATEST = (-(10**9), 1, 1), (10**9, 12, 31)

_DATE = re.compile(
    r"[?~%]?(-?[\dX]{4}|Y-?\d{5,9})[?~%]?(?:-[?~%]?([\dX]{2})[?~%]?(?:-[?~%]?([\dX]{2})[?~%]?)?)?",
    re.ASCII,
)
_SEASONS = range(21, 42)
# The starts of each month's names in Hungarian, English and German, and its Roman numeral.
_MONTHS = [
    re.compile(f"(?:{start})[a-z]*|{numeral}")
    for start, numeral in zip(
        ("jan", "feb", "mar", "apr", "ma[jyi]", "jun", "jul", "aug", "sz?ep", "o[ck]t", "nov",
         "de[cz]"),
        ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"),
        strict=True,
    )
]  # fmt: skip
_ROMAN = {"i": 1, "v": 5, "x": 10}
_ABOUT = re.compile(r"^(?:ca?|cca|circa|kb|um|about|approx(?:imately)?) ?(?=\d)| k(?:orul)?$")
_BEFORE_CHRIST = re.compile(r"^(?:kr e|i e|v(?=\d)) ?| (?:b ?c(?: ?e)?|v chr)$")
_OUR_ERA = re.compile(r"^(?:kr u|i sz|a ?d) | (?:a ?d|c ?e)$")
_BEFORE, _AFTER = re.compile("^(?:before|vor) | elott$"), re.compile("^(?:after|nach) | utan$")
_CENTURY = re.compile(r"(\d\d?|[ivx]+)(?:st|nd|rd|th)? (?:sz|szazad|century|cent|jh|jahrhundert)")
_DECADE = re.compile(r"(\d{2,3})0(?: ?s| [ae]s evek|er(?: jahre)?)")
_SUFFIX = re.compile(r"(?<=\d)(?:(?:st|nd|rd|th)\b| (?:an?|j?en?)$)")


def bounds(date: str) -> tuple[Day, Day] | None:
    """The first and last day that a date may be. None if it is not EDTF, or no such day exists.

    >>> bounds("192X")
    ((1920, 1, 1), (1929, 12, 31))
    """
    if date[:1] + date[-1:] in ("[]", "{}"):
        pieces = re.split(r" ?, ?|\.\.", date[1:-1])
    else:
        pieces = [piece.replace("..", "") for piece in date.split("/", 1)]
    known = [_bounds(piece) for piece in pieces if piece]
    days = [day for pair in known if pair for day in pair]
    if not known or None in known or "" in pieces[1:-1]:
        return None
    return min(days) if pieces[0] else EARLIEST, max(days) if pieces[-1] else LATEST


def _bounds(date: str) -> tuple[Day, Day] | None:
    found = _DATE.fullmatch(date)
    if found is None:
        return None
    year, month, day = (group or "XX" for group in found.groups())
    first, last = sorted(int(year.lstrip("Y").replace("X", digit)) for digit in "09")
    if "X" in month or (int(month) in _SEASONS and not found[3]):
        return (first, 1, 1), (last, 12, 31)
    if not 1 <= int(month) <= 12:
        return None
    # The Julian calendar, which older dates are in, has a leap day every fourth year.
    length = monthrange(2000 if first % 4 == 0 or first != last else 2001, int(month))[1]
    if "X" in day:
        return (first, int(month), 1), (last, int(month), length)
    exists = 1 <= int(day) <= length and (first, month, day) != (1900, "02", "29")
    return ((first, int(month), int(day)), (last, int(month), int(day))) if exists else None


@lru_cache(maxsize=4096)
def as_edtf(text: str) -> str:
    """A date as it was typed, in EDTF. Text that is no date, or could be two, stays as it is.

    >>> [as_edtf(text) for text in ("1969. január 12.", "1260 k.", "19th century", "1/2/1969")]
    ['1969-01-12', '1260~', '18XX', '1/2/1969']
    >>> as_edtf("1,850"), as_edtf("1 850")
    ('1850', '1850')
    """
    if bounds(text):
        return text
    # AACR2 writes an unknown digit as a hyphen, but 196- may as well be an open span from 196.
    bare = re.sub(r"^(\d\d)--", r"\1XX", text.strip(" .,;"))
    bare = re.sub(r"(?<=\d{4})-$", "", bare)
    # A spreadsheet may part a year's thousands.
    bare = re.sub(r"^([12])[,.\s](\d{3})$", r"\1\2", bare)
    if re.search(r"^\d{1,3}-+\??$", bare):
        return text
    date = bare if bounds(bare) else _typed(bare)
    return date if date and bounds(date) else text


def _typed(text: str) -> str:
    first, *others = re.split(r" (?:vagy|or|oder) ", text)
    if others:
        # "1901 or 2". Any other choice that leans on its neighbour is not guessed at.
        if re.fullmatch(r"\d{4}", first):
            others = [first[: -len(x)] + x if re.fullmatch(r"\d\d?", x) else x for x in others]
        dates = list(map(as_edtf, (first, *others)))
        alike = len({(len(date.rstrip("?~%")), date[:1] == "-") for date in dates}) == 1
        return f"[{','.join(dates)}]" * alike
    if re.fullmatch(r"\d\d?/\d\d?/\d+", text) and max(map(int, text.split("/")[:2])) <= 12:
        return ""
    words, unsure = fold(text), "?" in text
    for side, form in ((_BEFORE, "[..{}]"), (_AFTER, "[{}..]")):
        if side.search(words):
            return form.format(_typed(side.sub("", words)))
    words, about = _ABOUT.subn("", words)
    words, before_christ = _BEFORE_CHRIST.subn("", _OUR_ERA.sub("", words))
    mark = ("", "?", "~", "%")[unsure + 2 * bool(about or "~" in text)]
    if century := _CENTURY.fullmatch(words):
        return f"{'-' * bool(before_christ)}{_number(century[1]) - 1:02}XX{mark}"
    if decade := _DECADE.fullmatch(words):
        return f"{decade[1]:0>3}X{mark}" * (not before_christ)
    numbers = _calendar(_SUFFIX.sub("", words).split(), "/" in text)
    if not numbers:
        return ""
    year, *rest = numbers
    # EDTF has a year 0, which is 1 BC.
    year = 1 - year if before_christ else -year if text[0] == "-" else year
    return "-".join([f"{year:0{4 + (year < 0)}}", *(f"{number:02}" for number in rest)]) + mark


def _number(word: str) -> int:
    if word.isdecimal():
        return int(word)
    digits = [_ROMAN[letter] for letter in word]
    return sum(-a if a < b else a for a, b in zip(digits, [*digits[1:], 0], strict=True))


def _calendar(words: list[str], may_be_american: bool) -> list[int]:
    """The year, and the month and day as far as they are given."""
    if len(words) == 1 and len(words[0]) == 8:
        words = [words[0][:4], words[0][4:6], words[0][6:]]
    words = [word for word in words if word != "xx"]
    named = [n for w in words for n, month in enumerate(_MONTHS, 1) if month.fullmatch(w)]
    digits = [word for word in words if word.isdecimal() and len(word) <= 4]
    years = [word for word in digits if len(word) > 2] or digits * (len(words) == 1)
    if len(years) != 1 or len(named) + len(digits) != len(words) or words[3:] or named[1:]:
        return []
    rest = [int(word) for word in digits if word != years[0]]
    if digits[0] != years[0] and not (may_be_american and rest[-1] > 12):
        rest.reverse()
    return [int(years[0]), *named, *rest]


def year_of(date: str) -> str:
    """The year as a heading has it; "" unless it is one known year.

    >>> year_of("0896-05?")
    '896'
    """
    known = bounds(date)
    return str(known[0][0]) if known and known[0][0] == known[1][0] > 0 else ""
