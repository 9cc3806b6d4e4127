"""The Python API. Its methods are grouped by job in `authority.api`."""

import os

from authority.api.backups import Backups
from authority.api.catalogue import Catalogue
from authority.api.edits import Edits
from authority.api.exchange import Exchange
from authority.api.lookup import Lookup
from authority.api.maintenance import Maintenance
from authority.api.pages import Pages
from authority.api.settings import Settings
from authority.api.several import Several
from authority.api.thesauri import Thesauri
from authority.reports import Progress, silent
from thesaurus.records import Part, Record


class AuthorityFile(
    Lookup, Pages, Edits, Maintenance, Several, Exchange, Catalogue, Thesauri, Settings, Backups
):
    """An open authority file. It may be shared between threads.

    These arguments mean the same in every method:

    - `ref` is a record's id, source 001, URI or exact heading. It raises NotFoundError if it names
      no record, and AmbiguousError if it names several.
    - `vocabulary`, `kind` and `status` narrow what is read, or say where a new record goes. An
      unknown one raises NotFoundError.
    - `collection` narrows to the members of the one with that name, nested ones included.
    - `language` shows headings in that language. One that has none is marked: `kutya [hu]`.
    - `dry_run` tells what a method would do. Otherwise each that writes is one transaction and one
      history entry, and changes nothing if it raises.
    - `progress` is called with the stage, and how much of how much is done.

    Any method raises StoreError if the file is busy or out of reach. The examples are on a `file`
    that holds `tests/examples/oszk.mrk`.
    """


def connect(
    location: str | os.PathLike[str],
    *,
    create: bool = True,
    user: str | None = None,
    progress: Progress = silent,
) -> AuthorityFile:
    """Open an SQLite file by its path, or a PostgreSQL database by its URL. Raises StoreError if it
    cannot be opened, or is missing and `create` is false. `user` is the name that the history
    records; by default RENDSZO_USER, else the login name. A file of an older release is backed up
    and upgraded, with `progress`.

    >>> with connect(file.name, create=False) as again:
    ...     again.record("kutya").kind
    'topic'
    """
    return AuthorityFile(location, create=create, user=user, progress=progress)


def heading_parts(record: Record) -> tuple[Part, ...]:
    """The typed parts of a `record`'s heading.

    >>> heading_parts(file.record("Rejtő Jenő"))[1]
    Part(type='forename', value='Jenő')
    """
    from authority.formats.marc.headings.reader import parts_of

    return parts_of(record.labels[0], record.kind)


def suggested_variants(record: Record) -> list[str]:
    """The variants that such a heading usually has, and this `record` lacks.

    >>> suggested_variants(file.record("Rejtő Jenő"))
    ['Rejtő, Jenő']
    """
    from authority.names.variants import useful_variants

    held = {label.text for label in record.labels} | {link.heading for link in record.links}
    return [
        text for text in useful_variants(heading_parts(record), record.kind) if text not in held
    ]
