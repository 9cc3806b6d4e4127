"""The heading fields of a MARC bibliographic record, read and corrected."""

import re
from collections.abc import Sequence

from authority.catalogue.fields import SYSTEMS, heading_field, identifier
from authority.catalogue.verdicts import CORRECTABLE, Judge, Used, Verdict, match_key
from authority.formats.marc.fields import HEADING_TAGS, KIND_OF_TAG, MARC21, OSZK
from authority.formats.marc.headings.reader import heading_codes
from authority.formats.marc.record import (
    MarcRecord,
    Subfield,
    block_of,
    data_field,
    heading_tag,
    indicator1,
    indicator2,
    subfields,
    tag_of,
    value,
    values,
)
from thesaurus.records import NAME_KINDS, Brief
from thesaurus.text.folding import nfc, split_non_filing
from thesaurus.vocabulary import Vocabulary

TAGS = {
    *(block + tag for block in "1678" for tag in ("00", "10", "11", "30")),
    "648", "650", "651", "655",
}  # fmt: skip
_CLOSING = re.compile(r"\s*[,.;:]$")


def dialect_of(records: Sequence[MarcRecord]) -> str:
    """HUNMARC keeps forenames in $j."""
    names = [field for record in records for field in record.tagged("100", "600", "700")]
    return OSZK if sum("\x1fj" in field for field in names) * 5 > len(names) else MARC21


def _groups(field: str) -> list[list[int]]:
    """The places of the main heading's subfields, then of each subdivision."""
    # $u is an affiliation and $h a medium; outside 6XX, $v is a volume and $x an ISSN.
    codes = heading_codes(field) - set("uh" if block_of(field) == "6" else "uhvxyz")
    groups: list[list[int]] = []
    for at, (code, text) in enumerate(subfields(field)):
        if code in codes and text.strip():
            if code in "vxyz" or not groups:
                groups.append([])
            groups[-1].append(at)
    return groups


def used_in(field: str) -> Used | None:
    content = subfields(split_non_filing(nfc(field))[0])
    pieces = tuple(" ".join(content[at][1].strip() for at in group) for group in _groups(field))
    kinds = (
        ("person", "family") if heading_tag(field) == "00" else (KIND_OF_TAG[heading_tag(field)],)
    )
    system = (
        (SYSTEMS.get(indicator2(field)) or value(field, "2").strip(" ."))
        if block_of(field) == "6"
        else ""
    )
    return Used(pieces, kinds, system, tuple(values(field, "0"))) if pieces else None


def can_correct(field: str, verdict: Verdict) -> bool:
    """Only a subject can become several fields, or change its kind."""
    one_name = len(verdict.candidates) == 1 and verdict.candidates[0].kind in NAME_KINDS
    same_tag = one_name and heading_field(block_of(field), verdict.candidates[0])[:3] == tag_of(
        field
    )
    return verdict.status in CORRECTABLE and (block_of(field) == "6" or same_tag)


class Corrector:
    def __init__(self, judge: Judge, vocabularies: dict[str, Vocabulary], dialect: str) -> None:
        self._judge, self._vocabularies, self._dialect = judge, vocabularies, dialect

    def corrected(self, record: MarcRecord, verdicts: dict[int, Verdict]) -> MarcRecord:
        """`verdicts` has those of the fields to correct, by their place."""
        seen = {
            _sameness(f)
            for at, f in enumerate(record.fields)
            if tag_of(f) in TAGS and at not in verdicts
        }
        fields = []
        for at, field in enumerate(record.fields):
            if at not in verdicts:
                fields.append(field)
                continue
            for brief in verdicts[at].candidates:
                new = self._field(field, verdicts[at], brief)
                if _sameness(new) not in seen:
                    seen.add(_sameness(new))
                    fields.append(new)
        return MarcRecord(record.leader, fields, record.where)

    def _field(self, field: str, verdict: Verdict, brief: Brief) -> str:
        old, heading = subfields(field), heading_field(block_of(field), brief, self._dialect)
        replaced = [at for group in _groups(field)[: verdict.length] for at in group]
        new = subfields(heading)
        new[-1] = new[-1][0], new[-1][1] + _closing(field, replaced[-1], new[-1][1])
        rest = [
            subfield for at, subfield in enumerate(old) if at > replaced[0] and at not in replaced
        ]
        content = [s for s in (*old[: replaced[0]], *new, *rest) if not self._names_ours(s)]
        number = identifier(brief, self._vocabularies[brief.vocabulary], self._dialect)
        last = next((at for at, (code, _text) in enumerate(content) if code == "2"), len(content))
        content.insert(last if last > len(new) - 1 else len(content), ("0", number))
        indicators = (
            indicator1(field) + indicator2(heading)
            if tag_of(heading) == "830"
            else indicator1(heading) + indicator2(field)
        )
        return data_field(tag_of(heading), indicators, content)

    def _names_ours(self, subfield: Subfield) -> bool:
        return subfield[0] == "0" and self._judge.record_named(subfield[1]) is not None


def _closing(field: str, at: int, new: str) -> str:
    """The mark after a new heading that ends where the old one's subfield did."""
    (_code, old), *rest = subfields(field)[at:]
    found = _CLOSING.search(old)
    mark, following = found[0] if found else "", rest[0][0] if rest else ""
    is_punctuated = any(text.rstrip().endswith(",") for _code, text in subfields(field)[:at])
    if old.rstrip().endswith("-") and is_punctuated:
        # An open date stands for the mark that would follow it.
        is_relator = following == HEADING_TAGS[heading_tag(field)].relator
        mark = "," if is_relator else "." * (following in ("t", "k"))
    absorbing = {".": (".", "-", "?", ")"), ",": ("-",)}.get(mark, ())
    return "" if new.endswith(absorbing) else mark


def _sameness(field: str) -> tuple[object, ...]:
    said = " ".join(text for code, text in subfields(field) if code not in "01")
    return tag_of(field), indicator2(field), match_key(said)
