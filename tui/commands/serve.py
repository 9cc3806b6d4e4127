"""serve."""

import click

from thesaurus.text.messages import _, later
from tui.commands.options import option
from tui.commands.support import command, database, location, warn


@command("serve", later("Serve the file read-only: SRU, OpenRefine, OAI-PMH and web pages."))
@option("--host H", later("The address to listen on (127.0.0.1)."), default="127.0.0.1")
@option("--port N", later("The port (8000)."), type=click.IntRange(1, 65535), default=8000)
@option(
    "--workers N", later("How many processes answer (1)."), type=click.IntRange(1, 64), default=1
)
@option(
    "--admin-email ADDRESS", later("The contact that OAI-PMH names."), default="unset@example.org"
)
@option("--z3950 PORT", later("Also answer Z39.50, on this port."), type=click.IntRange(1, 65535))
def serve(host: str, port: int, workers: int, admin_email: str, z3950: int | None) -> None:
    from authority.server.app import serve

    database().close()
    warn(_("Serving at http://{host}:{port}/ until Ctrl+C.", host=host, port=port))
    serve(location(), host, port, workers, admin_email, z3950)
