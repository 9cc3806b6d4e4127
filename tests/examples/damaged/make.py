"""Makes `0001.rendszo.gz`. Run it with release 665b74f installed, whose faults it is to show."""

import gzip
import tempfile
from pathlib import Path

import authority

HERE = Path(__file__).parent

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "store"
    with authority.connect(path, user="tester") as file:
        for name in ("lc", "gnd"):
            file.import_files(HERE / f"{name}.mrk")
        file.import_files(HERE / "oszk.mrk", dialect="oszk")
        file.rename("l1", "Varga, Ilona, 1901-1976")
        file.rename("l1", "Varga, Ilona, 1901-1977")
        file.rename("l2", "Dogs – Hungary")
        file.rename("l4", "Hungary. Parliament")
        file.rename("l5", "Tisza Flood (1879)")
        file.add("Nagy, Peter, 1950-", "person", vocabulary="lc")
        file.add("100 1# $aKiss, Anna,$d1939-", "person", vocabulary="lc")
        file.amend("g1", add=[("UF", "Mann, T.")])
        file.merge("g3", "g2")
        file.rename("o1", "Gönczi Gebhardt Tibor")
        file.amend("o2", add=[("SN", "Teljes.")])
        file.backup(copy := Path(folder) / "copy")
    (HERE / "0001.rendszo.gz").write_bytes(gzip.compress(copy.read_bytes(), mtime=0))
