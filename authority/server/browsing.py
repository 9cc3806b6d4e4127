"""A vocabulary's pages: its front page, A to Z, the tree, its collections and its downloads."""

from itertools import groupby
from typing import Any
from urllib.parse import quote

from starlette.responses import Response

from authority.formats import registry
from authority.lookup import collection_names, tree
from authority.server import public
from authority.server.visit import HEADERS, Visit, visited
from authority.store import collections, queries, translations
from authority.store.loader import Loader
from authority.store.queries import Filter
from thesaurus.collections import guide_term
from thesaurus.displays.lists import initial, step_mark
from thesaurus.errors import NotFoundError
from thesaurus.filing import filing_key
from thesaurus.records import AUTHORISED, REFERENCE
from thesaurus.text.messages import _
from thesaurus.vocabulary import DUBLIN_CORE

_LISTED, _BRANCHES, _DEEPEST = 300, 200, 20
_DOWNLOADS = {
    "turtle": "SKOS (Turtle)",
    "rdfxml": "SKOS (RDF/XML)",
    "marcxml": "MARCXML",
    "marc": "MARC 21 (ISO 2709)",
}


@visited()
def front(visit: Visit) -> Response:
    session, held = visit.session, visit.vocabulary
    about = [
        (_(DUBLIN_CORE[name]), text)
        for name, text in held.description.items()
        if text and name not in ("title", "language")
    ]
    about.append((_("Records"), str(queries.count(session, Filter(held.name, (), (AUTHORISED,))))))
    if languages := visit.languages(held):
        about.append((_("Language"), ", ".join(f"{tag} ({n})" for tag, n in languages.items())))
    listed = collections.listed(session, held.name)
    nested = {uri for one in listed for uri in one.parts}
    own = [one for one in listed if one.uri not in nested][:_LISTED]
    return visit.page(
        "vocabulary",
        held.title,
        vocabulary=held,
        about=about,
        downloads=_DOWNLOADS,
        collections=own,
    )


@visited()
def download(visit: Visit) -> Response:
    name, format = visit.vocabulary.name, visit.values.get("format", "")
    if format not in _DOWNLOADS:
        raise NotFoundError(_("There is no such download."))
    data = visit.remembered(
        lambda: public.whole(visit.session, name, format), "download", name, format
    )
    saved_as = quote(name + registry.named(format).endings[0], safe="")
    headers = HEADERS | {"Content-Disposition": f"attachment; filename*=UTF-8''{saved_as}"}
    return Response(data, 200, headers, "application/octet-stream")


def _by_letter(visit: Visit) -> dict[str, list[int]]:
    session, held = visit.session, visit.vocabulary
    chosen, language = Filter(held.name, (), (AUTHORISED, REFERENCE)), visit.label_language
    order = filing_key(held)
    texts = queries.filing_texts(session, chosen)
    if language not in ("", held.language):
        texts = sorted(
            (dict(texts) | dict(translations.all_of(session, chosen, language))).items(),
            key=lambda pair: order(pair[1]),
        )
    found: dict[str, list[int]] = {}
    for key, text in texts:
        found.setdefault(initial(text, order), []).append(key)
    return found


def _index(visit: Visit, title: str, keys: list[int], **values: Any) -> Response:
    end = visit.start + _LISTED
    listed = [(b.id, b.heading) for b in Loader(visit.session).briefs(keys[visit.start : end])]
    given: dict[str, Any] = {
        "letters": (),
        "parts": (),
        "following": end * (end < len(keys)),
    } | values
    return visit.page("index", title, vocabulary=visit.vocabulary, listed=listed, **given)


@visited()
def a_to_z(visit: Visit) -> Response:
    key = "letters", visit.vocabulary.name, visit.label_language
    letters = visit.remembered(lambda: _by_letter(visit), *key)
    letter = visit.values.get("letter", "")
    letter = letter if letter in letters else "A" if "A" in letters else next(iter(letters), "")
    return _index(
        visit, _("A to Z"), letters.get(letter, []), letters=list(letters), letter=letter, tab="a-z"
    )


@visited()
def collection(visit: Visit) -> Response:
    session = visit.session
    one = collection_names.find(session, visit.values.get("uri", ""), None)
    keys = list(map(session.key, one.members))
    shown = set(queries.among(session, Filter(statuses=public.STATUSES), keys))
    parts = [x for x in collections.listed(session, one.vocabulary) if x.uri in one.parts]
    return _index(visit, one.name, [key for key in keys if key in shown], parts=parts)


@visited()
def hierarchy(visit: Visit) -> Response:
    """The top terms, opened down to the record that is asked for."""
    session, held, loader = visit.session, visit.vocabulary, Loader(visit.session)
    keys = public.named(session, visit.values.get("id", ""))[:1]
    path = next(iter(public.paths(session, keys[0])), loader.briefs(keys)) if keys else []
    path, levels = path[-_DEEPEST:], []
    for above, opened in zip([None, *path], [*path, None], strict=True):
        start = visit.start * (opened is None)
        if above is None:
            found = tree.tops(session, Filter(held.name, (), (AUTHORISED,)), start, _BRANCHES)
        else:
            found = tree.branches(session, session.key(above.id or ""), start, _BRANCHES)
        following = (start + _BRANCHES) * (len(found) >= _BRANCHES)
        if opened and opened.id not in [branch.brief.id for branch in found]:
            found.insert(
                0,
                tree.Branch(
                    "", opened, opened is not path[-1] or bool(queries.with_narrower(session, keys))
                ),
            )
        shown = (branch for branch in found if branch.brief.status == AUTHORISED)
        groups = [
            (x and guide_term(x), list(group)) for x, group in groupby(shown, lambda b: b.guide)
        ]
        levels.append((groups, above and above.id, following))
    trail = [brief.id for brief in path]
    return visit.page(
        "tree", _("Hierarchy"), vocabulary=held, levels=levels, trail=trail, mark=step_mark
    )
