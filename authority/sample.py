"""The bundled sample: Hungarian names and subjects written for this project, not OSZK's data."""

import os
from importlib.resources import as_file, files

from authority.api.file import AuthorityFile, connect

VOCABULARY = "minta"
# The record that has most of what a thesaurus can say.
SHOWPIECE = "kutya"


def open_sample(path: str | os.PathLike[str]) -> AuthorityFile:
    """Open a file that holds the sample, making it if it is not there yet."""
    file = connect(path)
    if not file.vocabularies():
        with as_file(files("authority") / "sample.txt") as sample:
            file.import_files(sample, vocabulary=VOCABULARY, language="hu")
    return file
