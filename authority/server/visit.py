"""A visitor's choice of languages, the links that keep it, and rendering a page with them."""

from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import Any, TypeVar
from urllib.parse import urlencode

from starlette.responses import HTMLResponse, Response

from authority.server.web import Asked, Handler
from authority.store import translations
from authority.store.session import Session
from thesaurus.collections import Collection
from thesaurus.displays.templates import environment
from thesaurus.errors import NotFoundError
from thesaurus.text import messages
from thesaurus.text.languages import language_tag
from thesaurus.vocabulary import Vocabulary

HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; script-src 'self'; "
    "connect-src 'self'; form-action 'self'",
    "X-Content-Type-Options": "nosniff",
    "Vary": "Accept, Accept-Language",
}
_MOST_REMEMBERED = 12
_remembered: dict[tuple[object, ...], Any] = {}
_REMEMBERING = Lock()
Value = TypeVar("Value")


class Visit:
    def __init__(self, session: Session, asked: Asked, root: str) -> None:
        self.session, self.asked, self.values, self.root = session, asked, asked.values, root
        wanted = [self.values.get("lang", ""), *asked.headers.get("accept-language", "").split(",")]
        spoken = (tag.strip()[:2].lower() for tag in wanted)
        self.language = next((x for x in spoken if x in messages.LANGUAGES), messages.language())
        self.label_language = language_tag(self.values.get("clang", "")[:20])
        self.kept = {name: self.values[name] for name in ("lang", "clang") if self.values.get(name)}

    def href(self, path: str, **values: object) -> str:
        given = {name: value for name, value in (values | self.kept).items() if value}
        return self.root + path + f"?{urlencode(given)}" * bool(given)

    def here(self, **values: object) -> str:
        return "?" + urlencode({name: x for name, x in (self.values | values).items() if x})

    def entry(self, id: str | None) -> str:
        return self.href(f"id/{id}")

    def collection(self, one: Collection) -> str:
        return self.href("collection", v=one.vocabulary, uri=one.uri)

    @property
    def vocabulary(self) -> Vocabulary:
        return self.session.vocabulary(self.values.get("v", ""))

    @property
    def start(self) -> int:
        text = self.values.get("start", "")
        return int(text) if text.isdecimal() and len(text) < 9 else 0

    def remembered(self, work: Callable[[], Value], *key: object) -> Value:
        """What takes a pass over a vocabulary is kept while the file stays as it is."""
        key = (self.session.prefix, self.session.settings.change, *key)
        found: Value | None = _remembered.get(key)
        if found is None:
            found = work()
            with _REMEMBERING:
                _remembered[key] = found
                for old in list(_remembered)[:-_MOST_REMEMBERED]:
                    del _remembered[old]
        return found

    def languages(self, vocabulary: Vocabulary) -> dict[str, int]:
        name = vocabulary.name
        return self.remembered(lambda: translations.counts(self.session, name), "languages", name)

    def page(self, view: str, title: str = "", status: int = 200, **values: Any) -> Response:
        given: dict[str, Any] = {
            "query": "",
            "vocabulary": None,
            "record": None,
            "bare": False,
            "tab": "",
        } | values
        languages = list(self.languages(given["vocabulary"])) if given["vocabulary"] else []
        template = environment(__package__).get_template(f"templates/{view}.html")
        text = template.render({"view": view} | given, visit=self, title=title, languages=languages)
        return HTMLResponse(text, status, HEADERS)


def visited(root: str = "./") -> Callable[[Callable[[Visit], Response]], Handler]:
    """Makes a page's function a handler. `root` leads from its address to the front page."""

    def handler(answer: Callable[[Visit], Response]) -> Handler:
        @wraps(answer)
        def respond(session: Session, asked: Asked) -> Response:
            visit = Visit(session, asked, root)
            session.label_language = visit.label_language
            with messages.speaking(visit.language):
                try:
                    return answer(visit)
                except NotFoundError as error:
                    return visit.page("base", str(error), 404)

        return respond

    return handler
