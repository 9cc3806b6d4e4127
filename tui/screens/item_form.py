"""A variant, note, ETO number or mapping: a new one, or one to change in its place."""

from collections.abc import Iterable

from textual import events
from textual.widget import Widget
from textual.widgets import Input, Select, Static, TextArea

from authority import AuthorityFile
from authority.formats.tables.fields import Field, items_of, own_field
from thesaurus import NOTE_TYPES, InputError, Record
from thesaurus.choices import checked_tag
from thesaurus.displays.entry import MATCH_NAMES
from thesaurus.records import EQUIVALENT, ETO, HIDDEN, VARIANT, Item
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
    notes = [(wording.NOTE_NAMES[type], type) for type in NOTE_TYPES]
    mappings = [(f"{_('mapping')}: {_(name)}", match) for match, name in MATCH_NAMES.items()]
    hubs = [(name, name.lower()) for name in ("VIAF", "Wikidata", "ISNI", "LCSH")]
    numbers = [(_("ETO (UDC) number"), ETO), (_("notation"), "notation")]
    return [*labels, *numbers, *((_(name), type) for name, type in notes), *mappings, *hubs]


class ItemForm(Dialog):
    AUTO_FOCUS = ""

    def __init__(
        self, file: AuthorityFile, record: Record, language: str, item: Item | None
    ) -> None:
        super().__init__(record.heading, _("Save"))
        self._file, self._record, self._item, self._own = file, record, item, language
        field, text = own_field(item, language) if item else (Field(VARIANT), "")
        self._type = Select(_types(), value=field.name, allow_blank=False, compact=True, id="type")
        self._text = Paragraph(text, id="text", compact=True)
        self._language = Input(field.language or "", language, id="language", compact=True)
        self._untagged = field.language == ""

    def fields(self) -> Iterable[Widget]:
        yield row(_("What"), self._type)
        yield row(_("Text"), self._text)
        yield row(_("Language"), self._language)
        yield Static(
            literal(_('In an explanatory reference, write each heading as ""kutya"".')),
            classes="hint",
        )

    def on_mount(self) -> None:

        self._text.move_cursor(self._text.document.end)
        self.set_focus(self._text if self._item else self._type)

    def on_select_changed(self) -> None:
        if self._at_first:
            self._text.focus()

    def submit(self) -> None:
        typed = self._language.value.strip()
        try:
            tag = checked_tag(typed) if typed else "" if self._untagged else None
        except InputError as error:
            self.refuse(error.cause)
            return
        items = items_of(Field(str(self._type.value), tag), self._text.text, self._own)
        if not items:
            self.refuse(_("Type the text first."))
            return
        held = self._record.items()
        at = held.index(self._item) if self._item in held else len(held)
        held[at : at + 1] = items[:1]
        after = self._record.with_items(dict.fromkeys(held))
        self.perform(lambda: self._file.save(self._record, after))
