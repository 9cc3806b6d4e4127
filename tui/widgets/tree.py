"""The hierarchy, loaded a level and a page at a time."""

from typing import ClassVar, NamedTuple

from rich.style import Style
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widgets import Tree
from textual.widgets.tree import TreeNode

from authority import AuthorityFile, Branch
from thesaurus.collections import guide_term
from thesaurus.displays.lists import step_mark
from thesaurus.text.messages import _
from tui.background import background
from tui.widgets.browser import PAGE, brief_text
from tui.widgets.literal import literal
from tui.widgets.selection import Selection

_DEEPEST_OPENED = 20


class Place(NamedTuple):
    """A record; or, with an offset, the further records below one (None: the top terms)."""

    id: str | None
    offset: int | None = None


def legend() -> str:
    return _("• kind – part ◦ instance")


class Hierarchy(Tree[Place]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("space", "screen.do('mark')", show=False)]

    def __init__(self, file: AuthorityFile, selection: Selection) -> None:
        super().__init__("")
        self._file, self._selection = file, selection
        self.show_root, self.auto_expand, self.guide_depth = False, False, 2

    def _below(self, id: str | None, offset: int = 0) -> list[Branch]:
        return self._file.branches(id, offset=offset, limit=PAGE, language=self._selection.language)

    def render_label(self, node: TreeNode[Place], base_style: Style, style: Style) -> Text:
        id = node.data.id if node.data and node.data.offset is None else None
        return self._selection.mark(id) + super().render_label(node, base_style, style)

    def redraw(self) -> None:
        self._invalidate()

    def open_at(self, id: str | None) -> None:
        def load() -> list[tuple[Branch, list[Branch]]]:
            page = self._file.page(id, 1, language=self._selection.language) if id else None
            trail = (page.paths[0] if page.paths else [page.record.brief()]) if page else []
            found, relation = [], ""
            trail = trail[-_DEEPEST_OPENED:]
            for brief, following in zip(trail, [*trail[1:], None], strict=False):
                below = self._below(brief.id)
                found.append((Branch(relation, brief, bool(below)), below))
                if following:
                    relation = self._file.relation_between(brief.id or "", following.id or "")
            return found

        background(self, "open", load, self._show_path)

    def _show_path(self, levels: list[tuple[Branch, list[Branch]]]) -> None:
        self.clear()
        node = self.root
        for branch, below in levels:
            held = [child for child in node.children if child.data == Place(branch.brief.id)]
            node = held[0] if held else self._add(node, branch, first=True)
            self._fill(node, branch.brief.id, 0, below)
            node.expand()
        tops = self.root.add_leaf(literal(_("… all top terms"), "italic"), Place(None, 0))
        self.root.expand()
        if levels:
            self.call_after_refresh(self.move_cursor, node)
        else:
            self._load(tops)

    def _add(self, node: TreeNode[Place], branch: Branch, first: bool = False) -> TreeNode[Place]:
        mark = f"{step_mark(branch.relation)} " if branch.relation else ""
        label = Text(mark) + brief_text(branch.brief)
        before = 0 if first and node.children else None
        return node.add(
            label, Place(branch.brief.id), before=before, allow_expand=branch.has_narrower
        )

    def _fill(
        self, node: TreeNode[Place], id: str | None, offset: int, below: list[Branch]
    ) -> None:
        shown = {child.data for child in node.children}
        for branch, guide in zip(below, ["", *(above.guide for above in below)], strict=False):
            if branch.guide not in ("", guide):
                node.add_leaf(literal(guide_term(branch.guide), "italic", one_line=True))
            if branch.brief.id and Place(branch.brief.id) not in shown:
                self._add(node, branch)
        if len(below) == PAGE:
            node.add_leaf(literal(_("… more"), "italic"), Place(id, offset + PAGE))

    def _load(self, node: TreeNode[Place]) -> None:
        id, offset = node.data or Place(None)
        parent = node if offset is None else node.parent or self.root

        def show(below: list[Branch]) -> None:
            if node in (node.parent or self.root).children:
                if offset is not None:
                    node.remove()
                self._fill(parent, id, offset or 0, below)

        background(
            self,
            f"below {id}",
            lambda: self._below(id, offset or 0),
            show,
        )

    def on_tree_node_expanded(self, event: Tree.NodeExpanded[Place]) -> None:
        if event.node.data and not event.node.children:
            self._load(event.node)

    def on_tree_node_selected(self, event: Tree.NodeSelected[Place]) -> None:
        if event.node.data and event.node.data.offset is not None:
            self._load(event.node)
        else:
            event.node.toggle()

    @property
    def record_id(self) -> str | None:
        place = self.cursor_node.data if self.cursor_node else None
        return place.id if place and place.offset is None else None
