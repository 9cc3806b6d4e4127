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
        """Make a vocabulary or change its settings. `description` has Dublin Core elements."""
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
        """Each pair is for the relation and its inverse. With no inverse it is symmetric.

        In a hierarchical relation `code` is the direction towards the broader term.
        """
        from authority.editing import settings

        codes = [code] if inverse in (None, code) else [code, inverse or ""]
        with self._changing("relation") as editor:
            directions = zip(codes, hungarian, english, w, uri, strict=False)
            settings.define_relation(editor, hierarchical, *directions)
        return editor.change

    def remove_relation(self, code: str) -> Change:
        from authority.editing import settings

        with self._changing("relation") as editor:
            settings.remove_relation(editor, code)
        return editor.change
