"""Following EnergyPlus's shades, slats and changes of glass.

It decides on shading after the callback. Controls on a schedule or on the weather are foreseen; the others are taken
to stay as they were in the last step.
"""

import math
from collections.abc import Sequence

from ...thermal.runtime.light import between_angles
from ...thermal.runtime.records import Record
from ..host.handles import ABSENT
from .exchange import Actuator, Handles, Listed, Span, actuate, value
from .weather import Weather

UNFORESEEN, ANY_TIME, AT_NIGHT, ON_WINDOW_SUN, ON_HORIZONTAL_SUN = range(5)
RULES = ("", "any time", "night", "window sun", "horizontal sun")


class Shading(Record):
    """See `windows.description.Control`."""

    rule: int
    setpoint_w_m2: float
    least_air_c: float  # in °C, as EnergyPlus compares them: weather often lies exactly on a setpoint
    most_air_c: float
    gate: Actuator
    is_interior: bool
    is_exterior: bool
    is_exterior_shade: bool  # not a screen or a blind
    has_blind: bool
    has_horizontal_slats: bool
    longwave_share: float
    misplaced_shares: Span
    variants: Span
    is_allowed: bool  # in this step, by its schedule and the outdoor air
    # As last reported, and then as foreseen.
    drawn: float
    slat_angle: float
    variant: int


def read_state(engine: int, handles: Handles, shading: Shading, listed: Sequence[Listed]) -> None:
    shading.drawn = value(engine, handles.shading)
    if shading.drawn > 0 and handles.slat_angle_deg != ABSENT:
        shading.slat_angle = math.radians(value(engine, handles.slat_angle_deg))
    if handles.variant != ABSENT:
        picker, first = value(engine, handles.variant), shading.variants.first
        for i in range(shading.variants.count):
            if abs(listed[first + i].number - picker) < abs(listed[first + shading.variant].number - picker):
                shading.variant = i


def allow(engine: int, handles: Handles, shading: Shading, air_c: float, is_sun_up: bool) -> None:
    """A control on the outdoor air would read the shifted one. So it reads a schedule instead, which is set here."""
    is_in_range = air_c > shading.least_air_c and (is_sun_up or air_c < shading.most_air_c)
    shading.is_allowed = is_in_range and value(engine, handles.shading_schedule, 1.0) > 0
    if shading.gate.handle != ABSENT:
        actuate(engine, shading.gate, 1.0 if shading.is_allowed else 0.0)


def foresee(shading: Shading, weather: Weather, on_window_w_m2: float) -> None:
    if shading.rule != UNFORESEEN:
        horizontal_w_m2 = weather.beam_w_m2 * max(weather.sun.up, 0.0) + weather.diffuse_w_m2
        is_sunny = (on_window_w_m2 if shading.rule == ON_WINDOW_SUN else horizontal_w_m2) > shading.setpoint_w_m2
        is_wanted = shading.rule == ANY_TIME or (not weather.is_sun_up if shading.rule == AT_NIGHT else is_sunny)
        shading.drawn = 1.0 if is_wanted and shading.is_allowed else 0.0


def fmu_state(handles: Handles, shading: Shading) -> float:
    return shading.variant * (1 if handles.shading == ABSENT else 2) + shading.drawn


def misplaced_share(shading: Shading, listed: Sequence[Listed], profile_angle: float) -> float:
    """With a blind in double glazing, EnergyPlus works out the beam on the inner pane from the blind's
    reflectance in place of its transmittance. This is the share of the beam that it adds there."""
    if not shading.misplaced_shares.count:
        return 0.0
    below, part = between_angles(profile_angle / math.pi + 0.5)
    at = shading.misplaced_shares.first + below
    return shading.drawn * ((1 - part) * listed[at].number + part * listed[at + 1].number)
