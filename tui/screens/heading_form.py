"""A heading, whole or in its MSZ 3440 parts. Each way of typing it fills in the other."""

from collections.abc import Iterable
from typing import ClassVar

from textual import events, on
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widget import Widget
from textual.widgets import Input, Select, Static

from authority import AuthorityFile, Coding, Hit, heading_parts
from authority.formats.marc.headings.coder import Coder
from authority.formats.marc.headings.typed_fields import is_typed_field
from authority.names.msz_rules import heading_faults
from authority.names.parts import PART_TYPES, part_types, with_values
from authority.names.variants import useful_variants
from thesaurus import KINDS, Part, Record, RefusedError, Vocabulary
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _
from thesaurus.vocabulary import LOCAL
from tui import wording
from tui.background import background
from tui.screens.dialog import Dialog
from tui.widgets.facts import UsualFacts
from tui.widgets.literal import literal
from tui.widgets.marc_text import coloured
from tui.widgets.picker import row
from tui.widgets.tick import Tick

_SEVERAL = "; "
_OFFERS = 2


class HeadingForm(Dialog):
    """Adds a record, perhaps `like` another, or changes the heading of `record`."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("f4", "facts", show=False)]
    AUTO_FOCUS = "#whole"

    def __init__(
        self,
        file: AuthorityFile,
        vocabularies: dict[str, Vocabulary],
        record: Record | None = None,
        text: str = "",
        kind: str = "topic",
        vocabulary: str | None = None,
        like: Record | None = None,
    ) -> None:
        if like:
            text, kind, vocabulary = like.heading, like.kind, like.vocabulary
        super().__init__(
            _("Change the heading") if record else _("New heading"), _("Save"), "large"
        )
        self._file, self._record, self._like = file, record, like
        self._facts = UsualFacts(like)
        self._facts.display = record is None
        self._vocabularies = vocabularies or {LOCAL: Vocabulary(LOCAL, "hu")}
        kind = record.kind if record else kind
        self._parts = heading_parts(record) if record else ()
        self._by_parts = False
        self._offered: list[str] = []
        self._whole = Input(
            record.heading if record else text,
            _("Type it whole, or part by part below"),
            id="whole",
            compact=True,
            select_on_focus=False,
        )
        self._kind = Select(
            [(_(name), code) for code, name in KINDS.items()],
            value=kind,
            allow_blank=False,
            compact=True,
            id="kind",
            disabled=bool(record),
        )
        names = [record.vocabulary] if record else list(self._vocabularies)
        self._vocabulary = Select(
            [(literal(name), name) for name in names],
            value=vocabulary if vocabulary in names else names[0],
            allow_blank=False,
            compact=True,
            id="vocabulary",
        )
        self._inputs = {
            type: Input(placeholder=_(part.help), id=f"part-{type}", compact=True)
            for type, part in PART_TYPES.items()
        }
        self._offers = [Tick("", compact=True, id=f"offer-{n}") for n in range(_OFFERS)]
        caption = _("Keep the old form as a variant") if record else _("Only a candidate for now")
        self._flag = Tick(caption, bool(record), compact=True, id="flag")

    def fields(self) -> Iterable[Widget]:
        yield row(_("Kind, vocabulary"), self._kind, self._vocabulary)
        yield row(_("Heading"), self._whole)
        rows = (row(_(PART_TYPES[type].label), field) for type, field in self._inputs.items())
        yield row("MARC", Static(id="field"))
        parts = VerticalScroll(*rows, id="parts", can_focus=False)
        yield Horizontal(parts, self._facts, classes="grow")
        yield Static(id="similar")
        yield Vertical(*self._offers, self._flag, id="offers")

    @property
    def kind(self) -> str:
        return str(self._kind.value)

    @property
    def _coder(self) -> Coder:
        return Coder(self._vocabularies[str(self._vocabulary.value)])

    @on(Select.Changed, "#kind")
    @on(Input.Changed, "#whole")
    def _whole_changed(self, event: Select.Changed | Input.Changed) -> None:
        text, record = tidy(self._whole.value), self._record
        if record and text == record.heading:
            self._parts = heading_parts(record)
        else:
            self._parts = self._coder.parts(text, self.kind, record.labels[0] if record else None)
        self._by_parts = False
        self._facts.show(self.kind)
        shown = {*part_types(self.kind), *(part.type for part in self._parts)}
        for type, field in self._inputs.items():
            with field.prevent(Input.Changed):
                field.value = _SEVERAL.join(part.value for part in self._parts if part.type == type)
            if isinstance(field.parent, Widget):
                field.parent.display = type in shown
        self._advise()

    @on(Input.Changed, "#parts Input")
    def _part_changed(self, event: Input.Changed) -> None:
        type = (event.input.id or "").removeprefix("part-")
        values = [tidy(value) for value in event.value.split(_SEVERAL.strip()) if value.strip()]
        self._parts, self._by_parts = with_values(self._parts, type, values, self.kind), True
        was = self._record.labels[0] if self._record else None
        with self._whole.prevent(Input.Changed):
            self._whole.value = self._coder.text_of(self._parts, self.kind, was)
        self._advise()

    def action_facts(self) -> None:
        self._facts.focus_first()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        part = PART_TYPES.get((event.widget.id or "").removeprefix("part-"))
        self.query_one("#parts").border_subtitle = literal(_(part.help) if part else "")

    def _advise(self) -> None:
        text, kind = tidy(self._whole.value), self.kind
        whole = text and not self._record and self._parts and self._parts[0].type == "name"
        offered = useful_variants(self._parts, kind)[:_OFFERS] if whole else []
        for at, box in enumerate(self._offers):
            box.display = at < len(offered)
            box.label = literal(_("Add the variant “{text}”", text="".join(offered[at : at + 1])))
        self._offered = offered
        is_msz = self._coder.is_msz and text and not is_typed_field(text)
        faults = list(heading_faults(text, self._parts, kind)) if is_msz else []
        vocabulary, ref = str(self._vocabulary.value), self._record.id if self._record else None
        heading = self._parts if self._by_parts else text

        def consult() -> tuple[Coding | None, list[str], list[Hit]]:
            try:
                coding = self._file.coding(heading, kind, vocabulary=vocabulary, ref=ref)
            except RefusedError as error:
                return None, [str(error)], []
            return coding, [*faults, *coding.doubts], self._file.lookup(coding.heading, limit=4)

        background(self, "similar", consult, lambda advice: self._show_advice(*advice))

    def _show_advice(self, coding: Coding | None, faults: list[str], hits: list[Hit]) -> None:
        self.query_one("#field", Static).update(coloured(literal(coding.field if coding else "")))
        title = literal(coding.heading if coding else "", "bold", one_line=True)
        self.query_one("#parts").border_title = title
        if coding and not self._record and is_typed_field(self._whole.value):
            self._kind.value = coding.kind
        others = [
            wording.lead(h) + h.heading for h in hits if not self._record or h.id != self._record.id
        ]
        similar = [
            _("Similar, already in the file: {headings}", headings="; ".join(others))
        ] * bool(others)
        shown = self.query_one("#similar", Static)
        shown.update(literal("\n".join(f"! {line}" for line in (*similar, *faults))))
        shown.display = bool(similar or faults)

    def submit(self) -> None:
        file, record, flag = self._file, self._record, self._flag.value
        heading: str | tuple[Part, ...] = self._parts if self._by_parts else self._whole.value
        if record:
            self.perform(
                lambda: file.rename(record.id, heading, drop_old=not flag, expected=record.heading)
            )
            return
        variants = [
            text for text, box in zip(self._offered, self._offers, strict=False) if box.value
        ]
        kind, vocabulary = self.kind, str(self._vocabulary.value)
        fields, like = self._facts.typed(), self._like.id if self._like else None
        self.perform(
            lambda: file.add(
                heading,
                kind,
                vocabulary=vocabulary,
                variants=variants,
                candidate=flag,
                fields=fields,
                like=like,
            )
        )
