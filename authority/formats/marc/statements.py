"""A record's fields as statements that an edit can change or move."""

import re
from collections import Counter
from collections.abc import Mapping as Table
from collections.abc import Sequence
from functools import cache, partial

from authority.formats.forms import Form, Restatement
from authority.formats.marc import facts
from authority.formats.marc.fields import FIELDS, OSZK, Meaning, row_of
from authority.formats.marc.headings.coder import Coder, coded_label
from authority.formats.marc.headings.reader import heading_places, heading_subfields, read_heading
from authority.formats.marc.headings.typed_fields import TypedField
from authority.formats.marc.headings.writer import with_heading, write_heading
from authority.formats.marc.overlay import overlaid
from authority.formats.marc.reader import (
    LANGUAGE_MARK,
    NOTE_CODES,
    SPAN,
    MarcReader,
    as_partner,
    explanation_codes,
    is_hidden,
    reader_for,
)
from authority.formats.marc.record import (
    SUBFIELD,
    MarcRecord,
    Subfield,
    block_of,
    data_field,
    heading_tag,
    indicator1,
    indicator2,
    overwrite,
    subfields,
    tag_of,
    value,
    with_subfields,
)
from authority.formats.marc.writer import MarcWriter, language_mark
from authority.names.alignment import Element, align
from thesaurus.records import (
    DDC,
    EQUIVALENT,
    HEADING,
    HIDDEN,
    LCC,
    VARIANT,
    Brief,
    Item,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Record,
)
from thesaurus.relations import Relations
from thesaurus.text.folding import nfc
from thesaurus.text.messages import later
from thesaurus.vocabulary import Vocabulary

_BLOCKS = {HEADING: "1", VARIANT: "4", HIDDEN: "4", EQUIVALENT: "7"}
# The control subfields that have no place in each block, or would mean another thing there.
_LEFT_BEHIND = {"1": "012345iw", "4": "012", "7": "iw"}
_LINKAGE = re.compile(f"{SUBFIELD}6(\\d{{3}})-(\\d\\d+)")


def placed(typed: TypedField, item: Item, replaced: str) -> str:
    """A typed field with the tag that its item calls for. A heading keeps its field's controls."""
    if not isinstance(item, Label):
        return typed.field
    field = _in_role(typed.field, item.role, typed.dialect)
    only_heading = len(heading_places(field, typed.dialect)) == len(subfields(field))
    if item.role == HEADING and replaced and only_heading:
        controls = [
            s for s in subfields(replaced) if s not in heading_subfields(replaced, typed.dialect)
        ]
        before = [subfield for subfield in controls if subfield[0] in "68"]
        after = [subfield for subfield in controls if subfield not in before]
        return with_subfields(field, before + subfields(field) + after)
    return field


def _in_role(field: str, role: str, dialect: str) -> str:
    field = _in_block(field, _BLOCKS.get(role, "4"), dialect)
    if block_of(field) != "4" or dialect == OSZK or is_hidden(field, dialect) == (role == HIDDEN):
        return field
    code = overwrite(value(field, "w").ljust(3, "n"), 3, "a" if role == HIDDEN else "n").rstrip("n")
    rest = [subfield for subfield in subfields(field) if subfield[0] != "w"]
    return with_subfields(field, [("w", code.ljust(3, "n"))] * bool(code) + rest)


def _in_block(field: str, block: str, dialect: str) -> str:
    """A heading field as a 1XX, 4XX or 7XX."""
    if block == block_of(field):
        return field
    left, own = (
        _LEFT_BEHIND[block] + "4w" * (block_of(field) == "7"),
        heading_places(field, dialect),
    )
    content = [s for at, s in enumerate(subfields(field)) if s[0] not in left or at in own]
    non_filing = "0" if block_of(field) == "7" else indicator2(field)
    second = "4" if block == "7" else non_filing if heading_tag(field) == "30" else " "
    return data_field(block + heading_tag(field), indicator1(field) + second, content)


