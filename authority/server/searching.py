"""The searches that SRU and Z39.50 share. Both see only what the public may."""

import re
from collections import Counter
from typing import NamedTuple

from authority.lookup.filing_place import place_of
from authority.lookup.hits import follow
from authority.server import public
from authority.store import queries
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.rows import search_key
from authority.store.search import Candidate, Search
from authority.store.session import Session
from authority.store.word_index import PART
from thesaurus.records import AUTHORISED, CANDIDATE, REFERENCE

MOST_HITS, MOST_CLAUSES = 5000, 16
_SUBJECTS = ("topic", "place", "period", "genre", "other")
_NAMES = ("person", "family", "corporate", "meeting")
# Each index with the kinds that it searches; none means all.
INDEXES = {
    "cql.serverChoice": (),
    "cql.anywhere": (),
    "cql.allRecords": (),
    "bath.name": _NAMES,
    "bath.personalName": ("person", "family"),
    "bath.corporateName": ("corporate",),
    "bath.conferenceName": ("meeting",),
    "bath.geographicName": ("place",),
    "bath.uniformTitle": ("title",),
    "bath.topicalSubject": ("topic",),
    "bath.genreForm": ("genre",),
    "dc.subject": _SUBJECTS,
    "dc.title": ("title",),
    "dc.creator": _NAMES,
    "rec.id": (),
    "rec.identifier": (),
}
_MASK = re.compile(r"(?<!\\)([*?])")
_MASKS = {"*": r"\S*", "?": r"\S"}


class Clause(NamedTuple):
    index_name: str
    # "all" or "any" of the starts of words, those words "adj"acent, or the "exact" whole.
    relation: str
    # It may have the masks * and ?, and be anchored with ^ at either end.
    term: str
    vocabulary: str | None = None


class TooShortError(Exception):
    """A masked term has too few letters to search by."""


def find(session: Session, clause: Clause) -> list[int]:
    """The records, exact matches first and then in filing order."""
    index, relation, term, vocabulary = clause
    chosen = Filter(vocabulary, INDEXES[index], public.STATUSES)
    if index == "cql.allRecords":
        return queries.in_filing_order(session, Filter(vocabulary, (), (AUTHORISED,)))
    if index.startswith("rec."):
        keys = public.named(session, term)
        held = zip(keys, Loader(session).briefs(keys), strict=True)
        return [key for key, brief in held if vocabulary in (None, brief.vocabulary)]
    search, key = Search(session, chosen), search_key(term)
    words = key.split()[:MOST_CLAUSES]
    found = search.equal([key], MOST_HITS)
    if _MASK.search(re.sub(r"(?<=\w)\*(?= |$)", "", term)) or "^" in term[:1] + term[-1:]:
        found = _masked(search, term, relation)
    elif relation == "exact":
        found += search.starting(key, MOST_HITS) if key and term.endswith("*") else []
    elif words:
        groups = [[word] for word in words] if relation == "any" else [words]
        more = [c for group in groups for c in search.with_words(group, MOST_HITS)]
        found += sorted(
            (c for c in more if relation != "adj" or key in c.folded), key=lambda c: c.filing
        )
    return _to_use(session, list(dict.fromkeys(candidate.key for candidate in found))[:MOST_HITS])


def _masked(search: Search, term: str, relation: str) -> list[Candidate]:
    is_first, is_last = (relation == "exact" or mark == "^" for mark in (term[0], term[-1]))
    words = [_MASK.split(re.sub(r"\*+", "*", word)) for word in term.strip("^").split()]
    if sum(len(word) // 2 for word in words) > PART:
        raise TooShortError
    patterns = ["".join(_MASKS.get(x) or search_key(x) for x in word) for word in words]
    patterns = list(filter(None, patterns))
    if is_first or is_last or relation == "adj":
        patterns = ["^" * is_first + " ".join(patterns) + "$" * is_last]
    starts = [start for word in words for start in search_key(word[0]).split()][:MOST_CLAUSES]
    piece = max(search_key(term).split(), key=len, default="")
    if len(piece) >= PART and piece not in starts:
        holding = search.containing([piece], MOST_HITS)[piece]
        found = search.with_pieces(holding, (), [piece], MOST_HITS)
    elif starts:
        found = search.with_words(starts, MOST_HITS)
    else:
        raise TooShortError
    fitting = (c for c in found if all(re.search(rf"(?<!\S){x}", c.folded) for x in patterns))
    return sorted(fitting, key=lambda c: c.filing)


def combined(operator: str, left: list[int], right: list[int]) -> list[int]:
    if operator == "or":
        return list(dict.fromkeys(left + right))
    others = set(right)
    return [key for key in left if (key in others) == (operator == "and")]


def _to_use(session: Session, keys: list[int]) -> list[int]:
    """A non-descriptor finds the records that it leads to: those are what a library copies."""
    loader, found = Loader(session), list[int]()
    for key, brief in zip(keys, loader.briefs(keys), strict=True):
        if brief.status == AUTHORISED:
            found.append(key)
        else:
            targets = (target for target, _via, _note in follow(session, loader, brief, None))
            found += (session.key(t.id) for t in targets if t.id and t.status != CANDIDATE)
    return list(dict.fromkeys(found))


def scan(session: Session, clause: Clause, size: int, position: int) -> tuple[Counter[str], int]:
    """Headings in filing order, each with its number of records, and where the term stands among
    them. That is `position` if enough headings come before it."""
    chosen = Filter(clause.vocabulary, INDEXES[clause.index_name], (AUTHORISED, REFERENCE))
    place = place_of(session, clause.term, clause.vocabulary)
    before = queries.in_filing_order(session, chosen, place, max(position - 1, 0), backwards=True)
    keys = before + queries.in_filing_order(session, chosen, place, size + 1)
    headings = [brief.heading for brief in Loader(session).briefs(keys)]
    if position == 0 and headings[:1] == [clause.term]:
        del headings[0]
    return Counter(headings[:size]), min(position, len(set(headings[: len(before)])) + 1)
