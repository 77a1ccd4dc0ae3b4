"""Inside each pane: absorbed heat and temperature against depth."""

from dataclasses import dataclass

import numpy as np

from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..optics.system import SpectralStack
from .results import Rating
from .standards import STANDARDS

_SLICES_PER_PLY = 60


@dataclass(frozen=True)
class PaneProfile:
    """The heat and the temperature inside one pane. All arrays have one value for each depth.

    Attributes
    ----------
    name : str
        The pane's name.
    depth_mm : numpy.ndarray
        The depths from the outer face, in mm.
    absorbed_w_m2, absorbed_uniform_w_m2 : numpy.ndarray
        The heat that is absorbed between the outer face and each depth, in W/m², with the exact model and with the
        built-in model. A coating is a jump in the first.
    temperature_c, temperature_uniform_c : numpy.ndarray
        The temperature in °C, with the same two models.
    """

    name: str
    depth_mm: Array
    absorbed_w_m2: Array
    absorbed_uniform_w_m2: Array
    temperature_c: Array
    temperature_uniform_c: Array


def _depths(pane: Pane) -> Array:
    """In ξ. Each interface has a point just before and just after it, to show a coating there."""
    at = pane.interfaces
    within = (1 - np.cos(np.linspace(0, np.pi, _SLICES_PER_PLY + 1))) / 2 * (1 - 2e-9) + 1e-9
    return np.concatenate([[-1e-12], (at[:-1, None] + np.diff(at)[:, None] * within).ravel(), [1]])


def _temperature(depths: Array, absorbed: Array, faces_c: tuple[float, ...], resistance: float) -> Array:
    """Hermanns et al., eq. 7, through the two face temperatures."""
    moment = np.concatenate([[0], np.cumsum(np.diff(depths) * (absorbed[1:] + absorbed[:-1]) / 2)])
    return faces_c[0] + (faces_c[1] - faces_c[0]) * depths + resistance * (moment[-1] * depths - moment)


def pane_profiles(glazing: Glazing, rating: Rating) -> tuple[PaneProfile, ...]:
    stack = SpectralStack(glazing, np.cos(np.radians([rating.angle_deg])), depths=_depths, with_diffuse=False)
    light = stack.beam(STANDARDS[rating.standard].solar)
    profiles = []
    for i, (pane, quantities) in enumerate(zip(glazing.layers, light.absorbed, strict=True)):
        if not isinstance(pane, Pane):
            continue
        depths, faces = np.maximum(_depths(pane), 0), slice(2 * i, 2 * i + 2)
        absorbed = quantities[2:, 0] * rating.irradiance_w_m2
        even = absorbed[-1] * depths
        edges_mm = np.cumsum([0, *(ply.thickness_m * 1e3 for ply in pane.plies)])
        exact_c, uniform_c = (
            _temperature(depths, heat, gain.face_temperatures_c[faces], pane.resistance_m2k_w)
            for heat, gain in ((absorbed, rating.exact), (even, rating.uniform))
        )
        depth_mm = np.interp(depths, pane.interfaces, edges_mm)
        profiles.append(PaneProfile(pane.name, depth_mm, absorbed, even, exact_c, uniform_c))
    return tuple(profiles)
