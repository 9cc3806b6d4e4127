"""The Python API. Its methods are grouped by job in `authority.api`."""

import os

from authority.api.browsing import Browsing
from authority.api.cataloguing import Cataloguing
from authority.api.editing import Editing
from authority.api.exchanging import Exchanging
from authority.api.keeping import Keeping
from authority.api.maintaining import Maintaining
from authority.api.reading import Reading
from authority.api.settings import Settings
from thesaurus.records import Part, Record


class AuthorityFile(
    Reading, Browsing, Editing, Maintaining, Exchanging, Cataloguing, Settings, Keeping
):
    """An open authority file. It may be shared between threads.

    A `ref` is a record's id, source 001, URI or exact heading. Every method that writes is one
    transaction and one history entry; with `dry_run=True` it only tells what it would do.
    """


def connect(
    location: str | os.PathLike[str], *, create: bool = True, user: str | None = None
) -> AuthorityFile:
    """Open an SQLite file by its path, or a PostgreSQL database by its URL.

    `user` is the name that the history records; by default RENDSZO_USER, else the login name.
    """
    return AuthorityFile(location, create=create, user=user)


def heading_parts(record: Record) -> tuple[Part, ...]:
    """The typed parts of a record's heading."""
    from authority.marc.headings import parts_of

    return parts_of(record.labels[0], record.kind)


def suggested_variants(record: Record) -> list[str]:
    """The variants that such a heading usually has, and this record lacks."""
    from authority.names.variants import useful_variants

    held = {label.text for label in record.labels} | {link.heading for link in record.links}
    return [
        text for text in useful_variants(heading_parts(record), record.kind) if text not in held
    ]
