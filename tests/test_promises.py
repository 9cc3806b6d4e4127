"""The released interface may grow and never shrink. `make promises` lists what is new."""

import pytest

from tests.promises import broken, promised, surface


def test_every_promise_is_kept_and_every_new_one_is_listed():
    promises, present = promised(), surface()
    assert broken(promises, present) == []
    assert sorted(present - promises) == [], "run make promises"


@pytest.mark.parametrize(
    ("present", "breaks"),
    [
        ({"python f", "python f(a) position 0", "python f(a) required", "python g", "python g(x) required"}, []),
        ({"python f", "python f(a) position 0", "python f(a) default 1"}, []),
        ({"python f", "python f(a) position 1", "python f(a) required"}, ["python f(a) position 0"]),
        ({"python f", "python f(a) position 0", "python f(b) required"}, ["python f(b) required"]),
    ],
)  # fmt: skip
def test_what_counts_as_a_break(present, breaks):
    assert broken({"python f", "python f(a) position 0", "python f(a) required"}, present) == breaks
