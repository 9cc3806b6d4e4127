"""Showing a record in another of its languages."""

from thesaurus.records import EQUIVALENT, HEADING, Label


def marked(heading: Label) -> Label:
    """A heading that stands in for a missing translation says which language it is in."""
    return heading._replace(text=f"{heading.text} [{heading.language or '?'}]")


def in_language(labels: list[Label], language: str) -> list[Label]:
    """The labels with the preferred one of a language as the heading.

    >>> in_language([Label("kutya", HEADING, "hu")], "en")[0].text
    'kutya [hu]'
    """
    heading, *others = labels
    if heading.language == language:
        return labels
    own = next((x for x in others if (x.role, x.language) == (EQUIVALENT, language)), None)
    if own is None:
        return [marked(heading), *others]
    others.remove(own)
    return [own._replace(role=HEADING), heading._replace(role=EQUIVALENT), *others]
