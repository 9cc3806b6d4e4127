"""Passing a record's links to the records that take its place."""

from collections.abc import Sequence

from authority.editing import relationships
from authority.editing.editor import Editor
from authority.editing.forms import Forms
from authority.editing.link_guard import LinkGuard
from authority.store import links
from authority.store.rows import LinkRow
from thesaurus.errors import RefusedError
from thesaurus.records import Note, Record
from thesaurus.relations import EXPLANATION, SUCCESSION, USE, USED_FOR
from thesaurus.text.messages import _, for_records, later


class LinkTransfer:
    """Removes all of a record's links at once, to give them to others one by one."""

    def __init__(
        self, editor: Editor, key: int, leave: Sequence[str] = (EXPLANATION, SUCCESSION)
    ) -> None:
        self._editor, self._key = editor, key
        session, self._forms = editor.session, Forms(editor)
        self._guard = LinkGuard(session, editor.steps)
        rows = [row for row in links.seen_by(session, key) if self.family(row) not in leave]
        # One relation after another, so that what the guard has read stays true for long.
        self.rows = sorted(rows, key=lambda row: session.relations.position[row.relation])
        self._faulty = self._guard.faulty(self.rows)
        self._forms.expect(links.ends(self.rows) - {key})
        for row in self.rows:
            editor.remove_link(row)

    def family(self, row: LinkRow) -> str:
        return self._editor.session.relations[row.relation].family

    def name(self, row: LinkRow) -> str:
        return self._guard.brief(row.target).heading if row.target else row.heading or row.uri

    def give(self, row: LinkRow, heir: int, relation: str | None = None) -> None:
        """Give an heir one link. It is refused if it would be a fault that it was not before."""
        if row.target in (heir, self._key):
            return
        moved = row._replace(source=heir, relation=relation or row.relation)
        if (
            row in self._faulty
            or row.target is None
            or self.family(row) in (EXPLANATION, SUCCESSION)
        ):
            self._editor.add_link(moved)
        else:
            relationships.relate(self._editor, moved, self._guard)
        self._forms.follow(row, moved)

    def offer(self, row: LinkRow, heir: int) -> bool:
        """`give`, for a link that is no use reference: that is refused before any write."""
        try:
            self.give(row, heir)
        except RefusedError:
            return False
        return True

    def redirect(self, row: LinkRow, heirs: Sequence[int], several: str) -> None:
        """Make a non-descriptor lead to the heirs; `several` is uf-and or uf-or."""
        if not heirs or (len(heirs) > 1 and row.relation not in ("ufor", several)):
            raise RefusedError(
                _(
                    "The non-descriptor “{reference}” leads here. Give it another target first.",
                    reference=self.name(row),
                )
            )
        for heir in heirs:
            self.give(row, heir, several if heirs[1:] else None)

    def simplify_references(self) -> None:
        """A use-and or use-or whose targets have become one is a plain use."""
        session = self._editor.session
        for reference in {row.target for row in self.rows if self.family(row) == USED_FOR}:
            held = links.outgoing(session, reference) if reference else []
            uses = [row for row in held if self.family(row) == USE]
            if len(uses) == 1 and uses[0].relation != "use":
                self._editor.remove_link(uses[0])
                self._editor.add_link(uses[0]._replace(relation="use"))


def add_change_note(editor: Editor, record: Record, message: str, dropped: Sequence[str]) -> None:
    """A dated note in the vocabulary's language, which also keeps the links that had to go."""
    language = editor.session.vocabulary(record.vocabulary).language
    text = for_records(message, language).format(date=editor.change.time[:10])
    if dropped:
        lost = for_records(later("Its links were: {links}."), language)
        text += " " + lost.format(links="; ".join(dropped))
    record.notes.append(Note("change", text, language))
