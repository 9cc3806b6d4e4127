"""A whole record edited as MARC, whatever format it came in.

What the typed fields mean is saved as any edit is. The fields themselves are kept as forms, so
that an export has them as they were typed, also those that mean nothing to the model.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Any

from authority.editing import entries
from authority.editing.editor import Editor
from authority.formats.forms import Form
from authority.formats.marc import patches, typed_records
from authority.formats.marc.fields import MARC21
from authority.formats.marc.overlay import LEADER_FORM, ORDER_FORM, overlaid
from authority.formats.marc.reader import reader_for
from authority.formats.marc.record import FIELD_END, MarcRecord, block_of, tag_of
from authority.formats.marc.syntaxes import mnemonic
from authority.formats.marc.writer import MarcWriter
from authority.store import queries, record_history
from authority.store.journal import Step
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.differences import compare
from thesaurus.errors import RefusedError
from thesaurus.matching import Holdings, identity, step
from thesaurus.records import Item, Label, Note, Record
from thesaurus.successors import successors
from thesaurus.text.folding import nfc
from thesaurus.text.messages import _
from thesaurus.vocabulary import DIALECTS

_STANDING = ("kind", "status", "uses", "thesaurus", "source_created")


class MarcView:
    """A record in the dialect that it came in, else in its vocabulary's."""

    def __init__(self, session: Session, key: int) -> None:
        self.session, self.key, loader = session, key, Loader(session)
        self.record = record = loader.record(key)
        self.is_own = record.origin in DIALECTS
        held = session.all_vocabularies
        self.dialect = record.origin if self.is_own else held[record.vocabulary].dialect or MARC21
        self.source, self.forms = loader.sources([key]).get(key), loader.forms([key])[key]
        self.reader = reader_for(record, self.dialect, held, session.relations)
        self.marc = self._written(record, self.source, self.forms)

    def _written(self, record: Record, source: str | None, forms: Sequence[Form]) -> MarcRecord:
        session = self.session
        if not self.is_own:
            record = replace(record, created=record.source_created or record.created)
        writer = MarcWriter(self.dialect, session.all_vocabularies, session.relations, Counter())
        return patches.exported(record, source if self.is_own else None, forms, writer, False)

    def text(self) -> str:
        return nfc(mnemonic.write(self.marc)).rstrip("\n") + "\n"

    def stamped(self, stamp: str) -> Iterator[MarcRecord]:
        """The record as it was whenever it had this 005."""
        for change, time, state in record_history.states(self.session, self.record):
            kept = record_history.statements_at(self.session, self.key, change)
            marc = self._written(replace(state, modified=time), *kept)
            if marc.control("005") == stamp:
                yield marc

    def stated(self) -> list[str]:
        source = MarcRecord.unpack(self.source).fields if self.source and self.is_own else []
        return overlaid(source, self.forms, self.dialect)


def save(editor: Editor, key: int, text: str, base: str | None) -> None:
    """`base` is the text that was edited, if the caller still has it."""
    view = MarcView(editor.session, key)
    typed = _merged(view, typed_records.read(text), base)
    typed = typed_records.as_it_spells(typed, view.marc)
    editor.about(key)
    if typed_records.content(typed) == typed_records.content(view.marc):
        return
    typed_records.check(typed, view.marc, view.dialect, has_own_numbers=view.is_own)
    after, coded = _edited(view, typed)
    _check_number(view, after)
    entries.save(editor, view.record, after, coded)
    _keep_fields(editor, view.marc, typed, MarcView(editor.session, key))
    lines = typed_records.difference(view.marc, typed)
    editor.steps.append(Step("marc", key, None, *lines))


def _check_number(view: MarcView, after: Record) -> None:
    """A publisher's next update finds its record by 001 and 003."""
    if (after.number, after.agency) == (view.record.number, view.record.agency):
        return
    if view.record.number and not after.number:
        raise RefusedError(_("Field 001 cannot be removed: updates find the record by it."))
    for held in queries.held(view.session, "number", [after.number]).get(after.number, ()):
        if held.key != view.key and held.agency == after.agency:
            message = _("The 001 “{number}” is that of “{heading}”.")
            raise RefusedError(message.format(number=after.number, heading=held.heading))