class MarcStatements:
    def __init__(
        self, dialect: str, vocabularies: Table[str, Vocabulary], relations: Relations
    ) -> None:
        self._dialect = dialect
        self._writer = MarcWriter(dialect, vocabularies, relations, Counter())
        # The thousands of records that link to one say so in the same few ways.
        self._retargeted = cache(partial(retargeted, writer=self._writer))

    def _reader(self, record: Record) -> MarcReader:
        return reader_for(record, self._dialect, self._writer.vocabularies, self._writer.relations)

    def of(self, record: Record, source: str | None, forms: Sequence[Form]) -> list[str]:
        return overlaid(MarcRecord.unpack(source).fields if source else [], forms, self._dialect)

    def items(self, statement: str, record: Record, beside: Sequence[str]) -> Sequence[Item]:
        if block_of(statement) == "1":
            return (read_heading(statement, self._dialect, record.labels[0].language),)
        return self._reader(record).items(statement)

    def left_behind(self, source: str, vocabulary: str) -> tuple[str, int]:
        rows = FIELDS[self._dialect]
        count = sum(
            tag_of(field) not in rows
            or (tag_of(field) == "880" and as_partner(field)[0] not in "14")
            for field in MarcRecord.unpack(source).fields
        )
        return later("MARC fields that this format has no place for"), count

    def covers(self, statement: str, other: str) -> bool:
        held, asked = (set(subfields(nfc(field))) for field in (statement, other))
        return tag_of(statement) == tag_of(other) and asked <= held

    def restated(self, statement: str, among: Sequence[str], edit: Restatement) -> list[str]:
        old, new, field = edit.old, edit.new, None
        if facts.slots(statement) and not isinstance(old, Label | Link):
            field = new and self._reslotted(statement, among, edit, new)
        elif isinstance(old, Label) and isinstance(new, Label) and tag_of(statement) == "880":
            return self._in_script(statement, among, edit, old, new)
        elif isinstance(old, Label) and isinstance(new, Label):
            field = self._relabelled(statement, old, new, edit)
        elif isinstance(old, Note) and isinstance(new, Note) and old.type == new.type:
            field = statement if old.text == new.text else _reworded(statement, new)
        elif isinstance(old, Link) and isinstance(new, Link):
            field = self._relinked(statement, old, new, edit.heir)
        elif isinstance(old, Notation) and isinstance(new, Notation) and old.scheme == new.scheme:
            field = statement if old == new else _renumbered(statement, new)
        elif isinstance(old, Mapping) and (new is None or isinstance(new, Mapping)):
            field = _remapped(statement, old, new)
        if field is None:
            return []
        if isinstance(new, Label | Note) and block_of(field) != "1":
            field = self._in_language(field, new.language, edit.heir)
        return [field] if among is edit.beside else _with_scripts(field, among, edit.beside)

    def _reslotted(
        self, field: str, among: Sequence[str], edit: Restatement, new: Item
    ) -> str | None:
        """A field that moves leaves behind the values that its new record states already."""
        changed = facts.with_item(field, edit.old, new)
        if changed is None or among is edit.beside:
            return changed
        stated = {slot.item for held in edit.beside for slot in facts.slots(held)}
        if new not in stated:
            return facts.pruned(changed, lambda item: item not in stated)
        tells_more = any(code in "uv" for code, _text in subfields(field))
        return facts.pruned(changed, lambda item: item == new) if tells_more else None

    def _in_script(
        self, field: str, among: Sequence[str], edit: Restatement, old: Label, new: Label
    ) -> list[str]:
        """An 880 stays one while it is a variant in its record. It moves with its partner."""
        changed = self._relabelled("4" + as_partner(field)[1:], old, new, edit)
        if changed is None or among is not edit.beside:
            return []
        if block_of(changed) == "4":
            return ["880" + changed[3:]]
        return [with_subfields(changed, [s for s in subfields(changed) if s[0] != "6"])]

    def _relabelled(self, field: str, old: Label, new: Label, edit: Restatement) -> str | None:
        block = _BLOCKS.get(new.role)
        if block is None or old.role == new.role == HEADING:
            # An export puts the heading into its field by itself.
            return None
        if edit.is_copy:
            field = with_subfields(field, heading_subfields(field, self._dialect))
        field = _in_role(field, new.role, self._dialect)
        if block == "1":
            # The record's own numbers stay in its heading field.
            held = (s for other in edit.beside if block_of(other) == "1" for s in subfields(other))
            field += data_field("", "", [subfield for subfield in held if subfield[0] in "012"])
        if (old.text, old.parts, old.coding) == (new.text, new.parts, new.coding):
            return field
        heading = write_heading(block, new, edit.heir.kind, self._dialect)
        return with_heading(field, heading, self._dialect)

    def _in_language(self, field: str, language: str, heir: Record) -> str:
        stated = next(iter(self._reader(heir).items(field)), None)
        if getattr(stated, "language", language) == language:
            return field
        unmarked = re.sub(f"{SUBFIELD}7{re.escape(LANGUAGE_MARK)}[^{SUBFIELD}]*", "", field)
        return unmarked + language_mark(
            language, "" if block_of(field) == "7" else heir.labels[0].language
        )

    def _relinked(self, field: str, old: Link, new: Link, heir: Record) -> str | None:
        if row_of(field).meaning not in (Meaning.VARIANT, Meaning.LINK, Meaning.SUCCESSORS):
            return None
        if (old.heading, old.id) != (new.heading, new.id):
            target = new.target._replace(label=new.target.label or self._absent(field, new, heir))
            field = self._retargeted(field, old.target, target)
        if (old.relation, old.phrase) == (new.relation, new.phrase):
            return field
        if old.relation == new.relation and old.phrase and new.phrase and old.phrase in nfc(field):
            return nfc(field).replace(SUBFIELD + "i" + old.phrase, SUBFIELD + "i" + new.phrase, 1)
        written = self._writer.fields(heir.with_items([new]))
        if not written or block_of(written[0]) != block_of(field):
            return None
        own, content = heading_places(field, self._dialect), subfields(field)
        kept = [s for at, s in enumerate(content) if s[0] not in "wi4" or at in own]
        said = subfields(written[0])
        # Only the first place of $w is the relation.
        code = (value(written[0], "w") or "n") + value(field, "w")[1:]
        before = [("w", code)] * (code != "n") + [("i", new_i) for c, new_i in said[:2] if c == "i"]
        return with_subfields(field, before + kept + [s for s in said if s[0] == "4"])

    def _absent(self, field: str, link: Link, heir: Record) -> Label:
        """The heading of a target that is not in the file, divided as the field divides the old."""
        was = coded_label(field, self._dialect, heir.labels[0].language)
        coder = Coder(self._writer.vocabularies[heir.vocabulary])
        return coder.code(link.heading, link.target.kind or "topic", was.language, was).label


