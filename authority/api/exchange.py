"""Import and export."""

import io
import os
from collections.abc import Mapping, Sequence
from typing import IO, TYPE_CHECKING

from authority.api.base import OpenFile, Path, few_collections
from authority.lookup import references
from authority.reports import ExportReport, ImportReport, Progress, silent
from authority.store import links
from authority.store.queries import Filter
from authority.store.session import Session
from thesaurus.errors import InputError
from thesaurus.relations import NARROWER, USED_FOR, Relations
from thesaurus.text.messages import _

if TYPE_CHECKING:
    from rdflib.query import Result


class Exchange(OpenFile):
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
        allow_older: bool = False,
        sheet: str | None = None,
        dry_run: bool = False,
        progress: Progress = silent,
    ) -> ImportReport:
        """Import files as one vocabulary, or as an update of the one that they belong to. The
        `format`, MARC `dialect`, `encoding` and `language` are told from the `paths` unless given.
        `columns` maps headers to tags, and `sheet` reads only that one. A `full_release` retires
        what it lacks. A
        record that is older than the one held is skipped, unless `allow_older`. Raises InputError
        if a file cannot be read.

        >>> file.import_files("tests/examples/oszk.mrk").added
        0
        """
        from authority.exchange.imports import Import, read_files
        from authority.formats.importer import ImportOptions

        names = [os.fspath(path) for path in paths]
        options = ImportOptions(
            vocabulary=vocabulary,
            format=format,
            dialect=dialect,
            encoding=encoding,
            language=language,
            full_release=full_release,
            allow_older=allow_older,
            sheet=sheet,
            columns=dict(columns or {}),
        )
        relations = Relations()
        if self._database.exists:
            with self._database.reading() as session:
                relations = session.relations
        with few_collections(), read_files(names, options, relations, progress) as importer:
            # The rows of a new file refer only to each other; checking that takes a second.
            with self._changing("import", dry_run, checking_keys=self._database.exists) as editor:
                Import(editor, importer, names).run()
            importer.report.change = 0 if dry_run else editor.change.number
            importer.report.differences = editor.change.differences
            return importer.report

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
        collection: str | None = None,
        records: Sequence[str] | None = None,
        complete: bool = False,
        candidates: bool = False,
        stylesheet: Path | None = None,
        progress: Progress = silent,
    ) -> ExportReport:
        """Export to an `output` path, whose ending gives the `format`, or to a binary file. `since`
        (a date), a `branch` (a ref), a `collection` or the refs of `records` narrow it. `dialect`,
        `encoding`, `base_uri`, `complete`, `candidates` and `stylesheet` are as in `rendszo
        export`. Raises InputError if they do not fit the format.

        >>> file.export("oszk.ttl", branch="puli").records
        1
        """
        from authority.exchange.exports import ExportOptions, FileExport, moment
        from authority.formats import registry

        named = os.fspath(output) if isinstance(output, str | os.PathLike) else ""
        ending = registry.by_ending(named)
        format = format or ("marcxml" if stylesheet else ending)
        if format is None:
            known = ", ".join(registry.FORMATS)
            raise InputError(_("Say which format, with --format: {known}.", known=known))
        chosen = Filter(vocabulary, since=moment(since) if since else "", deleted=bool(since))
        with few_collections(), self._database.reading() as session:
            keys = _narrowed(session, branch, collection, records, vocabulary)
            options = ExportOptions(
                format=format,
                chosen=chosen,
                keys=keys,
                dialect=dialect,
                encoding=encoding,
                base_uri=base_uri,
                complete=complete,
                candidates=candidates,
                ending=None if stylesheet else ending,
                stylesheet=os.fspath(stylesheet) if stylesheet else None,
            )
            export = FileExport(session, options, progress)
            with self._output(output) as file:
                return export.run(file)

    def print_list(
        self,
        form: str,
        output: Path | IO[bytes],
        *,
        vocabulary: str | None = None,
        branch: str | None = None,
        collection: str | None = None,
        records: Sequence[str] | None = None,
        language: str | None = None,
        symbols: bool = False,
        html: bool = False,
        progress: Progress = silent,
    ) -> int:
        """Write a list of one `form` (alphabetical, hierarchical, permuted or eto; another raises
        NotFoundError) to an `output`, and count its records. It may be of one `branch`, have
        `symbols` for relations, and be `html`.

        >>> file.print_list("alphabetical", "list.html", branch="puli")
        1
        """
        from authority.exchange.exports import ExportOptions, FileExport
        from authority.exchange.printed_lists import print_list
        from authority.store import collections

        if isinstance(output, str | os.PathLike):
            html = html or os.fspath(output).lower().endswith((".html", ".htm"))
        with few_collections(), self._showing(language) as session:
            keys = _narrowed(session, branch, collection, records, vocabulary)
            held = collections.listed(session) if form == "hierarchical" else []
            export = FileExport(
                session,
                ExportOptions(format="text", chosen=Filter(vocabulary), keys=keys),
                progress,
            )
            with self._output(output) as file:
                return print_list(export, file, form, html, symbols, held, session.label_language)

    def sparql(
        self,
        query: str,
        *,
        vocabulary: str | None = None,
        seconds: float = 60,
        megabytes: int = 250,
    ) -> "Result":
        """An rdflib result of a `query` over the complete SKOS view, whose prefixes need no
        declaration. Raises InputError for a query that is faulty, would write, or needs more
        `seconds` or `megabytes` than it is given.

        >>> file.sparql("ASK { [] skos:broader [] }").askAnswer
        True
        """
        from authority.exchange.exports import ExportOptions, FileExport
        from authority.formats.rdf import sparql

        with self._database.reading() as session:
            options = ExportOptions(format="ntriples", chosen=Filter(vocabulary), complete=True)
            return sparql.run(query, FileExport(session, options), seconds, megabytes)

    def export_record(self, ref: str, format: str, *, dialect: str | None = None) -> bytes:
        """One record in an export `format` and MARC `dialect`. An unknown one raises InputError.

        >>> file.export_record("puli", "mrk")[:4]
        b'=LDR'
        """
        from authority.exchange.exports import ExportOptions, FileExport
        from authority.store.loader import Loader

        output = io.BytesIO()
        with self._database.reading() as session:
            key = references.find(session, ref)
            chosen = Filter(Loader(session).briefs([key])[0].vocabulary)
            options = ExportOptions(
                format=format, chosen=chosen, dialect=dialect, candidates=True, keys=[key]
            )
            FileExport(session, options).run(output)
        return output.getvalue()


def _narrowed(
    session: Session,
    branch: str | None,
    collection: str | None,
    records: Sequence[str] | None,
    vocabulary: str | None,
) -> list[int] | None:
    from authority.lookup.collection_names import members

    choices = (
        members(session, collection, vocabulary),
        branch_of(session, branch) if branch else None,
        None if records is None else [references.find(session, ref) for ref in records],
    )
    chosen = [set(keys) for keys in choices if keys is not None]
    return sorted(set.intersection(*chosen)) if chosen else None


def branch_of(session: Session, ref: str) -> list[int]:
    """A record, all below it, and their non-descriptors."""
    from thesaurus.hierarchy import reachable

    downward = session.relations.codes(NARROWER, USED_FOR)
    top = references.find(session, ref)
    return sorted(reachable([top], lambda key: links.neighbours(session, key, downward)))
