"""One operation on several records."""

from collections.abc import Sequence

from authority.editing import maintenance, relationships
from authority.editing.editor import Editor
from authority.lookup import references
from authority.store import links
from authority.store.rows import LinkRow
from thesaurus.records import REFERENCE
from thesaurus.relations import BROADER


def move(editor: Editor, keys: Sequence[int], ref: str) -> None:
    """The new broader term takes the place of the one that all the records share. If they share
    none, it takes the place of all theirs. A generic or partitive link stays one."""
    session = editor.session
    target, upward = references.find(session, ref), session.relations.codes(BROADER)
    above = {
        key: [row for row in links.outgoing(session, key) if row.relation in upward] for key in keys
    }
    shared = set.intersection(*({row.target for row in rows} for rows in above.values())) - {None}
    for key, rows in above.items():
        gone = [row for row in rows if row.target in shared or not shared]
        for row in gone:
            if row.target != target:
                editor.remove_link(row)
        if not any(row.target == target for row in rows):
            relationships.relate(editor, LinkRow(key, gone[0].relation if gone else "BT", target))


def link(editor: Editor, keys: Sequence[int], name: str, target: str, phrase: str) -> None:
    for key in keys:
        relationships.link(editor, editor.session.public(key), name, [target], phrase)


def approve(editor: Editor, keys: Sequence[int]) -> None:
    for key in keys:
        maintenance.approve(editor, key)


def retire(editor: Editor, keys: Sequence[int], use: Sequence[str]) -> None:
    """Non-descriptors go first, since their descriptor cannot go before them."""
    for key in sorted(keys, key=lambda key: editor.brief(key).status != REFERENCE):
        maintenance.retire(editor, key, use)
