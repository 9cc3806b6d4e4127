"""Database work off the interface's thread."""

from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from textual.dom import DOMNode

from thesaurus.text.errors import RendszoError
from thesaurus.text.folding import printable

T = TypeVar("T")
_latest: WeakKeyDictionary[DOMNode, dict[str, object]] = WeakKeyDictionary()


def tell(node: DOMNode, message: str, error: bool = False) -> None:
    node.app.notify(printable(message), severity="error" if error else "information", markup=False)


def background(
    node: DOMNode,
    name: str,
    job: Callable[[], T],
    then: Callable[[T], Any],
    failed: Callable[[str], Any] | None = None,
) -> None:
    """Run `job` in a thread, then `then` with its result, unless a newer job took its name."""
    token = _latest.setdefault(node, {})[name] = object()
    app = node.app

    def deliver(action: Callable[[Any], Any], value: Any) -> None:
        if _latest[node].get(name) is token and node.is_attached:
            action(value)

    def work() -> None:
        if _latest[node].get(name) is not token:
            return
        try:
            outcome: tuple[Callable[[Any], Any], Any] = then, job()
        except RendszoError as error:
            outcome = failed or (lambda message: tell(node, message, error=True)), str(error)
        if app.is_running:
            node.call_later(deliver, *outcome)

    app.run_worker(work, group=name, thread=True)
