"""Radiation bouncing between parallel layers: the one recursion under plies, panes and shades."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..glazing.spectra import Array

Flux = Array | float


@dataclass(frozen=True)
class Response:
    """What a layer does with unit flux on its front or its back.

    The absorbed arrays have one more axis in front than the others, for the quantities of `depth.py`.
    """

    t_front: Array
    t_back: Array
    r_front: Array
    r_back: Array
    absorbed_front: Array
    absorbed_back: Array

    def averaged(self, weights: Array, axis: int) -> Response:
        """Weighted sum over one axis, counted from the end."""
        shaped = weights.reshape(-1, *(1,) * (-axis - 1))
        return Response(*((values * shaped).sum(axis) for values in vars(self).values()))


def gap_fluxes(
    layers: Sequence[Response],
    *,
    front: Flux = 0.0,
    back: Flux = 0.0,
    emitted: Sequence[tuple[Flux, Flux]] | None = None,
) -> tuple[list[Flux], list[Flux]]:
    """Inward and outward flux in front of each layer, and behind the last.

    Wright and Kotey, eqs. 11 and 12; `emitted` is what each layer sends out of its front and its back.
    Their tridiagonal solver divides by a reflectance. This sweep divides only by 1 - ρρ'.
    """
    sources = emitted or [(0.0, 0.0)] * len(layers)
    reflectance: list[Flux] = [0.0]  # of everything behind a gap
    returned: list[Flux] = [back]  # out of everything behind a gap, if nothing went in
    bounces: list[Flux] = []
    for layer, (outward, inward) in zip(layers[::-1], sources[::-1], strict=True):
        bounce = 1 / np.maximum(1 - layer.r_back * reflectance[-1], 1e-300)
        returned.append(outward + layer.t_back * bounce * (returned[-1] + reflectance[-1] * inward))
        reflectance.append(layer.r_front + layer.t_front * layer.t_back * reflectance[-1] * bounce)
        bounces.append(bounce)
    for values in (reflectance, returned, bounces):
        values.reverse()
    ingoing: list[Flux] = [front]
    for i, layer in enumerate(layers):
        ingoing.append(bounces[i] * (layer.t_front * ingoing[i] + layer.r_back * returned[i + 1] + sources[i][1]))
    return ingoing, [r * flux + rest for r, flux, rest in zip(reflectance, ingoing, returned, strict=True)]


def absorbed_by(layers: Sequence[Response], ingoing: Sequence[Flux], outgoing: Sequence[Flux]) -> list[Array]:
    return [x.absorbed_front * ingoing[i] + x.absorbed_back * outgoing[i + 1] for i, x in enumerate(layers)]


def stack(layers: Sequence[Response], *, as_one_pane: bool = False) -> Response:
    """The layers as one. Their absorbed quantities follow each other, or add up if they form one pane."""
    if len(layers) == 1:
        return layers[0]
    from_front, from_back = gap_fluxes(layers, front=1.0), gap_fluxes(layers, back=1.0)

    def absorbed(fluxes: tuple[list[Flux], list[Flux]]) -> Array:
        parts = absorbed_by(layers, *fluxes)
        return sum(parts[1:], parts[0]) if as_one_pane else np.concatenate(parts)

    return Response(
        t_front=np.asarray(from_front[0][-1]),
        t_back=np.asarray(from_back[1][0]),
        r_front=np.asarray(from_front[1][0]),
        r_back=np.asarray(from_back[0][-1]),
        absorbed_front=absorbed(from_front),
        absorbed_back=absorbed(from_back),
    )
