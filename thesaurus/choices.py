"""Values that must come from a known set."""

from collections.abc import Collection

from thesaurus.errors import InputError, RendszoError
from thesaurus.text.languages import language_tag
from thesaurus.text.messages import _


def choice(value: str, known: Collection[str], error: type[RendszoError]) -> str:
    if value not in known:
        raise error(_("“{name}” is not one of: {known}.", name=value, known=", ".join(known)))
    return value


def checked_tag(code: str, error: type[RendszoError] = InputError) -> str:
    if tag := language_tag(code):
        return tag
    raise error(_("“{tag}” is not a language tag such as hu or en.", tag=code))
