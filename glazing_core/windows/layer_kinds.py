"""What a WindowMaterial:Glazing object really is: glass, a laminate, an insulating panel, or a whole window.

EnergyPlus has one object for all of them, so the kind is read from the numbers.
"""

from ..idf.document import Entry
from ..optics.measured import interlayer_thickness_m

STAND_IN = (
    "Its numbers belong to no real material, and stand for a whole window. If it is a real panel, set stand_in = false "
    "in --panes."
)

# No sheet of plastic conducts less than this. A layer that does is mostly gas.
_LEAST_SOLID_W_MK = 0.1
# A real panel of at least this thickness conducts at least this much: aerogel, and then twin-wall sheet.
_REAL_PANELS = ((0.0099, 0.01), (0.0039, 0.035))
_LAMINATE_W_MK = (0.3, 0.995)  # between solid plastic and solid glass
_PVB_SHEET_M = 0.00038
_DEFAULT_W_MK = 0.9  # EnergyPlus's default, which many libraries give to all their glass


def _is_theoretical_glass(glass: Entry) -> bool:
    """The DOE reference buildings' and OpenStudio's "Theoretical Glass" is a mirror that absorbs exactly 5 %."""
    bands = [
        [glass.number(f"{key}_at_normal_incidence", 0) for key in (f"{x}_transmittance", f"front_side_{x}_reflectance")]
        for x in ("solar", "visible")
    ]
    return all(abs(t + r - 0.95) < 0.001 and r > 0.15 for t, r in bands)


def stands_for_a_window(glass: Entry, thickness_m: float) -> bool:
    """Whether the numbers were chosen to give a whole window's U and SHGC, and belong to no real material."""
    least_w_mk = next((least for thinnest_m, least in _REAL_PANELS if thickness_m >= thinnest_m), _LEAST_SOLID_W_MK)
    return 0 < glass.number("conductivity") < least_w_mk or _is_theoretical_glass(glass)


def is_insulating_panel(conductivity_w_mk: float) -> bool:
    return conductivity_w_mk < _LEAST_SOLID_W_MK


def is_laminate(thickness_m: float, conductivity_w_mk: float) -> bool:
    """Whether the conductivity shows an interlayer. The default value does only if the thickness shows one too."""
    sheets = interlayer_thickness_m(thickness_m, conductivity_w_mk) / _PVB_SHEET_M
    glass_mm = (thickness_m - round(sheets) * _PVB_SHEET_M) * 1e3
    is_telling = abs(conductivity_w_mk - _DEFAULT_W_MK) > 0.0015 or abs(glass_mm - round(glass_mm)) < 0.005
    return _LAMINATE_W_MK[0] <= conductivity_w_mk < _LAMINATE_W_MK[1] and sheets >= 0.8 and is_telling
