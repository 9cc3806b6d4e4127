"""The printed forms of what a file holds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import IO

from authority.formats.exporter import Export
from thesaurus.choices import choice
from thesaurus.collections import Collection
from thesaurus.displays import print_layout
from thesaurus.displays.lists import TITLES, Lists
from thesaurus.errors import NotFoundError
from thesaurus.filing import filing_key, sort_key
from thesaurus.text.messages import _


def print_list(
    export: Export,
    output: IO[bytes],
    form: str,
    html: bool,
    symbols: bool,
    collections: Sequence[Collection],
    language: str,
) -> int:
    choice(form, TITLES, NotFoundError)
    records = list(export.filed_records())
    names = {record.vocabulary for record in records}
    vocabularies = [held for held in export.exported if held.name in names] or export.exported
    order = filing_key(vocabularies[0]) if vocabularies else sort_key()
    if language:
        order = filing_key(replace(vocabularies[0], language=language)) if vocabularies else order
        records.sort(key=lambda record: order(record.heading))
    lists = Lists(records, export.relations, order, symbols, collections)
    page = print_layout.title_page(vocabularies, _(TITLES[form]), lists.legend(form), len(records))
    rows = lists.rows(form)
    pieces = print_layout.html(page, rows, form) if html else print_layout.text(page, rows)
    output.writelines(piece.encode() for piece in pieces)
    return len(records)
