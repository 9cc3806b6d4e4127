"""`check --fix`: the repairs that have one right answer."""

from collections.abc import Iterable
from contextlib import suppress

from authority.editing import headings, linking
from authority.editing.editor import Editor
from authority.store.rows import LinkRow
from thesaurus.records import Label, Link
from thesaurus.rules.findings import Finding, Repair
from thesaurus.text.errors import RefusedError


def repair(editor: Editor, findings: Iterable[Finding]) -> None:
    """A repair that would make another fault is left undone."""
    rules = []
    for finding in findings:
        if finding.repair:
            with suppress(RefusedError), editor.attempt():
                if _apply(editor, editor.session.key(finding.records[0]), finding.repair):
                    rules.append(finding.rule)
    editor.change.subject = ", ".join(dict.fromkeys(rules))


def _apply(editor: Editor, key: int, repair: Repair) -> bool:
    old, new = repair
    if isinstance(old, Link):
        rows = editor.rows_of(key, old)
        for row in rows:
            editor.remove_link(row)
        if rows and isinstance(new, Link):
            linking.relate(
                editor, LinkRow(key, new.relation, editor.session.key(new.id or ""), new.phrase)
            )
        return bool(rows)
    record = editor.get(key)
    if not isinstance(old, Label) or old not in record.labels:
        return False
    at = record.labels.index(old)
    record.labels[at : at + 1] = (
        [new] if isinstance(new, Label) and new not in record.labels else []
    )
    headings.store(editor, record)
    return True
