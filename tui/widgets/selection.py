"""What the user has chosen on the main screen, for all its lists and forms to read."""

from dataclasses import dataclass, field

from rich.text import Text

from thesaurus import Collection
from thesaurus.text.messages import _
from tui.widgets.literal import literal


@dataclass
class Selection:
    # The ids of the marked records, in the order of marking.
    marked: list[str] = field(default_factory=list)
    collection: Collection | None = None
    language: str | None = None

    def clear(self) -> None:
        self.marked, self.collection, self.language = [], None, None

    def toggle(self, id: str) -> None:
        (self.marked.remove if id in self.marked else self.marked.append)(id)

    def mark(self, id: str | None) -> Text:
        """What a list puts before a record."""
        return literal("", one_line=True) + literal("✓ " * (id in self.marked), "bold")

    def summary(self) -> str:
        said = [_("Marked: {count} (F6)", count=len(self.marked))] * bool(self.marked)
        said += [self.collection.name] if self.collection else []
        return " · ".join([*said, *filter(None, [self.language])])
