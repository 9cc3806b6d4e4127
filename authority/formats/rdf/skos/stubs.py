"""Stubs: what a file says of other records and things, only to explain those that it holds.

id.loc.gov serves a record with the labels of all that it points at. Those are no records of the
file. They ride along in the source of the record that points at them.
"""

from collections.abc import Callable, Iterable

from authority.formats.rdf import facts, mads_terms, terms
from authority.formats.rdf.skos.reader import CLASSIFICATION, MATCHES, SEMANTIC_RELATION
from authority.formats.rdf.spooled_graph import Subgraph, pairs
from authority.formats.rdf.terms import mads

_LABEL = mads("authoritativeLabel")
_BARE = (terms.TYPE, terms.PREF_LABEL, terms.LABEL, _LABEL, mads("code"), *mads_terms.RESTATING)
_MAPPING = {*MATCHES, *map(mads, mads_terms.EXTERNAL.values()), facts.RWO, facts.FOCUS}
_DESCRIBING = {*_MAPPING, *facts.TYPE_OF, CLASSIFICATION, mads("organization")}
_LINKING = {
    *map(terms.skos, ("broader", "narrower", "related")),
    *map(mads, (*mads_terms.LINKS.values(), "hasRelatedAuthority")),
    SEMANTIC_RELATION,
}


class Stubs(Subgraph):
    """The named nodes that may hang on a record."""

    def hangs(self, predicate: str, value: str) -> bool:
        if value not in self:
            return False
        return predicate in _DESCRIBING or (predicate in _LINKING and _LABEL in dict(self[value]))

    @staticmethod
    def among(concepts: Callable[[], Iterable[tuple[str, list[str]]]]) -> set[str]:
        """The concepts that have only a label, and are another agency's or quoted in MADS/RDF."""
        in_mads = {
            subject: any(text.startswith(_LABEL) for text in said)
            for subject, said in concepts()
            if subject[0] == "<" and all(text.startswith(_BARE) for text in said)
        }
        quoted, linked = set[str](), set[str]()
        for subject, said in concepts() if in_mads else ():
            for way, value in pairs(said):
                if value in in_mads and way != terms.TYPE:
                    is_foreign = way in _MAPPING and _host(value) != _host(subject)
                    (quoted if is_foreign or in_mads[value] else linked).add(value)
        return quoted - linked


def _host(term: str) -> str:
    return term.split("/")[2] if "://" in term else ""
