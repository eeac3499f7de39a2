"""Each decision has one basis, and is recorded once."""

from roofsun.assumptions import Answer, Basis, in_words, two_readings
from roofsun.notes import Notes

ANSWERS = [
    Answer("m", Basis.DEFAULT),
    Answer("ft", Basis.EVIDENCE, "a storey is 10 high", is_doubtful=True),
    Answer("us-ft", Basis.FILE),
    Answer("m", Basis.OPTION),
]


def test_an_option_overrules_the_file_which_overrules_evidence_which_overrules_a_default():
    said = []
    for count in range(1, 5):
        notes = Notes()
        value = notes.decide(
            "a.shp", "the unit", "--height-unit", Answer(None, Basis.OPTION), *ANSWERS[:count]
        )
        (listed,) = notes.as_json()["assumptions"]
        assert (value, listed["basis"]) == (ANSWERS[count - 1].value, ANSWERS[count - 1].basis)
        assert bool(notes.warnings) == (count == 2)
        said.append(in_words(listed))
    assert said == [
        "the unit is taken as m, by default. If that is wrong, pass --height-unit.",
        "the unit is taken as ft, since a storey is 10 high. If that is wrong, pass --height-unit.",
        "the unit is taken as us-ft, since the file says so.",
        "the unit is taken as m, from --height-unit.",
    ]


def test_a_guess_about_many_tiles_is_listed_and_warned_of_once():
    notes = Notes()
    for tile in "abcde":
        notes.assume(f"{tile}.shp", "the unit", "--height-unit", ANSWERS[1])
    (listed,) = notes.copy().as_json()["assumptions"]
    assert listed["file"] == "a.shp, b.shp, c.shp and 2 more"
    assert len(notes.warnings) == 1


def test_two_readings_are_both_named():
    error = two_readings("a.shp", "the unit", "m", "ft", "--height-unit")
    assert str(error) == "a.shp: the unit could be m or ft, and the results would differ. Pass --height-unit."
