"""The most that the exact pane model can change, to tell its effect from that of a control that switches.

At most half of what a pane absorbs goes to another face than under the half split. That is a temperature step R·α·I/2
in series with the window: no temperature moves by more than the step, and no more heat flows than U times the step.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..glazing.spectra import Array
from ..idf.document import folded
from ..prepare.window_ratings import WindowRating
from .read_run import RunOutputs

_MOST_OVER_RATED_U = 2  # rain, a draught or a blind's cavity raises U


class EffectBound(NamedTuple):
    step_k: float
    heat_w: Array  # [zone, hour], from each zone's own glass


def effect_bound(served: Sequence[WindowRating], cosim: RunOutputs) -> EffectBound:
    zones = [folded(zone) for zone in cosim.zones]
    most_k, heat_w = 0.0, np.zeros_like(cosim.zone_cooling_w)
    for glass in served:
        resistance_m2k_w = max(pane.resistance_m2k_w for pane in glass.glazing.panes)
        step_k = resistance_m2k_w * cosim.absorbed_w[glass.name] / glass.area_m2 / 2
        conductance_w_k = _MOST_OVER_RATED_U * glass.u_w_m2k * glass.area_m2 * glass.zone_multiplier
        heat_w[zones.index(glass.zone)] += conductance_w_k * step_k
        most_k = max(most_k, float(step_k.max()))
    return EffectBound(most_k, heat_w)
