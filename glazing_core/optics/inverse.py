"""From T, R_front and R_back at normal incidence back to what absorbs: EN 410 annex A, for any plies.

Every function works wavelength by wavelength, on arrays of any one length.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..glazing.panes import Ply, Spectrum
from ..glazing.spectra import Array

Triple = tuple[Array, Array, Array]  # t, r_front, r_back, not necessarily physical
Coatings = tuple[Spectrum | None, ...]

OPAQUE_DEPTH = 14.0  # stands for T = 0


def face_reflectance(index: Any) -> Any:
    """Of bare glass in air, by Fresnel."""
    return ((index - 1) / (index + 1)) ** 2


def slab(face: Any, depth: Any) -> tuple[Any, Any]:
    """The transmittance and reflectance of an uncoated slab with this face reflectance and optical depth."""
    passed = np.exp(-depth)
    t = (1 - face) ** 2 * passed / (1 - (face * passed) ** 2)
    return t, face * (1 + passed * t)


def bare_slab(t: Array, r: Array) -> tuple[Array, Array]:
    """The face reflectance and optical depth of an uncoated slab (Rubin, 1982)."""
    b = t * t - r * r + 2 * r + 1
    face = np.minimum(2 * r / (b + np.sqrt(np.maximum(b * b - 4 * (2 - r) * r, 0))), 0.999)
    entered = (1 - face) ** 2
    passed = 2 * t / (entered + np.sqrt(entered**2 + 4 * (face * t) ** 2))
    return face, -np.log(np.clip(passed, np.exp(-OPAQUE_DEPTH), 1))


def index_of(face: Array) -> Array:
    root = np.sqrt(face)
    return (1 + root) / (1 - root)


def _face(measured_r: Array, higher_r: Array, t: Array, r: Array) -> Triple:
    """A front face that reflects less than the slab's other side: it absorbs the difference."""
    return t, np.maximum(r - (higher_r - measured_r), 0), r


def _two_faces(measured: Spectrum, t: Array, r: Array, plies: int) -> Coatings:
    higher = np.maximum(measured.r_front, measured.r_back)
    front, back = (Spectrum(*_face(side, higher, t, r)) for side in (measured.r_front, measured.r_back))
    return (front, *(None,) * (plies - 1), back.flipped())


def _with_total_depth(plies: Sequence[Ply], total: Array, index: Array) -> tuple[Ply, ...]:
    """The plies keep their shares of the optical depth."""
    absorption = [ply.absorption_per_m + 1e-6 for ply in plies]
    scale = total / sum(a * ply.thickness_m for a, ply in zip(absorption, plies, strict=True))
    return tuple(replace(p, index=index, absorption_per_m=a * scale) for a, p in zip(absorption, plies, strict=True))


def uncoated(measured: Spectrum, plies: Sequence[Ply]) -> tuple[tuple[Ply, ...], Coatings]:
    """n and absorption at each wavelength. Any small difference between the two sides is put on the faces."""
    r, depth = bare_slab(measured.t, np.maximum(measured.r_front, measured.r_back))
    return _with_total_depth(plies, depth, index_of(r)), _two_faces(measured, 1 - r, r, len(plies))


def coated_alike(measured: Spectrum, plies: Sequence[Ply]) -> tuple[tuple[Ply, ...], Coatings]:
    """The same coating on both faces, reflecting alike from either side."""
    higher = np.maximum(measured.r_front, measured.r_back)
    depth = np.minimum(sum(ply.optical_depth for ply in plies), bare_slab(measured.t, higher)[1])
    passed = np.exp(-depth)
    r = higher / (1 + passed * measured.t)
    t = np.minimum(np.sqrt(measured.t * (1 - (r * passed) ** 2) / passed), 1 - r)
    return _with_total_depth(plies, depth, plies[0].index), _two_faces(measured, t, r, len(plies))


