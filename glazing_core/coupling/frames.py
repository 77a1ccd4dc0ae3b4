"""Keeping the offset out of frames and dividers.

They share their window's outdoor temperature. EnergyPlus passes their heat to the zone air alone, so a
convective gain undoes the difference exactly. Each part is solved here as the engine solves it, once
under the true conditions and once under the shifted ones.
"""

from collections.abc import Sequence

import numpy as np

from ..glazing.spectra import Array
from ..model.plan import WindowPlan
from ..thermal.runtime.tables import STEFAN_BOLTZMANN


class Frames:
    def __init__(self, windows: Sequence[WindowPlan]) -> None:
        parts = [part for window in windows for part in window.frame]
        self._window = np.array([i for i, window in enumerate(windows) for _ in window.frame])
        gain_names = list(dict.fromkeys(window.gain_name for window in windows if window.frame))
        self._gain = np.array([gain_names.index(windows[i].gain_name) for i in self._window])
        self._is_divider, area, self._conductance, emissivity, self._absorptance, out, inward = np.array(
            [list(vars(part).values()) for part in parts], float
        ).T
        sides = 1 + self._is_divider  # a divider projects on both of its sides
        self._outer_area, inner_area = 1 + sides * out, 1 + sides * inward
        self._outer_view = ((1 + sides * out / 2) / self._outer_area) ** 0.25
        self._inner_view = ((1 + sides * inward / 2) / inner_area) ** 0.25
        self._outer_radiation, self._inner_radiation = (
            0.5 * STEFAN_BOLTZMANN * emissivity * [self._outer_area, inner_area]
        )
        glass_emissivity = np.array([windows[i].exterior.emissivity for i in self._window])
        self._from_outer_glass = STEFAN_BOLTZMANN * emissivity * sides / 2 * out * glass_emissivity
        self._from_inner_glass = STEFAN_BOLTZMANN * emissivity * sides / 2 * inward * 0.84
        # The engine gives a frame without an inward projection no convection in its own balance.
        self._inner_convection = inner_area * ((inward > 0) | (self._is_divider > 0))
        self._area, self._room_area = area, area * inner_area
        self._faces_k = np.full((2, 2, len(parts)), 293.0)  # [outer or inner, true or shifted, part]

    def correction_w(self, outdoors: Array, indoors: Array, sun_w_m2: Array, is_behind_shade: Array | None) -> Array:
        """The gain for each zone.

        `outdoors` is [air, radiant temperature, convection, outer glass][true or shifted, window], and
        `indoors` is [air, radiant temperature, convection, inner glass][window].
        """
        air, radiant, convection, glass = outdoors[..., self._window]
        room_air, room_radiant, room_convection, room_glass = indoors[:, self._window]
        radiant, room_radiant = radiant * self._outer_view, room_radiant * self._inner_view
        outer_radiation = self._outer_radiation * (radiant + self._faces_k[0]) ** 3
        inner_radiation = self._inner_radiation * (room_radiant + self._faces_k[1]) ** 3
        outer_convection, inner_convection = (convection * self._outer_area, room_convection * self._inner_convection)
        absorbed = self._absorptance * sun_w_m2[self._window] + self._from_outer_glass * glass**4
        outer_film, inner_film = outer_radiation + outer_convection, inner_radiation + inner_convection
        outside = (outer_radiation * radiant + outer_convection * air + absorbed) / outer_film
        inside = (
            inner_radiation * room_radiant + inner_convection * room_air + self._from_inner_glass * room_glass**4
        ) / inner_film
        flux = (outside - inside) * self._conductance / (1 + self._conductance * (1 / outer_film + 1 / inner_film))
        self._faces_k = np.array([outside - flux / outer_film, inside + flux / inner_film])
        missing = (self._faces_k[1, 0] - self._faces_k[1, 1]) * room_convection * self._room_area
        if is_behind_shade is not None:  # there, all that a divider conducts goes to the air
            missing = np.where(
                is_behind_shade[self._window] * self._is_divider, (flux[0] - flux[1]) * self._area, missing
            )
        return np.bincount(self._gain, missing)
