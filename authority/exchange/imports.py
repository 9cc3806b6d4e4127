"""An import: files read in full, then stored as one change."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from copy import deepcopy
from itertools import islice

from authority.editing import collections
from authority.editing.editor import Editor
from authority.editing.relationships import absorb_variant
from authority.editing.revision import code_new
from authority.exchange import identity, redirects
from authority.exchange.import_rows import Prepared, Preparer, identity_of
from authority.exchange.updates import Updater
from authority.formats import registry
from authority.formats.importer import Importer, ImportOptions, Read
from authority.formats.source import Source
from authority.reports import ImportReport, Progress
from authority.store import journal, link_targets, new_links, queries
from authority.store.bulk import BulkLoad
from authority.store.loader import Loader
from authority.store.rows import TARGET, LinkRow
from authority.workers import spread
from thesaurus.choices import checked_tag, choice
from thesaurus.errors import InputError, RefusedError
from thesaurus.relations import Relations
from thesaurus.text.languages import language_tag
from thesaurus.text.messages import _
from thesaurus.vocabulary import DIALECTS, Vocabulary

_SAMPLE = 4000


@contextmanager
def read_files(
    paths: Sequence[str], options: ImportOptions, relations: Relations, progress: Progress
) -> Iterator[Importer]:
    if options.dialect is not None:
        choice(options.dialect, DIALECTS, InputError)
    if options.language:
        checked_tag(options.language)
    report, importer = ImportReport(), None
    used: list[tuple[str, str]] = []
    try:
        for path in paths:
            with Source(path, options.encoding) as source:
                name = options.format or registry.detect(source)
                family = registry.named(name).importer
                if family is None:
                    raise InputError(_("The format {name} can only be written.", name=name), path)
                if used and family is not registry.named(used[0][0]).importer:
                    cause = _("Files given together must all be MARC, all SKOS, or all tables.")
                    raise InputError(cause, path)
                importer = importer or family()(options, report, progress)
                importer.take(source, name, relations)
                used.append((name, source.encoding))
        if importer is None:
            raise InputError(_("Name at least one file."))
        report.format, report.encoding = (
            ", ".join(dict.fromkeys(x)) for x in zip(*used, strict=True)
        )
        importer.defined = importer.complete(relations)
        yield importer
    finally:
        if importer:
            importer.close()


class Import:
    def __init__(self, editor: Editor, importer: Importer, paths: Sequence[str]) -> None:
        self._editor, self._session = editor, editor.session
        self._importer, self._report = importer, importer.report
        self._paths = paths

    def run(self) -> None:
        editor, session, importer, report = (
            self._editor,
            self._session,
            self._importer,
            self._report,
        )
        for relation in importer.defined:
            if session.relations.get(relation.code) is None:
                editor.put_relation(relation)
        name = importer.options.vocabulary or self._holder() or self._new_name()
        is_update = name in session.vocabularies
        vocabulary = self._described(session.vocabularies.get(name), name)
        editor.put_vocabulary(vocabulary)
        report.vocabulary = name
        editor.change.subject = ", ".join(map(os.path.basename, self._paths))

        interpreter = importer.interpreter(vocabulary, session.relations)
        load = BulkLoad(session)
        matcher = identity.Matcher(
            session, session.vocabulary_key(name), load.first, not importer.options.vocabulary
        )
        updater = Updater(editor, interpreter, report, importer.options.allow_older)
        within = session.vocabulary_key(name)
        preparer = Preparer(interpreter, vocabulary, within, editor.change.number, is_update)
        done = 0
        with closing(
            spread(preparer.prepare, _numbered(importer.batches(), load.first))
        ) as batches:
            for prepared in batches:
                done += prepared.records + len(prepared.deletions) * is_update
                self._store(prepared, load, matcher, updater)
                importer.progress(_("Storing"), done, importer.count)
        if not done:
            raise InputError(*reversed(report.warnings[-1]))
        importer.progress(_("Linking"), 0, 0)
        self._link(load, is_update)
        if interpreter.is_plain_text:
            code_new(editor, journal.created(session, editor.change.number, None))
        updater.apply(importer.progress)
        if is_update:
            cancelled = queries.cancelled_numbers(session, load.first) + updater.cancelled
            report.retired += redirects.follow(editor, cancelled, load.first, matcher.claimed)
        if report.older:
            message = _(
                "Records skipped as older than those held: {count}. --allow-older takes them.",
                count=report.older,
            )
            report.warn(self._paths[0], message)
        for remark in editor.change.remarks:
            report.warn(self._paths[0], remark)
        if importer.options.full_release:
            self._retire_absent(updater, matcher, load.first)
        collections.take_in(editor, name, importer.passengers())
        editor.change.added += report.added
        for number, count in load.repeated_numbers():
            message = _(
                "{count} records have the 001 “{number}”; all are kept.", count=count, number=number
            )
            report.warn(self._paths[0], message)

    def _described(self, held: Vocabulary | None, name: str) -> Vocabulary:
        vocabulary = deepcopy(held) or Vocabulary(name)
        asked = language_tag(self._importer.options.language or "")
        # The records that a vocabulary holds untagged must not meet their own text as another's.
        vocabulary.language = vocabulary.language or asked or self._importer.language * (not held)
        if asked not in ("", vocabulary.language):
            message = _(
                "The vocabulary's language stays {tag}. Change it with “rendszo vocabulary”.",
                tag=vocabulary.language,
            )
            self._report.warn(self._paths[0], message)
        self._importer.describe(vocabulary)
        return vocabulary

    def _holder(self) -> str | None:
        if not self._session.vocabularies:
            return None
        importer = self._importer
        trial = Vocabulary("", importer.language)
        importer.describe(trial)
        interpreter = importer.interpreter(trial, self._session.relations)
        every = (read for reads in importer.batches() for read in reads)
        sample = []
        for text, _where in islice(every, 0, None, importer.count // _SAMPLE + 1):
            with suppress(InputError):
                sample.append(identity_of(interpreter.read(text)))
        return identity.holder(self._session, sample)

    def _new_name(self) -> str:
        stem = os.path.basename(self._paths[0]).removesuffix(".gz")
        stem = os.path.splitext(stem)[0] or "import"
        names = (stem if number == 1 else f"{stem}-{number}" for number in range(1, 2**31))
        return next(name for name in names if name not in self._session.vocabularies)

    def _store(
        self, prepared: Prepared, load: BulkLoad, matcher: identity.Matcher, updater: Updater
    ) -> None:
        records, tables, mentions, rejected, warnings, identities, mentioned, deletions = prepared
        identities = identities | deletions
        for where, cause in rejected:
            self._report.reject(where, cause)
        matches = matcher.match(
            [(brief, key in mentioned) for key, (brief, _text) in identities.items()]
        )
        held = {key: match for key, match in zip(identities, matches, strict=True) if match}
        if held:
            sources = Loader(self._session).sources([match.key for match in held.values()])
            for key, match in held.items():
                if key not in mentioned:
                    updater.consider(match, identities[key][1], sources.get(match.key))
        for key in sorted(warnings.keys() - held.keys()):
            self._report.warn(*warnings[key])
        load.write(tables, mentions, without=held)
        self._report.added += records - len(held.keys() - deletions.keys())
        self._report.unchanged += len(deletions.keys() - held.keys())

    def _link(self, load: BulkLoad, is_update: bool) -> None:
        editor, session = self._editor, self._session
        load.index_records()
        if load.first > 1:
            link_targets.resolve_own(session, load.first)
        load.resolve()
        if is_update:
            link_targets.resolve_renamed(session, session.vocabulary_key(self._report.vocabulary))
        load.store_links()
        for row in new_links.restated(session, load.first):
            new_links.absorb_link(session, row)
        if load.first > 1:
            for row in link_targets.staged(session, before=load.first):
                editor.add_link(row)
            editor.connect_arrivals(before=load.first)
        traced = new_links.traced_variants(session, load.first)
        new_links.absorb_variants(session, [t for t in traced if min(t[0], t[2]) >= load.first])
        for source, relation, target, _position in traced:
            if min(source, target) < load.first:
                row = LinkRow(source, relation, target, stated=TARGET)
                editor.add_link(row)
                absorb_variant(editor, row)

    def _retire_absent(self, updater: Updater, matcher: identity.Matcher, first_new: int) -> None:
        if self._report.rejected:
            raise RefusedError(
                _("Some records were rejected, so this cannot count as a full release: {cause}",
                  cause=": ".join(self._report.warnings[-1]))
            )  # fmt: skip
        if self._report.older > self._report.updated:
            raise RefusedError(
                _("This release is older than what the file holds. --allow-older takes it.")
            )
        vocabulary = self._session.vocabulary_key(self._report.vocabulary)
        for key in queries.published(self._session, vocabulary):
            if key < first_new and key not in matcher.claimed:
                updater.withdraw(key)


def _numbered(
    batches: Iterable[Sequence[Read]], first: int
) -> Iterator[tuple[int, Sequence[Read]]]:
    for reads in batches:
        yield first, reads
        first += len(reads)
