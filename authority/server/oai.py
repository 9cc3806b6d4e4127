"""OAI-PMH 2.0, with a set for each vocabulary."""

import re
from datetime import UTC, datetime
from urllib.parse import parse_qsl, quote, urlencode

from starlette.responses import Response

from authority.formats import xml
from authority.formats.dublin_core.exporter import OAI_DC
from authority.formats.marc.syntaxes import marcxml
from authority.server import public
from authority.server.web import PAGE_SIZE, Asked, element, xml_response
from authority.store import harvesting, journal, queries
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.records import CANDIDATE, Record

_OAI = "http://www.openarchives.org/OAI/2.0/"
_PREFIX = "oai:rendszo.invalid:"
_TIME = "%Y-%m-%dT%H:%M:%SZ"
_FORMATS = {
    "oai_dc": (f"{_OAI}oai_dc.xsd", OAI_DC),
    "marc21": ("http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd", marcxml.NAMESPACE),
}
# Each verb's required and optional arguments.
_LISTING = {"metadataPrefix"}, {"from", "until", "set"}
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), set()),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LISTING,
    "ListRecords": _LISTING,
}
_SPEC = re.compile(r"[\w.!~*'():-]+", re.ASCII)


class OaiError(Exception):
    """An error's code, and its message."""


def respond(session: Session, asked: Asked) -> Response:
    echoed = asked.values
    try:
        verb, values = _arguments(asked)
        body = f"<{verb}>{_Harvest(session, asked, values).answer(verb)}</{verb}>"
    except OaiError as error:
        code, message = error.args
        echoed = {} if code in ("badVerb", "badArgument") else echoed
        body = f'<error code="{code}">{xml.escape(message)}</error>'
    attributes = "".join(f' {name}="{xml.escape(value)}"' for name, value in echoed.items())
    return xml_response(
        f'<OAI-PMH xmlns="{_OAI}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        f'xsi:schemaLocation="{_OAI} {_OAI}OAI-PMH.xsd">'
        f"{element('responseDate', datetime.now(UTC).strftime(_TIME))}"
        f"<request{attributes}>{xml.escape(asked.base)}/oai</request>{body}</OAI-PMH>"
    )


def _arguments(asked: Asked) -> tuple[str, dict[str, str]]:
    values = asked.values
    verb = values.pop("verb", "")
    if asked.body is None:
        raise OaiError("badArgument", "The request is too large.")
    if verb not in _VERBS or sum(name == "verb" for name, _value in asked.pairs) > 1:
        raise OaiError("badVerb", "The verb is missing, repeated or unknown.")
    required, optional = _VERBS[verb]
    if set(values) == {"resumptionToken"} and verb in (
        "ListSets",
        "ListIdentifiers",
        "ListRecords",
    ):
        values = dict(parse_qsl(values["resumptionToken"]))
        if (
            not re.fullmatch(r"[0-9]{1,9}", values.get("after", ""))
            or not re.fullmatch(r"[0-9]{1,9}", values.get("gone", "0"))
            or "metadataPrefix" not in values
        ):
            raise OaiError("badResumptionToken", "The token is not one of ours.")
    elif len(asked.pairs) > len(values) + 1 or not required <= set(values) <= required | optional:
        raise OaiError("badArgument", "An argument is missing, repeated or unknown.")
    if not all(_SPEC.fullmatch(values.get(name, "x")) for name in ("set", "metadataPrefix")):
        raise OaiError("badArgument", "The set or the metadataPrefix is malformed.")
    return verb, values


def _set_spec(name: str) -> str:
    return quote(name, safe="").replace("%", "!")


def _moment(text: str, end_of_day: bool) -> str:
    full = text if len(text) != 10 else text + ("T23:59:59Z" if end_of_day else "T00:00:00Z")
    try:
        if text and len(full) != 20:
            raise ValueError
        return full and datetime.strptime(full, _TIME).isoformat() + "Z"
    except ValueError:
        raise OaiError("badArgument", "A date is malformed.") from None


