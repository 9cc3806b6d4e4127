"""Searching another library's Z39.50 server."""

import re
import socket
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from urllib.parse import SplitResult, unquote

from authority.catalogue.offers import PAGE, Asking, Offers, silent, unreachable
from authority.formats import encodings, limits
from authority.formats.marc.fields import OSZK
from authority.formats.marc.record import Fault, MarcRecord
from authority.formats.marc.syntaxes import iso2709, marcxml
from authority.formats.source import Source
from authority.z3950 import messages
from authority.z3950.connection import Connection
from authority.z3950.messages import BIB1, HUNMARC, MARC21, QUERY, USES, XML, Message, only
from thesaurus.errors import InputError
from thesaurus.text.folding import fold, printable
from thesaurus.text.messages import _, later

_PORT, _ANY, _MOST_WORDS = 210, 1016, 12
_NO_SUCH_SYNTAX, _NO_SUCH_USE = (227, 238, 239, 1069), 114
_ADVICE = {
    _NO_SUCH_USE: later("The server has no such index. Try another with --index."),
    **dict.fromkeys((109, 235), later("The server has no such database. Check the address.")),
    **dict.fromkeys(_NO_SUCH_SYNTAX, later("The server has no MARC 21 or HUNMARC records.")),
}


class _RefusalError(Exception):
    """A diagnostic's condition, and all of it in words."""


def search(address: SplitResult, offers: Offers, asking: Asking) -> None:
    try:
        place = address.hostname or "", address.port or _PORT
        with socket.create_connection(place, asking.timeout) as peer:
            client = _Client(Connection(peer, limits.RECORD_BYTES, asking.timeout), address, asking)
            client.run(offers)
    except _RefusalError as refusal:
        raise InputError(refusal.args[1], offers.server) from None
    except TimeoutError:
        raise silent(offers.server, asking.timeout) from None
    except EOFError:
        raise InputError(_("The server hung up before it had answered."), offers.server) from None
    except messages.MalformedError:
        cause = _("The answer is not Z39.50, or it is damaged. Check the address.")
        raise InputError(cause, offers.server) from None
    except (OSError, ValueError) as error:
        raise unreachable(offers.server, getattr(error, "strerror", "") or error) from None


def _use(index: str | None) -> int:
    """A Bib-1 use attribute, by its number or by the name of the CQL index."""
    named = {
        x.lower(): use
        for use, name in reversed(USES.items())
        for x in (name, name.partition(".")[2])
    }
    if index and not (index.lower() in named or (index.isascii() and index.isdigit())):
        raise InputError(_("A Z39.50 index is a Bib-1 number such as 1003, or bath.personalName."))
    return named.get(index.lower()) or int(index) if index else _ANY


def _refusal(diagnostic: Message) -> _RefusalError:
    condition, detail = diagnostic.get("condition", 0), diagnostic.get("detail", {"": b""})
    advice = _(_ADVICE.get(condition, later("The server refused the search.")))
    said = printable(f"Bib-1 {condition} {only(detail)[1].decode(errors='replace')}").strip()
    return _RefusalError(condition, f"{advice} ({said})")


