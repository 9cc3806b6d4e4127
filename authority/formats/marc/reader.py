"""What a MARC authority record means, field by field."""

import re
from collections.abc import Callable, Sequence
from collections.abc import Mapping as Table
from functools import lru_cache

from authority.formats.marc import fixed_data
from authority.formats.marc.facts import slots
from authority.formats.marc.fields import FIELDS, KIND_OF_TAG, OSZK, Meaning, row_of
from authority.formats.marc.headings.reader import heading_text, kind_of, read_heading
from authority.formats.marc.record import (
    SUBFIELD,
    MarcRecord,
    block_of,
    heading_tag,
    subfields,
    uri_in,
    value,
    values,
)
from thesaurus.errors import InputError
from thesaurus.facts import most_exact, usual_uses
from thesaurus.matching import AS_VARIANTS
from thesaurus.records import (
    AUTHORISED,
    CANDIDATE,
    DDC,
    EQUIVALENT,
    ETO,
    HEADING,
    HIDDEN,
    KINDS,
    LCC,
    MATCHES,
    REFERENCE,
    RETIRED,
    VARIANT,
    Brief,
    Item,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Part,
    Record,
)
from thesaurus.relations import REFERS_TO, REPLACED_BY, SKOS, USE, USED_FOR, Relations
from thesaurus.text.folding import nfc
from thesaurus.text.languages import language_tag
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

NOTE_CODES = "abiuv"
_NOTE_TEXTS = re.compile(f"{SUBFIELD}[{NOTE_CODES}]([^{SUBFIELD}]*)").findall
# MARC's provenance code for the language of a field's data.
LANGUAGE_MARK = "(dpeloe)"
MATCH_URIS = {match: f"{SKOS}{match}Match" for match in MATCHES}
# MARC's codes for how another thesaurus's heading stands to ours.
MATCH_CODES = {"exact": "=EQ", "close": "~EQ", "broad": "BM", "narrow": "NM", "related": "RM"}
_MATCH_OF = {code: match for codes in (MATCH_URIS, MATCH_CODES) for match, code in codes.items()}
DELETED = "dxso"
# Between the first and the last class number of a span.
SPAN = "-"
_MARC21_W = {"g": "BT", "h": "NT", "a": "earlier", "b": "later"}
_RELATOR, _IDENTIFIER = SUBFIELD + "4", SUBFIELD + "0"
_GND = {"obge": "BTG", "obpa": "BTP", "obin": "BTI", "obal": "BT"}


