"""MSZ 3440 as a rule."""

from collections.abc import Iterator

from authority.formats.marc.headings.reader import parts_of
from authority.names.msz_rules import heading_faults
from thesaurus.records import NAME_KINDS, REFERENCE, RETIRED, Record
from thesaurus.rules.findings import WARNING, Fault, Rule


def msz_3440(record: Record) -> Iterator[Fault]:
    label = record.labels[0]
    hungarian_name = record.kind in NAME_KINDS and label.language in ("hu", "")
    bracketed = "(" in label.text or ")" in label.text or record.kind == "meeting" or label.parts
    if hungarian_name and bracketed and record.status not in (REFERENCE, RETIRED):
        for fault in heading_faults(label.text, parts_of(label, record.kind), record.kind):
            yield Fault(f"{label.text}: {fault}", (record.id,))


MSZ_3440: Rule[Record] = Rule("msz-3440", WARNING, msz_3440)