class _Client:
    def __init__(self, connection: Connection, address: SplitResult, asking: Asking) -> None:
        self._connection, self._address, self._asking = connection, address, asking
        self._database = (unquote(address.path).strip("/") or "Default").encode()

    def run(self, offers: Offers) -> None:
        asking = self._asking
        self._init()
        offers.total = self._count(asking.text)
        if not offers.total and not asking.text.isascii():
            # A server in another encoding may still find the letters without their accents.
            offers.total = self._count(fold(asking.text))
        start, end = asking.start, min(asking.start + asking.limit, offers.total + 1)
        found: list[Message] = []
        syntaxes = [MARC21, HUNMARC, XML]
        while start + len(found) < end:
            at = start + len(found)
            try:
                page = self._present(at, min(PAGE, end - at), syntaxes[0])
            except _RefusalError as refusal:
                if refusal.args[0] not in _NO_SUCH_SYNTAX or not syntaxes[1:]:
                    raise
                del syntaxes[0]
                continue
            if not page:
                break
            found += page
        offers.next = start + len(found)
        self._read(found, offers)
        with suppress(OSError):
            self._connection.send({"close": {"reason": 0}})

    def _ask(self, name: str, request: Message) -> Message:
        self._connection.send({name: request})
        kind, reply = only(self._connection.receive())
        if kind == "close":
            said = printable(reply.get("detail", b"").decode(errors="replace")) or reply["reason"]
            raise _RefusalError(0, _("The server closed the connection ({said}).", said=said))
        if kind != f"{name}_reply":
            raise messages.MalformedError
        way, records = only(reply.get("records", {"records": []}))
        if way != "records":
            raise _refusal(records if way == "diagnostic" else only([*records, {"": {}}][0])[1])
        return dict(reply, records=[entry["record"] for entry in records])

    def _init(self) -> None:
        sizes = dict.fromkeys(("message_size", "record_size"), limits.RECORD_BYTES // 2)
        request: Message = {
            "version": messages.VERSIONS,
            "options": "11",
            "name": b"Rendszo",
        } | sizes
        if self._address.username:
            given = {"user": self._address.username, "password": self._address.password or ""}
            request["login"] = {"password": {key: unquote(x).encode() for key, x in given.items()}}
        if not self._ask("init", request)["accepted"]:
            cause = _("The server does not let us in. It may want a user name and a password.")
            raise _RefusalError(0, cause)

    def _count(self, text: str) -> int:
        use = _use(self._asking.index_name)
        try:
            return self._search(text, [{"type": 1, "value": {"numeric": use}}])
        except _RefusalError as refusal:
            if refusal.args[0] != _NO_SUCH_USE or self._asking.index_name:
                raise
            return self._search(text, [])

    def _search(self, text: str, attributes: list[Message]) -> int:
        """For each of the words, since servers differ in what they make of a phrase."""
        encoding = encodings.canonical(self._asking.encoding or encodings.UTF8)

        def operand(word: str) -> Message:
            term = {"general": encodings.encode(word, encoding)[0]}
            return {"operand": {"term": {"attributes": attributes, "term": term}}}

        def both(left: Message, right: Message) -> Message:
            sides = {"left": messages.encode(left, QUERY), "right": messages.encode(right, QUERY)}
            return {"operation": sides | {"operator": {"and": b""}}}

        is_number = _use(self._asking.index_name) == 12
        words = [] if is_number else re.findall(r"\w[^\s,;()]*", text)[:_MOST_WORDS]
        query = reduce(both, map(operand, words or [text]))
        request = {"small": 0, "large": 1, "medium": 0, "replace": True, "result_set": b"default"}
        request |= {"databases": [self._database]}
        reply = self._ask(
            "search", request | {"query": {"type_1": {"attribute_set": BIB1, "query": query}}}
        )
        if not reply["succeeded"]:
            raise _refusal({})
        return max(int(reply["count"]), 0)

    def _present(self, start: int, count: int, syntax: str) -> list[Message]:
        request = {"result_set": b"default", "start": start, "count": count, "syntax": syntax}
        records: list[Message] = self._ask("present", request)["records"][:count]
        refusals = [_refusal(only(x["diagnostic"])[1]) for x in records if "diagnostic" in x]
        if refusals and len(refusals) == len(records) and refusals[0].args[0] in _NO_SUCH_SYNTAX:
            raise refusals[0]
        return records

    def _read(self, found: list[Message], offers: Offers) -> None:
        data = [record.get("found", {"data": {}})["data"].get("octets", b"") for record in found]
        # The encoding is told from all the records together: one has too few accented words.
        with Source(offers.server, self._asking.encoding, b"".join(data)) as together:
            encoding = together.encoding if data and data[0][:5].isdigit() else None
        for place, (record, octets) in enumerate(zip(found, data, strict=True), self._asking.start):
            if "diagnostic" in record:
                offers.refuse(_refusal(only(record["diagnostic"])[1]).args[1])
            elif octets[:5].isdigit() or octets.lstrip().startswith(b"<"):
                dialect = OSZK * (record["found"].get("syntax") == HUNMARC)
                offers.take(place, _records(octets, encoding, offers.server), dialect)
            else:
                offers.refuse(_("The server has no MARC 21 or HUNMARC records."))


def _records(data: bytes, encoding: str | None, server: str) -> Iterator[MarcRecord | Fault]:
    with Source(server, encoding, data) as source:
        try:
            yield from marcxml.read(source) if source.is_xml else iso2709.read(source)
        except InputError as error:
            yield Fault(server, error.cause, rejected=True)
