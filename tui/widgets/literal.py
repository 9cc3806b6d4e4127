"""Record text on a screen. Textual would read `[s.n.]` as markup, so all goes through here."""

from rich.text import Text

from thesaurus.text.folding import printable


def literal(text: str, style: str = "", one_line: bool = False) -> Text:
    plain = printable(text).replace("\t", " ")
    if one_line:
        return Text(plain.replace("\n", " "), style, no_wrap=True, overflow="ellipsis")
    return Text(plain, style)
