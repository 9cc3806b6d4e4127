"""The errors that a user can cause. Each message is a finished, translated sentence."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from thesaurus.text.messages import _

if TYPE_CHECKING:
    from thesaurus.records import Brief


class RendszoError(Exception):
    """Something could not be done, and nothing changed."""


class InputError(RendszoError):
    """A file, or a piece of one, cannot be read."""

    def __init__(self, cause: str, where: str = "") -> None:
        super().__init__(f"{where}: {cause}" if where else cause)
        self.cause = cause
        self.where = where


class StoreError(RendszoError):
    """The authority file cannot be opened or written."""


class NotFoundError(RendszoError):
    """No record, vocabulary, relation or change has that name."""


class AmbiguousError(RendszoError):
    """Several records have that name."""

    def __init__(self, message: str, candidates: "Sequence[Brief]") -> None:
        super().__init__(message)
        self.candidates = list(candidates)


class RefusedError(RendszoError):
    """The edit would make a fault."""


def unexpected(error: Exception) -> str:
    """What to say of any other error."""
    cause = f"{type(error).__name__}: {error}"
    return _("That could not be done: {cause}. RENDSZO_DEBUG=1 shows more.", cause=cause)
