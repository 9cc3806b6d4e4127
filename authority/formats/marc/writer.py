"""Records to MARC authority, in either dialect."""

from collections import Counter
from collections.abc import Iterator, Sequence
from collections.abc import Mapping as Table

from authority.formats.marc import facts, fixed_data
from authority.formats.marc.definition import repeats
from authority.formats.marc.fields import MARC21, OSZK, Meaning, rows_by_type
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.reader import LANGUAGE_MARK, MATCH_CODES, MATCH_URIS, SPAN
from authority.formats.marc.record import (
    LEADER,
    SUBFIELD,
    MarcRecord,
    Subfield,
    data_field,
    overwrite,
)
from thesaurus.records import (
    CANDIDATE,
    DDC,
    EQUIVALENT,
    ETO,
    EXPLANATORY,
    HEADING,
    HIDDEN,
    LCC,
    NAME_KINDS,
    REFERENCE,
    VARIANT,
    Brief,
    Fact,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Part,
    Record,
)
from thesaurus.relations import (
    BROADER,
    EXPLANATION,
    NARROWER,
    REPLACED_BY,
    SUCCESSION,
    USE,
    USED_FOR,
    Relations,
)
from thesaurus.text.languages import marc_code
from thesaurus.text.messages import for_records, later
from thesaurus.vocabulary import Vocabulary

_HIERARCHY_W = {BROADER: "g", NARROWER: "h"}
_MARC21_W = {"earlier": "a", "later": "b", "RT": "", "role-of": ""}
_JOINS = {"use-and": later("and"), "use-or": later("or"), "use": later("or")}


