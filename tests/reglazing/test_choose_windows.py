"""Glass by facade."""

import json

import pytest

from glazing_core import InputError, export
from glazing_core.idf.document import Model
from glazing_core.idf.geometry import openings
from validation.build import glazing_command, saved
from validation.oracle import WINDOW, plain_energyplus, room
from validation.public_data import EXAMPLES

OFFICE, CLEAR, GREEN = (EXAMPLES / x for x in ("office.idf", "clear-6.toml", "green-12.toml"))
SIMPLE_WALL = """
Wall:Exterior, Screen wall, Outside wall, Room, , 70, 90, 9, 9, 0, 3, 3;
Window, Side window, Glazing, Screen wall, , 1, 1, 1, 1, 1;
Compliance:Building, 15;
"""


@pytest.mark.parametrize("rules", ["World, , World", "Relative, , Relative", "World, , Relative", "Relative, , World"])
def test_a_window_faces_where_energyplus_has_it(tmp_path, rules):
    turned = {
        "Room, 0, Suburbs": "Room, 40, Suburbs",
        "Zone, Room;": "Zone, Room, 20;",
        "wise, World": f"wise, {rules}",
    }
    text = room("Clear", period=(7, 1, 7, 1), extra=SIMPLE_WALL, edits=turned)
    for window in openings(Model.read(saved(tmp_path, text))):
        output = [(window.name, "Surface Outside Normal Azimuth Angle", "Daily")]
        found = plain_energyplus(text, "phoenix", tmp_path / window.name, output)
        assert window.azimuth_deg == pytest.approx(found[output[0][1]][0], abs=0.01)


def test_a_skylight_faces_up_and_clockwise_vertices_face_the_other_way(tmp_path):
    texts = room("Clear", skylight=True), room("Clear", edits={"Counterclockwise": "Clockwise"})
    assert [openings(Model.read(saved(tmp_path, text)))[0].facing for text in texts] == ["up", "north"]


@pytest.mark.parametrize(
    "flags",
    [
        ["--glazing", GREEN, "--only", "Facing: South", "--glazing", CLEAR, "--only", "*"],
        ["--glazing", GREEN, "--only", "facing:south", "--glazing", CLEAR],
        ["--only", "facing:south", "--glazing", GREEN, "--only", "*", f"--glazing={CLEAR}"],
    ],
)
def test_the_first_pair_that_matches_takes_a_window(tmp_path, flags):
    printed = json.loads(glazing_command("export", OFFICE, "-o", tmp_path / "a.idf", "--json", *flags).stdout)
    south = {x.name for x in openings(Model.read(OFFICE)) if x.facing == "south"}
    assert {x["name"] for x in printed["windows"] if "green" in x["construction"].lower()} == south != set()
    said = [note["text"] for note in printed["notes"] if note["code"] == "reglazed"]
    assert (f"in {len(south)} window" in said[0], f"in {5 - len(south)} window" in said[1]) == (True, True)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"glazing": [(CLEAR, None), (GREEN, WINDOW)]}, "glazing 2, with --only 'South window', takes no window"),
        ({"glazing": [(CLEAR, "facing:north"), (GREEN, None)]}, "They face: south"),
        ({"glazing": CLEAR, "only": "facing:southeast"}, "The choices are: north, east, south, west, up"),
        ({"glazing": [CLEAR, GREEN]}, "must hold pairs"),
        ({"glazing": [(CLEAR, None)], "only": "*"}, "put each pattern in its glazing's pair"),
    ],
)
def test_a_pair_that_takes_no_window_is_an_error(tmp_path, options, said):
    with pytest.raises(InputError, match=said):
        export(EXAMPLES / "room.idf", tmp_path / "a.idf", **options)
