"""The texts of the help and of an empty file."""

from collections.abc import Iterator

from thesaurus.text.messages import _
from tui.actions import GROUPS, key_name


def help_lines() -> Iterator[str]:
    yield _(
        "Type to search. The arrows move in the list, Enter goes to the entry and follows a "
        "heading there, Tab moves between the parts of the screen. In the history, Enter undoes "
        "the chosen change. Every command is also in the menu (Ctrl+P)."
    )
    for title, actions in GROUPS.items():
        yield from ("", _(title))
        yield from (f"  {key_name(action.key):<8} {_(action.help)}" for action in actions)


def welcome() -> str:
    return _(
        "Welcome to Rendszó. This file is empty so far.\n\n"
        "Ctrl+O  import MARC, SKOS, a spreadsheet or a list\n"
        "F3      add the first heading\n"
        "F1      see all the keys\n\n"
        "To try things out first, run “rendszo demo”."
    )


def nothing_found(text: str) -> str:
    offer = _("F3      add it as a new heading\nEnter   copy it from another library")
    return _("Nothing is found for “{text}”.", text=text) + "\n\n" + offer
