"""Records to MARC authority, in either dialect."""

from collections import Counter
from collections.abc import Iterator, Sequence
from collections.abc import Mapping as Table

from authority.formats.marc.fields import MARC21, OSZK, Meaning, rows_by_type
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.reader import LANGUAGE_MARK, MATCH_URIS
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
    EQUIVALENT,
    ETO,
    EXPLANATORY,
    HEADING,
    HIDDEN,
    NAME_KINDS,
    REFERENCE,
    RETIRED,
    VARIANT,
    Brief,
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

_SUBDIVISION_TYPE = {
    "topic-subdivision": "a", "form-subdivision": "b", "period-subdivision": "c",
    "place-subdivision": "d",
}  # fmt: skip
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
        body = [*self.fields(record), *riding]
        fields = [*self.identification(record, body), heading, *body]
        fields.sort(key=filing_place)
        return MarcRecord(overwrite(LEADER, 5, leader_status(record)), fields)

    def identification(self, record: Record, body: Sequence[str]) -> list[str]:
        """The fields that say which record this is, and whose."""
        vocabulary = self.vocabularies[record.vocabulary]
        agency = vocabulary.agency_code
        source = [
            ("a", agency),
            ("b", marc_code(vocabulary.language.partition("-")[0])),
            ("c", agency),
            ("e", OSZK if self.dialect == OSZK else ""),
            ("f", vocabulary.source_code),
        ]
        fields = [
            "001" + record.id,
            "003" + agency,
            timestamp(record),
            "008" + fixed_data(record, any(field[0] in "45" for field in body)),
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
        fields += map(self._mapping, record.mappings)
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
        if label.role == HIDDEN:
            self.losses[later("hidden labels written as variants")] += 1
        field = write_heading(
            "7" if label.role == EQUIVALENT else "4", label, record.kind, self.dialect
        )
        if label.role == EQUIVALENT:
            return overwrite(field, 4, "4") + language_mark(label.language, "")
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
            self.losses[later("examples and general notes written as scope notes")] += 1
        row = self._notes.get(note.type, self._notes["scope"])
        mark = language_mark(note.language, language)
        if mark and not row.has_language:
            self.losses[later("notes written without their language")] += 1
        return data_field(row.tag, "  ", [(row.text, note.text)]) + mark * row.has_language

    def _notation(self, notation: Notation) -> str:
        if (notation.scheme, self.dialect) == (ETO, OSZK):
            return data_field("750", " 7", [("a", notation.value), ("2", ETO)])
        row = self._notations.get(notation.scheme) or self._notations[""]
        return _filled(
            row.tag + "  ", [("a", notation.value), ("2", notation.scheme * (not row.type))]
        )

    def _mapping(self, mapping: Mapping) -> str:
        if mapping.match == "exact":
            number = [("1", mapping.uri)] if mapping.thing else [("a", mapping.uri), ("2", "uri")]
            return data_field("024", "8 " if mapping.thing else "7 ", number)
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
            if row.repeats:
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


def leader_status(record: Record) -> str:
    if record.deleted or record.status == RETIRED:
        # "x" and "s" promise that the successors trace the heading, and only a merge sees to that.
        return "x" if record.merged_into else "d"
    return "n" if record.created == record.modified else "c"


def timestamp(record: Record) -> str:
    return "005" + "".join(filter(str.isdigit, record.modified))[:14] + ".0"


def record_type(record: Record) -> tuple[str, str, str]:
    """008/09; 008/14-16, what the heading may be used as; and 008/33, how established it is."""
    level = "c" if record.status == CANDIDATE else "a"
    if record.status == REFERENCE:
        return "c" if record.related("use") else "b", "bbb", "n"
    if record.kind in _SUBDIVISION_TYPE:
        return "d", "bbb", level
    return "a", "aab" if record.kind in NAME_KINDS or record.kind == "place" else "bab", level


def fixed_data(record: Record, has_tracings: bool) -> str:
    type, uses, level = record_type(record)
    # Descriptive cataloguing rules do not apply to subject terms.
    rules = "z" if record.kind in NAME_KINDS or record.kind == "place" else "n"
    return (
        f"{record.created.replace('-', '')[2:8]}n| {type}{rules}znn{uses}"
        f"{_SUBDIVISION_TYPE.get(record.kind, 'n')}{' ' * 10}|{'a' if has_tracings else 'n'} a"
        f"{'a' if record.kind == 'person' else 'n'}{level}     d"
    )


def _number(agency: str, number: str) -> str:
    return f"({agency}){number}" if agency else number


def _filled(start: str, content: Sequence[Subfield]) -> str:
    return data_field(start, "", [subfield for subfield in content if subfield[1]])


def language_mark(language: str, default: str) -> str:
    differs = language and language != default
    return f"{SUBFIELD}7{LANGUAGE_MARK}{marc_code(language)}" if differs else ""


def _is_named(link: Link) -> bool:
    return link.target.heading not in ("", link.target.uri)
