"""Where descriptions meet the authority file."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING

from authority.api.base import OpenFile, Path
from authority.exchange.reports import Progress, Report, silent
from authority.store.journal import Change
from thesaurus.records import CANDIDATE
from thesaurus.text.errors import RefusedError

if TYPE_CHECKING:
    from authority.catalogue.copying import Offer
    from authority.catalogue.tally import Tally
    from authority.catalogue.verifying import Checked


class Cataloguing(OpenFile):
    def verify(
        self,
        *paths: Path,
        output: Path | None = None,
        vocabulary: str | None = None,
        dialect: str | None = None,
        encoding: str | None = None,
        report: Report | None = None,
        progress: Progress = silent,
    ) -> "Iterator[Checked]":
        """Each heading of the files' records. The corrected copy appears once all are read.

        `report` collects the damaged records.
        """
        from authority.catalogue.verifying import Verification
        from authority.exchange.formats import by_ending

        names = [os.fspath(path) for path in paths]
        with self._database.reading() as session, ExitStack() as stack:
            copy = stack.enter_context(self._output(output, inputs=names)) if output else None
            verification = Verification(session, vocabulary, dialect, report or Report(), progress)
            yield from verification.run(names, encoding, copy, by_ending(os.fspath(output or "")))

    def write_tally(self, tally: "Tally", path: Path, *, inputs: Sequence[str] = ()) -> None:
        """Write the list by frequency, never over one of the `inputs`."""
        with self._output(path, inputs) as output:
            tally.write(output, os.fspath(path))

    def add_candidates(
        self, headings: Iterable[tuple[str, str]], *, vocabulary: str | None = None
    ) -> Change:
        """Add (heading, kind) pairs as one change. Those that would be refused are passed over."""
        from authority.editing import headings as adding

        with self._changing("add") as editor:
            within, keys = adding.vocabulary_for(editor, vocabulary), []
            for text, kind in headings:
                with suppress(RefusedError), editor.attempt():
                    keys.append(adding.add(editor, text, kind, within.name, status=CANDIDATE))
            editor.about(*keys)
        return editor.change

    def search_server(
        self,
        url: str,
        text: str,
        *,
        index: str | None = None,
        schema: str = "marcxml",
        limit: int = 40,
        timeout: float = 15,
    ) -> "list[Offer]":
        """Search another library's SRU authority server."""
        from authority.catalogue import copying

        return copying.search(url, text, index, schema, limit, timeout)

    def take_over(
        self, offer: "Offer", *, vocabulary: str | None = None, dry_run: bool = False
    ) -> Change:
        """Add a record that `search_server` found, with a note of where it came from."""
        from authority.catalogue import copying

        with self._changing("copy", dry_run) as editor:
            copying.take(editor, offer, vocabulary)
        return editor.change