class MarcReader:
    def __init__(self, dialect: str, vocabulary: Vocabulary, relations: Relations) -> None:
        self.dialect = dialect
        self._language = vocabulary.language
        self._base = vocabulary.source_base
        self._relations = relations
        self._uses = relations.codes(USE)
        # MARC 21's $w is positional, and only its first place is the relation.
        oszk = {w: r.code for w, r in relations.by_oszk.items() if r.family not in (USE, USED_FOR)}
        self._codes, self._code_width = (oszk, 2) if dialect == OSZK else (_MARC21_W, 1)
        self._labelled = () if dialect == OSZK else ("r", "i")
        self._rows = FIELDS[dialect]
        readers: dict[Meaning, Callable[[str], Sequence[Item]]] = {
            Meaning.VARIANT: self._see_from,
            Meaning.LINK: self._see_also,
            Meaning.EQUIVALENT: self._equivalent,
            Meaning.NOTE: self._note,
            Meaning.EXPLANATION: self._explanation,
            Meaning.NOTATION: self._notation,
            Meaning.IDENTIFIER: _slotted,
            Meaning.FACT: _facts,
            Meaning.SCRIPT: self._script,
            Meaning.SUCCESSORS: self._successors,
            Meaning.LOCAL_LINK: self._local_link,
        }
        self._readers = {
            t: readers[r.meaning] for t, r in self._rows.items() if r.meaning in readers
        }

    def read(self, marc: MarcRecord) -> Record:
        """A record that only tells of a deletion has no heading. Its label is empty."""
        record = Record("", origin=self.dialect)
        heading, fixed, kind = None, "", ""
        readers = self._readers
        for field in marc.fields:
            tag = field[:3]
            if reader := readers.get(tag):
                for item in reader(field):
                    record.add(item)
            elif tag[0] == "1" and heading is None and tag.isdigit():
                heading = field
            elif tag == "001":
                record.number = nfc(field[3:]).strip()
            elif tag == "003":
                record.agency = nfc(field[3:]).strip()
            elif tag == "005":
                record.source_modified = fixed_data.read_modified(field[3:])
            elif tag == "008":
                fixed = field[3:]
            elif tag == "040":
                record.thesaurus = nfc(value(field, "f"))
            elif tag == "075" and value(field, "2") == "rendszo":
                kind = value(field, "a")
        label = read_heading(heading, self.dialect, self._language) if heading else Label("")
        if not (label.text or (marc.leader[5] in DELETED and record.number)):
            raise InputError(_("The record has no heading (1XX)."), marc.where)
        record.labels.insert(0, label)
        record.kind = kind if kind in KINDS else kind_of(heading or "")
        record.status = self._status(marc, fixed, record)
        usual = usual_uses(record.kind, record.status)
        record.uses = fixed_data.read_uses(fixed[9:10], fixed[14:17], usual)
        record.thesaurus = fixed_data.SYSTEMS.get(fixed[11:12], record.thesaurus)
        if heading and heading.startswith("162") and not record.thesaurus:
            # The Library of Congress names its thesaurus of instruments as if it were a rule.
            record.thesaurus = value("".join(marc.tagged("040")), "e")
        record.source_created = fixed_data.read_created(fixed)
        if len(record.facts) > 1:
            record.facts = most_exact(record.facts)
        if self._base and record.mappings:
            self._take_own_uri(record)
        if marc.fields[-1] >= "9" and marc.tagged("950"):
            self._drop_restatements(record, marc)
        return record

    def items(self, field: str) -> Sequence[Item]:
        """What one field, other than the heading, states."""
        reader = self._readers.get(field[:3])
        return reader(field) if reader else ()

    def _status(self, marc: MarcRecord, fixed: str, record: Record) -> str:
        if marc.leader[5] in DELETED:
            return RETIRED
        relations = {link.relation for link in record.links}
        if fixed[9:10] in ("b", "c", "g") or not relations.isdisjoint(self._uses):
            return REFERENCE
        if REPLACED_BY in relations:
            return RETIRED
        proposed = fixed[33:34] == "c" and CANDIDATE in [value(f, "4") for f in marc.tagged("950")]
        return CANDIDATE if proposed else AUTHORISED

    def _take_own_uri(self, record: Record) -> None:
        if record.mappings[0].uri.startswith(self._base):
            record.uri = record.mappings.pop(0).uri

    def _drop_restatements(self, record: Record, marc: MarcRecord) -> None:
        """Our own 260 or 664 ends with prose for the links in 950; that is no explanation."""
        traced = {link.heading for link in record.related(*AS_VARIANTS)}
        record.labels = [x for x in record.labels if x.role != VARIANT or x.text not in traced]
        used = [link.heading for link in record.related(*self._uses)]
        for at, note in enumerate(record.notes):
            if used and note.type == "see" and note.headings[-len(used) :] == used:
                parts = note.parts[: -2 * len(used)]
                record.notes[at : at + 1] = [Note.from_parts("see", parts, note.language)] * bool(
                    parts
                )
                quoted = {heading for kept in record.notes for heading in kept.headings}
                record.links = [
                    x for x in record.links if x.relation != REFERS_TO or x.heading in quoted
                ]
                return

    def _language_of(self, field: str, default: str) -> str:
        if SUBFIELD + "7" + LANGUAGE_MARK in field:
            return language_tag(value(field, "7" + LANGUAGE_MARK))
        return default

    def _see_from(self, field: str) -> Sequence[Item]:
        relation = self._relations.by_oszk.get(value(field, "w")) if self.dialect == OSZK else None
        if relation and relation.family in (USE, USED_FOR):
            return self._link(relation.code, field)
        language = self._language_of(field, self._language)
        role = HIDDEN if is_hidden(field, self.dialect) else VARIANT
        label = read_heading(field, self.dialect, language, role)
        return (label,) if label.text else ()

    def _script(self, field: str) -> Sequence[Item]:
        """A heading or a variant in another script is a variant."""
        partner = as_partner(field)
        is_name = block_of(partner) in "14" and heading_tag(partner) in KIND_OF_TAG
        stated = self._see_from("4" + partner[1:]) if is_name else ()
        return [item for item in stated if isinstance(item, Label)]

    def _see_also(self, field: str) -> Sequence[Item]:
        return (_RELATOR in field and _slotted(field)) or self.as_link(field)

    def as_link(self, field: str) -> Sequence[Item]:
        """A 5XX as a link, even if it is one that states a fact."""
        code = value(field, "w")
        relation = self._stated_relation(field) if _RELATOR in field else None
        if relation is None:
            labelled = code[:1] in self._labelled and (value(field, "i") or value(field, "4"))
            relation = "role" if labelled else self._codes.get(code[: self._code_width], "RT")
        if relation != "role":
            return self._link(relation, field)
        # In HUNMARC an $i after the heading is the language of a title.
        before = field.partition(SUBFIELD + "a")[0] if self.dialect == OSZK else field
        phrase = value(before, "i") or value(field, "4")
        known = phrase in self._relations.by_uri
        return self._link(relation, field, "" if known else nfc(phrase).strip(" :"))

    def _link(self, relation: str, field: str, phrase: str = "") -> Sequence[Item]:
        text = heading_text(field, self.dialect, self._language)
        if _IDENTIFIER not in field:
            return (Link(relation, Brief(text, kind_of(field)), phrase),) if text else ()
        target = target_of(text, kind_of(field), values(field, "0"))
        return (Link(relation, target, phrase),) if target.name else ()

    def _stated_relation(self, field: str) -> str | None:
        for code in values(field, "4"):
            relation = self._relations.by_uri.get(code)
            if relation and relation.family not in (USE, USED_FOR):
                return relation.code
            if code in _GND:
                return _GND[code]
        return None

    def _local_link(self, field: str) -> Sequence[Item]:
        if match := _MATCH_OF.get(value(field, "4")):
            return [Mapping(text, match, code == "1") for code, text in subfields(field)[1:]]
        relation = self._relations.get(value(field, "4"))
        target = target_of(nfc(value(field, "a")).strip(), "", values(field, "0"))
        known = relation and relation.code == value(field, "4") and target.name
        return (Link(relation.code, target, value(field, "i")),) if relation and known else ()

    def _equivalent(self, field: str) -> Sequence[Item]:
        if value(field, "2").lower() == ETO:
            return self._notation(field)
        match = next(filter(None, map(_MATCH_OF.get, values(field, "4"))), "")
        if match == "" and (forms := _slotted(field)):
            return forms
        label = self.as_label(field)
        mappings = [
            Mapping(uri, match or ("exact" if value(field, "4") == "EQ" else "close"), code == "1")
            for code, text in subfields(field)
            if code in ("0", "1") and (uri := uri_in(text))
        ]
        if not label.text:
            return mappings
        # Another vocabulary's heading is no name of ours, unless it is given as a translation.
        if match in ("broad", "narrow", "related") or (match and mappings and not label.language):
            return [one.labelled(label.text) for one in mappings or [Mapping(label.text, match)]]
        return [label, *mappings]

    def as_label(self, field: str) -> Label:
        """The heading of a 7XX."""
        language = self._language_of(field, language_tag(value(field, "9")))
        return read_heading(field, self.dialect, language, EQUIVALENT)

    def _notation(self, field: str) -> Sequence[Item]:
        number = nfc(value(field, "a") + "".join(values(field, "x"))).strip()
        row = self._rows[field[:3]]
        if row.type in (LCC, DDC) and value(field, "b"):
            number += SPAN + nfc(value(field, "b"))
        scheme = (row.type or value(field, "2")) if row.meaning == Meaning.NOTATION else ETO
        return (Notation(number, scheme),) if number else ()

    def _note(self, field: str) -> Sequence[Item]:
        text = nfc(" ".join(filter(None, map(str.strip, _NOTE_TEXTS(field)))))
        language = self._language_of(field, self._language)
        return (Note(self._rows[field[:3]].type, text, language),) if text else ()

    def _explanation(self, field: str) -> Sequence[Item]:
        parts = explanation_parts(field)
        note = Note.from_parts(self._rows[field[:3]].type, parts, self._language)
        return [note, *(Link(REFERS_TO, Brief(text)) for text in note.headings)] if parts else ()

    def _successors(self, field: str) -> Sequence[Item]:
        targets: list[tuple[str, list[str]]] = []
        # A $0 follows its heading. In the GND it leads, and may stand alone.
        content = [s for s in subfields(nfc(field)) if s[0] in ("a", "0") and s[1].strip()]
        number_leads = bool(content) and content[0][0] == "0"
        for code, text in content:
            if not targets or (targets[-1][0] and (code == "a" or number_leads)):
                targets.append(("", []))
            if code == "a":
                targets[-1] = text.strip(), targets[-1][1]
            else:
                targets[-1][1].append(text)
        prose = nfc(" ".join(values(field, "i"))).strip()
        if not targets:
            return (Note("change", prose, self._language),) if prose else ()
        return [Link(REPLACED_BY, target_of(text, "", numbers)) for text, numbers in targets]


