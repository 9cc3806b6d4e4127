"""Where descriptions meet the authority file."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING

from authority.api.base import OpenFile, Path
from authority.reports import Progress, Report, silent
from authority.store.journal import Change
from thesaurus.choices import choice
from thesaurus.errors import InputError, RefusedError
from thesaurus.records import CANDIDATE
from thesaurus.text.messages import _

if TYPE_CHECKING:
    from authority.catalogue.offers import Offer, Offers
    from authority.catalogue.tally import Tally
    from authority.catalogue.verification import Checked

_SERVER = "server:"


class Catalogue(OpenFile):
    def verify(
        self,
        *paths: Path,
        output: Path | None = None,
        vocabulary: str | None = None,
        dialect: str | None = None,
        encoding: str | None = None,
        link: bool = False,
        report: Report | None = None,
        progress: Progress = silent,
    ) -> "Iterator[Checked]":
        """Each heading of the bibliographic records at `paths`. A corrected copy appears at
        `output` once all are read. The MARC `dialect` and `encoding` are told from the files unless
        given. With `link`, headings that are right get a $0 too. `report` collects damaged records;
        an unreadable file raises InputError.

        >>> [(checked.heading, checked.status) for checked in file.verify("bib.mrk")]
        [('eb', 'variant')]
        """
        from authority.catalogue.verification import Verification
        from authority.formats.registry import by_ending

        names = [os.fspath(path) for path in paths]
        with self._database.reading() as session, ExitStack() as stack:
            copy = stack.enter_context(self._output(output, inputs=names)) if output else None
            verification = Verification(
                session, vocabulary, dialect, link, report or Report(), progress
            )
            yield from verification.run(names, encoding, copy, by_ending(os.fspath(output or "")))

    def write_tally(self, tally: "Tally", path: Path, *, inputs: Sequence[str] = ()) -> None:
        """Write a `tally` to a `path` as CSV, xlsx or JSON. Raises RefusedError if that is one of
        the `inputs`.

        >>> file.write_tally(authority.Tally(), "tally.csv")
        """
        with self._output(path, inputs) as output:
            tally.write(output, os.fspath(path))

    def add_candidates(
        self, headings: Iterable[tuple[str, str]], *, vocabulary: str | None = None
    ) -> Change:
        """Add (heading, kind) pairs as one change. `headings` that would be refused are passed
        over.

        >>> file.add_candidates([("pumi", "topic"), ("puli", "topic")]).subject
        'pumi'
        """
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
        start: int = 1,
        encoding: str | None = None,
    ) -> "Offers":
        """Search the SRU or Z39.50 server at a `url`, or with that saved name, for records that
        have a `text` in an `index`: at most `limit`, from the hit numbered `start`. `schema` is an
        SRU server's name for MARCXML, `encoding` that of a Z39.50 server. Raises InputError if it
        refuses, or takes more than `timeout` seconds.

        >>> offers = file.search_server(url, "Rejtő")  # doctest: +SKIP
        """
        from authority.catalogue import copy_cataloguing
        from authority.catalogue.offers import Asking

        asking = Asking(text, index, schema, encoding, start, limit, timeout)
        return copy_cataloguing.search(self._addresses().get(url, url), asking)

    def _addresses(self) -> dict[str, str]:
        if not self._database.exists:
            return {}
        with self._database.reading() as session:
            return session.named_settings(_SERVER)

    def servers(self) -> dict[str, str]:
        """The saved servers' addresses, without their passwords, by name.

        >>> file.servers()
        {}
        """
        from authority.catalogue.copy_cataloguing import without_password

        return {name: without_password(url) for name, url in self._addresses().items()}

    def save_server(self, name: str, url: str | None) -> None:
        """Save a server's `url` under a `name`, or with None forget it. Raises InputError.

        >>> file.save_server("next-door", "z3950://127.0.0.1:2100/Default")
        """
        from authority.catalogue.copy_cataloguing import address_of

        if not re.fullmatch(r"\w[\w .-]*", name):
            raise InputError(_("A server's name has only letters, digits, spaces and hyphens."))
        if url is None:
            choice(name, self._addresses(), InputError)
        with self._database.writing() as session:
            session.put_setting(_SERVER + name, url and address_of(url).geturl())

    def take_over(
        self, offer: "Offer", *, vocabulary: str | None = None, dry_run: bool = False
    ) -> Change:
        """Add an `offer` that `search_server` found, with a note of where it came from. One that
        the file has is updated. Raises RefusedError if another record has its heading.

        >>> file.take_over(offers[0])  # doctest: +SKIP
        """
        from authority.catalogue import copy_cataloguing

        with self._changing("copy", dry_run) as editor:
            copy_cataloguing.take(editor, offer, vocabulary)
        return editor.change
