"""Makes `0001.rendszo.gz`, and its exports. Run it with release 665b74f installed."""

import gzip
import tempfile
from pathlib import Path

import authority

HERE = Path(__file__).parent

with tempfile.TemporaryDirectory() as folder:
    path, update = Path(folder) / "store", Path(folder) / "names.mrk"
    with authority.connect(path, user="tester") as file:
        file.import_files(HERE / "names.mrk")
        file.import_files(HERE / "people.ttl")
        file.amend("n1", add=[("UF", "Varga, I."), ("wikidata", "Q1")], remove=[("SOURCE", "")])
        file.merge("n2", "n1")
        file.rename("n3", "Tata (Hungary)")
        file.unlink("g1", "role", "Maler")
        file.rename("w1", "Bécs")
        file.amend("Kis Anna", add=[("UF", "Kiss Anna")])
        text = (HERE / "names.mrk").read_text("utf-8")
        update.write_text(text.replace("Tatta", "Totis").replace("$f1901", "$f1902"), "utf-8")
        file.import_files(update)
        file.export(HERE / "0001.mrk", vocabulary="names")
        file.export(HERE / "0001.nt", vocabulary="people")
        file.backup(copy := Path(folder) / "copy")
    (HERE / "0001.rendszo.gz").write_bytes(gzip.compress(copy.read_bytes(), mtime=0))
