"""Beam and diffuse light in an array of glazing and shading layers (Wright and Kotey, 2006)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..glazing.spectra import Array
from .layers import Flux, Response, absorbed_by, gap_fluxes


@dataclass(frozen=True)
class ArrayLayer:
    """A layer's beam-beam, diffuse-diffuse and beam-diffuse properties. The beam's absorption is in `beam`."""

    beam: Response
    diffuse: Response
    scattered_t_front: Flux = 0.0
    scattered_r_front: Flux = 0.0
    scattered_t_back: Flux = 0.0
    scattered_r_back: Flux = 0.0


class ArrayLight(NamedTuple):
    absorbed: list[Array]
    indoors: Flux
    outdoors: Flux


def solve_array(
    layers: Sequence[ArrayLayer], *, beam: float = 0.0, diffuse: float = 0.0, indoor: float = 0.0
) -> ArrayLight:
    """The paper's sequential solution: the beam, what it scatters (eqs. 9, 10), then all diffuse light."""
    specular, diffusing = [x.beam for x in layers], [x.diffuse for x in layers]
    beam_in, beam_out = gap_fluxes(specular, front=beam)
    scattered = [
        (
            x.scattered_r_front * beam_in[i] + x.scattered_t_back * beam_out[i + 1],
            x.scattered_t_front * beam_in[i] + x.scattered_r_back * beam_out[i + 1],
        )
        for i, x in enumerate(layers)
    ]
    diffuse_in, diffuse_out = gap_fluxes(diffusing, front=diffuse, back=indoor, emitted=scattered)
    absorbed = zip(
        absorbed_by(specular, beam_in, beam_out), absorbed_by(diffusing, diffuse_in, diffuse_out), strict=True
    )
    return ArrayLight([np.add(*pair) for pair in absorbed], beam_in[-1] + diffuse_in[-1], beam_out[0] + diffuse_out[0])
