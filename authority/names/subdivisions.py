"""The type of a subdivision: from the file's own records, else from how it looks."""

import re
from collections.abc import Iterator, Sequence

from authority.names.alignment import Element
from authority.names.parts import SUBDIVISIONS
from authority.names.places import is_known_place, looks_like_a_place
from authority.names.readings import Reading

TOPIC, PLACE, PERIOD, FORM = SUBDIVISIONS

_PERIOD = re.compile(
    r"(?:To |ca\. )?\d+(?:th|st|nd|rd|\.)?[\d –-]*(?: ?(?:[Cc]entur(?:y|ies)|B\.C\.|A\.D\.|sz\.|"
    r"század|Jahrhundert)[\d ,–-]*)*(?: \(.*\))?|\d+-[ae]s évek"
)
_DATED = re.compile(r"\b\d{3,4}\b")
# What a work is, not what it is about: the usual form subdivisions of English and Hungarian lists.
_FORM = re.compile(
    r"Juvenile \w+|.*\b(?:[Bb]ibliograph(?:y|ies)|[Cc]atalogs|[Dd]ictionaries|[Mm]anuals|[Mm]aps|"
    r"[Ss]tudies|[Ww]orks|[Tt]ables|[Ii]ndexes|guides)|"
    r"(?:Early works|Personal narratives|Handbooks|Problems, exercises|Examinations, questions|"
    r"Outlines, syllabi|Comic books|Charts, diagrams|Translations into|Readers|In art|Textbooks|"
    r"Conversation and phrase books|Literary collections)\b.*|"
    r"Abbreviations|Abstracts|Anecdotes|Archives|Atlases|Biography|Blogs|Book reviews|Calendars|"
    r"Caricatures and cartoons|Cases|Census|Chronology|Commentaries|Concordances|Congresses|"
    r"Correspondence|Databases|Designs and plans|Diaries|Digests|Directories|Discography|Drama|"
    r"Encyclopedias|Exhibitions|Fiction|Folklore|Forms|Gazetteers|Genealogy|Guidebooks|Humor|"
    r"Illustrations|Interviews|Legends|Miscellanea|Newspapers|Nomenclature|Pamphlets|Patents|"
    r"Periodicals|Photographs|Poetry|Portraits|Posters|Quotations|Registers|Reviews|Scores|"
    r"Sermons|Software|Songs and music|Sources|Specifications|Statistics|Terminology|Texts|"
    r"Treaties|adattár|album|atlasz|bibliográfia|életrajz|enciklopédia|folyóirat|katalógus|"
    r"kézikönyv|lexikon|szótár|tankönyv|térkép|útikönyv"
)
_COMMON_NOUN = re.compile(r"(?:[a-z]s|ion|ing|ment|[ae]nce|ure|ism|[gcthlr]y|ship|al|ch|th|age)\b")
_ABSTRACT_NOUN = re.compile(r"(?:[^jq]ing|tion|ment|ture|ism|logy|phy|ship|ory|ics)$")


def subdivisions_of(texts: Sequence[str], language: str, reading: Reading) -> Iterator[Element]:
    """Each text with its type of part as the code."""
    before = Element("", "")
    for text in texts:
        sure = reading.precedents.subdivision(text) or _evident(text, language)
        type = sure or reading.guess(*_likely(text, language, before))
        yield (before := Element(type, text, bool(sure), ruled_out(text, language)))


def ruled_out(text: str, language: str) -> tuple[str, ...]:
    """The types that a subdivision does not take over from another that stood in its place."""
    words, is_english = text.split() or [""], language == "en"
    is_phrase = any(word.islower() for word in words[-1:] + words[:1])
    unfit = {
        PLACE: is_phrase or (is_english and _ABSTRACT_NOUN.search(text)),
        PERIOD: not re.search(r"\d|[Pp]eriod|[Aa]ges?\b|kor\b", text),
        # English lists have few form subdivisions, and those are known.
        FORM: is_english and not _FORM.fullmatch(text),
        TOPIC: is_english and looks_like_a_place(text),
    }
    return tuple(type for type in SUBDIVISIONS if unfit[type])


def _evident(text: str, language: str) -> str | None:
    if _FORM.fullmatch(text):
        return FORM
    if _PERIOD.fullmatch(text):
        return PERIOD
    return PLACE if is_known_place(text, language) else None


def _likely(text: str, language: str, before: Element) -> tuple[str, str]:
    if _DATED.search(text):
        # An event of a country's history is a period; any other is a topic.
        is_period = before.text.startswith("History") or language != "en"
        return (PERIOD, TOPIC) if is_period else (TOPIC, PERIOD)
    if language in ("hu", ""):
        return (PLACE, TOPIC) if text[:1].isupper() else (TOPIC, FORM)
    within_a_place = before.code == PLACE and " " not in text and not _COMMON_NOUN.search(text)
    if (within_a_place or looks_like_a_place(text)) and language != "de":
        return PLACE, TOPIC
    return TOPIC, FORM if " " in text else PLACE
