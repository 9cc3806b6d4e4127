"""An open file and its transactions."""

import gc
import getpass
import os
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import IO, TYPE_CHECKING, Self

from authority.reports import Progress, silent
from authority.store.database import Database
from authority.store.session import Session
from thesaurus.choices import checked_tag
from thesaurus.errors import RefusedError
from thesaurus.text.messages import _

if TYPE_CHECKING:
    from authority.editing.editor import Editor


Path = str | os.PathLike[str]
_RARELY = 1_000_000


class OpenFile:
    def __init__(
        self,
        location: str | os.PathLike[str],
        *,
        create: bool = True,
        user: str | None = None,
        progress: Progress = silent,
    ) -> None:
        self._database = Database(location, create, progress)
        self.user = (
            user or os.environ.get("RENDSZO_USER") or self._database.url.username or _login()
        )

    @property
    def name(self) -> str:
        """The file's path, or its URL without the password.

        >>> file.name.endswith(".rendszo")
        True
        """
        return self._database.name

    @property
    def kept_before_upgrade(self) -> str | None:
        """If opening the file upgraded it: the path of the backup that was taken first.

        >>> file.kept_before_upgrade is None
        True
        """
        return self._database.kept_before_upgrade

    def close(self) -> None:
        """Release the file. Leaving a `with` block does it too.

        >>> file.close()
        """
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _showing(self, language: str | None) -> "AbstractContextManager[Session]":
        return self._database.reading(checked_tag(language) if language else "")

    @contextmanager
    def _changing(
        self, action: str, dry_run: bool = False, checking_keys: bool = True
    ) -> Iterator["Editor"]:
        from authority.editing.editor import Editor
        from authority.editing.history import differences

        with few_collections(), self._database.writing(not dry_run, checking_keys) as session:
            editor = Editor(session, self.user, action)
            yield editor
            if editor.finish():
                editor.change.differences = differences(session, editor.change, editor.steps)

    @contextmanager
    def _output(self, output: Path | IO[bytes], inputs: Sequence[str] = ()) -> Iterator[IO[bytes]]:
        from authority.formats.output import replacing

        if not isinstance(output, str | os.PathLike):
            yield output
            return
        self._refuse_overwriting(output, inputs)
        with replacing(output) as file:
            yield file

    def _refuse_overwriting(self, path: Path, inputs: Sequence[str] = ()) -> None:
        for name in (self.name, *inputs):
            if os.path.exists(path) and os.path.exists(name) and os.path.samefile(path, name):
                raise RefusedError(_("{file} is being read here. Choose another name.", file=name))


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "?"


@contextmanager
def few_collections() -> Iterator[None]:
    """Bulk work makes millions of objects and no cycles; collecting them is a third of its time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_RARELY)
    try:
        yield
    finally:
        # Where two threads overlap, only the first knows the usual thresholds.
        if thresholds[0] != _RARELY:
            gc.set_threshold(*thresholds)
