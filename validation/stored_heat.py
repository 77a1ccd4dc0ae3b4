"""The transient pane against finite differences and its own energy balance."""

from dataclasses import replace

import numpy as np

from glazing_core.glazing.panes import Spectrum
from glazing_core.glazing.spectra import SOLAR_ISO9845

from .brute_force import FiniteDifferences
from .build import BLIND, SUMMER, bank, grey_sheet, laminate, read, set_inputs, sheet, unit
from .papers import STROBEL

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
