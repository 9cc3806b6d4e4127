"""Import and export."""

from collections.abc import Iterable
from typing import Any

from textual.widget import Widget
from textual.widgets import Input

from authority import AuthorityFile, ImportReport
from authority.formats.encodings import ENCODINGS
from authority.formats.registry import FORMATS
from thesaurus.displays.lists import TITLES
from thesaurus.text.messages import _
from tui import wording
from tui.screens.transfer import LISTED, Transfer, choice
from tui.widgets.literal import literal
from tui.widgets.picker import row
from tui.widgets.selection import Selection
from tui.widgets.tick import Tick


class ImportForm(Transfer):
    takes_several = True

    def __init__(self, file: AuthorityFile) -> None:
        super().__init__(
            file, _("Import files"), _("Import"), _("Type a path, or choose files below")
        )

    def options(self) -> Iterable[Widget]:
        yield row(
            _("Vocabulary"),
            Input(placeholder=_("found or named by itself"), compact=True, id="vocabulary"),
        )
        yield row(
            _("Encoding"), choice(_("automatic"), ((name, name) for name in ENCODINGS), "encoding")
        )
        yield Tick(_("Only show what would change."), compact=True, id="dry-run")
        yield Tick(
            _("The files are the whole vocabulary: retire what they lack."), compact=True, id="full"
        )

    def submit(self) -> None:
        paths, dry_run = self.paths(), self.ticked("dry-run")
        options: dict[str, Any] = {name: self.chosen(name) for name in ("vocabulary", "encoding")}
        options |= {"dry_run": dry_run, "full_release": self.ticked("full")}

        def lines(report: ImportReport) -> Iterable[str]:
            yield wording.import_summary(report)
            if dry_run:
                yield _("This was a dry run: nothing was changed.")
                yield from list(wording.difference_lines(report.differences))[:LISTED]
            yield from map(wording.conflict_line, report.conflicts[:LISTED])
            yield from wording.warning_lines(report, LISTED)

        self.transfer(
            lambda progress: self.file.import_files(*paths, progress=progress, **options),
            lines,
            not dry_run,
        )


class ExportForm(Transfer):
    def __init__(
        self, file: AuthorityFile, vocabularies: Iterable[str], selection: Selection
    ) -> None:
        super().__init__(
            file, _("Export or print"), _("Export"), _("Such as tezaurusz.mrc, .xml, .ttl or .html")
        )
        self._vocabularies, self._selection = list(vocabularies), selection

    def options(self) -> Iterable[Widget]:
        formats = [
            *((name, name) for name in FORMATS),
            *((_(title), form) for form, title in TITLES.items()),
        ]
        yield row(_("Format"), choice(_("by the file's ending"), formats, "format"))
        yield row(
            _("Vocabulary"),
            choice(
                _("all vocabularies"), ((literal(n), n) for n in self._vocabularies), "vocabulary"
            ),
        )
        yield row(
            _("MARC dialect"),
            choice(_("automatic"), ((n, x) for x, n in wording.DIALECTS.items()), "dialect"),
        )
        marked, one = self._selection.marked, self._selection.collection
        parts: list[tuple[Any, str]] = [(literal(one.name), "collection")] if one else []
        parts += [(_("the marked ones: {count}", count=len(marked)), "marked")] * bool(marked)
        which = choice(_("all records"), parts, "records", parts[-1][1] if parts else "")
        yield row(_("Records"), which)
        yield Tick(_("Include the candidates."), compact=True, id="candidates")

    def submit(self) -> None:
        self.when_writable(self.path.value, self._write)

    def _write(self, path: str) -> None:
        format, vocabulary, dialect = map(self.chosen, ("format", "vocabulary", "dialect"))
        format = format or ("alphabetical" if path.lower().endswith((".html", ".htm")) else None)
        candidates, file = self.ticked("candidates"), self.file
        part, chosen = self.chosen("records"), self._selection
        narrowed: dict[str, Any] = {
            "vocabulary": vocabulary,
            "records": list(chosen.marked) if part == "marked" else None,
            "collection": chosen.collection.uri
            if chosen.collection and part == "collection"
            else None,
        }
        if format in TITLES:
            form = format
            self.transfer(
                lambda progress: file.print_list(
                    form, path, language=chosen.language, progress=progress, **narrowed
                ),
                lambda count: [_("Records in {file}: {count}", file=path, count=count)],
            )
        else:
            self.transfer(
                lambda progress: file.export(
                    path,
                    format=format,
                    dialect=dialect,
                    candidates=candidates,
                    progress=progress,
                    **narrowed,
                ),
                lambda report: [
                    *wording.export_summary(report),
                    *wording.warning_lines(report, LISTED),
                ],
            )
