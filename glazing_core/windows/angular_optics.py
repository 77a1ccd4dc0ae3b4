"""How much light EnergyPlus lets a pane transmit and reflect at each angle.

The engine decides how much a pane absorbs. Following its rules here makes the share of each pane in a
multiple glazing the same as in the engine. They are in its Engineering Reference, under glazing optics.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..glazing.panes import Spectrum, StatedOptics
from ..glazing.spectra import Array, on_grid
from ..optics.inverse import bare_slab, index_of
from ..optics.pane import fresnel, refracted_cosine

_COSINES = np.linspace(0, 1, 61)
# A coated pane follows clear glass above this transmittance, and bronze below; polynomials in the cosine.
_CLEAR_ABOVE = 0.645
_CLEAR = (-0.0015, 3.355, -3.840, 1.460, 0.0288), (0.999, -0.563, 2.043, -2.532, 1.054)
_BRONZE = (-0.002, 2.813, -2.341, -0.05725, 0.599), (0.997, -1.868, 6.513, -7.862, 3.225)


def _limited(t: Array, r_front: Array, r_back: Array, cosines: Array, *, is_grey: bool) -> StatedOptics:
    t = np.clip(t, 0, 1)
    return StatedOptics(cosines, t, np.clip(r_front, 0, 1 - t), np.clip(r_back, 0, 1 - t), is_grey)


def by_angle(normal: Spectrum, *, is_grey: bool) -> StatedOptics:
    """Fresnel's equations where the two sides reflect alike, and else one of two generic curves."""
    front, depth = bare_slab(normal.t, normal.r_front)
    back = bare_slab(normal.t, normal.r_back)[0]
    index, air = index_of(front), np.ones_like(front)
    inside = refracted_cosine(index, _COSINES)
    face = fresnel(air, refracted_cosine(air, _COSINES), index, inside)
    passed = np.exp(-depth / inside)
    bare_t = (1 - face) ** 2 * passed / np.maximum(1 - (face * passed) ** 2, 1e-12)
    bare_r = (face * (1 + passed * bare_t)).mean(axis=0)

    t_curve, total_curve = (
        np.where(normal.t > _CLEAR_ABOVE, polyval(_COSINES, clear)[:, None], polyval(_COSINES, bronze)[:, None])
        for clear, bronze in zip(_CLEAR, _BRONZE, strict=True)
    )
    is_bare = abs(front - back) <= 0.001 * (front + back)
    r_front, r_back = (
        np.where(normal.t > 0, np.where(is_bare, bare_r, r + (1 - r) * (total_curve - t_curve)), r)
        for r in (normal.r_front, normal.r_back)
    )
    t = np.where(is_bare, bare_t.mean(axis=0), normal.t * t_curve)
    return _limited(t, r_front, r_back, _COSINES, is_grey=is_grey)


def from_tables(tables: list[tuple[Array, Array, Array]]) -> StatedOptics:
    """From T, R_front and R_back, each as angles in degrees, wavelengths in µm and [angle, wavelength] values."""
    angles_deg = np.degrees(np.arccos(_COSINES))
    t, r_front, r_back = (
        np.array(
            [
                np.interp(angles_deg, angles, column)
                for column in np.array([on_grid(wavelengths, row) for row in values]).T
            ]
        ).T
        for angles, wavelengths, values in tables
    )
    return _limited(t, r_front, r_back, _COSINES, is_grey=False)
