"""The sun and the Perez sky on a plane, by pvlib. No other module imports that."""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError, error_at
from ..glazing.spectra import Array
from .weather_steps import STEP_S, SteppedWeather

_STEPS_AT_ONCE = 60_000  # which bounds the memory
_NIGHT_DEG, _MOST_AT_NIGHT = -8, 0.03  # a larger share of the light with the sun so low shows a wrong site


class Sunlight(NamedTuple):
    """For each step. The irradiances are on the plane, and `direction` is in its frame."""

    altitude_deg: Array
    azimuth_deg: Array
    direction: Array  # [along the outward normal, up the slope, to the right as seen from inside; step]
    beam_w_m2: Array
    sky_w_m2: Array
    ground_w_m2: Array


def _pvlib() -> ModuleType:
    try:
        return import_module("pvlib")
    except ImportError as error:
        raise InputError(
            f"the sun and the sky need pvlib, which cannot be loaded ({error}). Type: pip install pvlib. "
            "If that fails, install glazing-core in Python 3.11 to 3.14, where pvlib comes with it."
        ) from None


def plane_axes(azimuth_deg: float, tilt_deg: float) -> Array:
    """The three axes of `Sunlight.direction`, each as east, north and up."""
    (east, sin_tilt), (north, cos_tilt) = (f(np.radians([azimuth_deg, tilt_deg])) for f in (np.sin, np.cos))
    return np.array(
        [
            [sin_tilt * east, sin_tilt * north, cos_tilt],
            [-cos_tilt * east, -cos_tilt * north, sin_tilt],
            [north, -east, 0],
        ]
    )


def _positions(weather: SteppedWeather) -> tuple[Array, Array, Array]:
    """The altitude, the azimuth, and the irradiance outside the atmosphere, in the middle of each step."""
    pvlib, site, parts = _pvlib(), weather.site, []
    for start in range(0, weather.time.size, _STEPS_AT_ONCE):
        to_utc = np.timedelta64(round(STEP_S / 2 - 3600 * site["time zone"]), "s")
        times = pd.DatetimeIndex(weather.time[start : start + _STEPS_AT_ONCE] + to_utc, tz="UTC").as_unit("ns")
        sun = pvlib.solarposition.get_solarposition(times, site["latitude"], site["longitude"])
        parts.append(
            [sun["elevation"], sun["azimuth"], pvlib.irradiance.get_extra_radiation(times.day_of_year.to_numpy())]
        )
    altitude_deg, azimuth_deg, outside_w_m2 = np.hstack(parts)
    light = weather.values.direct_w_m2 + weather.values.diffuse_w_m2
    if light[altitude_deg < _NIGHT_DEG].sum() > _MOST_AT_NIGHT * light.sum():
        raise error_at(
            f"much of its sunshine is at night, for latitude {site['latitude']:g}, longitude {site['longitude']:g} and "
            f"time zone {site['time zone']:g}. Correct these in its first line: south and west are negative.",
            weather.path,
        )
    return altitude_deg, azimuth_deg, outside_w_m2


def sunlight(weather: SteppedWeather, azimuth_deg: float, tilt_deg: float, ground_reflectance: float) -> Sunlight:
    """While the sun is below the horizon, there is no beam, and the sky is even."""
    pvlib = _pvlib()
    altitude, azimuth, outside_w_m2 = _positions(weather)
    up, level, turn = np.sin(np.radians(altitude)), np.cos(np.radians(altitude)), np.radians(azimuth)
    direction = plane_axes(azimuth_deg, tilt_deg) @ [level * np.sin(turn), level * np.cos(turn), up]
    direct, diffuse = weather.values.direct_w_m2 * (up > 0), weather.values.diffuse_w_m2
    sky_view = (1 + np.cos(np.radians(tilt_deg))) / 2
    sky, day = diffuse * sky_view, (up > 0) & (diffuse > 0)
    sky[day] = pvlib.irradiance.perez(
        surface_tilt=tilt_deg,
        surface_azimuth=azimuth_deg,
        dhi=diffuse[day],
        dni=direct[day],
        dni_extra=outside_w_m2[day],
        solar_zenith=90 - altitude[day],
        solar_azimuth=azimuth[day],
        airmass=pvlib.atmosphere.get_relative_airmass(90 - altitude[day]),
    )
    ground = ground_reflectance * (direct * up + diffuse) * (1 - sky_view)
    return Sunlight(altitude, azimuth, direction, direct * direction[0].clip(0), sky, ground)
