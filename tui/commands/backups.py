"""backup, restore."""

import click

from thesaurus.text.messages import _, later
from tui.commands.options import flag
from tui.commands.support import command, database, progress_bar, say


@command("backup", later("Copy the whole file, with its history, even while it is in use."))
@click.argument("path", metavar="FILE")
def backup(path: str) -> None:
    with database() as file:
        file.backup(path)
        say(_("Records in {file}: {count}", file=path, count=file.stats()["records"]))


@command("restore", later("Restore a backup, also from SQLite to PostgreSQL or back."))
@click.argument("path", metavar="FILE")
@flag("--replace", later("Overwrite a file that is not empty."))
def restore(path: str, replace: bool) -> None:
    with database(create=True) as file:
        with progress_bar() as progress:
            file.restore(path, replace=replace, progress=progress)
        say(_("Records in {file}: {count}", file=file.name, count=file.stats()["records"]))
