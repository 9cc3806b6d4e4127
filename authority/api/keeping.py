"""Backups."""

import os

from authority.api.base import OpenFile, Path
from thesaurus.text.errors import RefusedError
from thesaurus.text.messages import _


class Keeping(OpenFile):
    def backup(self, path: Path) -> None:
        """A whole copy with ids and history, even while the file is in use. It opens as it is."""
        from authority.exchange.output import stand_in
        from authority.store import copies

        name = self._backup_name(path)
        if os.path.exists(f"{name}-wal"):
            raise RefusedError(_("{file} is being read here. Choose another name.", file=name))
        with stand_in(name) as partial:
            copies.back_up(self._database, partial)

    def restore(self, path: Path, *, replace: bool = False) -> None:
        """Make this file what the backup is. One that is not empty needs `replace`."""
        from authority.store import copies

        copies.restore(self._database, self._backup_name(path), replace)

    def _backup_name(self, path: Path) -> str:
        if "://" in os.fspath(path) or (os.path.exists(path) and not os.path.isfile(path)):
            raise RefusedError(
                _("A backup is a file. Name one, and give a database's address with --db.")
            )
        self._refuse_overwriting(path)
        return os.fspath(path)
