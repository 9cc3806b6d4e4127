"""Adding, linking and renaming."""

from collections.abc import Sequence

from authority.api.base import OpenFile
from authority.lookup import references
from authority.store.journal import Change
from thesaurus.differences import Difference
from thesaurus.records import AUTHORISED, CANDIDATE, VARIANT, Part, Record


class Editing(OpenFile):
    def add(
        self,
        heading: str | Sequence[Part],
        kind: str,
        *,
        vocabulary: str | None = None,
        variants: Sequence[str] = (),
        candidate: bool = False,
        dry_run: bool = False,
    ) -> Record:
        """Add a heading, given as text or as its parts."""
        from authority.editing import headings
        from authority.names.labels import make_label

        with self._changing("add", dry_run) as editor:
            within = headings.vocabulary_for(editor, vocabulary)
            labels = [make_label(heading, kind, within)]
            labels += [make_label(text, kind, within, VARIANT) for text in variants]
            status = CANDIDATE if candidate else AUTHORISED
            key = headings.add(editor, Record(kind, status, labels, vocabulary=within.name))
            editor.about(key)
            return editor.get(key, links=True)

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
        """Change a heading, also in the references and subdivided headings that quote it.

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
