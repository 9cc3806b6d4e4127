"""`$x = rendszo pick`, with Windows' console stood in for."""

import sys
from types import SimpleNamespace

import pytest

from tui import commands
from tui.chooser import Chooser
from tui.commands import pick


@pytest.fixture
def captured(file, location, monkeypatch, capsysbinary):
    def run(self, inline):
        assert sys.__stdout__ is sys.__stderr__
        return self._choices(self._text)[0][1]

    def captured(heading, code_page):
        file.add(heading, kind="topic")
        windows = SimpleNamespace(name="nt", linesep="\r\n", device_encoding=lambda _fd: code_page)
        monkeypatch.setattr(pick, "os", windows)
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(isatty=lambda: True))
        monkeypatch.setattr(Chooser, "run", run)
        return commands.run(["--db", location, "pick", heading]), *capsysbinary.readouterr()

    return captured


def test_w3_the_shell_gets_the_choice_alone_in_its_own_code_page(captured):
    assert captured("tűzhányó", "cp852") == (0, "tűzhányó\r\n".encode("cp852"), b"")
    assert sys.__stdout__ is not sys.__stderr__


def test_a_heading_that_the_code_page_cannot_hold_is_not_garbled(captured):
    status, out, err = captured("tűzhányó", "cp437")
    assert (status, out, b"OutputEncoding" in err) == (2, b"", True)
