"""SolarCal: how much sunlight on a person raises the mean radiant temperature. ASHRAE 55, appendix C."""

from typing import Any

import numpy as np
from scipy.interpolate import RegularGridInterpolator  # type: ignore[import-untyped, unused-ignore]

_RADIATION_W_M2K, _LONGWAVE_ABSORPTANCE, _FLOOR_REFLECTANCE = 6.0, 0.95, 0.6
RADIATING_SHARE = {"seated": 0.696, "standing": 0.725}  # of the body's area
# Fanger's projected area factors in thousandths, as pythermalcomfort has them. A row is a height of the sun from 0° to
# 90°, and a column is its bearing from the front of the person, from 0° to 180°. Both go in steps of 15°.
_PROJECTED = {
    "seated": (
        (290, 292, 288, 274, 254, 230, 216, 234, 262, 280, 298, 306, 300),
        (324, 328, 332, 326, 308, 282, 260, 258, 260, 260, 256, 250, 240),
        (305, 294, 298, 294, 280, 262, 248, 236, 224, 210, 194, 180, 168),
        (303, 288, 290, 289, 276, 260, 244, 227, 208, 192, 174, 156, 152),
        (262, 268, 264, 252, 241, 233, 220, 208, 196, 184, 168, 156, 152),
        (224, 227, 222, 214, 202, 193, 186, 180, 176, 170, 168, 166, 164),
        (177,) * 13,
    ),
    "standing": (
        *[(350, 342, 330, 310, 283, 252, 230, 242, 274, 304, 328, 344, 347)] * 2,
        (314, 310, 300, 275, 251, 228, 214, 222, 245, 270, 290, 304, 308),
        (258, 252, 244, 228, 208, 188, 180, 180, 203, 220, 234, 244, 246),
        (206, 200, 190, 175, 160, 150, 148, 153, 165, 174, 183, 190, 191),
        (144, 140, 132, 124, 114, 108, 108, 112, 116, 121, 125, 128, 128),
        (82,) * 13,
    ),
}


def radiant_rise_k(
    *,
    altitude_deg: Any,
    bearing_deg: Any,
    direct_w_m2: Any,
    diffuse_w_m2: Any,
    sky_view: float,
    sunlit_share: Any,
    absorptance: float = 0.7,
    posture: str = "seated",
) -> Any:
    """Both irradiances are those behind the glass. `direct_w_m2` is normal to the sun."""
    table = RegularGridInterpolator((np.arange(0, 91, 15), np.arange(0, 181, 15)), np.array(_PROJECTED[posture]) / 1e3)
    from_sun = table((altitude_deg, bearing_deg)) * sunlit_share * direct_w_m2
    on_floor = direct_w_m2 * np.sin(np.radians(altitude_deg)) + diffuse_w_m2
    from_sky_and_floor = sky_view / 2 * (diffuse_w_m2 + _FLOOR_REFLECTANCE * on_floor)
    return (from_sun + from_sky_and_floor) * absorptance / _LONGWAVE_ABSORPTANCE / _RADIATION_W_M2K