class _Harvest:
    def __init__(self, session: Session, asked: Asked, values: dict[str, str]) -> None:
        self._session, self._asked, self._values = session, asked, values

    def answer(self, verb: str) -> str:
        if verb in ("ListIdentifiers", "ListRecords"):
            return self._list(with_metadata=verb == "ListRecords")
        if verb == "GetRecord":
            for row in harvesting.vanished(self._session):
                if _PREFIX + row.record == self._values["identifier"]:
                    return f"<record>{_header(*row, True)}</record>"
            return self._records([self._identified()], with_metadata=True)
        return {"Identify": self._identify, "ListSets": self._sets}.get(verb, self._formats)()

    def _identify(self) -> str:
        facts = {
            "repositoryName": ", ".join(v.title for v in self._session.vocabularies.values())
            or "Rendszó",
            "baseURL": self._asked.base + "/oai",
            "protocolVersion": "2.0",
            "adminEmail": self._asked.admin_email,
            "earliestDatestamp": journal.first_time(self._session) or "2000-01-01T00:00:00Z",
            "deletedRecord": "persistent",
            "granularity": "YYYY-MM-DDThh:mm:ssZ",
        }
        return "".join(element(name, value) for name, value in facts.items())

    def _formats(self) -> str:
        if "identifier" in self._values:
            self._identified()
        return "".join(
            f"<metadataFormat>{element('metadataPrefix', name)}{element('schema', schema)}"
            f"{element('metadataNamespace', namespace)}</metadataFormat>"
            for name, (schema, namespace) in _FORMATS.items()
        )

    def _sets(self) -> str:
        if not self._session.vocabularies:
            raise OaiError("noSetHierarchy", "The file is empty.")
        return "".join(
            f"<set>{element('setSpec', _set_spec(name))}{element('setName', held.title)}</set>"
            for name, held in self._session.vocabularies.items()
        )

    def _identified(self) -> int:
        session, identifier = self._session, self._values["identifier"]
        key = session.key(identifier.removeprefix(_PREFIX))
        if (
            not queries.with_value(session, "id", key, deleted=True)
            or Loader(session).briefs([key])[0].status == CANDIDATE
        ):
            raise OaiError("idDoesNotExist", "There is no such record.")
        return key

    def _prefix(self) -> str:
        if self._values["metadataPrefix"] not in _FORMATS:
            raise OaiError("cannotDisseminateFormat", "The formats are oai_dc and marc21.")
        return self._values["metadataPrefix"]

    def _list(self, with_metadata: bool) -> str:
        session, values = self._session, self._values
        given = values.get("from", ""), values.get("until", "")
        since, until = _moment(given[0], False), _moment(given[1], True)
        if since and until and (len(given[0]) != len(given[1]) or since > until):
            raise OaiError("badArgument", "from and until do not fit together.")
        self._prefix()
        names = {_set_spec(name): name for name in session.all_vocabularies}
        wanted = [name for spec, name in names.items() if values.get("set", spec) == spec]
        after, gone = (int(values.get(name, 0)) for name in ("after", "gone"))
        keys = harvesting.changed(session, wanted, since, until, after, PAGE_SIZE + 1)
        vanished = [
            row
            for row in (harvesting.vanished(session) if len(keys) <= PAGE_SIZE else ())
            if since <= row.time <= (until or "9")
            and values.get("set") in (None, _set_spec(row.vocabulary))
        ][gone:]
        if not keys and not vanished:
            raise OaiError("noRecordsMatch", "No record matches.")
        more = len(keys) + len(vanished) > PAGE_SIZE
        keys = keys[:PAGE_SIZE]
        vanished = vanished[: PAGE_SIZE - len(keys)]
        place = {"after": max([after, *keys]), "gone": gone + len(vanished)}
        token = urlencode(values | place) if more else ""
        ending = element("resumptionToken", token) if more or "after" in values else ""
        headers = (_header(*row, True) for row in vanished)
        deleted = "".join(f"<record>{x}</record>" if with_metadata else x for x in headers)
        return self._records(keys, with_metadata) + deleted + ending

    def _records(self, keys: list[int], with_metadata: bool) -> str:
        session, prefix = self._session, self._prefix()
        records = dict(zip(keys, Loader(session).records(keys, links=False), strict=True))
        anew = harvesting.republished(session)
        headers = {
            key: _header(
                r.id, r.vocabulary, max(r.modified, anew.get(r.vocabulary, "")), _is_gone(r)
            )
            for key, r in records.items()
        }
        if not with_metadata or not keys:
            return "".join(headers.values())
        live = [key for key, record in records.items() if not _is_gone(record)]
        found = (
            public.marc_xml(session, live)
            if prefix == "marc21"
            else public.dc_xml(session, live, OAI_DC)
        )
        metadata = {
            key: f"<metadata>{data}</metadata>" for key, data in zip(live, found, strict=True)
        }
        return "".join(f"<record>{headers[key]}{metadata.get(key, '')}</record>" for key in keys)


def _is_gone(record: Record) -> bool:
    return record.deleted or record.merged_into is not None


def _header(id: str, vocabulary: str, time: str, is_gone: bool) -> str:
    status = ' status="deleted"' if is_gone else ""
    return (
        f"<header{status}>{element('identifier', _PREFIX + id)}{element('datestamp', time)}"
        f"{element('setSpec', _set_spec(vocabulary))}</header>"
    )