def _slotted(field: str) -> Sequence[Item]:
    return [slot.item for slot in slots(field)]


# Languages, genders, occupations and years recur from record to record.
@lru_cache(maxsize=2048)
def _facts(field: str) -> Sequence[Item]:
    return _slotted(field)


def is_hidden(field: str, dialect: str) -> bool:
    """The fourth place of $w says that the reference is not to be displayed."""
    return dialect != OSZK and value(field, "w")[3:4] in ("a", "b", "c", "d")


def as_partner(field: str) -> str:
    """An 880 under the tag of the field that it gives in another script."""
    return value(field, "6")[:3].ljust(3) + field[3:]


def reader_for(
    record: Record, dialect: str, vocabularies: Table[str, Vocabulary], relations: Relations
) -> MarcReader:
    """Reads a record's fields as they were read when it came, in the language that it got then."""
    base = vocabularies[record.vocabulary].source_base
    return _reader(dialect, record.labels[0].language, base, relations)


@lru_cache(maxsize=16)
def _reader(dialect: str, language: str, base: str, relations: Relations) -> MarcReader:
    return MarcReader(dialect, Vocabulary("", language, source_base=base), relations)


def explanation_codes(field: str) -> tuple[str, str]:
    """The subfields of its text and of its headings. OSZK files write a 66X as a 260."""
    return ("i", "a") if row_of(field).text == "i" or SUBFIELD + "i" in field else ("a", "b")


def explanation_parts(field: str) -> tuple[Part, ...]:
    heading_code = explanation_codes(field)[1]
    parts: list[Part] = []
    for code, raw in subfields(nfc(field)):
        text = raw.strip()
        if not text or not code.isalpha():
            continue
        if code == "t" and parts:
            parts[-1] = Part(parts[-1].type, f"{parts[-1].value} {text}")
        else:
            parts.append(Part(HEADING if code == heading_code else "text", text))
    return tuple(parts)


def target_of(heading: str, kind: str, identifiers: Sequence[str]) -> Brief:
    """A link's target from its text and its $0s."""
    uri = number = agency = ""
    for identifier in identifiers:
        if found := uri_in(identifier):
            uri = uri or found
        elif not number:
            agency, _mark, number = identifier.rpartition(")")
    return Brief(heading, kind, uri, number.strip(), agency.strip(" ("))
