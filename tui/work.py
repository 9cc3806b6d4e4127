"""What the work lists hold, and how each row reads."""

from collections.abc import Sequence
from typing import NamedTuple

from authority import AuthorityFile, Conflict, Duplicate, Proposal
from authority.catalogue.tally import Frequent
from authority.catalogue.verdicts import CORRECTABLE
from thesaurus import KINDS, Brief, Finding
from thesaurus.text.messages import _, later
from tui import wording

Task = Finding | Duplicate | Brief | Conflict | Proposal | Frequent


class Kind(NamedTuple):
    title: str
    keys: str


_ENTER = later("Enter: deal with it")
LISTS = {
    "findings": Kind(later("Findings"), _ENTER),
    "duplicates": Kind(later("Probable duplicates"), later("Y: merge · N: not a duplicate")),
    "candidates": Kind(later("Candidates"), later("Enter: approve")),
    "conflicts": Kind(later("Update conflicts"), _ENTER),
    "lacking": Kind(later("Lacking a language"), later("Enter: translate it")),
    "proposals": Kind(later("Proposed equivalents"), later("Y: yes · N: no · Ctrl+S: save")),
    "catalogue": Kind(later("Catalogue"), later("Enter: add or match · Ctrl+S: correct")),
}


class Row(NamedTuple):
    task: Task
    group: str
    text: str
    # Two records are shown side by side.
    records: tuple[str, ...]


def row_of(task: Task) -> Row:
    if isinstance(task, Finding):
        group = f"{_(wording.SEVERITIES[task.severity])} ({task.rule})"
        return Row(task, group, task.message, task.records[:1])
    if isinstance(task, Duplicate):
        ids = task.one.id or "", task.other.id or ""
        return Row(task, task.message, f"{task.one.heading} ≈ {task.other.heading}", ids)
    if isinstance(task, Proposal):
        ids = task.source.id or "", task.target.id or ""
        return Row(task, "", wording.proposal_line(task), ids)
    if isinstance(task, Frequent):
        arrow = " → " + "; ".join(task.candidates) if task.candidates else ""
        text = f"{task.frequency}× {task.field} {task.heading}{arrow}"
        reason = f"  ({task.reason})" * (task.status not in (*CORRECTABLE, "unknown"))
        found = tuple(brief.id for brief in task.checked.candidates[:1] if brief.id)
        return Row(task, task.verdict, text + reason, found)
    if isinstance(task, Brief):
        return Row(task, _(KINDS[task.kind]), task.heading, (task.id or "",))
    return Row(task, "", wording.conflict_line(task), (task.id,))


def subjects(file: AuthorityFile, which: str, vocabulary: str | None) -> dict[str, tuple[str, ...]]:
    """What a list can be about: a language, or two vocabularies."""
    if which == "lacking":
        held = [x for x in file.stats()["vocabularies"] if vocabulary in (None, x["name"])]
        lacking = sorted((not count, tag) for x in held for tag, count in x["lacking"].items())
        return {tag: (tag,) for _is_whole, tag in lacking}
    names = list(file.vocabularies()) if which == "proposals" else []
    pairs = [(a, b) for a in names for b in names if a != b and vocabulary in (None, a)]
    return {" → ".join(pair): pair for pair in pairs}


def tasks(
    file: AuthorityFile, which: str, vocabulary: str | None, subject: tuple[str, ...]
) -> Sequence[Task]:
    if which == "findings":
        return file.check(vocabulary=vocabulary)
    if which == "duplicates":
        return file.duplicates(vocabulary=vocabulary)
    if which == "candidates":
        return file.browse(status="candidate", vocabulary=vocabulary, limit=2**31 - 1)
    if which == "conflicts":
        return file.conflicts()
    if which == "lacking" and subject:
        return file.lacking(*subject, vocabulary=vocabulary)
    return file.align(*subject) if subject else []
