"""Adding, linking and renaming."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from authority.api.base import OpenFile
from authority.lookup import references
from authority.store.journal import Change
from thesaurus.differences import Difference
from thesaurus.records import AUTHORISED, CANDIDATE, Part, Record

if TYPE_CHECKING:
    from authority.editing.drafting import Coding


class Editing(OpenFile):
    def add(
        self,
        heading: str | Sequence[Part],
        kind: str | None = None,
        *,
        vocabulary: str | None = None,
        variants: Sequence[str] = (),
        candidate: bool = False,
        dry_run: bool = False,
    ) -> Record:
        """Add a heading, given as text, as parts, or as a MARC field whose tag gives the kind."""
        from authority.editing import headings

        with self._changing("add", dry_run) as editor:
            within = headings.vocabulary_for(editor, vocabulary).name
            status = CANDIDATE if candidate else AUTHORISED
            key = headings.add(editor, heading, kind, within, variants=variants, status=status)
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
        """How `add` would code a heading, or with a `ref` how `rename` would. Nothing changes."""
        from authority.editing.drafting import coding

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
        """`link("kutya", "BTG", "háziállat")`. The inverse appears by itself.

        With a kind as `create`, the targets are new headings, added in the same change.
        """
        from authority.editing import headings, linking

        with self._changing("link", dry_run) as editor:
            if create:
                targets = headings.add_beside(
                    editor, references.find(editor.session, ref), targets, create
                )
            linking.link(editor, ref, relation, targets, phrase)
        return editor.change

    def unlink(self, ref: str, relation: str, target: str, *, dry_run: bool = False) -> Change:
        from authority.editing import linking

        with self._changing("unlink", dry_run) as editor:
            linking.unlink(editor, ref, relation, target)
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
        """Change a heading, also in the references that quote it and the headings built on it.

        With `expected`, it is refused if someone has changed that heading meanwhile.
        """
        from authority.editing import headings
        from authority.editing.revising import StaleError

        with self._changing("rename", dry_run) as editor:
            key = references.find(editor.session, ref)
            if expected not in (None, now := editor.brief(key).heading):
                raise StaleError(now, [Difference(ref, now, "heading", expected, now)])
            headings.rename(editor, key, heading, keep_old=not drop_old)
            editor.about(key)
        return editor.change
