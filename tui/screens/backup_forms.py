"""Backing the file up, and restoring it."""

from datetime import date

from authority import AuthorityFile
from authority.reports import Progress
from thesaurus.text.messages import _
from tui.screens.dialog import Menu
from tui.screens.transfer import Transfer


class BackupForm(Transfer):
    def __init__(self, file: AuthorityFile) -> None:
        super().__init__(file, _("Back up the file"), _("Save"), "")
        self.path.value = f"{date.today()}.rendszo"

    def submit(self) -> None:
        self.when_writable(self.path.value, self._write)

    def _write(self, path: str) -> None:
        def back_up(_progress: Progress) -> int:
            self.file.backup(path)
            return int(self.file.stats()["records"])

        self.transfer(
            back_up,
            lambda count: [_("Records in {file}: {count}", file=path, count=count)],
        )


class RestoreForm(Transfer):
    def __init__(self, file: AuthorityFile) -> None:
        super().__init__(
            file, _("Restore a backup"), _("Restore"), _("Type a path, or choose below")
        )

    def submit(self) -> None:
        choices = [(_("Leave the file as it is"), False), (_("Replace all that is in it"), True)]
        if self.paths():
            self.ask(Menu(_("A restore cannot be undone"), choices), lambda _yes: self._restore())
        else:
            self.refuse(_("Name the file first."))

    def _restore(self) -> None:
        file, path = self.file, self.paths()[0]

        def restore(progress: Progress) -> int:
            file.restore(path, replace=True, progress=progress)
            return int(file.stats()["records"])

        self.transfer(
            restore, lambda count: [_("Records in {file}: {count}", file=file.name, count=count)]
        )
