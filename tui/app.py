"""The workbench."""

from functools import partial

from textual.app import App
from textual.command import CommandPalette, DiscoveryHit, Hit, Hits, Provider
from textual.screen import Screen

from authority import AuthorityFile
from thesaurus.text.folding import fold
from thesaurus.text.messages import _
from tui.actions import ACTIONS, key_name
from tui.background import tell
from tui.screens.desk import Desk
from tui.screens.dialog import Dialog, unsaved_menu
from tui.widgets.literal import literal


class Palette(Provider):
    async def discover(self) -> Hits:
        for action in ACTIONS.values():
            text = literal(_(action.help)) + literal(f"  {key_name(action.key)}", "dim")
            run = partial(self.screen.run_action, f"do('{action.name}')")
            yield DiscoveryHit(text, run, _(action.help))

    async def search(self, query: str) -> Hits:
        async for found in self.discover():
            if all(word in fold(found.text or "") for word in fold(query).split()):
                yield Hit(1, found.prompt, found.command, found.text)
        if isinstance(desk := self.screen, Desk):
            text = _("Look up “{text}”", text=query)
            yield Hit(0.1, literal(text), partial(desk.finder.look_up, query), text)


class Workbench(App[None]):
    TITLE = "Rendszó"
    NOTIFICATION_TIMEOUT = 3
    CSS_PATH = "workbench.tcss"
    # The action table binds the palette, in the user's language.
    ENABLE_COMMAND_PALETTE = False
    VERTICAL_BREAKPOINTS = [(0, "-short"), (32, "-tall")]  # noqa: RUF012

    def __init__(
        self, file: AuthorityFile, subtitle: str = "", opening: str = "", tip: str = ""
    ) -> None:
        """`opening` is searched for at the start, and `tip` stands above the keys."""
        super().__init__()
        self.desk = Desk(file, subtitle, opening, tip)

    def get_default_screen(self) -> Screen[None]:
        return self.desk

    def action_palette(self) -> None:
        self.push_screen(CommandPalette([Palette], placeholder=_("Type a command…")))

    def action_help_quit(self) -> None:
        tell(self, _("Ctrl+Q quits."))

    async def action_quit(self) -> None:
        unsaved = [s for s in self.screen_stack if isinstance(s, Dialog) and s.has_unsaved_work]
        if unsaved:
            unsaved[-1].ask_to_leave(self.exit)
        elif self.desk.finder.work.answers:
            self.push_screen(unsaved_menu(), lambda leave: self.exit() if leave else None)
        else:
            self.exit()
