"""Making and changing collections, and keeping them in step with their members."""

import json
from collections.abc import Callable, Sequence
from itertools import count

from authority.editing import relationships
from authority.editing.editor import Editor
from authority.formats.forms import Form
from authority.formats.rdf.skos import collections as rdf
from authority.formats.rdf.skos.reader import ORIGIN
from authority.formats.rdf.terms import iri
from authority.lookup import collection_names, references
from authority.store import collections, links, storage
from authority.store.rows import LinkRow
from thesaurus.collections import NODE_LABEL, SCHEME, Collection
from thesaurus.errors import NotFoundError, RefusedError
from thesaurus.hierarchy import reachable
from thesaurus.records import RETIRED
from thesaurus.relations import BROADER
from thesaurus.text.folding import fold, printable, tidy
from thesaurus.text.messages import _


def change(
    editor: Editor,
    name: str,
    vocabulary: str | None,
    add: Sequence[str],
    remove: Sequence[str],
    is_ordered: bool,
) -> None:
    """A collection that is not there is made, in the vocabulary of its first member."""
    session = editor.session
    one = collection_names.named(session, name, vocabulary)
    if one is None and (remove or not add):
        collection_names.find(session, name, vocabulary)
    own = one.vocabulary if one else vocabulary
    come, gone = ([_member(editor, ref, own) for ref in refs] for refs in (add, remove))
    if one is None:
        first = come[0]
        home = first.vocabulary if isinstance(first, Collection) else editor.brief(first).vocabulary
        one = _create(editor, name, vocabulary or home, is_ordered)
    parts = {held.uri: held.parts for held in collections.listed(session, one.vocabulary)}
    for member in come:
        if isinstance(member, Collection):
            if one.uri in reachable([member.uri], lambda uri: parts.get(uri, ())):
                raise RefusedError(_("A collection cannot be in itself."))
        elif (brief := editor.brief(member)).status == RETIRED:
            raise RefusedError(_("“{heading}” is retired.", heading=brief.heading))
    for ref, member in zip(remove, gone, strict=True):
        said = member.uri if isinstance(member, Collection) else session.public(member)
        if said not in (*one.members, *one.parts):
            raise NotFoundError(_("“{ref}” is not in “{name}”.", ref=ref, name=one.name))
    _exchange(editor, one, gone, come, in_place=False)
    editor.change.subject = one.name


def _member(editor: Editor, ref: str, vocabulary: str | None) -> int | Collection:
    is_record = references.candidates(editor.session, ref)
    part = None if is_record else collection_names.named(editor.session, ref, vocabulary)
    return part or references.find(editor.session, ref)


def _checked(name: str) -> str:
    if not (name := printable(tidy(name))):
        raise RefusedError(_("A collection needs a name."))
    return name


def _create(editor: Editor, name: str, vocabulary: str, is_ordered: bool) -> Collection:
    held, taken = (
        editor.session.vocabulary(vocabulary),
        storage.passengers(editor.session, vocabulary),
    )
    slug = fold(name).replace(" ", "-").encode("ascii", "ignore").decode()
    stem = f"{held.base}collection/{slug or 'c'}"
    uri = next(x for n in count(1) if iri(x := stem + f"-{n}" * (n > 1)) not in taken)
    editor.put_passengers(vocabulary, rdf.new(uri, {held.language: _checked(name)}, is_ordered))
    editor.note_collection(_checked(name), None, _checked(name))
    collections.reindex(editor.session, vocabulary)
    return collection_names.find(editor.session, uri, vocabulary)


def _rewrite(
    editor: Editor, one: Collection, texts: Callable[[rdf.Triples, rdf.Stated], dict[str, str]]
) -> None:
    if one.type == NODE_LABEL:
        raise RefusedError(_("A node label is a record. Rename or retire it as one."))
    triples = collections.triples(editor.session, one.vocabulary)
    stated = next(held for held in triples.collections() if held.uri == one.uri)
    key = rdf.PUBLISHED + one.uri
    is_new = key not in storage.passengers(editor.session, one.vocabulary)
    is_ours = one.uri.startswith(editor.session.vocabulary(one.vocabulary).base + "collection/")
    published = {key: json.dumps(stated.members)} if is_new and not is_ours else {}
    editor.put_passengers(one.vocabulary, texts(triples, stated) | published)
    collections.reindex(editor.session, one.vocabulary)


