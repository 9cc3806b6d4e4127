"""One table of all that the workbench does. It feeds the keys, the help and the palette."""

from typing import NamedTuple

from thesaurus.text.messages import later


class Action(NamedTuple):
    name: str
    key: str
    help: str
    # The footer has room for a word each, and only for a few.
    footer: str = ""
    needs_record: bool = False


# fmt: off
GROUPS = {
    later("Find and read"): (
        Action("help", "f1", later("Help"), later("Help")),
        Action("search", "ctrl+f", later("Search")),
        Action("filters", "ctrl+l", later("Filter by vocabulary, kind or status")),
        Action("browse", "ctrl+a", later("Browse from A to Z")),
        Action("tree", "ctrl+t", later("Show the hierarchy")),
        Action("next_view", "ctrl+r", later("Next view: entry, MARC, SKOS, history")),
        Action("back", "escape", later("Back")),
        Action("forward", "ctrl+g", later("Forward")),
    ),
    later("Create and edit"): (
        Action("edit", "f2", later("Edit the chosen line, or the heading"), later("Edit"), True),
        Action("new", "f3", later("New heading"), later("New")),
        Action("add_item", "f4", later("Add a variant, fact, note, number or mapping"),
               later("Add"), True),
        Action("link", "f5", later("Link to another heading"), later("Link"), True),
        Action("remove", "delete", later("Remove the chosen line"), "", True),
        Action("undo", "ctrl+z", later("Undo your latest change")),
    ),
    later("Maintain"): (
        Action("maintain", "f6", later("Choose an operation on this record"), later("More"), True),
        Action("rename", "", later("Change the heading"), "", True),
        Action("merge", "", later("Merge into another record"), "", True),
        Action("split", "", later("Split into several headings"), "", True),
        Action("demote", "", later("Demote to a non-descriptor"), "", True),
        Action("swap", "", later("Swap the heading with a variant"), "", True),
        Action("retire", "", later("Retire"), "", True),
        Action("approve", "", later("Approve"), "", True),
        Action("delete", "", later("Delete the record"), "", True),
        Action("work", "f9", later("Work lists: findings, duplicates, candidates, conflicts")),
    ),
    later("Take and exchange"): (
        Action("copy_heading", "f7", later("Copy the heading"), later("Copy"), True),
        Action("copy_field", "f8", later("Copy the bibliographic field with $0"), "", True),
        Action("copy_record", "", later("Copy from another library")),
        Action("import", "ctrl+o", later("Import files")),
        Action("export", "ctrl+e", later("Export or print")),
    ),
    later("The workbench"): (
        Action("palette", "ctrl+p", later("All commands"), later("Menu")),
        Action("theme", "", later("Switch between light and dark")),
        Action("quit", "ctrl+q", later("Quit"), later("Quit")),
    ),
}
# fmt: on
ACTIONS = {action.name: action for group in GROUPS.values() for action in group}
MAINTENANCE = ("rename", "merge", "split", "demote", "swap", "retire", "approve", "delete")


def key_name(key: str) -> str:
    return {"escape": "Esc", "delete": "Del"}.get(key) or key.title()
