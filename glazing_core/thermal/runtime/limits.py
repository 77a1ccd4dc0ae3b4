"""The range of each input that a real window can meet.

The ranges are wide. They catch a wrong unit or a code for missing data, such as -9999, and not unusual weather.
"""

import math

import numpy as np

from .records import Array
from .variables import INPUTS

_IRRADIANCE = (-50, 3000)  # a pyranometer reads a little below zero at night; the sun gives at most 1,400 W/m²
_HALF_TURN = 3.142  # π, as a user may round it
RANGES = {
    "outdoor_air_temperature": (150, 370),  # a weather file's code for a missing value is 99.9 °C, or 373 K
    "indoor_air_temperature": (150, 450),
    "outdoor_radiant_temperature": (150, 450),
    "indoor_radiant_temperature": (150, 450),
    "outdoor_convection_coefficient": (0, 1e9),  # a very large one holds the face at the air's temperature
    "indoor_convection_coefficient": (0, 1e9),
    "incidence_angle": (-_HALF_TURN, _HALF_TURN),
    "beam_irradiance": _IRRADIANCE,
    "diffuse_irradiance": _IRRADIANCE,
    "indoor_irradiance": _IRRADIANCE,
    "sky_excess_irradiance": (-3000, 3000),
    "inner_glass_heat_gain": (-3000, 3000),
    "profile_angle": (-_HALF_TURN, _HALF_TURN),
    "shade_absorption_factor": (0, 10),
    "shade_state": (0, 1),
    "slat_angle": (0, _HALF_TURN),
    "sky_share": (0, 1),
}
ROUNDING = 1e-9
HINTS = {
    "K": "temperatures are in kelvin",
    "rad": "angles are in radians",
    "W/m2": "that may be a code for missing data, or another unit than W/m2",
    "W/(m2.K)": "a convection coefficient cannot be negative or infinite",
    "1": "that is out of range",
}


class Limits:
    """Of a set of windows. A window with more than two states has a wider range of `shade_state`."""

    def __init__(self, state_counts: Array) -> None:
        self._least, most = np.array([RANGES[name] for name in INPUTS]).T
        self._most = np.tile(most, (state_counts.size, 1))
        self._most[:, list(INPUTS).index("shade_state")] = np.maximum(state_counts - 1, 1)

    def first_fault(self, inputs: Array) -> tuple[int, str] | None:
        """The first row of `inputs` that has a value out of range, and what is wrong with it."""
        values = inputs.view(float).reshape(inputs.size, -1)
        is_valid = (values >= self._least - ROUNDING) & (values <= self._most + ROUNDING)
        if is_valid.all():
            return None
        row, column = np.argwhere(~is_valid)[0]
        name, value = list(INPUTS)[column], values[row, column]
        hint = "the value is missing" if math.isnan(value) else HINTS[INPUTS[name].unit]
        least, most = self._least[column], self._most[row % len(self._most), column]
        return int(row), f"{name} is {value:g}; {hint}. Give a value from {least:g} to {most:g}."
