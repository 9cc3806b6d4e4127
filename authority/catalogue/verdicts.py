"""What the authority file says of a heading that a description uses."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from authority.catalogue import likeness
from authority.catalogue.control_numbers import ControlNumbers, Named
from authority.catalogue.usage import NAME, SUBDIVISION, Usage
from authority.lookup import hits
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.rows import search_key
from authority.store.search import Search
from authority.store.session import Session
from thesaurus.records import (
    AUTHORISED,
    CANDIDATE,
    EQUIVALENT,
    HEADING,
    KINDS,
    NAME_KINDS,
    RETIRED,
    SUBDIVISION_MARK,
    Brief,
)
from thesaurus.text.folding import nfc
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import RDA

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
_DOUBTFUL = ("suggestion", "wrong-kind", "unknown")
_REASONS = {
    "variant": later("It is a variant of “{headings}”."),
    "replaced": later("It has been replaced by “{headings}”."),
    "compound": later("These are used together in its place: {headings}."),
    "ambiguous": later("It may mean any of these: {headings}. Choose one."),
    "suggestion": later("It is not in the file, but “{headings}” is like it. Compare them."),
    "unknown": later("The file has nothing like it. Add it, or look it up by its words."),
}
_SUGGESTED_AT_MOST = 3
_NAMESAKES_AT_MOST = 500


class Used(NamedTuple):
    """A heading as a description has it: the main heading, then its subdivisions."""

    pieces: tuple[str, ...]
    # Empty if the description does not say.
    kinds: tuple[str, ...] = ()
    system: str = ""
    identifiers: tuple[str, ...] = ()
    # One of the USES of a heading; empty if the description does not say.
    use: str = ""
    # The starts of the main heading that may have records of their own, longest first: the name
    # before a title, a parent body, a meeting without its number.
    starts: tuple[str, ...] = ()
    # The kind of each subdivision.
    subdivisions: tuple[str, ...] = ()


class Verdict(NamedTuple):
    status: str
    candidates: tuple[Brief, ...] = ()
    reason: str = ""
    # The pieces that it is about; if none, which of the `starts`.
    pieces: range = range(1)
    start: int = 0


def _verdict(status: str, candidates: Sequence[Brief] = (), reason: str = "") -> Verdict:
    headings = "; ".join(brief.name for brief in candidates)
    usual = _(_REASONS[status], headings=headings) if status in _REASONS else ""
    return Verdict(status, tuple(candidates), reason or usual)


def _unknown_number(number: str) -> str:
    return _("Its $0, {number}, is not in the file. Check it.", number=number)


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
        self.usage, self.numbers = Usage(session), ControlNumbers(session)
        self.judge = lru_cache(maxsize=50_000)(self._judge)
        self.subdivision = lru_cache(maxsize=50_000)(self._subdivision)

    def _judge(self, used: Used) -> Verdict:
        """The verdict on the longest start of the heading that the file knows."""
        spans = [range(n) for n in range(len(used.pieces), 0, -1)]
        tried = [(SUBDIVISION_MARK.join(used.pieces[: x.stop]), used, x, 0) for x in spans]
        part = used._replace(use=used.use and NAME)
        tried += [(text, part, range(0), at) for at, text in enumerate(used.starts)]
        named = list(filter(None, map(self.numbers.named, used.identifiers)))
        doubtful = None
        for text, asked, pieces, start in tried:
            verdict = self._match(text, asked, named)._replace(pieces=pieces, start=start)
            # A heading that is there but may not be used so is not passed for its first part.
            if verdict.status not in _DOUBTFUL or (
                pieces and verdict.status == "wrong-kind" and not used.pieces[1:]
            ):
                return self._against_numbers(verdict, named, [text for text, *_rest in tried], used)
            doubtful = doubtful or (verdict if verdict.candidates else None)
        texts = [text for text, *_rest in tried]
        return self._against_numbers(doubtful or self._suggest(used), named, texts, used)

    def _against_numbers(
        self, verdict: Verdict, named: list[Named], texts: list[str], used: Used
    ) -> Verdict:
        """The field may say by its $0 that it means another record."""
        meant = {brief.id for brief in verdict.candidates}
        is_whole = verdict.pieces.stop == len(used.pieces) and verdict.status not in _DOUBTFUL
        for number in used.identifiers if is_whole and not named else ():
            if any(self.numbers.is_of_another(number, brief) for brief in verdict.candidates):
                return _verdict("ambiguous", verdict.candidates, _unknown_number(number))
        for one in named:
            labels = set(map(match_key, self.numbers.labels(one.record)))
            is_a_part = not labels.isdisjoint(map(match_key, [*texts, *used.pieces]))
            if meant.isdisjoint((one.record.id, one.successor.id)) and not is_a_part:
                reason = _("Its $0 names “{heading}”. Correct the $0 or the text.")
                sure = verdict.candidates * (verdict.status not in _DOUBTFUL)
                others = _verdict(
                    "ambiguous", (*sure, one.successor), reason.format(heading=one.successor.name)
                )
                return others._replace(pieces=verdict.pieces, start=verdict.start)
        return verdict

    def _match(self, text: str, used: Used, named: Sequence[Named] = ()) -> Verdict:
        labels = self._search.equal([search_key(text)], _NAMESAKES_AT_MOST)
        found = list(zip(labels, self._loader.briefs(label.key for label in labels), strict=True))
        same = [(x.role, x.text, b) for x, b in found if match_key(x.text) == match_key(text)]
        if followed := self._followed(text, used, named, [brief for *_label, brief in same]):
            return followed
        objections = {brief: self._objection(brief, used) for *_label, brief in same}
        sure = [(role, own, b) for role, own, b in same if not objections[b] and role != EQUIVALENT]
        if not sure:
            if objection := min(filter(None, objections.values()), default=None):
                return objection
            if same:
                reason = _("It is “{heading}” in another language.", heading=same[0][2].heading)
                return _verdict("suggestion", self._usable([b for *_label, b in same]), reason)
            near = self._usable([brief for _label, brief in found])
            return _verdict("suggestion" if near else "unknown", near)
        plain, ids = without_closing_mark(text), {one.record.id for one in named}
        sure = [one for one in sure if one[2].id in ids] or sure
        sure = [one for one in sure if without_closing_mark(one[1]) == plain] or sure
        if headed := [b for role, _text, b in sure if role == HEADING and b.status == AUTHORISED]:
            if len(headed) == 1:
                return _verdict("authorised", headed)
            reason = _("Several records have this heading: {ids}. Merge them, or add a $0.")
            return _verdict(
                "ambiguous", headed, reason.format(ids=", ".join(b.id or "" for b in headed))
            )
        return self._onward([(role, brief) for role, _text, brief in sure], used, named)

    def _objection(self, brief: Brief, used: Used) -> Verdict | None:
        """Why a record is not the one for a field. References are judged by where they lead."""
        system = self.usage.wrong_thesaurus(brief, used.system)
        use = self.usage.wrong_use(brief, used.use) if brief.status == AUTHORISED else ""
        if used.use == SUBDIVISION and SUBDIVISION not in self.usage.of(brief).uses:
            # A place subdivides in any system. In Hungarian practice any descriptor does.
            tradition = self._session.vocabulary(brief.vocabulary).coding_tradition
            use *= tradition == RDA and brief.kind != "place"
        if not _is_kind(brief, used.kinds):
            wrong = _("In the file “{heading}” is of another kind: {kind}. Check the tag.")
            kind = wrong.format(heading=brief.heading, kind=_(KINDS[brief.kind]))
            return _verdict("wrong-kind", self._usable([brief]), kind)
        if brief.status == CANDIDATE:
            reason = _("“{heading}” is only a candidate. Approve it first.", heading=brief.heading)
            return _verdict("suggestion", [brief], reason)
        if system or use:
            return _verdict(
                "suggestion" if system else "wrong-kind", self._usable([brief]), system or use
            )
        return None

    def _followed(
        self, text: str, used: Used, named: Sequence[Named], labelled: list[Brief]
    ) -> Verdict | None:
        """The record of a $0, if the text is its former heading, or its name with fewer dates."""
        for record, successor, *_rest in named:
            if record.id in [brief.id for brief in labelled] or successor.status != AUTHORISED:
                continue
            was_its = match_key(text) in map(match_key, self.numbers.labels(record))
            is_its = record.kind in NAME_KINDS and likeness.is_same_name(text, record.heading)
            if was_its or (is_its and not labelled):
                status = "variant" if record == successor else "replaced"
                reason = _("Its $0 names “{heading}”.", heading=successor.heading)
                return self._objection(successor, used) or _verdict(status, [successor], reason)
        return None

    def _onward(
        self, found: Sequence[tuple[str, Brief]], used: Used, named: Sequence[Named]
    ) -> Verdict:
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
            is_retired = not targets and found[0][1].status == RETIRED
            reason = (
                _("It is retired, and has no successor. Choose another heading.")
                if is_retired
                else _("It leads to no authorised heading of the file. Read its entry.")
            )
            return _verdict("suggestion", targets or [brief for _role, brief in found], reason)
        # A subject may lead to one of another kind.
        onward = used._replace(kinds=() if used.use in ("", "subject") else used.kinds)
        if objection := next(filter(None, (self._objection(t, onward) for t in targets)), None):
            return objection
        for number in (x for x in used.identifiers if self.numbers.named(x) is None):
            # An outside identifier stays true of a variant's heading, but not of a successor.
            if vias & {"replaced", "use-and"} or any(
                self.numbers.is_of_another(number, b) for _role, b in found
            ):
                return _verdict("ambiguous", targets, _unknown_number(number))
        if vias == {"use-and"} and len(found) == 1 and found[0][0] == HEADING and targets[1:]:
            return _verdict("compound", targets)
        if chosen := [
            t for t in targets if t.id in [x.record.id for x in named] and "use-and" not in vias
        ]:
            targets, vias = tuple(chosen), vias - {"use-or"}
        if targets[1:] or vias & {"use-and", "use-or"}:
            return _verdict("ambiguous", targets)
        return _verdict("replaced" if vias == {"replaced"} else "variant", targets)

    def _subdivision(self, used: Used) -> Verdict | None:
        """The verdict on the first subdivision that is not as the file has it."""
        main = self.judge(used)
        kinds = dict(enumerate(used.subdivisions, 1))
        first = 1 if main.status in _DOUBTFUL else max(main.pieces.stop, 1)
        for at in range(first, len(used.subdivisions) + 1):
            own = "form-subdivision" if kinds[at] == "genre" else f"{kinds[at]}-subdivision"
            text, span = without_closing_mark(used.pieces[at]), range(at, at + 1)
            if kinds[at] == kinds.get(at - 1) == "place" and at > first:
                # Athens after Georgia is Athens (Georgia), and never the one in Greece.
                text, span = f"{text} ({used.pieces[at - 1]})", range(at - 1, at + 1)
            for kind in (own, kinds[at]):
                verdict = self._match(text, Used((text,), (kind,), used.system, use=SUBDIVISION))
                if verdict.status not in _DOUBTFUL:
                    break
            if verdict.status not in (*_DOUBTFUL, "authorised"):
                return verdict._replace(pieces=span, reason=f"{text}: {verdict.reason}")
        return None

    def _usable(self, briefs: Sequence[Brief]) -> tuple[Brief, ...]:
        onward = (
            t
            for b in briefs
            for t, _via, _note in hits.follow(self._session, self._loader, b, None)
        )
        return tuple({brief.id: brief for brief in onward}.values())

    def _suggest(self, used: Used) -> Verdict:
        """A slip, another order or inflection, or a name with more or fewer dates."""
        text = without_closing_mark(used.pieces[0])

        def is_close(hit: hits.Hit) -> bool:
            if hit.kind in NAME_KINDS:
                return hit.match != "description" and likeness.is_like_name(text, hit.matched)
            is_inflected = hit.match == "stem" and len(hit.matched.split()) <= len(text.split())
            return is_inflected or likeness.is_like_subject(text, hit.matched)

        found = hits.lookup(self._session, text, self._chosen, 2 * _SUGGESTED_AT_MOST)
        keys = [self._session.key(hit.id) for hit in found if hit.id and is_close(hit)]
        close = [brief for brief in self._loader.briefs(keys) if _is_kind(brief, used.kinds)]
        return _verdict("suggestion" if close else "unknown", close[:_SUGGESTED_AT_MOST])


def _is_kind(brief: Brief, kinds: Sequence[str]) -> bool:
    """A subdivided heading that is kept as a subdivision record counts as its first element."""
    return (
        not kinds
        or brief.kind in kinds
        or (" – " in brief.heading and brief.kind.removesuffix("-subdivision") in kinds)
    )
