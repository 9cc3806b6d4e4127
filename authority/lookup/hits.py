"""From the labels that match to the headings to use."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from authority.lookup.ranking import Match, matches
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.search import Search
from authority.store.session import Session
from thesaurus.records import HEADING, REFERENCE, RETIRED, Brief
from thesaurus.relations import REPLACED_BY, USE

_TRACED = {"ufor": "use", "uf-and": "use-and", "uf-or": "use-or"}


class _Hit(NamedTuple):
    id: str | None
    heading: str
    kind: str
    vocabulary: str
    matched: str
    match: str
    via: str | None
    status: str
    note: str | None = None


class Hit(_Hit):
    """A heading to use, and how the query led to it."""

    # What tells it from its namesakes. It is not one of the nine values that a hit unpacks to.
    hint = ""


def lookup(
    session: Session, text: str, chosen: Filter, limit: int, public: bool = False
) -> list[Hit]:
    search = Search(session, chosen, public)
    hits = _hits(search, text, chosen, limit)
    held = {session.key(hit.id): hit for hit in hits if hit.id}
    for key, hint in search.hints({key: hit.kind for key, hit in held.items()}).items():
        held[key].hint = hint
    return hits


def _hits(search: Search, text: str, chosen: Filter, limit: int) -> list[Hit]:
    session = search.session
    loader = Loader(session)
    hits: dict[str, Hit] = {}
    as_found = bool(chosen.statuses) and not {REFERENCE, RETIRED} < set(chosen.statuses)
    found = matches(search, text, limit)
    # No more than are wanted, since the next match may take a dearer search.
    while batch := list(islice(found, max(limit - len(hits), 1))):
        briefs = loader.briefs(match.candidate.key for match in batch)
        loader.fetch_onward(
            [session.key(b.id or "") for b in briefs if b.status in (REFERENCE, RETIRED)]
        )
        for match, brief in _retired_last(batch, briefs):
            for hit in _leads_to(session, loader, match, brief, as_found):
                hits.setdefault(hit.id or hit.heading, hit)
            if len(hits) >= limit:
                return _whole(list(hits.values()), limit)
    return list(hits.values())


def _retired_last(found: list[Match], briefs: list[Brief]) -> list[tuple[Match, Brief]]:
    """A live record comes before a retired one that matches as well."""
    kinds = list(dict.fromkeys(match.match for match in found))
    pairs = zip(found, briefs, strict=True)
    return sorted(pairs, key=lambda pair: (kinds.index(pair[0].match), pair[1].status == RETIRED))


def _whole(hits: list[Hit], limit: int) -> list[Hit]:
    """Cut the list, but never between the headings that must be used together."""
    return hits if hits[-1].via == "use-and" else hits[:limit]


def _leads_to(
    session: Session, loader: Loader, match: Match, brief: Brief, as_found: bool
) -> Iterator[Hit]:
    via = via_of(match.candidate.role)
    found = [(brief, via, None)] if as_found else follow(session, loader, brief, via)
    for target, way, note in found:
        yield Hit(
            target.id, target.name, target.kind or brief.kind,
            target.vocabulary or brief.vocabulary, match.candidate.text,
            match.match, way, target.status, note,
        )  # fmt: skip


def via_of(role: str) -> str | None:
    return None if role == HEADING else _TRACED.get(role, "variant")


def together(hits: Sequence[Hit], look_up: Callable[[str], list[Hit]]) -> list[list[Hit]]:
    """The choices among the hits: all the headings of one use-and reference are a single choice.

    Hits name each heading once, so the reference is looked up again for those listed before it.
    """
    groups: dict[object, list[Hit]] = {}
    for hit in hits:
        if hit.via != "use-and":
            groups[hit] = [hit]
        elif hit.matched not in groups:
            again = look_up(hit.matched)
            groups[hit.matched] = [h for h in again if (h.via, h.matched) == (hit.via, hit.matched)]
    return [group for group in groups.values() if group]


def follow(
    session: Session, loader: Loader, start: Brief, via: str | None
) -> Iterator[tuple[Brief, str | None, str | None]]:
    """The headings that a record stands for, with the way there and any explanation."""

    waiting, seen = [(start, via)], {start.id}
    while waiting:
        brief, via = waiting.pop(0)
        if brief.id is None or brief.status not in (REFERENCE, RETIRED):
            yield brief, via, None
            continue
        onward = [*session.relations.codes(USE), REPLACED_BY]
        links, notes = loader.onward(session.key(brief.id), onward)
        if brief.status == REFERENCE and (notes or not links):
            yield brief, via, " ".join(notes) or None
        for link in links:
            if link.id is None or link.id not in seen:
                seen.add(link.id)
                step = "replaced" if link.relation == REPLACED_BY else link.relation
                waiting.append((link.target, via if via in ("use-and", "use-or") else step))
