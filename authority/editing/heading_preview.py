"""How a heading would be coded, to show before it is saved."""

from typing import NamedTuple

from authority.formats.marc.fields import MARC21
from authority.formats.marc.headings.coder import Coder, Heading
from authority.formats.marc.headings.reader import parts_of
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.syntaxes.mnemonic import displayed
from authority.lookup import references
from authority.store.loader import Loader
from authority.store.precedents import FilePrecedents
from authority.store.session import Session
from thesaurus.choices import choice
from thesaurus.errors import NotFoundError
from thesaurus.records import KINDS, Part
from thesaurus.vocabulary import LOCAL, Vocabulary


class Coding(NamedTuple):
    """How a heading would be divided into parts and subfields."""

    heading: str
    kind: str
    parts: tuple[Part, ...]
    # As cataloguers write it: `100 1# $aKiss, Anna,$d1939-`.
    field: str
    # For each other reading that the text allows, a sentence on how to choose it.
    doubts: tuple[str, ...]


def coding(
    session: Session, heading: Heading, kind: str | None, name: str | None, ref: str | None
) -> Coding:
    held = Loader(session).briefs([references.find(session, ref)])[0] if ref else None
    name = held.vocabulary if held else name or next(iter(session.vocabularies), LOCAL)
    kind = choice(kind or (held.kind if held else "topic"), KINDS, NotFoundError)
    was, vocabulary = held.label if held else None, session.vocabularies.get(name)
    precedents = (
        FilePrecedents(session, name, parts_of(was, kind) if was else ()) if vocabulary else None
    )
    vocabulary = vocabulary or Vocabulary(name, "hu")
    language = was.language if was else vocabulary.language
    label, kind, typed, doubts = Coder(vocabulary, precedents).code(heading, kind, language, was)
    dialect = typed.dialect if typed and isinstance(heading, str) else vocabulary.dialect or MARC21
    field = displayed(write_heading("1", label, kind, dialect)) if label.text else ""
    return Coding(label.text, kind, parts_of(label, kind), field, doubts)
