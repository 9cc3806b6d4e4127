"""Verifying a catalogue, and matching a heading that it has and the file lacks."""

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from textual.widget import Widget
from textual.widgets import Input, Static

from authority import AuthorityFile, Checked, Report, Tally
from authority.reports import Progress
from thesaurus.text.messages import _
from tui import wording
from tui.screens.dialog import Dialog
from tui.screens.transfer import LISTED, SEVERAL, Transfer
from tui.widgets.literal import literal
from tui.widgets.picker import Picker, records, row
from tui.widgets.tick import Tick


class Verified(NamedTuple):
    paths: list[str]
    tally: Tally
    damage: Report


class VerifyForm(Transfer):
    """The second time it offers the same files, and a name for their corrected copy."""

    takes_several = True

    def __init__(self, file: AuthorityFile, vocabulary: str | None, last: Verified | None) -> None:
        super().__init__(
            file, _("Verify a catalogue"), _("Verify"), _("Type a path, or choose files below")
        )
        self._vocabulary = vocabulary
        self._output = Input(placeholder=_("none: only verify"), compact=True, id="output")
        if last:
            stem, ending = os.path.splitext(last.paths[0])
            self.path.value = SEVERAL.join(last.paths)
            self._output.value = f"{stem}-{_('corrected')}{ending}"

    def options(self) -> Iterable[Widget]:
        yield row(_("Corrected copy"), self._output)
        yield row(_("Report"), Input(placeholder=".xlsx, .csv", compact=True, id="report"))
        yield Tick(
            _("Also add $0 to the headings that are right already."), compact=True, id="link"
        )

    def submit(self) -> None:
        def with_output(output: str | None) -> None:
            if listing := self.chosen("report"):
                self.when_writable(listing, lambda path: self._verify(output, path))
            else:
                self._verify(output, None)

        if not self.paths():
            self.refuse(_("Name the file first."))
        elif output := self.chosen("output"):
            self.when_writable(output, with_output)
        else:
            with_output(None)

    def _verify(self, output: str | None, listing: str | None) -> None:
        file, link, found = (
            self.file,
            self.ticked("link"),
            Verified(self.paths(), Tally(), Report()),
        )

        def verify(progress: Progress) -> Verified:
            for checked in file.verify(
                *found.paths,
                output=output,
                vocabulary=self._vocabulary,
                link=link,
                report=found.damage,
                progress=progress,
            ):
                found.tally.add(checked)
            if listing:
                file.write_tally(found.tally, listing, inputs=found.paths)
            return found

        def lines(found: Verified) -> Iterator[str]:
            yield found.tally.summary()
            yield from (_("Written: {file}", file=name) for name in (output, listing) if name)
            yield from (f"{count:>6}  {text}" for count, text in found.tally.changes()[:LISTED])
            yield from wording.warning_lines(found.damage, LISTED)

        self.transfer(verify, lines)


class MatchForm(Dialog):
    """The catalogue's heading becomes a variant of a record, so that `verify` corrects it."""

    def __init__(self, file: AuthorityFile, checked: Checked) -> None:
        super().__init__(f"{_('Match it to a record')}: {checked.main}", _("Preview"))
        self._file, self._variant = file, checked.main
        text = checked.candidates[0].heading if checked.candidates else checked.main
        self._picker = Picker(_("To use instead"), lambda x: records(file, x), "target", text=text)
        self._picker.input.select_on_focus = True

    def fields(self) -> Iterable[Widget]:
        yield self._picker
        hint = _("It becomes a variant of that record, and the corrected copy will follow it.")
        yield Static(literal(hint), classes="hint")

    def on_picker_picked(self) -> None:
        self.action_submit()

    def submit(self) -> None:
        if hit := self._picker.value:
            added = [("UF", self._variant)]
            self.preview(lambda dry_run: self._file.amend(hit.id, add=added, dry_run=dry_run))