def retargeted(field: str, old: Brief, new: Brief, writer: MarcWriter) -> str:
    """A link's field with its target's new heading, and with new numbers for a new target."""
    if row_of(field).meaning == Meaning.SUCCESSORS:
        content = subfields(field)
        names = (old.heading, *old.former)
        starts = [at for at, (code, _text) in enumerate(content) if code == "a"]
        start = next((at for at in starts if nfc(content[at][1]).strip() in names), None)
        if start is None:
            return field
        content[start] = "a", new.name
        own = range(start, next((at for at in starts if at > start), len(content)))
    else:
        field = with_heading(field, writer.heading_of(block_of(field), new), writer.dialect)
        content = subfields(field)
        own = range(len(content))
    if old.id is None or old.id == new.id:
        return with_subfields(field, content)
    numbers = [number for _code, number in writer.identifiers(new)]
    published = [new.uri] if new.uri and not new.uri.endswith(new.id or " ") else numbers
    renumbered: list[Subfield] = []
    for at, (code, text) in enumerate(content):
        if at not in own or code not in "01":
            renumbered.append((code, text))
        elif code == "0":
            fresh = (("0", number) for number in (published if "://" in text else numbers))
            renumbered += [subfield for subfield in fresh if subfield not in renumbered]
    return with_subfields(field, renumbered)


def _reworded(field: str, note: Note) -> str:
    content = subfields(field)
    is_explanation = row_of(field).meaning == Meaning.EXPLANATION
    places = [
        at
        for at, (code, text) in enumerate(content)
        if (code.isalpha() if is_explanation else code in NOTE_CODES) and text.strip()
    ]
    old = [Element(content[at][0], nfc(content[at][1])) for at in places]
    parsed = _explanation(field, note) if note.parts else _citation(field, note.text, old[0].code)
    result: dict[int, list[Subfield]] = {at: [] for at in places}
    last = places[0]
    for code, text, was in align(old, parsed):
        last = last if was is None else max(last, places[was])
        untouched = was is not None and old[was].text.strip() == text
        result[last].append((code, content[places[was or 0]][1] if untouched else text))
    changed = [new for at, held in enumerate(content) for new in result.get(at, [held])]
    return with_subfields(field, changed)


