"""Which collection a name or URI stands for."""

from authority.store import collections
from authority.store.session import Session
from thesaurus.collections import Collection
from thesaurus.errors import NotFoundError, RefusedError
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _


def named(session: Session, name: str, vocabulary: str | None) -> Collection | None:
    held = collections.listed(session, vocabulary)
    found = [one for one in held if tidy(name) in (one.name, one.uri)]
    found = found or [one for one in held if tidy(name).casefold() == one.name.casefold()]
    if found[1:]:
        lines = [_("“{name}” names several collections. Give the URI of one:", name=name)]
        raise RefusedError("\n  ".join([*lines, *(one.uri for one in found)]))
    return found[0] if found else None


def find(session: Session, name: str, vocabulary: str | None) -> Collection:
    if found := named(session, name, vocabulary):
        return found
    raise NotFoundError(_("There is no collection “{name}”.", name=name))


def members(session: Session, name: str | None, vocabulary: str | None) -> frozenset[int] | None:
    return collections.all_members(session, find(session, name, vocabulary)) if name else None
