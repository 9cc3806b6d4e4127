"""In a real terminal, which sends keys differently from Pilot."""

import subprocess
import sys
import time

import pytest

from tests.helpers import program


class Terminal:
    def __init__(self, socket):
        self.tmux = [program("tmux"), "-u", "-f", "/dev/null", "-S", str(socket)]

    def run(self, *arguments):
        return subprocess.run(
            [*self.tmux, *arguments], capture_output=True, encoding="utf-8"
        ).stdout

    def start(self, command):
        self.run(
            "new-session",
            "-d",
            "-x",
            "80",
            "-y",
            "24",
            command,
            ";",
            "set",
            "-g",
            "set-clipboard",
            "on",
        )

    def send(self, *keys, until):
        self.run("send-keys", *keys)
        for _try in range(300):
            if until in (screen := self.run("capture-pane", "-p")):
                return
            time.sleep(0.1)
        pytest.fail(f"never saw {until!r} in\n{screen}")


@pytest.fixture
def terminal(tmp_path_factory):
    terminal = Terminal(tmp_path_factory.mktemp("t") / "s")
    yield terminal
    terminal.run("kill-server")


def test_search_copy_link_and_quit(oszk, location, terminal):
    terminal.start(f"{sys.executable} -m tui --db '{location}'; echo status $?; sleep 60")
    terminal.send(until="topic · oszk")
    terminal.send("macska", until="││ macska")
    terminal.send("F7", until="Sent to the terminal")
    assert terminal.run("show-buffer") == "macska"
    terminal.send("F5", until="Relation")
    terminal.send("x", "Enter", until="Target")
    time.sleep(1)
    terminal.send("kor", "Enter", until="Saved")
    assert [link.heading for link in oszk.record("macska").related("RT")] == ["kor"]
    terminal.send("C-q", until="status 0")


def test_pick_works_inside_a_command_substitution(oszk, location, terminal):
    terminal.start(f"echo got:$({sys.executable} -m tui --db '{location}' pick kiejtés); sleep 60")
    terminal.send(until="külföldiek kiejtése")
    terminal.send("Down", "Enter", until="got:külföldiek kiejtése")


@pytest.mark.parametrize("command, shown", [("", "topic · oszk"), ("pick macska", "Esc leaves")])
def test_a_closed_terminal_ends_the_program(oszk, location, terminal, tmp_path, command, shown):
    status = tmp_path / "status"
    rendszo = f"timeout --foreground -s KILL 40 {sys.executable} -m tui --db '{location}'"
    # The shell ignores the hang-up, as make does, so the signal is not passed on.
    terminal.start(f"trap '' HUP; {rendszo} {command}; echo $? > {status}")
    terminal.send(until=shown)
    terminal.run("kill-server")
    while not (status.exists() and status.read_text()):
        time.sleep(0.1)
    assert status.read_text() == "129\n"
