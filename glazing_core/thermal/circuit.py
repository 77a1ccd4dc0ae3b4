"""From a glazing to its heat paths."""

import numpy as np

from ..glazing.panes import Pane
from ..glazing.shades import Shade
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..optics.shades import air_permeability, infrared_sheet
from . import conduction
from .gas import gap_record
from .runtime.stack import FIRST_FACE, MOST_INTERLAYERS, STEFAN_BOLTZMANN, Interlayer, Layer, Stack, inner_face

_LEAST_RESISTANCE_M2K_W = 2e-6  # below it rounding errors would outweigh the drop across a foil


def _infrared(layer: Pane | Shade) -> tuple[float, float, float]:
    """Transmittance, and front and back emissivity."""
    if isinstance(layer, Pane):
        return layer.infrared_transmittance, layer.emissivity_front, layer.emissivity_back
    sheet = infrared_sheet(layer)
    return sheet.t, 1 - sheet.t - sheet.r_front, 1 - sheet.t - sheet.r_back


def longwave_exchange(glazing: Glazing) -> Array:
    """Grey exchange factors between outdoors, each face from outdoors in, and the room (ISO 15099, 5.2)."""
    size = 2 * len(glazing.layers) + 2
    emissivity = np.ones(size)
    arriving = np.zeros((size, size))  # picks the radiosity that falls on each face
    for outer in range(0, size, 2):
        arriving[outer, outer + 1] = arriving[outer + 1, outer] = 1
    leaving = np.zeros((size, size))  # each face's radiosity from the others'
    for i, layer in enumerate(glazing.layers):
        front, back = 2 * i + 1, 2 * i + 2
        passed, emissivity[front], emissivity[back] = _infrared(layer)
        for face, behind in ((front, back), (back, front)):
            reflected = (1 - emissivity[face] - passed) * (1 - 1e-12)  # two perfect mirrors would be singular
            leaving[face] = reflected * arriving[face] + passed * arriving[behind]
    radiosity = np.linalg.solve(np.eye(size) - leaving, np.diag(emissivity))
    return emissivity[:, None] * (arriving @ radiosity) * (1 - np.eye(size))


def _layer(layer: Pane | Shade, first_mode: int, modes: int) -> Layer:
    resistance = max(layer.resistance_m2k_w, _LEAST_RESISTANCE_M2K_W)
    if isinstance(layer, Pane):
        storage = {"capacity_j_m2k": conduction.capacity(layer, modes).tolist()} if modes else {}
        return Layer(is_pane=True, resistance_m2k_w=resistance, first_mode=first_mode, mode_count=modes, **storage)
    return Layer(
        resistance_m2k_w=resistance,
        open_top=layer.openings.top,
        open_bottom=layer.openings.bottom,
        open_sides=layer.openings.left + layer.openings.right,
        permeability=air_permeability(layer),
    )


def build_stack(glazing: Glazing, modes: int = 0) -> Stack:
    """With so many interior modes in each pane; without any, the panes store no heat. Its optics are added later."""
    face_end = node_count = FIRST_FACE + 2 * len(glazing.layers)
    layers = []
    for layer in glazing.layers:
        layers.append(_layer(layer, node_count, modes))
        node_count += layers[-1].mode_count
    outdoors, *faces, room = range(face_end)
    by_node = np.ix_([outdoors, room, *faces], [outdoors, room, *faces])
    interlayers = [
        Interlayer(layer=i, depth=float(layer.interfaces[at : at + 2].mean()))
        for i, layer in enumerate(glazing.layers)
        if isinstance(layer, Pane)
        for at in layer.interlayers
    ][:MOST_INTERLAYERS]
    return Stack(
        layer_count=len(layers),
        face_end=face_end,
        node_count=node_count,
        inner_glass=inner_face(max(i for i, layer in enumerate(layers) if layer.is_pane)),
        layers=layers,
        gaps=[gap_record(gap) for gap in glazing.gaps],
        exchange=(STEFAN_BOLTZMANN * longwave_exchange(glazing)[by_node]).tolist(),
        blind=[],
        interlayer_count=len(interlayers),
        interlayers=interlayers,
    )
