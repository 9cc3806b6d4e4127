"""`make bench`. Name parts to run only those: `make bench ARGS="marc tenfold"`."""

import argparse
import compileall
import tempfile
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from statistics import median

import authority
from authority.sample import open_sample
from benchmarks import (
    alignment,
    first_release,
    lc_shape,
    lookups,
    postgres,
    understanding,
    workbench,
)
from benchmarks.generate import write_hub
from benchmarks.measuring import Cost, measure, quickest

SIZE, _ALIGNED, _HUB_LINKS = 132_756, 50_000, 34_000
_USUAL = (
    "marc", "lc", "postgres", "skos", "hub", "upgrade", "check", "lookup",
    "screen", "fields", "align",
)  # fmt: skip
_ON_REQUEST = ("tenfold", "tenfold_skos")
_READ = "import pymarc,sys\nfor r in pymarc.MARCReader(open(sys.argv[1],'rb')): pass"
_GENERATE = (
    "import sys;from benchmarks.generate import *;generate(Path(sys.argv[1]),int(sys.argv[2]))"
)
_COUNT = "SELECT (COUNT(*) AS ?n) { [] skos:broader/skos:prefLabel [] }"
_BUILD = Path(__file__).parents[1] / "build"
_SHARED = Path(__file__).parents[2] / "shared"
_GEMET = sorted(_SHARED.glob("corpus/skos/gemet-*"))


def _generated(size: int) -> Path:
    """Kept between runs: the tenfold file takes minutes to write."""
    path = _BUILD / f"bench-{size}.mrc"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        measure("-c", _GENERATE, path.with_suffix(".part"), size)
        path.with_suffix(".part").rename(path)
    return path


def _emptied(file: Path) -> Path:
    for path in file.parent.glob(f"{file.name}*"):
        path.unlink()
    return file


def _command(file: object, *arguments: object) -> Cost:
    # 1 is for errors found, and for damaged records.
    is_faulty = arguments[0] == "check" or str(arguments[-1]).endswith(lc_shape.DAMAGED)
    allowed = (0, 1) if is_faulty else (0,)
    return measure("-m", "tui", "--db", file, *arguments, allowed=allowed)


def _show(work: str, cost: Cost, more: str = "") -> Cost:
    print(f"{work:<36}{cost.seconds:6.1f} s {cost.megabytes:6.0f} MB  {more}", flush=True)
    return cost


def _against(small: Cost, work: str, cost: Cost) -> None:
    time, memory = (ten / one for ten, one in zip(cost, small, strict=True))
    _show(f"Ten times: {work}", cost, f"{time:.1f} × the time, {memory:.1f} × the memory")


