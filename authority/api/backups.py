"""Backups."""

import os

from authority.api.base import OpenFile, Path
from authority.reports import Progress, silent
from thesaurus.errors import RefusedError
from thesaurus.text.messages import _


class Backups(OpenFile):
    def backup(self, path: Path) -> None:
        """Copy the whole file to a `path`, even while it is in use. The copy opens as it is. Raises
        RefusedError if the path is this file or one in use.

        >>> file.backup("monday.rendszo")
        """
        from authority.formats.output import stand_in
        from authority.store import backups

        name = self._backup_name(path)
        if os.path.exists(f"{name}-wal"):
            raise RefusedError(_("{file} is being read here. Choose another name.", file=name))
        with stand_in(name) as partial:
            backups.back_up(self._database, partial)

    def restore(self, path: Path, *, replace: bool = False, progress: Progress = silent) -> None:
        """Make this file what the backup at a `path` is. Raises RefusedError if this one is not
        empty, unless `replace`.

        >>> file.backup("monday.rendszo")
        >>> file.restore("monday.rendszo", replace=True)
        """
        from authority.store import backups

        backups.restore(self._database, self._backup_name(path), replace, progress)

    def _backup_name(self, path: Path) -> str:
        if "://" in os.fspath(path) or (os.path.exists(path) and not os.path.isfile(path)):
            raise RefusedError(
                _("A backup is a file. Name one, and give a database's address with --db.")
            )
        self._refuse_overwriting(path)
        return os.fspath(path)
