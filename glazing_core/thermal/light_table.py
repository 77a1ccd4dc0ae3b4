"""A glazing's optics as the rows of `runtime/light.py`."""

import numpy as np

from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..optics import system
from ..optics.array import ArrayLayer
from ..optics.depth import NO_DEPTHS
from ..optics.shades import Scatter, beam_scatter
from . import conduction
from .runtime import stack
from .runtime.light import Light

_COSINES = np.cos(np.linspace(0, np.pi / 2, stack.ANGLES))
_TYPICAL = np.cos(np.radians([50]))
_PROFILE_ANGLES = np.linspace(-np.pi / 2, np.pi / 2, stack.ANGLES)
_HEMISPHERE = _COSINES * np.sqrt(1 - _COSINES**2) / (_COSINES @ np.sqrt(1 - _COSINES**2))
_SKY_LESS_GROUND = np.sign(_PROFILE_ANGLES.round(9)) * np.cos(_PROFILE_ANGLES) / np.cos(_PROFILE_ANGLES).sum()


def light_rows(glazing: Glazing, light: system.StackLight, modes: int = 0) -> Array:
    """A record for each angle, per unit irradiance."""
    rows = np.zeros(light.transmitted.size, Light.dtype)
    rows["transmitted"] = light.transmitted
    for i, (layer, (alpha, beta, *up_to_depths)) in enumerate(zip(glazing.layers, light.absorbed, strict=True)):
        rows["layers"]["absorbed"][:, i], rows["layers"]["moment"][:, i] = alpha, beta
        rows["in_panes" if isinstance(layer, Pane) else "in_shades"] += alpha
        if isinstance(layer, Pane) and modes:
            rows["layers"]["modes"][:, i, :modes] = conduction.mode_sources(layer, np.array(up_to_depths), modes).T
    return rows


def _numbers(rows: Array) -> Array:
    """[row, number], to add and scale records as a whole."""
    return rows.view(float).reshape(rows.size, -1)


class LightTable:
    """The spectral work for a glazing, which all its slat angles share."""

    def __init__(self, glazing: Glazing, spectrum: Array, modes: int) -> None:
        self._spectrum, self._modes = spectrum, modes
        self._optics = system.SpectralStack(
            glazing, _COSINES, depths=lambda pane: conduction.quadrature(pane)[0] if modes else NO_DEPTHS
        )

    def rows(self, glazing: Glazing, record: stack.Stack) -> Array:
        """For the glazing with its slats as they stand. Also fills in the record's own optics."""
        blind, optics, spectrum = glazing.blind, self._optics, self._spectrum

        def layers(*, direct: float = 0, transmitted: float = 0, reflected: float = 0) -> list[ArrayLayer]:
            scatter = Scatter(np.array([direct]), np.array([transmitted]), np.array([reflected]))
            return optics.layers(slat_angle_deg=blind.slat_angle_deg if blind else None, blind_scatter=scatter)

        def tabulated(light: system.StackLight) -> Array:
            return light_rows(glazing, light, self._modes)

        plain = layers()
        beam, diffuse = tabulated(optics.beam(spectrum, plain)), tabulated(optics.diffuse(spectrum, plain))
        from_room, sky_excess = tabulated(optics.diffuse(spectrum, plain, from_room=True)), np.zeros(1, Light.dtype)
        record.room_absorptance = from_room["in_panes"].item()
        from_room["transmitted"] = from_room["in_panes"] = from_room["in_shades"] = 0
        if blind is None:
            return np.concatenate([beam, diffuse, from_room, sky_excess])
        scatter = beam_scatter(blind, blind.solar, _COSINES, _PROFILE_ANGLES)
        record.has_blind = True
        record.blind = [
            stack.ScatterRecord(direct=d, transmitted=t, reflected=r) for d, t, r in zip(*scatter, strict=True)
        ]
        changes = [tabulated(optics.beam(spectrum, layers(**{name: 1.0}))) for name in Scatter._fields]
        for change, by_profile in zip(changes, scatter, strict=True):
            _numbers(change)[:] -= _numbers(beam)
            if blind.is_horizontal:  # slats treat light from above and from below differently
                _numbers(sky_excess)[:] += (_SKY_LESS_GROUND @ by_profile) * (_HEMISPHERE @ _numbers(change))
        return np.concatenate([beam, diffuse, from_room, sky_excess, *changes])


def bulges(glazing: Glazing, spectrum: Array, modes: int, *, is_uniform: bool) -> list[list[float]]:
    """For each pane. The shape of its absorption is that in a typical sun, since the angle hardly changes it."""
    depths = {pane: conduction.quadrature(pane)[0] for pane in glazing.panes}
    light = system.SpectralStack(glazing.bare(), _TYPICAL, depths=depths.__getitem__, with_diffuse=False).beam(spectrum)
    return [
        conduction.bulge(pane, depths[pane] if is_uniform or not x[0] else x[2:] / x[0], modes).tolist()
        for pane, x in zip(glazing.panes, (absorbed[:, 0] for absorbed in light.absorbed), strict=True)
    ]
