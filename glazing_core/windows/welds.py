"""What a split pane is made of, and how one is recognised.

EnergyPlus puts a pane's absorbed heat in its middle. So a thinner pane with the same optics, joined by a weld without
resistance to a void pane that makes up the thickness, has the same heat at any depth. They are recognised by their
values, since other programs rename materials.
"""

from collections.abc import Sequence

from ..errors import located
from ..idf.document import Entry
from ..notes import Note

WELD_THICKNESS_M = 1e-8  # of air, which every version and every editor knows: 4e-7 m²K/W
VOID_TRANSMITTANCE, VOID_REFLECTANCE = 0.999999, 1e-7  # EnergyPlus finds a refractive index from them
ALREADY_SPLIT = Note("already_split", "", "The panes are already split, as by `glazing export`.")

_THICKEST_WELD_M = 1e-4  # no real gap is thinner, but for a vacuum gap
_LEAST_WELD_W_M2K = 200  # and that conducts far less than this
_DARKEST_VOID = 0.9999  # real glass reflects a few per cent


def _is_void(layer: object) -> bool:
    if not isinstance(layer, Entry) or layer.word("optical_data_type") != "spectralaverage":
        return False
    with located(layer):
        return layer.number("solar_transmittance_at_normal_incidence", 0) >= _DARKEST_VOID


def _is_weld(layer: object) -> bool:
    if not isinstance(layer, Entry) or layer.kind != "WindowMaterial:Gas":
        return False
    with located(layer):
        thickness_m = layer.number("thickness")
        is_custom = layer.word("gas_type") == "custom"
        is_vacuum = is_custom and layer.number("conductivity_coefficient_a", 0) < _LEAST_WELD_W_M2K * thickness_m
        return 0 < thickness_m <= _THICKEST_WELD_M and not is_vacuum


def voids(layers: Sequence[object]) -> dict[int, int]:
    """For each split pane, from the position of its absorbing part to that of its void. The weld lies between."""
    found = {}
    for i in range(1, len(layers) - 1):
        if _is_weld(layers[i]) and _is_void(layers[i - 1]) != _is_void(layers[i + 1]):
            step = 1 if _is_void(layers[i + 1]) else -1
            found[i - step] = i + step
    return found


def absorbing_share(beta_over_alpha: float) -> float:
    """Of the pane's resistance. The middle of that part then lies at the depth 1 - β/α."""
    return 1 - abs(2 * beta_over_alpha - 1)


def ratio_of(absorbing_m2k_w: float, void_m2k_w: float, *, is_void_inside: bool) -> float:
    """The β/α of a split pane."""
    excess = void_m2k_w / (absorbing_m2k_w + void_m2k_w) / 2
    return 0.5 + excess if is_void_inside else 0.5 - excess
