"""The `rendszo` command. A command's module is imported only when it runs."""

import gc
import gettext
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from thesaurus.errors import RendszoError, unexpected
from thesaurus.text import messages
from thesaurus.text.folding import printable
from thesaurus.text.messages import _, later
from tui.commands.options import option
from tui.commands.support import Command, database, warn

COMMANDS = {
    "demo": "workbench",
    "lookup": "lookup",
    "show": "lookup",
    "stats": "lookup",
    "import": "exchange",
    "export": "exchange",
    "add": "headings",
    "link": "headings",
    "unlink": "headings",
    "rename": "headings",
    "edit": "edit",
    **dict.fromkeys(
        ("merge", "split", "demote", "swap", "retire", "approve", "delete"), "maintenance"
    ),
    "history": "edit",
    "undo": "edit",
    "check": "check",
    "duplicates": "check",
    "conflicts": "check",
    "collection": "thesauri",
    "align": "thesauri",
    "pick": "pick",
    "verify": "verify",
    "copy": "copy",
    "server": "copy",
    "serve": "serve",
    "print": "reports",
    "sparql": "reports",
    "vocabulary": "settings",
    "relation": "settings",
    "backup": "backups",
    "restore": "backups",
}


class Commands(Command, click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = import_module(f"{__name__}.{COMMANDS[cmd_name]}")
        found = (value for value in vars(module).values() if isinstance(value, Command))
        return next(command for command in found if command.name == cmd_name).translated()


@click.group(
    "rendszo",
    cls=Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    help=later("Authority file and thesaurus manager. With no command, opens the workbench."),
)
@option(
    "--db PATH_OR_URL",
    later("The authority file. Else RENDSZO_DB, else one in your data folder."),
    envvar="RENDSZO_DB",
)
@option(
    "--lang",
    later("The language of the interface. Else RENDSZO_LANG, else the locale's."),
    choices=messages.LANGUAGES,
)
@click.version_option(package_name="rendszo", help=later("Show the version and exit."))
@click.pass_context
def rendszo(context: click.Context, db: str | None, lang: str | None) -> None:
    context.obj = db
    if context.invoked_subcommand is None:
        from tui.commands.workbench import open_workbench

        with database(create=True) as file:
            open_workbench(file)


def _choose_language(arguments: Sequence[str]) -> None:
    """Before Click parses anything, since its help and errors are translated too."""
    code = messages.language_of_user()
    for argument, following in zip(arguments, [*arguments[1:], ""], strict=False):
        if argument in COMMANDS:
            break
        if argument.partition("=")[0] == "--lang":
            code = argument.partition("=")[2] or following
    messages.set_language(code)
    os.environ["LANGUAGE"] = messages.language()
    gettext.bindtextdomain(messages.DOMAIN, messages.LOCALE_FOLDER)
    gettext.textdomain(messages.DOMAIN)


def run(arguments: Sequence[str]) -> int:
    """Run a command line and give its exit status."""
    _choose_language(arguments)
    try:
        for argument in arguments:
            if "\0" in argument or (not os.path.exists(argument) and not _is_text(argument)):
                raise RendszoError(_("An argument is not UTF-8 text: {text}", text=argument))
        return rendszo.translated().main(list(arguments), "rendszo", standalone_mode=False) or 0
    except click.ClickException as error:
        complaint = io.StringIO()
        error.show(complaint)
        warn(complaint.getvalue().rstrip())
    except click.Abort:
        warn(_("Interrupted. Whatever was unfinished has been taken back."))
        return 130
    except RendszoError as error:
        warn(printable(str(error)))
    except Exception as error:
        if os.environ.get("RENDSZO_DEBUG"):
            raise
        warn(unexpected(error))
    return 2


def _is_text(argument: str) -> bool:
    return argument.encode(errors="replace").decode() == argument


def main() -> NoReturn:
    # Importing makes many objects and no garbage; collecting it slowed a look-up by a tenth.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    sys.exit(run(sys.argv[1:]))
