"""Read-only SPARQL over the SKOS view."""

import logging

from pyparsing import ParseResults
from rdflib import Graph
from rdflib.plugins.sparql.algebra import translateQuery
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.query import Result

from authority.formats.exporter import Export
from authority.formats.rdf.skos.exporter import pieces
from authority.formats.rdf.terms import PREFIXES
from thesaurus.errors import InputError
from thesaurus.text.messages import _

_REACHING_OUT = ("ServiceGraphPattern", "DatasetClause")


def graph_of(export: Export) -> Graph:
    # rdflib logs a traceback for every literal of a publisher's that does not fit its type.
    logging.getLogger("rdflib.term").setLevel(logging.ERROR)
    graph = Graph()
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace, replace=True)
    return graph.parse(data="".join(pieces(export)), format="nt")


def run(query: str, export: Export) -> Result:
    try:
        parsed = parseQuery(query)
        if _reaches_out(parsed):
            raise InputError(_("SERVICE and FROM are not allowed: a query sees this file only."))
        result = graph_of(export).query(translateQuery(parsed, initNs=PREFIXES))
        len(result)
    except InputError:
        raise
    # rdflib raises plain Exception for most faults of a query.
    except Exception as error:
        cause = _("Only SELECT, ASK, CONSTRUCT and DESCRIBE queries can run: {cause}", cause=error)
        raise InputError(cause) from error
    return result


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
