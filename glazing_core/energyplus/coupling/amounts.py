"""Our optics say where the heat goes; EnergyPlus's say how much. This keeps the two in step."""

from collections.abc import Sequence

import numpy as np

from ...glazing.spectra import Array
from .plan import WindowPlan

_FAINT_W_M2 = 2.0  # absorbed light below which a ratio says little


class Amounts:
    """Factors on the light given to the FMU, so that its panes and shades absorb what EnergyPlus's do.

    They take in whatever only the engine knows: reveals, frame shadows, its fits against angle.
    """

    def __init__(self, windows: Sequence[WindowPlan]) -> None:
        self.light = np.ones(len(windows))
        self.shade = np.ones(len(windows))
        # With a blind in double glazing, EnergyPlus works out the beam on the inner pane from the blind's
        # reflectance in place of its transmittance. There the whole difference is that pane's.
        self._is_on_inner_pane = np.array([window.control.is_blind_in_double for window in windows])
        self.inner_pane_w_m2 = np.zeros(len(windows))

    def match_panes(self, engine_w_m2: Array, ours_w_m2: Array) -> None:
        self.light = np.minimum(np.maximum(self.light * (engine_w_m2 + _FAINT_W_M2) / (ours_w_m2 + _FAINT_W_M2), 0.1), 3)

    def match_shaded(self, engine_w_m2: Array, ours_w_m2: Array, is_comparable: Array) -> None:
        """Both are [panes or shades, window]. A step in which the state was not foreseen teaches nothing."""
        light, shade, self.inner_pane_w_m2 = self.corrections(engine_w_m2, ours_w_m2, 1.0, _FAINT_W_M2)
        self.light = np.where(is_comparable, np.clip(self.light * light, 0.1, 3), self.light)
        self.shade = np.where(is_comparable, np.clip(shade, 0.3, 3), self.shade)
        self.inner_pane_w_m2 *= is_comparable

    def corrections(self, engine_w_m2: Array, ours_w_m2: Array, more_light: Array | float, faint_w_m2: float) -> tuple[Array, Array, Array]:
        """A factor on the light, then the shades' own factor, then the heat left for the inner pane.

        `more_light` is the true irradiance over that which gave `ours_w_m2`.
        """
        panes, shades = (engine_w_m2 + faint_w_m2) / (ours_w_m2 + faint_w_m2)
        light = np.where(self._is_on_inner_pane & (engine_w_m2[1] > 0), more_light, panes)
        rest = (engine_w_m2[0] - light * ours_w_m2[0]) * self._is_on_inner_pane
        return light, shades / light, rest
