"""Spreading batches of pure work over the other cores.

The helpers are plain subprocesses: `multiprocessing` would run the calling script again on
Windows and macOS, and forking is unsafe beside the workbench's threads.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from itertools import chain, islice
from queue import SimpleQueue
from typing import IO, TypeVar, cast

from thesaurus.errors import RendszoError
from thesaurus.text import messages
from thesaurus.text.messages import _

In = TypeVar("In")
Out = TypeVar("Out")
# Starting a helper costs about as much as this many batches.
WORTHWHILE_BATCHES = 8


def spread(
    job: Callable[[In], Out], batches: Iterable[In], most_helpers: int = 3
) -> Generator[Out, None, None]:
    """`map(job, batches)`, in order. The job, the batches and the results must pickle."""
    rest = iter(batches)
    first = list(islice(rest, WORTHWHILE_BATCHES))
    is_short, rest = len(first) < WORTHWHILE_BATCHES, chain(iter(first), rest)
    del first
    cores = os.cpu_count() or 1
    if is_short or cores < 2 or not sys.executable:
        yield from map(job, rest)
        return
    count = min(cores, most_helpers)
    idle: SimpleQueue[_Helper] = SimpleQueue()

    def ask(question: bytes) -> bytes:
        helper = idle.get()
        try:
            return helper.ask(question)
        finally:
            idle.put(helper)

    with ThreadPoolExecutor(count) as threads, ExitStack() as helpers:
        for _number in range(count):
            helper = _Helper(job)
            helpers.callback(helper.stop)
            idle.put(helper)
        waiting: deque[Future[bytes]] = deque()
        for batch in rest:
            waiting.append(threads.submit(ask, pickle.dumps(batch)))
            if len(waiting) > 2 * count:
                yield pickle.loads(waiting.popleft().result())
        while waiting:
            yield pickle.loads(waiting.popleft().result())


class OverLimitError(Exception):
    def __init__(self, of_time: bool) -> None:
        self.of_time = of_time


def within_limits(job: Callable[[In], Out], question: In, seconds: float, megabytes: int) -> Out:
    """`job(question)` in a helper, which can be stopped whatever it is doing."""
    import psutil

    deadline = time.monotonic() + seconds
    with ThreadPoolExecutor(1) as thread, ExitStack() as stack:
        helper = _Helper(job)
        stack.callback(helper.stop)
        answer = thread.submit(helper.ask, pickle.dumps(question))
        while not wait([answer], 0.1).done:
            late, used = time.monotonic() > deadline, 0
            with suppress(psutil.Error):
                # In a virtual environment on Windows, the work is done by a launcher's child.
                process = psutil.Process(helper.pid)
                used = sum(one.memory_info().rss for one in (process, *process.children()))
            if late or used > megabytes * 2**20:
                raise OverLimitError(of_time=late)
        return cast(Out, pickle.loads(answer.result()))


class _Helper:
    def __init__(self, job: object) -> None:
        self._job = pickle.dumps((messages.language(), job))
        self._process = subprocess.Popen(
            # -P: modules in the user's working folder must not stand in for ours.
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("RENDSZO_DEBUG") else subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
        self.pid = self._process.pid

    def ask(self, question: bytes) -> bytes:
        to, back = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        with suppress(OSError, ValueError):
            for message in filter(None, (self._job, question)):
                _send(to, message)
            self._job = b""
            if answer := _receive(back):
                return answer
        raise RendszoError(_("A helper process stopped. Nothing was changed."))

    def stop(self) -> None:
        self._process.kill()
        with suppress(OSError), self._process:
            pass


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(pipe.read(8))
    message = pipe.read(size)
    return message if len(message) == size else b""


def _serve() -> None:
    # Ctrl+C is the parent's to handle; a helper ends when its pipe closes.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    if sys.platform != "win32":
        # The parent's share of the work cannot be spread, so it should never wait for a core.
        os.nice(5)
    language, job = pickle.loads(_receive(sys.stdin.buffer))
    messages.set_language(language)
    while question := _receive(sys.stdin.buffer):
        _send(sys.stdout.buffer, pickle.dumps(job(pickle.loads(question))))


if __name__ == "__main__":
    _serve()
