"""A thesaurus editor's tools: collections, languages and alignment."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from authority.api.base import OpenFile, Path, few_collections
from authority.lookup import references
from authority.store import queries, translations
from authority.store.journal import Change
from authority.store.loader import Loader
from authority.store.queries import Filter
from thesaurus.choices import checked_tag
from thesaurus.collections import Collection
from thesaurus.errors import RefusedError
from thesaurus.records import AUTHORISED, Brief
from thesaurus.relations import BROADER, RELATED
from thesaurus.text.messages import _

if TYPE_CHECKING:
    from authority.lookup.alignment import Proposal


class Thesauri(OpenFile):
    def collections(self, *, vocabulary: str | None = None) -> list[Collection]:
        """The collections, groups, arrays, node labels and, where there are several, schemes.

        >>> file.collections()
        []
        """
        from authority.store import collections

        with self._database.reading() as session:
            return collections.listed(session, vocabulary)

    def members(
        self, name: str, *, vocabulary: str | None = None
    ) -> tuple[Collection, list[Brief]]:
        """The collection with a `name` or URI, and its records. Raises NotFoundError.

        >>> file.members(file.collect("pásztorkutyák", add=["puli"]).subject)[1][0].heading
        'puli'
        """
        from authority.lookup import collection_names

        with self._database.reading() as session:
            one = collection_names.find(session, name, vocabulary)
            return one, Loader(session).briefs(map(session.key, one.members))

    def collect(
        self,
        name: str,
        *,
        add: Sequence[str] = (),
        remove: Sequence[str] = (),
        ordered: bool = False,
        rename: str | None = None,
        delete: bool = False,
        vocabulary: str | None = None,
        dry_run: bool = False,
    ) -> Change:
        """`add` records or collections to the collection with a `name`, `remove` some, `rename` or
        `delete` it. One that is not there is made, `ordered` if asked. Raises RefusedError.

        >>> file.collect("pásztorkutyák", add=["puli"]).action
        'collection'
        """
        from authority.editing import collections
        from authority.lookup import collection_names

        with self._changing("collection", dry_run) as editor:
            if add or remove or not (rename or delete):
                collections.change(editor, name, vocabulary, add, remove, ordered)
            if delete:
                collections.delete(editor, collection_names.find(editor.session, name, vocabulary))
            elif rename is not None:
                collections.rename(
                    editor, collection_names.find(editor.session, name, vocabulary), rename
                )
        return editor.change

    def lacking(self, language: str, *, vocabulary: str | None = None) -> list[Brief]:
        """The authorised records with no preferred label in a `language`. Raises InputError if
        that is no language tag.

        >>> file.lacking("hu")
        []
        """
        with self._database.reading() as session:
            return Loader(session).briefs(
                translations.lacking(session, vocabulary, checked_tag(language))
            )

    def align(self, source: str, target: str) -> "list[Proposal]":
        """Equivalents in the vocabulary `target` for the records of `source`, the surest first.
        Raises NotFoundError if there is no such vocabulary.

        >>> file.align("oszk", file.set_vocabulary("other").subject)
        []
        """
        from authority.lookup import alignment
        from authority.store import judgements, links

        if source == target:
            raise RefusedError(_("Name two vocabularies. “rendszo duplicates” looks within one."))
        with few_collections(), self._database.reading() as session:
            loader, neighbours = (
                Loader(session),
                defaultdict[str | None, list[tuple[str, str]]](list),
            )
            sources, targets = (
                [
                    alignment.concept(record)
                    for keys in queries.in_batches(session, Filter(name, statuses=(AUTHORISED,)))
                    for record in loader.records(keys, links=False)
                ]
                for name in (source, target)
            )
            codes, inverse = session.relations.codes(BROADER, RELATED), session.relations.inverse
            for one, relation, other in links.everything(session)[0]:
                if relation in codes:
                    ways = (
                        session.relations[code].family for code in (relation, inverse[relation])
                    )
                    ends = session.public(one), session.public(other)
                    for id, way, end in zip(ends, ways, ends[::-1], strict=True):
                        neighbours[id].append((way, end))
            refused = judgements.refused(session, judgements.EQUIVALENT)
            return alignment.proposals(sources, targets, neighbours, refused)

    def decide(
        self,
        *,
        accept: Iterable[tuple[str, str]] = (),
        refuse: Iterable[tuple[str, str]] = (),
        sheet: Path | None = None,
        dry_run: bool = False,
    ) -> Change:
        """`accept` pairs of a source and a target as exact mappings, and `refuse` others for good,
        as one change. A `sheet` from `write_proposals` may say which. Raises InputError.

        >>> file.decide(refuse=[("kutya", "macska")]).action
        'align'
        """
        from authority.editing import judging
        from authority.formats.source import Source
        from authority.store.judgements import EQUIVALENT

        accepted, refused = list(accept), list(refuse)
        if sheet:
            with Source(sheet) as source:
                yes, no = judging.decisions(source)
            accepted, refused = accepted + yes, refused + no
        with self._changing("align", dry_run) as editor:
            judging.refuse(editor, EQUIVALENT, refused)
            judging.accept(editor, accepted)
            editor.about(
                *(references.find(editor.session, one) for one, _other in accepted + refused)
            )
        return editor.change

    def write_proposals(self, proposals: "Iterable[Proposal]", path: Path) -> None:
        """Write `proposals` to a `path` as xlsx or CSV, with an empty column for decisions.

        >>> file.write_proposals([], "proposals.xlsx")
        """
        from authority.editing import judging
        from authority.formats.tables import grids

        with self._output(path) as output:
            grids.write(list(judging.sheet(proposals)), output, os.fspath(path))

    def tell_apart(self, ref: str, other: str) -> Change:
        """Remember that a record and an `other` are no duplicates.

        >>> file.tell_apart("kor", "kór").action
        'tell-apart'
        """
        from authority.editing import judging
        from authority.store.judgements import DUPLICATE

        with self._changing("tell-apart") as editor:
            judging.refuse(editor, DUPLICATE, [(ref, other)])
        return editor.change
