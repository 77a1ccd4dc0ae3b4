"""The temperatures at the centre of the glass, through the year."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..glazing.spectra import Array
from ..glazing.unit import Glazing, Mounting
from ..thermal.assembly import describe, stand_alone
from ..thermal.runtime.bank import BadInputError
from ..thermal.runtime.stack import ZERO_CELSIUS_K
from ..thermal.runtime.variables import OUTPUTS
from ..thermal.series import places, solve_steps, temperature_outputs
from .weather_steps import STEP_S

_FOR_THE_SEAT = ("transmitted_solar", "mean_radiating_temperature", "indoor_emissivity")


class Centre(NamedTuple):
    """At the end of each step."""

    through_c: dict[str, Array]  # by the names that `solve` gives them
    means_c: Array  # [pane, step], through each pane's thickness
    peaks_c: Array  # likewise, of its hottest point
    transmitted_w_m2: Array
    radiating_k: Array  # as the room sees the window
    emissivity: Array


def sunlit_and_shadowed(
    glazing: Glazing, pane_model: str, tilt_deg: float, inputs: Mapping[str, Array], time: Array
) -> tuple[Centre, Centre]:
    """The second is a part of the same glazing on which a shadow always falls, and so has only the diffuse light."""
    tables, count = describe([stand_alone(glazing, Mounting(tilt_deg))], pane_model), len(glazing.panes)
    named = temperature_outputs(tables)
    wanted = [*places("pane_means", count), *places("pane_peaks", count), *(x.place for x in named)]

    def solved(columns: Mapping[str, Array]) -> Centre:
        try:
            found = solve_steps(tables, columns, time.size, STEP_S, wanted).T
        except BadInputError as error:
            raise InputError(f"in the weather at {time[error.row]}: {error}") from None
        means_c, peaks_c, through_c = np.split(found[len(OUTPUTS) :] - ZERO_CELSIUS_K, [count, 2 * count])
        for_seat = found[[list(OUTPUTS).index(name) for name in _FOR_THE_SEAT]]
        return Centre(dict(zip((x.name for x in named), through_c, strict=True)), means_c, peaks_c, *for_seat)

    return solved(inputs), solved({**inputs, "beam_irradiance": np.zeros(time.size)})
