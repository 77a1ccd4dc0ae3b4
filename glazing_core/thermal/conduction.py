"""Conduction and storage in a pane, by Galerkin's method in the depth ξ of `optics/depth.py`.

The temperature is linear between the two faces, plus a few polynomial modes that vanish at both. The modes
are orthogonal to the linear part in conduction, so the faces obey the two exact equations in steady state
whatever their number: the outer face receives β·I and the inner one (α - β)·I.
"""

import numpy as np
from numpy.polynomial import legendre

from ..glazing.panes import Pane
from ..glazing.spectra import Array
from .runtime.interior import DEPTHS, mode_shapes
from .runtime.pane import mode_conductance

_NODES, _WEIGHTS = legendre.leggauss(8)
_BULGE_MODES = 12  # they round off the peak at a buried coating by 5 %


def modes_needed(pane: Pane, step_s: float) -> int:
    """More for a pane that heat takes longer to cross, so that one-minute steps stay within 1 %.

    If heat crosses it within a step, it warms evenly, and the first mode is the exact shape for that.
    """
    capacity = sum(ply.density_kg_m3 * ply.specific_heat_j_kgk * ply.thickness_m for ply in pane.plies)
    crossing_s = capacity * pane.resistance_m2k_w
    return 1 if crossing_s < step_s / 2 else 2 + int(np.searchsorted([350, 900, 2500, 6000], crossing_s))


def quadrature(pane: Pane) -> tuple[Array, Array]:
    """Gauss points and weights in ξ, ply by ply."""
    at = pane.interfaces
    spans = np.diff(at)[:, None]
    return (at[:-1, None] + spans * (_NODES + 1) / 2).ravel(), (spans * _WEIGHTS / 2).ravel()


def _mode_slopes(depths: Array, modes: int) -> Array:
    """[mode, depth]: Legendre polynomials, whose integrals are the modes."""
    return legendre.legvander(2 * depths - 1, modes).T[1:]


def capacity(pane: Pane, modes: int) -> Array:
    """In J/m²K, between the outer face, the inner face and the modes."""
    depths, weights = quadrature(pane)
    shapes = np.array([1 - depths, depths, *mode_shapes(depths, modes)])
    per_depth = [p.density_kg_m3 * p.specific_heat_j_kgk * p.conductivity_w_mk for p in pane.plies]
    return (shapes * weights * np.repeat(per_depth, _NODES.size) * pane.resistance_m2k_w) @ shapes.T


def mode_sources(pane: Pane, absorbed_up_to: Array, modes: int) -> Array:
    """The heat that each mode receives, by parts from the heat absorbed up to each Gauss point."""
    depths, weights = quadrature(pane)
    return -(_mode_slopes(depths, modes) * weights) @ absorbed_up_to


def bulge(pane: Pane, share_up_to: Array, modes: int) -> Array:
    """The steady rise above the line between the faces, per unit absorbed, by all modes but the first `modes`."""
    conductances = [mode_conductance(pane.resistance_m2k_w, mode) for mode in range(_BULGE_MODES)]
    sizes = mode_sources(pane, share_up_to, _BULGE_MODES) / conductances
    return sizes[modes:] @ mode_shapes(DEPTHS, _BULGE_MODES)[modes:]
