"""Making and removing links."""

from collections.abc import Sequence

from authority.editing import guards
from authority.editing.editor import Editor
from authority.editing.forms import Forms
from authority.editing.link_guard import LinkGuard
from authority.lookup import references
from authority.store import links, queries
from authority.store.rows import LinkRow
from thesaurus.errors import NotFoundError, RefusedError
from thesaurus.records import AUTHORISED, CANDIDATE, HEADING, REFERENCE, VARIANT, Record
from thesaurus.relations import EXPLANATION, USE, USED_FOR, Relation
from thesaurus.text.folding import printable, tidy
from thesaurus.text.messages import _


def link(editor: Editor, ref: str, name: str, targets: Sequence[str], phrase: str = "") -> None:
    session = editor.session
    relation = session.relations.find(name)
    phrase = printable(tidy(phrase)).strip(" :")
    if phrase and relation.code not in ("role", "role-of"):
        raise RefusedError(_("Only the relation “role” takes a phrase."))
    ends = []
    for other in targets:
        one, two = _ends(editor, ref, relation, other)
        relate(editor, LinkRow(one, relation.code, two, phrase))
        ends += [one, two]
    editor.about(*dict.fromkeys(ends))


def _ends(editor: Editor, ref: str, relation: Relation, other: str) -> tuple[int, int]:
    session = editor.session
    if relation.family == USE:
        descriptor = references.find(session, other)
        return _non_descriptor(editor, ref, descriptor), descriptor
    key = references.find(session, ref)
    if relation.family == USED_FOR:
        return key, _non_descriptor(editor, other, key)
    return key, references.find(session, other)


def _non_descriptor(editor: Editor, ref: str, descriptor: int) -> int:
    """The record that `ref` names; a plain variant of the descriptor is given one."""
    owner = editor.get(descriptor)
    variant = next((x for x in owner.labels if x.role == VARIANT and x.text == tidy(ref)), None)
    if variant is None or references.candidates(editor.session, ref):
        return references.find(editor.session, ref)
    label = variant._replace(role=HEADING)
    return editor.create(Record(owner.kind, REFERENCE, [label], vocabulary=owner.vocabulary))


def relate(editor: Editor, row: LinkRow, guard: LinkGuard | None = None) -> None:
    """Add a link that a cataloguer asked for, or refuse it."""
    session = editor.session
    row = links.forward(row, session.relations)
    family = session.relations[row.relation].family
    if family == EXPLANATION:
        raise RefusedError(_("This link comes from an explanatory reference. Edit that note."))
    held = links.alongside(session, row)
    if any(other._replace(stated=row.stated) == row for other in held):
        return
    guard = guard or LinkGuard(session, editor.steps)
    is_use = family == USE and row.target not in (None, row.source)
    if is_use and guard.brief(row.source).status in (AUTHORISED, CANDIDATE):
        _become_reference(editor, row.source)
    guards.refuse(guard.objection(row))
    editor.add_link(row)
    for vaguer in set(held) - set(links.alongside(session, row)) if held else ():
        if (
            (vaguer.relation, vaguer.phrase) != (row.relation, row.phrase)
            and vaguer.relation in ("BT", row.relation)
            and not vaguer.phrase
        ):
            Forms(editor).follow(vaguer, row)
    absorb_variant(editor, row)


def _become_reference(editor: Editor, key: int) -> None:
    """A heading that nothing hangs on yet is a non-descriptor as soon as it leads elsewhere."""
    record = editor.get(key, links=True)
    hung = record.variants or any(
        editor.session.relations[link.relation].family != EXPLANATION for link in record.links
    )
    if not hung:
        record.status = REFERENCE
        editor.save(record)


def absorb_variant(editor: Editor, row: LinkRow) -> None:
    """Remove a descriptor's variant that a non-descriptor's record now stands for."""
    if row.target and row.relation in ("use", "use-or"):
        heading = editor.brief(row.source).heading
        if queries.has_variant(editor.session, row.target, heading):
            target = editor.get(row.target)
            target.labels = [x for x in target.labels if (x.role, x.text) != (VARIANT, heading)]
            editor.save(target)


def unlink(editor: Editor, ref: str, name: str, other: str) -> None:
    session = editor.session
    relation, key = session.relations.find(name), references.find(session, ref)
    if relation.family == EXPLANATION:
        raise RefusedError(_("This link comes from an explanatory reference. Edit that note."))
    rows = links.seen_by(session, key)
    rows += [
        row._replace(relation=session.relations[row.relation].inverse)
        for row in rows
        if row.target == key
    ]
    targets = references.candidates(session, other)
    named = [
        row
        for row in rows
        if row.target in targets
        or (not row.target and tidy(other) in filter(None, (row.heading, row.uri, row.number)))
    ]
    doomed = [row for row in named if row.relation == relation.code]
    if len({row.target for row in doomed}) > 1:
        references.find(session, other)
    if not doomed:
        heading = editor.brief(key).heading
        message = _(
            "“{heading}” has no {relation} link to “{other}”.",
            heading=heading,
            relation=relation.mention(),
            other=other,
        )
        if named:
            theirs = session.relations[named[0].relation].mention()
            message += " " + _("Their link is {relation}.", relation=theirs)
        raise NotFoundError(message)
    for row in doomed:
        editor.remove_link(row)
    editor.about(key, *filter(None, [doomed[0].target]))
