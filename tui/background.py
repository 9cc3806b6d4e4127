"""Database work off the interface's thread."""

import os
from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from textual.dom import DOMNode

from thesaurus.errors import RendszoError, unexpected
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
    app, refuse = node.app, failed or (lambda message: tell(node, message, error=True))

    def deliver(action: Callable[[Any], Any], value: Any) -> None:
        if _latest[node].get(name) is token and node.is_attached:
            action(value)

    def work() -> None:
        if _latest[node].get(name) is not token:
            return
        try:
            outcome: tuple[Callable[[Any], Any], Any] = then, job()
        except RendszoError as error:
            outcome = refuse, str(error)
        except Exception as error:
            # Uncaught, it would close the workbench with all that was typed.
            if os.environ.get("RENDSZO_DEBUG"):
                raise
            outcome = refuse, unexpected(error)
        if app.is_running:
            node.call_later(deliver, *outcome)

    app.run_worker(work, group=name, thread=True)
