"""The file that a library keeps. What this module exports is public and stable.

>>> with connect("library.rendszo") as file:  # doctest: +SKIP
...     file.lookup("eb")[0].heading
'kutya'
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from authority.api.file import AuthorityFile, connect, heading_parts, suggested_variants
    from authority.api.pages import Page
    from authority.catalogue.offers import Offer, Offers
    from authority.catalogue.tally import Tally
    from authority.catalogue.verification import Checked
    from authority.editing.heading_preview import Coding
    from authority.lookup.alignment import Proposal
    from authority.lookup.duplicates import Duplicate
    from authority.lookup.hits import Hit
    from authority.lookup.tree import Branch
    from authority.reports import (
        CancelledError,
        Conflict,
        ExportReport,
        ImportReport,
        Notice,
        Report,
    )
    from authority.store.journal import Change

__all__ = [
    "AuthorityFile", "Branch", "CancelledError", "Change", "Checked", "Coding", "Conflict",
    "Duplicate", "ExportReport", "Hit", "ImportReport", "Notice", "Offer", "Offers", "Page",
    "Proposal", "Report", "Tally", "connect", "heading_parts", "suggested_variants",
]  # fmt: skip

# Loaded on first use: a look-up has no time for them all, and a helper process needs none.
_HOMES = {
    "api.pages": "Page",
    "lookup.alignment": "Proposal",
    "lookup.tree": "Branch",
    "catalogue.offers": "Offer Offers",
    "catalogue.tally": "Tally",
    "catalogue.verification": "Checked",
    "editing.heading_preview": "Coding",
    "reports": "CancelledError Conflict ExportReport ImportReport Notice Report",
    "api.file": "AuthorityFile connect heading_parts suggested_variants",
    "lookup.duplicates": "Duplicate",
    "lookup.hits": "Hit",
    "store.journal": "Change",
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
