"""One pane, from its interfaces and plies. Arrays are [polarisation, angle, wavelength]."""

import numpy as np

from ..glazing.panes import Pane, Spectrum, StatedOptics
from ..glazing.spectra import SOLAR_ISO9845, Array
from . import depth
from .layers import Response, stack

GRAZING = 1e-6  # the smallest cosine used
NORMAL: Array = np.ones(1)


def refracted_cosine(index: Array, cos_incidence: Array) -> Array:
    """Snell's law, from the angle in air."""
    cosine = np.maximum(cos_incidence, GRAZING)[:, None]
    return np.sqrt(index**2 - 1 + cosine**2) / index


def fresnel(n1: Array, cos1: Array, n2: Array, cos2: Array) -> Array:
    """Reflectance of a bare interface for s and p light."""
    s = (n1 * cos1 - n2 * cos2) / (n1 * cos1 + n2 * cos2)
    p = (n1 * cos2 - n2 * cos1) / (n1 * cos2 + n2 * cos1)
    return np.array([s * s, p * p])


def _interface(bare: Array, bare_normal: Array, coating: Spectrum | None, quantities: Array) -> Response:
    """A coating is known at normal incidence only. Off normal, the share that it does not reflect is
    scaled like that of the bare interface."""
    if coating is None:
        nothing = np.zeros((quantities.size, 1, 1, 1))
        return Response(1 - bare, 1 - bare, bare, bare, nothing, nothing)
    most = 1 / np.maximum(1 - np.minimum(coating.r_front, coating.r_back), 1e-12)
    scale = np.minimum((1 - bare) / (1 - bare_normal), most)
    t = coating.t * scale
    r_front, r_back = 1 - (1 - coating.r_front) * scale, 1 - (1 - coating.r_back) * scale
    shape = quantities[:, None, None, None]
    return Response(t, t, r_front, r_back, shape * (1 - t - r_front), shape * (1 - t - r_back))


def structure_response(pane: Pane, cos_incidence: Array, depths: Array = depth.NO_DEPTHS) -> Response:
    """The optics of the pane's own plies and coatings."""
    air = np.ones_like(pane.plies[0].index)
    indices = [air, *(ply.index for ply in pane.plies), air]
    cosines = [refracted_cosine(index, cos_incidence) for index in indices]
    at = pane.interfaces
    parts = []
    for i, coating in enumerate(pane.coatings):
        n1, n2 = indices[i : i + 2]
        bare = fresnel(n1, cosines[i], n2, cosines[i + 1])
        parts.append(_interface(bare, ((n1 - n2) / (n1 + n2)) ** 2, coating, depth.at_point(at[i], depths)))
        if i < len(pane.plies):
            # The path lengthens by 1/cos θ_T; section 6 of Hermanns et al. misprints this as cos θ_T.
            optical_depth = (pane.plies[i].optical_depth / cosines[i + 1])[None]
            passed, nothing = np.exp(-optical_depth), np.zeros(1)
            absorbed = depth.in_ply(optical_depth, at[i], at[i + 1], depths)
            parts.append(Response(passed, passed, nothing, nothing, *absorbed))
    return stack(parts, as_one_pane=True)


def normal_spectrum(pane: Pane) -> Spectrum:
    """What a spectrophotometer would measure on the pane's structure."""
    response = structure_response(pane, NORMAL)
    return Spectrum(*(np.clip(x[0, 0], 0, 1) for x in (response.t_front, response.r_front, response.r_back)))


def _stated_at(stated: StatedOptics, cos_incidence: Array) -> list[Array]:
    position = np.interp(cos_incidence, stated.cos_incidence, np.arange(stated.cos_incidence.size))
    below = np.minimum(position.astype(int), stated.cos_incidence.size - 2)
    share = (position - below)[:, None]
    tables = (stated.t, stated.r_front, stated.r_back)
    return [np.array([x[below] * (1 - share) + x[below + 1] * share] * 2) for x in tables]


def _per_unit_absorbed(absorbed: Array, depths: Array, *, is_grey: bool) -> Array:
    absorbed = absorbed.mean(axis=1, keepdims=True)
    if is_grey:
        absorbed = (absorbed @ SOLAR_ISO9845)[..., None]
    absorbed = absorbed + 1e-12 * depth.with_ratio(0.5, depths)[:, None, None, None]
    return absorbed / absorbed[0]


def pane_response(pane: Pane, cos_incidence: Array, depths: Array = depth.NO_DEPTHS) -> Response:
    """The optics of a pane, with any stated amounts or stated β/α in place of its structure's."""
    own = structure_response(pane, cos_incidence, depths)
    if pane.stated is None and pane.beta_over_alpha is None:
        return own
    t, r_front, r_back = (
        _stated_at(pane.stated, cos_incidence) if pane.stated else (own.t_front, own.r_front, own.r_back)
    )
    if pane.beta_over_alpha is None:
        is_grey = pane.stated is not None and pane.stated.is_grey
        front, back = (_per_unit_absorbed(x, depths, is_grey=is_grey) for x in (own.absorbed_front, own.absorbed_back))
    else:
        front = back = depth.with_ratio(pane.beta_over_alpha, depths)[:, None, None, None]
    return Response(t, t, r_front, r_back, front * (1 - t - r_front), back * (1 - t - r_back))
