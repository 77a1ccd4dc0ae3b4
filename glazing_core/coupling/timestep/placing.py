"""Where each window is, as EnergyPlus has it: its direction and views, and how its air and wind relate to the site's.

These are read once, from a step that has just ended and had no offset.
"""

import math
from collections.abc import Sequence

from ...thermal.runtime.records import Record
from .exchange import Handles, Listed, value
from .outdoors import Outdoors
from .sun import Sun
from .weather import Direction


class Acquaintance(Record):
    known: int  # UNPLACED, PLACED or ACQUAINTED
    # The last step.
    environment: int
    step_of_day: int
    site_c: float
    wind_m_s: float


def point(direction: Direction, east: float, north: float, up: float) -> None:
    direction.east, direction.north, direction.up = east, north, up


def place_sun(engine: int, handles: Handles, sun: Sun, cos_tilt: float, has_horizontal_slats: bool) -> None:
    azimuth = math.radians(value(engine, handles.azimuth_deg))
    east, north, sin_tilt = math.sin(azimuth), math.cos(azimuth), math.sqrt(1 - cos_tilt**2)
    point(sun.normal, sin_tilt * east, sin_tilt * north, cos_tilt)
    if has_horizontal_slats:
        point(sun.across_slats, -cos_tilt * east, -cos_tilt * north, sin_tilt)
    else:
        point(sun.across_slats, north, -east, 0.0)
    sun.dome_view = (1 + cos_tilt) / 2 * value(engine, handles.sky_unshaded)
    sun.horizon_view = sin_tilt * value(engine, handles.horizon_unshaded)


def place_outdoors(engine: int, handles: Handles, side: Outdoors, listed: Sequence[Listed], site_c: float) -> None:
    """`side.sky_view` comes in as it is before any shading."""
    side.azimuth_deg = value(engine, handles.azimuth_deg)
    warmer_k = value(engine, handles.dry_bulb_c) - site_c
    side.warmer_than_site_k = warmer_k if abs(warmer_k) > 1e-12 else 0.0  # none at the station's height
    # EnergyPlus takes the part of the sky near the horizon to be at the air's temperature.
    side.sky_view *= value(engine, handles.sky_unshaded) * math.sqrt((1 + side.cos_tilt) / 2)
    side.air_view = 1 - side.sky_view
    for i in range(side.surroundings.first, side.surroundings.first + side.surroundings.count):
        side.air_view -= listed[i].number
