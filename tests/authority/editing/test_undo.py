import re
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import authority
from tests.helpers import OSZK, content_of, everything, exported
from thesaurus import AmbiguousError, NotFoundError, RefusedError, Relations


def test_history_says_who_what_and_when(oszk, cli):
    oszk.rename("kor", "korszak")
    newest, first = cli("history", "korszak", "--json").json
    assert (newest["editor"], newest["action"], first["action"]) == ("tester", "rename", "import")
    assert {key: newest["differences"][0][key] for key in ("field", "before", "after")} == {
        "field": "heading", "before": "kor", "after": "korszak",
    }  # fmt: skip
    assert "- heading: kor" in cli("history").out


def test_a_whole_import_is_undone_and_redone(oszk):
    before, old = exported(oszk, "mrk"), oszk.record("kutya").id
    undone = oszk.undo()
    assert (oszk.stats()["records"], oszk.vocabularies(), oszk.lookup("kutya")) == (0, {}, [])
    oszk.undo(undone.number)
    assert exported(oszk, "mrk") == before
    undone = oszk.undo(1)
    assert oszk.import_files(OSZK).added == 33
    assert oszk.record("kutya").id != old
    with pytest.raises(RefusedError, match="import"):
        oszk.undo(undone.number)


@pytest.mark.parametrize(
    ("first", "later"),
    [
        (("add", "pumi", "topic"), ("link", "pumi", "BTG", "kutya")),
        (("rename", "kor", "korszak"), ("rename", "korszak", "éra")),
        (("delete", "kor"), ("add", "kor", "topic")),
        (("unlink", "puli", "BTG", "kutya"), ("link", "kutya", "BTG", "puli")),
        (("unlink", "puli", "BTG", "kutya"), ("delete", "puli")),
        (("define_relation", "twin"), ("link", "kor", "twin", "kör")),
    ],
)
def test_undo_names_the_later_change_that_depends_on_it(oszk, first, later):
    before = content_of(oszk)
    for name, *arguments in (first, later):
        getattr(oszk, name)(*arguments)
    with pytest.raises(RefusedError, match=f"3  {later[0]}"):
        oszk.undo(2)
    oszk.undo()
    oszk.undo()
    assert content_of(oszk) == before


def test_an_independent_later_change_stays(oszk):
    first = oszk.amend("kor", add=[("SN", "Egy.")])
    oszk.amend("kor", add=[("DEF", "Kettő.")])
    oszk.undo(first.number)
    assert [note.text for note in oszk.record("kor").notes] == ["Kettő."]


def test_undo_takes_the_users_own_latest(oszk, location):
    oszk.add("a", "topic")
    with authority.connect(location, user="colleague") as theirs:
        theirs.add("b", "topic")
    assert oszk.undo().subject == "a"


def undated(file):
    text = (exported(file, "mrk") + exported(file, "ntriples")).decode()
    return re.sub(r"=005.*|.*/modified>.*|(?<==LDR  00000)[nc]", "", text)


RECORDS = st.integers(0, 200)
TEXTS = st.sampled_from(["alfa", "béta", "gamma", "kutya", "eb", "Pannonia", "P. Howard"])
RELATIONS = Relations()


class Editing(RuleBasedStateMachine):
    @initialize(origin=st.sampled_from(["oszk", "marc21", "skos"]))
    def start(self, origin):
        self.folder = Path(tempfile.mkdtemp())
        source = OSZK
        if origin != "oszk":
            source = self.folder / ("source.ttl" if origin == "skos" else "source.mrc")
            with authority.connect(self.folder / "first") as first:
                first.import_files(OSZK)
                first.export(source, dialect="marc21")
        self.file = authority.connect(self.folder / "file")
        self.file.import_files(source)
        self.format = ("ntriples", None) if origin == "skos" else ("mrk", origin)
        self.first = undated(self.file)

    def id(self, number):
        briefs = self.file.browse(kind="topic" if number % 5 else None)
        return briefs[number % len(briefs)].id

    def attempt(self, name, *arguments, **options):
        with suppress(RefusedError, NotFoundError, AmbiguousError):
            getattr(self.file, name)(*arguments, **options)

    @rule(text=TEXTS)
    def add(self, text):
        self.attempt("add", text, "topic")

    @rule(one=RECORDS, relation=st.sampled_from(list(RELATIONS.position)), other=RECORDS)
    def link(self, one, relation, other):
        self.attempt("link", self.id(one), relation, self.id(other))

    @rule(one=RECORDS)
    def unlink_and_swap(self, one):
        record = self.file.record(self.id(one))
        for link in record.links[:1]:
            if one % 2:
                self.attempt("unlink", record.id, link.relation, link.id or link.heading)
            else:
                self.attempt("swap", record.id, (record.variants or [link.heading])[0])

    @rule(
        name=st.sampled_from(["merge", "demote", "retire"]),
        one=RECORDS,
        others=st.lists(RECORDS, min_size=1, max_size=2),
    )
    def hand_over(self, name, one, others):
        self.attempt(name, self.id(one), *map(self.id, others[:1] if name == "merge" else others))

    @rule(name=st.sampled_from(["retire", "approve", "delete"]), one=RECORDS)
    def change_status(self, name, one):
        self.attempt(name, self.id(one))

    @rule(one=RECORDS, text=TEXTS, other=TEXTS, how=st.integers(0, 2))
    def reword(self, one, text, other, how):
        if how == 0:
            self.attempt("rename", self.id(one), text)
        elif how == 1:
            self.attempt("split", self.id(one), [text, other])
        else:
            self.attempt("amend", self.id(one), add=[("UF", text), ("SN", other)])

    @rule(number=st.integers(2, 12))
    def undo(self, number):
        self.attempt("undo", number)

    @invariant()
    def no_new_error(self):
        assert [finding for finding in self.file.check() if finding.severity == "error"] == []

    @invariant()
    def inverses_agree(self):
        links = {(r.id, x.relation, x.id) for r in everything(self.file) for x in r.links if x.id}
        # A merged record's id leads to its heir, so its own end cannot be read.
        held = {id for id, _code, _other in links}
        links = {link for link in links if link[1] != "replaces" or link[2] in held}
        assert links == {(b, RELATIONS[code].inverse, a) for a, code, b in links}

    def teardown(self):
        if not hasattr(self, "file"):
            return
        self.patched_export_says_what_the_file_does()
        for change in self.file.history()[:-1]:
            self.file.undo(change.number)
        assert undated(self.file) == self.first
        self.file.close()
        shutil.rmtree(self.folder)

    def patched_export_says_what_the_file_does(self):
        def descriptors(file):
            held = content_of(file).items()
            return {
                key: (value[0], [x for x in value[1] if x[0] != "referred-from"], value[2])
                for key, value in held
                if key[2] == "authorised"
            }

        format, dialect = self.format
        path = self.folder / "patched"
        path.write_bytes(exported(self.file, format, dialect=dialect))
        with authority.connect(self.folder / "again") as again:
            again.import_files(path, dialect=dialect)
            assert descriptors(again) == descriptors(self.file)


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=12, stateful_step_count=14, phases=[Phase.generate])
