import pytest
from hypothesis import given
from hypothesis import strategies as st

from thesaurus.dates import as_edtf, bounds

TYPED = {
    "1969-01-12": ["1969. január 12.", "1969. jan. 12.", "1969.01.12.", "1969. I. 12.", "19690112", "12.01.1969",
                   "12 January 1969", "January 12, 1969", "12th Jan 1969", "1969. január 12-én", "1969/01/12"],
    "1969-03": ["1969. március", "March 1969", "März 1969"],
    "1260~": ["1260 k.", "1260 körül", "c. 1260", "ca. 1260", "kb. 1260"],
    "1969?": ["1969 ?", "1969?"],
    "0896": ["896", "Kr. u. 896"],
    "-0043": ["Kr. e. 44", "44 BC", "i. e. 44"],
    "18XX": ["19. század", "XIX. sz.", "19th century", "18--"],
    "192X": ["1920s", "1920-as évek"],
    "[1901,1902]": ["1901 vagy 1902", "1901 or 1902", "1901 or 2"],
    "[..1526]": ["1526 előtt", "before 1526"],
}  # fmt: skip


@pytest.mark.parametrize("date", TYPED)
def test_dates_are_taken_as_people_type_them(date):
    assert {as_edtf(text) for text in TYPED[date]} == {date}


@pytest.mark.parametrize(
    "text",
    [
        "1969-13-01",
        "1969-02-30",
        "1900-02-29",
        "1/2/1969",
        "soon",
        "",
        "196-",
        "440s BC",
        "márc. 15.",
        "12 or 13 January 1969",
        "Kr. e. 450 vagy 449",
    ],
)
def test_what_is_no_date_or_could_be_two_is_not_guessed(text):
    assert (as_edtf(text), bounds(text)) == (text, None)


@given(st.text("0123456789-/.,?~%XY[]{} kivx²", max_size=14))
def test_any_text_gives_a_valid_date_or_stays(text):
    assert bounds(as_edtf(text)) or as_edtf(text) == text
