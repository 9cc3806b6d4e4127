"""A seeded, linked authority file in the OSZK dialect, written by pymarc."""

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import pymarc

HUB_NARROWER = 5000
_ONSETS = ["", *"bcdfghjklmnprstvz", "cs", "gy", "ny", "sz", "zs"]
_VOWELS = "aaaeeeiioouáéíóöőúüű"
_CODAS = ["", "", *"klmnrst", "sz", "ny"]
_INVERSE = {"g": "h", "j": "k", "p": "r", "m": "m", "x": "y", "s": "t", "u": "v"}


class Generator:
    """Topics, places and persons; a fifth are non-descriptors; links are stated at both ends."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.random = random.Random(3440)
        self.words = [self._word() for _count in range(max(size // 3, 100))]
        self.weights = list(accumulate(1 / (rank + 20) for rank in range(len(self.words))))
        self.descriptors = size * 4 // 5
        self.tags = self.random.choices(["50", "51", "00"], [6, 3, 1], k=size)
        self.tags[0] = "50"
        self.headings: list[tuple[tuple[str, str], ...]] = []
        seen: set[tuple[tuple[str, str], ...]] = set()
        while len(self.headings) < size:
            heading = self._heading(self.tags[len(self.headings)])
            if heading not in seen:
                seen.add(heading)
                self.headings.append(heading)
        self.links: dict[int, list[tuple[str, int]]] = defaultdict(list)
        self._link_all()

    def _word(self) -> str:
        pick = self.random.choice
        count = self.random.randint(2, 4)
        return "".join(pick(_ONSETS) + pick(_VOWELS) + pick(_CODAS) for _syllable in range(count))

    def phrase(self, count: int) -> str:
        return " ".join(self.random.choices(self.words, cum_weights=self.weights, k=count))

    def _heading(self, tag: str) -> tuple[tuple[str, str], ...]:
        if tag == "00":
            born = self.random.randint(1500, 1940)
            dates = f"{born}-{born + self.random.randint(25, 80)}"
            return ("a", self.phrase(1).title()), ("j", self.phrase(1).title()), ("d", dates)
        text = self.phrase(self.random.choice((1, 1, 2, 2, 3)))
        return (("a", text.capitalize() if tag == "51" else text),)

    def _link(self, source: int, code: str, target: int) -> None:
        if source != target and all(other != target for _code, other in self.links[source]):
            self.links[source].append((code, target))
            self.links[target].append((_INVERSE[code], source))

    def _parent(self, below: int) -> int:
        parent = self.random.randrange(1, below // 4 + 2)
        return parent if self.tags[parent] != "00" else self._parent(below + 4)

    def _link_all(self) -> None:
        chance = self.random.random
        hub = min(HUB_NARROWER, self.descriptors // 10)
        for number in range(40, self.descriptors):
            under_hub = number >= self.descriptors - hub
            code = "j" if self.tags[number] == "51" and not under_hub else "g"
            self._link(number, code, 0 if under_hub else self._parent(number))
            if chance() < 0.15:
                self._link(number, "g", self._parent(number))
            if chance() < 0.5:
                other = self.random.randrange(number // 2, self.descriptors)
                self._link(number, "m" if chance() < 0.8 else "p", other)
        for number in range(self.descriptors, self.size):
            code = self.random.choices("xsu", [8, 1, 1])[0]
            for _target in range(1 if code == "x" else 2):
                self._link(number, code, self.random.randrange(1, self.descriptors))

    def records(self) -> Iterator[pymarc.Record]:
        chance = self.random.random
        for number in range(self.size):
            type = "a" if number < self.descriptors else "c"
            fields = [
                pymarc.Field("001", data=f"B{number:07d}"),
                pymarc.Field("003", data="HuBench"),
                pymarc.Field("005", data="20080713230101.0"),
                pymarc.Field("008", data=f"080705n| {type}z|nnbabn           | ana     d"),
                _field("040", ("a", "HuBench"), ("b", "hun")),
                _field("1" + self.tags[number], *self.headings[number]),
            ]
            if type == "a" and chance() < 0.3:
                fields.append(_field("4" + self.tags[number], ("a", self.phrase(2))))
            for code, other in self.links[number]:
                tag = ("4" if code in "xystuv" else "5") + self.tags[other]
                fields.append(_field(tag, ("w", code), *self.headings[other]))
            if chance() < 0.3:
                fields.append(_field("670", ("a", self.phrase(4))))
            if chance() < 0.2:
                fields.append(_field("680", ("i", self.phrase(12))))
            if chance() < 0.4:
                fields.append(_field("750", ("a", f"{chance() * 999:.2f}"), ("2", "eto")))
            # ISO 2709 cannot hold the hub's 5,000 links; their other ends state them.
            record = pymarc.Record(leader="00000nz  a2200000n  4500", force_utf8=True)
            record.fields = fields[:6] if number == 0 else fields
            yield record


def _field(tag: str, *content: tuple[str, str]) -> pymarc.Field:
    subfields = [pymarc.Subfield(code, text) for code, text in content]
    return pymarc.Field(tag, pymarc.Indicators(" ", " "), subfields)


def generate(path: Path, size: int) -> None:
    with path.open("wb") as file:
        file.writelines(record.as_marc() for record in Generator(size).records())


def write_hub(path: Path, links: int) -> Path:
    """Tagged text: `hub` with so many narrower terms, and `other` with none."""
    terms = (f"term {number}\n  BTG hub" for number in range(links))
    path.write_text("\n\n".join(["hub", "other", *terms]), "utf-8")
    return path
