"""The file that a library keeps. What this module exports is public and stable.

>>> with connect("library.rendszo") as file:  # doctest: +SKIP
...     file.lookup("eb")[0].heading
'kutya'
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from authority.api.browsing import Branch, Page
    from authority.catalogue.copying import Offer
    from authority.catalogue.tally import Tally
    from authority.catalogue.verifying import Checked
    from authority.editing.drafting import Coding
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
    "AuthorityFile", "Branch", "CancelledError", "Change", "Checked", "Coding", "Conflict",
    "Duplicate", "ExportReport", "Hit", "ImportReport", "Notice", "Offer", "Page", "Report",
    "Tally", "connect", "heading_parts", "suggested_variants",
]  # fmt: skip

# Loaded on first use: a look-up has no time for them all, and a helper process needs none.
_HOMES = {
    "api.browsing": "Branch Page",
    "catalogue.copying": "Offer",
    "catalogue.tally": "Tally",
    "catalogue.verifying": "Checked",
    "editing.drafting": "Coding",
    "exchange.reports": "CancelledError Conflict ExportReport ImportReport Notice Report",
    "file": "AuthorityFile connect heading_parts suggested_variants",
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
