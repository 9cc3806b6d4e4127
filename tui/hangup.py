"""Ending when the terminal is closed.

The hang-up signal does not reach a program that make or a script started, and Textual then reads
the dead terminal for ever, with a whole core and the file open.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_STDIN, _SECONDS, _HUNG_UP = 0, 0.5, 129


@contextmanager
def ending_with_terminal() -> Iterator[None]:
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_SECONDS):
            if not os.isatty(_STDIN):
                # Textual cannot stop without writing to the terminal. As after the signal, the
                # database takes back whatever is unfinished.
                os._exit(_HUNG_UP)

    if os.isatty(_STDIN):
        threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
