"""Several records at once. Each operation is one change: all of it is made, or none."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from authority.api.base import OpenFile
from authority.lookup import references
from authority.store.journal import Change
from thesaurus.errors import RefusedError
from thesaurus.text.messages import _

if TYPE_CHECKING:
    from authority.editing.editor import Editor


class Several(OpenFile):
    @contextmanager
    def _changing_all(
        self, action: str, refs: Sequence[str], dry_run: bool
    ) -> "Iterator[tuple[Editor, list[int]]]":
        if not refs:
            raise RefusedError(_("Name at least one record."))
        with self._changing(action, dry_run) as editor:
            keys = list(dict.fromkeys(references.find(editor.session, ref) for ref in refs))
            yield editor, keys
            editor.about(*keys)

    def link_all(
        self,
        refs: Sequence[str],
        relation: str,
        target: str,
        *,
        phrase: str = "",
        dry_run: bool = False,
    ) -> Change:
        """Link each of the `refs` to a `target`, as `link` does. Raises RefusedError.

        >>> file.link_all(["puli", "macska"], "RT", "Rejtő Jenő").subject
        'puli; macska'
        """
        from authority.editing import several

        with self._changing_all("link", refs, dry_run) as (editor, keys):
            several.link(editor, keys, relation, target, phrase)
        return editor.change

    def move_all(self, refs: Sequence[str], broader: str, *, dry_run: bool = False) -> Change:
        """Put the `refs` under a `broader` term, in place of the one that they share, or else of
        all theirs. Raises RefusedError if that would make a fault.

        >>> file.move_all(["puli"], "háziállat").subject
        'puli'
        """
        from authority.editing import several

        with self._changing_all("move", refs, dry_run) as (editor, keys):
            several.move(editor, keys, broader)
        return editor.change

    def approve_all(self, refs: Sequence[str], *, dry_run: bool = False) -> Change:
        """Approve each of the `refs`, as `approve` does. Raises RefusedError.

        >>> file.approve_all([file.add("pumi", "topic", candidate=True).id]).subject
        'pumi'
        """
        from authority.editing import several

        with self._changing_all("approve", refs, dry_run) as (editor, keys):
            several.approve(editor, keys)
        return editor.change

    def retire_all(self, refs: Sequence[str], *use: str, dry_run: bool = False) -> Change:
        """Retire each of the `refs`, with the headings to `use` instead. Raises RefusedError.

        >>> file.retire_all(["puli", "macska"], "háziállat").subject
        'puli; macska'
        """
        from authority.editing import several

        with self._changing_all("retire", refs, dry_run) as (editor, keys):
            several.retire(editor, keys, use)
        return editor.change
