"""`make wheels`: can pip install every requirement without a compiler, wherever we say so?"""

import subprocess
import sys
import tempfile
import tomllib
from itertools import product
from pathlib import Path

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
# pip takes older macOS tags by itself, but no older manylinux ones.
PLATFORMS = {
    "Windows": ["win_amd64"],
    "macOS 13, Apple silicon": ["macosx_13_0_arm64"],
    "macOS 13, Intel": ["macosx_13_0_x86_64"],
    "Linux": ["manylinux2014_x86_64", *(f"manylinux_2_{n}_x86_64" for n in range(17, 29))],
}


def complaint(requirements, python, tags, folder):
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--only-binary", ":all:"]
    command += ["--dest", folder, "--python-version", python, *(f"--platform={t}" for t in tags)]
    done = subprocess.run([*command, *requirements], capture_output=True, text=True)
    return done.stderr.strip().splitlines()[-1] if done.returncode else ""


def main():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for (name, tags), python in product(PLATFORMS.items(), PYTHONS):
            found = complaint(project["project"]["dependencies"], python, tags, folder)
            print(f"{name}, Python {python}: {found or 'all wheels'}", flush=True)
            failed |= bool(found)
    return failed


if __name__ == "__main__":
    sys.exit(main())
