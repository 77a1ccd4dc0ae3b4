"""What people pass to the public functions either works, or raises InputError."""

from inspect import isfunction, signature

import numpy as np
import pandas as pd
import pytest

import glazing_core
from glazing_core import InputError, by_angle, rate
from validation.public_data import EXAMPLES

GREEN = EXAMPLES / "green-12.toml"
# `solve` checks its own arguments, and has its own tests.
FUNCTIONS = [x for name in glazing_core.__all__ if isfunction(x := getattr(glazing_core, name)) and name != "solve"]
ARGUMENTS = [(function, name) for function in FUNCTIONS for name in signature(function).parameters]


@pytest.mark.parametrize(("function", "name"), ARGUMENTS, ids=lambda x: getattr(x, "__name__", x))
def test_an_argument_of_the_wrong_type_is_named(tmp_path, function, name):
    good = {"model": EXAMPLES / "room.idf", "glazing": GREEN, "source": GREEN, "study": EXAMPLES / "study.toml"}
    good |= {"weather": "phoenix", "directory": tmp_path / "out", "output": tmp_path / "out.idf", "azimuth": 180}
    required = {key: good[key] for key, x in signature(function).parameters.items() if x.default is x.empty}
    for wrong in (object(), pd.NA, float("nan"), [[1, 2]], *([None] if name in required else [])):
        with pytest.raises(InputError, match="model" if name == "source" else name):
            function(**required | {name: wrong})
    assert list(tmp_path.iterdir()) == []


def test_panes_as_a_mapping_is_refused():
    with pytest.raises(InputError, match="panes must be a path"):
        glazing_core.inspect(EXAMPLES / "room.idf", panes={"Green 12 mm": {"coated_face": "front"}})


@pytest.mark.parametrize("angles", [45, "45", np.int64(45), np.array(45.0), pd.Series([45], ["noon"]), iter([45])])
def test_one_angle_in_any_form_gives_one_row(angles):
    pd.testing.assert_frame_equal(by_angle(GREEN, angles), by_angle(GREEN, [45.0]))


def test_a_number_may_be_given_as_text():
    assert rate(GREEN, tilt="20", angle=np.float32(30)) == rate(GREEN, tilt=20, angle=30)


def test_numpy_and_pandas_values_in_a_mapping_count_as_pythons():
    def laminate(flipped, kind, mm, bands):
        coating = {"transmittance": bands, "reflectance_front": 0.125, "reflectance_back": 0.125}
        return {"layers": [{"flipped": flipped, "plies": [{"glass": kind, "thickness_mm": mm}, {"coating": coating}]}]}

    wanted = rate(laminate(True, "green", 6, [0.75, 0.25]))
    assert rate(laminate(np.True_, np.str_("green"), np.int32(6), np.array([0.75, 0.25]))) == wanted
    assert rate(laminate(np.True_, "green", np.array(6.0), pd.Series([0.75, 0.25]))) == wanted
    with pytest.raises(InputError, match="thickness_mm is '<NA>'"):
        rate(laminate(True, "green", pd.NA, 0.5))
