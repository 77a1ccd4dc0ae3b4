"""The section through the edge of a glazing and its frame. docs/facade.md gives the sources of these figures.

The frame is a plate on each side of the glazing, with a gasket between each plate and the glass. The plates cover the
edge of the glass, and go on past it, where a core joins them.
"""

from typing import NamedTuple

GASKET_M, SPACER_DEPTH_M = 0.004, 0.012
FRAME_ABSORPTANCE, FRAME_RADIATION_W_M2K = 0.5, 5.0


class Material(NamedTuple):
    conductivity_w_mk: float
    capacity_j_m3k: float


class Frame(NamedTuple):
    words: str
    plate: Material
    plate_m: float  # the thickness of each
    core: Material
    beyond_m: float = 0.025  # how far it goes on past the glass


GASKET = Material(0.25, 1150 * 1000)
SPACER = Material(0.5, 1e6)  # with its sealants, as one solid
_TIMBER, _CONCRETE = Material(0.13, 500 * 1600), Material(1.65, 2200 * 1000)
_ALUMINIUM, _POLYAMIDE = Material(160, 2800 * 880), Material(0.3, 1450 * 1600)
FRAMES = {
    "insulated": Frame("a frame of timber or plastic", _TIMBER, 0.02, _TIMBER),
    "metal": Frame("a metal frame with a thermal break", _ALUMINIUM, 0.004, _POLYAMIDE),
    "masonry": Frame("a rebate in masonry or concrete", _CONCRETE, 0.06, _CONCRETE, 0.05),
}
