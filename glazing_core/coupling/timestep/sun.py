"""This step's sun on a window, before EnergyPlus has worked it out.

EnergyPlus keeps the sun's path and shadows for a period of days. So the incidence and sunlit fraction are those of
this time yesterday, moved by as much as the last step differed from its yesterday. The diffuse light is the Perez sky
and the ground's reflection, each scaled by how an earlier step compared with it where the sky is not plain.
"""

import math

from ...thermal.runtime.records import Record
from ..host.handles import ABSENT
from .exchange import Handles, value
from .weather import Direction, Weather, dot

_DIM_W_M2 = 3.0  # irradiance below which a ratio says little
_FAINT_W_M2 = 2.0  # and absorbed light


class Seen(Record):
    """The sun's place for one window at one time of day."""

    is_known: bool
    cos_incidence: float
    sunlit: float


class Sun(Record):
    normal: Direction
    across_slats: Direction
    dome_view: float
    horizon_view: float
    ground_view: float
    stated_multiplier: float
    # Learned.
    sky_scale: float
    ground_scale: float
    pane_factor: float  # on the light given to the FMU, so that its panes absorb what EnergyPlus's do
    shade_factor: float  # and its shades, besides
    drift: Seen
    # This step's. The irradiances are on the window's plane, before the multiplier.
    expected: Seen
    multiplier: float
    cos_incidence: float
    normal_beam_w_m2: float
    open_sky_w_m2: float
    circumsolar_w_m2: float
    ground_w_m2: float
    beam_w_m2: float
    diffuse_w_m2: float


def clip(number: float, low: float, high: float) -> float:
    return min(max(number, low), high)


def forget(sun: Sun) -> None:
    sun.sky_scale = sun.ground_scale = sun.pane_factor = sun.shade_factor = 1.0
    go_dark(sun)


def go_dark(sun: Sun) -> None:
    sun.drift.cos_incidence = sun.drift.sunlit = sun.cos_incidence = 0.0
    sun.beam_w_m2 = sun.diffuse_w_m2 = sun.ground_w_m2 = 0.0


def sky_light(sun: Sun, sunlit: float) -> float:
    return max(sun.open_sky_w_m2 + sun.circumsolar_w_m2 * sunlit, 0.0)


def diffuse_light(sun: Sun, sunlit: float) -> float:
    return sky_light(sun, sunlit) * sun.sky_scale + sun.ground_w_m2 * sun.ground_scale


def predict(engine: int, handles: Handles, sun: Sun, weather: Weather, yesterday: Seen) -> None:
    facing = max(dot(weather.sun, sun.normal), 0.0)
    sun.expected.cos_incidence = yesterday.cos_incidence if yesterday.is_known else facing
    sun.expected.sunlit = yesterday.sunlit if yesterday.is_known else math.ceil(facing)
    sun.cos_incidence = clip(sun.expected.cos_incidence + sun.drift.cos_incidence, 0.0, 1.0)
    sunlit = clip(sun.expected.sunlit + sun.drift.sunlit, 0.0, 1.0)
    if handles.sunlit_schedule != ABSENT:
        sunlit = value(engine, handles.sunlit_schedule)
    sun.multiplier = sun.stated_multiplier * value(engine, handles.solar_schedule, 1.0)
    sun.normal_beam_w_m2 = weather.beam_w_m2
    sun.open_sky_w_m2 = weather.dome_w_m2 * sun.dome_view + weather.horizon_w_m2 * sun.horizon_view
    sun.circumsolar_w_m2 = weather.circumsolar_w_m2 * facing
    sun.ground_w_m2 = weather.from_ground_w_m2 * sun.ground_view
    sun.beam_w_m2 = sun.cos_incidence * sunlit * weather.beam_w_m2
    sun.diffuse_w_m2 = diffuse_light(sun, sunlit)


def learn(engine: int, handles: Handles, sun: Sun, seen: Seen, is_thorough: bool) -> float:
    """Takes in the step that was last predicted. Returns its true irradiance over the predicted."""
    seen.is_known = True
    seen.cos_incidence, seen.sunlit = max(value(engine, handles.cos_incidence), 0.0), value(engine, handles.sunlit)
    sun.drift.cos_incidence = seen.cos_incidence - sun.expected.cos_incidence
    sun.drift.sunlit = seen.sunlit - sun.expected.sunlit
    diffuse = diffuse_light(sun, seen.sunlit)
    if is_thorough and sun.multiplier > 0 and handles.sky_diffuse_w_m2 != ABSENT:
        sky = value(engine, handles.sky_diffuse_w_m2) / sun.multiplier
        ground = value(engine, handles.ground_diffuse_w_m2) / sun.multiplier
        sun.sky_scale = (sky + _DIM_W_M2) / (sky_light(sun, seen.sunlit) + _DIM_W_M2)
        sun.ground_scale = (ground + _DIM_W_M2) / (sun.ground_w_m2 + _DIM_W_M2)
        diffuse = sky + ground
    beam = seen.cos_incidence * seen.sunlit * sun.normal_beam_w_m2
    return (beam + diffuse + 0.01) / (sun.beam_w_m2 + sun.diffuse_w_m2 + 0.01)


def match_amounts(sun: Sun, engine_w_m2: tuple[float, float], ours_w_m2: tuple[float, float]) -> None:
    """Our optics say where the heat goes, and EnergyPlus's how much. Each pair is of the panes and of the shades.

    The factors take in whatever only the engine knows: reveals, frame shadows, its fits against angle.
    """
    panes = (engine_w_m2[0] + _FAINT_W_M2) / (ours_w_m2[0] + _FAINT_W_M2)
    shades = (engine_w_m2[1] + _FAINT_W_M2) / (ours_w_m2[1] + _FAINT_W_M2)
    sun.pane_factor = clip(sun.pane_factor * panes, 0.1, 3.0)
    sun.shade_factor = clip(shades / panes, 0.3, 3.0)


def profile_angle(sun: Sun, weather: Weather) -> float:
    return math.atan2(dot(weather.sun, sun.across_slats), max(dot(weather.sun, sun.normal), 1e-6))


def sky_excess(sun: Sun) -> float:
    """The diffuse irradiance from the sky, less that from the ground."""
    return sun.diffuse_w_m2 - 2 * sun.ground_w_m2 * sun.ground_scale
