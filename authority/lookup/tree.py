"""The hierarchy, a level and a page at a time."""

from functools import cache
from typing import NamedTuple

from authority.store import collections, links, queries
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.session import Session
from thesaurus import hierarchy
from thesaurus.collections import guided
from thesaurus.records import Brief, Link
from thesaurus.relations import BROADER, NARROWER

_MOST_PATHS = 6


class _Branch(NamedTuple):
    relation: str
    brief: Brief
    has_narrower: bool


class Branch(_Branch):
    """A record in the hierarchy, its relation to the one above, and whether any stand below it."""

    # The guide term that it stands under. It is not one of the three values that it unpacks to.
    guide = ""


def paths(session: Session, loader: Loader, key: int) -> list[list[Brief]]:
    upward = session.relations.codes(BROADER)
    broader = cache(lambda below: links.neighbours(session, below, upward))
    found = hierarchy.paths_to_top(key, broader, _MOST_PATHS)
    return [loader.briefs(path) for path in found if len(path) > 1]


def tops(session: Session, chosen: Filter, offset: int, limit: int) -> list[Branch]:
    keys = queries.tops(session, chosen, offset, limit)
    return [Branch("", brief, True) for brief in Loader(session).briefs(keys)]


def branches(session: Session, key: int, offset: int, limit: int) -> list[Branch]:
    loader, below = Loader(session), list[Link]()
    for code, count in loader.link_counts(key).items():
        if session.relations[code].family == NARROWER:
            if offset < count and len(below) < limit:
                below += loader.links(key, code, offset, limit - len(below))
            offset = max(offset - count, 0)
    keys = [session.key(link.id or "") for link in below]
    parents, found = queries.with_narrower(session, keys), []
    named = {link.id or link.heading: link for link in below}
    for guide, id in guided(
        session.public(key), list(named), collections.holding(session, keys, False)
    ):
        found.append(Branch(named[id].relation, named[id].target, session.key(id) in parents))
        found[-1].guide = guide
    return found
