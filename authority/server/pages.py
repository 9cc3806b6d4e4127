"""A page for each record, in the form that the client asks for, and a search page."""

import re
from importlib.resources import files

from starlette.responses import JSONResponse, RedirectResponse, Response

from authority.server import public
from authority.server.visit import HEADERS, Visit, visited
from authority.server.web import PAGE_SIZE, QUERY_LENGTH, Asked
from authority.store import queries
from authority.store.session import Session
from thesaurus.displays import neighbours
from thesaurus.displays.cutting import more, runs
from thesaurus.displays.entry import entry_lines, mapping_name, standing
from thesaurus.filing import filing_key
from thesaurus.records import CANDIDATE, KINDS, Record
from thesaurus.text.messages import _

_SUGGESTIONS = 8
_FORMATS = {
    "text/html": "html",
    "text/turtle": "turtle",
    "application/ld+json": "jsonld",
    "application/rdf+xml": "rdfxml",
    "application/marcxml+xml": "marcxml",
    "application/n-triples": "ntriples",
    "application/xhtml+xml": "html",
    "application/json": "jsonld",
    "application/xml": "marcxml",
}


@visited()
def search(visit: Visit) -> Response:
    query, session = visit.values.get("q", "").strip(), visit.session
    if len(query) > QUERY_LENGTH:
        return visit.page("base", _("The search text is too long."), 414)
    within = visit.vocabulary if visit.values.get("v") else None
    hits = (
        public.lookup(session, query, PAGE_SIZE // 2, (), within.name if within else None)
        if query
        else None
    )
    title = _("Headings to use for “{text}”") if hits else _("Nothing is found for “{text}”.")
    return visit.page(
        "search",
        title.format(text=query) * bool(query),
        query=query,
        hits=hits,
        vocabulary=within,
        vocabularies=list(session.vocabularies.values()),
        kinds=KINDS,
    )


@visited()
def suggest(visit: Visit) -> Response:
    # The browser resolves a link against the page that asked, and that may be anywhere.
    visit.root, query = f"{visit.asked.base}/", visit.values.get("q", "")[:QUERY_LENGTH]
    hits = public.lookup(visit.session, query, _SUGGESTIONS, (), visit.values.get("v") or None)
    found = [
        {
            "text": f"{hit.matched} → " * bool(hit.via) + hit.heading,
            "hint": hit.hint,
            "href": visit.entry(hit.id),
        }
        for hit in hits
    ]
    return JSONResponse(found, 200, HEADERS)


def script(session: Session, asked: Asked) -> Response:
    text = files(__package__).joinpath("templates/suggest.js").read_bytes()
    return Response(text, 200, HEADERS | {"Cache-Control": "max-age=3600"}, "text/javascript")


def _format(asked: Asked) -> tuple[str, str] | None:
    """The best (media type, format) for the Accept header, unless ?format= names one."""
    if named := asked.values.get("format"):
        return next((pair for pair in _FORMATS.items() if pair[1] == named), None)
    accepted = []
    for item in (asked.headers.get("accept") or "*/*").split(","):
        quality = re.search(r";\s*q=([01](?:\.\d{0,3})?)", item)
        accepted.append(
            (float(quality[1]) if quality else 1, item.partition(";")[0].strip().lower())
        )
    for weight, wanted in sorted(accepted, key=lambda pair: (-pair[0], pair[1].count("*"))):
        for media_type, format in _FORMATS.items():
            if weight and wanted in (media_type, "*/*", media_type.partition("/")[0] + "/*"):
                return media_type, format
    return None


def _find(session: Session, id: str) -> Record | None:
    key = session.key(id)
    found = public.records(session, [key]) if queries.with_value(session, "id", key, True) else []
    return next((record for record in found if record.status != CANDIDATE), None)


def _entry(visit: Visit, found: Record, bare: bool = False) -> Response:
    session, key = visit.session, visit.session.key(found.id)
    vocabulary = session.vocabulary(found.vocabulary)
    lines = list(entry_lines(found, session.relations, filing_key(vocabulary), public=True))
    return visit.page(
        "entry",
        found.heading,
        record=found,
        vocabulary=vocabulary,
        bare=bare,
        standing=standing(found),
        paths=public.paths(session, key),
        runs=runs(lines),
        picture=neighbours.picture(found.links, session.relations),
        relations=session.relations,
        styles=neighbours.STYLES,
        short=neighbours.short,
        more=more,
        mapping_name=mapping_name,
    )


@visited("../")
def record(visit: Visit) -> Response:
    session, asked = visit.session, visit.asked
    chosen = _format(asked)
    session.label_language *= bool(chosen and chosen[1] == "html")
    found = _find(session, asked.path["id"])
    if found is None or found.deleted:
        notice = _("This record has been deleted.") if found else _("There is no such record.")
        return visit.page("base", notice, 410 if found else 404)
    if found.merged_into:
        visit.root, format = f"{asked.base}/", chosen and "format" in asked.values and chosen[1]
        return RedirectResponse(visit.href(f"id/{found.merged_into}", format=format), 301)
    if chosen is None:
        return Response(", ".join(_FORMATS), 406, HEADERS, "text/plain")
    if chosen[1] == "html":
        return _entry(visit, found)
    return Response(public.document(session, found, chosen[1]), 200, HEADERS, chosen[0])


@visited("../")
def preview(visit: Visit) -> Response:
    found = public.records(visit.session, public.named(visit.session, visit.values.get("id", "")))
    if not found:
        return visit.page("base", _("There is no such record."), 404, bare=True)
    return _entry(visit, found[0], bare=True)