class Run:
    def __init__(self, folder: Path, runs: int) -> None:
        self.folder, self.source, self._runs = folder, _generated(SIZE), runs
        self.file = folder / "bench.rendszo"
        self.imported = self._work(
            "MARC import, new file", partial(_emptied, self.file), "import", self.source
        )
        self.exported = self._on_file("MARC export", "export", "-o", folder / "out.mrc")

    def _work(
        self, work: str, file: Callable[[], object], *arguments: object, of: Path | None = None
    ) -> Cost:
        """The machine's speed drifts, so P, `of` a file, is measured anew before each run."""
        ps, costs = [], []
        for _run in range(self._runs):
            ps.append(measure("-c", _READ, of or self.source).seconds)
            costs.append(_command(file(), *arguments))
        ratios = [cost.seconds / p for cost, p in zip(costs, ps, strict=True)]
        cost = Cost(median(c.seconds for c in costs), max(c.megabytes for c in costs))
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}; P {median(ps):.1f} s"
        _show(work, cost, f"{median(ratios):5.2f} P ({spread})")
        return cost

    def _on_file(self, work: str, *arguments: object) -> Cost:
        return self._work(work, lambda: self.file, *arguments)

    def marc(self) -> None:
        def in_use() -> Path:
            open_sample(_emptied(self.folder / "used")).close()
            return self.folder / "used"

        self._work("MARC import, file in use", in_use, "import", self.source)

    @cached_property
    def _lc_files(self) -> dict[str, Path]:
        return lc_shape.write(_SHARED / "corpus/marc", self.folder) if _SHARED.exists() else {}

    def lc(self) -> None:
        new = partial(_emptied, self.folder / "lc.rendszo")
        for what, path in self._lc_files.items():
            self._work(f"LC's shape, {what}", new, "import", path, of=self._lc_files["ISO 2709"])

    def postgres(self) -> None:
        with postgres.running() as server:
            self._work("MARC import, PostgreSQL", server.for_an_editor, "import", self.source)

    @cached_property
    def _through_skos(self) -> Cost:
        turtle = self.folder / "out.ttl"
        self._on_file("MARC to SKOS export", "export", "-o", turtle)
        return _show("SKOS import", _command(self.folder / "skos", "import", turtle))

    def skos(self) -> None:
        ours, parse = self._through_skos, "import rdflib,sys;rdflib.Graph().parse(sys.argv[1])"
        theirs = measure("-c", parse, self.folder / "out.ttl")
        _show("rdflib parses the Turtle", theirs, f"{theirs.seconds / ours.seconds:.1f} × ours")
        _show("sparql", _command(self.file, "sparql", _COUNT))

    def hub(self) -> None:
        file, p = self.folder / "hub.rendszo", measure("-c", _READ, self.source).seconds
        for links in (_HUB_LINKS // 4, _HUB_LINKS):
            _command(_emptied(file), "import", write_hub(self.folder / "hub.txt", links))
            for name, *rest in ("merge", "--into", "other"), ("split", "a", "b"), ("rename", "c"):
                for work, arguments in ((name, (name, "hub", *rest)), ("its undo", ("undo",))):
                    cost = _command(file, *arguments)
                    _show(f"{links} links: {work}", cost, f"{cost.seconds / p:5.2f} P")

    def upgrade(self) -> None:
        for source in filter(None, (self.source, self._lc_files.get("ISO 2709"))):
            file = self.folder / "old.rendszo"
            first_release.import_into(_emptied(file), source, _BUILD)
            upgraded = _show(f"Upgrade of {source.name}", _command(file, "vocabulary"))
            again = _command(_emptied(file), "import", source)
            _show("Importing it again", again, f"{upgraded.seconds / again.seconds:.2f} × this")

    def check(self) -> None:
        self._on_file("check", "check")
        _show("duplicates", _command(self.file, "duplicates"))

    def lookup(self) -> None:
        for _run in range(self._runs):
            found = lookups.latencies(self.file)
            times = ", ".join(f"{name} {value:.1f}" for name, value in found.items())
            scans = " and ".join(f"{found[x] / found['ratio scan']:.2f}" for x in ("all", "new"))
            print(f"Look-up, ms: {times}; p99 is {scans} scans")
        bare = quickest("-c", "import sqlalchemy")
        whole = quickest("-m", "tui", "--db", self.file, "lookup", "bak")
        print(f"rendszo lookup {whole:.3f} s = {whole / bare:.2f} × import sqlalchemy")
        if _GEMET:
            recall = lookups.typo_recall(self.folder, _GEMET)
            print(f"One typo on GEMET, in the first ten: {recall:.1%}")
            queries = _SHARED / "examples/hungarian-queries.tsv"
            for kind, shares in lookups.recall(self.folder / "gemet.rendszo", queries).items():
                print("Hungarian, {}: {:.0%} in the first ten, {:.0%} first".format(kind, *shares))

    def screen(self) -> None:
        with open_sample(self.folder / "sample") as sample, authority.connect(self.file) as file:
            small = workbench.timings(sample, "kul", "író")
            large = workbench.timings(file, "kul", "B0000000")
        for work, one, other in zip(("start", "search", "open"), small, large, strict=True):
            print(f"Workbench, {work}: {other:.3f} s = {other / one:.2f} × the sample's")

    def fields(self) -> None:
        if _SHARED.exists():
            print(*understanding.shares(_SHARED / "corpus/marc", self.folder), sep="\n")

    def align(self) -> None:
        if _SHARED.exists():
            for row in alignment.f1_scores(_SHARED / "corpus/alignment", self.folder):
                print("{:<24}precision {:.2f}, recall {:.2f}, F1 {:.2f}".format(*row))
        file, source = self.folder / "two.rendszo", _generated(_ALIGNED)
        for name in ("a", "b"):
            _show(f"Import of {_ALIGNED}", _command(file, "import", source, "--vocabulary", name))
        _show("align", _command(file, "align", "a", "--to", "b"))

    @cached_property
    def _tenfold_file(self) -> Path:
        file = self.folder / "ten.rendszo"
        _against(self.imported, "import", _command(file, "import", _generated(10 * SIZE)))
        return file

    def tenfold_skos(self) -> None:
        small, turtle = self._through_skos, self.folder / "ten.ttl"
        _show("Ten times: SKOS export", _command(self._tenfold_file, "export", "-o", turtle))
        _against(small, "SKOS import", _command(self.folder / "ten-skos", "import", turtle))

    def tenfold(self) -> None:
        file = self._tenfold_file
        _against(self.exported, "export", _command(file, "export", "-o", self.folder / "out.mrc"))
        few, many = (lookups.latencies(path, scan=False) for path in (self.file, file))
        for kind in ("prefix", "new"):
            print(f"Ten times: {kind} p99 {many[kind]:.1f} ms = {many[kind] / few[kind]:.1f} ×")


def main() -> None:
    parser = argparse.ArgumentParser("make bench")
    parser.add_argument("parts", nargs="*", help=", ".join(_USUAL + _ON_REQUEST))
    parser.add_argument(
        "--runs", type=int, default=1, help="how often to run what is set against P"
    )
    asked = parser.parse_args()
    if unknown := set(asked.parts) - {*_USUAL, *_ON_REQUEST}:
        parser.error(f"no such part: {min(unknown)}")
    # As installing does, and has done for the baselines.
    for package in ("thesaurus", "authority", "tui"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        run = Run(Path(folder), asked.runs)
        for part in asked.parts or _USUAL:
            getattr(run, part)()


if __name__ == "__main__":
    main()
