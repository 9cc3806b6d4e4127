"""The facts that a new record of some kind usually has, and its source."""

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Input

from authority.formats.tables.fields import Field, own_field
from thesaurus import FACT_TYPES, Record
from thesaurus.facts import USUAL_FACTS
from thesaurus.text.messages import _
from tui import wording
from tui.widgets.picker import row

_SOURCE, _SEVERAL = "source", ";"


class UsualFacts(VerticalScroll, can_focus=False):
    def __init__(self, like: Record | None) -> None:
        super().__init__(id="facts")
        self.border_title = _("Facts and source (F4)")
        names = dict.fromkeys(name for usual in USUAL_FACTS.values() for name in usual)
        copied = [own_field(fact, "") for fact in like.facts] if like else []
        self._copied = {
            name: f"{_SEVERAL} ".join(text for field, text in copied if field.name == name)
            for name in (*names, _SOURCE)
        }
        self._rows = {
            name: row(wording.field_name(name), Input(text, compact=True, id=f"fact-{name}"))
            for name, text in self._copied.items()
        }

    def compose(self) -> ComposeResult:
        yield from self._rows.values()

    def show(self, kind: str) -> None:
        for name, held in self._rows.items():
            held.display = name in (*USUAL_FACTS.get(kind, ()), _SOURCE)

    def _inputs(self) -> dict[str, Input]:
        return {name: held.query_one(Input) for name, held in self._rows.items() if held.display}

    def focus_first(self) -> None:
        if self.display:
            next(iter(self._inputs().values())).focus()

    def typed(self) -> list[tuple[str, str]]:
        """The tags and values that are not as they were copied."""
        return [
            (Field(name).tag, text.strip())
            for name, field in self._inputs().items()
            if field.value != self._copied[name]
            for text in (field.value.split(_SEVERAL) if _is_repeatable(name) else [field.value])
        ]


def _is_repeatable(name: str) -> bool:
    return name in FACT_TYPES and bool(FACT_TYPES[name].kinds) and not FACT_TYPES[name].is_single
