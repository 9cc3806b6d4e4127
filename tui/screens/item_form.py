"""A variant, fact, note, number or mapping: a new one, or one to change in its place."""

from collections.abc import Iterable

from textual import events
from textual.widget import Widget
from textual.widgets import Input, Select, Static, TextArea

from authority import AuthorityFile
from authority.formats.tables.fields import SCALARS, Field, items_of, own_field
from thesaurus import FACT_TYPES, NOTE_TYPES, InputError, Record, identifiers
from thesaurus.choices import checked_tag
from thesaurus.displays.entry import MATCH_NAMES
from thesaurus.facts import COORDINATES, USES
from thesaurus.records import DDC, EQUIVALENT, ETO, EXPLANATORY, HIDDEN, LCC, VARIANT, Item
from thesaurus.text.messages import _
from tui import wording
from tui.screens.dialog import Dialog
from tui.widgets.literal import literal
from tui.widgets.picker import row


class Paragraph(TextArea):
    """Enter saves, as it does in every other field."""

    async def _on_key(self, event: events.Key) -> None:
        if event.key == "enter":
            event.stop()
            event.prevent_default()
            await self.screen.run_action("submit")


def _types() -> list[tuple[str, str]]:
    labels = [(wording.field_name(role), role) for role in (VARIANT, EQUIVALENT, HIDDEN)]
    numbers = [(_("ETO (UDC) number"), ETO), (_("notation"), "notation")]
    notes = [(_(wording.NOTE_NAMES[type]), type) for type in NOTE_TYPES]
    mappings = [(f"{_('mapping')}: {_(name)}", match) for match, name in MATCH_NAMES.items()]
    schemes = [(name, scheme) for scheme, name in identifiers.NAMES.items()]
    others = (*FACT_TYPES, "identifier", "cancelled", LCC, DDC, "uses", "thesaurus")
    return [
        *labels,
        *numbers,
        *notes,
        *mappings,
        *schemes,
        *((wording.field_name(x), x) for x in others),
    ]


def _hint(name: str) -> str:
    if name in FACT_TYPES and FACT_TYPES[name].is_date:
        return _("Write a date as you would say it: 12 January 1969, c. 1260, 19th century.")
    if name == "uses":
        return _("One or more of: {known}.", known=", ".join(map(_, USES.values())))
    hints = {
        COORDINATES: "46.25, 20.15",
        "identifier": "(OCoLC)12345",
        "cancelled": "(lccn)n79003362",
    }
    if name in hints:
        return _("For example: {text}", text=hints[name])
    return _('In an explanatory reference, write each heading as ""kutya"".') * (
        name in EXPLANATORY
    )


class ItemForm(Dialog):
    AUTO_FOCUS = ""

    def __init__(
        self,
        file: AuthorityFile,
        record: Record,
        language: str,
        item: Item | None,
        name: str = "",
        into: str | None = None,
    ) -> None:
        """`name` is what to start with, if it is no item: the heading's uses, its thesaurus, or
        its equivalent in the language `into`."""
        super().__init__(record.heading, _("Save"))
        self._file, self._record, self._item, self._own = file, record, item, language
        field, text = (
            own_field(item, language)
            if item
            else (Field(name or VARIANT, into), getattr(record, name, ""))
        )
        self._hint = Static(literal(_hint(field.name)), classes="hint")
        self._type = Select(_types(), value=field.name, allow_blank=False, compact=True, id="type")
        self._text = Paragraph(text, id="text", compact=True)
        self._language = Input(field.language or "", language, id="language", compact=True)
        self._untagged = field.language == ""

    def fields(self) -> Iterable[Widget]:
        yield row(_("What"), self._type)
        yield row(_("Text"), self._text)
        yield row(_("Language"), self._language)
        yield self._hint

    def on_mount(self) -> None:
        self._text.move_cursor(self._text.document.end)
        self.set_focus(
            self._text if self._item or self._text.text or self._language.value else self._type
        )

    def on_select_changed(self) -> None:
        self._hint.update(literal(_hint(str(self._type.value))))
        if self._at_first:
            self._text.focus()

    def submit(self) -> None:
        typed = self._language.value.strip()
        try:
            tag = checked_tag(typed) if typed else "" if self._untagged else None
        except InputError as error:
            self.refuse(error.cause)
            return
        field, text = Field(str(self._type.value), tag), self._text.text
        if not text.strip():
            self.refuse(_("Type the text first."))
            return
        if self._item is None or field.name in SCALARS:
            self.perform(lambda: self._file.amend(self._record.id, add=[(field.tag, text)]))
            return
        held = self._record.items()
        at = held.index(self._item) if self._item in held else len(held)
        held[at : at + 1] = items_of(field, text, self._own)[:1]
        after = self._record.with_items(dict.fromkeys(held))
        self.perform(lambda: self._file.save(self._record, after))
