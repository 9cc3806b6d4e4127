"""`make bench`. Name parts to run only those: `make bench ARGS="marc tenfold"`."""

import argparse
import compileall
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import authority
from authority.sample import open_sample
from benchmarks import alignment, lookups, postgres, understanding, workbench
from benchmarks.measuring import Cost, measure, quickest

SIZE, _ALIGNED = 132_756, 50_000
_USUAL = ("marc", "postgres", "skos", "check", "lookup", "screen", "fields", "align")
_READ = "import pymarc,sys\nfor r in pymarc.MARCReader(open(sys.argv[1],'rb')): pass"
_GENERATE = (
    "import sys;from benchmarks.generate import *;generate(Path(sys.argv[1]),int(sys.argv[2]))"
)
_SHARED = Path(__file__).parents[2] / "shared"
_GEMET = sorted(_SHARED.glob("corpus/skos/gemet-*"))


def _generated(size: int) -> Path:
    """Kept between runs: the tenfold file takes minutes to write."""
    path = Path(__file__).parents[1] / "build" / f"bench-{size}.mrc"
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
    # `check` exits with 1 if it finds errors.
    allowed = (0, 1) if arguments[0] == "check" else (0,)
    return measure("-m", "tui", "--db", file, *arguments, allowed=allowed)


def _show(work: str, cost: Cost, more: str = "") -> Cost:
    print(f"{work:<36}{cost.seconds:6.1f} s {cost.megabytes:6.0f} MB  {more}", flush=True)
    return cost


class Run:
    def __init__(self, folder: Path, runs: int) -> None:
        self.folder, self.source, self._runs = folder, _generated(SIZE), runs
        self.file = folder / "bench.rendszo"
        self.imported = self._work(
            "MARC import, new file", partial(_emptied, self.file), "import", self.source
        )
        self.exported = self._on_file("MARC export", "export", "-o", folder / "out.mrc")

    def _work(self, work: str, file: Callable[[], object], *arguments: object) -> Cost:
        """The machine's speed drifts, so P is measured anew before each run."""
        ps, costs = [], []
        for _run in range(self._runs):
            ps.append(measure("-c", _READ, self.source).seconds)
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

    def postgres(self) -> None:
        with postgres.running() as server:
            self._work("MARC import, PostgreSQL", server.for_an_editor, "import", self.source)

    def skos(self) -> None:
        turtle = self.folder / "out.ttl"
        self._on_file("MARC to SKOS export", "export", "-o", turtle)
        _show("SKOS import", _command(self.folder / "skos", "import", turtle))
        parse = "import rdflib,sys;rdflib.Graph().parse(sys.argv[1])"
        _show("rdflib parses the Turtle", measure("-c", parse, turtle))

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

    def tenfold(self) -> None:
        source, file = _generated(10 * SIZE), self.folder / "ten.rendszo"
        for small, arguments in (
            (self.imported, ("import", source)),
            (self.exported, ("export", "-o", self.folder / "out.mrc")),
        ):
            cost = _show(f"Ten times: {arguments[0]}", _command(file, *arguments))
            time, memory = (ten / one for ten, one in zip(cost, small, strict=True))
            print(f"  {time:.1f} × the time, {memory:.1f} × the memory")
        few, many = (lookups.latencies(path, scan=False) for path in (self.file, file))
        for kind in ("prefix", "new"):
            print(f"Ten times: {kind} p99 {many[kind]:.1f} ms = {many[kind] / few[kind]:.1f} ×")


def main() -> None:
    parser = argparse.ArgumentParser("make bench")
    parser.add_argument("parts", nargs="*", help=f"{', '.join(_USUAL)}, or tenfold")
    parser.add_argument(
        "--runs", type=int, default=1, help="how often to run what is set against P"
    )
    asked = parser.parse_args()
    if unknown := set(asked.parts) - {*_USUAL, "tenfold"}:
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
