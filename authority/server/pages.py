"""A page for each record, in the form that the client asks for, and a search page."""

import re
from typing import Any

from starlette.responses import HTMLResponse, RedirectResponse, Response

from authority.server import public
from authority.server.web import PAGE_SIZE, QUERY_LENGTH, Asked
from authority.store import queries
from authority.store.session import Session
from thesaurus.displays.cutting import more, runs
from thesaurus.displays.entry import entry_lines, standing
from thesaurus.displays.templates import environment
from thesaurus.filing import filing_key
from thesaurus.records import CANDIDATE, KINDS, Record
from thesaurus.text.messages import _, language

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
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'",
    "X-Content-Type-Options": "nosniff",
    "Vary": "Accept",
}


def _page(status: int = 200, **values: Any) -> Response:
    defaults = {
        "query": "",
        "hits": None,
        "record": None,
        "notice": "",
        "bare": False,
        "root": "./",
    }
    text = (
        environment(__package__)
        .get_template("page.html")
        .render(defaults | values, language=language(), kinds=KINDS)
    )
    return HTMLResponse(text, status, _HEADERS)


def search(session: Session, asked: Asked) -> Response:
    query = asked.values.get("q", "")
    if len(query) > QUERY_LENGTH:
        return _page(414, notice=_("The search text is too long."))
    hits = public.lookup(session, query, PAGE_SIZE // 2) if query.strip() else None
    return _page(query=query, hits=hits, vocabularies=session.vocabularies.values())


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


def _entry(session: Session, found: Record, **values: Any) -> Response:
    order = filing_key(session.vocabulary(found.vocabulary))
    lines = list(entry_lines(found, session.relations, order, public=True))
    return _page(
        record=found, runs=runs(lines), more=more, standing=standing(found), root="../", **values
    )


def record(session: Session, asked: Asked) -> Response:
    found, chosen = _find(session, asked.path["id"]), _format(asked)
    if found is None or found.deleted:
        notice = _("This record has been deleted.") if found else _("There is no such record.")
        return _page(410 if found else 404, notice=notice, root="../")
    if found.merged_into:
        suffix = f"?format={chosen[1]}" if chosen and "format" in asked.values else ""
        return RedirectResponse(f"{asked.base}/id/{found.merged_into}{suffix}", 301)
    if chosen is None:
        return Response(", ".join(_FORMATS), 406, _HEADERS, "text/plain")
    if chosen[1] == "html":
        return _entry(session, found)
    return Response(public.document(session, found, chosen[1]), 200, _HEADERS, chosen[0])


def preview(session: Session, asked: Asked) -> Response:
    found = public.records(session, public.named(session, asked.values.get("id", "")))
    return (
        _entry(session, found[0], bare=True)
        if found
        else _page(404, notice=_("There is no such record."), bare=True)
    )
