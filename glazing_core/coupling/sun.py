"""This step's sun on each window, before EnergyPlus has worked it out."""

import math
from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from ..glazing.spectra import Array
from ..model.plan import WindowPlan
from .readings import Placing, Reported, Weather

# Perez et al., Solar Energy 44 (1990), at the precision that EnergyPlus uses: F11, F12, F13, F21, F22, F23.
CLEARNESS_LIMITS = (1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2)
PEREZ = (
    (-0.0083117, 0.5877285, -0.0620636, -0.0596012, 0.0721249, -0.0220216),
    (0.1299457, 0.6825954, -0.1513752, -0.0189325, 0.0659650, -0.0288748),
    (0.3296958, 0.4868735, -0.2210958, 0.0554140, -0.0639588, -0.0260542),
    (0.5682053, 0.1874525, -0.2951290, 0.1088631, -0.1519229, -0.0139754),
    (0.8730280, -0.3920403, -0.3616149, 0.2255647, -0.4620442, 0.0012448),
    (1.1326077, -1.2367284, -0.4118494, 0.2877813, -0.8230357, 0.0558651),
    (1.0601591, -1.5999137, -0.3589221, 0.2642124, -1.1272340, 0.1310694),
    (0.6777470, -0.3272588, -0.2504286, 0.1561313, -1.3765031, 0.2506212),
)
_DIM_W_M2 = 3.0  # irradiance below which a ratio says little


def _sky_parts(weather: Weather) -> tuple[float, float, float]:
    """The diffuse irradiance as an even dome, a horizon band and a beam from around the sun."""
    diffuse = weather.diffuse_w_m2
    if diffuse <= 0:
        return 0.0, 0.0, 0.0
    zenith_deg = min(90 - weather.altitude_deg, 90.0)
    zenith = math.radians(zenith_deg)
    cube = 1.041 * zenith**3
    clearness = ((weather.beam_w_m2 + diffuse) / diffuse + cube) / (1 + cube)
    brightness = diffuse / 1353 / (math.cos(zenith) + 0.15 * (93.9 - zenith_deg) ** -1.253)
    f = PEREZ[bisect_right(CLEARNESS_LIMITS, clearness)]
    circumsolar = max(0.0, f[0] + f[1] * brightness + f[2] * zenith)
    horizon = f[3] + f[4] * brightness + f[5] * zenith
    return (diffuse * (1 - circumsolar), diffuse * horizon, diffuse * circumsolar / max(math.cos(zenith), 0.0871557))


class Sun:
    """EnergyPlus keeps the sun's path and shadows for a period of days. So the incidence and sunlit
    fraction are those of this time yesterday, moved by as much as the last step differed from its
    yesterday. The diffuse light is the Perez sky, scaled by how the last step compared with it."""

    def __init__(self, windows: Sequence[WindowPlan], placing: Placing) -> None:
        tilt, azimuth = np.radians([x.exterior.tilt_deg for x in windows]), np.radians(placing.azimuth_deg)
        east, north, level = np.sin(azimuth), np.cos(azimuth), np.zeros_like(tilt)
        self._normal = np.array([np.sin(tilt) * east, np.sin(tilt) * north, np.cos(tilt)])
        up_slope = np.array([-np.cos(tilt) * east, -np.cos(tilt) * north, np.sin(tilt)])
        self._across_slats = np.where(
            [x.control.has_horizontal_slats for x in windows], up_slope, [north, -east, level]
        )
        dome, horizon = (1 + np.cos(tilt)) / 2 * placing.sky_unshaded, np.sin(tilt) * placing.horizon_unshaded
        self._views = np.array([dome, horizon, [x.exterior.ground_view for x in windows]])
        self._dark = np.zeros_like(tilt)
        self.forget()

    def constants(self) -> list[Array]:
        """For `kernel.c`."""
        return [*self._normal, *self._views]

    def forget(self) -> None:
        self._yesterday: dict[int, Array] = {}
        self._diffuse_scale: Array | float = 1.0
        self.rest()

    def rest(self) -> None:
        self._drift: Array | float = 0.0
        self._slot: int | None = None
        self.beam = self.diffuse = self.cos_incidence = self._dark

    def predict(self, weather: Weather, slot: int, *, is_up: bool) -> None:
        """Sets `cos_incidence`, `beam` and `diffuse`. `slot` numbers the timesteps of a day."""
        if not is_up or weather.beam_w_m2 + weather.diffuse_w_m2 <= 0:
            self.rest()
            return
        altitude, azimuth = math.radians(weather.altitude_deg), math.radians(weather.azimuth_deg)
        level = math.cos(altitude)
        self._towards = np.array([level * math.sin(azimuth), level * math.cos(azimuth), math.sin(altitude)])
        facing = np.maximum(self._towards @ self._normal, 0)
        known = self._yesterday.get(slot)
        self._expected = np.array([facing, facing > 0]) if known is None else known
        self.cos_incidence, sunlit = np.minimum(np.maximum(self._expected + self._drift, 0), 1)
        dome, horizon, circumsolar = _sky_parts(weather)
        self._modelled = np.array([dome, horizon, weather.from_ground_w_m2]) @ self._views
        self._circumsolar = facing * circumsolar
        self.diffuse = np.maximum(self._modelled + self._circumsolar * sunlit, 0) * self._diffuse_scale
        self.beam = self.cos_incidence * sunlit * weather.beam_w_m2
        self._slot, self._normal_beam = slot, weather.beam_w_m2

    def sky_excess(self, weather: Weather) -> Array:
        """The diffuse irradiance from the sky, less that from the ground."""
        return self.diffuse - 2 * np.minimum(self._views[2] * weather.from_ground_w_m2, self.diffuse)

    def profile_angle(self) -> Array:
        if self._slot is None:
            return self._dark
        return np.arctan2(self._towards @ self._across_slats, np.maximum(self._towards @ self._normal, 1e-6))

    def learn(self, reported: Reported) -> Array | float:
        """Takes in the step that was last predicted. Returns its true irradiance over the predicted."""
        if self._slot is None:
            return 1.0
        actual = np.maximum([reported.cos_incidence, reported.sunlit], 0)
        self._yesterday[self._slot], self._drift = actual, actual - self._expected
        diffuse = reported.sky_diffuse_w_m2 + reported.ground_diffuse_w_m2
        modelled = np.maximum(self._modelled + self._circumsolar * reported.sunlit, 0)
        self._diffuse_scale = (diffuse + _DIM_W_M2) / (modelled + _DIM_W_M2)
        beam = actual[0] * actual[1] * self._normal_beam
        return (beam + diffuse + 0.01) / (self.beam + self.diffuse + 0.01)
