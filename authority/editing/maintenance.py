"""Merge, split, demote, swap, retire, approve and delete."""

from collections.abc import Iterator, Mapping, Sequence

from authority.editing import collections, derived_headings, guards, headings, relationships
from authority.editing.editor import Editor
from authority.editing.link_transfer import LinkTransfer, add_change_note
from authority.editing.revision import Revision
from authority.formats.marc.headings.typed_fields import heading_text
from authority.lookup import references
from authority.store import links, queries
from authority.store.rows import BOTH, TARGET, LinkRow
from thesaurus.errors import NotFoundError, RefusedError
from thesaurus.facts import SUBDIVISION_FORM, most_exact
from thesaurus.identifiers import LCCN, is_own_number
from thesaurus.matching import identity
from thesaurus.records import (
    AUTHORISED,
    CANDIDATE,
    EQUIVALENT,
    FORMER,
    HEADING,
    HIDDEN,
    KINDS,
    REFERENCE,
    RETIRED,
    VARIANT,
    Fact,
    Identifier,
    Item,
    Label,
    Record,
)
from thesaurus.relations import BROADER, REFERS_TO, REPLACED_BY, USE, USED_FOR
from thesaurus.rules.evidence import rival_facts
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import DIALECTS

_NAMED_AT_MOST = 20


def _descriptor(editor: Editor, key: int) -> Record:
    record = editor.get(key)
    if record.status not in (AUTHORISED, CANDIDATE):
        raise RefusedError(_("“{heading}” is not a descriptor in use.", heading=record.heading))
    return record


def _heirs(editor: Editor, key: int, refs: Sequence[str]) -> list[int]:
    heirs = list(dict.fromkeys(references.find(editor.session, ref) for ref in refs))
    if key in heirs:
        raise RefusedError(_("A record cannot take its own place."))
    for heir in heirs:
        _descriptor(editor, heir)
    return heirs


def _adopt(
    editor: Editor, key: int, donor: Record, items: Sequence[Item], as_variants: bool = False
) -> None:
    """Give a record another's items as they are, but no second preferred label in a language."""
    heir = editor.get(key)
    revision = Revision(editor, heir.copy())
    for item in items:
        new = item
        if isinstance(item, Label):
            taken = {x.language for x in heir.labels if x.role in (HEADING, EQUIVALENT)} - {""}
            rivals = item.role == EQUIVALENT and (as_variants or item.language in taken)
            new = item._replace(role=VARIANT) if item.role == HEADING or rivals else item
            text = item.text, item.language
            same: Iterator[Item] = (
                x for x in heir.labels if x.role != FORMER and (x.text, x.language) == text
            )
        else:
            if isinstance(item, Identifier) and (item.scheme == LCCN or is_own_number(item, donor)):
                # It numbered a record that is no more.
                new = item._replace(cancelled=True)
            same = (x for x in heir.items() if _says_the_same(x, new))
        if (held := next(same, None)) is None:
            heir.add(new)
        if held is None or identity(held) == identity(new):
            revision.take(donor, item, held or new)
    heir.facts = most_exact(heir.facts)
    headings.store(editor, heir, revision)
    editor.remark(*(fault.message for fault in rival_facts(heir)))


def _says_the_same(held: Item, new: Item) -> bool:
    if isinstance(held, Identifier) and isinstance(new, Identifier):
        return held[:2] == new[:2]
    if isinstance(held, Fact) and isinstance(new, Fact):
        return all(theirs in ("", ours) for ours, theirs in zip(held, new, strict=True))
    return identity(held) == identity(new)


def merge(editor: Editor, key: int, ref: str) -> None:
    session = editor.session
    into = references.find(session, ref)
    if key == into:
        raise RefusedError(_("A record cannot take its own place."))
    old, heir = editor.get(key), editor.get(into)
    if (old.status, heir.status) != (REFERENCE, REFERENCE):
        _descriptor(editor, into)
    if old.kind != heir.kind:
        message = _("“{one}” is a {kind} and “{other}” is not. Only records of one kind merge.")
        raise RefusedError(
            message.format(one=old.heading, kind=_(KINDS[old.kind]), other=heir.heading)
        )
    editor.about(key, into)
    collections.hand_on(editor, key, [into])
    headings.requote(editor, key, old.heading, heir.heading)
    old, heir = editor.get(key), editor.get(into)
    earlier = queries.merged_into(session, key)
    transfer = LinkTransfer(editor, key, leave=())
    tombstone = old.with_items([x for x in old.labels if x.role in (HEADING, FORMER)])
    # Its form as a subdivision is not the survivor's, and MARC has room for one fuller name.
    own = {SUBDIVISION_FORM, *{"fuller-name"} & {fact.type for fact in heir.facts}}
    tombstone.facts = [fact for fact in old.facts if fact.type in own and fact not in heir.facts]
    tombstone.status, tombstone.merged_into = RETIRED, heir.id
    editor.save(tombstone)
    for merged in map(editor.get, earlier):
        merged.merged_into = heir.id
        editor.save(merged)

    if (old.status, heir.status) == (AUTHORISED, CANDIDATE):
        heir.status = AUTHORISED
        editor.save(heir)
    labels = [x for x in old.labels if x.role != FORMER and x.text != old.uri]
    facts = [fact for fact in old.facts if fact not in tombstone.facts]
    numbers: list[Item] = [*old.notations, *old.mappings, *old.identifiers]
    _adopt(editor, into, old, [*labels, *old.notes, *facts, *numbers])
    for row in transfer.rows:
        if row.relation not in (REFERS_TO, REPLACED_BY):
            transfer.give(row, into)
        elif row.relation == REPLACED_BY and not row.target:
            # A successor in another file is still true of the old record.
            editor.add_link(row)
    transfer.simplify_references()
    for row in links.touching(session, into):
        relationships.absorb_variant(editor, row)
    editor.add_link(LinkRow(key, REPLACED_BY, into, stated=BOTH))
    if old.heading != heir.heading:
        headings.rebuild(editor, heir, old.labels[0], keep_old=True, skip_clashes=True)


