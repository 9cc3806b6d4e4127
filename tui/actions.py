"""One table of all that the workbench does. It feeds the keys, the help and the palette."""

from typing import NamedTuple

from thesaurus.text.messages import later

RECORD, MARKED = "record", "marked"


class Action(NamedTuple):
    name: str
    key: str
    help: str
    # The footer has room for a word each, and only for a few.
    footer: str = ""
    # RECORD: the one that is shown. MARKED: the marked ones, or else that.
    needs: str = ""


# fmt: off
GROUPS = {
    later("Find and read"): (
        Action("help", "f1", later("Help"), later("Help")),
        Action("search", "ctrl+f", later("Search")),
        Action("filters", "ctrl+l", later("Filter by vocabulary, kind or status")),
        Action("collection", "", later("Search only in a collection")),
        Action("language", "", later("Show the headings in another language")),
        Action("browse", "ctrl+a", later("Browse from A to Z")),
        Action("tree", "ctrl+t", later("Show the hierarchy")),
        Action("next_view", "ctrl+r", later("Next view: entry, MARC, SKOS, history")),
        Action("back", "escape", later("Back")),
        Action("forward", "ctrl+g", later("Forward")),
    ),
    later("Create and edit"): (
        Action("edit", "f2", later("Edit the chosen line, or the heading"), later("Edit"), RECORD),
        Action("edit_marc", "ctrl+d", later("Edit the whole record as MARC"), "", RECORD),
        Action("new", "f3", later("New heading"), later("New")),
        Action("new_like", "ctrl+n", later("New, like this one"), "", RECORD),
        Action("add_item", "f4", later("Add a variant, fact, note, number or mapping"),
               later("Add"), RECORD),
        Action("link", "f5", later("Link to another heading"), later("Link"), MARKED),
        Action("remove", "delete", later("Remove the chosen line"), "", RECORD),
        Action("undo", "ctrl+z", later("Undo your latest change")),
    ),
    later("Maintain"): (
        Action("mark", "ctrl+k", later("Mark the record in the list, or unmark it")),
        Action("unmark", "", later("Unmark all")),
        Action("maintain", "f6", later("Choose an operation on the marked records, or on this one"),
               later("More"), MARKED),
        Action("rename", "", later("Change the heading"), "", RECORD),
        Action("merge", "", later("Merge into another record"), "", RECORD),
        Action("split", "", later("Split into several headings"), "", RECORD),
        Action("demote", "", later("Demote to a non-descriptor"), "", RECORD),
        Action("swap", "", later("Swap the heading with a variant"), "", RECORD),
        Action("move", "", later("Move under another broader term"), "", MARKED),
        Action("collect", "", later("Add to a collection"), "", MARKED),
        Action("retire", "", later("Retire"), "", MARKED),
        Action("approve", "", later("Approve"), "", MARKED),
        Action("delete", "", later("Delete the record"), "", RECORD),
        Action("work", "f9", later("Work lists: findings, duplicates and the rest")),
        Action("verify", "", later("Verify a catalogue")),
    ),
    later("Take and exchange"): (
        Action("copy_heading", "f7", later("Copy the heading"), "", RECORD),
        Action("copy_field", "f8", later("Copy the bibliographic field with $0"), "", RECORD),
        Action("copy_record", "", later("Copy from another library")),
        Action("import", "ctrl+o", later("Import files")),
        Action("export", "ctrl+e", later("Export or print")),
    ),
    later("The file"): (
        Action("vocabulary", "", later("Vocabulary settings")),
        Action("relations", "", later("Relation types")),
        Action("servers", "", later("Saved servers")),
        Action("backup", "", later("Back up the file")),
        Action("restore", "", later("Restore a backup")),
    ),
    later("The workbench"): (
        Action("palette", "ctrl+p", later("All commands"), later("Menu")),
        Action("theme", "", later("Switch between light and dark")),
        Action("quit", "ctrl+q", later("Quit"), later("Quit")),
    ),
}
# fmt: on
ACTIONS = {action.name: action for group in GROUPS.values() for action in group}
MAINTENANCE = (
    "rename", "merge", "split", "demote", "swap", "retire", "approve", "delete", "move", "collect",
    "edit_marc", "new_like",
)  # fmt: skip
OF_MARKED = ("move", "link", "collect", "approve", "retire", "export", "unmark")


def key_name(key: str) -> str:
    return {"escape": "Esc", "delete": "Del"}.get(key) or key.title()
