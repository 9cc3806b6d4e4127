"""HTML templates in which record text stays text."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from thesaurus.text.folding import printable
from thesaurus.text.messages import _


def _shown(value: object) -> object:
    return printable(value) if type(value) is str else value


@cache
def environment(package: str) -> Environment:
    templates = Environment(
        loader=PackageLoader(package, "."),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals["_"] = _
    return templates
