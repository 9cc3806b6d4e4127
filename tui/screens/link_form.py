"""A link in a few keys: the relation, then the target, which may be made on the spot."""

from collections.abc import Iterable, Sequence

from textual.widget import Widget
from textual.widgets import Input, Select

from authority import AuthorityFile, Hit
from thesaurus import KINDS, Record, Relations
from thesaurus.relations import EXPLANATION, SUCCESSION
from thesaurus.text.folding import fold, tidy
from thesaurus.text.messages import _
from tui.screens.dialog import Dialog
from tui.widgets.literal import literal
from tui.widgets.picker import Choices, Picker, records, row


class LinkForm(Dialog):
    """`record` is the first of the `refs`. Several get a preview, and no new target."""

    def __init__(
        self,
        file: AuthorityFile,
        record: Record,
        relations: Relations,
        refs: Sequence[str],
        name: str,
    ) -> None:
        super().__init__(_("Link “{heading}”", heading=name), _("Link"))
        self._refs = refs
        self._file, self._record, self._relations = file, record, relations
        self._relation = Picker(
            _("Relation"), self._relations_for, "relation", _("Its name, code or symbol")
        )
        self._target = Picker(_("Target"), self._targets_for, "target", _("Type a few letters"))
        self._phrase = row(
            _("Phrase"), Input(placeholder=_("such as: alapítója"), compact=True, id="phrase")
        )
        kinds = [(_(name), code) for code, name in KINDS.items()]
        self._kind = Select(kinds, value=record.kind, allow_blank=False, compact=True)
        self._kind_row = row(_("Kind of the new one"), self._kind)

    def fields(self) -> Iterable[Widget]:
        return self._relation, self._phrase, self._target, self._kind_row

    def _relations_for(self, text: str) -> Choices:
        named = self._relations.get(text)
        fitting = [
            relation
            for relation in self._relations
            if relation.family not in (EXPLANATION, SUCCESSION)
            and (relation is named or fold(text) in fold(f"{relation.code} {relation.name()}"))
        ]
        return [
            (literal(f"{r.name():<28}") + literal(f"{r.code:<9}{r.symbol}", "dim"), r.code)
            for r in sorted(fitting, key=lambda relation: relation is not named)
        ]

    def _targets_for(self, text: str) -> Choices:
        found = records(self._file, text, self._record.id, references=True)
        new = tidy(text) and all(hit.heading != tidy(text) for _shown, hit in found)
        return found + [
            (literal(_("+ a new heading: {text}", text=text), "italic"), tidy(text))
        ] * bool(new and len(self._refs) == 1)

    def on_picker_pointed(self) -> None:
        self._phrase.display = self._relation.value in ("role", "role-of")
        self._kind_row.display = isinstance(self._target.value, str)

    def on_picker_picked(self, event: Picker.Picked) -> None:
        if event.picker is self._target:
            self.action_submit()
        elif self._relation.value:
            self.on_picker_pointed()
            (self._phrase.query_one(Input) if self._phrase.display else self._target.input).focus()

    def submit(self) -> None:
        relation, target = self._relation.value, self._target.value
        if not relation or not target:
            (self._target if relation else self._relation).input.focus()
            return
        phrase = self._phrase.query_one(Input).value if self._phrase.display else ""
        ref, create = (
            (target.id or "", None) if isinstance(target, Hit) else (target, str(self._kind.value))
        )
        file, refs = self._file, self._refs
        if refs[1:]:
            self.preview(lambda dry: file.link_all(refs, relation, ref, phrase=phrase, dry_run=dry))
        else:
            self.perform(lambda: file.link(refs[0], relation, ref, phrase=phrase, create=create))
