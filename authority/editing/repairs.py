"""`check --fix`: the repairs that have one right answer."""

from collections.abc import Iterable

from authority.editing import headings, linking
from authority.editing.editor import Editor
from authority.store.rows import LinkRow
from thesaurus.records import Label, Link
from thesaurus.rules.findings import Finding, Repair
from thesaurus.text.errors import RefusedError


def repair(editor: Editor, findings: Iterable[Finding]) -> list[Finding]:
    """The findings that were repaired. A repair that would make another fault is left undone."""
    repaired = []
    for finding in findings:
        if finding.repair:
            try:
                with editor.attempt():
                    if _apply(editor, editor.session.key(finding.records[0]), finding.repair):
                        repaired.append(finding)
            except RefusedError:
                continue
    editor.change.subject = ", ".join(dict.fromkeys(finding.rule for finding in repaired))
    return repaired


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
