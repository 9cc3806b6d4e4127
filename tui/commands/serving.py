"""serve."""

import click

from thesaurus.text.messages import _, later
from tui.commands.support import command, database, location, warn


@command("serve", later("Serve the file read-only: SRU, OpenRefine, OAI-PMH and web pages."))
@click.option(
    "--host", default="127.0.0.1", metavar="H", help=later("The address to listen on (127.0.0.1).")
)
@click.option(
    "--port",
    type=click.IntRange(1, 65535),
    default=8000,
    metavar="N",
    help=later("The port (8000)."),
)
@click.option(
    "--workers",
    type=click.IntRange(1, 64),
    default=1,
    metavar="N",
    help=later("How many processes answer (1)."),
)
@click.option(
    "--admin-email",
    default="unset@example.org",
    metavar="ADDRESS",
    help=later("The contact that OAI-PMH names."),
)
def serve(host: str, port: int, workers: int, admin_email: str) -> None:
    from authority.server.app import serve

    database().close()
    warn(_("Serving at http://{host}:{port}/ until Ctrl+C.", host=host, port=port))
    serve(location(), host, port, workers, admin_email)
