"""edit, history, undo."""

import os
import shlex
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from thesaurus.errors import RendszoError
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.headings import change_json, report
from tui.commands.options import dry_run_option, flag, json_option, option
from tui.commands.support import command, database, open_source, say, say_json, warn

if TYPE_CHECKING:
    from authority import Change

_AT_ONCE_SECONDS = 2


@command("edit", later("Edit a record as tagged text or MARC in $EDITOR, or from a script."))
@click.argument("ref")
@option(
    "--add TAG=TEXT...",
    later("Add, as in UF=eb, SN=…, ETO=636.7, born=1905, occupation=író or wikidata=Q144."),
)
@option("--remove TAG=TEXT...", later("Remove; with no TEXT, all of the tag."))
@option("--from source FILE", later("Take the edited text from a file, or - for standard input."))
@flag("--marc", later("Edit the whole record as MARC, a field on each line."))
@flag("--yes", later("Save without asking."))
@dry_run_option
@json_option
def edit(
    ref: str,
    add: list[tuple[str, str]],
    remove: list[tuple[str, str]],
    source: str | None,
    marc: bool,
    yes: bool,
    dry_run: bool,
    as_json: bool,
) -> None:
    if (add or remove) and (marc or source):
        raise click.UsageError(_("--add and --remove go without --marc and --from."))
    with database() as file:
        if add or remove:
            report(file.amend(ref, add=add, remove=remove, dry_run=dry_run), dry_run, as_json)
            return
        record = file.record(ref)
        draft = file.as_marc(record.id) if marc else file.as_text(record)

        def save(path: str, dry_run: bool) -> "Change":
            with open_source(path) as opened:
                text = "\n".join(opened.lines())
            if marc:
                return file.save_marc(
                    record.id, text, base=None if source else draft, dry_run=dry_run
                )
            return file.save(record, file.from_text(record, text), dry_run=dry_run)

        if source:
            report(save(source, dry_run), dry_run, as_json)
        else:
            path = _written(draft, record.id, ".mrk" if marc else ".txt")
            _in_editor(path, save, sys.stdin.isatty() and not yes, dry_run, as_json)


def _written(draft: str, id: str, ending: str) -> str:
    if not sys.stdin.isatty() and not (os.environ.get("VISUAL") or os.environ.get("EDITOR")):
        raise RendszoError(_("There is no terminal for an editor. Use --add, --remove or --from."))
    handle, path = tempfile.mkstemp(prefix=f"rendszo-{id}-", suffix=ending)
    with open(handle, "w", encoding="utf-8") as file:
        file.write(draft)
    return path


def _in_editor(
    path: str, save: "Callable[[str, bool], Change]", asks: bool, dry_run: bool, as_json: bool
) -> None:
    kept = _("Your text is kept in {file}; “edit --from” takes it up again.", file=path)
    while True:
        if _returns_at_once(path):
            if not sys.stdin.isatty():
                warn(f"{_('The editor ended at once, and nothing has changed.')}\n{kept}")
                return
            click.pause(_("Save the text in the editor, then press a key here."), err=True)
        try:
            preview = save(path, True)
            report(preview, dry_run, as_json)
            if preview.number and not dry_run:
                if asks and not _agrees(_("Save these changes?")):
                    raise RendszoError(_("Not saved."))
                save(path, False)
        except RendszoError as error:
            if not asks:
                raise RendszoError(f"{error}\n{kept}") from error
            warn(str(error))
            if not _agrees(_("Edit again?")):
                raise RendszoError(kept) from error
        else:
            os.remove(path)
            return


def _returns_at_once(path: str) -> bool:
    """Open the editor. Some hand the file to a window that is open already, and end."""
    editor = os.environ.get("VISUAL") or os.environ.get("EDITOR")
    if editor:
        # Click takes backslashes for escapes, and would part a bare path at its spaces.
        editor = editor.replace(os.sep, "/")
        editor = shlex.quote(editor) if os.path.isfile(editor) else editor
    before, start = Path(path).read_bytes(), time.monotonic()
    click.edit(filename=path, editor=editor)
    return time.monotonic() - start < _AT_ONCE_SECONDS and Path(path).read_bytes() == before


def _agrees(question: str) -> bool:
    answer = click.prompt(f"{question} {_('[Y/n]')}", default="", show_default=False, err=True)
    return not str(answer).strip().lower().startswith("n")


@command("history", later("Show who changed what and when, newest first."))
@click.argument("ref", required=False)
@option("--limit N", later("Only the latest N."), type=click.IntRange(1, 10**9))
@json_option
def history(ref: str | None, limit: int | None, as_json: bool) -> None:
    with database() as file:
        changes = file.history(ref, limit=limit)
    if as_json:
        say_json(list(map(change_json, changes)))
        return
    for change in changes:
        say(wording.change_title(change))
        for line in wording.brief_difference(change):
            say(f"    {line}")


@command("undo", later("Take back a change: your latest, or the one with this number."))
@click.argument("change", type=int, required=False)
@dry_run_option
@json_option
def undo(change: int | None, dry_run: bool, as_json: bool) -> None:
    with database() as file:
        report(file.undo(change, dry_run=dry_run), dry_run, as_json)
