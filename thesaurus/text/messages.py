"""Translated messages. English is the source language; Hungarian is a gettext catalogue."""

import gettext
import locale
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

DOMAIN = "rendszo"
LANGUAGES = ("hu", "en")
LOCALE_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "locale")

_language = "en"
_spoken = ContextVar("language", default="")


def set_language(code: str) -> None:
    """Choose the language of messages and displays: "hu" or "en"."""
    global _language
    _language = code if code in LANGUAGES else "en"


def language() -> str:
    return _spoken.get() or _language


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Another language for this thread alone, as for one visitor of the server."""
    token = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(token)


def language_of_user() -> str:
    names = ("RENDSZO_LANG", "LC_ALL", "LC_MESSAGES", "LANG")
    chosen = next(filter(None, map(os.environ.get, names)), None) or locale.getlocale()[0] or ""
    return "hu" if chosen.lower().startswith("hu") else "en"


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation(DOMAIN, LOCALE_FOLDER, [code], fallback=True)


def translate(message: str, code: str) -> str:
    return _catalogue(code).gettext(message) if message else ""


def for_records(message: str, language: str) -> str:
    """Words that go into a record follow its vocabulary's language, not the user's."""
    return translate(message, "hu" if language in ("hu", "") else "en")


def _(message: str, /, **values: object) -> str:
    text = translate(message, language())
    return text.format(**values) if values else text


def later(message: str) -> str:
    """Mark a message for the catalogue; `_` translates it where it is shown."""
    return message
