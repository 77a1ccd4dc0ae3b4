"""A pane given by its α, β and thermal resistance, as in the tables of Hermanns, del Ama and Hernández."""

import numpy as np

from ..errors import require_range
from ..glazing.panes import GLASS_CONDUCTIVITY_W_MK, Pane, Ply
from ..glazing.spectra import WAVELENGTH_UM
from ..notes import Note
from . import inverse

_GLASS_FACE = 0.043  # the reflectance of one face of glass, whose index is 1.52


def _bare_transmittance(alpha: float) -> float:
    """Of uncoated glass. With r at each face and τ for one pass, α = (1 - r)(1 - τ)/(1 - rτ)."""
    face = _GLASS_FACE
    passed = max((1 - face - alpha) / (1 - face - alpha * face), 0.0)
    return (1 - face) ** 2 * passed / (1 - (face * passed) ** 2)


def pane_from_figures(
    alpha: float, beta: float, resistance_m2k_w: float, transmittance: float | None, thickness_m: float | None
) -> Pane:
    """α holds at normal incidence, and follows a grey sheet's off it. β/α holds at every angle, and from both sides."""
    require_range("alpha", alpha, 0, 1)
    require_range("beta", beta, 0, alpha)
    require_range("resistance_m2k_w", resistance_m2k_w, 1e-7, 0.5)
    notes = []
    if transmittance is None:
        transmittance = _bare_transmittance(alpha)
        text = f"No transmittance is given, so that of uncoated glass is used: {transmittance:.3f}."
        notes.append(Note("transmittance_assumed", "", text))
    require_range("transmittance", transmittance, 0, 1 - alpha + 1e-12)
    grey = np.ones(WAVELENGTH_UM.size)
    face, depth = inverse.bare_slab(transmittance * grey, max(1 - alpha - transmittance, 0) * grey)
    thickness_m = thickness_m or resistance_m2k_w * GLASS_CONDUCTIVITY_W_MK
    require_range("the thickness", thickness_m * 1e3, 1e-4, 500, " mm")
    ply = Ply("glass", thickness_m, inverse.index_of(face), depth / thickness_m, thickness_m / resistance_m2k_w)
    return Pane(
        f"α {alpha:g}, β {beta:g}",
        (ply,),
        (None, None),
        beta_over_alpha=beta / alpha if alpha else 0.5,
        basis="α and β are as given. β/α is the same at every angle, and for light from either side.",
        notes=tuple(notes),
    )
