"""Look-ups through the API, beside a scan of all labels."""

import random
import sqlite3
import statistics
import time
from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from pathlib import Path

from rapidfuzz import fuzz, process

import authority

_QUERIES = 1000


def with_a_typo(text: str, chance: random.Random) -> str:
    at, letter = chance.randrange(len(text) - 1), chance.choice("abcdefghijklmnoprstuvzáéö")
    head, tail = text[:at], text[at:]
    slips = (tail[1:], letter + tail, letter + tail[1:], tail[1] + tail[0] + tail[2:])
    return head + chance.choice(slips)


def _times(run: Callable[[str], object], queries: Iterable[str]) -> list[float]:
    times = []
    for query in queries:
        start = time.perf_counter()
        run(query)
        times.append((time.perf_counter() - start) * 1000)
    return times


def latencies(path: Path, scan: bool = True) -> dict[str, float]:
    """Milliseconds: p99 of each kind, of the first three ("all"), of the rest; the median scan."""
    chance = random.Random(1)
    with authority.connect(path) as file:
        starts = ("".join(chance.choices("abdefgiklmnoprstuvz", k=3)) for _query in range(_QUERIES))
        briefs = [brief for start in starts for brief in file.browse(start, limit=20)[-1:]]
        sample = [brief.heading for brief in briefs if len(brief.heading) > 3]
        queries = {
            "prefix": [text[: chance.randint(3, 8)] for text in sample],
            "word": [" ".join(word[:6] for word in text.split()[::-1][:2]) for text in sample],
            "typo": [with_a_typo(text, chance) for text in sample],
        }
        records = [file.record(b.id or "", links=False) for b in briefs]
        queries |= {
            "stem": [text + chance.choice(("ok", "ban", "járól", "eket")) for text in sample],
            "inside": [max(text.split(), key=len)[2:] for text in sample],
            "identifier": [f"({r.agency}){r.number}" for r in records],
            "description": [
                f"{r.heading.split()[0]} {max(r.notes[0].text.split(), key=len)}"
                for r in records
                if r.notes
            ],
        }
        _times(file.lookup, queries["typo"][:20])
        times = {kind: _times(file.lookup, texts) for kind, texts in queries.items()}
    with closing(sqlite3.connect(path)) as connection:
        labels = [row[0] for row in connection.execute("SELECT text FROM label")] if scan else []
    every = list(times.values())
    times |= {
        "all": [x for held in every[:3] for x in held],
        "new": [x for held in every[3:] for x in held],
    }
    found = {kind: statistics.quantiles(values, n=100)[98] for kind, values in times.items()}
    for scorer, count in ((fuzz.WRatio, 7), (fuzz.ratio, 100)):
        scans = _times(
            partial(process.extract, choices=labels, scorer=scorer, limit=10),
            queries["typo"][:count],
        )
        found[f"{scorer.__name__} scan"] = statistics.median(scans)
    return found


def typo_recall(folder: Path, gemet: list[Path]) -> float:
    chance = random.Random(1)
    with authority.connect(folder / "gemet.rendszo") as file:
        file.import_files(*gemet)
        headings = [
            b.heading for b in file.browse(limit=10**6) if len(b.heading) > 1 and b.heading != b.uri
        ]
        sample = chance.sample(headings, 2 * _QUERIES)
        found = (file.lookup(with_a_typo(text, chance), limit=10) for text in sample)
        return statistics.mean(
            text in [h.heading for h in hits] for text, hits in zip(sample, found, strict=True)
        )


def recall(gemet: Path, queries: Path) -> dict[str, tuple[float, float]]:
    """By kind of query: how often the heading meant is in the first ten, and how often first."""
    places: dict[str, list[int]] = {}
    with authority.connect(gemet) as file:
        for line in queries.read_text("utf-8").splitlines()[1:]:
            kind, query, heading = line.split("\t")
            found = [*(hit.heading for hit in file.lookup(query, limit=10)), *[""] * 10, heading]
            for group in (kind, "all"):
                places.setdefault(group, []).append(found.index(heading))
    return {
        kind: (statistics.mean(n < 10 for n in held), statistics.mean(n == 0 for n in held))
        for kind, held in places.items()
    }
