"""Import and export."""

import io
import os
from collections.abc import Mapping
from typing import IO, TYPE_CHECKING

from authority.api.base import OpenFile, Path, few_collections
from authority.exchange.reports import ExportReport, ImportReport, Progress, silent
from authority.lookup import references
from authority.store import links
from authority.store.finding import Filter
from authority.store.session import Session
from thesaurus.relations import NARROWER, USED_FOR, Relations
from thesaurus.text.errors import InputError
from thesaurus.text.messages import _

if TYPE_CHECKING:
    from rdflib.query import Result


class Exchanging(OpenFile):
    def import_files(
        self,
        *paths: Path,
        vocabulary: str | None = None,
        format: str | None = None,
        dialect: str | None = None,
        encoding: str | None = None,
        language: str | None = None,
        columns: Mapping[str, str] | None = None,
        full_release: bool = False,
        dry_run: bool = False,
        progress: Progress = silent,
    ) -> ImportReport:
        """Import files as one vocabulary, or as an update of the one that they belong to."""
        from authority.exchange.importing import Import, read_files
        from authority.exchange.intake import ImportOptions

        names = [os.fspath(path) for path in paths]
        options = ImportOptions(
            vocabulary, format, dialect, encoding, language, full_release, dict(columns or {})
        )
        relations = Relations()
        if self._database.exists:
            with self._database.reading() as session:
                relations = session.relations
        with few_collections(), read_files(names, options, relations, progress) as intake:
            # The rows of a new file refer only to each other; checking that takes a second.
            with self._changing("import", dry_run, checking_keys=self._database.exists) as editor:
                Import(editor, intake, names).run()
            intake.report.change = 0 if dry_run else editor.change.number
            intake.report.differences = editor.change.differences
            return intake.report

    def export(
        self,
        output: Path | IO[bytes],
        *,
        format: str | None = None,
        vocabulary: str | None = None,
        dialect: str | None = None,
        encoding: str | None = None,
        base_uri: str | None = None,
        since: str | None = None,
        branch: str | None = None,
        complete: bool = False,
        candidates: bool = False,
        stylesheet: Path | None = None,
        progress: Progress = silent,
    ) -> ExportReport:
        """Export to a path, whose ending gives the format, or to an open binary file."""
        from authority.exchange import formats
        from authority.exchange.exporting import Export, ExportOptions, moment

        named = os.fspath(output) if isinstance(output, str | os.PathLike) else ""
        ending = formats.by_ending(named)
        format = format or ("marcxml" if stylesheet else ending)
        syntax = ending if ending in formats.RDF_SYNTAXES and not stylesheet else "rdfxml"
        if format is None:
            known = ", ".join(formats.FORMATS)
            raise InputError(_("Say which format, with --format: {known}.", known=known))
        chosen = Filter(vocabulary, since=moment(since) if since else "", deleted=bool(since))
        with few_collections(), self._database.reading() as session:
            keys = branch_of(session, branch) if branch else None
            options = ExportOptions(
                format, chosen, dialect, encoding, base_uri, complete, candidates, keys,
                os.fspath(stylesheet) if stylesheet else None, syntax or "",
            )  # fmt: skip
            export = Export(session, options, progress)
            with self._output(output) as file:
                return export.run(file)

    def print_list(
        self,
        form: str,
        output: Path | IO[bytes],
        *,
        vocabulary: str | None = None,
        branch: str | None = None,
        symbols: bool = False,
        html: bool = False,
        progress: Progress = silent,
    ) -> int:
        """Write the alphabetical, hierarchical, permuted or eto list; give the record count."""
        from authority.exchange.exporting import Export, ExportOptions
        from authority.exchange.printing import print_list

        if isinstance(output, str | os.PathLike):
            html = html or os.fspath(output).lower().endswith((".html", ".htm"))
        with few_collections(), self._database.reading() as session:
            keys = branch_of(session, branch) if branch else None
            export = Export(session, ExportOptions("text", Filter(vocabulary), keys=keys), progress)
            with self._output(output) as file:
                return print_list(export, file, form, html, symbols)

    def sparql(self, query: str, *, vocabulary: str | None = None) -> "Result":
        """An rdflib result over the complete SKOS view, whose prefixes need no declaration."""
        from authority.exchange import sparql
        from authority.exchange.exporting import Export, ExportOptions

        with self._database.reading() as session:
            options = ExportOptions("ntriples", Filter(vocabulary), complete=True)
            return sparql.run(query, Export(session, options, silent))

    def export_record(self, ref: str, format: str, *, dialect: str | None = None) -> bytes:
        from authority.exchange.exporting import Export, ExportOptions
        from authority.store.loading import Loader

        output = io.BytesIO()
        with self._database.reading() as session:
            key = references.find(session, ref)
            chosen = Filter(Loader(session).briefs([key])[0].vocabulary)
            options = ExportOptions(format, chosen, dialect, candidates=True, keys=[key])
            Export(session, options, silent).run(output)
        return output.getvalue()


def branch_of(session: Session, ref: str) -> list[int]:
    """A record, all below it, and their non-descriptors."""
    from thesaurus.hierarchy import reachable

    downward = session.relations.codes(NARROWER, USED_FOR)
    top = references.find(session, ref)
    return sorted(reachable([top], lambda key: links.neighbours(session, key, downward)))