def _merged(view: MarcView, typed: MarcRecord, base: str | None) -> MarcRecord:
    """A text that is older than the record changes only what its user changed in it."""
    stamp = typed.control("005")
    if base is None and stamp in ("", view.marc.control("005")):
        return typed
    earlier = [typed_records.read(base)] if base else view.stamped(stamp)
    then = min(earlier, key=lambda marc: len({*marc.fields} ^ {*typed.fields}), default=view.marc)
    merged = typed_records.merged(then, typed, view.marc)
    if merged is None:
        states = (view.reader.read(marc) for marc in (then, view.marc))
        raise entries.StaleError(view.record.heading, list(compare(*states)))
    return merged


def _edited(view: MarcView, typed: MarcRecord) -> tuple[Record, list[Item]]:
    """The record as the typed fields change it, and the items that they give their coding."""
    record, base, theirs = view.record, view.reader.read(view.marc), view.reader.read(typed)
    if base.uri != theirs.uri:
        raise RefusedError(_("The record's own URI in field 024 cannot be changed."))
    holdings = Holdings(record, view.session.relations, typed=True)
    # MARC cannot tell some notes' types apart, and it has no language for some fields.
    texts = {(type(x), x.text): x for x in record.items()[1:] if isinstance(x, Label | Note)}
    for was, new in _counterparts(base, theirs):
        held = holdings.find(was) or texts.get((type(was), was.text))
        if held and identity(held) != identity(was):
            base = _with(base, was, held)
            theirs = _with(theirs, new, _like(new, was, held)) if new else theirs
    removed, added = step(base, theirs, holdings)
    recoded = {identity(x): x for x in theirs.labels[1:] if x not in base.labels}
    kept = (recoded.get(identity(x), x) for x in record.items() if x not in removed)
    after = record.with_items([*kept, *added])
    if theirs.labels[0] != base.labels[0]:
        after.labels[0] = theirs.labels[0]
    for name in (*_STANDING, *("number", "agency") * view.is_own):
        if getattr(base, name) != getattr(theirs, name):
            setattr(after, name, getattr(theirs, name))
    if view.is_own:
        after.uses = theirs.uses
    return after, [item for item in after.items() if item not in record.items()]


def _counterparts(base: Record, theirs: Record) -> list[tuple[Label | Note, Item | None]]:
    gone, come = (
        [x for x in one.items()[1:] if x not in other.items() and isinstance(x, Label | Note)]
        for one, other in ((base, theirs), (theirs, base))
    )
    pairs = dict(successors(gone, come))
    return [(item, pairs.get(item)) for item in gone]


def _like(new: Any, was: Any, held: Any) -> Any:
    """An edit of `was`, with the record's own values where the edit has left those of MARC."""
    names = [name for name in ("type", "role", "language") if hasattr(new, name)]
    return new._replace(
        **{n: getattr(held, n) for n in names if getattr(new, n) == getattr(was, n)}
    )


def _with(record: Record, old: Item, new: Item) -> Record:
    return record.with_items(new if item == old else item for item in record.items())


def _keep_fields(editor: Editor, shown: MarcRecord, typed: MarcRecord, view: MarcView) -> None:
    """Store the forms that make the record's statements the typed fields."""

    def put(text: str, replaces: str = "") -> None:
        view.forms.append(Form(view.dialect, text, replaces))
        editor.put_form(view.key, None, view.forms[-1])

    stated, holdings = view.stated(), Holdings(view.record, view.session.relations)
    # A field that we generate stays ours to write, until it is edited.
    wanted = [f for f in typed.fields if view.is_own or f in stated or f not in shown.fields]
    stated, wanted = ([f for f in held if tag_of(f) != "005"] for held in (stated, wanted))
    for _how, i1, i2, j1, j2 in SequenceMatcher(None, stated, wanted, False).get_opcodes():
        come = [field for field in wanted[j1:j2] if field not in stated]
        for old in (field for field in stated[i1:i2] if field not in wanted):
            items = view.reader.items(old)
            # A field of an item that was removed before is kept for the undo of that change.
            if old in shown.fields or not items or any(map(holdings.find, items)):
                new = next((field for field in come if _is_successor(field, old)), "")
                come = [field for field in come if field != new]
                put(new, old)
        for field in come:
            put(field)
    if typed.leader[17:20] != shown.leader[17:20]:
        put(LEADER_FORM + typed.leader)
    written = MarcView(view.session, view.key).marc.fields
    if [f for f in written if f in typed.fields] != [f for f in typed.fields if f in written]:
        put(ORDER_FORM + FIELD_END.join(typed.fields))


def _is_successor(field: str, old: str) -> bool:
    return tag_of(field) == tag_of(old) or block_of(field) == block_of(old) == "1"
