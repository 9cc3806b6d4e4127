"""The main screen: finding on the left, reading on the right."""

from typing import Any, ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.screen import Screen
from textual.widgets import Footer, Input, OptionList, Select, Static, TabbedContent

from authority import AuthorityFile, Change
from thesaurus import KINDS, STATUSES, Record, Vocabulary
from thesaurus.text.messages import _
from tui.actions import ACTIONS
from tui.background import background, tell
from tui.screens.help import nothing_found, welcome
from tui.screens.tasks import Tasks
from tui.widgets.finder import Finder
from tui.widgets.literal import literal
from tui.widgets.reader import Reader
from tui.widgets.selection import Selection
from tui.widgets.sides import Sides
from tui.widgets.worklist import WorkList

_MOVES = {"down": "cursor_down", "up": "cursor_up", "pagedown": "page_down", "pageup": "page_up"}


class Query(Input):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, f"screen.move('{move}')", show=False) for key, move in _MOVES.items()
    ]


class Desk(Screen[None]):
    def __init__(self, file: AuthorityFile, subtitle: str, opening: str, tip: str) -> None:
        super().__init__()
        self.file, self._subtitle, self._opening, self._tip = file, subtitle, opening, tip
        self.selection = Selection()
        self.vocabularies: dict[str, Vocabulary] = {}
        self.search = Query(
            placeholder=_("Search: a name, a subject, any of its words, or an ETO number"),
            id="query",
        )
        self.reader = Reader(file, self.selection)
        self._sides = Sides(file)
        self.finder = Finder(
            file, self.search, self.filters, lambda: self.reader.record_id, self.selection
        )
        self._tasks = Tasks(self)
        self._filters = {
            "vocabulary": _filter(_("all vocabularies"), {}),
            "kind": _filter(_("all kinds"), KINDS),
            "status": _filter(_("any status"), STATUSES),
        }
        for action in sorted(ACTIONS.values(), key=lambda a: (not a.key.startswith("f"), a.key)):
            if action.key:
                # Ctrl+letter would otherwise be taken by the search field.
                first = action.key.startswith("ctrl")
                self._bindings.bind(
                    action.key,
                    f"do('{action.name}')",
                    _(action.footer),
                    bool(action.footer),
                    priority=first,
                )
        self._bindings.bind("insert", "do('mark')", show=False)
        self._bindings.bind("alt+left", "do('back')", show=False, priority=True)
        self._bindings.bind("alt+right", "do('forward')", show=False, priority=True)

    def compose(self) -> ComposeResult:
        yield Static(id="title")
        yield self.search
        yield Horizontal(*self._filters.values(), id="filters")
        yield Horizontal(self.finder, self.reader, self._sides, id="panes")
        if self._tip:
            yield Static(literal(self._tip, one_line=True), id="tip")
        yield Footer(show_command_palette=False, compact=True)

    def on_mount(self) -> None:
        self.search.value = self._opening
        self.call_after_refresh(self.search.select_all)
        self.search.focus()
        self._load_vocabularies()
        self._show_title()

    def _show_title(self) -> None:
        chosen = f"  {self.selection.summary()}".rstrip()
        name = literal(f"  {self._subtitle or self.file.name}", "not bold")
        self.query_one("#title", Static).update(literal(f"Rendszó{chosen}", "bold") + name)

    def selected(self) -> None:
        self._show_title()
        self.finder.redraw()

    def filters(self) -> dict[str, Any]:
        return {
            name: None if select.is_blank() else select.value or None
            for name, select in self._filters.items()
        }

    def _load_vocabularies(self) -> None:
        def show(found: tuple[dict[str, Vocabulary], bool]) -> None:
            held, has_records = found
            if list(held) != list(self.vocabularies):
                options = [(literal(name), name) for name in held]
                with self.prevent(Select.Changed):
                    self._filters["vocabulary"].set_options([(_("all vocabularies"), ""), *options])
            self.vocabularies = held
            if not has_records:
                self.reader.show_notice(welcome())

        background(
            self,
            "vocabularies",
            lambda: (self.file.vocabularies(), bool(self.file.browse(limit=1))),
            show,
        )

    def changed(self, result: object, lists: bool = True) -> None:
        """Show the file anew after a dialog or an operation has written to it."""
        made = [result.id] if isinstance(result, Record) else []
        about = result.records if isinstance(result, Change) else made
        if lists and about and self.reader.record_id not in about:
            self.reader.open(about[0])
        else:
            self.reader.reload()
        if lists:
            self.finder.reload(follow=not about and self.reader.record is None)
        self._show_title()
        self._load_vocabularies()
        if isinstance(result, Record) or (isinstance(result, Change) and result.number):
            tell(self, _("Saved. Ctrl+Z takes it back."))

    @on(Input.Changed, "#query")
    def _typed(self) -> None:
        self.finder.typed()

    @on(Select.Changed, "#filters Select")
    def _filtered(self) -> None:
        self.finder.reload()

    @on(Input.Submitted, "#query")
    @on(OptionList.OptionSelected, "HitList")
    @on(OptionList.OptionSelected, "Browser")
    def _go_to_entry(self) -> None:
        if self.finder.has_missed:
            self._tasks.offer_to_add()
        else:
            self.reader.focus_view()

    @on(TabbedContent.TabActivated, "Finder TabbedContent")
    def _arrange(self) -> None:
        """A work list has the whole width, and its records stand under it."""
        self.set_class(self.finder.tabs.active == "work", "-working")
        self.remove_class("-pair", "-none")

    def on_finder_missed(self) -> None:
        self.reader.clear(nothing_found(self.search.value))

    def on_finder_pointed(self, event: Finder.Pointed) -> None:
        self.set_class(len(event.ids) == 2, "-pair")
        self.set_class(not event.ids, "-none")
        if len(event.ids) == 2:
            self._sides.show(event.ids)
        if event.ids:
            self.reader.open(event.ids[0], remember=False)
        else:
            self.reader.clear("")

    def on_reader_undo_asked(self, event: Reader.UndoAsked) -> None:
        self._tasks.undo(event.number)

    def on_work_list_chosen(self, event: WorkList.Chosen) -> None:
        self._tasks.deal_with(event.task, event.answer)

    def on_work_list_finished(self) -> None:
        self._tasks.finish()

    def action_move(self, action: str) -> None:
        self.finder.move(action)

    def _go_back(self) -> None:
        if not self.has_class("-working"):
            self.search.focus()
        elif self.finder.work.rows.has_focus:
            self.finder.show_tab("hits")
        else:
            self.finder.work.rows.focus()

    async def action_do(self, name: str) -> None:
        tab = {"search": "hits", "browse": "browse", "tree": "tree", "work": "work"}.get(name)
        if tab == "work" and self.finder.work.has_focus_within:
            self.finder.work.choose_next()
        elif tab:
            self.finder.show_tab(tab)
        elif name == "mark":
            if id := self.finder.record_id:
                self.selection.toggle(id)
                self.selected()
            self.finder.move("cursor_down")
        elif name == "filters":
            self._filters["vocabulary"].focus()
        elif name in ("back", "forward"):
            if not self.reader.step(-1 if name == "back" else 1) and name == "back":
                self._go_back()
        elif name == "next_view":
            self.reader.next_view()
        elif name in ("palette", "quit", "theme"):
            await self.app.run_action("toggle_dark" if name == "theme" else name)
        else:
            self._tasks.run(name)


def _filter(everything: str, names: dict[str, str]) -> Select[str]:
    options = [(everything, ""), *((_(name), code) for code, name in names.items())]
    return Select(options, allow_blank=False, compact=True)
