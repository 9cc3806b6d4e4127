"""SRU 1.1, 1.2 and 2.0, by GET, POST and SOAP."""

import logging
import re
from urllib.parse import urlsplit

from cql.parser import CQLTriple
from starlette.responses import Response

from authority.formats import xml
from authority.formats.source import Source
from authority.server import public, searching, sru_queries
from authority.server.searching import INDEXES
from authority.server.sru_queries import DiagnosticError
from authority.server.web import BODY_BYTES, PAGE_SIZE, Asked, element, xml_response
from authority.store.session import Session
from thesaurus.errors import InputError

_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
_V1, _V2 = "http://www.loc.gov/zing/srw/", "http://docs.oasis-open.org/ns/search-ws/"
_MARCXML, _DC = "info:srw/schema/1/marcxml-v1.1", "info:srw/schema/1/dc-v1.1"
_ZEEREX = "http://explain.z3950.org/dtd/2.0/"
_SCHEMAS = {"dc": _DC, _DC: _DC} | dict.fromkeys(
    ("marcxml", "marc21", "marc", "marc21-xml", "http://www.loc.gov/marc21/slim", _MARCXML),
    _MARCXML,
)
_CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
}
_MESSAGES = {
    4: "Unsupported operation", 5: "Unsupported version", 6: "Unsupported parameter value",
    7: "Mandatory parameter not supplied", 10: "Query syntax error",
    12: "Too many characters in query", 13: "Invalid or unsupported use of parentheses",
    16: "Unsupported index", 19: "Unsupported relation", 27: "Empty term unsupported",
    37: "Unsupported boolean operator", 38: "Too many boolean operators in query",
    61: "First record position out of range", 66: "Unknown schema for retrieval",
    71: "Unsupported record packing", 20: "Unsupported relation modifier",
    29: "Masked words too short", 32: "Anchoring character in unsupported position",
    88: "Unsupported path for sort",
}  # fmt: skip


def respond(session: Session, asked: Asked) -> Response:
    soap = "xml" in asked.headers.get("content-type", "") and asked.body != b""
    try:
        body = _Reply(session, asked, _from_envelope(asked) if soap else asked.values).text()
    except InputError as error:
        fault = element("faultcode", "soap:Client") + element("faultstring", error.cause)
        return xml_response(_enveloped(f"<soap:Fault>{fault}</soap:Fault>"), status=500)
    return xml_response(_enveloped(body) if soap else body)


def _enveloped(body: str) -> str:
    return f'<soap:Envelope xmlns:soap="{_SOAP}"><soap:Body>{body}</soap:Body></soap:Envelope>'


def _from_envelope(asked: Asked) -> dict[str, str]:
    if asked.body is None:
        raise InputError(f"The request is over {BODY_BYTES} bytes.")
    with Source("request", data=asked.body.lstrip(b"\x1f")) as source:
        request = xml.document(source).find("{*}Body/{*}*")
    if request is None:
        raise InputError("The envelope has no request.")
    values = {xml.local_name(child): child.text or "" for child in request}
    return values | {"operation": xml.local_name(request).removesuffix("Request")}


