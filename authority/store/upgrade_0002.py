"""Bringing a 0001 file's headings into step with how their fields are read now.

Format 0001 showed unpunctuated subfields without punctuation, left out a title's language in $i,
and counted a diacritic as no character. An export matches stored text against a fresh reading of
the source, so the two must agree, in the history too. No record counts as changed.
"""

import json
from collections import defaultdict
from dataclasses import replace
from typing import Any

from sqlalchemy import Table, select, update

from authority.formats.marc.fields import KIND_OF_TAG, MARC21, OSZK
from authority.formats.marc.headings.reader import field_of, heading_codes, read_heading
from authority.formats.marc.record import MarcRecord, heading_tag, subfields, with_subfields
from authority.formats.marc.survey import Survey
from authority.names.msz import is_dates
from authority.store import links, queries, storage
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.rows import LinkRow
from authority.store.schema import conflict, journal
from authority.store.session import Session
from thesaurus.differences import from_json
from thesaurus.records import FORMER, SUBDIVISION_MARK, Label
from thesaurus.text.folding import nfc, split_non_filing
from thesaurus.vocabulary import DIALECTS

# The labels that a record's source now gives, by the text that it gave before.
Readings = dict[str, Label]


def reread(session: Session) -> None:
    changed: dict[int, Readings] = {}
    surveys: dict[str, Survey] = defaultdict(Survey)
    for keys in queries.in_batches(session, Filter(deleted=True)):
        loader = Loader(session)
        sources = loader.sources(keys)
        for key, record in zip(keys, loader.records(keys, links=False), strict=True):
            if record.origin in DIALECTS and key in sources:
                surveys[record.vocabulary].see([sources[key]])
                if found := _readings(sources[key], record.origin, record.labels[0].language):
                    changed[key] = found
            labels = [_label(label, changed.get(key, {})) for label in record.labels]
            if labels != record.labels:
                storage.replace(session, record, replace(record, labels=labels))
    for key, found in changed.items():
        for row in links.outgoing(session, key):
            if row.heading in found and links.remove(session, row):
                links.insert(session, _link(row, found))
    _rewrite(session, journal, ("before", "after"), changed)
    _rewrite(session, conflict, ("ours", "theirs"), changed)
    for name, survey in surveys.items():
        held = session.all_vocabularies[name]
        session.put_vocabulary(
            replace(held, tradition=survey.tradition(held)), name not in session.vocabularies
        )


def _readings(source: str, dialect: str, language: str) -> Readings:
    found: Readings = {}
    for field in MarcRecord.unpack(source).tagged("1", "4", "5", "7"):
        if heading_tag(field) in KIND_OF_TAG and field.count("\x1f") > 1:
            label = read_heading(field, dialect, language)
            if (text := _text_in_0001(field, dialect, language)) != label.text:
                found.setdefault(text, label)
    return found


def _text_in_0001(field: str, dialect: str, language: str) -> str:
    codes = heading_codes(field)
    content = [
        (c, text.strip()) for c, text in subfields(nfc(field)) if c in codes and text.strip()
    ]
    if dialect == OSZK:
        content = [
            ("g" if (c, heading_tag(field)) == ("c", "50") else c, text) for c, text in content
        ]
        return read_heading(with_subfields(field, content), OSZK, language).text
    text = content[0][1] if content else ""
    for code, piece in content[1:]:
        dated = (heading_tag(field), language, code) == ("00", "hu", "d") and is_dates(piece)
        if dated and text[-1] != "," and text.count("(") == text.count(")"):
            piece = f"({piece})"
        text += (SUBDIVISION_MARK if code in "vxyz" else " ") + piece
    return split_non_filing(text)[0]


def _label(label: Label, found: Readings) -> Label:
    if label.coding:
        return read_heading(field_of(label), MARC21, label.language, label.role)
    new = found.get(label.text)
    if new is None or (new.coding and label.role != FORMER):
        return label
    return label._replace(text=new.text, parts=() if label.role == FORMER else new.parts)


def _link(row: LinkRow, found: Readings) -> LinkRow:
    return row._replace(heading=found[row.heading].text) if row.heading in found else row


def _rewrite(
    session: Session, table: Table, columns: tuple[str, str], changed: dict[int, Readings]
) -> None:
    key = list(table.primary_key)
    rows = session.rows(select(table.c.record_id, *(table.c[name] for name in columns), *key))
    for record, *values in rows:
        states = [_state(text, changed.get(record, {})) for text in values[:2]]
        if states != values[:2]:
            same = (column == value for column, value in zip(key, values[2:], strict=True))
            session.run(update(table).where(*same).values(dict(zip(columns, states, strict=True))))


def _state(text: str, found: Readings) -> str:
    """A record or a link, as the journal and the conflicts hold them. Anything else stays."""
    state: Any = json.loads(text)
    if isinstance(state, dict) and "labels" in state:
        state["labels"] = [_label(label, found) for label in from_json(state).labels]
    elif isinstance(state, list) and len(state) == len(LinkRow._fields) and found:
        state = _link(LinkRow(*state), found)
    return json.dumps(state)