def _explanation(field: str, note: Note) -> list[Element]:
    text, heading = explanation_codes(field)
    return [Element(heading if type == HEADING else text, words) for type, words in note.parts]


def _citation(field: str, text: str, code: str) -> list[Element]:
    """What a source says stands in brackets, in $b. An address has $u."""
    if tag_of(field) not in ("670", "677", "678"):
        return [Element(code, text, sure=False)]
    found = []
    for at, piece in enumerate(re.split(r"(?<!\S)(https?://\S+)(?=\s*$|\s+https?:)", text)):
        cited = (
            re.fullmatch(r"(?s)(\S.*?)\s+(\(.*\))\s*", piece) if tag_of(field) == "670" else None
        )
        if cited and not at:
            found += [Element(code, cited[1], sure=False), Element("b", cited[2], sure=False)]
        elif piece.strip():
            found.append(Element("u" if at % 2 else code, piece, sure=bool(at % 2)))
    return found


def _renumbered(field: str, notation: Notation) -> str:
    content, number = subfields(field), notation.value
    if notation.scheme in (LCC, DDC):
        number, _span, last = number.partition(SPAN)
        content = [subfield for subfield in content if subfield[0] != "b"]
        at = [code for code, _text in content].index("a") + 1
        content[at:at] = [("b", last)] * bool(last)
    auxiliaries = "".join(text.strip() for code, text in content if code == "x")
    keeps = number.endswith(auxiliaries)
    main = number.removesuffix(auxiliaries)
    changed = [(c, main if c == "a" else text) for c, text in content if keeps or c != "x"]
    return with_subfields(field, changed)


def _remapped(field: str, old: Mapping, new: Mapping | None) -> str | None:
    content = subfields(field)
    if new is None:
        rest = [subfield for subfield in content if old.uri not in subfield[1]]
        return with_subfields(field, rest) if block_of(field) == "7" and not old.label else None
    same = (old[1:], old.label) == (new[1:], new.label or old.label)
    return field.replace(old.uri, new.uri) if same else None


def _with_scripts(field: str, among: Sequence[str], beside: Sequence[str]) -> list[str]:
    """A field that moves takes its 880 along, under a number that is free in its new record."""
    link = _LINKAGE.search(field)
    if link is None:
        return [field]
    taken = [int(found[2]) for held in beside if (found := _LINKAGE.search(held))]
    number = f"{max(taken, default=0) + 1:02}"
    scripts = [
        _LINKAGE.sub(f"{SUBFIELD}6{tag_of(field)}-{number}", held)
        for held in among
        if held.startswith("880") and (found := _LINKAGE.search(held)) and found[2] == link[2]
    ]
    return [_LINKAGE.sub(f"{SUBFIELD}6880-{number}", field), *scripts]


def relinked_scripts(fields: list[str], source: Sequence[str]) -> list[str]:
    """Each 880 names the tag that its partner now has, and the number 00 if that has gone."""

    def partners(held: Sequence[str]) -> dict[str, str]:
        return {m[2]: tag_of(f) for f in held if tag_of(f) != "880" and (m := _LINKAGE.search(f))}

    def relinked(link: re.Match[str]) -> str:
        tag, number = link.groups()
        if before.get(number) == now.get(number):
            return link[0]
        return f"{SUBFIELD}6{now.get(number, tag)}-{number if number in now else '00'}"

    def scripts(held: Sequence[str]) -> set[str]:
        return {m[2] for f in held if tag_of(f) == "880" and (m := _LINKAGE.search(f))}

    before, now = partners(source), partners(fields)
    alone = {f"880-{number}" for number in scripts(source) - scripts(fields)}
    fields = [
        with_subfields(f, [s for s in subfields(f) if s[0] != "6"]) if value(f, "6") in alone else f
        for f in fields
    ]
    return [_LINKAGE.sub(relinked, field) if tag_of(field) == "880" else field for field in fields]
