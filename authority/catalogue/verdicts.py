"""What the authority file says of a heading that a description uses."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from authority.formats.marc.reader import target_of
from authority.lookup import hits
from authority.store import queries
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.rows import search_key
from authority.store.search import Search
from authority.store.session import Session
from thesaurus.records import AUTHORISED, CANDIDATE, EQUIVALENT, HEADING, NAME_KINDS, Brief
from thesaurus.text.folding import nfc
from thesaurus.text.messages import later

VERDICTS = {
    "authorised": later("authorised"),
    "variant": later("variant"),
    "replaced": later("replaced"),
    "compound": later("compound"),
    "ambiguous": later("ambiguous"),
    "suggestion": later("suggestion"),
    "wrong-kind": later("wrong kind"),
    "unknown": later("unknown"),
}
CORRECTABLE = ("variant", "replaced", "compound")
# An open date keeps its hyphen, and C++ its signs: they tell headings apart.
_TOKEN = re.compile(r"(?:(?<!\w)-)?\d+-?|[^\W_]+[+#]*|&")
_SUGGESTED_AT_MOST = 3
_NAMESAKES_AT_MOST = 500


class Used(NamedTuple):
    """A heading as a description has it: the main heading, then its subdivisions."""

    pieces: tuple[str, ...]
    # Empty if the description does not say.
    kinds: tuple[str, ...] = ()
    system: str = ""
    identifiers: tuple[str, ...] = ()


class Verdict(NamedTuple):
    status: str
    candidates: tuple[Brief, ...] = ()
    # How many of the pieces it is about.
    length: int = 0


def match_key(text: str) -> tuple[str, ...]:
    """Without case or punctuation, but with accents."""
    return tuple(_TOKEN.findall(nfc(text).casefold().replace("–", "-")))


def without_closing_mark(text: str) -> str:
    text = text.rstrip(" ,;:/")
    return (
        text
        if re.search(r"(?:^|[ .(-])(?:\w|[IVXLC]+|ifj|id|[JS]r)\.$", text)
        else text.removesuffix(".")
    )


class Judge:
    def __init__(self, session: Session, vocabulary: str | None) -> None:
        self._session, self._chosen = session, Filter(vocabulary)
        self._search, self._loader = Search(session, self._chosen), Loader(session)
        self._vocabularies = session.vocabularies
        self.judge = lru_cache(maxsize=50_000)(self._judge)

    def _judge(self, used: Used) -> Verdict:
        doubtful = None
        for length in range(len(used.pieces), 0, -1):
            verdict = self._match(" – ".join(used.pieces[:length]), used)._replace(length=length)
            if verdict.status not in ("suggestion", "wrong-kind", "unknown"):
                return verdict
            doubtful = doubtful or (verdict if verdict.candidates else None)
        return doubtful or self._suggest(used)

    def _match(self, text: str, used: Used) -> Verdict:
        labels = self._search.equal([search_key(text)], _NAMESAKES_AT_MOST)
        found = list(zip(labels, self._loader.briefs(label.key for label in labels), strict=True))
        same = [pair for pair in found if match_key(pair[0].text) == match_key(text)]
        of_kind = [pair for pair in same if _is_kind(pair[1], used.kinds)]
        sure = [
            (label, brief)
            for label, brief in of_kind
            if self._is_named(brief, used.system)
            and label.role != EQUIVALENT
            and brief.status != CANDIDATE
        ]
        if not sure:
            status = "wrong-kind" if same and not of_kind else "suggestion" if found else "unknown"
            return Verdict(
                status, self._usable([brief for _label, brief in of_kind or same or found])
            )
        plain = without_closing_mark(text)
        sure = [pair for pair in sure if without_closing_mark(pair[0].text) == plain] or sure
        named = {self.record_named(identifier) for identifier in used.identifiers} - {None}
        headed = [b for label, b in sure if label.role == HEADING and b.status == AUTHORISED]
        if headed := [brief for brief in headed if brief.id in named] or headed:
            return Verdict("authorised" if len(headed) == 1 else "ambiguous", tuple(headed))
        return self._onward([(label.role, brief) for label, brief in sure], used)

    def _onward(self, found: Sequence[tuple[str, Brief]], used: Used) -> Verdict:
        ways = [
            (target, via)
            for role, brief in found
            for target, via, _note in hits.follow(
                self._session, self._loader, brief, hits.via_of(role)
            )
        ]
        targets = tuple({target.id: target for target, _via in ways}.values())
        vias = {via for _target, via in ways}
        if not targets or any(target.status != AUTHORISED for target in targets):
            return Verdict("suggestion", targets or tuple(brief for _role, brief in found))
        ours = {brief.id for brief in (*targets, *(brief for _role, brief in found))}
        agencies = {brief.agency for _role, brief in found} - {""}
        for identifier in used.identifiers:
            # The field says that it means another record.
            id = self.record_named(identifier)
            # An outside identifier stays true of a variant's heading, but not of a successor.
            moved = bool(vias & {"replaced", "use-and"})
            if id not in ours and (
                id or moved or target_of("", "", [identifier]).agency in agencies
            ):
                return Verdict("ambiguous", targets)
        if vias == {"use-and"} and len(found) == 1 and found[0][0] == HEADING and targets[1:]:
            return Verdict("compound", targets)
        if targets[1:] or vias & {"use-and", "use-or"}:
            return Verdict("ambiguous", targets)
        return Verdict("replaced" if vias == {"replaced"} else "variant", targets)

    def _is_named(self, brief: Brief, system: str) -> bool:
        vocabulary = self._vocabularies[brief.vocabulary]
        return system.casefold() in (
            "",
            vocabulary.source_code.casefold(),
            vocabulary.name.casefold(),
        )

    def record_named(self, identifier: str) -> str | None:
        """The record that a $0 names, if it is one of ours."""
        session, target = self._session, target_of("", "", [identifier])
        own = session.key(target.number) or session.key_of_uri(target.uri)
        column, value = (
            ("id", own) if own else ("uri", target.uri) if target.uri else ("number", target.number)
        )
        for brief in self._loader.briefs(
            queries.with_value(session, column, value) if value else ()
        ):
            if column != "number" or target.agency in ("", brief.agency) or not brief.agency:
                return brief.id
        return None

    def _usable(self, briefs: Sequence[Brief]) -> tuple[Brief, ...]:
        onward = (
            t
            for b in briefs
            for t, _via, _note in hits.follow(self._session, self._loader, b, None)
        )
        return tuple({brief.id: brief for brief in onward}.values())

    def _suggest(self, used: Used) -> Verdict:
        """A slip, another order, or a name with more or fewer dates; never a longer subject."""
        text = used.pieces[0]
        is_name = not used.kinds or bool(NAME_KINDS.intersection(used.kinds))
        length = len(search_key(text).split())

        def is_close(hit: hits.Hit) -> bool:
            words = search_key(re.sub(r"\(.*?\)|\d", "", hit.matched) if is_name else hit.matched)
            if hit.match in ("identifier", "inside", "description"):
                return False
            return len(words.split()) <= length and (hit.match == "typo" or length > 1)

        found = hits.lookup(self._session, text, self._chosen, 2 * _SUGGESTED_AT_MOST)
        keys = [self._session.key(hit.id) for hit in found if hit.id and is_close(hit)]
        close = [brief for brief in self._loader.briefs(keys) if _is_kind(brief, used.kinds)]
        return Verdict("suggestion" if close else "unknown", tuple(close[:_SUGGESTED_AT_MOST]), 1)


def _is_kind(brief: Brief, kinds: Sequence[str]) -> bool:
    """A subdivided heading that is kept as a subdivision record counts as its first element."""
    return (
        not kinds
        or brief.kind in kinds
        or (" – " in brief.heading and brief.kind.removesuffix("-subdivision") in kinds)
    )
