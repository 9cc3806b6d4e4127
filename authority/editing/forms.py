"""Carrying an item's field or triples through an edit, so that they keep all it did not name."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cache, partial

from authority.batches import batches
from authority.editing.editor import Editor
from authority.formats import registry
from authority.formats.forms import Form, Restatement, Statements
from authority.formats.marc.headings.typed_fields import TypedField
from authority.formats.marc.record import block_of
from authority.formats.marc.statements import placed
from authority.store import links
from authority.store.loader import Loader
from authority.store.rows import LinkRow
from thesaurus.matching import Holdings, identity, names_of
from thesaurus.records import HEADING, Brief, Item, Label, Link, Record
from thesaurus.relations import Relations


class _Coded:
    """One record's statements in one format, by what they say."""

    def __init__(self, format: Statements, record: Record, statements: list[str]) -> None:
        self.format, self.statements, self._record = format, statements, record
        self._index: dict[Hashable, list[tuple[str, Item]]] = defaultdict(list)
        for statement in statements:
            self.index(statement)

    def index(self, statement: str) -> None:
        for item in self.format.items(statement, self._record, self.statements):
            for key in _keys(item):
                self._index[key].append((statement, item))

    def candidates(self, item: Item) -> list[tuple[str, Item]]:
        return [pair for key in _keys(item) for pair in self._index.get(key, ())]


def _keys(item: Item) -> list[Hashable]:
    if isinstance(item, Link):
        return list(names_of(item.target))
    # A variant may stand for the link to a non-descriptor.
    return [identity(item), *([("heading", item.text)] if isinstance(item, Label) else [])]


def _says(stated: Item, item: Item, relations: Relations) -> bool:
    holder = Record("topic")
    holder.add(item)
    return Holdings(holder, relations).find(stated) is not None


class Forms:
    """Reads and stores records' forms. It caches what it reads, so make one for each operation."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._session = editor, editor.session
        settings = self._session.all_vocabularies, self._session.relations
        self._format = cache(lambda origin: registry.statements(origin, *settings))
        self._says = cache(partial(_says, relations=self._session.relations))
        self._coded: dict[tuple[str, str], _Coded] = {}
        self._stored: dict[str, tuple[str | None, list[Form]]] = {}
        self._records: dict[int, tuple[Record, Brief]] = {}
        self._expected: set[int] = set()

    def expect(self, keys: Iterable[int]) -> None:
        """These records are read together when the first is needed, and not before."""
        self._expected.update(keys)

    def _source_and_forms(self, record: Record) -> tuple[str | None, list[Form]]:
        if record.id not in self._stored:
            key, loader = self._session.key(record.id), Loader(self._session)
            self._stored[record.id] = loader.sources([key]).get(key), loader.forms([key])[key]
        return self._stored[record.id]

    def _in(self, record: Record, origin: str) -> _Coded:
        if (record.id, origin) not in self._coded:
            source, forms = self._source_and_forms(record)
            format = self._format(origin)
            statements = format.of(record, source if record.origin == origin else None, forms)
            self._coded[record.id, origin] = _Coded(format, record, statements)
        return self._coded[record.id, origin]

    def stating(self, record: Record, item: Item) -> Iterator[tuple[str, str]]:
        """The origin and text of each statement of which the item is a view."""
        origins = {record.origin, *(form.origin for form in self._source_and_forms(record)[1])}
        for origin in sorted(origins & registry.ORIGINS.keys()):
            for statement in self._stating(record, origin, item):
                yield origin, statement

    def _stating(self, record: Record, origin: str, item: Item) -> list[str]:
        found = self._in(record, origin).candidates(item)
        return list(dict.fromkeys(text for text, stated in found if self._says(stated, item)))

    def carry(
        self, donor: Record, old: Item, heir: Record, new: Item | None, is_copy: bool = False
    ) -> None:
        """Let the statements that said `old` in one record say `new` in it or in another."""
        for origin, statement in list(self.stating(donor, old)):
            among, beside = self._in(donor, origin), self._in(heir, origin)
            edit = Restatement(old, new, heir, beside.statements, is_copy)
            restated = among.format.restated(statement, among.statements, edit)
            replaced = statement if among is beside and not is_copy else ""
            if isinstance(old, Label) and isinstance(new, Label) and old.role != new.role:
                replaced = self._heading(donor, origin) if new.role == HEADING else ""
            for text in restated:
                self._put(heir, new, Form(origin, text, replaced))
                replaced = ""

    def _heading(self, record: Record, origin: str) -> str:
        """The statement that a new heading replaces. Only MARC has one place for it."""
        return next(
            (field for field in self._in(record, origin).statements if block_of(field) == "1"), ""
        )

    def put(self, record: Record, item: Item, was: Item | None, typed: TypedField) -> None:
        """Keep a field that a cataloguer typed, in the place of any that said `was`."""
        dialect, is_heading = typed.dialect, item == record.labels[0]
        same = self._stating(record, dialect, was or item)
        replaced = self._heading(record, dialect) if is_heading else next(iter(same), "")
        field = placed(typed, item, replaced)
        if field != replaced:
            self._editor.put_form(
                self._session.key(record.id), None, Form(dialect, field, replaced)
            )

    def _put(self, record: Record, item: Item | None, form: Form) -> None:
        coded = self._in(record, form.origin)
        rivals = self._stating(record, form.origin, item) if item else []
        rivals = [held for held in rivals if held != form.replaces and held in coded.statements]
        if form.text == form.replaces or any(coded.format.covers(r, form.text) for r in rivals):
            return
        # One statement is enough where it says all that the other does.
        barer = next((held for held in rivals if coded.format.covers(form.text, held)), None)
        form = form._replace(replaces=barer or form.replaces)
        self._editor.put_form(self._session.key(record.id), None, form)
        if form.replaces:
            coded.statements[:] = [held for held in coded.statements if held != form.replaces]
        coded.statements.append(form.text)
        coded.index(form.text)

    def follow(self, old: LinkRow, new: LinkRow) -> None:
        """Carry a link's statements, at both its ends. The two rows are seen from the same side."""
        ends = [(old, new)]
        if old.target and new.target:
            relations = self._session.relations
            turned = (links.seen_from(row, row.target or 0, relations) for row in (old, new))
            ends.append((next(turned), next(turned)))
        for before, after in ends:
            donor, heir = self._record(before.source)[0], self._record(after.source)[0]
            self.carry(donor, self._link(before), heir, self._link(after))

    def _record(self, key: int) -> tuple[Record, Brief]:
        if key not in self._records:
            loader = Loader(self._session)
            for keys in batches(sorted({key, *self._expected})):
                sources, forms = loader.sources(keys), loader.forms(keys)
                for held, record in zip(keys, loader.records(keys, links=False), strict=True):
                    self._records[held] = record, record.brief()
                    self._stored.setdefault(record.id, (sources.get(held), forms[held]))
            self._expected.clear()
        return self._records[key]

    def _link(self, row: LinkRow) -> Link:
        target = self._record(row.target)[1] if row.target else row.wanted
        return Link(row.relation, target, row.phrase)
