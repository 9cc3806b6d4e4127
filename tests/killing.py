"""Killing a command at one statement after another."""

import signal
import subprocess
import sys

# Forks for each point, so that every statement of a command can be the fatal one.
KILLER = """
import os, signal, sys
import authority.store.migrate, authority.editing.maintenance, authority.exchange.imports
import authority.formats.tables.importer, authority.editing.history, psycopg
from sqlalchemy import Engine, event
from tui.commands import run

for line in sys.stdin:
    left, fatal = map(int, line.split())
    if os.fork() == 0:
        def count(*_):
            global left
            left -= 1
            if left == 0:
                os.kill(os.getpid(), fatal)
        event.listen(Engine, "after_cursor_execute", count)
        event.listen(Engine, "commit", count)
        sys.stdout = open(os.devnull, "w")
        os._exit(run(sys.argv[1:]))
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


def interrupted(location, arguments, stride):
    """Yields after each interrupted run, and ends with the first that gets through."""
    command = [sys.executable, "-c", KILLER, "--db", location, *map(str, arguments)]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as killer:
        for turn in range(1000):
            print(
                1 + turn * stride,
                int((signal.SIGKILL, signal.SIGINT)[turn % 2]),
                file=killer.stdin,
                flush=True,
            )
            status = int(killer.stdout.readline())
            if status == 0:
                assert turn > 5
                return
            assert status in (-signal.SIGKILL, 130)
            yield
