"""What a parser may ask where a heading's text alone does not say how it is divided."""

from collections.abc import Sequence
from typing import TypeVar

from authority.names.alignment import Element
from thesaurus.records import Part

T = TypeVar("T")


class Precedents:
    """What a vocabulary's own records show. This one has no records."""

    def name(self, text: str, kind: str) -> tuple[str, Sequence[Element]] | None:
        """The first indicator and the subfields of the heading with this text."""
        return None

    def parts(self, text: str, kind: str) -> Sequence[Part]:
        """The parts of the heading with this text."""
        return ()

    def is_jurisdiction(self, text: str) -> bool | None:
        return None

    def subdivision(self, text: str) -> str | None:
        """The type of part that this text is when it follows a dash."""
        return None


class Reading:
    """One way to read a text. It counts its guesses, so that each can be tried the other way."""

    def __init__(self, precedents: Precedents, otherwise: int | None = None) -> None:
        self.precedents = precedents
        self.guesses = 0
        self._otherwise = otherwise

    def guess(self, likely: T, other: T) -> T:
        self.guesses += 1
        return other if self.guesses - 1 == self._otherwise else likely
