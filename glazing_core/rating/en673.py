"""Ratings by a chain of fixed resistances: EN 673's U, and the q_i of EN 410 and ISO 9050."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..glazing.gaps import GASES, Gap, Gas
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..optics.system import StackLight
from ..thermal.gas import mixture_properties
from .results import ThermalRating

# Density, viscosity, conductivity and specific heat at 10 °C: EN 673, table 1.
_GASES = {
    "air": (1.232, 1.761e-5, 2.496e-2, 1008),
    "argon": (1.699, 2.164e-5, 1.684e-2, 519),
    "krypton": (3.560, 2.340e-5, 0.900e-2, 245),
    "xenon": (5.689, 2.226e-5, 0.529e-2, 161),
}
_MEAN_K, _DROP_K = 283.0, 15.0
_TILTS_DEG = (0, 45, 90)
_NUSSELT_CONSTANTS = ((0.16, 0.28), (0.10, 0.31), (0.035, 0.38))  # A and n at each tilt
_UNCOATED_EMISSIVITY = 0.837
# The standards define no temperatures; the face temperatures are shown for this sun, with air at 20 °C.
_IRRADIANCE_W_M2, _AIR_C = 783.0, 20.0


@dataclass(frozen=True)
class Films:
    outdoor_w_m2k: float
    indoor_radiation_w_m2k: float  # of uncoated glass; convection adds 3.6


def _properties(gas: Gas) -> Array:
    """A gas that the standard does not list has its own properties."""
    if gas == GASES.get(gas.name):
        return np.array(_GASES[gas.name])
    own = mixture_properties(((gas, 1.0),), _MEAN_K)
    return np.array([own.density, own.viscosity, own.conductivity, own.specific_heat])


def _gas_conductance(gap: Gap, drop_k: float, tilt_deg: float) -> float:
    density, viscosity, conductivity, specific_heat = sum(_properties(gas) * x for gas, x in gap.gases)  # type: ignore[misc]
    grashof = 9.81 * gap.thickness_m**3 * drop_k * density**2 / (_MEAN_K * viscosity**2)
    rayleigh = grashof * viscosity * specific_heat / conductivity
    by_tilt = [max(a * rayleigh**n, 1) for a, n in _NUSSELT_CONSTANTS]
    nusselt = np.interp(tilt_deg, _TILTS_DEG, by_tilt) if tilt_deg <= 90 else 1  # no convection downward
    return nusselt * conductivity / gap.thickness_m


def _gap_resistances(glazing: Glazing, tilt_deg: float) -> Array:
    """The 15 K across the gaps is shared among them by their resistances (annex B)."""
    facing = [(a.emissivity_back, b.emissivity_front) for a, b in pairwise(glazing.panes)]
    radiation = np.array([4 * 5.67e-8 * _MEAN_K**3 * a * b / max(a + b - a * b, 1e-12) for a, b in facing])
    resistances = np.ones(len(glazing.gaps))
    for _ in range(8 if len(glazing.gaps) > 1 else len(glazing.gaps)):
        drops = _DROP_K * resistances / resistances.sum()
        gas = [_gas_conductance(gap, drop, tilt_deg) for gap, drop in zip(glazing.gaps, drops, strict=True)]
        resistances = 1 / (radiation + gas)
    return resistances


def _resistances(glazing: Glazing, tilt_deg: float, films: Films) -> tuple[Array, float]:
    """The resistance in front of each face, and the conductance behind the last."""
    emissivity = glazing.panes[-1].emissivity_back
    coated_share = emissivity / _UNCOATED_EMISSIVITY if emissivity < 0.83 else 1
    indoor = 3.6 + films.indoor_radiation_w_m2k * coated_share
    steps = np.empty(2 * len(glazing.panes))
    steps[0], steps[2::2] = 1 / films.outdoor_w_m2k, _gap_resistances(glazing, tilt_deg)
    steps[1::2] = [pane.resistance_m2k_w for pane in glazing.panes]
    return steps, indoor


def u_value(glazing: Glazing, tilt_deg: float, films: Films) -> float:
    steps, indoor = _resistances(glazing, tilt_deg, films)
    return float(1 / (steps.sum() + 1 / indoor))


def rate_thermally(glazing: Glazing, light: StackLight, tilt_deg: float, films: Films) -> ThermalRating:
    steps, indoor = _resistances(glazing, tilt_deg, films)
    alpha, beta = np.transpose(light.absorbed, (1, 2, 0))  # [angle, pane]

    def solve(on_outer_face: Array, conducting: bool) -> tuple[Array, Array]:
        depth = np.cumsum(steps if conducting else steps * (np.arange(steps.size) % 2 == 0))
        total = depth[-1] + 1 / indoor
        sources = np.stack([on_outer_face, alpha - on_outer_face], axis=2).reshape(len(alpha), -1)
        rise = sources @ (np.minimum.outer(depth, depth) * (total - np.maximum.outer(depth, depth)) / total)
        return sources @ depth / total, _AIR_C + rise * _IRRADIANCE_W_M2

    q_i, face_c = zip(solve(beta, True), solve(alpha / 2, True), solve(alpha / 2, False), strict=True)
    return ThermalRating(1 / (steps.sum() + 1 / indoor), np.array(q_i), np.array(face_c), _IRRADIANCE_W_M2)