def peel(whole: Triple, indices: Sequence[Array], depths: Sequence[Array]) -> Triple:
    """What is left of a stack without its first plies and the bare interface in front of each."""
    t, r_front, r_back = whole
    before: Array | float = 1.0
    for index, depth in zip(indices, depths, strict=True):
        bare = ((index - before) / (index + before)) ** 2
        excess = r_front - bare
        r_front = excess / np.maximum((1 - bare) ** 2 + bare * excess, 1e-9)
        bounce = np.maximum(1 - bare * r_front, 1e-9)
        t = t * bounce / (1 - bare)
        r_back = r_back - t * t * bare / bounce
        passed = np.exp(-np.minimum(depth, OPAQUE_DEPTH))
        t, r_front, before = t / passed, r_front / passed**2, index
    return t, r_front, r_back


def coating_at(measured: Spectrum, indices: Sequence[Array], depths: Sequence[Array], at: int) -> Triple:
    """The coating at interface `at` that would give the measurement with these plies."""
    t, r_front, r_back = peel((measured.t, measured.r_front, measured.r_back), indices[:at], depths[:at])
    t, r_back, r_front = peel((t, r_back, r_front), indices[at:][::-1], depths[at:][::-1])
    return t, r_front, r_back


def _largest_scale(fits: Callable[[Array], Array], size: int) -> Array:
    """By bisection at each wavelength, the largest scale up to 1 that fits."""
    low = np.where(fits(np.ones(size)), 1.0, 0.0)
    if low.all():
        return low
    for step in 0.5 ** np.arange(1, 9):
        trial = np.minimum(low + step, 1)
        low = np.where(fits(trial**2), trial, low)
    return low**2


def coated(measured: Spectrum, plies: Sequence[Ply], at: int) -> tuple[tuple[Ply, ...], Coatings]:
    """One coating, on a face or buried. Where no real coating could give the measurement with these plies,
    they are made just clearer, or just less reflective, than they were given."""
    size = measured.t.size
    depths = [np.minimum(ply.optical_depth, OPAQUE_DEPTH) for ply in plies]

    def solve(shine: Array, darkness: Array) -> Triple:
        return coating_at(measured, [1 + (p.index - 1) * shine for p in plies], [d * darkness for d in depths], at)

    def keeps_energy(darkness: Array) -> Array:
        t, r_front, r_back = solve(shine, darkness)
        return (t + np.maximum(r_front, r_back) <= 1 + 1e-12) & (np.minimum(r_front, r_back) >= -1e-12)

    clear = np.zeros(size)
    shine = _largest_scale(lambda trial: np.minimum(*solve(trial, clear)[1:]) >= -1e-12, size)
    darkness = _largest_scale(keeps_energy, size)
    t, r_front, r_back = solve(shine, darkness)
    t = np.clip(t, 0, 1)
    coatings: list[Spectrum | None] = [None] * (len(plies) + 1)
    coatings[at] = Spectrum(t, np.clip(r_front, 0, 1 - t), np.clip(r_back, 0, 1 - t))
    fitted = (
        replace(ply, index=1 + (ply.index - 1) * shine, absorption_per_m=depth * darkness / ply.thickness_m)
        for ply, depth in zip(plies, depths, strict=True)
    )
    return tuple(fitted), tuple(coatings)


def misfit(measured: Spectrum, plies: Sequence[Ply], at: int, weights: Array) -> float:
    """How unlike a real coating the coating would have to be, if the pane had these plies.

    Coatings on known substrates absorb nearly alike from both sides. A wrong substrate leaves its own
    absorption bands on one side only. Where a full spectrum shows another ratio between the two sides
    at every wavelength, far better than chance would, that counts as a fit too.
    """
    depths = [ply.optical_depth for ply in plies]
    t, r_front, r_back = coating_at(measured, [ply.index for ply in plies], depths, at)
    seen = weights * np.exp(-np.minimum(sum(depths), OPAQUE_DEPTH))
    sides = np.clip([1 - t - r_front, 1 - t - r_back], -0.5, 1)
    positive = np.maximum(sides, 0)
    error = abs(sides[0] - sides[1]) @ seen
    if weights.size > 2:
        totals = positive @ seen + 1e-12
        error = min(error, 100 * abs(sides[0] * totals[1] - sides[1] * totals[0]) @ seen / totals.sum())
    return float((error + 2 * ((positive - sides) @ seen).sum()) / seen.sum())
