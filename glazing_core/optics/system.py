"""A whole glazing in a given spectrum: τ, ρ and what each layer absorbs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from ..glazing.panes import Pane
from ..glazing.shades import Blind, Shade
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from . import depth
from .array import ArrayLayer, ArrayLight, solve_array
from .layers import Response, stack
from .pane import pane_response
from .shades import Scatter, beam_scatter, diffuse_sheet

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_HEMISPHERE_COSINES = (_NODES + 1) / 2
_HEMISPHERE_WEIGHTS = _WEIGHTS * _HEMISPHERE_COSINES
_UNPOLARISED = np.array([0.5, 0.5])


@dataclass(frozen=True)
class StackLight:
    """The fate of unit irradiance, by angle. For each layer `absorbed` holds the quantities of `depth.py`."""

    transmitted: Array
    reflected: Array
    absorbed: tuple[Array, ...]


class SpectralStack:
    """The spectral, polarised work for a glazing's panes, done once for any spectrum and slat angle.

    Each run of neighbouring panes is solved as one specular block, s and p light apart. A glazing
    without shades is a single block, so its diffuse properties are exact integrals over the hemisphere.
    """

    def __init__(
        self,
        glazing: Glazing,
        cos_incidence: Array,
        *,
        depths: Callable[[Pane], Array] = lambda _: depth.NO_DEPTHS,
        with_diffuse: bool = True,
    ) -> None:
        self.cos_incidence = cos_incidence
        self._sizes = [2 + depths(x).size if isinstance(x, Pane) else 2 for x in glazing.layers]
        self._parts: list[ArrayLayer | Shade] = []
        for _, run in groupby(glazing.layers, key=lambda layer: isinstance(layer, Pane)):
            layers = list(run)
            if isinstance(layers[0], Pane):
                panes = [layer for layer in layers if isinstance(layer, Pane)]
                beam = diffuse = _block(panes, cos_incidence, depths)
                if with_diffuse or glazing.shades:
                    mean = _block(panes, _HEMISPHERE_COSINES, depths).averaged(_HEMISPHERE_WEIGHTS, -2)
                    diffuse = Response(*(values[..., None, :] for values in vars(mean).values()))
                self._parts.append(ArrayLayer(beam, diffuse))
            else:
                self._parts.append(layers[0])

    def layers(
        self,
        *,
        visible: bool = False,
        profile_angle: Array | None = None,
        slat_angle_deg: float | None = None,
        blind_scatter: Scatter | None = None,
    ) -> list[ArrayLayer]:
        """The array to solve. Unless told otherwise, the sun is in the plane across the slats."""
        profile = np.arccos(self.cos_incidence) if profile_angle is None else profile_angle
        layers = []
        for part in self._parts:
            if isinstance(part, ArrayLayer):
                layers.append(part)
                continue
            scatter = None
            if isinstance(part, Blind):
                scatter = blind_scatter
                if slat_angle_deg is not None:
                    part = replace(part, slat_angle_deg=slat_angle_deg)
            material = part.visible if visible else part.solar
            scatter = scatter or beam_scatter(part, material, self.cos_incidence, profile)
            sheet = diffuse_sheet(part, material)
            layers.append(_shade_layer(scatter, sheet.t, sheet.r_front, sheet.r_back))
        return layers

    def beam(self, weights: Array, layers: Sequence[ArrayLayer] | None = None) -> StackLight:
        outcome = solve_array(layers or self.layers(), beam=1.0)
        return self._light(outcome, weights)

    def spectra(self) -> tuple[Array, Array]:
        """Transmittance and reflectance at each wavelength, for the first angle."""
        _, indoors, outdoors = solve_array(self.layers(), beam=1.0)
        return np.asarray(indoors)[0], np.asarray(outdoors)[0]

    def beam_from_room(self, weights: Array, layers: Sequence[ArrayLayer] | None = None) -> StackLight:
        """For a glazing with shades, light from the room is taken as diffuse."""
        part = self._parts[0]
        if len(self._parts) > 1 or not isinstance(part, ArrayLayer):
            return self.diffuse(weights, layers, from_room=True)
        return self._light(ArrayLight([part.beam.absorbed_back], part.beam.t_back, part.beam.r_back), weights)

    def diffuse(
        self, weights: Array, layers: Sequence[ArrayLayer] | None = None, *, from_room: bool = False
    ) -> StackLight:
        diffusing = [ArrayLayer(layer.diffuse, layer.diffuse) for layer in layers or self.layers()]
        if from_room:
            absorbed, indoors, outdoors = solve_array(diffusing, indoor=1.0)
            return self._light(ArrayLight(absorbed, outdoors, indoors), weights)
        return self._light(solve_array(diffusing, diffuse=1.0), weights)

    def _light(self, outcome: ArrayLight, weights: Array) -> StackLight:
        absorbed = np.concatenate([values @ weights for values in outcome.absorbed])
        by_layer = np.split(absorbed, np.cumsum(self._sizes)[:-1])
        return StackLight(outcome.indoors @ weights, outcome.outdoors @ weights, tuple(by_layer))


def _block(panes: Sequence[Pane], cos_incidence: Array, depths: Callable[[Pane], Array]) -> Response:
    return stack([pane_response(x, cos_incidence, depths(x)) for x in panes]).averaged(_UNPOLARISED, -3)


def _shade_layer(scatter: Scatter, t: float, r_front: float, r_back: float) -> ArrayLayer:
    """A beam that glass sends back to a shade is scattered like diffuse light. The result is then linear
    in `scatter`, which lets a table serve every profile angle."""
    direct, transmitted, reflected = (np.asarray(values)[:, None] for values in scatter)
    halves = np.array([1.0, 0.5])[:, None, None]
    nothing, one = np.zeros((1, 1)), np.ones((1, 1))
    back = halves * (1 - t - r_back)
    return ArrayLayer(
        beam=Response(direct, nothing, nothing, nothing, halves * (1 - direct - transmitted - reflected), back),
        diffuse=Response(t * one, t * one, r_front * one, r_back * one, halves * (1 - t - r_front), back),
        scattered_t_front=transmitted,
        scattered_r_front=reflected,
        scattered_t_back=t,
        scattered_r_back=r_back,
    )