def split(editor: Editor, key: int, texts: Sequence[str], shares: Mapping[str, str]) -> None:
    """`shares` gives some of the linked headings and variants one heir; the rest go to all."""
    old = _descriptor(editor, key)
    vocabulary = editor.session.vocabulary(old.vocabulary)
    names = {heading_text(text, vocabulary): text for text in texts}
    shares = {name: heading_text(heir, vocabulary) for name, heir in shares.items()}
    if len(names) < 2 or old.heading in names:
        raise RefusedError(_("A split needs at least two headings other than the old one."))
    transfer = LinkTransfer(editor, key)
    heirs = {name: _heir(editor, old, name, typed) for name, typed in names.items()}
    known = {*map(transfer.name, transfer.rows), *old.variants}
    for name, heir in shares.items():
        if tidy(name) not in known or tidy(heir) not in heirs:
            message = _("“{name}” is no link or variant of the record, or “{heir}” no new heading.")
            raise NotFoundError(message.format(name=name, heir=heir))
    share = {tidy(name): [heirs[tidy(heir)]] for name, heir in shares.items()}
    everyone = list(heirs.values())
    _step_down(
        editor, old, REFERENCE, later("{date}: split into several headings."), [], everyone, share
    )
    for row in transfer.rows:
        takers = share.get(transfer.name(row), everyone)
        if transfer.family(row) == USED_FOR:
            transfer.redirect(row, takers, "uf-or")
        else:
            for taker in takers:
                transfer.give(row, taker)
    for taker in everyone:
        relationships.relate(editor, LinkRow(key, "use-or", taker))
    collections.hand_on(editor, key, everyone)
    editor.about(key, *everyone)


def _heir(editor: Editor, old: Record, heading: str, typed: str) -> int:
    if key := guards.namesake(editor.session, old, heading):
        _descriptor(editor, key)
        return key
    key = headings.add(
        editor, typed, old.kind, old.vocabulary, status=old.status, like=old.labels[0]
    )
    _adopt(editor, key, old, old.notations)
    return key


def _step_down(
    editor: Editor,
    record: Record,
    status: str,
    note: str,
    dropped: Sequence[str],
    takers: Sequence[int] = (),
    share: Mapping[str, list[int]] | None = None,
) -> None:
    """Give the record its new status and a dated note, and its variants to the `takers`."""
    # In MARC an equivalent is another thesaurus's heading, and a reference record can keep it.
    roles = (VARIANT, HIDDEN) if record.origin in DIALECTS else (VARIANT, HIDDEN, EQUIVALENT)
    variants = [label for label in record.labels if label.role in roles]
    for taker in takers:
        given = [x for x in variants if taker in (share or {}).get(x.text, takers)]
        _adopt(editor, taker, record, given, as_variants=True)
    record.labels = [label for label in record.labels if not takers or label not in variants]
    record.status = status
    add_change_note(editor, record, note, dropped)
    for found in derived_headings.built_on(editor.session, record, record.heading):
        message = _("“{heading}” is built on “{old}”, and stays as it is.")
        editor.remark(message.format(heading=found.record.heading, old=record.heading))
    editor.save(record)


def _hand_down(transfer: LinkTransfer, heirs: Sequence[int], several: str) -> list[str]:
    """One heir takes all but the broader terms. Returns the links that nobody took."""
    dropped = []
    for row in transfer.rows:
        family = transfer.family(row)
        if family == USED_FOR and (row.target or heirs):
            transfer.redirect(row, heirs, several)
        elif len(heirs) != 1 or family in (BROADER, USE) or not transfer.offer(row, heirs[0]):
            dropped.append(f"{row.relation} {transfer.name(row)}")
    transfer.simplify_references()
    return dropped


