"""The application, and running it."""

import logging
import os
import socket
import threading

from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from authority.server import browsing, oai, pages, reconcile, sru
from authority.server.web import endpoint
from authority.store.database import Database
from thesaurus.errors import RendszoError, StoreError
from thesaurus.text import messages
from thesaurus.text.messages import _

_ROUTES = {
    "/": pages.search,
    "/suggest": pages.suggest,
    "/suggest.js": pages.script,
    "/vocabulary": browsing.front,
    "/a-z": browsing.a_to_z,
    "/tree": browsing.hierarchy,
    "/collection": browsing.collection,
    "/download": browsing.download,
    "/id/{id}": pages.record,
    "/sru": sru.respond,
    # YAZ and Koha add a database name.
    "/sru/{database:path}": sru.respond,
    "/oai": oai.respond,
    "/reconcile": reconcile.respond,
    "/reconcile/suggest/{what}": reconcile.suggest,
    "/reconcile/properties": reconcile.propose,
    "/reconcile/preview": pages.preview,
}


def create_app() -> Starlette:
    """Each worker process calls this, and so takes its settings from the environment."""
    messages.set_language(messages.language_of_user())
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s: %(message)s")
    app = Starlette(
        routes=[
            Route(path, endpoint(handler), methods=["GET", "POST"])
            for path, handler in _ROUTES.items()
        ],
        middleware=[
            Middleware(
                CORSMiddleware,
                allow_origins=["*"],
                allow_methods=["GET", "POST"],
                allow_headers=["*"],
            )
        ],
        exception_handlers={StoreError: _unavailable},
    )
    app.state.database = Database(os.environ["RENDSZO_DB"], create=False)
    app.state.admin_email = os.environ["RENDSZO_ADMIN_EMAIL"]
    return app


def _unavailable(request: Request, error: Exception) -> Response:
    logging.error("%s", error)
    return PlainTextResponse(
        _("The authority file is not available just now."), 503, {"Retry-After": "30"}
    )


def _listening(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        message = _(
            "Cannot listen on {host}, port {port}: {cause}.",
            host=host,
            port=port,
            cause=error.strerror,
        )
        raise RendszoError(message) from error


def serve(
    location: str,
    host: str,
    port: int,
    workers: int,
    admin_email: str,
    z3950_port: int | None = None,
) -> None:
    import uvicorn

    if z3950_port:
        from authority.server import z3950

        server = z3950.Server(Database(location, create=False), _listening(host, z3950_port))
        threading.Thread(target=server.serve_forever, daemon=True).start()
    _listening(host, port).close()
    os.environ.update(
        RENDSZO_DB=location, RENDSZO_LANG=messages.language(), RENDSZO_ADMIN_EMAIL=admin_email
    )
    uvicorn.run(
        f"{__name__}:create_app", factory=True, host=host, port=port, workers=workers,
        log_level="warning", server_header=False,
    )  # fmt: skip
