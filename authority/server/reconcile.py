"""The Reconciliation Service API 0.2, for OpenRefine."""

import json
from collections.abc import Iterator
from typing import Any

from starlette.responses import Response

from authority.formats.nesting import check_nesting
from authority.lookup.hits import Hit
from authority.server import public
from authority.server.web import PAGE_SIZE, QUERY_LENGTH, Asked
from authority.store.session import Session
from thesaurus.errors import InputError
from thesaurus.facts import FACT_TYPES
from thesaurus.identifiers import NAMES, identifiers_of
from thesaurus.records import AUTHORISED, KINDS, Record
from thesaurus.relations import SKOS
from thesaurus.text.folding import fold
from thesaurus.text.messages import _, later

BATCH_SIZE, EXTENDED_AT_MOST = 50, 1000
_SCORES = {
    "exact": 100, "identifier": 100, "folded": 90, "prefix": 70, "word": 60, "stem": 55, "typo": 50,
    "inside": 40, "description": 30,
}  # fmt: skip
_SUGGESTIONS = 10
_OWN_PROPERTIES = {
    "variants": later("variant"), "notations": later("notation"), "notes": later("scope note"),
    "mappings": later("mapping"), "uri": "URI", "kind": later("kind"),
    "vocabulary": later("vocabulary"),
    **{type: held.name for type, held in FACT_TYPES.items()},
    **NAMES,
}  # fmt: skip


class _TooLargeError(Exception):
    pass


def _json(value: object, status: int = 200) -> Response:
    return Response(
        json.dumps(value), status, {"Access-Control-Allow-Origin": "*"}, "application/json"
    )


def respond(session: Session, asked: Asked) -> Response:
    try:
        if asked.body is None:
            raise _TooLargeError
        for name, answer in (("queries", _reconcile), ("extend", _extend)):
            if name in asked.values:
                check_nesting(asked.values[name], name)
                return _json(answer(session, json.loads(asked.values[name])))
    except _TooLargeError:
        return _json({"error": "The request, its batch or a query is over the limit."}, 413)
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, InputError):
        return _json({"error": "The request is not a well-formed query batch or extension."}, 400)
    return _json(_manifest(session, asked.base))


def _type(kind: str) -> dict[str, str]:
    return {"id": kind, "name": _(KINDS[kind])}


def _manifest(session: Session, base: str) -> dict[str, Any]:
    service = f"{base}/reconcile"
    return {
        "versions": ["0.2"],
        "name": "Rendszó: " + ", ".join(v.title for v in session.vocabularies.values()),
        "identifierSpace": f"{base}/id/",
        "schemaSpace": SKOS,
        "defaultTypes": list(map(_type, KINDS)),
        "batchSize": BATCH_SIZE,
        "view": {"url": base + "/id/{{id}}"},
        "preview": {"url": service + "/preview?id={{id}}", "width": 430, "height": 260},
        "suggest": {
            what: {"service_url": service, "service_path": f"/suggest/{what}"}
            for what in ("entity", "type", "property")
        },
        "extend": {"propose_properties": {"service_url": service, "service_path": "/properties"}},
    }


def _reconcile(session: Session, queries: dict[str, Any]) -> dict[str, Any]:
    if len(queries) > BATCH_SIZE:
        raise _TooLargeError
    return {name: {"result": list(_candidates(session, query))} for name, query in queries.items()}


