"""Looking up, reading and browsing."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from typing import Any

from authority.api.base import OpenFile
from authority.lookup import hits, references
from authority.lookup.hits import Hit
from authority.store.loader import Loader
from authority.store.queries import Filter
from thesaurus.records import Record
from thesaurus.relations import Relations
from thesaurus.vocabulary import Vocabulary


def chosen(
    vocabulary: str | None, kind: str | Sequence[str] | None, status: str | Sequence[str] | None
) -> Filter:
    kinds, statuses = (
        (given,) if isinstance(given, str) else tuple(given or ()) for given in (kind, status)
    )
    return Filter(vocabulary, kinds, statuses)


class Lookup(OpenFile):
    def lookup(
        self,
        text: str,
        *,
        kind: str | Sequence[str] | None = None,
        vocabulary: str | None = None,
        status: str | Sequence[str] | None = None,
        limit: int = 20,
        collection: str | None = None,
        language: str | None = None,
    ) -> list[Hit]:
        """At most `limit` headings to use for a `text`, best first. With a `status`, references are
        not followed.

        >>> file.lookup("eb", kind="topic")[0].heading
        'kutya'
        """
        with self._showing(language) as session:
            wanted = chosen(vocabulary, kind, status)
            if collection:
                from authority.lookup.collection_names import members

                wanted = replace(wanted, members=members(session, collection, vocabulary))
            return hits.lookup(session, text, wanted, limit)

    def record(self, ref: str, *, links: bool = True) -> Record:
        """A whole record; without its links if `links` is false.

        >>> file.record("Rejtő Jenő").variants
        ['P. Howard']
        """
        with self._database.reading() as session:
            return Loader(session).record(references.find(session, ref), links)

    def relations(self) -> Relations:
        """The file's relation types.

        >>> file.relations().find("F").code
        'BTG'
        """
        with self._database.reading() as session:
            return session.relations

    def vocabularies(self) -> dict[str, Vocabulary]:
        """Copies of all the vocabularies' settings, by name.

        >>> list(file.vocabularies())
        ['oszk']
        """

        with self._database.reading() as session:
            return deepcopy(session.vocabularies)

    def vocabulary(self, name: str) -> Vocabulary:
        """A copy of the settings of the vocabulary with this `name`. Raises NotFoundError.

        >>> file.vocabulary("oszk").language
        'hu'
        """
        with self._database.reading() as session:
            return deepcopy(session.vocabulary(name))

    def entry(self, ref: str, *, symbols: bool = False, rows: int | None = None) -> str:
        """A record as a cataloguer reads it; with `symbols`, relations are L, H, F and so on. A
        long one is cut to so many `rows`, if they are given.

        >>> file.entry("eb", symbols=True).splitlines()[1]
        '  L  kutya'
        """
        from thesaurus.displays.cutting import condensed
        from thesaurus.displays.entry import as_text, entry_lines, standing
        from thesaurus.filing import filing_key

        with self._database.reading() as session:
            record = Loader(session).record(references.find(session, ref))
            order = filing_key(session.vocabulary(record.vocabulary))
            lines = list(entry_lines(record, session.relations, order, symbols))
            lines = lines if rows is None else condensed(lines, max(rows - 2, 1))
            return as_text(record.heading, lines) + f"  [{standing(record)}]\n"

    def field(self, ref: str, *, role: str | None = None) -> str:
        """A ready bibliographic field, or for a subdivision its subfield. `role` is "subject",
        "main" or "added"; RefusedError is raised if the heading cannot have it.

        >>> file.field("kutya")[:14]
        '650 #7 $akutya'
        """
        from authority.catalogue.fields import bibliographic_field
        from authority.catalogue.usage import Usage
        from authority.formats.marc.record import SUBFIELD
        from authority.formats.marc.syntaxes.mnemonic import displayed

        with self._database.reading() as session:
            (brief,) = Loader(session).briefs([references.find(session, ref)])
            vocabulary = session.vocabulary(brief.vocabulary)
            field = bibliographic_field(brief, vocabulary, Usage(session), role)
            return displayed(field) if field[0].isdigit() else field.replace(SUBFIELD, "$")

    def stats(self) -> dict[str, Any]:
        """Counts for the whole file, and under "vocabularies" for each.

        >>> file.stats()["vocabularies"][0]["name"]
        'oszk'
        """
        from authority.lookup.counts import counts

        with self._database.reading() as session:
            return counts(session)
