"""Searching another library's SRU server."""

import time
from urllib.parse import SplitResult, parse_qsl

import httpx
from lxml import etree

from authority.catalogue.offers import PAGE, Asking, Offers, silent, unreachable
from authority.formats import limits, xml
from authority.formats.marc.syntaxes import marcxml
from authority.formats.source import Source, too_large_record
from thesaurus.errors import InputError
from thesaurus.text.folding import printable
from thesaurus.text.messages import _, later

_VERSIONS = ("1.2", "1.1", "2.0")
_NO_SCHEMA = later(
    "The server has no records in this schema. Name its MARCXML schema with --schema."
)
_ADVICE = {
    "10": later("The server did not understand the query."),
    "16": later("The server has no such index. Try another with --index."),
    "19": later("The server cannot search this way. Try another index with --index."),
    "66": _NO_SCHEMA,
    "67": _NO_SCHEMA,
}


def search(address: SplitResult, offers: Offers, asking: Asking) -> None:
    term = '"' + asking.text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    asked = {"recordSchema": asking.schema} | dict(parse_qsl(address.query))
    asked |= {
        "operation": "searchRetrieve",
        "query": f"{asking.index_name}={term}" if asking.index_name else term,
    }
    versions = [asked["version"]] if "version" in asked else list(_VERSIONS)
    offers.next, end = asking.start, asking.start + asking.limit
    with httpx.Client(timeout=asking.timeout) as client:
        while offers.next < end:
            size = min(PAGE, end - offers.next)
            page = {"version": versions[0], "startRecord": offers.next, "maximumRecords": size}
            reply = _ask(client, address.geturl(), asked | page, offers.server, asking.timeout)
            records = reply.findall(".//{*}recordData")[:size]
            diagnostic = reply.find(".//{*}diagnostic")
            if diagnostic is not None and not records:
                if _number(diagnostic) != "5" or not versions[1:]:
                    raise InputError(_said(diagnostic), offers.server)
                del versions[0]
                continue
            if xml.local_name(reply) != "searchRetrieveResponse":
                cause = _("The answer is not an SRU search result. Check the address.")
                raise InputError(cause, offers.server)
            for place, data in enumerate(records, offers.next):
                _take(place, data, offers)
            offers.next += len(records)
            total = (reply.findtext(".//{*}numberOfRecords") or "").strip()
            offers.total = int(total) if total.isdecimal() else offers.next - 1
            if not records or offers.next > offers.total:
                break


def _ask(
    client: httpx.Client, url: str, asked: dict[str, object], server: str, timeout: float
) -> xml.Element:
    data, deadline = b"", time.monotonic() + timeout
    try:
        with client.stream("GET", url, params={k: str(v) for k, v in asked.items()}) as response:
            for chunk in response.iter_bytes():
                data += chunk
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("")
                if len(data) > limits.RECORD_BYTES:
                    raise InputError(too_large_record(), server)
    except httpx.TimeoutException:
        raise silent(server, timeout) from None
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise unreachable(server, error) from None
    # Some servers send their diagnostics with a status of failure.
    if response.status_code != httpx.codes.OK and b"info:srw/diagnostic" not in data:
        status = f"{response.status_code} {response.headers.get('location', '')}".strip()
        raise InputError(_("The server answered with HTTP {status}.", status=status), server)
    with Source(server, data=data) as source:
        return xml.document(source)


def _number(diagnostic: xml.Element) -> str:
    return str(diagnostic.findtext("{*}uri") or "").strip().rpartition("/")[2]


def _said(diagnostic: xml.Element) -> str:
    texts = (diagnostic.findtext(f"{{*}}{name}") for name in ("uri", "message", "details"))
    advice = _(_ADVICE.get(_number(diagnostic), later("The server refused the search.")))
    return printable(f"{advice} ({' '.join(filter(None, texts))})")


def _take(place: int, data: xml.Element, offers: Offers) -> None:
    text = etree.tostring(data[0]) if len(data) else (data.text or "").encode()
    try:
        with Source(offers.server, "utf-8", text) as source:
            root = xml.document(source)
            if (diagnostic := next(root.iter("{*}diagnostic"), None)) is not None:
                offers.refuse(_said(diagnostic))
            elif root.find(".//{*}datafield") is None:
                schema = data.getparent().findtext("{*}recordSchema") or root.tag
                offers.refuse(f"{_(_NO_SCHEMA)} ({schema})")
            else:
                offers.take(place, marcxml.read(source))
    except InputError as error:
        offers.refuse(error.cause)