class MarcWriter:
    def __init__(
        self,
        dialect: str,
        vocabularies: Table[str, Vocabulary],
        relations: Relations,
        losses: Counter[str],
    ) -> None:
        self.dialect = dialect
        self.relations = relations
        self.vocabularies = vocabularies
        self.losses = losses
        self._notes = rows_by_type(dialect, Meaning.NOTE)
        self._notations = rows_by_type(dialect, Meaning.NOTATION)
        self._explanatory = [rows_by_type(dialect, Meaning.EXPLANATION, n) for n in (False, True)]

    def write(self, record: Record, riding: Sequence[str] = ()) -> MarcRecord:
        """`riding` are further fields, that are ready."""
        heading = write_heading("1", record.labels[0], record.kind, self.dialect)
        body = facts.gathered([*riding, *self.fields(record)], riding)
        body.sort(key=lambda field: field in riding)
        # What a cataloguer typed takes the place of the 008 and 040 that we would write.
        typed = {field[:3] for field in riding} & {"008", "040"}
        own = self.identification(record, body)
        fields = [*(f for f in own if f[:3] not in typed and f not in body), heading, *body]
        fields.sort(key=filing_place)
        return MarcRecord(overwrite(LEADER, 5, fixed_data.leader_status(record)), fields)

    def identification(self, record: Record, body: Sequence[str]) -> list[str]:
        """The fields that say which record this is, and whose."""
        vocabulary = self.vocabularies[record.vocabulary]
        agency = vocabulary.agency_code
        source = [
            ("a", agency),
            ("b", marc_code(vocabulary.language.partition("-")[0])),
            ("c", agency),
            ("e", OSZK if self.dialect == OSZK else ""),
            ("f", record.thesaurus or vocabulary.source_code),
        ]
        fields = [
            "001" + record.id,
            "003" + agency,
            fixed_data.timestamp(record),
            "008" + fixed_data.written(record, any(field[0] in "45" for field in body)),
            data_field("040", "  ", [subfield for subfield in source if subfield[1]]),
        ]
        if not record.uri.startswith("_:"):
            fields.append(data_field("024", "7 ", [("a", record.uri), ("2", "uri")]))
        if record.number:
            fields.append(data_field("035", "  ", [("a", _number(record.agency, record.number))]))
        if record.kind == "other" or (record.kind, self.dialect) == ("family", OSZK):
            fields.append(data_field("075", "  ", [("a", record.kind), ("2", "rendszo")]))
        return fields

    def fields(self, record: Record) -> list[str]:
        """The fields for all that the record holds but its heading."""
        language = self.vocabularies[record.vocabulary].language
        fields = [field for label in record.labels if (field := self._label(label, record))]
        fields += [field for link in record.links for field in self._link(link, record)]
        fields += [self._note(n, language) for n in record.notes if n.type not in EXPLANATORY]
        fields += map(self._notation, record.notations)
        fields += [self._mapping(mapping, record.kind) for mapping in record.mappings]
        fields += map(facts.write, record.identifiers)
        fields += [self._fact(fact, record) for fact in record.facts]
        fields += self._explanations(record, language)
        if successors := [link for link in record.related(REPLACED_BY) if _is_named(link)]:
            content = [("i", for_records(later("Replaced by:"), language))]
            for link in successors:
                content += [("a", link.heading), *self.identifiers(link.target)]
            fields.append(data_field("682", "  ", content))
        if record.status == CANDIDATE:
            fields.append(data_field("950", "  ", [("4", CANDIDATE)]))
        return fields

    def identifiers(self, target: Brief) -> list[Subfield]:
        number = control_number(target, self.vocabularies.get(target.vocabulary), self.dialect)
        return [("0", number)] if number else []

    def heading_of(self, block: str, target: Brief) -> str:
        return write_heading(block, target.label or Label(target.name), target.kind, self.dialect)

    def _label(self, label: Label, record: Record) -> str | None:
        if label.role not in (EQUIVALENT, VARIANT, HIDDEN):
            return None
        if label.role != EQUIVALENT and (record.status, self.dialect) == (REFERENCE, MARC21):
            self.losses[later("variants of non-descriptors left out")] += 1
            return None
        field = write_heading(
            "7" if label.role == EQUIVALENT else "4", label, record.kind, self.dialect
        )
        if label.role == EQUIVALENT:
            return overwrite(field, 4, "4") + language_mark(label.language, "")
        if label.role == HIDDEN and self.dialect == OSZK:
            self.losses[later("hidden labels written as variants")] += 1
        elif label.role == HIDDEN:
            field = _filled(field[:5], [("w", "nnna")]) + field[5:]
        return field + language_mark(label.language, self.vocabularies[record.vocabulary].language)

    def _link(self, link: Link, record: Record) -> Iterator[str]:
        relation = self.relations[link.relation]
        if not _is_named(link) and link.relation != "replaces" and relation.family != EXPLANATION:
            self.losses[later("links whose target has no heading, kept only in field 950")] += 1
            yield self.local_link(link)
        elif relation.family in (SUCCESSION, EXPLANATION):
            if link.id is None and link.relation == "replaces":
                self.losses[later("links to predecessors outside the file left out")] += 1
        elif self.dialect == OSZK:
            yield self._oszk_link(link)
        elif relation.family == USED_FOR:
            if link.relation == "ufor":
                yield self.heading_of("4", link.target)
            if link.id is None:
                yield self.local_link(link)
        elif relation.family == USE or record.status == REFERENCE:
            yield self.local_link(link)
        else:
            code = _HIERARCHY_W.get(relation.family) or _MARC21_W.get(link.relation, "r")
            language = self.vocabularies[record.vocabulary].language
            name = relation.name("hu" if language == "hu" else "en")
            phrase = (link.phrase if link.relation == "role" else name) if code == "r" else ""
            plain = link.relation in ("BT", "NT", "RT", "earlier", "later")
            yield self._tracing("5", link, code, phrase, "" if plain else relation.uri)

    def _oszk_link(self, link: Link) -> str:
        relation = self.relations[link.relation]
        if relation.family in (USE, USED_FOR):
            return self._tracing("4", link, relation.oszk, "", "")
        if not relation.oszk:
            self.losses[later("links written with the nearest OSZK code and a $4")] += 1
        code = relation.oszk or _HIERARCHY_W.get(relation.family, "m")
        exact = "" if relation.oszk and relation.built_in else relation.uri
        return self._tracing("5", link, code, link.phrase if link.relation == "role" else "", exact)

    def _tracing(self, block: str, link: Link, code: str, phrase: str, uri: str) -> str:
        heading = self.heading_of(block, link.target)
        before = [("w", code), ("i", phrase and phrase + ":")]
        after = [("4", uri), *(self.identifiers(link.target) if block == "5" else [])]
        return _filled(heading[:5], before) + heading[5:] + _filled("", after)

    def local_link(self, link: Link) -> str:
        content = [("4", link.relation), ("i", link.phrase), ("a", link.heading * _is_named(link))]
        return _filled("950  ", [*content, *self.identifiers(link.target)])

    def _note(self, note: Note, language: str) -> str:
        if note.type not in self._notes:
            self.losses[later("notes of other types written as scope notes")] += 1
        row = self._notes.get(note.type, self._notes["scope"])
        mark = language_mark(note.language, language)
        if mark and not row.has_language:
            self.losses[later("notes written without their language")] += 1
        return data_field(row.tag, "  ", [(row.text, note.text)]) + mark * row.has_language

    def _notation(self, notation: Notation) -> str:
        if (notation.scheme, self.dialect) == (ETO, OSZK):
            return data_field("750", " 7", [("a", notation.value), ("2", ETO)])
        row = self._notations.get(notation.scheme) or self._notations[""]
        if row.type in (LCC, DDC):
            # The second indicator says that the number is not the Library of Congress's own.
            first, _span, last = notation.value.partition(SPAN)
            return _filled(row.tag + "0 "[row.type == LCC] + "4", [("a", first), ("b", last)])
        return _filled(
            row.tag + "  ", [("a", notation.value), ("2", notation.scheme * (not row.type))]
        )

    def _fact(self, fact: Fact, record: Record) -> str:
        code = record.thesaurus or self.vocabularies[record.vocabulary].source_code
        fact = fact._replace(value=record.text_of(fact))
        field = facts.write(fact, record.kind, code)
        if [slot.item for slot in facts.slots(field)] != [fact]:
            self.losses[later("facts that their MARC field holds only in part")] += 1
        return field

    def _mapping(self, mapping: Mapping, kind: str) -> str:
        if mapping.label:
            field = overwrite(write_heading("7", Label(mapping.label), kind, self.dialect), 4, "4")
            uri = "1" if mapping.thing else "0", mapping.uri * mapping.has_uri
            return field + _filled("", [("4", MATCH_CODES[mapping.match]), uri])
        if mapping.match == "exact":
            return facts.write(mapping)
        # A 7XX needs the other vocabulary's heading, and a mapping has only its URI.
        self.losses[later("mappings that have no heading, kept only in field 950")] += 1
        content = [("4", MATCH_URIS[mapping.match]), ("1" if mapping.thing else "0", mapping.uri)]
        return data_field("950", "  ", content)

    def _explanations(self, record: Record, language: str) -> Iterator[str]:
        explanations = [
            (note.type, note.parts or (Part("text", note.text),))
            for note in record.notes
            if note.type in EXPLANATORY
        ]
        uses = filter(_is_named, record.related(*_JOINS)) if self.dialect == MARC21 else []
        prose: list[Part] = []
        for link in uses:
            lead = _JOINS[link.relation] if prose else later("see")
            prose += [Part("text", for_records(lead, language)), Part(HEADING, link.heading)]
        if prose:
            explanations.append(("see", tuple(prose)))
        rows = self._explanatory[record.kind in NAME_KINDS]
        unrepeatable: dict[str, list[Subfield]] = {}
        for type, parts in explanations:
            row = rows[type]
            content = [(row.quotes * (p.type == HEADING) or row.text, p.value) for p in parts]
            if repeats(row.tag):
                yield data_field(row.tag, "  ", content)
            else:
                unrepeatable.setdefault(row.tag, []).extend(content)
        yield from (data_field(tag, "  ", content) for tag, content in unrepeatable.items())


def control_number(target: Brief, vocabulary: Vocabulary | None, dialect: str) -> str:
    """The $0 of a record, as an export in the dialect numbers it."""
    if target.id and vocabulary and target.origin != dialect:
        return _number(vocabulary.agency_code, target.id)
    if target.number:
        return _number(target.agency, target.number)
    return "" if target.id and target.uri.endswith(target.id) else target.uri


def filing_place(field: str) -> str:
    """Fields stand in tag order, but a block of tracings keeps the order of the entry."""
    return field[0] if field[0] in "145" else field[:3]


def _number(agency: str, number: str) -> str:
    return f"({agency}){number}" if agency else number


def _filled(start: str, content: Sequence[Subfield]) -> str:
    return data_field(start, "", [subfield for subfield in content if subfield[1]])


def language_mark(language: str, default: str) -> str:
    differs = language and language != default
    return f"{SUBFIELD}7{LANGUAGE_MARK}{marc_code(language)}" if differs else ""


def _is_named(link: Link) -> bool:
    return link.target.heading not in ("", link.target.uri)
