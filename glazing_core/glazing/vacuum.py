"""A vacuum gap, as a still gas that conducts as much as its pillars and its residual air together.

So each heat balance, and EnergyPlus's too, takes it like any other gap. Radiation across it is as usual.
"""

import math
from statistics import harmonic_mean
from typing import NamedTuple

from ..errors import InputError, require_range
from .gaps import GASES, VACUUM, Gap, Gas
from .panes import Pane

WITHOUT_EDGE_SEAL = "The figures of a vacuum gap leave out its edge seal, which conducts much more than the centre."
STEEL_W_MK = 20.0  # of pillars whose material is not given
HIGHEST_VACUUM_PA = 1000
_ACCOMMODATION = 0.79  # of air on glass, as in LBNL's WINDOW
_HEAT_CAPACITY_RATIO, _GAS_CONSTANT = 1.4, 8314.462
STILL_PA_S = 1.0  # a viscosity so high that no convection starts; it also marks such a gas in a model
_LINE_THROUGH_K = (260.0, 315.0)


class Pillars(NamedTuple):
    """Cylinders on a square grid."""

    diameter_m: float
    spacing_m: float
    conductivity_w_mk: float

    def conductance_w_m2k(self, height_m: float, glass_w_mk: float) -> float:
        """The heat spreads out in the glass at both ends, and passes through the pillar."""
        area_m2 = math.pi * self.diameter_m**2 / 4
        resistance_k_w = 1 / (glass_w_mk * self.diameter_m) + height_m / (self.conductivity_w_mk * area_m2)
        return 1 / (resistance_k_w * self.spacing_m**2)


def residual_air_w_m2k(pressure_pa: float, width_m: float, temperature_k: float) -> float:
    """As free molecules. The conduction of plain air is in series, since it sets the upper limit."""
    air, ratio = GASES["air"], _HEAT_CAPACITY_RATIO
    speed = math.sqrt(_GAS_CONSTANT / (8 * math.pi * air.molar_mass_kg_kmol * temperature_k))
    free = _ACCOMMODATION / (2 - _ACCOMMODATION) * (ratio + 1) / (ratio - 1) * speed * pressure_pa
    plain = (air.conductivity_w_mk[0] + air.conductivity_w_mk[1] * temperature_k) / width_m
    return free * plain / (free + plain)


def vacuum_gap(width_m: float, pillars: Pillars, pressure_pa: float, outer: Pane, inner: Pane) -> Gap:
    require_range("the thickness of a vacuum gap", width_m * 1e3, 0.01, 3, " mm")
    require_range("the pillars' diameter", pillars.diameter_m * 1e3, 0.01, 5, " mm")
    require_range("the pillars' spacing", pillars.spacing_m * 1e3, 2, 200, " mm")
    require_range("the pillars' conductivity", pillars.conductivity_w_mk, 0.01, 500, " W/mK")
    require_range("the pressure in a vacuum gap", pressure_pa, 0, HIGHEST_VACUUM_PA, " Pa")
    if pillars.diameter_m > pillars.spacing_m / 4:
        raise InputError("the pillars' diameter is more than a quarter of their spacing. Check both, and their unit.")
    glass_w_mk = harmonic_mean([outer.plies[-1].conductivity_w_mk, inner.plies[0].conductivity_w_mk])
    solid = pillars.conductance_w_m2k(width_m, glass_w_mk)
    cold, hot = ((solid + residual_air_w_m2k(pressure_pa, width_m, t)) * width_m for t in _LINE_THROUGH_K)
    per_kelvin = (hot - cold) / (_LINE_THROUGH_K[1] - _LINE_THROUGH_K[0])
    air, conductivity = GASES["air"], (cold - per_kelvin * _LINE_THROUGH_K[0], per_kelvin)
    gas = Gas(VACUUM, conductivity, (STILL_PA_S,), air.specific_heat_j_kgk, air.molar_mass_kg_kmol)
    return Gap(width_m, ((gas, 1.0),))