class _Reply:
    def __init__(self, session: Session, asked: Asked, values: dict[str, str]) -> None:
        self._session, self._asked, self._values = session, asked, values
        implied = (
            "searchRetrieve"
            if "query" in values
            else "scan"
            if "scanClause" in values
            else "explain"
        )
        self._operation = values.get("operation", implied)
        self._version = values.get("version") or ("1.2" if "operation" in values else "2.0")
        self._is_new = self._version == "2.0"
        self._packing_name = "recordXMLEscaping" if self._is_new else "recordPacking"
        self._packing = values.get(self._packing_name, "xml")
        self._total = 0

    def text(self) -> str:
        operations = {"searchRetrieve": self._search, "scan": self._scan, "explain": self._explain}
        name = self._operation if self._operation in operations else "explain"
        try:
            if self._version not in ("1.1", "1.2", "2.0"):
                self._version = "1.2"
                raise DiagnosticError(5, "2.0")
            if self._asked.body is None:
                raise DiagnosticError(12, BODY_BYTES)
            if self._operation != name:
                raise DiagnosticError(4, self._operation)
            if self._packing not in ("xml", "string"):
                raise DiagnosticError(71, self._packing)
            content = operations[name]()
        except DiagnosticError as error:
            self._packing = "xml"
            content = (self._explain() if name == "explain" else "") + self._diagnostic(*error.args)
        count = element("numberOfRecords", self._total) if name == "searchRetrieve" else ""
        namespace = _V2 + ("scan" if name == "scan" else "sruResponse") if self._is_new else _V1
        version = "" if self._is_new and name == "scan" else element("version", self._version)
        return f'<{name}Response xmlns="{namespace}">{version}{count}{content}</{name}Response>'

    def _diagnostic(self, number: int, details: object) -> str:
        # Koha shows a diagnostic as no hits, so this log is the only place where it can be seen.
        logging.warning("SRU diagnostic %d, %s: %.200r", number, _MESSAGES[number], details)
        namespace = _V2 + "diagnostic" if self._is_new else _V1 + "diagnostic/"
        content = element("uri", f"info:srw/diagnostic/1/{number}") + element("details", details)
        content += element("message", _MESSAGES[number])
        return f'<diagnostics><diagnostic xmlns="{namespace}">{content}</diagnostic></diagnostics>'

    def _required(self, name: str) -> str:
        if name not in self._values:
            raise DiagnosticError(7, name)
        return self._values[name]

    def _number(self, name: str, default: int, least: int) -> int:
        text = self._values.get(name, "").strip() or str(default)
        if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) >= least):
            raise DiagnosticError(6, name)
        return int(text)

    def _record(self, schema: str, data: str, position: str = "") -> str:
        content = data if self._packing == "xml" else xml.escape(data)
        head = element("recordSchema", schema) + element(self._packing_name, self._packing)
        return f"<record>{head}<recordData>{content}</recordData>{position}</record>"

    def _search(self) -> str:
        root = sru_queries.parse(self._required("query"))
        start, size = self._number("startRecord", 1, 1), self._number("maximumRecords", 10, 0)
        schema = _SCHEMAS.get((named := self._values.get("recordSchema") or "marcxml").lower())
        if schema is None:
            raise DiagnosticError(66, named)
        keys = sru_queries.find(self._session, root)
        self._total = len(keys)
        if start > max(len(keys), 1) and size:
            raise DiagnosticError(61, start)
        page = keys[start - 1 : start - 1 + min(size, PAGE_SIZE)]
        if not page:
            return ""
        if schema == _MARCXML:
            found = public.marc_xml(self._session, page)
        else:
            found = public.dc_xml(self._session, page, "info:srw/schema/1/dc-schema")
        records = (
            self._record(schema, data, element("recordPosition", at))
            for at, data in enumerate(found, start)
        )
        following = element("nextRecordPosition", start + len(page)) * (
            start + len(page) <= len(keys)
        )
        return f"<records>{''.join(records)}</records>{following}"

    def _scan(self) -> str:
        clause = sru_queries.parse(self._required("scanClause"))
        if isinstance(clause, CQLTriple):
            raise DiagnosticError(10, "scanClause")
        size = min(self._number("maximumTerms", 20, 1), PAGE_SIZE)
        position = min(self._number("responsePosition", 1, 0), size + 1)
        headings, _place = searching.scan(
            self._session, sru_queries.clause_of(clause), size, position
        )
        terms = (
            element("value", text)
            + element("numberOfRecords", count)
            + element("displayTerm", text)
            for text, count in headings.items()
        )
        return (
            f"<terms>{''.join(f'<term>{term}</term>' for term in terms)}</terms>"
            if headings
            else ""
        )

    def _explain(self) -> str:
        host, port = re.findall(r"(.*?)(?::(\d+))?$", urlsplit(self._asked.base).netloc)[0]
        title = ", ".join(vocabulary.title for vocabulary in self._session.vocabularies.values())
        sets = "".join(
            f'<set name="{name}" identifier="{uri}"/>' for name, uri in _CONTEXT_SETS.items()
        )
        indexes = "".join(
            f'<index>{element("title", index)}<map><name set="{set}">{name}</name></map></index>'
            for index in INDEXES
            for set, name in [index.split(".")]
        )
        schemas = "".join(
            f'<schema name="{name}" identifier="{_SCHEMAS[name]}">{element("title", name)}</schema>'
            for name in ("marcxml", "dc")
        )
        return self._record(
            _ZEEREX,
            f'<explain xmlns="{_ZEEREX}"><serverInfo protocol="SRU" version="{self._version}">'
            f"{element('host', host)}{element('port', port or 80)}<database>sru</database>"
            f"</serverInfo><databaseInfo>{element('title', title)}</databaseInfo>"
            f"<indexInfo>{sets}{indexes}</indexInfo>{'<searchInfo/>' * self._is_new}"
            f"<schemaInfo>{schemas}</schemaInfo>"
            '<configInfo><default type="numberOfRecords">10</default>'
            f'<setting type="maximumRecords">{PAGE_SIZE}</setting></configInfo></explain>',
        )