def _exchange(
    editor: Editor,
    one: Collection,
    gone: Sequence[int | Collection],
    come: Sequence[int | Collection],
    in_place: bool,
) -> None:
    """New members go to the end, or `in_place` of the first that goes."""
    session = editor.session
    come = [
        x
        for x in dict.fromkeys(come)
        if x in gone or _id(editor, x) not in (*one.members, *one.parts)
    ]
    if one.type == NODE_LABEL:
        _relink(editor, references.find(session, one.uri), gone, come)
        return
    said = {x: x if isinstance(x, Collection) else editor.brief(x) for x in (*gone, *come)}

    def members(stated: rdf.Stated) -> list[str]:
        # A source may still name a member that has been merged into another.
        keys = collections.keys_of(session, stated.members)
        stays = [
            uri not in [said[x].uri for x in gone] and keys.get(uri) not in gone
            for uri in stated.members
        ]
        kept = [uri for uri, does in zip(stated.members, stays, strict=True) if does]
        at = stays.index(False) if in_place and False in stays else len(kept)
        return [*kept[:at], *(said[x].uri for x in come), *kept[at:]]

    _rewrite(editor, one, lambda triples, stated: triples.with_members(stated, members(stated)))
    for key in (x for x in gone if isinstance(x, int) and one.type == SCHEME):
        editor.put_form(key, None, Form(ORIGIN, "", rdf.memberships(one.uri)))
    for member, held in said.items():
        if (member in gone) != (member in come):
            states = (held.name, None) if member in gone else (None, held.name)
            editor.note_collection(
                one.name, states[0], states[1], member if isinstance(member, int) else None
            )


def _id(editor: Editor, member: int | Collection) -> str:
    return member.uri if isinstance(member, Collection) else editor.session.public(member)


def _relink(
    editor: Editor, label: int, gone: Sequence[int | Collection], come: Sequence[int | Collection]
) -> None:
    for member in (*gone, *come):
        key = references.find(editor.session, _id(editor, member))
        for row in links.between(editor.session, key, label) if member in gone else ():
            if editor.session.relations[row.relation].family == BROADER:
                editor.remove_link(row)
        if member in come:
            relationships.relate(editor, LinkRow(key, "BT", label))


def rename(editor: Editor, one: Collection, name: str) -> None:
    language = editor.session.vocabulary(one.vocabulary).language
    if collection_names.named(editor.session, name, one.vocabulary) not in (None, one):
        raise RefusedError(_("“{name}” is in use already. Choose another.", name=name))
    _rewrite(editor, one, lambda triples, stated: triples.renamed(stated, _checked(name), language))
    editor.note_collection(one.name, one.name, _checked(name))
    editor.change.subject = one.name


def delete(editor: Editor, one: Collection) -> None:
    if one.type == SCHEME:
        raise RefusedError(_("A concept scheme cannot be deleted."))
    for holder in collections.listed(editor.session, one.vocabulary):
        if one.uri in holder.parts:
            _exchange(editor, holder, [one], [], in_place=False)
    _rewrite(editor, one, rdf.Triples.removed)
    editor.note_collection(one.name, one.name, None)
    editor.change.subject = one.name


def hand_on(editor: Editor, key: int, heirs: Sequence[int]) -> None:
    """A record's successors take its place in its collections. It stays in its schemes."""
    for one in collections.holding(editor.session, [key]):
        own = [
            x for x in heirs if one.type != SCHEME or editor.brief(x).vocabulary == one.vocabulary
        ]
        if own or one.type != SCHEME:
            _exchange(editor, one, [key] * (one.type != SCHEME), own, in_place=True)


def take_in(editor: Editor, vocabulary: str, passengers: dict[str, str]) -> None:
    """Store a source's other triples. Members that were added or removed here stay so."""
    session, held = editor.session, storage.passengers(editor.session, vocabulary)
    edited = {
        key[1:]: json.loads(text) for key, text in held.items() if key.startswith(rdf.PUBLISHED)
    }
    if edited:
        ours = {
            one.uri: one.members for one in collections.triples(session, vocabulary).collections()
        }
        triples = rdf.Triples(passengers, session.vocabulary(vocabulary).properties)
        for theirs in (one for one in triples.collections() if one.uri in edited):
            base, now = edited[theirs.uri], ours.get(theirs.uri)
            members = [uri for uri in theirs.members if uri in (now or ()) or uri not in base]
            members += [uri for uri in now or () if uri not in (*base, *members)]
            if theirs.members == base:
                # Nothing in it is news, so its name and its order stay as they are here.
                passengers = {
                    s: x for s, x in passengers.items() if s not in triples.removed(theirs)
                }
            else:
                passengers = passengers | triples.with_members(theirs, members)
                passengers[rdf.PUBLISHED + theirs.uri] = json.dumps(theirs.members)
    editor.put_passengers(vocabulary, passengers)
    if held or passengers:
        editor.regrouped.add(vocabulary)


def rebase(editor: Editor, old: str, new: str) -> None:
    """Any vocabulary's collections may have this one's records."""
    for name in editor.session.vocabularies if old != new else ():
        held = storage.passengers(editor.session, name)
        editor.put_passengers(name, rdf.rebased(held, old, new, editor.session.prefix))
