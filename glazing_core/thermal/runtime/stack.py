"""What the heat balance knows of a glazing, and how its nodes are numbered.

Nodes are the outdoor air, the room's air, then each layer's outer and inner face from outdoors in. Where panes store
heat, their interior modes follow (see `thermal/conduction.py`).
"""

from typing import Annotated

from .records import Record

OUTDOORS, ROOM, FIRST_FACE = 0, 1, 2
MOST_LAYERS, MOST_MODES = 12, 6
MOST_INTERLAYERS = 24  # whose temperatures are reported
MOST_FACE_NODES = FIRST_FACE + 2 * MOST_LAYERS
MOST_NODES = MOST_FACE_NODES + MOST_LAYERS * MOST_MODES
INNER_DEPTHS = 15  # at which the temperature inside a pane is looked at
ANGLES = 37  # of incidence from 0° to 90°, and of profile from -90° to 90°

STEFAN_BOLTZMANN = 5.670374419e-8
ZERO_CELSIUS_K = 273.15

Nodes = Annotated[list[float], MOST_NODES]


class Layer(Record):
    """A pane or a shade. A shade's openings are shares of its cavity's cross-section at each edge."""

    is_pane: bool
    first_mode: int
    mode_count: int
    resistance_m2k_w: float
    open_top: float
    open_bottom: float
    open_sides: float
    permeability: float
    capacity_j_m2k: Annotated[list[list[float]], 2 + MOST_MODES, 2 + MOST_MODES]  # between its own nodes
    bulge_m2k_w: Annotated[list[float], INNER_DEPTHS]  # the rise per unit absorbed, but for that of its modes


class Line(Record):
    """A gas property against temperature in kelvin."""

    at_zero: float
    per_kelvin: float


class GapRecord(Record):
    width_m: float
    density_times_k: float
    conductivity: Line
    viscosity: Line
    specific_heat: Line


class ScatterRecord(Record):
    """What a blind does with a beam."""

    direct: float
    transmitted: float
    reflected: float


class Interlayer(Record):
    layer: int
    depth: float  # of its middle, as a share of the pane's resistance


class Stack(Record):
    """A glazing in one state. `exchange` is σ times the grey exchange factor between two nodes."""

    layer_count: int
    face_end: int  # the node after the last face
    node_count: int
    inner_glass: int  # the inner face of the innermost pane
    first_light: int  # its rows in the table of `light.py`
    has_blind: bool
    room_absorptance: float  # of all panes, for light from the room
    layers: Annotated[list[Layer], MOST_LAYERS]
    gaps: Annotated[list[GapRecord], MOST_LAYERS - 1]
    exchange: Annotated[list[list[float]], MOST_FACE_NODES, MOST_FACE_NODES]
    blind: Annotated[list[ScatterRecord], ANGLES]
    interlayer_count: int
    interlayers: Annotated[list[Interlayer], MOST_INTERLAYERS]


class MountingRecord(Record):
    tilt_deg: float
    height_m: float
    width_m: float
    edge_factor: float


def outer_face(layer: int) -> int:
    return FIRST_FACE + 2 * layer


def inner_face(layer: int) -> int:
    return FIRST_FACE + 2 * layer + 1


def own_node(stack: Stack, layer: int, k: int) -> int:
    """A layer's own nodes are its outer face, its inner face, then its modes."""
    return outer_face(layer) + k if k < 2 else stack.layers[layer].first_mode + k - 2


def emissivity(stack: Stack, side: int) -> float:
    """Of the whole window, as seen from OUTDOORS or from the ROOM."""
    total = 0.0
    for face in range(FIRST_FACE, stack.face_end):
        total += stack.exchange[side][face]
    return total / STEFAN_BOLTZMANN


def blend(blended: Stack, low: Stack, high: Stack, share: float) -> None:
    """Between two slat angles, or two states of switchable glass. Both have the same layers and gaps."""
    blended.layer_count, blended.face_end, blended.node_count = low.layer_count, low.face_end, low.node_count
    blended.inner_glass = low.inner_glass
    blended.room_absorptance = low.room_absorptance + share * (high.room_absorptance - low.room_absorptance)
    for i in range(low.layer_count):
        layer, one, other = blended.layers[i], low.layers[i], high.layers[i]
        layer.is_pane, layer.first_mode, layer.mode_count = one.is_pane, one.first_mode, one.mode_count
        layer.open_top, layer.open_bottom, layer.open_sides = one.open_top, one.open_bottom, one.open_sides
        layer.resistance_m2k_w = 1 / ((1 - share) / one.resistance_m2k_w + share / other.resistance_m2k_w)
        layer.permeability = one.permeability + share * (other.permeability - one.permeability)
        for j in range(INNER_DEPTHS):
            layer.bulge_m2k_w[j] = (1 - share) * one.bulge_m2k_w[j] + share * other.bulge_m2k_w[j]
        for j in range(2 + one.mode_count):
            for k in range(2 + one.mode_count):
                layer.capacity_j_m2k[j][k] = (1 - share) * one.capacity_j_m2k[j][k] + share * other.capacity_j_m2k[j][k]
    for i in range(low.layer_count - 1):
        blended.gaps[i] = low.gaps[i]
    blended.interlayer_count = low.interlayer_count
    for i in range(low.interlayer_count):
        blended.interlayers[i] = low.interlayers[i]
    for i in range(low.face_end):
        for j in range(low.face_end):
            blended.exchange[i][j] = low.exchange[i][j] + share * (high.exchange[i][j] - low.exchange[i][j])
