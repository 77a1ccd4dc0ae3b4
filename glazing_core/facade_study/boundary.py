"""From the weather and the sun to the inputs of the heat balance."""

from dataclasses import dataclass

import numpy as np

from ..errors import InputError, choose, require_range
from ..glazing.spectra import Array
from ..thermal.runtime.stack import STEFAN_BOLTZMANN, ZERO_CELSIUS_K
from .sun import Sunlight
from .weather_steps import SteppedWeather

ROOM_CONVECTION_W_M2K = 3.0  # between ISO 15099's values for summer and for winter
# MoWiTT (Yazdanian and Klems, 1994), for smooth glass and the wind at 10 m: a factor and an exponent of the speed.
_WINDWARD, _LEEWARD, _NATURAL = (2.38, 0.89), (2.86, 0.617), 0.84
_LEVEL_DEG = 12  # a plane that is this near to level is always windward
# The natural part needs the outer face's temperature. It is taken from that of a typical single pane.
_ABSORPTANCE, _RADIATION_W_M2K, _TO_ROOM_W_M2K = 0.5, 5.0, 3.0
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


@dataclass(frozen=True, kw_only=True)
class Placement:
    """Where a glazing stands, and how its shades are worked."""

    azimuth_deg: float
    tilt_deg: float
    room_c: float
    ground_reflectance: float
    shade_above_w_m2: float | None  # None: always in place

    def __post_init__(self) -> None:
        if not 0 <= self.azimuth_deg <= 360:
            raise InputError(
                f"the azimuth is {self.azimuth_deg:g}°, but it must be from 0 to 360°. It goes clockwise from north: "
                "east is 90, south 180 and west 270."
            )
        require_range("the tilt", self.tilt_deg, 0, 180, "°")
        require_range("the room's temperature", self.room_c, -40, 80, " °C")
        require_range("the ground's reflectance", self.ground_reflectance, 0, 1)
        require_range("the sun above which the shade is drawn", self.shade_above_w_m2 or 0, 0, 1500, " W/m²")

    def __str__(self) -> str:
        if self.tilt_deg == 0:
            return "as a flat skylight"
        facing = f"facing {_COMPASS[round(self.azimuth_deg / 45) % 8]} ({self.azimuth_deg:g}°)"
        return facing if self.tilt_deg == 90 else f"{facing} at a slope of {self.tilt_deg:g}°"


def _radiant_k(air_k: Array, infrared_w_m2: Array, tilt_deg: float) -> Array:
    """As in EnergyPlus, the ground and the sky near the horizon are as warm as the air (Walton, 1983)."""
    sky_share = ((1 + np.cos(np.radians(tilt_deg))) / 2) ** 1.5
    return (sky_share * infrared_w_m2 / STEFAN_BOLTZMANN + (1 - sky_share) * air_k**4) ** 0.25


def _convection_w_m2k(weather: SteppedWeather, placement: Placement, gain_w_m2: Array) -> Array:
    """`gain_w_m2` is what the outer face would gain if it were as warm as the air."""
    speed = weather.values.wind_m_s
    off_deg = abs((weather.values.wind_from_deg - placement.azimuth_deg + 180) % 360 - 180)
    is_windward = (off_deg <= 90) | (abs(placement.tilt_deg - 90) > 90 - _LEVEL_DEG)
    forced = np.where(is_windward, _WINDWARD[0] * speed ** _WINDWARD[1], _LEEWARD[0] * speed ** _LEEWARD[1])
    convection = forced
    for _ in range(4):
        excess_k = gain_w_m2 / (convection + _RADIATION_W_M2K + _TO_ROOM_W_M2K)
        convection = np.hypot(_NATURAL * np.cbrt(abs(excess_k)), forced)
    return convection


def solve_inputs(weather: SteppedWeather, sun: Sunlight, placement: Placement, slats: str) -> dict[str, Array]:
    """By their names in `solve`."""
    air_k = weather.values.air_c + ZERO_CELSIUS_K
    room_k = np.full(air_k.size, placement.room_c + ZERO_CELSIUS_K)
    radiant_k = _radiant_k(air_k, weather.values.infrared_w_m2, placement.tilt_deg)
    incident = sun.beam_w_m2 + sun.sky_w_m2 + sun.ground_w_m2
    gain_w_m2 = _ABSORPTANCE * incident + _RADIATION_W_M2K * (radiant_k - air_k) + _TO_ROOM_W_M2K * (room_k - air_k)
    across_slats = sun.direction[1 if choose("slats", slats, ("horizontal", "vertical")) == "horizontal" else 2]
    inputs = {
        "outdoor_air_temperature": air_k,
        "outdoor_radiant_temperature": radiant_k,
        "outdoor_convection_coefficient": _convection_w_m2k(weather, placement, gain_w_m2),
        "indoor_air_temperature": room_k,
        "indoor_radiant_temperature": room_k,
        "indoor_convection_coefficient": np.full(air_k.size, ROOM_CONVECTION_W_M2K),
        "beam_irradiance": sun.beam_w_m2,
        "diffuse_irradiance": sun.sky_w_m2 + sun.ground_w_m2,
        "incidence_angle": np.arccos(sun.direction[0].clip(0, 1)),
        "profile_angle": np.arctan2(across_slats, np.maximum(sun.direction[0], 1e-6)),
        "sky_excess_irradiance": sun.sky_w_m2 - sun.ground_w_m2,
    }
    if placement.shade_above_w_m2 is not None:
        inputs["shade_state"] = (incident > placement.shade_above_w_m2).astype(float)
    return inputs
