"""A spectral structure for a pane known only by its solar and visible averages.

Treating such a pane as grey loses up to half of β - α/2, because iron absorbs the near infrared
close to the outer face.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..glazing.panes import Pane, Ply, Spectrum, glass
from ..glazing.spectra import IS_INFRARED, SOLAR_ISO9845, VISIBLE_D65, Array
from . import inverse
from .measured import COATED_EMISSIVITY_STEP, MIRROR_LIKE, darkened, describe, likely_coated_face, likely_glasses

_BANDS = np.array([SOLAR_ISO9845 * ~IS_INFRARED, SOLAR_ISO9845 * IS_INFRARED])
_BAND_SHARES = _BANDS.sum(axis=1)
_HIGHEST = np.array([200, 30, 0.99])  # the bounds on c1, c2 and the face reflectance in `_uncoated`


@dataclass(frozen=True)
class Averages:
    """Each triple is T, R_front, R_back at normal incidence."""

    solar: tuple[float, float, float]
    visible: tuple[float, float, float]
    thickness_m: float
    emissivity_front: float
    emissivity_back: float

    @property
    def looks_coated(self) -> bool:
        uneven = max(abs(band[1] - band[2]) for band in (self.solar, self.visible))
        return uneven > 0.004 or abs(self.emissivity_front - self.emissivity_back) > COATED_EMISSIVITY_STEP

    @property
    def is_mirror_like(self) -> bool:
        return bool(inverse.bare_slab(*np.array(self.solar[:2])[:, None])[0][0] > MIRROR_LIKE)


def _best_fit(errors: Callable[[Array], Array], start: Array) -> Array:
    """Least squares, from 0 to `_HIGHEST`. Plain Gauss-Newton steps settle for real glass, and spare nearly every
    command the half second that scipy takes to import. scipy does the rest."""
    x = start.copy()
    for _ in range(20):
        error, before = errors(x), x.copy()
        slopes = np.array([errors(x + nudge) - error for nudge in 1e-7 * np.eye(3)]).T / 1e-7
        is_free = (x > 0) | (error @ slopes < 0)
        x[is_free] -= np.linalg.lstsq(slopes[:, is_free], error)[0]
        if abs(x - before).max() < 1e-8:
            return np.clip(x, 0, _HIGHEST)
        x = np.clip(x, 0, _HIGHEST)
    from scipy.optimize import least_squares  # type: ignore[import-untyped, unused-ignore]

    return least_squares(errors, start, bounds=(0, _HIGHEST), method="dogbox", x_scale="jac", gtol=None).x


def _uncoated(averages: Averages) -> Ply:
    """Fit a(λ) = c1·a_green(λ) + c2·a_other(λ), and the face reflectance, to T_sol, T_vis and R_sol.

    Green stands for ferrous iron. The other absorber stands for the colourants of bronze and grey glass:
    it takes twice as much of the visible as of the infrared or, if that cannot fit, the visible alone.
    """
    green = glass("green", 0.006).optical_depth
    target = np.array([averages.solar[0], averages.visible[0], np.mean(averages.solar[1:])])
    scale = np.maximum(target, 0.01)
    face, depth = (float(x[0]) for x in inverse.bare_slab(target[:1], target[2:]))
    share = depth / 2 + 1e-3 if target[0] else np.inf  # an opaque pane is as dark as the bounds allow
    start, fits = np.minimum([share, share, face], _HIGHEST), []
    for other in (0.5 + 0.5 * ~IS_INFRARED, 1.0 * ~IS_INFRARED):

        def errors(x: Array, other: Array = other) -> Array:
            t, r = inverse.slab(x[2], x[0] * green + x[1] * other)
            return (np.array([t @ SOLAR_ISO9845, t @ VISIBLE_D65, r @ SOLAR_ISO9845]) - target) / scale

        iron, colourant, reflectance = best = _best_fit(errors, start)
        cost = errors(best) @ errors(best) / 2
        fits.append((cost, iron * green + colourant * other, reflectance))
        if cost < 1e-8:
            break
    _, depths, face = min(fits, key=lambda fit: fit[0])
    index = inverse.index_of(np.full_like(depths, face))
    return Ply("glass", averages.thickness_m, index, depths / averages.thickness_m)


def _in_bands(ply: Ply) -> Ply:
    passed = _BANDS @ np.exp(-ply.optical_depth) / _BAND_SHARES
    index = _BANDS @ ply.index / _BAND_SHARES
    return replace(ply, index=index, absorption_per_m=-np.log(np.maximum(passed, 1e-9)) / ply.thickness_m)


def _band_values(averages: Averages) -> Spectrum:
    """The averages as two bands. The first is the visible value, less what glass takes of the ultraviolet."""
    solar = np.array(averages.solar)
    short = np.array(averages.visible) * [0.92, 1, 1]
    short = np.clip(short, (solar - _BAND_SHARES[1]) / _BAND_SHARES[0], solar / _BAND_SHARES[0])
    t, r_front, r_back = np.clip([short, (solar - _BAND_SHARES[0] * short) / _BAND_SHARES[1]], 0, 1).T
    return Spectrum(t, np.minimum(r_front, 1 - t), np.minimum(r_back, 1 - t))


def _coated(bands: Spectrum, substrate: Ply, at: int) -> Pane:
    """A coating that is flat in each of the two bands, on a spectral substrate."""
    banded = _in_bands(substrate)
    (fitted,), coatings = inverse.coated(bands, [banded], at)
    band = IS_INFRARED.astype(int)
    lightened = (fitted.absorption_per_m / np.maximum(banded.absorption_per_m, 1e-12))[band]
    ply = replace(substrate, index=fitted.index[band], absorption_per_m=substrate.absorption_per_m * lightened)
    return Pane("", (ply,), tuple(c and Spectrum(c.t[band], c.r_front[band], c.r_back[band]) for c in coatings))


def structure_from_averages(averages: Averages, coated_face: str | None = None) -> Pane:
    """`coated_face` is "front", "back", "both" or "none"; without it the averages decide."""
    if coated_face == "both":
        plies, coatings = inverse.coated_alike(Spectrum.grey(*averages.solar), [glass("clear", averages.thickness_m)])
        return Pane("", plies, coatings, basis="Assumed to be clear glass with the same coating on both faces.")
    emissivities = averages.emissivity_front, averages.emissivity_back
    face = coated_face or likely_coated_face(*emissivities, *averages.solar[1:])
    at, bands = int(face == "back"), _band_values(averages)
    if coated_face == "none" or (coated_face is None and not averages.looks_coated):
        pane = Pane.uncoated(_uncoated(averages))
        if coated_face or not averages.is_mirror_like:
            return replace(
                pane, basis="Assumed to be uncoated glass, with a spectrum that fits its solar and visible values."
            )
        basis = (
            "Assumed to absorb like uncoated glass. It reflects like coated glass, but equally from both sides, so the "
            "coated face is not known. Set coated_face in --panes to say which it is."
        )
        clear = glass("clear", averages.thickness_m)
        return replace(pane, basis=basis, alternatives=tuple(_coated(bands, clear, side) for side in (0, 1)))
    substrate = min(
        likely_glasses(averages.thickness_m), key=lambda ply: inverse.misfit(bands, [_in_bands(ply)], at, _BAND_SHARES)
    )
    others = [_coated(bands, darkened([substrate], dark)[0], at) for dark in ([], [0])]
    basis = f"Assumed to be {describe([substrate])} glass with a coating on the {face}"
    if coated_face:
        basis += ", as given."
    elif abs(emissivities[0] - emissivities[1]) > COATED_EMISSIVITY_STEP:
        basis += ", where the emissivity is lower."
    else:
        basis += ", which reflects more. Set coated_face in --panes to change this."
        others.append(_coated(bands, substrate, 1 - at))
    return replace(_coated(bands, substrate, at), basis=basis, alternatives=tuple(others))
