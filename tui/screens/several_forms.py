"""The questions that moving records and collecting them ask before their preview."""

from collections.abc import Iterable, Sequence

from textual.widget import Widget

from authority import AuthorityFile
from thesaurus import Collection
from thesaurus.text.folding import fold, tidy
from thesaurus.text.messages import _
from tui.screens.dialog import Dialog
from tui.widgets.literal import literal
from tui.widgets.picker import Choices, Picker, records


class _Destination(Dialog):
    def __init__(self, file: AuthorityFile, refs: Sequence[str], title: str, caption: str) -> None:
        super().__init__(title, _("Preview"))
        self._file, self._refs = file, refs
        self._picker = Picker(caption, self._choices, "target", _("Type a few letters"))

    def _choices(self, text: str) -> Choices:
        return records(self._file, text)

    def fields(self) -> Iterable[Widget]:
        yield self._picker

    def on_picker_picked(self) -> None:
        self.action_submit()


class MoveForm(_Destination):
    def __init__(self, file: AuthorityFile, refs: Sequence[str], name: str) -> None:
        title = f"{_('Move under another broader term')}: {name}"
        super().__init__(file, refs, title, _("New broader term"))

    def submit(self) -> None:
        if hit := self._picker.value:
            self.preview(lambda dry_run: self._file.move_all(self._refs, hit.id, dry_run=dry_run))


class CollectForm(_Destination):
    def __init__(
        self, file: AuthorityFile, refs: Sequence[str], name: str, held: Sequence[Collection]
    ) -> None:
        self._held = held
        super().__init__(file, refs, f"{_('Add to a collection')}: {name}", _("Collection"))

    def _choices(self, text: str) -> Choices:
        fitting = [one for one in self._held if fold(text) in fold(one.name)]
        is_new = tidy(text) and all(one.name != tidy(text) for one in fitting)
        new = literal(_("+ a new collection: {text}", text=text), "italic"), (tidy(text), None)
        return [
            *((literal(f"{x.name}  [{x.vocabulary}]"), (x.uri, x.vocabulary)) for x in fitting),
            *[new] * bool(is_new),
        ]

    def submit(self) -> None:
        if self._picker.value:
            name, vocabulary = self._picker.value
            self.preview(
                lambda dry_run: self._file.collect(
                    name, add=self._refs, vocabulary=vocabulary, dry_run=dry_run
                )
            )
