"""Is it worth a run? An estimate from the glass alone. docs/studies.md says how often it is right."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..idf.document import Model
from ..idf.zone_equipment import conditioned_zones, floor_area_m2
from ..prepare.window_ratings import WindowRating, mean_g_excess
from ..thermal.assembly import GlazedWindow, describe
from ..thermal.runtime.bank import Bank
from .verdict import NOTICEABLE_PERCENT

# Cooling is taken to come from the windows' sun, and from other gains that equal this g on each m² of floor.
_OTHER_GAINS = 0.09
_KEEPING_STORED_HEAT = " To have it in your own EnergyPlus, export with --method plugin."
_MOST_GLAZINGS = 4  # with the largest areas; they stand for the rest in the matter of stored heat
_MUCH_MORE = 5
_HOUR = np.arange(24)
_SUN = np.maximum(np.cos((_HOUR - 12) * np.pi / 12), 0)


@dataclass(frozen=True)
class Estimate:
    """The likely effect of the exact model, from the glass alone. The g values are means by area.

    Attributes
    ----------
    g : float
        The g (SHGC) of the glass that gets the exact model.
    g_excess : float
        The g of the built-in model minus the g of the exact model.
    g_excess_range : tuple of float
        The lowest and the highest g excess of any glass that fits the model.
    cooling_percent : float or None
        The likely change in cooling, in per cent. None for a model without systems.
    cooling_percent_range : tuple of float
        The same at the two ends of `g_excess_range`.
    stored_heat_ratio : float
        How far stored heat changes the inner flux on a clear day, divided by how far the exact model does.
    is_worth_a_run : bool
        Whether the likely change is 0.5 % or more.
    """

    g: float
    g_excess: float
    g_excess_range: tuple[float, float]
    cooling_percent: float | None
    stored_heat_ratio: float
    is_worth_a_run: bool
    cooling_percent_range: tuple[float, float]

    def __str__(self) -> str:
        low, high = self.g_excess_range
        spread = f" ({-high:+.4f} to {-low:+.4f} fit the data)" if high - low >= 1e-4 else ""
        ratio = self.stored_heat_ratio
        stored = "less" if ratio <= 1 else "more" if ratio < _MUCH_MORE else "much more"
        if self.cooling_percent is None:
            advice = f"{'should' if self.is_worth_a_run else 'will hardly'} show it in comfort, as there is no system"
        elif self.is_worth_a_run:
            advice = f"should show about {self.cooling_percent:+.1f} % in cooling"
        else:
            advice = f"is likely to show under {NOTICEABLE_PERCENT} % in cooling, which hardly matters"
        least, most = self.cooling_percent_range
        is_open = any((abs(end) >= NOTICEABLE_PERCENT) != self.is_worth_a_run for end in (least, most))
        if self.cooling_percent is not None and (is_open or round(least, 1) * round(most, 1) < 0):
            advice += f". That is not certain: other glass that fits the model gives {least:+z.1f} to {most:+z.1f} %"
        return (
            f"The exact model changes the g of this building's glass, {self.g:.3f}, by {-self.g_excess:+z.4f}"
            f"{spread}. So `compare` {advice}. Hour by hour, stored heat (--pane-model transient) is likely to "
            f"matter {stored}.{'' if ratio <= 1 else _KEEPING_STORED_HEAT}"
        )


def _clear_day(glazing: Glazing, pane_model: str) -> Array:
    """The outputs for a wall in sun from 6 to 18 h."""
    description = describe([GlazedWindow("", (glazing,))], pane_model)
    inputs = np.repeat(description.start_inputs, _HOUR.size)
    inputs["beam_irradiance"], inputs["diffuse_irradiance"], inputs["incidence_angle"] = 450 * _SUN**2, 120 * _SUN, 0.9
    outdoors_k = 293.15 + 5 * np.cos((_HOUR - 15) * np.pi / 12)
    inputs["outdoor_air_temperature"] = inputs["outdoor_radiant_temperature"] = outdoors_k
    inputs["outdoor_convection_coefficient"] = 10
    bank = Bank(description, inputs, is_compiled=False)
    bank.tolerance_k = 0.1
    return bank.run(3600)


def _stored_heat_ratio(glass: Sequence[WindowRating]) -> float:
    areas_m2: dict[tuple[Glazing, bool], float] = defaultdict(float)
    for x in glass:
        areas_m2[x.glazing, x.can_store_heat] += x.area_m2 * x.zone_multiplier
    by_mass = by_profile = np.zeros(_HOUR.size)
    for (glazing, can_store_heat), area_m2 in sorted(areas_m2.items(), key=lambda x: -x[1])[:_MOST_GLAZINGS]:
        exact = _clear_day(glazing, "exact")
        transient = _clear_day(glazing, "transient") if can_store_heat else exact
        by_mass = by_mass + area_m2 * (transient["mean_inner_heat_flux"] - exact["inner_heat_flux"])
        by_profile = by_profile + area_m2 * (exact["inner_heat_flux"] - exact["inner_heat_flux_uniform"])
    return float(np.linalg.norm(by_mass) / (np.linalg.norm(by_profile) + 1e-9))


def estimate_effect(model: Model, glass: Sequence[WindowRating]) -> Estimate:
    areas = np.array([x.area_m2 * x.zone_multiplier for x in glass])
    g, (excess, least, most) = float(np.average([x.g for x in glass], weights=areas)), mean_g_excess(glass)
    per_g = float(-100 / (g + _OTHER_GAINS * floor_area_m2(model) / areas.sum()))
    percent = per_g * excess
    return Estimate(
        g=g,
        g_excess=excess,
        g_excess_range=(least, most),
        cooling_percent=percent if conditioned_zones(model) else None,
        stored_heat_ratio=_stored_heat_ratio(glass),
        is_worth_a_run=abs(percent) >= NOTICEABLE_PERCENT,
        cooling_percent_range=(per_g * most, per_g * least),
    )
