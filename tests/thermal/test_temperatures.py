"""The temperatures all through a glazing, from `solve` and from its FMU."""

import fmpy
import numpy as np
import pytest

from glazing_core import boundary_conditions, fmu, profile, rate, solve
from validation.build import SUMMER
from validation.public_data import EXAMPLES

DOUBLE, BLIND = EXAMPLES / "low-e-double.toml", EXAMPLES / "double-with-blind.toml"
# The value references of the first release.
RELEASED = {"outdoor_air_temperature": 0, "sky_share": 16, "outer_heat_flux": 17, "mean_hottest_temperature": 39}


@pytest.mark.parametrize("pane_model", ["exact", "transient"])
def test_they_are_those_of_the_closed_form_profile(pane_model):
    """Both end faces are held where the rating has them."""
    faces_k = np.add(rate(DOUBLE, standard="nfrc").exact.face_temperatures_c, 273.15)
    held = {
        f"{side}_{kind}_temperature": faces_k[i]
        for side, i in (("outdoor", 0), ("indoor", -1))
        for kind in ("air", "radiant")
    }
    held |= {f"{side}_convection_coefficient": 1e6 for side in ("outdoor", "indoor")}
    sun = 783 * rate(DOUBLE).panes[0].alpha / rate(DOUBLE, standard="iso9050").panes[0].alpha  # in `solve`'s spectrum
    (found,), outer = solve(DOUBLE, pane_model=pane_model, beam_irradiance=sun, **held).itertuples(), profile(DOUBLE)[0]
    assert [getattr(found, f"face_temperature_{i}") for i in (1, 2, 3, 4)] == pytest.approx(faces_k, abs=0.05)
    middle_k = np.interp(6.38, outer.depth_mm, outer.temperature_c) + 273.15
    assert found.interlayer_temperature_1_1 == pytest.approx(middle_k, abs=0.05)
    assert middle_k > faces_k[:2].mean() + 0.3
    assert found.cavity_temperature_1 == pytest.approx(faces_k[1:3].mean(), abs=0.05)


def test_the_hottest_pane_is_the_one_that_absorbs():
    clear, green, air = (
        {"glass": "clear", "thickness_mm": 4},
        {"glass": "green", "thickness_mm": 8},
        {"gas": "air", "thickness_mm": 12},
    )
    units = [green, air, clear, air, clear], [clear, air, green, air, clear]
    assert [solve({"layers": x}, beam_irradiance=800, **SUMMER).hottest_pane.item() for x in units] == [1, 2]


def test_a_shade_has_no_faces_so_the_panes_keep_their_numbers():
    drawn, back = solve(BLIND, beam_irradiance=800, shade_state=[1, 0], **SUMMER).itertuples()
    assert (drawn.face_temperature_4, back.face_temperature_4) == (
        drawn.inner_glass_temperature,
        back.inner_temperature,
    )
    assert drawn.shade_temperature_1 == pytest.approx(drawn.inner_temperature, abs=0.01)
    assert back.shade_temperature_1 == SUMMER["indoor_air_temperature"]


def test_the_fmu_has_them_and_its_other_variables_keep_their_value_references(tmp_path):
    path = fmu(DOUBLE, tmp_path / "a.fmu").path
    references = {x.name: x.valueReference for x in fmpy.read_model_description(path).modelVariables}
    assert references.items() >= RELEASED.items()
    expected = solve(DOUBLE, beam_irradiance=500).iloc[0]
    stepped = fmpy.simulate_fmu(path, stop_time=600, start_values={"beam_irradiance": 500})[-1]
    assert {name: stepped[name] for name in expected.index} == pytest.approx(expected.to_dict(), abs=1e-6)


@pytest.mark.parametrize("tilt", [0, 30, 180])
def test_stored_heat_converges_where_convection_sets_in_in_a_sloped_gap(tilt):
    year = solve(DOUBLE, pane_model="transient", tilt=tilt, **boundary_conditions("chicago", azimuth=180, tilt=0))
    gained = year.mean_outer_heat_flux + year.pane_absorbed_solar - year.mean_inner_heat_flux
    assert year.stored_heat.diff()[1:].to_numpy() / 600 == pytest.approx(gained[1:].to_numpy(), abs=1e-3)
