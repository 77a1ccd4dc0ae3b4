"""ExpandObjects, and the programs for the ground."""

import re

import pytest

from glazing_core import InputError, inspect, run
from validation.build import saved
from validation.oracle import ROOM
from validation.public_data import EXAMPLES

DAYS = "07-01/07-02"
SLAB = """
GroundHeatTransfer:Control, Ground, No, {};
GroundHeatTransfer:Slab:Materials, 2, 0.16, 0.4, 0.9, 0.9, 0.75, 0.03, 6.13, 9.26;
"""
ON_SLAB = ROOM.replace("Adiabatic, , NoSun", "GroundSlabPreprocessorAverage, , NoSun")


@pytest.mark.parametrize("runs_slab", ["No", "Yes"])
def test_ground_objects_that_no_surface_uses_change_nothing(tmp_path, runs_slab):
    with_objects = run(saved(tmp_path, ROOM + SLAB.format(runs_slab)), "chicago", tmp_path / "a", period=DAYS)
    assert with_objects.cosim == run(EXAMPLES / "room.idf", "chicago", tmp_path / "b", period=DAYS).cosim


def test_a_floor_that_waits_for_the_slab_program_names_it(tmp_path):
    model = saved(tmp_path, ON_SLAB + SLAB.format("Yes"))
    with pytest.raises(InputError, match="need EnergyPlus's Slab program"):
        run(model, "chicago", tmp_path / "out", period=DAYS)
    (obstacle,) = inspect(model).obstacles
    assert "Slab program" in obstacle


def test_the_slab_programs_result_in_the_model_serves_instead(tmp_path):
    result = "SurfaceProperty:OtherSideCoefficients, surfPropOthSdCoefSlabAverage, 0, 12, 1, 0, 0, 0, 0;"
    cold = run(saved(tmp_path, ON_SLAB + SLAB.format("Yes") + result), "chicago", tmp_path / "a", period=DAYS)
    adiabatic = run(EXAMPLES / "room.idf", "chicago", tmp_path / "b", period=DAYS)
    assert cold.cosim.cooling_kwh < 0.5 * adiabatic.cosim.cooling_kwh


def test_a_long_line_survives_the_expansion(tmp_path):
    text = re.sub(r"\s*\n\s*", " ", re.sub("!.*", "", ROOM + SLAB.format("No")))
    flat = run(saved(tmp_path, text), "chicago", tmp_path / "a", period=DAYS)
    assert flat.cosim == run(EXAMPLES / "room.idf", "chicago", tmp_path / "b", period=DAYS).cosim


def test_a_ground_control_with_nothing_to_control_is_passed_over(tmp_path):
    alone = run(
        saved(tmp_path, ROOM + "GroundHeatTransfer:Control, G, No, No;"), "chicago", tmp_path / "a", period=DAYS
    )
    assert alone.cosim == run(EXAMPLES / "room.idf", "chicago", tmp_path / "b", period=DAYS).cosim
