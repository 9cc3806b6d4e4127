"""Searching another library's server, and taking a record over."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from textual.widget import Widget
from textual.widgets import Input, OptionList, Select
from textual.widgets.option_list import Option

from authority import AuthorityFile
from thesaurus.text.messages import _
from thesaurus.vocabulary import LOCAL
from tui import wording
from tui.background import background
from tui.screens.dialog import Dialog
from tui.widgets.literal import literal
from tui.widgets.picker import row

if TYPE_CHECKING:
    from authority.catalogue.copy_cataloguing import Offer


class CopyForm(Dialog):
    # The address is offered again for as long as the workbench runs.
    last_url = ""

    def __init__(self, file: AuthorityFile, vocabularies: Iterable[str], text: str) -> None:
        super().__init__(_("Copy from another library"), _("Search"), "large")
        self._file = file
        self._offers: list[Offer] = []
        self._url = Input(self.last_url, "https://…/sru", compact=True, id="url")
        self._text = Input(text, compact=True, id="text")
        names = [(literal(name), name) for name in list(vocabularies) or [LOCAL]]
        self._vocabulary = Select(names, allow_blank=False, compact=True)
        self._hits = OptionList(compact=True, classes="grow")

    def fields(self) -> Iterable[Widget]:
        yield row(_("SRU address"), self._url)
        yield row(_("Search"), self._text)
        yield row(_("Vocabulary"), self._vocabulary)
        yield self._hits

    @property
    def has_unsaved_work(self) -> bool:
        return False

    def submit(self) -> None:
        url, text = self._url.value.strip(), self._text.value
        if not text.strip():
            self._text.focus()
            return
        CopyForm.last_url = url
        self._offers = []
        self._hits.set_options([Option(literal(_("Working…")), disabled=True)])
        background(
            self, "search", lambda: self._file.search_server(url, text), self._show, self._failed
        )

    def _failed(self, reason: str) -> None:
        self._hits.clear_options()
        self.refuse(reason)

    def _show(self, offers: "list[Offer]") -> None:
        self._offers = offers
        self._hits.set_options(Option(literal(wording.offer_line(offer))) for offer in offers)
        if offers:
            self._hits.highlighted = 0
            self._hits.focus()
        else:
            self.refuse(_("Nothing is found for “{text}”.", text=self._text.value))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        offer, name = self._offers[event.option_index], str(self._vocabulary.value)
        self.preview(lambda dry_run: self._file.take_over(offer, vocabulary=name, dry_run=dry_run))
