"""Which encoding a file is in, told from its bytes. A declaration counts where they cannot."""

import codecs
import math
import re
from collections import Counter
from collections.abc import Iterable

from authority.formats.marc import marc8
from thesaurus.errors import InputError
from thesaurus.text.folding import nfc
from thesaurus.text.messages import _

UTF8, MARC8 = "utf-8", "marc-8"
LEGACY = ("iso-8859-2", "windows-1250", "cp852", "windows-1252", MARC8)
ENCODINGS = (UTF8, "utf-16", *LEGACY)
_NAMES = {"iso8859-2": "iso-8859-2", "cp1250": "windows-1250", "cp1252": "windows-1252"}
_MARKS = (
    (codecs.BOM_UTF8, UTF8),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE, _FOREIGN_WORD = 3000, 4
_WORD = re.compile(rb"[A-Za-z\x80-\xff]{1,80}")
_MARC8_ESCAPE = re.compile(rb"\x1b[($),bgps-]")

# What French and Italian words look like in ISO 8859-2.
_NOT_SLAVIC = "[bdfghjkmpqvwxz]č[^aeiouáíéě]|[bmp]č|č[mnqrtv]u?es?$|čs$|ŕ$"
# Per language: its accented letters from common to rare, and spellings that it does not have.
_LANGUAGES = (
    ("éáóöőíüúű", "őes$"),
    ("íáěýéčřžšůúňťďó", _NOT_SLAVIC),
    ("áíýčžéšúľťôňäďóĺŕ", _NOT_SLAVIC),
    ("łęąóżśćńź", "^[ęąń]|ęt[er]|ęm|[aeouy][ąę]|ń[aeiou]"),
    ("ăîşţâ", "ăo"),
    ("čšžćđ", _NOT_SLAVIC),
    ("éèàêçôîâùûëïœ", "û(?![tlrnc])(?<![drm]û)|è(?![b-df-hj-np-tv-z])|è[^s]$|à.|.{5}à|ê[^a-z]"),
    ("üäöß", ""),
    ("óíáéñúü", "ñ(?![aeiouáéíóú])"),
    ("ãçáéíóêõúâôà", "õ(?!e)"),
    ("àèùòìé", "[àèùòì]."),
    ("åäöøæé", ""),
    ("äõüöšž", "õ$"),
    ("ðáíóúþéæöý", "^ð|þ$"),
    ("āīēšūėčžųąņļįģķ", ""),
    # Libraries' romanisation of other scripts.
    ("āīŏʻūĭʹēŭōśṅṭʺṇʼṃḍṣėḥṛẓḳṁḷʾʿ", ""),
)
# The tie of romanised Cyrillic. Only MARC-8 has it, and no word of a code page has its bytes.
_TIE = re.compile("\ufe20(.)\ufe21")
_PUNCTUATION = "–—„”“’‘…«»°§·×€©®\xa0\xad"
# How much likelier, as a natural logarithm, the winner must be than a different reading.
_MARGIN = 1.5
_HUNGARIAN_FIRST = 2.5
_DECLARED = 3.0


def canonical(name: str) -> str:
    if re.fullmatch(r"marc[-_ ]?8|ansel", name, re.IGNORECASE):
        return MARC8
    try:
        "".encode(name)
        found = codecs.lookup(name).name
    except (LookupError, ValueError):
        known = ", ".join(ENCODINGS)
        raise InputError(
            _("Unknown encoding “{name}”. Try one of: {known}.", name=name, known=known)
        ) from None
    return _NAMES.get(found, found)


def marked(start: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
    if max(even, odd) >= max(len(start[:400]) / 4, 2) and min(even, odd) * 4 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decoder(encoding: str) -> codecs.IncrementalDecoder:
    return marc8.Decoder() if encoding == MARC8 else codecs.getincrementaldecoder(encoding)()


def decode(data: bytes, encoding: str) -> str:
    return marc8.decode(data) if encoding == MARC8 else data.decode(encoding)


def encode(text: str, encoding: str) -> tuple[bytes, list[str]]:
    """The bytes, and the characters that had to be written as `&#xXXXX;`."""
    if encoding == MARC8:
        return marc8.encode(text)
    text = nfc(text)
    unfit = [char for char in text if not char.isascii() and not char.encode(encoding, "ignore")]
    references = {ord(char): f"&#x{ord(char):04X};" for char in unfit}
    return text.translate(references).encode(encoding), unfit


def misfit(encoding: str) -> str:
    return _(
        "These bytes are not {encoding}. Name the right encoding with --encoding.",
        encoding=encoding,
    )


def detect(chunks: Iterable[bytes], name: str, declared: str = "") -> str:
    """The encoding of a text, given in pieces."""
    sample: list[bytes] = []
    good = bad = 0
    escapes = False
    utf8 = codecs.getincrementaldecoder(UTF8)("replace")
    for chunk in chunks:
        text = utf8.decode(chunk)
        damaged = text.count("\ufffd") - chunk.count("\ufffd".encode())
        escapes = escapes or (b"\x1b" in chunk and _MARC8_ESCAPE.search(chunk) is not None)
        if damaged > 0:
            bad += damaged
            sample += (word for word in _WORD.findall(chunk) if not word.isascii())
        good += len(text) - len(text.encode("ascii", "ignore")) - max(damaged, 0)
        if len(sample) > _SAMPLE:
            break
    if escapes and not good:
        return MARC8
    # Mostly sound UTF-8 is damaged UTF-8: reading it as a code page would garble all of it.
    if good >= bad:
        return UTF8
    sample, declared = sample[:_SAMPLE], _known(declared)
    if not _is_other_script(set(sample)):
        return _likeliest(sample, name, declared)
    if declared and not declared.startswith("utf") and declared not in LEGACY:
        return declared
    cause = _(
        "The text is not in Latin letters, and its encoding cannot be told. "
        "Name it with --encoding, such as windows-1251 for Cyrillic."
    )
    raise InputError(cause, name)


def _is_other_script(words: set[bytes]) -> bool:
    """Accented letters stand among plain ones. Cyrillic, Greek and Chinese words have none."""
    foreign = (word for word in words if min(word) > 0x7F and len(set(word)) >= _FOREIGN_WORD)
    return 2 * sum(map(len, foreign)) > sum(byte > 0x7F for word in words for byte in word)


def _likeliest(sample: list[bytes], name: str, declared: str) -> str:
    readings: dict[tuple[str, ...], tuple[float, str]] = {}
    for encoding in LEGACY:
        try:
            # The blank after each word gives a stray MARC-8 accent something to sit on.
            reading = tuple(nfc(decode(word + b" ", encoding)).rstrip(" ") for word in sample)
        except UnicodeDecodeError:
            continue
        score = _plausibility(Counter(reading), encoding == MARC8)
        score += _DECLARED if encoding == declared else 0
        if reading not in readings or score > readings[reading][0]:
            readings[reading] = score, encoding
    ranked = sorted(readings.items(), key=lambda item: -item[1][0])
    (best, (score, encoding)), *others = ranked
    if others and score - others[0][1][0] < _MARGIN:
        other, (_score, rival) = others[0]
        one, two = next(pair for pair in zip(best, other, strict=True) if pair[0] != pair[1])
        cause = _(
            "The encoding cannot be told: “{one}” in {first} is “{two}” in {second}. "
            "Name it with --encoding.",
            one=one,
            first=encoding,
            two=two,
            second=rival,
        )
        raise InputError(cause, name)
    return encoding


def _known(declared: str) -> str:
    try:
        name = canonical(declared) if declared else ""
    except InputError:
        return ""
    return "windows-1252" if name in ("iso8859-1", "iso8859-15") else name


def _plausibility(reading: Counter[str], composed: bool) -> float:
    """The log-likelihood of the words. Each may be foreign: name files mix languages."""
    totals = [_HUNGARIAN_FIRST] + [0.0] * (len(_LANGUAGES) - 1)
    for word in reading:
        scores = [_word_score(word, *language, composed) for language in _LANGUAGES]
        foreign = max(scores) - 4
        totals = [total + max(score, foreign) for total, score in zip(totals, scores, strict=True)]
    return max(totals)


def _word_score(word: str, letters: str, impossible: str, composed: bool) -> float:
    word = _TIE.sub(r"\1", word)
    lower = word.lower()
    score = -6.0 if impossible and re.search(impossible, lower) else 0.0
    for place, char in enumerate(word):
        if char.isascii():
            continue
        rank = letters.find(char.lower())
        inside = 0 < place < len(word) - 1
        if rank >= 0:
            # A MARC-8 letter accounts for two bytes.
            score -= math.log(3 + 2 * rank) - (1 if composed else 0)
        elif char in _PUNCTUATION:
            misplaced = char not in "–—’" if inside else char in "©®§°×·" and len(word) > 2
            score -= 9 if misplaced else 3
        else:
            score -= 8 if char.isalpha() else 14
        before, after = word[:place], word[place + 1 :]
        if (char.isupper() and before[-1:].islower()) or (
            char.islower() and after[:1].isupper() and len(word) > 2
        ):
            score -= 6
    return score
