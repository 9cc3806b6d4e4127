"""The workbench, driven without a terminal: from a key to the entry on the screen."""

import asyncio
import statistics
import time
from collections.abc import Callable

from textual.pilot import Pilot

from authority import AuthorityFile
from tui.app import Workbench


async def _until(pilot: Pilot[None], done: Callable[[], object], start: float) -> float:
    while not done():
        if time.perf_counter() - start > 20:
            raise TimeoutError("the workbench did not show the entry")
        await asyncio.sleep(0.002)
    await pilot.pause(0)
    return time.perf_counter() - start


async def _session(file: AuthorityFile, query: str, broad: str) -> tuple[float, float, float]:
    id = file.record(broad, links=False).id
    start, app = time.perf_counter(), Workbench(file)
    async with app.run_test(size=(80, 24)) as pilot:
        reader = app.desk.reader
        started = await _until(pilot, lambda: reader.record, start)
        await pilot.pause(0.3)
        start, first = time.perf_counter(), reader.record
        app.desk.finder.look_up(query)
        searched = await _until(pilot, lambda: reader.record != first, start)
        await pilot.pause(0.3)
        start = time.perf_counter()
        reader.open(id)
        return (
            started,
            searched,
            await _until(pilot, lambda: reader.record and reader.record.id == id, start),
        )


def timings(file: AuthorityFile, query: str, broad: str) -> list[float]:
    """Median seconds to start, to search, and to open a broad term."""
    sessions = [asyncio.run(_session(file, query, broad)) for _run in range(5)]
    return [statistics.median(times) for times in zip(*sessions, strict=True)]
