from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import profile, rate
from glazing_core.glazing.panes import Spectrum
from glazing_core.glazing.spectra import SOLAR_E891, SOLAR_ISO9845
from glazing_core.rating.standards import rate_glazing
from glazing_core.thermal.assembly import describe, stand_alone
from glazing_core.thermal.runtime.bank import Bank
from validation.brute_force import FiniteDifferences
from validation.build import FABRIC, SUMMER, bank, laminate, panes, read, set_inputs, sheet, unit
from validation.papers import (
    POWLES,
    fitted,
    laminate_tint,
    laminated,
    low_e_double,
    powles_difference,
    strobel_shgc,
    tinted,
)
from validation.public_data import EXAMPLES

weather = st.fixed_dictionaries(
    {
        "outdoor_air_temperature": st.floats(233, 323),
        "outdoor_radiant_temperature": st.floats(220, 323),
        "indoor_air_temperature": st.floats(280, 310),
        "outdoor_convection_coefficient": st.floats(1, 1000),
        "indoor_convection_coefficient": st.floats(0.1, 10),
        "beam_irradiance": st.floats(0, 1100),
        "diffuse_irradiance": st.floats(0, 300),
        "incidence_angle": st.floats(0, 1.57),
    }
)


@given(
    st.lists(panes(), min_size=1, max_size=5),
    st.sampled_from(["air", "argon", "krypton", "xenon"]),
    st.floats(0, 180),
    weather,
)
def test_heat_in_equals_heat_out_and_the_offset_gives_the_exact_flux(stack, gas, tilt, inputs):
    glazing = unit(*stack, gas=gas)
    exact = bank(glazing, tilt=tilt, sky_share=1, **inputs)
    exact.step(600)
    inner, outer, absorbed, offset = read(
        exact, "inner_heat_flux", "outer_heat_flux", "pane_absorbed_solar", "outdoor_temperature_offset"
    )
    assert inner - outer == pytest.approx(absorbed, abs=1e-3)
    half = bank(glazing, "uniform", tilt=tilt, **inputs)
    assert read(half, "inner_heat_flux") == pytest.approx(read(exact, "inner_heat_flux_uniform"), abs=1e-2)
    set_inputs(half, outdoor_air_temperature=inputs["outdoor_air_temperature"] + offset)
    half.step(600)
    assert read(half, "inner_heat_flux", "outdoor_temperature_offset") == pytest.approx([inner, 0], abs=1e-3)


def test_two_equations_match_a_fine_grid_through_a_laminate():
    stack = [laminate(coating=Spectrum.grey(0.5, 0.2, 0.2)), sheet("bronze", 6)]
    grid = FiniteDifferences(stack, 0.0127, SOLAR_ISO9845)
    steady = grid.run(None, [1e6], lambda _: 783)[:, 0]
    window = bank(unit(*stack), **SUMMER, beam_irradiance=783)
    assert read(window, "outer_temperature", "inner_temperature") == pytest.approx([steady[0], steady[-1]], abs=0.005)


def test_quadruple_skylight_converges_at_minus_30():
    low_e = sheet("clear", 4, emissivity_back=0.03)
    cold = {"outdoor_air_temperature": 243.15, "outdoor_radiant_temperature": 225}
    for gas in ("air", "krypton", "xenon"):
        window = bank(unit(low_e, low_e, low_e, sheet("clear", 4), gas=gas, gap_mm=20), tilt=0, **cold)
        inner, outer = read(window, "inner_heat_flux", "outer_heat_flux")
        assert inner == pytest.approx(outer, abs=1e-3)
        assert 0.3 < -inner / 50 < 1.2


def test_opaque_pane_in_full_sun_matches_its_closed_form():
    black = sheet("clear", 12, front=Spectrum.grey(0, 0, 0), emissivity_front=0, emissivity_back=0)
    window = bank(unit(black), beam_irradiance=1100, outdoor_convection_coefficient=5, indoor_convection_coefficient=3)
    assert read(window, "inner_heat_flux") == pytest.approx(1100 * (1 / 5) / (1 / 5 + 0.012 + 1 / 3))
    rough = bank(
        unit(replace(black, emissivity_front=0.84), sheet("clear", 4)),
        beam_irradiance=1100,
        outdoor_convection_coefficient=0,
    )
    assert np.subtract(*read(rough, "inner_heat_flux", "outer_heat_flux")) == pytest.approx(1100, abs=1e-2)


