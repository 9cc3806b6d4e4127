"""The file that a library keeps. What this module exports is public and stable.

>>> with connect("library.rendszo") as file:  # doctest: +SKIP
...     file.lookup("eb")[0].heading
'kutya'
"""

from importlib import import_module

from authority.api.browsing import Branch, Page
from authority.exchange.reports import (
    CancelledError,
    Conflict,
    ExportReport,
    ImportReport,
    Notice,
    Report,
)
from authority.file import AuthorityFile, connect, heading_parts, suggested_variants
from authority.lookup.duplicates import Duplicate
from authority.lookup.hits import Hit
from authority.store.journal import Change

__all__ = [
    "AuthorityFile",
    "Branch",
    "CancelledError",
    "Change",
    "Conflict",
    "Duplicate",
    "ExportReport",
    "Hit",
    "ImportReport",
    "Notice",
    "Page",
    "Report",
    "connect",
    "heading_parts",
    "suggested_variants",
]

# Public too, but their modules cost more to import than a look-up may.
_LATE = {"Checked": "verifying", "Offer": "copying", "Tally": "tally"}


def __getattr__(name: str) -> object:
    if name not in _LATE:
        raise AttributeError(name)
    return getattr(import_module(f"authority.catalogue.{_LATE[name]}"), name)
