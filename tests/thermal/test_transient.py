import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval
from scipy.optimize import brentq

from glazing_core.thermal.conduction import modes_needed
from glazing_core.thermal.runtime import transient
from validation.build import SUMMER, bank, read, set_inputs, sheet, unit
from validation.stored_heat import STACKS, energy_imbalance, step_error, strobel_day


@pytest.mark.parametrize("step_s", [60, 900, 3600])
@pytest.mark.parametrize("name", STACKS)
def test_steps_of_sun_match_finite_differences(name, step_s):
    assert step_error(name, step_s) < 0.0012


@pytest.mark.parametrize(("name", "step_s"), [("single", 600), ("single", 900), ("triple", 600), ("triple", 900)])
def test_one_mode_is_enough_for_panes_that_heat_crosses_within_a_step(name, step_s):
    assert {modes_needed(pane, step_s) for pane in STACKS[name]} == {1}
    assert step_error(name, step_s, is_known=True) < 0.0012


def test_the_polynomials_stand_for_the_exponential_at_every_rate_of_decay():
    z = np.logspace(-3, 6, 2000)
    mu = 1 / (1 + transient._GAMMA * z)
    end, mean = (z * mu * polyval(mu, terms) for terms in (transient._TO_END, transient._TO_MEAN))
    assert end == pytest.approx(-np.expm1(-z), abs=0.0022)
    assert mean == pytest.approx(1 + np.expm1(-z) / z, abs=0.0003)


@pytest.mark.parametrize("step_s", [60, 900])
def test_slab_follows_its_analytical_step_response(step_s):
    """Both faces see a step of 10 K through h = 25: the series of Carslaw and Jaeger, section 3.11."""
    half, diffusivity, biot = 0.0095, 1 / (2500 * 750), 25 * 0.0095
    roots = np.array([brentq(lambda x: x * np.tan(x) - biot, n * np.pi, (n + 0.5) * np.pi - 1e-9) for n in range(20)])
    films = {"outdoor_convection_coefficient": 25, "indoor_convection_coefficient": 25}
    window = bank(unit(sheet("clear", 19, emissivity_front=0, emissivity_back=0)), "transient", **films)
    set_inputs(window, outdoor_air_temperature=303.15, indoor_air_temperature=303.15)
    for count in range(1, 9):
        window.step(step_s)
        decay = np.exp(-(roots**2) * diffusivity * count * step_s / half**2)
        left = (2 * biot / (biot**2 + biot + roots**2) * decay).sum()
        assert read(window, "inner_temperature") == pytest.approx(303.15 - 10 * left, abs=0.03)


@pytest.mark.parametrize("name", STACKS)
def test_steady_state_is_the_two_equation_model(name):
    sunny = SUMMER | {"beam_irradiance": 700, "diffuse_irradiance": 100, "incidence_angle": 0.6}
    outputs = ("inner_heat_flux", "outer_heat_flux", "outdoor_temperature_offset")
    steady, started, arrived = (
        bank(unit(*STACKS[name]), model, **x)
        for model, x in (("exact", sunny), ("transient", sunny), ("transient", {}))
    )
    set_inputs(arrived, **sunny)
    for window, step_s in ((steady, 1), (started, 60), (arrived, 3e5)):
        window.step(step_s)
        assert read(window, *outputs) == pytest.approx(read(steady, *outputs), abs=1e-4)


def test_energy_balances_over_a_year_even_at_a_loose_tolerance():
    assert energy_imbalance(2.0) < 1e-13  # rounding alone: 2e-15, and it depends on the processor


@pytest.mark.parametrize("name", ["#01", "#06"])
def test_in_double_glazing_mass_moves_the_inner_face_more_than_the_profile(name):
    profile_k, mass_k = strobel_day(name, 2)
    assert mass_k > 2 * profile_k
    assert mass_k > strobel_day(name, 1)[1]
