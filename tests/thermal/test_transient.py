from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval
from scipy.optimize import brentq

from glazing_core.glazing.panes import Spectrum
from glazing_core.glazing.spectra import SOLAR_ISO9845
from glazing_core.thermal.conduction import modes_needed
from glazing_core.thermal.runtime import transient

from ..brute_force import FiniteDifferences
from ..build import BLIND, SUMMER, bank, grey_sheet, laminate, read, set_inputs, sheet, unit
from .test_heat_balance import STROBEL

STACKS = {
    "single": [sheet("green", 12)],
    "coated inside": [sheet("clear", 19, back=Spectrum.grey(0.3, 0.2, 0.2))],
    "laminated": [laminate(mm=(12, 1.52, 12), coating=Spectrum.grey(0.5, 0.2, 0.2))],
    "triple": [sheet("green", 10), sheet("clear", 6), sheet("bronze", 8, emissivity_front=0.05)],
}


def step_error(name, step_s, *, is_known=False):
    """The worst error of the inner flux over three hours of sun and three of none, as a share of its swing."""
    times = np.arange(1, 3 * 3600 // step_s + 1) * step_s
    grid = FiniteDifferences(STACKS[name], 0.0127, SOLAR_ISO9845)
    warming = grid.run(None, times, lambda _: 800)
    expected = grid.inner_flux(np.hstack([warming, grid.run(warming[:, -1], times, lambda _: 0)]))
    window = bank(unit(*STACKS[name]), "transient", step_s=step_s * is_known, **SUMMER)
    found = [read(window, "inner_heat_flux")]
    for sun in np.repeat([800, 0], times.size):
        set_inputs(window, beam_irradiance=sun)
        window.step(step_s)
        found.append(read(window, "inner_heat_flux"))
    return abs(found[1:] - expected).max() / (expected.max() - found[0])


@pytest.mark.parametrize("step_s", [60, 900, 3600])
@pytest.mark.parametrize("name", STACKS)
def test_steps_of_sun_match_finite_differences(name, step_s):
    assert step_error(name, step_s) < 0.01


@pytest.mark.parametrize(("name", "step_s"), [("single", 600), ("single", 900), ("triple", 600), ("triple", 900)])
def test_one_mode_is_enough_for_panes_that_heat_crosses_within_a_step(name, step_s):
    assert {modes_needed(pane, step_s) for pane in STACKS[name]} == {1}
    assert step_error(name, step_s, is_known=True) < 0.01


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


def energy_imbalance(tolerance_k):
    """Over a year of random hours, as a share of the absorbed."""
    window = bank(unit(*STACKS["triple"], BLIND), "transient")
    window.tolerance_k = tolerance_k
    random = np.random.default_rng(1)
    start, absorbed, gained = read(window, "stored_heat"), 0.0, 0.0
    for hour in range(8760):
        air = 283 + 15 * np.sin(hour / 1394) + random.normal(0, 3)
        sun = max(np.sin(hour * np.pi / 12), 0) * random.uniform(0, 900)
        film = random.choice([4, 12, 30, 1000])
        set_inputs(
            window,
            outdoor_air_temperature=air,
            outdoor_radiant_temperature=air - 8,
            beam_irradiance=sun,
            outdoor_convection_coefficient=film,
        )
        window.step(3600)
        into, out_of, *light = read(
            window, "mean_outer_heat_flux", "mean_inner_heat_flux", "pane_absorbed_solar", "shade_absorbed_solar"
        )
        absorbed += 3600 * sum(light)
        gained += 3600 * (into - out_of + sum(light))
    return abs(gained - (read(window, "stored_heat") - start)) / absorbed


def test_energy_balances_over_a_year_even_at_a_loose_tolerance():
    assert energy_imbalance(2.0) < 1e-6


def strobel_day(name, panes):
    """On his daily cycle, the most that the profile, and then the heat capacity, move the inner face."""
    pane = grey_sheet(*STROBEL[name])
    pane = replace(pane, plies=(replace(pane.plies[0], density_kg_m3=2200),))
    faces = {}
    for model in ("uniform", "exact", "transient"):
        window, faces[model] = bank(unit(*[pane] * panes), model, **SUMMER), []
        for hour in np.arange(0.1, 48, 0.1):
            air = 305.15 + 8 * np.cos((hour - 17) * np.pi / 12)
            sun = 783 * max(np.cos((hour - 12) * np.pi / 12), 0)
            set_inputs(window, outdoor_air_temperature=air, outdoor_radiant_temperature=air, beam_irradiance=sun)
            window.step(360)
            faces[model].append(read(window, "inner_temperature"))
    return [abs(np.subtract(faces[model], faces["exact"])[240:]).max() for model in ("uniform", "transient")]


@pytest.mark.parametrize("name", ["#01", "#06"])
def test_in_double_glazing_mass_moves_the_inner_face_more_than_the_profile(name):
    profile_k, mass_k = strobel_day(name, 2)
    assert mass_k > 2 * profile_k
    assert mass_k > strobel_day(name, 1)[1]
