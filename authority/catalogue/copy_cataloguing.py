"""Taking a record over from another library's SRU server. Only the named server is contacted."""

import time
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

import httpx
from lxml import etree

from authority.editing import guards
from authority.editing.editor import Editor
from authority.editing.headings import vocabulary_for
from authority.formats import limits, xml
from authority.formats.marc.reader import MarcReader
from authority.formats.marc.record import MarcRecord
from authority.formats.marc.survey import (
    Survey,
    is_bibliographic,
    other_format,
    other_format_message,
)
from authority.formats.marc.syntaxes import marcxml
from authority.formats.source import Source, too_large_record
from thesaurus.errors import InputError
from thesaurus.records import Note, Record
from thesaurus.relations import Relations
from thesaurus.text.messages import _, for_records, later
from thesaurus.vocabulary import Vocabulary

_PAGE = 20
_ADVICE = {
    "10": later("The server did not understand the query."),
    "16": later("The server has no such index. Try another with --index."),
    "19": later("The server cannot search this way. Try another index with --index."),
    "66": later("The server has no records in this schema. Name its MARCXML schema with --schema."),
}


class Offer(NamedTuple):
    """A record that another library has."""

    record: Record
    marc: MarcRecord
    server: str


def search(
    url: str, text: str, index: str | None, schema: str, limit: int, timeout: float
) -> list[Offer]:
    address = (
        urlsplit(url) if url.startswith(("http://", "https://")) and "[" not in url[:8] else None
    )
    if address is None:
        raise InputError(_("An SRU address starts with http:// or https://."))
    shown = address._replace(netloc=address.netloc.rpartition("@")[2], query="").geturl()
    term = '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    asked = {"version": "1.2", "recordSchema": schema} | dict(parse_qsl(address.query))
    asked |= {"operation": "searchRetrieve", "query": f"{index}={term}" if index else term}
    offers: list[Offer] = []
    start = 1
    with httpx.Client(timeout=timeout) as client:
        while start <= limit:
            page = {"startRecord": str(start), "maximumRecords": str(min(_PAGE, limit - start + 1))}
            reply = _ask(client, url, asked | page, shown, timeout)
            offers += _offers(reply, shown)
            count = len(reply.findall(".//{*}recordData"))
            total = (reply.findtext(".//{*}numberOfRecords") or "").strip()
            start += count
            if not count or not total.isdigit() or start > int(total):
                break
    return offers[:limit]


def _ask(
    client: httpx.Client, url: str, asked: dict[str, str], shown: str, timeout: float
) -> xml.Element:
    data, deadline = b"", time.monotonic() + timeout
    try:
        with client.stream("GET", url, params=asked) as response:
            if response.status_code != httpx.codes.OK:
                status = f"{response.status_code} {response.headers.get('location', '')}".strip()
                raise InputError(_("The server answered with HTTP {status}.", status=status), shown)
            for chunk in response.iter_bytes():
                data += chunk
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("")
                if len(data) > limits.RECORD_BYTES:
                    raise InputError(too_large_record(), shown)
    except httpx.TimeoutException:
        raise InputError(
            _("The server did not answer in {seconds} seconds.", seconds=timeout), shown
        ) from None
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise InputError(_("The server cannot be reached: {cause}", cause=error), shown) from None
    with Source(shown, data=data) as source:
        reply = xml.document(source)
    if xml.local_name(reply) != "searchRetrieveResponse":
        raise InputError(_("The answer is not an SRU search result. Check the address."), shown)
    diagnostic = reply.find("{*}diagnostics/{*}diagnostic")
    if diagnostic is not None and reply.find(".//{*}recordData") is None:
        uri, message, details = (
            diagnostic.findtext(f"{{*}}{name}") or "" for name in ("uri", "message", "details")
        )
        advice = _(_ADVICE.get(uri.rpartition("/")[2], later("The server refused the search.")))
        raise InputError(f"{advice} ({' '.join(filter(None, (uri, message, details)))})", shown)
    return reply


def _offers(reply: xml.Element, server: str) -> Iterator[Offer]:
    for data in reply.iterfind(".//{*}recordData"):
        text = etree.tostring(data[0]) if len(data) else (data.text or "").encode()
        with Source(server, "utf-8", text) as source:
            records = [found for found in marcxml.read(source) if isinstance(found, MarcRecord)]
        for marc in records:
            if is_bibliographic(marc):
                raise InputError(
                    _("This server gives bibliographic records, not authority records."), server
                )
            if name := other_format(marc):
                raise InputError(other_format_message(name), server)
            survey = Survey()
            survey.see([marc.pack()])
            with suppress(InputError):
                reader = MarcReader(survey.dialect, Vocabulary("", survey.language), Relations())
                if (record := reader.read(marc)).heading:
                    yield Offer(record, marc, server)


def take(editor: Editor, offer: Offer, name: str | None) -> None:
    vocabulary = vocabulary_for(editor, name)
    record = MarcReader(offer.record.origin, vocabulary, editor.session.relations).read(offer.marc)
    record.vocabulary = vocabulary.name
    guards.refuse(guards.duplicate_objection(editor.session, record))
    text = for_records(later("Copied from {server} on {date}."), vocabulary.language)
    record.notes.append(
        Note(
            "source",
            text.format(server=offer.server, date=editor.change.time[:10]),
            vocabulary.language,
        )
    )
    key = editor.create(record)
    editor.put_source(key, (None, offer.marc.pack()))
    for row in editor.resolved(key, record.links):
        editor.add_link(row)
    editor.about(key)
