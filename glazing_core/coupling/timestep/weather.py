"""This step's weather and sky, which all windows share."""

import math

from ...thermal.runtime.records import Record
from ...thermal.runtime.stack import ZERO_CELSIUS_K
from .exchange import WeatherHandles, value

# Perez et al., Solar Energy 44 (1990), at the precision that EnergyPlus uses: F11, F12, F13, F21, F22, F23.
_CLEARNESS_LIMITS = (1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2)
_PEREZ = (
    (-0.0083117, 0.5877285, -0.0620636, -0.0596012, 0.0721249, -0.0220216),
    (0.1299457, 0.6825954, -0.1513752, -0.0189325, 0.0659650, -0.0288748),
    (0.3296958, 0.4868735, -0.2210958, 0.0554140, -0.0639588, -0.0260542),
    (0.5682053, 0.1874525, -0.2951290, 0.1088631, -0.1519229, -0.0139754),
    (0.8730280, -0.3920403, -0.3616149, 0.2255647, -0.4620442, 0.0012448),
    (1.1326077, -1.2367284, -0.4118494, 0.2877813, -0.8230357, 0.0558651),
    (1.0601591, -1.5999137, -0.3589221, 0.2642124, -1.1272340, 0.1310694),
    (0.6777470, -0.3272588, -0.2504286, 0.1561313, -1.3765031, 0.2506212),
)
_SOLAR_CONSTANT_W_M2 = 1353.0  # as Perez has it
_LOWEST_SUN = math.cos(math.radians(85))  # below it the light from around the sun stops growing


class Direction(Record):
    east: float
    north: float
    up: float


class Weather(Record):
    dry_bulb_k: float
    wet_bulb_k: float
    sky_k: float
    is_raining: bool
    wind_m_s: float
    wind_from_deg: float
    is_sun_up: bool
    is_lit: bool
    beam_w_m2: float
    diffuse_w_m2: float
    from_ground_w_m2: float
    sun: Direction
    dome_w_m2: float  # the diffuse light is an even dome, a horizon band and a beam from around the sun
    horizon_w_m2: float
    circumsolar_w_m2: float


def dot(one: Direction, other: Direction) -> float:
    return one.east * other.east + one.north * other.north + one.up * other.up


def divide_sky(weather: Weather, altitude_deg: float) -> None:
    """Perez et al., eqs. 1, 2 and 9, with Kasten's air mass."""
    diffuse = max(weather.diffuse_w_m2, 1e-9)
    zenith_deg = min(90 - altitude_deg, 90.0)
    zenith = math.radians(zenith_deg)
    cube = 1.041 * zenith**3
    clearness = ((weather.beam_w_m2 + diffuse) / diffuse + cube) / (1 + cube)
    brightness = diffuse / _SOLAR_CONSTANT_W_M2 / (math.cos(zenith) + 0.15 * (93.9 - zenith_deg) ** -1.253)
    kind = 0
    for limit in _CLEARNESS_LIMITS:
        kind += clearness >= limit
    f11, f12, f13, f21, f22, f23 = _PEREZ[kind]
    circumsolar = max(0.0, f11 + f12 * brightness + f13 * zenith)
    weather.dome_w_m2 = diffuse * (1 - circumsolar)
    weather.horizon_w_m2 = diffuse * (f21 + f22 * brightness + f23 * zenith)
    weather.circumsolar_w_m2 = diffuse * circumsolar / max(math.cos(zenith), _LOWEST_SUN)


def read_weather(engine: int, handles: WeatherHandles, weather: Weather, is_sun_up: bool) -> None:
    weather.dry_bulb_k = value(engine, handles.dry_bulb_c) + ZERO_CELSIUS_K
    weather.wet_bulb_k = value(engine, handles.wet_bulb_c) + ZERO_CELSIUS_K
    weather.sky_k = value(engine, handles.sky_c) + ZERO_CELSIUS_K
    weather.is_raining = value(engine, handles.rain) > 0
    weather.wind_m_s, weather.wind_from_deg = value(engine, handles.wind_m_s), value(engine, handles.wind_from_deg)
    weather.beam_w_m2, weather.diffuse_w_m2 = value(engine, handles.beam_w_m2), value(engine, handles.diffuse_w_m2)
    weather.from_ground_w_m2 = value(engine, handles.from_ground_w_m2)
    weather.is_sun_up = is_sun_up
    weather.is_lit = is_sun_up and weather.beam_w_m2 + weather.diffuse_w_m2 > 0
    altitude_deg = value(engine, handles.altitude_deg)
    altitude, azimuth = math.radians(altitude_deg), math.radians(value(engine, handles.azimuth_deg))
    weather.sun.east = math.cos(altitude) * math.sin(azimuth)
    weather.sun.north = math.cos(altitude) * math.cos(azimuth)
    weather.sun.up = math.sin(altitude)
    divide_sky(weather, altitude_deg)
