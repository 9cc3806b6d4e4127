"""Facts that point at records: giving them their targets, and following a new heading."""

from dataclasses import replace

from authority.editing.editor import Editor
from authority.editing.forms import Forms
from authority.formats.marc.fields import MARC21
from authority.formats.marc.writer import control_number
from authority.store import fact_targets, queries
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.facts import FACT_TYPES
from thesaurus.identifiers import is_uri
from thesaurus.records import RETIRED, Brief, Fact, Record


def target_of(session: Session, brief: Brief) -> str:
    """What a fact calls a record. A URI that was minted here changes with its base."""
    if session.key_of_uri(brief.uri) != session.key(brief.id or "") and is_uri(brief.uri):
        return brief.uri
    vocabulary = session.all_vocabularies[brief.vocabulary]
    return control_number(brief, vocabulary, vocabulary.dialect or MARC21)


def aimed(session: Session, typed: Fact, vocabulary: str) -> Fact:
    """A typed fact may name a record by its id or URI, or by a heading of another vocabulary."""
    if not FACT_TYPES[typed.type].kinds:
        return typed
    name = typed.target or typed.value
    key = fact_targets.named(session, [name]).get(name)
    if typed.target and not session.key(typed.target):
        return typed
    if key is None and not typed.target:
        held, own = fact_targets.headed(session, [typed])[typed], session.vocabulary_key(vocabulary)
        key = held[0][1] if len(held) == 1 and held[0][0] != own else None
    if key is None:
        return typed
    (brief,) = Loader(session).briefs([key])
    return typed._replace(value=brief.heading, target=target_of(session, brief))


def follow(editor: Editor, heir: Record, old: str) -> None:
    """Put a record's heading into the facts that named it, or one merged into it, as `old`."""
    session, key = editor.session, editor.session.key(heir.id)
    holders = fact_targets.quoting(session, old) if old != heir.heading else []
    if not holders:
        return
    namesakes = Loader(session).briefs(queries.with_heading(session, old))
    is_taken = any(
        (b.vocabulary, b.kind) == (heir.vocabulary, heir.kind) and b.status != RETIRED
        for b in namesakes
    )
    for record in Loader(session).records(holders, links=False):
        named = fact_targets.named(session, [fact.target for fact in record.facts if fact.target])
        by_heading = record.vocabulary == heir.vocabulary and record.id != heir.id and not is_taken
        after, forms = replace(record, facts=list(record.facts)), Forms(editor)
        for at, fact in enumerate(record.facts):
            fits = by_heading and heir.kind in FACT_TYPES[fact.type].kinds
            if fact.value == old and named.get(fact.target, key * fits) == key:
                is_stale = fact.target in named and queries.merged_into(session, key)
                target = target_of(session, heir.brief()) if is_stale else fact.target
                after.facts[at] = fact._replace(value=heir.heading, target=target)
                forms.carry(record, fact, after, after.facts[at])
        editor.save(replace(after, facts=list(dict.fromkeys(after.facts))))
