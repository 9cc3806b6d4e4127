"""Read-only SPARQL over the SKOS view."""

import gc
import logging
import os
import tempfile
from contextlib import closing
from typing import Any

from pyparsing import ParseResults
from rdflib import Graph
from rdflib.plugins.sparql.algebra import translateQuery
from rdflib.plugins.sparql.evaluate import evalQuery
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.processor import SPARQLResult
from rdflib.plugins.sparql.sparql import Query
from rdflib.query import Result

from authority.formats.exporter import Export
from authority.formats.rdf import indexed_triples
from authority.formats.rdf.skos.exporter import pieces
from authority.formats.rdf.terms import PREFIXES
from authority.workers import OverLimitError, within_limits
from thesaurus.errors import InputError
from thesaurus.text.messages import _

_REACHING_OUT = ("ServiceGraphPattern", "DatasetClause")
# rdflib logs a traceback for every literal of a publisher's that does not fit its type.
logging.getLogger("rdflib.term").setLevel(logging.ERROR)


def run(query: str, export: Export, seconds: float, megabytes: int) -> Result:
    _translated(query)
    with tempfile.TemporaryDirectory(prefix="rendszo-") as folder:
        path = os.path.join(folder, "triples")
        with closing(pieces(export, most_helpers=1)) as texts:
            indexed_triples.write(path, texts)
        try:
            answer = within_limits(_answer, (path, query), seconds, megabytes)
        except OverLimitError as error:
            message = (
                _("The query was stopped after {seconds} seconds. Narrow it, or raise --seconds.")
                if error.of_time
                else _("The query was stopped at {size} MB. Narrow it, or raise --megabytes.")
            )
            raise InputError(message.format(seconds=f"{seconds:g}", size=megabytes)) from None
    if isinstance(answer, str):
        raise _faulty(answer)
    return SPARQLResult(answer)


def _translated(query: str) -> Query:
    try:
        parsed = parseQuery(query)
        if not _reaches_out(parsed):
            return translateQuery(parsed, initNs=PREFIXES)
    # rdflib raises plain Exception for most faults of a query.
    except Exception as error:
        raise _faulty(str(error)) from error
    raise InputError(_("SERVICE and FROM are not allowed: a query sees this file only."))


def _faulty(cause: str) -> InputError:
    message = _("Only SELECT, ASK, CONSTRUCT and DESCRIBE queries can run: {cause}", cause=cause)
    return InputError(message)


def _answer(asked: tuple[str, str]) -> dict[str, Any] | str:
    """In a helper: the result's parts, or what was wrong."""
    gc.enable()
    graph = Graph(indexed_triples.IndexedTriples(asked[0]))
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace, replace=True)
    try:
        answer = dict(evalQuery(graph, _translated(asked[1])))
        if "bindings" in answer:
            answer["bindings"] = [dict(row) for row in answer["bindings"]]
    except Exception as error:
        return str(error)
    return answer


def _reaches_out(parsed: object) -> bool:
    waiting = [parsed]
    while waiting:
        node = waiting.pop()
        if isinstance(node, CompValue):
            if node.name in _REACHING_OUT:
                return True
            waiting += dict.values(node)
        elif isinstance(node, list | tuple | ParseResults):
            waiting.extend(node)
    return False
