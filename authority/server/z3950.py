"""The Z39.50 server: Init, Search, Present, Scan and Close, a thread for each connection."""

import logging
import socket
import socketserver
import threading
from contextlib import suppress
from typing import Any

from authority.formats.marc.syntaxes import iso2709, marcxml
from authority.server import public, searching
from authority.server.web import PAGE_SIZE
from authority.server.z3950_queries import Bib1Error, Queries, clause_of, vocabulary_of
from authority.store.database import Database
from authority.store.session import Session
from authority.z3950 import messages
from authority.z3950.connection import Connection
from authority.z3950.messages import DIAGNOSTICS, HUNMARC, MARC21, XML, MalformedError, Message
from thesaurus.errors import StoreError

REQUEST_BYTES, REPLY_BYTES = 64 * 1024, 1024 * 1024
MOST_CONNECTIONS, MOST_RESULT_SETS, IDLE_SECONDS = 50, 20, 300
# Why a connection is closed.
_FINISHED, _SYSTEM_PROBLEM, _RESOURCES, _PROTOCOL_ERROR, _IDLE = 0, 2, 4, 6, 7
# A present's and a scan's status.
_SUCCESS, _PARTIAL, _PRESENT_FAILED, _LIST_ENDED, _SCAN_FAILED = 0, 2, 5, 5, 6
_DIALECTS = {MARC21: "marc21", HUNMARC: "oszk", XML: "marc21"}


class Server(socketserver.ThreadingTCPServer):
    daemon_threads, block_on_close, request_queue_size = True, False, MOST_CONNECTIONS

    def __init__(self, database: Database, listening: socket.socket) -> None:
        super().__init__(listening.getsockname(), _Handler, bind_and_activate=False)
        self.socket.close()
        self.socket, self.database = listening, database
        self.places = threading.BoundedSemaphore(MOST_CONNECTIONS)


class _Handler(socketserver.BaseRequestHandler):
    server: Server

    def handle(self) -> None:
        connection, reason = Connection(self.request, REQUEST_BYTES, IDLE_SECONDS), _RESOURCES
        with suppress(OSError, EOFError):
            if self.server.places.acquire(blocking=False):
                try:
                    reason = _Association(self.server.database, connection).run()
                finally:
                    self.server.places.release()
            connection.send({"close": {"reason": reason}})


def _diagnostic(error: Bib1Error) -> Message:
    condition, detail = error.args
    logging.warning("Z39.50 diagnostic %d: %.200r", condition, detail)
    said = {"general": str(detail)[:200].encode(errors="replace")}
    return {"set": DIAGNOSTICS, "condition": condition, "detail": said}