def _candidates(session: Session, query: dict[str, Any]) -> Iterator[dict[str, Any]]:
    text, types = query.get("query", "").encode(errors="replace").decode(), query.get("type", [])
    if len(text) > QUERY_LENGTH:
        # One cell that holds a whole text must not cost its batch the others.
        return
    kinds = [kind for kind in ([types] if isinstance(types, str) else types) if kind in KINDS]
    limit = min(max(int(query.get("limit", 10)), 1), PAGE_SIZE)
    named = [str(p["v"]) for p in query.get("properties", ()) if p["pid"] == "vocabulary"]
    vocabulary = next((name for name in named if name in session.vocabularies), None)
    hits = public.lookup(session, text, max(limit, 2), kinds, vocabulary)
    numbered = [hit for hit in hits if hit.match == "identifier"]
    exact = [hit for hit in hits if hit.match == "exact"]
    if not exact:
        own = public.records(session, public.named(session, text))
        exact = [
            next((hit for hit in numbered if hit.id == r.id), None)
            or Hit(r.id, r.heading, r.kind, r.vocabulary, text, "exact", None, r.status)
            for r in own
            if r.kind in (kinds or KINDS) and vocabulary in (None, r.vocabulary)
        ]
        hits = exact + [hit for hit in hits if hit.id not in [one.id for one in exact]]
    for hit in hits[:limit]:
        sure = exact == [hit] and hit.status == AUTHORISED and hit.via not in ("use-and", "use-or")
        yield _entity(hit) | {"type": [_type(hit.kind)], "score": _SCORES[hit.match], "match": sure}


def _entity(hit: Hit) -> dict[str, Any]:
    lead = f"{hit.matched} → " if hit.via else ""
    return {
        "id": hit.id,
        "name": hit.heading,
        "description": lead
        + ", ".join(filter(None, (hit.hint, _(KINDS[hit.kind]), hit.vocabulary))),
    }


def _properties(session: Session) -> dict[str, str]:
    return {id: _(name) for id, name in _OWN_PROPERTIES.items()} | {
        r.code: r.name() for r in session.relations
    }


def _extend(session: Session, query: dict[str, Any]) -> dict[str, Any]:
    if len(query["ids"]) > EXTENDED_AT_MOST or len(query["properties"]) > BATCH_SIZE:
        raise _TooLargeError
    known, wanted = _properties(session), [str(one["id"]) for one in query["properties"]]
    rows = {}
    for id in query["ids"]:
        found = public.records(session, public.named(session, id))[:1]
        rows[id] = {name: [v for record in found for v in _values(record, name)] for name in wanted}
    return {"meta": [{"id": name, "name": known.get(name, name)} for name in wanted], "rows": rows}


def _values(record: Record, name: str) -> list[dict[str, str]]:
    texts = {
        "variants": [*record.variants, *(link.heading for link in record.related("ufor"))],
        "notations": [notation.value for notation in record.notations],
        "notes": [note.text for note in record.notes],
        "mappings": [mapping.uri for mapping in record.mappings],
        "uri": [record.uri],
        "kind": [record.kind],
        "vocabulary": [record.vocabulary],
    }
    texts[name] = texts.get(name) or [
        *(record.text_of(fact) for fact in record.facts if fact.type == name),
        *(x.value for x in identifiers_of(record) if x.scheme == name and not x.cancelled),
    ]
    links = record.related(name)
    entities = [{"id": x.id, "name": x.heading} if x.id else {"str": x.heading} for x in links]
    return [{"str": text} for text in texts[name]] + entities


def suggest(session: Session, asked: Asked) -> Response:
    prefix, cursor = asked.values.get("prefix", "")[:QUERY_LENGTH], asked.values.get("cursor", "")
    start = min(int(cursor), 10 * PAGE_SIZE) if cursor.isdecimal() and len(cursor) < 9 else 0
    if asked.path["what"] == "entity":
        found = list(map(_entity, public.lookup(session, prefix, start + _SUGGESTIONS)))
    else:
        names = (
            _properties(session)
            if asked.path["what"] == "property"
            else {k: _(n) for k, n in KINDS.items()}
        )
        found = [
            {"id": id, "name": name}
            for id, name in names.items()
            if fold(prefix) in fold(f"{id} {name}")
        ]
    return _json({"result": found[start : start + _SUGGESTIONS]})


def propose(session: Session, asked: Asked) -> Response:
    properties = [{"id": id, "name": name} for id, name in _properties(session).items()]
    return _json({"type": asked.values.get("type", ""), "properties": properties})
