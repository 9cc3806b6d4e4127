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
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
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
    cores = os.cpu_count() or 1
    if len(first) < WORTHWHILE_BATCHES or cores < 2 or not sys.executable:
        yield from map(job, chain(first, rest))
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
            helper = _Helper(pickle.dumps((messages.language(), job)))
            helpers.callback(helper.stop)
            idle.put(helper)
        waiting: deque[Future[bytes]] = deque()
        for batch in chain(first, rest):
            waiting.append(threads.submit(ask, pickle.dumps(batch)))
            if len(waiting) > 2 * count:
                yield pickle.loads(waiting.popleft().result())
        while waiting:
            yield pickle.loads(waiting.popleft().result())


class _Helper:
    def __init__(self, job: bytes) -> None:
        self._process = subprocess.Popen(
            # -P: modules in the user's working folder must not stand in for ours.
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get("RENDSZO_DEBUG") else subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
        self._job = job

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
