"""Where in a pane the light is absorbed.

Depth ξ runs from 0 at the outer face to 1 at the inner, in thermal resistance. Absorption is described
by a list of quantities: α, β = ∫ s(ξ)(1 - ξ) dξ, then the heat absorbed up to each depth asked for.
"""

import numpy as np

from ..glazing.spectra import Array

NO_DEPTHS: Array = np.zeros(0)


def moment_excess(optical_depth: Array) -> Array:
    """How far β exceeds α/2 for unit flux entering a ply's outer face.

    The bracket of Hermanns, del Ama and Hernández, eq. 18, in optical depth, with a series where it cancels.
    """
    x = np.maximum(optical_depth, 1e-2)
    series = optical_depth**2 * (1 / 12 - optical_depth / 24 + optical_depth**2 / 80)
    return np.where(optical_depth < 1e-2, series, (1 + np.exp(-x)) / 2 + np.expm1(-x) / x)


def in_ply(optical_depth: Array, start: float, end: float, depths: Array) -> tuple[Array, Array]:
    """The quantities for unit flux entering the front, and the back, of a ply between two depths."""
    alpha = -np.expm1(-optical_depth)
    centred = alpha * (1 - (start + end) / 2)
    excess = moment_excess(optical_depth) * (end - start)
    crossed = np.clip((depths - start) / (end - start), 0, 1).reshape(-1, *(1,) * optical_depth.ndim)
    forward = -np.expm1(-optical_depth * crossed)
    backward = alpha + np.expm1(-optical_depth * (1 - crossed))
    return (np.concatenate([[alpha, centred + excess], forward]), np.concatenate([[alpha, centred - excess], backward]))


def at_point(depth: float, depths: Array) -> Array:
    """The quantities for unit heat absorbed at one depth: a coating (eq. 33)."""
    return np.concatenate([[1, 1 - depth], depths >= depth])


def with_ratio(beta_over_alpha: float, depths: Array) -> Array:
    """The quantities for a given β/α: absorption spread evenly, but for a share at one face."""
    at_face = abs(2 * beta_over_alpha - 1)
    even = np.concatenate([[1, 0.5], depths])
    return at_face * at_point(0.0 if beta_over_alpha > 0.5 else 1.0, depths) + (1 - at_face) * even
