"""The workbench, and demo."""

import os
import sys
from typing import TYPE_CHECKING

from thesaurus.errors import RendszoError
from thesaurus.text.messages import _, later
from tui.commands.options import flag
from tui.commands.support import command, data_folder, say

if TYPE_CHECKING:
    from authority import AuthorityFile


def has_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def open_workbench(
    file: "AuthorityFile", subtitle: str = "", opening: str = "", tip: str = ""
) -> None:
    if not has_terminal():
        raise RendszoError(
            _("The workbench needs a terminal. “rendszo --help” lists the commands.")
        )
    from tui.app import Workbench
    from tui.hangup import ending_with_terminal

    with ending_with_terminal():
        Workbench(file, subtitle, opening, tip).run()


@command("demo", later("Open the workbench on a sample, in a file of its own."))
@flag("--reset", later("Start again from the sample as it was shipped."))
def demo(reset: bool) -> None:
    from authority.sample import SHOWPIECE, open_sample

    path = os.path.join(data_folder(), "sample.rendszo")
    for name in (path, f"{path}-wal", f"{path}-shm") if reset else ():
        if os.path.exists(name):
            os.remove(name)
    with open_sample(path) as file:
        if has_terminal():
            tip = _("Try: type “tavak” or “petofi” · Ctrl+T the tree · Ctrl+D MARC · F1 all keys")
            open_workbench(file, _("Sample, not OSZK data"), SHOWPIECE, tip)
        else:
            say(_("The sample (not OSZK data) is in {file}. Give that to --db.", file=path))
