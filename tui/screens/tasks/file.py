"""What concerns the whole file: exchange, settings, backups, and what of it is shown."""

from typing import Any

from thesaurus import Collection, Relations
from thesaurus.text.messages import _
from thesaurus.vocabulary import LOCAL, Vocabulary
from tui.screens.backup_forms import BackupForm, RestoreForm
from tui.screens.copy_form import CopyForm
from tui.screens.dialog import Report
from tui.screens.exchange import ExportForm, ImportForm
from tui.screens.help import help_lines
from tui.screens.settings_forms import RelationsForm, ServersForm, VocabularyForm
from tui.screens.tasks.base import Runner


class FileTasks(Runner):
    def _help(self) -> None:
        self._open(Report(_("Help"), help_lines()))

    def _copy_record(self) -> None:
        self._open(CopyForm(self._file, self._desk.vocabularies, self._desk.search.value))

    def offer_to_add(self) -> None:
        self._choose_action(self._desk.search.value, ("copy_record", "new"))

    def _import(self) -> None:
        self._open(ImportForm(self._file))

    def _export(self) -> None:
        self._open(ExportForm(self._file, self._desk.vocabularies, self._desk.selection))

    def _backup(self) -> None:
        self._open(BackupForm(self._file))

    def _restore(self) -> None:
        def restored(result: object) -> None:
            # What was chosen may not be in the file any more.
            self._desk.selection.clear()
            self._reader.clear("")
            self._desk.changed(result)

        self._open(RestoreForm(self._file), restored)

    def _vocabulary(self) -> None:
        def edit(vocabulary: Vocabulary) -> None:
            self._open(VocabularyForm(self._file, vocabulary))

        held = self._desk.vocabularies or {LOCAL: Vocabulary(LOCAL, "hu")}
        if len(held) == 1:
            edit(*held.values())
        else:
            self._choose(_("Vocabulary settings"), list(held.items()), edit)

    def _relations(self) -> None:
        def show(held: Relations) -> None:
            own_first = sorted(held, key=lambda relation: relation.built_in)
            rows = {
                r.code: f"{r.code:<12} {r.name()} ↔ {held[r.inverse].name()}"
                for r in own_first
                if r.forward
            }
            self._open(RelationsForm(self._file, rows))

        self._read(self._file.relations, show)

    def _servers(self) -> None:
        self._read(self._file.servers, lambda held: self._open(ServersForm(self._file, held)))

    def _select(self, name: str, value: Any) -> None:
        setattr(self._desk.selection, name, value or None)
        self._desk.selected()
        self._desk.finder.reload(follow=name == "collection")
        self._reader.reload()

    def _language(self) -> None:
        def offer(counts: dict[str, Any]) -> None:
            tags = sorted({tag for held in counts["vocabularies"] for tag in held["languages"]})
            choices = [(_("each vocabulary's own"), ""), *((tag, tag) for tag in tags)]
            self._choose(_("Language"), choices, lambda tag: self._select("language", tag))

        self._read(self._file.stats, offer)

    def _collection(self) -> None:
        def offer(held: list[Collection]) -> None:
            choices = [(_("all records"), ""), *((f"{x.name}  [{x.vocabulary}]", x) for x in held)]
            self._choose(_("Collection"), choices, lambda one: self._select("collection", one))

        vocabulary = self._desk.filters()["vocabulary"]
        self._read(lambda: self._file.collections(vocabulary=vocabulary), offer)
