"""A window's true outdoor conditions, and the offset under EnergyPlus's own convection model.

The formulas are those of its Engineering Reference, under the outside surface heat balance, for smooth glass.
"""

import math
from collections.abc import Sequence

from ...thermal.runtime.gap import Conductance
from ...thermal.runtime.records import Record
from ...thermal.runtime.stack import STEFAN_BOLTZMANN, ZERO_CELSIUS_K
from ...thermal.runtime.variables import Outputs
from .exchange import Actuator, Listed, Span, actuate, release, value
from .weather import Weather

# One that has no formula is LEARNED: DOE-2's, scaled to the coefficient that EnergyPlus used in the last step.
DOE_2, MOWITT, TARP, SIMPLE_COMBINED, FIXED, LEARNED = range(6)
MODELS = ("doe-2", "mowitt", "tarp", "simplecombined", "fixed", "learned")

_RAIN_W_M2K = 1000.0
_FIRST_GUESS_W_M2K = 15.0  # of a fixed coefficient, until EnergyPlus reports it
_MOST_CORRECTIONS, _SETTLED_K = 4, 0.1  # of the offset, by Newton's method
_LEVEL = 0.98  # a surface whose tilt has a larger cosine is always windward


class Outdoors(Record):
    model: int
    has_wind: bool
    cos_tilt: float
    azimuth_deg: float
    wall_perimeter_per_area: float
    warmer_than_site_k: float  # for its height
    wind_ratio: float  # likewise
    sky_view: float  # the share of the long-wave that comes at the sky's temperature
    air_view: float  # and at the air's, which the offset shifts
    surroundings: Span  # the rest: view factors, and the schedules of their temperatures
    scale: float
    dry_bulb: Actuator
    wet_bulb: Actuator
    film: Actuator
    # This step's.
    is_wet: bool
    dry_bulb_k: float
    air_k: float
    surroundings_k4: float
    radiant_k4: float
    forced_w_m2k: float
    convection_w_m2k: float
    last_outer_k: float  # as EnergyPlus has it
    shifted_k: float
    shifted_convection_w_m2k: float


def forced_convection(side: Outdoors, speed_m_s: float, wind_from_deg: float) -> float:
    if side.model == FIXED:
        return _FIRST_GUESS_W_M2K
    if side.model == SIMPLE_COMBINED:
        return 8.23 + 3.33 * speed_m_s - 0.036 * speed_m_s**2
    is_windward = abs(side.cos_tilt) >= _LEVEL or abs((wind_from_deg + 180 - side.azimuth_deg) % 360 - 180) <= 90.001
    if side.model == TARP:  # Sparrow, Ramsey and Mass
        return 2.537 * math.sqrt(side.wall_perimeter_per_area * speed_m_s) * (1.0 if is_windward else 0.5)
    return 3.26 * speed_m_s**0.89 if is_windward else 3.55 * speed_m_s**0.617  # Booten, Kruis and Christensen


def natural_convection(side: Outdoors, excess_k: float) -> float:
    if side.model == FIXED or side.model == SIMPLE_COMBINED:
        return 0.0
    is_rising = (excess_k > 0) == (side.cos_tilt > 0)
    walton = 9.482 / (7.238 - abs(side.cos_tilt)) if is_rising else 1.810 / (1.382 + abs(side.cos_tilt))
    return (0.84 if side.model == MOWITT else walton) * abs(excess_k) ** (1 / 3)


def convection(side: Outdoors, excess_k: float) -> Conductance:
    """EnergyPlus takes the outer face's excess over the air from the last step."""
    if side.is_wet and side.model != FIXED:  # a user's own coefficient holds in rain too
        return Conductance(_RAIN_W_M2K, _RAIN_W_M2K)
    natural = natural_convection(side, excess_k) + 1e-9
    if side.model == TARP:
        coefficient, growth = natural + side.forced_w_m2k, natural / 3
    else:
        coefficient = math.sqrt(natural**2 + side.forced_w_m2k**2)
        growth = natural**2 / (3 * coefficient)
    return Conductance(side.scale * coefficient, side.scale * (coefficient + growth))


def calibrate(side: Outdoors, reported_w_m2k: float) -> None:
    if not (side.is_wet and side.model != FIXED) and not side.film.is_set:
        side.scale *= reported_w_m2k / side.shifted_convection_w_m2k


def update(engine: int, side: Outdoors, weather: Weather, listed: Sequence[Listed], is_sheltered: bool) -> None:
    """All but the convection coefficient. An exterior shade shelters a window from the wind."""
    side.is_wet = weather.is_raining and side.has_wind
    side.dry_bulb_k = weather.dry_bulb_k + side.warmer_than_site_k
    side.air_k = weather.wet_bulb_k + side.warmer_than_site_k if side.is_wet else side.dry_bulb_k
    side.surroundings_k4 = 0.0
    for i in range(side.surroundings.first, side.surroundings.first + side.surroundings.count):
        side.surroundings_k4 += listed[i].number * (value(engine, listed[i].handle) + ZERO_CELSIUS_K) ** 4
    side.radiant_k4 = side.sky_view * weather.sky_k**4 + side.air_view * side.air_k**4 + side.surroundings_k4
    speed_m_s = 0.0 if is_sheltered else side.wind_ratio * weather.wind_m_s
    side.forced_w_m2k = forced_convection(side, speed_m_s, weather.wind_from_deg)


def find_shift(side: Outdoors, answer: Outputs) -> bool:
    """The FMU's offset holds for a convection coefficient that stays as it is, but EnergyPlus's moves with the offset.
    This finds the offset at which the shifted outer face gains the same heat all the same.

    Returns whether the coefficient has to be set too. In a calm, as after rain, the gain may not grow with the offset;
    the FMU's offset then stands, with the true coefficient.
    """
    ideal_k, rise_k = answer.mean_outdoor_temperature_offset, answer.shifted_outer_temperature - side.air_k
    radiative = 4 * STEFAN_BOLTZMANN * answer.outdoor_emissivity * side.air_view * (side.air_k + ideal_k) ** 3
    wanted_w_m2 = side.convection_w_m2k * (ideal_k - rise_k) + radiative * ideal_k
    offset_k, is_settled = ideal_k, False
    for _ in range(_MOST_CORRECTIONS):
        film = convection(side, side.last_outer_k - side.air_k - offset_k)
        missing_w_m2 = wanted_w_m2 - film.value * (offset_k - rise_k) - radiative * offset_k
        correction_k = missing_w_m2 / (film.slope + radiative)
        offset_k, side.shifted_convection_w_m2k = offset_k + correction_k, film.value
        is_settled = abs(correction_k) < _SETTLED_K
        if is_settled:
            break
    if not is_settled:
        offset_k, side.shifted_convection_w_m2k = ideal_k, side.convection_w_m2k
    side.shifted_k = side.air_k + offset_k
    return not is_settled


def shift(engine: int, side: Outdoors, sets_film: bool) -> None:
    """A wet window reads the wet bulb."""
    if side.is_wet:
        actuate(engine, side.wet_bulb, side.shifted_k - ZERO_CELSIUS_K)
        release(engine, side.dry_bulb)
    else:
        actuate(engine, side.dry_bulb, side.shifted_k - ZERO_CELSIUS_K)
        release(engine, side.wet_bulb)
    if sets_film:
        actuate(engine, side.film, side.shifted_convection_w_m2k)
    else:
        release(engine, side.film)


def unshift(engine: int, side: Outdoors) -> None:
    release(engine, side.dry_bulb)
    release(engine, side.wet_bulb)
    release(engine, side.film)
