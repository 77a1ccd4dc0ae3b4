"""The rating that EnergyPlus prints for a bare glazing (`Output:Constructions`), for many glazings at once.

It has NFRC's conditions, but it weights by the global spectrum, and it shares out the absorbed sun by a chain of
resistances taken in the sunlit state. So its SHGC is not quite that of `standards.py`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..glazing.gaps import Gap
from ..glazing.panes import Pane
from ..glazing.spectra import SOLAR_ISO9845, VISIBLE_D65, Array
from ..glazing.unit import Glazing, Mounting
from ..optics.pane import NORMAL
from ..optics.system import SpectralStack
from ..rating.iso15099 import NFRC_SUMMER, NFRC_WINTER, Conditions, indoor_convection
from ..thermal.gas import FIT_K, gap_record
from ..thermal.runtime.gap import rayleigh_per_kelvin, vertical_nusselt
from ..thermal.runtime.stack import STEFAN_BOLTZMANN, ZERO_CELSIUS_K

MOST_PANES = 4  # EnergyPlus's limit
_ASPECT = 50.0  # of a 20 mm gap that is 1 m high; in gaps so slender, it has no effect on the convection
_RAYLEIGH = np.geomspace(100, 1e7, 600)
_NUSSELT = np.array([vertical_nusselt(x, _ASPECT).value for x in _RAYLEIGH.tolist()])
_UNUSED_GAP = Gap(0.012)  # a single pane's row needs one, but gives it no resistance
_SWEEPS = 8  # leave U within 0.02 % and the SHGC within 0.0001 of where they settle


class Figures(NamedTuple):
    """The three numbers of a simple glazing. The visible transmittance is None where a model leaves it blank."""

    u_w_m2k: float
    shgc: float
    tau_visible: float | None


class Panes(NamedTuple):
    """The thermal side of each glazing's panes, as [glazing, pane]. Panes that it lacks have no resistance."""

    resistance_m2k_w: Array
    emissivity_front: Array
    emissivity_back: Array

    @classmethod
    def of(cls, glazings: Sequence[Sequence[Pane]]) -> Panes:
        """The panes that a glazing lacks repeat its last emissivity, which is then the one that faces the room."""
        rows = [
            [(x.resistance_m2k_w, x.emissivity_front, x.emissivity_back) for x in panes]
            + [(0, 1, panes[-1].emissivity_back)] * (MOST_PANES - len(panes))
            for panes in glazings
        ]
        return cls(*np.moveaxis(np.array(rows), -1, 0))


class Fills(NamedTuple):
    """Each glazing's gaps, which are all alike, as [glazing, 1]. Ra = factor·ΔT·T^exponent."""

    conductance: Array
    conductance_per_k: Array
    rayleigh_factor: Array
    rayleigh_exponent: Array

    @classmethod
    def of(cls, gaps: Sequence[Gap]) -> Fills:
        return cls(*np.array([_fill(gap) for gap in gaps]).T[..., None])


@cache
def _fill(gap: Gap) -> Array:
    record = gap_record(gap)
    cold, hot = (rayleigh_per_kelvin(record, temperature) for temperature in FIT_K)
    exponent = np.log(hot / cold) / np.log(FIT_K[1] / FIT_K[0])
    conductance = np.array([record.conductivity.at_zero, record.conductivity.per_kelvin]) / gap.thickness_m
    return np.array([*conductance, cold / FIT_K[0] ** exponent, exponent])


def _radiation(emissivity: Array, first_k: Array | float, second_k: Array | float) -> Array:
    """EnergyPlus linearises about the mean temperature."""
    return 4 * STEFAN_BOLTZMANN * emissivity * ((first_k + second_k) / 2) ** 3


def _resistances(panes: Panes, fills: Fills, faces_k: Array, conditions: Conditions) -> Array:
    """From outdoors in: a film, then panes and gaps in turn, then a film."""
    outdoor_k, indoor_k = conditions.outdoor_c + ZERO_CELSIUS_K, conditions.indoor_c + ZERO_CELSIUS_K
    outer_k, inner_k, before_k, behind_k = faces_k[:, 0], faces_k[:, -1], faces_k[:, 1:-1:2], faces_k[:, 2::2]
    mean_k = (before_k + behind_k) / 2
    rayleigh = fills.rayleigh_factor * abs(before_k - behind_k) * mean_k**fills.rayleigh_exponent
    gas = (fills.conductance + fills.conductance_per_k * mean_k) * np.interp(rayleigh, _RAYLEIGH, _NUSSELT)
    facing = 1 / (1 / panes.emissivity_back[:, :-1] + 1 / panes.emissivity_front[:, 1:] - 1)
    outdoors = conditions.outdoor_convection_w_m2k + _radiation(panes.emissivity_front[:, 0], outer_k, outdoor_k)
    natural = indoor_convection(inner_k, np.full_like(inner_k, indoor_k), Mounting())
    indoors = natural + _radiation(panes.emissivity_back[:, -1], inner_k, indoor_k)
    steps = np.empty((len(faces_k), 2 * MOST_PANES + 1))
    steps[:, 0], steps[:, 1::2], steps[:, -1] = 1 / outdoors, panes.resistance_m2k_w, 1 / indoors
    steps[:, 2:-1:2] = (panes.resistance_m2k_w[:, 1:] > 0) / (gas + _radiation(facing, before_k, behind_k))
    return steps


def settled_resistances(panes: Panes, fills: Fills, conditions: Conditions, alpha: Array | float = 0.0) -> Array:
    """The chain at the temperatures that it gives itself, with half of each pane's absorbed sun on each face."""
    absorbed = np.broadcast_to(alpha, panes.resistance_m2k_w.shape) * conditions.irradiance_w_m2
    gathered = np.cumsum(np.pad(np.repeat(absorbed / 2, 2, axis=1), ((0, 0), (1, 0))), axis=1)  # in front of each step
    steps = np.ones_like(gathered)
    for _ in range(_SWEEPS):
        drop_k = conditions.outdoor_c - conditions.indoor_c - (gathered * steps).sum(axis=1, keepdims=True)
        inward = gathered + drop_k / steps.sum(axis=1, keepdims=True)
        faces_k = conditions.outdoor_c + ZERO_CELSIUS_K - np.cumsum(inward * steps, axis=1)[:, :-1]
        steps = _resistances(panes, fills, faces_k, conditions)
    return steps


def u_value(panes: Panes, fills: Fills) -> Array:
    return 1 / settled_resistances(panes, fills, NFRC_WINTER).sum(axis=1)


def inward_shares(steps: Array) -> Array:
    """Of the heat in the middle of each pane, the share that flows to the room."""
    return (np.cumsum(steps, axis=1) - steps / 2)[:, 1::2] / steps.sum(axis=1, keepdims=True)


def nominal_figures(glazing: Glazing) -> Figures:
    """For a bare glazing of up to four panes, whose gaps are all alike."""
    assert all(a == b for a, b in pairwise(glazing.gaps))
    stack = SpectralStack(glazing, NORMAL, with_diffuse=False)
    sun = stack.beam(SOLAR_ISO9845)
    alpha = np.pad([quantities[0, 0] for quantities in sun.absorbed], (0, MOST_PANES - len(glazing.panes)))
    panes, fills = Panes.of([glazing.panes]), Fills.of(glazing.gaps[:1] or [_UNUSED_GAP])
    shgc = sun.transmitted + inward_shares(settled_resistances(panes, fills, NFRC_SUMMER, alpha)) @ alpha
    return Figures(u_value(panes, fills).item(), shgc.item(), stack.beam(VISIBLE_D65).transmitted.item())
