"""Each window's true outdoor conditions, and the offset under EnergyPlus's own convection model."""

from collections.abc import Sequence

import numpy as np

from ..glazing.spectra import Array
from ..model.plan import WindowPlan
from ..thermal.runtime.tables import STEFAN_BOLTZMANN
from .readings import Placing, Weather

KELVIN = 273.15
_RAIN_W_M2K = 1000.0
_FIRST_GUESS_W_M2K = 15.0  # of a coefficient that has no formula, until EnergyPlus reports it


class Outdoors:
    """Every formula of EnergyPlus for smooth glass is h = √(natural² + forced²) + added, where
    natural = c·∛|ΔT| from the previous step's outer face."""

    def __init__(self, windows: Sequence[WindowPlan], placing: Placing, weather: Weather) -> None:
        """`placing` and `weather` are of the same step."""
        sides = [window.exterior for window in windows]
        kind = np.array([side.convection for side in sides])
        cos_tilt = np.cos(np.radians([side.tilt_deg for side in sides]))
        self.has_wind = np.array([side.has_wind for side in sides])
        self._height_shift = placing.dry_bulb_c - weather.dry_bulb_c + KELVIN
        self.wind_ratio = self.has_wind * 0.7
        self._azimuth_deg, self._is_flat = placing.azimuth_deg, abs(cos_tilt) >= 0.98
        emissivity = np.array([side.emissivity for side in sides])

        unstable, stable = 9.482 / (7.238 - abs(cos_tilt)), 1.810 / (1.382 + abs(cos_tilt))
        walton = np.where(cos_tilt > 0, [unstable, stable], [stable, unstable])
        is_constant = (kind == "simplecombined") | (kind == "fixed")
        self._warm, self._cold = np.where(kind == "mowitt", 0.84, walton * ~is_constant)
        self._in_quadrature = (kind != "tarp") & ~is_constant
        self._sparrow = (kind == "tarp") * 2.537 * np.sqrt([side.wall_perimeter_per_area for side in sides])
        self._is_combined, self._is_fixed = kind == "simplecombined", kind == "fixed"
        self._is_drenched = self.has_wind & ~self._is_fixed  # a user's own coefficient holds in rain too
        self._has_added = not self._in_quadrature.all()
        self._added: Array | float = 0.0
        self._is_calibrated = self._is_fixed | (kind == "learned")
        self._scale: Array | None = np.ones(len(sides)) if self._is_calibrated.any() else None

        open_sky = (1 + cos_tilt) / 2
        stated = np.array([np.nan if side.sky_view is None else side.sky_view for side in sides])
        self._sky = np.where(np.isnan(stated), open_sky * placing.sky_unshaded, stated) * np.sqrt(open_sky)
        self.sky_share = self._sky + [sum(view for view, _ in side.surroundings) for side in sides]
        self.air_share = 1 - self.sky_share
        self._radiative = 4 * STEFAN_BOLTZMANN * emissivity * self.air_share

    def constants(self) -> list[Array]:
        """For `kernel.c`."""
        place = [self._height_shift, self.has_wind, self._azimuth_deg, self._is_flat]
        formula = [self._warm, self._cold, self._in_quadrature, self._sparrow, self._is_combined]
        return [*place, *formula, self._sky, self.air_share, self._radiative]

    def learn_wind(self, placing: Placing, weather: Weather) -> bool:
        """Returns False in a calm, which says nothing of the wind at each window's height."""
        if weather.wind_m_s > 0:
            self.wind_ratio[:] = self.has_wind * placing.wind_m_s / weather.wind_m_s
        return weather.wind_m_s > 0

    def calibrate(self, reported_w_m2k: Array) -> None:
        """Where there is no formula, scale to the coefficient that EnergyPlus used in the last step."""
        assert self._scale is not None
        is_telling = self._is_calibrated & ~(self._is_drenched & self.is_raining)
        self._scale = np.where(is_telling, self._scale * reported_w_m2k / self.shifted_convection, self._scale)

    def update(
        self, weather: Weather, true_outer_k: Array, is_sheltered: Array | None, surroundings_k4: Array | None
    ) -> None:
        """Sets `air_k`, `radiant_k4` and `convection`. An exterior shade shelters a window from the wind."""
        self.is_raining = weather.rain > 0
        self.air_k = self.dry_bulb_k = self._height_shift + weather.dry_bulb_c
        if self.is_raining:
            self.air_k = np.where(self.has_wind, self._height_shift + weather.wet_bulb_c, self.air_k)
        self.radiant_k4 = self._sky * (weather.sky_c + KELVIN) ** 4 + self.air_share * np.square(np.square(self.air_k))
        if surroundings_k4 is not None:
            self.radiant_k4 += surroundings_k4
        speed = self.wind_ratio * weather.wind_m_s
        if is_sheltered is not None:
            speed = speed * ~is_sheltered
        is_windward = self._is_flat | (abs((weather.wind_from_deg + 180 - self._azimuth_deg) % 360 - 180) <= 90.001)
        self._forced = np.where(is_windward, 3.26 * speed**0.89, 3.55 * speed**0.617)
        if self._has_added:
            self._forced *= self._in_quadrature
            self._added = self._sparrow * np.sqrt(speed) * (1 + is_windward) / 2 + self._is_fixed * _FIRST_GUESS_W_M2K
            self._added += self._is_combined * (8.23 + 3.33 * speed - 0.036 * speed**2)
        self.convection = self._coefficient(true_outer_k - self.air_k)[0]

    def _coefficient(self, excess_k: Array) -> tuple[Array, Array]:
        """The coefficient, and d(h·ΔT)/dΔT."""
        natural = np.cbrt(abs(excess_k)) * np.where(excess_k > 0, self._warm, self._cold) + 1e-9
        root = np.hypot(natural, self._forced)
        coefficient = root + self._added if self._has_added else root
        slope = coefficient + natural * natural / (3 * root)
        if self._scale is not None:
            coefficient, slope = coefficient * self._scale, slope * self._scale
        if self.is_raining:
            coefficient, slope = np.where(self._is_drenched, _RAIN_W_M2K, [coefficient, slope])
        return coefficient, slope

    def offset(self, ideal_k: Array, outer_k: Array, last_outer_k: Array, iterations: int) -> Array:
        """The FMU's offset holds for a convection coefficient that stays as it is, but EnergyPlus's moves with
        the offset. This finds the offset at which the shifted outer face loses the same heat all the same."""
        rise, last_rise = outer_k - self.air_k, last_outer_k - self.air_k
        radiative = self._radiative * (self.air_k + ideal_k) ** 3
        self._wanted = self.convection * (ideal_k - rise) + radiative * ideal_k
        offset = ideal_k
        for _ in range(iterations):
            coefficient, slope = self._coefficient(last_rise - offset)
            offset = offset + (self._wanted - coefficient * (offset - rise) - radiative * offset) / (slope + radiative)
        self.shifted_convection, self._rise, self._radiative_now = coefficient, rise, radiative
        return offset

    def keep_side_of(self, setpoint_k: Array, offset_k: Array) -> tuple[Array, Array]:
        """For shading controls that read the shifted temperature: an offset that would cross their setpoint
        stops short of it, and the convection coefficient makes up the rest. Also returns where it does."""
        side = np.sign(self.air_k - setpoint_k)
        crosses = ((self.air_k + offset_k - setpoint_k) * side <= 0) & ~(self.is_raining & self.has_wind)
        if crosses.any():
            offset_k = np.where(crosses, setpoint_k - self.air_k + side * 1e-6, offset_k)
            drop = np.where(abs(offset_k - self._rise) > 1e-3, offset_k - self._rise, 1e-3)
            needed = np.clip((self._wanted - self._radiative_now * offset_k) / drop, 0.1, 200)
            self.shifted_convection = np.where(crosses, needed, self.shifted_convection)
        return offset_k, crosses
