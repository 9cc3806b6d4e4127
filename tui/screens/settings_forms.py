"""A vocabulary's settings, the file's own relation types, and the saved servers."""

from collections.abc import Iterable, Mapping
from typing import Any

from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Input, OptionList, Select, Static
from textual.widgets.option_list import Option

from authority import AuthorityFile
from thesaurus import Vocabulary
from thesaurus.rules.findings import SEVERITIES
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import DUBLIN_CORE
from tui import wording
from tui.screens.dialog import Dialog, Menu
from tui.widgets.literal import literal
from tui.widgets.picker import row
from tui.widgets.tick import Tick

_TEXTS = {
    "language": later("Language"),
    "base_uri": later("Base URI"),
    "agency": later("Agency code"),
    "code": later("Code in $2"),
}
_CHOICES = {
    "dialect": (later("MARC dialect"), wording.DIALECTS),
    "tradition": (
        later("Rules of headings"),
        {"msz": "MSZ 3440", "msz-plain": later("MSZ 3440, stored without punctuation"),
         "rda": "AACR2, RDA", "gnd": "GND"},
    ),
    "filing": (
        later("Filing order"),
        {"library": later("as in libraries"), "dictionary": later("as in dictionaries")},
    ),
    "brackets": (
        later("Qualifiers"),
        {"separate": later("each in its own brackets"), "joined": later("in one pair of brackets")},
    ),
}  # fmt: skip


def _select(names: Mapping[str, str], value: str, id: str) -> Select[str]:
    options = [(_("automatic"), "")] * (not value) + [(_(n), code) for code, n in names.items()]
    return Select(options, value=value, allow_blank=False, compact=True, id=id)


class VocabularyForm(Dialog):
    """Only what was changed in it is saved."""

    def __init__(self, file: AuthorityFile, vocabulary: Vocabulary) -> None:
        super().__init__(f"{_('Vocabulary settings')}: {vocabulary.name}", _("Save"), "large")
        self._file, self._vocabulary = file, vocabulary
        self._held = {name: getattr(vocabulary, name) for name in (*_TEXTS, *_CHOICES)}
        self._held |= {f"dc-{x}": vocabulary.description.get(x, "") for x in DUBLIN_CORE}
        del self._held["dc-language"]
        levels = file.rules() | vocabulary.severities
        self._held |= {f"rule-{rule}": level for rule, level in sorted(levels.items())}

    def _row(self, id: str, value: str) -> Widget:
        group, _dash, name = id.partition("-")
        if group == "rule":
            return row(name, _select({x: wording.SEVERITIES[x] for x in SEVERITIES}, value, id))
        if id in _CHOICES:
            return row(_(_CHOICES[id][0]), _select(_CHOICES[id][1], value, id))
        caption = DUBLIN_CORE[name] if name else _TEXTS[id]
        return row(_(caption), Input(value, compact=True, id=id))

    def fields(self) -> Iterable[Widget]:
        rows = [self._row(id, value) for id, value in self._held.items()]
        rules = Static(literal(_("How much each rule of the findings weighs"), "bold"))
        rows.insert(sum(not id.startswith("rule-") for id in self._held), rules)
        yield VerticalScroll(*rows, classes="grow tight", can_focus=False)

    def _changed(self) -> dict[str, str]:
        fields = [*self.query(Input), *self.query(Select)]
        return {x.id: str(x.value) for x in fields if x.id and x.value != self._held[x.id]}

    @property
    def has_unsaved_work(self) -> bool:
        return bool(self._changed())

    def submit(self) -> None:
        given: dict[str, Any] = {"description": {}, "severities": {}}
        for id, value in self._changed().items():
            group, _dash, name = id.partition("-")
            within = {"dc": given["description"], "rule": given["severities"]}.get(group, given)
            within[name or id] = value
        self.perform(lambda: self._file.set_vocabulary(self._vocabulary.name, **given))


class _Register(Dialog):
    """What there is, above the fields for a new one. Enter on a row offers to remove it."""

    AUTO_FOCUS = "Input"

    def __init__(self, file: AuthorityFile, title: str, rows: Mapping[str, str]) -> None:
        super().__init__(title, _("Save"), "large")
        self._file, self._names = file, list(rows)
        self._list = OptionList(
            *(Option(literal(text, one_line=True)) for text in rows.values()),
            compact=True,
            classes="grow",
        )

    def _remove_one(self, name: str) -> object:
        raise NotImplementedError

    def _value(self, id: str) -> str:
        return self.query_one(f"#{id}", Input).value.strip()

    def fields(self) -> Iterable[Widget]:
        yield Static(literal(_("In the list, Enter removes the chosen one.")), classes="hint")
        yield self._list

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        name = self._names[event.option_index]
        question = Menu(name, [(_("Keep it"), False), (_("Remove it"), True)])
        self.ask(question, lambda _yes: self.perform(lambda: self._remove_one(name) or True))


class RelationsForm(_Register):
    _PAIRS = (
        ("code", later("Code")),
        ("hungarian", later("Hungarian name")),
        ("english", later("English name")),
        ("w", "HUNMARC $w"),
        ("uri", "URI"),
    )

    def __init__(self, file: AuthorityFile, rows: Mapping[str, str]) -> None:
        super().__init__(file, _("Relation types"), rows)
        self._hierarchical = Tick(_("It leads to a broader term."), compact=True, id="up")

    def fields(self) -> Iterable[Widget]:
        for id, caption in self._PAIRS:
            inverse = Input(placeholder=_("its inverse"), compact=True, id=f"inverse-{id}")
            yield row(_(caption), Input(compact=True, id=id), inverse)
        yield self._hierarchical
        yield from super().fields()

    def _remove_one(self, name: str) -> object:
        return self._file.remove_relation(name)

    def submit(self) -> None:
        both = {id: (self._value(id), self._value(f"inverse-{id}")) for id, _name in self._PAIRS}
        (code, inverse), is_up = both.pop("code"), self._hierarchical.value
        self.perform(
            lambda: self._file.define_relation(code, inverse or None, hierarchical=is_up, **both)
        )


class ServersForm(_Register):
    def __init__(self, file: AuthorityFile, servers: Mapping[str, str]) -> None:
        super().__init__(file, _("Saved servers"), {n: f"{n}  {x}" for n, x in servers.items()})

    def fields(self) -> Iterable[Widget]:
        yield row(_("Name"), Input(compact=True, id="name"))
        address = Input(placeholder="z3950://…:210/…   https://…/sru", compact=True, id="url")
        yield row(_("Server"), address)
        yield from super().fields()

    def _remove_one(self, name: str) -> object:
        self._file.save_server(name, None)
        return True

    def submit(self) -> None:
        name, url = self._value("name"), self._value("url")
        if url:
            self.perform(lambda: self._file.save_server(name, url), lambda _n: self.dismiss(True))
        else:
            self.query_one("#url").focus()
