"""What a data sheet's U says about the emissivity of its coated faces."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq  # type: ignore[import-untyped, unused-ignore]

from ..errors import InputError
from ..glazing.data_sheet import U_ROUNDING_W_M2K, DataSheet
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..optics.system import StackLight
from ..rating.standards import STANDARDS, rate_heat, u_value

_LOWEST, _HIGHEST = 0.01, 0.95  # of listed products: triple silver, and plastic film
_LARGEST_SHIFT = 12.0  # of the logit, which brings any emissivity to either end
_W_M2K_PER_BTU = 5.678
_TYPICAL_ALPHA = 0.2


def with_emissivities(glazing: Glazing, faces: Sequence[int], values: Sequence[float]) -> Glazing:
    panes = list(glazing.panes)
    for face, value in zip(faces, values, strict=True):
        at, is_back = divmod(face - 1, 2)
        value = min(value, 1 - panes[at].infrared_transmittance)
        panes[at] = replace(panes[at], emissivity_back=value) if is_back else replace(panes[at], emissivity_front=value)
    return glazing.with_panes(panes)


def shifted(typical: Sequence[float], shift: float) -> list[float]:
    """All of them higher or lower together, within what real coatings have."""
    share = np.clip((np.array(typical) - _LOWEST) / (_HIGHEST - _LOWEST), 0.01, 0.99)
    return (_LOWEST + (_HIGHEST - _LOWEST) / (1 + (1 / share - 1) * np.exp(-shift))).tolist()


def emissivities_for(bare: Glazing, sheet: DataSheet, faces: Sequence[int], typical: Sequence[float]) -> list[float]:
    """Of these faces: the typical ones, shifted until the glazing has the stated U, or comes as near as it can."""

    def excess(shift: float) -> float:
        return u_value(with_emissivities(bare, faces, shifted(typical, shift)), sheet.standard) - sheet.u_w_m2k

    lowest, highest = excess(-_LARGEST_SHIFT), excess(_LARGEST_SHIFT)
    if lowest > U_ROUNDING_W_M2K or highest < -U_ROUNDING_W_M2K:
        reach = " to ".join(dict.fromkeys(f"{x + sheet.u_w_m2k:.2f}" for x in (lowest, highest)))
        is_btu = lowest < sheet.u_w_m2k * (_W_M2K_PER_BTU - 1) < highest
        advice = "Check U, the gas and its thickness, and `coated_faces`."
        if is_btu:
            advice = f"If it is in Btu/h·ft²·°F, write {sheet.u_w_m2k * _W_M2K_PER_BTU:.2f}."
        raise InputError(
            f"`u_w_m2k` is {sheet.u_w_m2k:g}, but the centre of this build-up can have only {reach} W/m²K. {advice}"
        )
    if lowest >= 0 or highest <= 0:
        return shifted(typical, -_LARGEST_SHIFT if lowest >= 0 else _LARGEST_SHIFT)
    return shifted(typical, brentq(excess, -_LARGEST_SHIFT, _LARGEST_SHIFT, xtol=0.003))


def inward_shares(glazing: Glazing, standard: str) -> Array:
    """Of the heat that each pane absorbs, by the pane model that the standard prescribes."""
    count, rules = len(glazing.panes), STANDARDS[standard]
    one_at_a_time = tuple(_TYPICAL_ALPHA * np.outer([1, 0.5], row) for row in np.eye(count))
    thermal, _ = rate_heat(glazing, StackLight(np.zeros(count), np.zeros(count), one_at_a_time), rules, 90)
    return thermal.q_i[1 if rules.prescribed == "uniform" else 2] / _TYPICAL_ALPHA
