"""`make bench`."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.generate import generate

READ = "import pymarc,sys\nfor r in pymarc.MARCReader(open(sys.argv[1],'rb')): pass"


def measure(*arguments: str | Path) -> tuple[float, float]:
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {arguments}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


with tempfile.TemporaryDirectory() as name:
    marc = Path(name) / "bench.mrc"
    generate(marc, 132_756)
    p, _memory = measure("-c", READ, marc)
    seconds, memory = measure("-m", "tui", "--db", Path(name) / "bench.rendszo", "import", marc)
    print(f"P {p:.1f} s; import {seconds:.1f} s = {seconds / p:.2f} P, {memory:.0f} MB")
