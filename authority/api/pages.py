"""Reading a large file a page at a time."""

from collections.abc import Sequence
from typing import NamedTuple

from authority.api.base import OpenFile
from authority.api.lookup import chosen
from authority.lookup import references, tree
from authority.lookup.filing_place import place_of
from authority.lookup.tree import Branch
from authority.store import links, queries
from authority.store.loader import Loader
from thesaurus.records import Brief, Link, Record


class Page(NamedTuple):
    """A record with the first links of each relation, how many there are, and its paths."""

    record: Record
    counts: dict[str, int]
    paths: list[list[Brief]]


class Pages(OpenFile):
    def page(self, ref: str, limit: int = 30, *, language: str | None = None) -> Page:
        """A record with at most `limit` links of each relation, and its paths to the top.

        >>> file.page("kutya").paths[0][0].heading
        'állat'
        """
        with self._showing(language) as session:
            loader, key = Loader(session), references.find(session, ref)
            counts = loader.link_counts(key)
            whole = max(counts.values(), default=0) <= limit
            record = loader.record(key, links=whole)
            if not whole:
                record.links = [x for code in counts for x in loader.links(key, code, 0, limit)]
                loader.add_targets([record])
                loader.add_collections({key: record})
            return Page(record, counts, tree.paths(session, loader, key))

    def links(self, ref: str, relation: str, *, offset: int = 0, limit: int = 100) -> list[Link]:
        """At most `limit` of a record's links of one `relation`, from `offset` on.

        >>> file.links("puli", "BTG")[0].heading
        'kutya'
        """
        with self._database.reading() as session:
            code = session.relations.find(relation).code
            return Loader(session).links(references.find(session, ref), code, offset, limit)

    def browse(
        self,
        start: str = "",
        *,
        after: str | None = None,
        before: str | None = None,
        backwards: bool = False,
        kind: str | Sequence[str] | None = None,
        vocabulary: str | None = None,
        status: str | Sequence[str] | None = None,
        limit: int = 100,
    ) -> list[Brief]:
        """At most `limit` records in filing order: from where the text `start` files, or up to it
        if `backwards`; else `after` or `before` the record that a ref names.

        >>> file.browse("kut", limit=1)[0].heading
        'kutya'
        """

        with self._database.reading() as session:
            loader = Loader(session)
            if beside := after or before:
                key = references.find(session, beside, deleted=True)
                loader.briefs([key])
                place = loader.filing(key), key
            else:
                place = place_of(session, start, vocabulary)
            wanted = chosen(vocabulary, kind, status)
            return loader.briefs(
                queries.in_filing_order(session, wanted, place, limit, backwards or bool(before))
            )

    def relation_between(self, ref: str, other: str) -> str:
        """The code of a record's link to an `other`; "" if there is none.

        >>> file.relation_between("kutya", "puli")
        'NTG'
        """
        with self._database.reading() as session:
            one, two = references.find(session, ref), references.find(session, other)
            rows = links.between(session, one, two) + links.between(session, two, one)
            return links.seen_from(rows[0], one, session.relations).relation if rows else ""

    def branches(
        self,
        ref: str | None = None,
        *,
        vocabulary: str | None = None,
        offset: int = 0,
        limit: int = 100,
        language: str | None = None,
    ) -> list[Branch]:
        """What stands just below a record, or with no `ref` the top terms: at most `limit`, from
        `offset` on.

        >>> file.branches("állat")[0].brief.heading
        'háziállat'
        """
        with self._showing(language) as session:
            if ref is None:
                return tree.tops(session, chosen(vocabulary, None, None), offset, limit)
            return tree.branches(session, references.find(session, ref), offset, limit)
