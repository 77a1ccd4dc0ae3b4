"""`glazing facade`: its files, its errors, and the check against measurement."""

import json
import sys

import pandas as pd
import pytest

from glazing_core import InputError, boundary_conditions, facade
from tests.marks import needs_shared
from validation.aalborg import room_face_errors
from validation.build import glazing_command, saved
from validation.public_data import EXAMPLES

DOUBLE = EXAMPLES / "low-e-double.toml"
DAYS = {"weather": "denver", "azimuth": 180, "period": "01-15/01-16"}


def test_the_summary_is_what_the_table_of_temperatures_holds(tmp_path):
    flags = "-w", "denver", "--azimuth", 180, "--period", "01-15/01-16", "--allowed-k", 25, "--above-c", 40, "--json"
    printed = json.loads(glazing_command("facade", DOUBLE, *flags, "-d", tmp_path).stdout)
    assert printed == json.loads((tmp_path / "summary.json").read_bytes())
    steps, (outer, _) = pd.read_csv(tmp_path / "temperatures.csv", index_col="time"), printed["panes"]
    faces = [f"face_c:{i}" for i in (1, 2, 3, 4)]
    assert list(steps)[:8] == ["irradiance_w_m2", "outdoor_c", *faces, "interlayer_c:1.1", "cavity_c:1"]
    worse = steps[["shadow_difference_k:1", "edge_difference_k:1"]].max(axis=1)
    assert (outer["stress_mpa"], outer["stress_time"]) == (pytest.approx(0.63 * worse.max(), abs=1e-3), worse.idxmax())
    assert outer["hours_above_allowed"] == pytest.approx((worse > 25).sum() / 6) != 0
    assert printed["interlayers"][0]["hours_above"] == pytest.approx((steps["interlayer_c:1.1"] > 40).sum() / 6) != 0
    ideal_gas_kpa = 101.325 * ((steps["cavity_c:1"].min() + 273.15) / 293.15 - 1)
    assert printed["cavities"][0]["lowest_pressure_kpa"] == pytest.approx(ideal_gas_kpa, rel=0.02)


def test_the_built_in_figures_are_those_of_the_uniform_model():
    uniform, transient = facade(DOUBLE, pane_model="uniform", **DAYS), facade(DOUBLE, **DAYS)
    assert transient.builtin.panes == uniform.panes != transient.panes
    assert (transient.directory, "safe" in transient.verdict.rpartition("It does not show that")[0]) == (None, False)


def test_the_shadows_difference_is_the_beams_heat_over_the_films():
    """For a thin single pane that neither emits nor reflects much, in steady state."""
    pane = {"alpha": 0.5, "beta": 0.25, "resistance_m2k_w": 1e-4, "emissivity_front": 0, "emissivity_back": 0}
    place = DAYS | {"tilt": 60}
    noon = boundary_conditions(**place).sort_values("incidence_angle").iloc[0]
    found = facade({"layers": [pane]}, pane_model="exact", **place).temperatures["shadow_difference_k:1"][noon.name]
    assert found == pytest.approx(0.5 * noon.beam_irradiance / (noon.outdoor_convection_coefficient + 3), rel=0.01)


def test_a_blind_behind_the_glass_warms_it_and_a_vacuum_has_no_pressure():
    blind = EXAMPLES / "double-with-blind.toml"
    always, never = (facade(blind, shade_above_w_m2=x, **DAYS) for x in (None, 1500))
    assert always.panes[1].shadow_difference_k > never.panes[1].shadow_difference_k + 5
    assert never.temperatures["shade_c:1"].isna().all()
    assert facade(EXAMPLES / "vacuum.toml", **DAYS).cavities[0].highest_pressure_kpa is None


def test_without_pvlib_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pvlib", None)
    with pytest.raises(InputError, match="pip install pvlib"):
        facade(DOUBLE, directory=tmp_path / "out", **DAYS)
    assert not (tmp_path / "out").exists()


def test_a_file_of_the_users_is_never_overwritten(tmp_path):
    mine = saved(tmp_path, "mine", "temperatures.csv")
    with pytest.raises(InputError, match="would be overwritten"):
        facade(DOUBLE, directory=tmp_path, **DAYS)
    assert mine.read_text() == "mine"


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"azimuth": -90}, "clockwise from north: east is 90"),
        ({"azimuth": 400}, "from 0 to 360"),
        ({"azimuth": "south"}, "azimuth"),
        ({"azimuth": float("nan")}, "azimuth"),
        ({"room_c": 295}, "the room's temperature is 295"),
        ({"frame": "metall"}, "Did you mean 'metal'"),
        ({"edge_cover_mm": 0.015}, "the edge cover is 0.015 mm"),
        ({"ground_reflectance": 20}, "between 0 and 1"),
        ({"shade_above_w_m2": 200}, "needs a shading layer"),
        ({"window_width_m": 1200}, "the window's width"),
        ({"period": "02-29/02-29"}, "no whole day"),
    ],
)
def test_a_wrong_option_is_explained(options, said):
    with pytest.raises(InputError, match=said):
        facade(DOUBLE, **DAYS | options)


@needs_shared
def test_the_room_face_is_within_what_was_measured_in_aalborg():
    with_mass, without = (room_face_errors(x)[0] for x in ("transient", "exact"))
    assert with_mass < without < 0.8
