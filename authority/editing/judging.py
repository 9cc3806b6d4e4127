"""A cataloguer's answers to proposed equivalents and probable duplicates."""

from collections.abc import Iterable, Iterator

from authority.editing import entries
from authority.editing.editor import Editor
from authority.formats.source import Source
from authority.formats.tables import grids
from authority.lookup import references
from authority.lookup.alignment import Proposal
from authority.store import judgements
from thesaurus.errors import InputError
from thesaurus.records import Mapping
from thesaurus.text.folding import fold
from thesaurus.text.messages import _

Pair = tuple[str, str]
_YES, _NO = (
    ("yes", "y", "igen", "i", "x", "1", "true", "igaz"),
    ("no", "n", "nem", "0", "false", "hamis"),
)
# The first columns of the sheet. The rest are for its reader.
_COLUMNS = ("decision", "source-id", "target-id")


def refuse(editor: Editor, question: str, pairs: Iterable[Pair]) -> None:
    for pair in pairs:
        key, other = (references.find(editor.session, ref) for ref in pair)
        editor.put_judgement(question, key, other, True)
        editor.about(key, other)


def accept(editor: Editor, pairs: Iterable[Pair]) -> None:
    """Each source gets an exact mapping to its target."""
    for pair in pairs:
        key, other = (references.find(editor.session, ref) for ref in pair)
        record, target = editor.get(key, links=True), editor.brief(other)
        editor.put_judgement(judgements.EQUIVALENT, key, other, False)
        if not any(held[:2] == (target.uri, "exact") for held in record.mappings):
            after = record.copy()
            after.mappings = [held for held in after.mappings if held.uri != target.uri]
            after.add(Mapping(target.uri).labelled(target.heading))
            entries.save(editor, record, after)


def sheet(proposals: Iterable[Proposal]) -> Iterator[list[str]]:
    yield [*_COLUMNS, _("heading"), _("equivalent"), _("score"), _("reason")]
    for source, target, score, reason in proposals:
        yield [
            "",
            source.id or "",
            target.id or "",
            source.name,
            target.name,
            f"{score:.0%}",
            reason,
        ]


def decisions(source: Source) -> tuple[list[Pair], list[Pair]]:
    """The pairs that a sheet accepts, and those that it refuses. An empty cell decides nothing."""
    accepted, refused, places = list[Pair](), list[Pair](), list[int]()
    for line, cells in grids.rows_of(source, _COLUMNS[1]):
        texts = [cell.strip() for cell in cells]
        if not places and set(_COLUMNS) <= set(map(str.lower, texts)):
            places = [list(map(str.lower, texts)).index(name) for name in _COLUMNS]
        elif places:
            answer, one, other = ("".join(texts[at : at + 1]) for at in places)
            if answer and fold(answer) not in (*_YES, *_NO):
                cause = _("A decision is yes, no or nothing, and not “{text}”.", text=answer)
                raise InputError(cause, source.at_line(line))
            (accepted if fold(answer) in _YES else refused).extend([(one, other)] * bool(answer))
    if not places:
        cause = _(
            "This is no sheet of proposals: it lacks the columns {names}.",
            names=", ".join(_COLUMNS),
        )
        raise InputError(cause, source.name)
    return accepted, refused
