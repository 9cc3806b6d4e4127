"""What the public may see: no candidates, no internal notes, no editors' names."""

import io
from collections.abc import Sequence

from authority.exchange.exports import ExportOptions, FileExport
from authority.formats import xml
from authority.formats.dublin_core.exporter import dc_element, elements_of
from authority.formats.marc.exporter import marc_records
from authority.formats.marc.record import MarcRecord
from authority.formats.marc.syntaxes import marcxml
from authority.lookup import hits, references, tree
from authority.store import queries
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.session import Session
from thesaurus.records import AUTHORISED, CANDIDATE, REFERENCE, RETIRED, Brief, Record

STATUSES = (AUTHORISED, REFERENCE, RETIRED)


def lookup(
    session: Session,
    text: str,
    limit: int,
    kinds: Sequence[str] = (),
    vocabulary: str | None = None,
) -> list[hits.Hit]:
    found = hits.lookup(session, text, Filter(vocabulary, tuple(kinds), STATUSES), limit, True)
    return [hit for hit in found if hit.id and hit.status != CANDIDATE]


def named(session: Session, identifier: str) -> list[int]:
    """The records with this id, URI or source number."""
    keys = references.candidates(session, identifier)
    briefs = zip(keys, Loader(session).briefs(keys), strict=True)
    return [k for k, b in briefs if b.status != CANDIDATE and b.heading != identifier.strip()]


def records(session: Session, keys: Sequence[int]) -> list[Record]:
    found = Loader(session).records(keys) if keys else []
    for record in found:
        record.notes, record.links = record.public_notes, record.public_links
    return found


def _export(
    session: Session,
    keys: Sequence[int] | None,
    format: str,
    vocabulary: str | None = None,
    dialect: str = "marc21",
) -> FileExport:
    chosen = Filter(vocabulary, statuses=STATUSES, deleted=keys is not None)
    options = ExportOptions(format=format, chosen=chosen, dialect=dialect, keys=keys, public=True)
    return FileExport(session, options)


def marc(session: Session, keys: Sequence[int], dialect: str = "marc21") -> dict[int, MarcRecord]:
    """Those of the records that are still public."""
    keys = queries.among(session, Filter(statuses=STATUSES, deleted=True), keys)
    found = marc_records(_export(session, keys, "marcxml", dialect=dialect)) if keys else ()
    return dict(zip(keys, found, strict=True))


def marc_xml(session: Session, keys: Sequence[int]) -> list[str]:
    """MARC 21 `record` elements, in the order of the keys."""
    found = marc(session, keys)
    return [xml.legal(marcxml.write(found[key], True))[0] for key in keys]


def dc_xml(session: Session, keys: Sequence[int], namespace: str) -> list[str]:
    held = session.all_vocabularies
    described = (elements_of(record, held[record.vocabulary]) for record in records(session, keys))
    return [xml.legal(dc_element(elements, namespace))[0] for elements in described]


def document(session: Session, record: Record, format: str) -> bytes:
    output = io.BytesIO()
    _export(session, [session.key(record.id)], format, record.vocabulary).run(output)
    return output.getvalue()


def whole(session: Session, vocabulary: str, format: str) -> bytes:
    output, session.label_language = io.BytesIO(), ""
    _export(session, None, format, vocabulary).run(output)
    return output.getvalue()


def paths(session: Session, key: int) -> list[list[Brief]]:
    found = tree.paths(session, Loader(session), key)
    return [path for path in found if all(brief.status != CANDIDATE for brief in path)]
