"""Files of store format 0001, made by the release that wrote it."""

import subprocess
import sys
from pathlib import Path

_COMMIT = "665b74f"


def import_into(file: Path, source: Path, build: Path) -> None:
    """The release is installed from the history once, and kept in `build`."""
    home = build / _COMMIT
    if not (home / "bin/rendszo").exists():
        release = f"git+{Path(__file__).parents[1].as_uri()}@{_COMMIT}"
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        subprocess.run([home / "bin/pip", "install", "--quiet", release], check=True)
    command = [str(home / "bin/rendszo"), "--db", str(file), "import", str(source)]
    subprocess.run(command, check=True, capture_output=True)
