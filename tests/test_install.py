import os
import shutil
import subprocess
import sys
import zipfile

from tests.helpers import ROOT


def test_the_wheel_works_outside_the_checkout(tmp_path):
    ignored = shutil.ignore_patterns(".*", "build", "__pycache__", "*.egg-info")
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=ignored)
    build = "from setuptools import build_meta; build_meta.build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        packed = set(wheel.namelist())
    for package in ("authority", "thesaurus", "tui"):
        files = (p for p in (source / package).rglob("*") if p.is_file() and p.suffix != ".po")
        assert {path.relative_to(source).as_posix() for path in files} <= packed
    assert not any(name.startswith("migrations/") for name in packed)

    script = (
        "from authority.store.migrate import FOLDER; from authority.sample import open_sample;"
        "print(open_sample('s').lookup('eb')[0].heading, FOLDER.parent.parent.name)"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert output.split() == [b"kutya", b"site"]
