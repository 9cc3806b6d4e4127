"""Adding, linking and renaming."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from authority.api.base import OpenFile
from authority.lookup import references
from authority.store.journal import Change
from thesaurus.differences import Difference
from thesaurus.records import AUTHORISED, CANDIDATE, Part, Record

if TYPE_CHECKING:
    from authority.editing.heading_preview import Coding


class Edits(OpenFile):
    def add(
        self,
        heading: str | Sequence[Part],
        kind: str | None = None,
        *,
        vocabulary: str | None = None,
        variants: Sequence[str] = (),
        candidate: bool = False,
        fields: Sequence[tuple[str, str]] = (),
        like: str | None = None,
        dry_run: bool = False,
    ) -> Record:
        """Add a `heading`: text, parts, or a MARC field whose tag gives the `kind`. It may have
        `variants`, and be only a `candidate`. Raises RefusedError for a duplicate or faulty one.

        `fields` are more (tag, value) pairs, as in `amend`. From the record that it is `like` it
        takes the facts, notes, class numbers, broader and related terms of the other tags.

        >>> file.add("pumi", "topic", variants=["pumi kutya"]).status
        'authorised'
        """
        from authority.editing import entries, headings

        with self._changing("add", dry_run) as editor:
            within = headings.vocabulary_for(editor, vocabulary).name
            status = CANDIDATE if candidate else AUTHORISED
            key = headings.add(editor, heading, kind, within, variants=variants, status=status)
            if fields or like:
                entries.furnish(editor, key, fields, like)
            editor.about(key)
            return editor.get(key, links=True)

    def coding(
        self,
        heading: str | Sequence[Part],
        kind: str | None = None,
        *,
        vocabulary: str | None = None,
        ref: str | None = None,
    ) -> "Coding":
        """How `add` would code a `heading` of a `kind`, or with a `ref` how `rename` would. Nothing
        changes. Raises RefusedError for a field that holds no heading.

        >>> file.coding("Kis Éva (1950-)", "person").field
        '100 ## $aKis$jÉva$d1950-'
        """
        from authority.editing.heading_preview import coding

        with self._database.reading() as session:
            return coding(session, heading, kind, vocabulary, ref)

    def link(
        self,
        ref: str,
        relation: str,
        *targets: str,
        phrase: str = "",
        create: str | None = None,
        dry_run: bool = False,
    ) -> Change:
        """Link a record to `targets` by a `relation`; the inverse appears by itself. A "role" link
        takes a `phrase`. With a kind as `create`, the targets are new headings. Raises RefusedError
        for a link that would be a fault, such as a cycle.

        >>> file.link("puli", "RT", "kor").action
        'link'
        """
        from authority.editing import headings, relationships

        with self._changing("link", dry_run) as editor:
            if create:
                targets = headings.add_beside(
                    editor, references.find(editor.session, ref), targets, create
                )
            relationships.link(editor, ref, relation, targets, phrase)
        return editor.change

    def unlink(self, ref: str, relation: str, target: str, *, dry_run: bool = False) -> Change:
        """Remove the link of a `relation` to a `target`. Raises NotFoundError if there is none.

        >>> file.unlink("puli", "BTG", "kutya").differences[0].before
        'kutya'
        """
        from authority.editing import relationships

        with self._changing("unlink", dry_run) as editor:
            relationships.unlink(editor, ref, relation, target)
        return editor.change

    def rename(
        self,
        ref: str,
        heading: str | Sequence[Part],
        *,
        drop_old: bool = False,
        expected: str | None = None,
        dry_run: bool = False,
    ) -> Change:
        """Change a `heading`, also where it is quoted or built on. The old one stays as a variant
        unless `drop_old`. Raises RefusedError as `add` does, and if it is no longer `expected`.

        >>> file.rename("puli", "magyar puli").subject
        'magyar puli'
        """
        from authority.editing import headings
        from authority.editing.entries import StaleError

        with self._changing("rename", dry_run) as editor:
            key = references.find(editor.session, ref)
            if expected not in (None, now := editor.brief(key).heading):
                raise StaleError(now, [Difference(ref, now, "heading", expected, now)])
            headings.rename(editor, key, heading, keep_old=not drop_old)
            editor.about(key)
        return editor.change
