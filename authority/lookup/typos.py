"""The spellings that are one slip away. Asking the index for each is quicker than any scan."""

from collections.abc import Iterator
from string import ascii_lowercase

SHORTEST, LONGEST = 3, 40
_ALPHABETS = (
    ascii_lowercase,
    "0123456789",
    "абвгдежзиклмнопрстуфхцчшщъыьэюяєіјљњћџђ",
    "αβγδεζηθικλμνξοπρστυφχψω",
)


def respellings(word: str, sound: int) -> set[str]:
    """The word with one letter left out, put in, replaced, or swapped with the next.

    No word of the file begins with more than its first `sound` letters, so the slip is no later.
    """
    letters = set(word).union(*(a for a in _ALPHABETS if not set(a).isdisjoint(word)))
    found = set()
    for at in range(sound + 1):
        head, tail = word[:at], word[at:]
        found.add(head + tail[1:])
        found.add(head + tail[1:2] + tail[:1] + tail[2:])
        found.update([head + letter + rest for letter in letters for rest in (tail, tail[1:])])
    return found - {word, ""}


def respacings(key: str) -> Iterator[str]:
    """The slips that involve a space, and so change where the words are."""
    for at, char in enumerate(key):
        head, tail = key[:at], key[at + 1 :]
        if char == " ":
            yield from (head + letter + tail for letter in ("", *ascii_lowercase))
            yield head[:-1] + " " + head[-1:] + tail
            yield head + tail[:1] + " " + tail[1:]
        elif at:
            yield f"{head} {char}{tail}"
            yield f"{head} {tail}"
