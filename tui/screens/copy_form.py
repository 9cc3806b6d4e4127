"""Searching another library's server, and taking a record over."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from textual.suggester import SuggestFromList
from textual.widget import Widget
from textual.widgets import Input, OptionList, Select
from textual.widgets.option_list import Option

from authority import AuthorityFile
from thesaurus.displays.cutting import more
from thesaurus.text.messages import _
from thesaurus.vocabulary import LOCAL
from tui import wording
from tui.background import background
from tui.screens.dialog import Dialog
from tui.widgets.literal import literal
from tui.widgets.picker import row

if TYPE_CHECKING:
    from authority.catalogue.offers import Offer, Offers


class CopyForm(Dialog):
    # The address is offered again for as long as the workbench runs.
    last_url = ""

    def __init__(self, file: AuthorityFile, vocabularies: Iterable[str], text: str) -> None:
        super().__init__(_("Copy from another library"), _("Search"), "large")
        self._file = file
        self._offers: list[Offer] = []
        self._next, saved = 0, list(file.servers())
        self._url = Input(
            self.last_url or next(iter(saved), ""),
            "z3950://…:210/…   https://…/sru",
            suggester=SuggestFromList(saved, case_sensitive=False),
            compact=True,
            id="url",
        )
        self._save_as = Input(placeholder=", ".join(saved), compact=True, id="name")
        self._text = Input(text, compact=True, id="text")
        names = [(literal(name), name) for name in list(vocabularies) or [LOCAL]]
        self._vocabulary = Select(names, allow_blank=False, compact=True)
        self._hits = OptionList(compact=True, classes="grow")

    def fields(self) -> Iterable[Widget]:
        yield row(_("Server"), self._url)
        yield row(_("Save it as"), self._save_as)
        yield row(_("Search"), self._text)
        yield row(_("Vocabulary"), self._vocabulary)
        yield self._hits

    @property
    def has_unsaved_work(self) -> bool:
        return False

    def submit(self) -> None:
        if self._text.value.strip():
            self._offers = []
            self._search(1)
        else:
            self._text.focus()

    def _search(self, start: int) -> None:
        url, text, name = self._url.value.strip(), self._text.value, self._save_as.value.strip()
        CopyForm.last_url = url

        def search() -> "Offers":
            offers = self._file.search_server(url, text, start=start)
            if name and "://" in url:
                self._file.save_server(name, url)
            return offers

        self._hits.set_options([Option(literal(_("Working…")), disabled=True)])
        background(self, "search", search, self._show, self._failed)

    def _failed(self, reason: str) -> None:
        self._hits.clear_options()
        self.refuse(reason)

    def _show(self, offers: "Offers") -> None:
        first, self._next = len(self._offers), offers.next
        self._offers += offers
        lines = list(map(wording.offer_line, self._offers))
        lines += [more(offers.total - offers.next + 1)] * (offers.next <= offers.total)
        self._hits.set_options(Option(literal(line)) for line in lines)
        if offers.problems:
            self.refuse("\n".join(offers.problems))
        if offers:
            self._hits.highlighted = first
            self._hits.focus()
        else:
            self.refuse(_("Nothing is found for “{text}”.", text=self._text.value))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if event.option_index == len(self._offers):
            self._search(self._next)
            return
        offer, name = self._offers[event.option_index], str(self._vocabulary.value)
        self.preview(lambda dry_run: self._file.take_over(offer, vocabulary=name, dry_run=dry_run))
