"""Labels that release 0.1 flattened: it parsed an edited text anew and forgot the subfields."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from authority.formats.marc.fields import MARC21, TAG_OF_KIND
from authority.formats.marc.headings.coder import Coder
from authority.formats.marc.headings.typed_fields import is_typed_field
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.record import data_field
from authority.formats.marc.syntaxes.mnemonic import displayed
from authority.names.msz import parse_heading
from authority.names.parts import SUBDIVISIONS
from thesaurus.errors import RefusedError
from thesaurus.records import FORMER, HEADING, RETIRED, Label, Record
from thesaurus.rules.findings import WARNING, Fault, Repair, Rule
from thesaurus.successors import successors
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary


class Revised(NamedTuple):
    # The record after each change, oldest first.
    states: list[Record]
    vocabulary: Vocabulary
    coder: Coder


def heading_coding(revised: Revised) -> Iterator[Fault]:
    record = revised.states[-1]
    dialect = record.origin or revised.vocabulary.dialect or MARC21
    for label, right in _replayed(revised).items() if record.status != RETIRED else ():
        block = "1" if label.role == HEADING else "4"
        fields = [displayed(write_heading(block, x, record.kind, dialect)) for x in (label, right)]
        if label in record.labels and fields[0] != fields[1]:
            message = _(
                "“{text}” has lost its subfields: it is {field}, and should be {right}.",
                text=label.text,
                field=fields[0],
                right=fields[1],
            )
            yield Fault(message, (record.id,), Repair(label, right))


def _replayed(revised: Revised) -> dict[Label, Label]:
    """Each label that was made from text, with the coding that the same edits would give it now."""
    first, right = revised.states[0], dict[Label, Label]()
    typed_anew = not revised.coder.is_msz
    for label in first.labels if not first.origin else ():
        if _is_parsed(label, first) and (typed_anew or is_typed_field(label.text)):
            right[label] = _coded(revised, label, first.kind, None)
    for before, after in pairwise(revised.states):
        gone, come = (
            [label for label in one.labels if label not in other.labels and label.role != FORMER]
            for one, other in ((before, after), (after, before))
        )
        pairs = [*successors(gone, come), (before.labels[0], after.labels[0])]
        for was, new in pairs:
            if isinstance(was, Label) and isinstance(new, Label) and was != new:
                if (
                    was.text == new.text
                    and was in right
                    and (was.parts, was.coding) == (new.parts, new.coding)
                ):
                    right[new] = right[was]._replace(role=new.role)
                elif was.text != new.text and new not in right and _is_parsed(new, after):
                    old = right.get(was) or _as_read(was, before)
                    right[new] = _coded(revised, new, after.kind, old)
    return right


def _is_parsed(label: Label, record: Record) -> bool:
    """Whether it has no division but the one that its text gives. Any other was chosen."""
    parsed = parse_heading(label.text, record.kind)
    main = [part for part in label.parts if part.type not in SUBDIVISIONS]
    # An edit of a MARC 21 heading now gives it a coding, also if its subdivisions were chosen.
    tail = label.parts[len(main) :] * (record.origin != MARC21)
    is_undivided = len(main) < 2 or main == list(parsed[: len(main)])
    return not label.coding and is_undivided and parsed[len(parsed) - len(tail) :] == tail


def _as_read(label: Label, record: Record) -> Label:
    if record.origin != MARC21 or label.coding or label.parts:
        return label
    return label._replace(coding=data_field(TAG_OF_KIND[record.kind], "  ", [("a", label.text)]))


def _coded(revised: Revised, label: Label, kind: str, was: Label | None) -> Label:
    made_by_msz = revised.coder.is_msz and not revised.states[0].origin
    if made_by_msz and was and not was.coding and not is_typed_field(label.text):
        # It never had subfields to lose.
        return label
    try:
        coded = revised.coder.code(label.text, kind, label.language, was)
    except RefusedError:
        return label
    return coded.label._replace(role=label.role)


HEADING_CODING: Rule[Revised] = Rule("heading-coding", WARNING, heading_coding)
