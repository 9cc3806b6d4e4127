"""`check --fix`: the repairs that have one right answer."""

from collections.abc import Collection, Sequence
from contextlib import suppress

from authority.editing import headings, relationships
from authority.editing.editor import Editor
from authority.editing.forms import Forms
from authority.rules.check import DEFAULT_SEVERITIES
from authority.store.rows import LinkRow
from thesaurus.choices import choice
from thesaurus.errors import NotFoundError, RefusedError
from thesaurus.records import Label, Link
from thesaurus.rules.findings import Finding, Repair

# A publisher may mean a link that the hierarchy implies, so it goes only when that is asked for.
ON_REQUEST = ("redundant-broader",)


def repair(editor: Editor, findings: Sequence[Finding], asked: Collection[str] | None) -> None:
    """A repair that would make another fault is left undone."""
    given = {finding.rule for finding in findings}
    if asked is None:
        asked = given if len(given) == 1 else ()
    chosen = {choice(rule, DEFAULT_SEVERITIES, NotFoundError) for rule in asked}
    rules = []
    for finding in (one for one in findings if one.rule in (chosen or given - {*ON_REQUEST})):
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
            row = LinkRow(key, new.relation, editor.session.key(new.id or ""), old.phrase)
            relationships.relate(editor, row._replace(stated=rows[0].stated))
            Forms(editor).follow(rows[0], row)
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
