"""Timing a process, and the memory of it and its helpers together."""

import subprocess
import sys
import time
from contextlib import suppress
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(*arguments: object, allowed: tuple[int, ...] = (0,)) -> Cost:
    command = [sys.executable, *map(str, arguments)]
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        parent = psutil.Process(process.pid)
        while process.returncode is None:
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.25)
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (parent, *parent.children())))
        seconds = time.perf_counter() - start
        if process.returncode not in allowed:
            raise SystemExit(f"{command} failed: {process.communicate()[1].decode()}")
    return Cost(seconds, peak / 2**20)


def quickest(*arguments: object, runs: int = 15) -> float:
    """For short commands, where the best of several runs is the one least disturbed."""
    times = []
    for _run in range(runs):
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, check=True
        )
        times.append(time.perf_counter() - start)
    return min(times)
