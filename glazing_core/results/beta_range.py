"""The range of the effect that a guessed β allows, without more runs.

Another β is a little more or less heat from each window, in proportion to the light that its panes absorbed. That heat
changes the cooling in hours in which its zone is cooled, and the heating in those in which it is heated.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..glazing.spectra import Array
from ..idf.document import folded
from ..prepare.window_ratings import WindowRating
from .read_run import RunOutputs

# When a window's heat reaches the air: half at once, and the rest as the room's mass gives it back over a day.
_HELD = np.exp(-np.arange(24) / 5)
_DELAY = 0.5 * (np.arange(24) == 0) + 0.5 * _HELD / _HELD.sum()
_LOADED_W = 0.1  # less is rounding


@dataclass(frozen=True)
class EffectRange:
    """The range of the effect where a pane's β is a guess. It is estimated without more runs.

    Attributes
    ----------
    cooling_kwh, heating_kwh : tuple of float
        The lowest and the highest change from the built-in run, in kWh.
    """

    cooling_kwh: tuple[float, float]
    heating_kwh: tuple[float, float]


def effect_range(guessed: Sequence[WindowRating], builtin: RunOutputs, cosim: RunOutputs) -> EffectRange:
    zones = {folded(zone): i for i, zone in enumerate(cosim.zones)}
    spared_w = np.zeros((len(zones), 2, cosim.time.size))  # with the least and with the greatest β
    for glass in guessed:
        per_absorbed = np.array(glass.g_uncertainty) * glass.zone_multiplier / max(glass.alpha, 1e-6)
        spared_w[zones[glass.zone]] += np.outer(per_absorbed, cosim.absorbed_w[glass.name])
    felt_w = np.apply_along_axis(lambda watts: np.convolve(watts, _DELAY)[: watts.size], 2, spared_w)

    def kwh(before_w: Array, after_w: Array, sign: int) -> tuple[float, float]:
        ends = (after_w.sum() - before_w.sum() + sign * np.einsum("zeh,zh->e", felt_w, after_w > _LOADED_W)) / 1e3
        return float(ends.min()), float(ends.max())

    return EffectRange(
        kwh(builtin.zone_cooling_w, cosim.zone_cooling_w, -1), kwh(builtin.zone_heating_w, cosim.zone_heating_w, 1)
    )
