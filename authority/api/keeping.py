"""Backups."""

import os
import secrets
from contextlib import suppress

from authority.api.base import OpenFile, Path
from thesaurus.text.errors import RendszoError
from thesaurus.text.messages import _


class Keeping(OpenFile):
    def backup(self, path: Path) -> None:
        """A whole copy with ids and history, even while the file is in use. It opens as it is."""
        from authority.store import copies

        self._refuse_overwriting(path)
        partial = f"{os.fspath(path)}.{secrets.token_hex(4)}.part"
        try:
            if os.path.exists(f"{os.fspath(path)}-wal"):
                raise RendszoError(_("{file} is being read here. Choose another name.", file=path))
            copies.back_up(self._database, partial)
            os.replace(partial, path)
        except OSError as error:
            raise RendszoError(
                _("{file} cannot be written: {cause}.", file=path, cause=error.strerror)
            ) from error
        finally:
            with suppress(OSError):
                os.remove(partial)

    def restore(self, path: Path, *, replace: bool = False) -> None:
        """Make this file what the backup is. One that is not empty needs `replace`."""
        from authority.store import copies

        self._refuse_overwriting(path)
        copies.restore(self._database, os.fspath(path), replace)
