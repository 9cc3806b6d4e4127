"""What is done to the marked records, or with none marked to the one that is shown."""

from thesaurus import Record, Relations
from thesaurus.text.messages import _
from tui.actions import MAINTENANCE, OF_MARKED
from tui.screens.link_form import LinkForm
from tui.screens.maintenance_forms import SuccessorsForm
from tui.screens.several_forms import CollectForm, MoveForm
from tui.screens.tasks.base import Runner


class SeveralTasks(Runner):
    def _done(self, result: object) -> None:
        self._desk.selection.marked.clear()
        self._desk.changed(result)

    def _unmark(self) -> None:
        self._desk.selection.marked.clear()
        self._desk.selected()

    def _maintain(self, refs: list[str], name: str) -> None:
        self._choose_action(name, OF_MARKED if self._desk.selection.marked else MAINTENANCE)

    def _link(self, refs: list[str], name: str) -> None:
        def show(found: tuple[Record, Relations]) -> None:
            form = LinkForm(self._file, found[0], found[1], refs, name)
            self._open(form, self._done)

        self._read(lambda: (self._file.record(refs[0], links=False), self._file.relations()), show)

    def _move(self, refs: list[str], name: str) -> None:
        self._open(MoveForm(self._file, refs, name), self._done)

    def _collect(self, refs: list[str], name: str) -> None:
        self._read(
            self._file.collections,
            lambda held: self._open(CollectForm(self._file, refs, name, held), self._done),
        )

    def _retire(self, refs: list[str], name: str) -> None:
        form = SuccessorsForm(self._file, refs, name, demoting=False)
        self._open(form, self._done)

    def _approve(self, refs: list[str], name: str) -> None:
        self._preview(
            _("Approve"),
            lambda dry_run: self._file.approve_all(refs, dry_run=dry_run),
            self._done,
        )