class _Association:
    def __init__(self, database: Database, connection: Connection) -> None:
        self._database, self._connection = database, connection
        self._sets: dict[bytes, tuple[bytes, list[int]]] = {}
        self._reply_bytes = 0

    def run(self) -> int:
        """Answer until it is time to close, and give the reason."""
        answers = {"search": self._search, "present": self._present, "scan": self._scan}
        try:
            while True:
                name, asked = messages.only(self._connection.receive())
                if name == "init":
                    reply = self._init(asked)
                elif name in answers and self._reply_bytes:
                    with self._database.reading() as session:
                        reply = answers[name](session, asked)
                else:
                    return _FINISHED if name == "close" else _PROTOCOL_ERROR
                reply |= {"reference": asked["reference"]} if "reference" in asked else {}
                self._connection.send({f"{name}_reply": reply})
        except MalformedError:
            return _PROTOCOL_ERROR
        except TimeoutError:
            return _IDLE
        except StoreError as error:
            logging.error("%s", error)
            return _SYSTEM_PROBLEM

    def _init(self, asked: Message) -> Message:
        self._reply_bytes = min(max(asked["message_size"], 1), REPLY_BYTES)
        return {
            "version": messages.VERSIONS,
            "options": messages.OPTIONS,
            "message_size": self._reply_bytes,
            "record_size": REPLY_BYTES,
            "accepted": True,
            "name": b"Rendszo",
        }

    def _search(self, session: Session, asked: Message) -> Message:
        name, reply = asked["result_set"], {"count": 0, "returned": 0, "next": 0}
        try:
            if name in self._sets and not asked["replace"]:
                raise Bib1Error(21, name.decode(errors="replace"))
            sets = {name: keys for name, (_database, keys) in self._sets.items()}
            self._sets.pop(name, None)
            keys = Queries(session, vocabulary_of(session, asked), sets).find(asked["query"])
        except Bib1Error as error:
            records = {"diagnostic": _diagnostic(error)}
            return reply | {"succeeded": False, "set_status": 3, "records": records}
        self._sets[name] = asked["databases"][0], keys
        if len(self._sets) > MOST_RESULT_SETS:
            del self._sets[next(iter(self._sets))]
        medium = min(asked["medium"], len(keys)) if len(keys) < asked["large"] else 0
        count = len(keys) if len(keys) <= asked["small"] else medium
        at_once = self._present(session, asked | {"start": 1, "count": count}) if count > 0 else {}
        return reply | {"count": len(keys), "next": 1, "succeeded": True} | at_once

    def _present(self, session: Session, asked: Message) -> Message:
        start, count, syntax = asked["start"], asked["count"], asked.get("syntax", MARC21)
        try:
            if asked["result_set"] not in self._sets:
                raise Bib1Error(30, asked["result_set"].decode(errors="replace"))
            database, keys = self._sets[asked["result_set"]]
            if syntax not in _DIALECTS:
                raise Bib1Error(239, MARC21)
            if not 1 <= start <= len(keys) or count < 0:
                raise Bib1Error(13, len(keys))
        except Bib1Error as error:
            refusal = {"diagnostic": _diagnostic(error)}
            return {"returned": 0, "next": 0, "status": _PRESENT_FAILED, "records": refusal}
        wanted, records, size = keys[start - 1 : start - 1 + count], list[Message](), 0
        page = wanted[:PAGE_SIZE]
        found = public.marc(session, page, _DIALECTS[syntax])
        for record in (_record(found.get(key), syntax) for key in page):
            size += len(record["found"]["data"]["octets"]) if "found" in record else 0
            if records and size > self._reply_bytes:
                break
            records.append({"database": database, "record": record})
        following = start + len(records)
        return {
            "returned": len(records),
            "next": following * (following <= len(keys)),
            "status": _SUCCESS if len(records) == len(wanted) else _PARTIAL,
        } | ({"records": {"records": records}} if records else {})

    def _scan(self, session: Session, asked: Message) -> Message:
        try:
            if asked.get("step"):
                raise Bib1Error(205, 0)
            clause = clause_of(asked["start"], vocabulary_of(session, asked), scanning=True)
        except Bib1Error as error:
            entries: Message = {"diagnostics": [{"default": _diagnostic(error)}]}
            return {"status": _SCAN_FAILED, "returned": 0, "entries": entries}
        size = min(max(asked["count"], 0), PAGE_SIZE)
        position = min(max(asked.get("position", 1), 0), size + 1)
        headings, position = searching.scan(session, clause, size, position)
        terms = [
            {"term": {"term": {"general": text.encode()}, "occurrences": count}}
            for text, count in headings.items()
        ]
        status = _SUCCESS if headings.total() == size else _LIST_ENDED
        reply = {"status": status, "returned": len(terms), "position": position}
        return reply | ({"entries": {"terms": terms}} if terms else {})


def _record(marc: Any, syntax: str) -> Message:
    """It may have been deleted since the search, or be too long for ISO 2709."""
    if marc is None:
        return {"diagnostic": {"default": _diagnostic(Bib1Error(1028, ""))}}
    try:
        data = marcxml.write(marc, True).encode() if syntax == XML else iso2709.write(marc, None)
    except iso2709.OversizeError:
        return {"diagnostic": {"default": _diagnostic(Bib1Error(238, XML))}}
    return {"found": {"syntax": syntax, "data": {"octets": data}}}
