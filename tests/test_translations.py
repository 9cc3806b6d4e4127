import re
from pathlib import Path

import click

from tests import catalogue
from tui.commands import COMMANDS, rendszo


def test_every_message_is_translated_with_its_placeholders():
    hungarian = catalogue.catalogue()
    for message in catalogue.our_messages():
        assert hungarian.get(message) and hungarian[message].string, f"run make messages: {message}"
        assert set(re.findall(r"\{\w+\}", hungarian[message].string)) == set(
            re.findall(r"\{\w+\}", message)
        )


def test_the_compiled_catalogue_is_current():
    assert Path(catalogue.MO).read_bytes() == catalogue.compiled(catalogue.catalogue())


def test_all_help_is_in_hungarian_too(cli):
    known = set(catalogue.our_messages())
    for name in COMMANDS:
        command = rendszo.get_command(click.Context(rendszo), name)
        english = [
            holder.help
            for holder in (command, *command.params)
            if not isinstance(holder, click.Argument)
        ]
        assert set(english) <= known, name
        text = cli("--lang", "hu", name, "--help").out
        assert text.startswith("Használat:")
        assert english[0][:30] not in text
        cli("--lang", "en", "--version")


def test_errors_and_findings_speak_hungarian(oszk, cli):
    assert "körbeérne" in cli("--lang", "hu", "link", "állat", "BTG", "puli").err
    assert "árva" in cli("--lang", "hu", "check").out
