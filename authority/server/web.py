"""What the protocols share: reading a request within limits, and writing XML."""

from collections.abc import Awaitable, Callable, Mapping
from typing import NamedTuple
from urllib.parse import parse_qsl

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from authority.formats import xml
from authority.store.session import Session

BODY_BYTES = 1024 * 1024
QUERY_LENGTH = 1000
PAGE_SIZE = 100


class Asked(NamedTuple):
    """`body` is None if it was over the limit. `pairs` are the query's and the form's."""

    pairs: list[tuple[str, str]]
    body: bytes | None
    headers: Mapping[str, str]
    path: Mapping[str, str]
    base: str
    admin_email: str

    @property
    def values(self) -> dict[str, str]:
        return dict(self.pairs)


Handler = Callable[[Session, Asked], Response]


def endpoint(handler: Handler) -> Callable[[Request], Awaitable[Response]]:
    async def respond(request: Request) -> Response:
        body = await _body(request)
        pairs = request.query_params.multi_items()
        if body and "xml" not in request.headers.get("content-type", ""):
            pairs += parse_qsl(body.decode(errors="replace"), keep_blank_values=True)
        pairs = [(name, value.replace("\0", "")) for name, value in pairs]
        base = str(request.base_url).rstrip("/")
        asked = Asked(
            pairs, body, request.headers, request.path_params, base, request.app.state.admin_email
        )

        def answer() -> Response:
            with request.app.state.database.reading() as session:
                return handler(session, asked)

        return await run_in_threadpool(answer)

    return respond


async def _body(request: Request) -> bytes | None:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > BODY_BYTES:
            return None
    return body


def element(name: str, text: object) -> str:
    return f"<{name}>{xml.escape(str(text))}</{name}>"


def xml_response(text: str, media_type: str = "text/xml", status: int = 200) -> Response:
    document = '<?xml version="1.0" encoding="UTF-8"?>\n' + xml.legal(text)[0]
    return Response(document, status, media_type=f"{media_type}; charset=utf-8")