def test_windows_in_one_bank_do_not_affect_each_other():
    glazings = [
        unit(sheet("green", 12)),
        unit(laminate(), sheet("clear", 4), sheet("clear", 4)),
        unit(FABRIC, sheet("grey", 6)),
    ]
    together = Bank(describe([stand_alone(glazing) for glazing in glazings], "transient"))
    together.initialise()
    set_inputs(together, beam_irradiance=700)
    together.step(600)
    for i, glazing in enumerate(glazings):
        alone = bank(glazing, "transient")
        set_inputs(alone, beam_irradiance=700)
        alone.step(600)
        assert together.report()["inner_heat_flux"][i] == pytest.approx(read(alone, "inner_heat_flux"), rel=1e-4)


def test_strobel_table_3():
    assert [strobel_shgc(name)[0] for name in ("#01", "#02")] == pytest.approx([0.8606, 0.8185], abs=0.0002)
    assert [np.diff(strobel_shgc(name))[0] for name in ("#05", "#06")] == pytest.approx([0.0021, 0.0063], abs=0.0003)


@pytest.mark.parametrize("name", list(POWLES)[:4])
def test_glass_fitted_to_powles_shgc_has_his_difference(name):
    assert powles_difference(name) == pytest.approx(POWLES[name][2], rel=0.25)


def test_no_uncoated_laminate_has_both_of_powles_figures():
    """His SHGC fixes how much the outer ply absorbs. Even spread evenly through it, that heat lies too far out."""
    _, shgc, difference = POWLES["tinted laminate"]
    (pane,) = laminated(tinted(6, laminate_tint()))
    even = replace(pane, beta_over_alpha=1 - pane.interfaces[1] / 2)
    rating = rate_glazing(unit(even))
    assert rating.exact.g == pytest.approx(shgc, abs=0.01)
    assert rating.uniform.g - rating.exact.g > 1.25 * difference


def test_powles_double_glazing_turns_on_a_coating_that_he_does_not_give():
    _, shgc, difference = POWLES["low-e double"]
    passive, solar_control = (fitted(lambda x, r=r: low_e_double(x, r), shgc)[1] for r in (0.15, 0.5))
    assert solar_control < 1.25 * difference < passive / 2


def test_en673_u_values():
    assert rate_glazing(unit(sheet("clear", 4)), "en410").u_w_m2k == pytest.approx(1 / (1 / 25 + 0.004 + 1 / 7.7))
    low_e = unit(sheet("clear", 4), sheet("clear", 4, emissivity_front=0.037), gap_mm=16, gas="argon")
    # By hand: Ra = 8,900, so h_g = 1.0525·Nu; h_r = 0.189.
    for tilt, nusselt in ((90, 0.035 * 8900**0.38), (45, 0.1 * 8900**0.31), (0, 0.16 * 8900**0.28), (180, 1)):
        expected = 1 / (1 / 25 + 0.008 + 1 / (1.0525 * nusselt + 0.189) + 1 / 7.7)
        assert rate_glazing(low_e, "en410", tilt_deg=tilt).u_w_m2k == pytest.approx(expected, rel=0.005)


def test_isothermal_single_pane_follows_the_standards_formula():
    rating = rate_glazing(unit(sheet("green", 12)), "iso9050")
    assert rating.isothermal.q_i == pytest.approx(rating.panes[0].alpha * 8 / (8 + 23))


def test_temperature_inside_a_laminate_matches_a_fine_grid():
    (inside,), rating = (f(EXAMPLES / "green-laminate.toml") for f in (profile, lambda path: rate(path)))
    grid = FiniteDifferences([laminate()], 0, SOLAR_E891)
    # The grid's steady temperatures between the same two faces.
    resistance = np.concatenate([[0], np.cumsum(1 / grid.conductance)])
    green = np.minimum.outer(resistance, resistance) * (1 - np.maximum.outer(resistance, resistance) / resistance[-1])
    expected = np.interp(resistance, resistance[[0, -1]], rating.exact.face_temperatures_c) + green @ grid.source * 783
    depth_mm = np.concatenate([[0], np.cumsum(np.repeat([6, 0.76, 6], 24) / 24)])
    assert np.interp(depth_mm, inside.depth_mm, inside.temperature_c) == pytest.approx(expected, abs=0.002)
    assert inside.absorbed_w_m2[-1] == pytest.approx(783 * rating.panes[0].alpha)
