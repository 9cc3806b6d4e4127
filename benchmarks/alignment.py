"""`align` against the reference alignments of the OAEI Digital Humanities track."""

import gzip
import re
from collections.abc import Iterator
from pathlib import Path

import authority


def f1_scores(cases: Path, folder: Path) -> Iterator[tuple[str, float, float, float]]:
    """Each case with its precision, recall and F1."""
    for case in sorted(cases.iterdir()):
        text = gzip.decompress((case / "reference.rdf.gz").read_bytes()).decode()
        wanted = set(
            re.findall(r'entity1 [^"]*"([^"]+)".*?entity2 [^"]*"([^"]+)"', text, re.DOTALL)
        )
        with authority.connect(folder / f"{case.name}.rendszo") as file:
            for side in ("source", "target"):
                file.import_files(case / f"{side}.rdf.gz", vocabulary=side)
            found = {(one.source.uri, one.target.uri) for one in file.align("source", "target")}
        right = len(found & wanted)
        yield (
            case.name,
            right / max(len(found), 1),
            right / len(wanted),
            2 * right / (len(found) + len(wanted)),
        )
