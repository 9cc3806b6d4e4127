"""The questions that merge, split, demote and retire ask before their preview."""

from collections.abc import Iterable, Sequence

from textual.widget import Widget
from textual.widgets import OptionList, Static, TextArea
from textual.widgets.option_list import Option

from authority import AuthorityFile, Hit
from thesaurus import Record
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _
from tui.screens.dialog import Dialog
from tui.widgets.literal import literal
from tui.widgets.picker import Picker, records, row
from tui.widgets.sides import Sides
from tui.widgets.tick import Tick


class MergeForm(Dialog):
    def __init__(self, file: AuthorityFile, id: str, into: str | None = None) -> None:
        super().__init__(_("Merge into another record"), _("Preview"), "large")
        self._file, self._ref, self._other = file, id, into
        self._picker = Picker(
            _("Merge with"),
            lambda text: records(file, text, id, True),
            "target",
            _("Type a few letters"),
        )
        self._reverse = Tick(_("The other way round"), compact=True, id="reverse")
        self._sides = Sides(file, (_("This one goes"), _("This one stays")))

    def fields(self) -> Iterable[Widget]:
        yield self._picker
        yield self._reverse
        yield self._sides

    def on_mount(self) -> None:
        self._picker.list.display = self._other is None
        self.call_after_refresh(self._sides.show, self._pair)

    @property
    def _pair(self) -> tuple[str | None, str | None]:
        return (self._other, self._ref) if self._reverse.value else (self._ref, self._other)

    def on_picker_pointed(self) -> None:
        if self._picker.input.value:
            self._picker.list.display = True
            self._other = self._picker.value.id if self._picker.value else None
            self._sides.show(self._pair)

    def on_checkbox_changed(self) -> None:
        self._sides.show(self._pair)

    def on_picker_picked(self) -> None:
        self.on_picker_pointed()
        self.action_submit()

    def submit(self) -> None:
        goes, stays = self._pair
        if goes and stays:
            self.preview(lambda dry_run: self._file.merge(goes, stays, dry_run=dry_run))
        else:
            self.refuse(_("Choose the other record first."))


class SuccessorsForm(Dialog):
    """Enter takes the heading under the cursor; Enter again, with nothing typed, goes on."""

    def __init__(self, file: AuthorityFile, refs: Sequence[str], name: str, demoting: bool) -> None:
        title = _("Demote to a non-descriptor") if demoting else _("Retire")
        super().__init__(f"{title}: {name}", _("Preview"))
        self._file, self._refs, self._demoting = file, refs, demoting
        self._chosen: dict[str, str] = {}
        self._picker = Picker(
            _("To use instead"),
            lambda text: records(file, text, refs[0]),
            "target",
            _("Type a few letters"),
        )
        self._either = Tick(_("Of several, one is to be used, not all together."), compact=True)
        self._either.display = False

    def fields(self) -> Iterable[Widget]:
        yield self._picker
        yield row(_("Chosen"), Static(literal("–"), id="chosen"))
        yield self._either
        yield Static(
            literal(_("Enter takes a heading, or drops it again. With nothing typed, it goes on.")),
            classes="hint",
        )

    def typed(self) -> list[str]:
        return [*super().typed(), *self._chosen]

    def on_picker_picked(self) -> None:
        hit: Hit | None = self._picker.value
        if hit and hit.id:
            if self._chosen.pop(hit.id, None) is None:
                self._chosen[hit.id] = hit.heading
            self.query_one("#chosen", Static).update(
                literal("; ".join(self._chosen.values()) or "–")
            )
            self._either.display = self._demoting and len(self._chosen) > 1
            self._picker.input.value = ""
        elif not self._picker.input.value:
            self.action_submit()

    def submit(self) -> None:
        pointed = [self._picker.value.id] if self._picker.value else []
        file, use, either = self._file, [*self._chosen, *pointed], self._either.value
        if self._demoting:
            self.preview(
                lambda dry_run: file.demote(self._refs[0], *use, either=either, dry_run=dry_run)
            )
        else:
            self.preview(lambda dry_run: file.retire_all(self._refs, *use, dry_run=dry_run))


class SplitForm(Dialog):
    def __init__(self, file: AuthorityFile, record: Record) -> None:
        super().__init__(
            f"{_('Split into several headings')}: {record.heading}", _("Preview"), "large"
        )
        self._file, self._record = file, record
        self._headings = TextArea(compact=True, placeholder=_("One heading a line"))
        self._names = list(
            dict.fromkeys([*(link.heading for link in record.links), *record.variants])
        )
        self._shares: dict[str, int] = {}
        self._list = OptionList(compact=True, classes="grow")

    def fields(self) -> Iterable[Widget]:
        yield row(_("New headings"), self._headings)
        yield Static(
            literal(_("Who gets each link and variant? Enter changes it.")), classes="hint"
        )
        yield self._list

    def on_mount(self) -> None:
        self.on_text_area_changed()

    @property
    def _new(self) -> list[str]:
        return [tidy(line) for line in self._headings.text.splitlines() if line.strip()]

    def _given(self) -> dict[str, str]:
        new = self._new
        return {name: new[at - 1] for name, at in self._shares.items() if 0 < at <= len(new)}

    def on_text_area_changed(self) -> None:
        at, given = self._list.highlighted, self._given()
        self._list.set_options(
            Option(literal(f"{name} → {given.get(name, _('all of them'))}")) for name in self._names
        )
        self._list.highlighted = at or 0

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        name = self._names[event.option_index]
        self._shares[name] = (self._shares.get(name, 0) + 1) % (len(self._new) + 1)
        self.on_text_area_changed()

    def submit(self) -> None:
        new, shares = self._new, self._given()
        self.preview(
            lambda dry_run: self._file.split(self._record.id, new, shares=shares, dry_run=dry_run)
        )
