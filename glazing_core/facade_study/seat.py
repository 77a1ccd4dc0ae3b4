"""A person who sits in front of the middle of the window, and faces it."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from ..errors import require_range
from ..glazing.spectra import SOLAR_ISO9845, Array
from ..glazing.unit import Glazing
from ..optics.shades import beam_scatter
from ..optics.system import SpectralStack
from ..thermal.runtime.stack import ZERO_CELSIUS_K
from .boundary import Placement
from .centre import Centre
from .solarcal import radiant_rise_k
from .sun import Sunlight, plane_axes

_BODY_HEIGHT_M, _BODY_WIDTH_M, _MIDDLE_M = 1.2, 0.4, 0.6
_SILL_M, _CEILING_M = 0.8, 2.7  # a window that is too high for both starts lower
SKYLIGHT_DEG = 60  # under a window with a smaller tilt, the person is opposite its middle
_ANGLES = np.linspace(0, np.pi / 2, 46)


@dataclass(frozen=True)
class Seat:
    width_m: float  # of the window
    height_m: float
    distance_m: float  # from its plane to the middle of the body

    def __post_init__(self) -> None:
        require_range("the window's width", self.width_m, 0.1, 100, " m")
        require_range("the window's height", self.height_m, 0.1, 100, " m")
        require_range("the seat's distance", self.distance_m, 0.3, 50, " m")

    def window_ends_m(self, tilt_deg: float) -> tuple[float, float]:
        """Up its slope, from the point opposite the middle of the body."""
        sill_m = float(np.clip(_CEILING_M - self.height_m, 0, _SILL_M))
        low = -self.height_m / 2 if tilt_deg < SKYLIGHT_DEG else sill_m - _MIDDLE_M
        return low, low + self.height_m

    def view_factors(self, tilt_deg: float) -> tuple[float, float]:
        """To the window: from a small sphere, and from a small plane that faces it. Each is a sum of corners."""
        x, y = self.width_m / 2 / self.distance_m, np.array(self.window_ends_m(tilt_deg)) / self.distance_m
        sphere = np.arctan(x * y / np.sqrt(1 + x**2 + y**2)) / (4 * np.pi)
        plane = sum(a / np.hypot(1, a) * np.arctan(b / np.hypot(1, a)) for a, b in ((x, y), (y, x))) / (2 * np.pi)
        return 2 * float(np.diff(sphere).item()), 2 * float(np.diff(plane).item())

    def sunlit_share(self, sun: Sunlight, placement: Placement) -> Array:
        """Of points on the body from which the sun is seen through the window."""
        vertical, (low, high) = plane_axes(0, placement.tilt_deg)[:, 2], self.window_ends_m(placement.tilt_deg)
        outward, up, right = sun.direction
        points = list(product((np.arange(12) - 5.5) / 12 * _BODY_HEIGHT_M, np.array([-1, 0, 1]) / 3 * _BODY_WIDTH_M))
        share = np.zeros(outward.size)
        for above_m, aside_m in points:
            reach = (self.distance_m - above_m * vertical[0]) / np.maximum(outward, 1e-9)
            along = above_m * vertical[1] + reach * up
            share += (low < along) & (along < high) & (abs(aside_m + reach * right) < self.width_m / 2)
        return share / len(points)


class SeatClimate(NamedTuple):
    """For each step."""

    radiant_c: Array  # the mean radiant temperature, with the sun
    longwave_c: Array  # without it
    asymmetry_k: Array  # of long-wave radiation; positive where the window is warmer than the room


def direct_transmitted_w_m2(glazing: Glazing, inputs: Mapping[str, Array]) -> Array:
    """The part of the beam that is still a beam behind the glazing, per m² of window."""
    passed = SpectralStack(glazing.bare(), np.cos(_ANGLES), with_diffuse=False).beam(SOLAR_ISO9845).transmitted
    beam = inputs["beam_irradiance"] * np.interp(inputs["incidence_angle"], _ANGLES, passed)
    for shade in glazing.shades:
        by, angles = (
            ("profile_angle", 2 * _ANGLES - np.pi / 2) if shade is glazing.blind else ("incidence_angle", _ANGLES)
        )
        through = np.interp(inputs[by], angles, beam_scatter(shade, shade.solar, np.cos(angles), angles).direct)
        beam *= 1 - inputs.get("shade_state", 1.0) * (1 - through)
    return beam


def seat_climate(seat: Seat, placement: Placement, sun: Sunlight, window: Centre, direct_w_m2: Array) -> SeatClimate:
    """All the room's other surfaces have the room's temperature. `direct_w_m2` is from `direct_transmitted_w_m2`."""
    room_k, (sphere, plane) = placement.room_c + ZERO_CELSIUS_K, seat.view_factors(placement.tilt_deg)
    excess_k4 = window.emissivity * (window.radiating_k**4 - room_k**4)
    longwave_c, facing_c = ((room_k**4 + view * excess_k4) ** 0.25 - ZERO_CELSIUS_K for view in (sphere, plane))
    rise_k = radiant_rise_k(
        altitude_deg=sun.altitude_deg.clip(0),
        bearing_deg=abs((sun.azimuth_deg - placement.azimuth_deg + 180) % 360 - 180),
        direct_w_m2=direct_w_m2 / np.maximum(sun.direction[0], 1e-9),
        diffuse_w_m2=(window.transmitted_w_m2 - direct_w_m2).clip(0),
        sky_view=2 * sphere,  # the window's share of a hemisphere
        sunlit_share=seat.sunlit_share(sun, placement),
    )
    return SeatClimate(longwave_c + rise_k, longwave_c, facing_c - placement.room_c)
