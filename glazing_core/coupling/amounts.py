"""Our optics say where the heat goes; EnergyPlus's say how much. This keeps the two in step."""

import numpy as np

from ..glazing.spectra import Array

_FAINT_W_M2 = 2.0  # absorbed light below which a ratio says little


class Amounts:
    """Factors on the light given to the FMU, so that its panes and shades absorb what EnergyPlus's do.

    They take in whatever only the engine knows: reveals, frame shadows, its fits against angle.
    """

    def __init__(self, windows: int) -> None:
        self.light, self.shade = np.ones((2, windows))

    def match_panes(self, engine_w_m2: Array, ours_w_m2: Array) -> None:
        self.light = np.minimum(
            np.maximum(self.light * (engine_w_m2 + _FAINT_W_M2) / (ours_w_m2 + _FAINT_W_M2), 0.1), 3
        )

    def match_shaded(self, engine_w_m2: Array, ours_w_m2: Array, is_comparable: Array) -> None:
        """Both are [panes or shades, window]. A step in which the state was not foreseen teaches nothing."""
        panes, shades = (engine_w_m2 + _FAINT_W_M2) / (ours_w_m2 + _FAINT_W_M2)
        self.light = np.where(is_comparable, np.clip(self.light * panes, 0.1, 3), self.light)
        self.shade = np.where(is_comparable, np.clip(shades / panes, 0.3, 3), self.shade)
