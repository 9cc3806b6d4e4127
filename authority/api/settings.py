"""Vocabularies and relation types."""

from collections.abc import Mapping

from authority.api.base import OpenFile
from authority.store.journal import Change


class Settings(OpenFile):
    def set_vocabulary(
        self,
        name: str,
        *,
        language: str | None = None,
        base_uri: str | None = None,
        agency: str | None = None,
        code: str | None = None,
        dialect: str | None = None,
        filing: str | None = None,
        brackets: str | None = None,
        tradition: str | None = None,
        description: Mapping[str, str] | None = None,
        severities: Mapping[str, str] | None = None,
    ) -> Change:
        """Make the vocabulary with this `name`, or change it. `language`, `base_uri`, `agency`,
        `code`, `dialect`, `filing`, `brackets` and `tradition` are as in `rendszo vocabulary`.
        `description` has Dublin Core elements, `severities` rules. Raises RefusedError.

        >>> file.set_vocabulary("oszk", severities={"orphan": "off"}).subject
        'oszk'
        """
        from authority.editing import settings

        given = {"language": language, "base_uri": base_uri, "agency": agency, "code": code}
        given |= {
            "dialect": dialect,
            "filing": filing,
            "brackets": brackets,
            "tradition": tradition,
        }
        with self._changing("vocabulary") as editor:
            settings.configure(editor, name, given, description or {}, severities or {})
        return editor.change

    def define_relation(
        self,
        code: str,
        inverse: str | None = None,
        *,
        hierarchical: bool = False,
        hungarian: tuple[str, str] = ("", ""),
        english: tuple[str, str] = ("", ""),
        w: tuple[str, str] = ("", ""),
        uri: tuple[str, str] = ("", ""),
    ) -> Change:
        """Define a relation by its `code` and `inverse`; with none it is symmetric. If it is
        `hierarchical`, `code` leads to the broader term. The `hungarian` and `english` labels, the
        `w` code and the `uri` are pairs, one for each direction. Raises RefusedError for one that
        is in use.

        >>> file.define_relation("teacher", "pupil").subject
        'teacher'
        """
        from authority.editing import settings

        codes = [code] if inverse in (None, code) else [code, inverse or ""]
        with self._changing("relation") as editor:
            directions = zip(codes, hungarian, english, w, uri, strict=False)
            settings.define_relation(editor, hierarchical, *directions)
        return editor.change

    def remove_relation(self, code: str) -> Change:
        """Remove a relation by its `code`. Raises RefusedError if it is built in or links use it.

        >>> file.remove_relation(file.define_relation("twin").subject).action
        'relation'
        """
        from authority.editing import settings

        with self._changing("relation") as editor:
            settings.remove_relation(editor, code)
        return editor.change
