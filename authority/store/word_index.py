"""Two indexes that only grow: words by their inner parts, and records by their descriptions' words.

A row holds a whole list, since a row for each entry would double an import's time. An entry that
is out of date does no harm, because whoever finds one reads the record itself.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from sqlalchemy import bindparam, delete, exists, func, select

from authority.batches import batches
from authority.store.list_parameters import each_of, one_of
from authority.store.mentions import Mentions, mentions_of
from authority.store.schema import fact, mention, note, word, word_part
from authority.store.session import Session
from thesaurus.records import Record

PART = 3
LAST_LETTER = "\U0010ffff"
# Chinese, Japanese, Korean, Thai, Lao, Burmese and Khmer: one or two characters are a word.
UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u11ff\u1780-\u17ff\u2e80-\ud7ff\U00020000-\U0003ffff]")
# So many are indexed together, which bounds the memory.
_WORDS_AT_ONCE, _RECORDS_AT_ONCE, _MENTIONS_AT_ONCE = 100_000, 20_000, 300_000
_ASKED = each_of("words")
_KNOWN = select(_ASKED).where(exists().where(word.c.word == _ASKED))
_PARTS = select(word_part).where(one_of(word_part.c.part, "parts"))
_SHORT_PARTS = select(word_part).where(
    word_part.c.part >= bindparam("low"), word_part.c.part < bindparam("high")
)
_MENTIONS = select(mention.c.records).where(
    mention.c.word >= bindparam("low"),
    mention.c.word < bindparam("high"),
    mention.c.in_notes.in_([False, bindparam("in_notes")]),
)


def known(session: Session, words: Collection[str]) -> set[str]:
    return {row[0] for row in session.often(_KNOWN, words=words)} if words else set()


def add_words(session: Session, words: Collection[str]) -> None:
    """Index the words that the table `word` is about to get, unless it has them."""
    _add_parts(session, set(words) - known(session, words))


def _add_parts(session: Session, words: Iterable[str]) -> None:
    holders: dict[str, list[str]] = defaultdict(list)
    for text in sorted(sorted(words), key=len):
        shortest = PART if text.isascii() or not UNSPACED.search(text) else 1
        starts = range(0 if text.isdigit() else len(text) - shortest + 1)
        for part in {text[at : at + PART] for at in starts}:
            holders[part].append(text)
    session.insert(word_part, [(part, " ".join(holders[part])) for part in sorted(holders)])


def containing(session: Session, pieces: Collection[str], most: int) -> dict[str, set[str]]:
    """The words of the file's labels that have each piece in them: at least the `most` shortest."""
    parts = {piece: piece[(len(piece) - PART) // 2 :][:PART] for piece in pieces}
    parts |= {piece: piece for piece in pieces if len(piece) < PART}
    rows = list(session.often(_PARTS, parts=[x for x in parts.values() if len(x) == PART]))
    for short in (piece for piece in pieces if len(piece) < PART and UNSPACED.search(piece)):
        rows += session.often(_SHORT_PARTS, low=short, high=short + LAST_LETTER)
    return {
        piece: {
            held
            for indexed, words in rows
            if indexed.startswith(part)
            for held in _having(words, piece, most)
        }
        for piece, part in parts.items()
    }


def _having(words: str, piece: str, most: int) -> list[str]:
    """The first in a list of words, which is never split whole: it grows with the file."""
    if len(piece) <= PART:
        return words.split(" ", most)[:most]
    found: list[str] = []
    end = 0
    while len(found) < most and (at := words.find(piece, end)) >= 0:
        end = words.find(" ", at) % (len(words) + 1)
        found.append(words[words.rfind(" ", 0, at) + 1 : end])
    return found


def _descriptions(key: int, held: Record | None) -> Mentions:
    facts, notes = (held.facts, held.notes) if held else ((), ())
    return mentions_of([(key, x.value) for x in facts], [(key, x.text) for x in notes])


def add_mentions(session: Session, key: int, old: Record | None, new: Record) -> None:
    if old is None or (old.facts, old.notes) != (new.facts, new.notes):
        pairs = enumerate(zip(_descriptions(key, old), _descriptions(key, new), strict=True))
        rows = [(x, bool(n), now[x]) for n, (was, now) in pairs for x in now if x not in was]
        session.insert(mention, rows)


class Mentioned:
    """Gathers the mentions of batches of records into fewer, longer rows."""

    def __init__(self, session: Session) -> None:
        self._session, self._held = session, 0
        self._lists: tuple[dict[str, list[str]], ...] = defaultdict(list), defaultdict(list)

    def add(self, mentions: Mentions) -> None:
        for lists, new in zip(self._lists, mentions, strict=True):
            for text, keys in new.items():
                lists[text].append(keys)
            self._held += len(new)
        if self._held >= _MENTIONS_AT_ONCE:
            self.store()

    def store(self) -> None:
        for in_notes, lists in zip((False, True), self._lists, strict=True):
            self._session.insert(
                mention, [(x, in_notes, " ".join(lists[x])) for x in sorted(lists)]
            )
            lists.clear()
        self._held = 0


def mentioning(session: Session, start: str, whole: bool, in_notes: bool) -> set[int]:
    """The records with a word in their facts, or in their notes too, that starts so."""
    high = start + (" " if whole else LAST_LETTER)
    rows = session.often(_MENTIONS, low=start, high=high, in_notes=in_notes)
    return set(map(int, " ".join(row[0] for row in rows).split()))


def add_parts(session: Session, first: int) -> None:
    """Index the words that only the records from a key on have, which have come in bulk."""
    new = select(word.c.word).group_by(word.c.word).having(func.min(word.c.record_id) >= first)
    for words in batches(session.column(new), _WORDS_AT_ONCE):
        _add_parts(session, words)


def rebuild(session: Session) -> None:
    for table in (word_part, mention):
        session.run(delete(table))
    add_parts(session, 1)
    mentioned = Mentioned(session)
    for start in range(1, session.next_record(), _RECORDS_AT_ONCE):
        facts, notes = (
            session.rows(
                select(owner, text)
                .where(owner >= start, owner < start + _RECORDS_AT_ONCE)
                .order_by(owner)
            )
            for owner, text in ((fact.c.record_id, fact.c.value), (note.c.record_id, note.c.text))
        )
        mentioned.add(mentions_of(facts, notes))
    mentioned.store()