def demote(editor: Editor, key: int, use: Sequence[str], either: bool) -> None:
    _descriptor(editor, key)
    heirs = _heirs(editor, key, use)
    if not heirs:
        raise RefusedError(_("Say which descriptor to use instead."))
    relation = editor.session.relations[
        "use" if len(heirs) == 1 else "use-or" if either else "use-and"
    ]
    dropped = _hand_down(LinkTransfer(editor, key), heirs, relation.inverse)
    # A variant of a compound is a variant of neither half.
    takers = [] if relation.code == "use-and" else heirs
    _step_down(
        editor, editor.get(key), REFERENCE, later("Descriptor until {date}."), dropped, takers
    )
    for heir in heirs:
        relationships.relate(editor, LinkRow(key, relation.code, heir))
    collections.hand_on(editor, key, takers)
    editor.about(key)


def retire(editor: Editor, key: int, use: Sequence[str]) -> None:
    if editor.get(key).status == RETIRED and not use:
        return
    heirs = _heirs(editor, key, use)
    dropped = _hand_down(LinkTransfer(editor, key), heirs, "uf-or")
    if (record := editor.get(key)).status != RETIRED:
        _step_down(editor, record, RETIRED, later("Retired on {date}."), dropped)
    for heir in heirs:
        relationships.relate(editor, LinkRow(key, REPLACED_BY, heir))
    collections.hand_on(editor, key, heirs)
    editor.about(key)


def swap(editor: Editor, key: int, text: str) -> None:
    record = editor.get(key, links=True)
    old, text = record.labels[0], heading_text(text, editor.session.vocabulary(record.vocabulary))
    variants = [x for x in record.labels if x.role in (VARIANT, HIDDEN) and tidy(x.text) == text]
    variant = min(variants, key=lambda x: x.language != old.language, default=None)
    traced = next((x for x in record.related("ufor") if x.heading == text and x.id), None)
    if variant and variant.language not in (old.language, "") and old.text != record.uri:
        _swap_translation(editor, editor.get(key), variant)
    elif variant:
        headings.rename(editor, key, variant)
    elif traced:
        # The two records keep their ids, notes and links, and exchange their headings.
        other = editor.session.key(traced.id or "")
        reference = editor.get(other)
        label, reference.labels[0] = reference.labels[0], old
        reference.labels[1:] = [x for x in reference.labels[1:] if x.text != old.text]
        editor.save(headings.remembering(reference, text))
        headings.rename(editor, key, label, keep_old=False)
        headings.requote(editor, other, text, old.text)
    else:
        raise NotFoundError(_("“{heading}” has no variant “{text}”.", heading=old.text, text=text))
    editor.about(key)


def _swap_translation(editor: Editor, record: Record, variant: Label) -> None:
    """A variant in another language changes places with the preferred label of that language."""
    for at, label in enumerate(record.labels):
        if label == variant:
            record.labels[at] = label._replace(role=EQUIVALENT)
        elif (label.role, label.language) == (EQUIVALENT, variant.language):
            record.labels[at] = label._replace(role=VARIANT)
    headings.store(editor, record)


def approve(editor: Editor, key: int) -> None:
    """Authorise a candidate, a retired record, or a non-descriptor that leads nowhere."""
    record = editor.get(key)
    for row in links.outgoing(editor.session, key):
        family = editor.session.relations[row.relation].family
        if family == USE:
            raise RefusedError(
                _(
                    "“{heading}” still leads to a descriptor. Unlink it first.",
                    heading=record.heading,
                )
            )
        if row.relation == REPLACED_BY and record.status == RETIRED:
            editor.remove_link(row)
    record.status = AUTHORISED
    headings.store(editor, record)
    editor.about(key)


def delete(editor: Editor, key: int) -> None:
    session, record = editor.session, editor.get(key)
    rows, own = links.seen_by(session, key), (REFERS_TO, *session.relations.codes(BROADER))
    referrers = [
        f"{session.public(row.target)}  {editor.brief(row.target).heading}  "
        f"({session.relations[row.relation].mention()})"
        for row in rows
        if row.target and row.target != key and row.stated & TARGET and row.relation not in own
    ]
    referrers += [
        f"{found.record.id}  {found.record.heading}"
        for found in derived_headings.built_on(session, record, record.heading)
        if derived_headings.is_subdivided(found, record)
    ]
    if referrers:
        lead = _(
            "“{heading}” cannot be deleted while these refer to it. Unlink them, or retire it:"
        )
        more = ["…"] * (len(referrers) > _NAMED_AT_MOST)
        raise RefusedError(
            "\n  ".join([lead.format(heading=record.heading), *referrers[:_NAMED_AT_MOST], *more])
        )
    for row in rows:
        editor.remove_link(row)
    collections.hand_on(editor, key, [])
    record.deleted = True
    editor.save(record)
    editor.about(key)
