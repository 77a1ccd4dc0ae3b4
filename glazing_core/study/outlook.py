"""Is it worth a run? An estimate from the glass alone. docs/studies.md says how often it is right."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..model.document import Model
from ..model.rooms import floor_area_m2
from ..thermal.assembly import Window, describe
from ..thermal.runtime.bank import Bank
from .glass import Glass
from .verdict import NOTICEABLE_PERCENT

# Cooling is taken to come from the windows' sun, and from other gains that equal this g on each m² of floor.
_OTHER_GAINS = 0.05
_MOST_GLAZINGS = 4  # with the largest areas; they stand for the rest in the matter of stored heat
_HOUR = np.arange(24)
_SUN = np.maximum(np.cos((_HOUR - 12) * np.pi / 12), 0)


@dataclass(frozen=True)
class Outlook:
    """Over the served glass, by area. `g_excess` is the half split's g less the exact one.

    `stored_heat_ratio` is how far stored heat moves the inner flux on a clear day, over how far the exact model does.
    """

    g: float
    g_excess: float
    g_excess_range: tuple[float, float]
    cooling_percent: float
    stored_heat_ratio: float
    is_worth_a_run: bool

    def __str__(self) -> str:
        low, high = self.g_excess_range
        size = f"{abs(self.g_excess):.4f} {'below' if self.g_excess > 0 else 'above'}"
        doubt = f" (by the data, {-high:+.4f} to {-low:+.4f})" * (high - low >= 1e-4)
        stored = "more than that" if self.stored_heat_ratio > 1 else "less"
        if self.is_worth_a_run:
            advice = f"should show it, as about {self.cooling_percent:+.1f} % of cooling"
        else:
            advice = f"will hardly show it, as under {NOTICEABLE_PERCENT} % of cooling"
        return (
            f"Over this building's glass the exact g of {self.g:.3f} is {size} the half split's{doubt}, and stored "
            f"heat (--pane-model transient) is likely to matter {stored} hour by hour; `compare` {advice}."
        )


def _clear_day(glazing: Glazing, pane_model: str) -> Array:
    """The outputs for a wall in sun from 6 to 18 h."""
    description = describe([Window("", (glazing,))], pane_model)
    inputs = np.repeat(description.start_inputs, _HOUR.size)
    inputs["beam_irradiance"], inputs["diffuse_irradiance"], inputs["incidence_angle"] = 450 * _SUN**2, 120 * _SUN, 0.9
    outdoors_k = 293.15 + 5 * np.cos((_HOUR - 15) * np.pi / 12)
    inputs["outdoor_air_temperature"] = inputs["outdoor_radiant_temperature"] = outdoors_k
    inputs["outdoor_convection_coefficient"] = 10
    bank = Bank(description, inputs, is_compiled=False)
    bank.tolerance_k = 0.1
    return bank.run(3600)


def _stored_heat_ratio(areas_m2: dict[Glazing, float]) -> float:
    by_mass = by_profile = np.zeros(_HOUR.size)
    for glazing in sorted(areas_m2, key=lambda x: -areas_m2[x])[:_MOST_GLAZINGS]:
        exact, transient = _clear_day(glazing, "exact"), _clear_day(glazing, "transient")
        by_mass = by_mass + areas_m2[glazing] * (transient["mean_inner_heat_flux"] - exact["inner_heat_flux"])
        by_profile = by_profile + areas_m2[glazing] * (exact["inner_heat_flux"] - exact["inner_heat_flux_uniform"])
    return float(np.linalg.norm(by_mass) / (np.linalg.norm(by_profile) + 1e-9))


def outlook_of(model: Model, glass: Sequence[Glass]) -> Outlook:
    areas = np.array([x.area_m2 * x.zone_multiplier for x in glass])
    figures = [(x.g, x.g_excess, *x.g_doubt) for x in glass]
    g, excess, less, more = np.average(figures, axis=0, weights=areas).tolist()
    percent = float(-100 * excess / (g + _OTHER_GAINS * floor_area_m2(model) / areas.sum()))
    by_glazing: dict[Glazing, float] = {}
    for x, area_m2 in zip(glass, areas, strict=True):
        by_glazing[x.glazing] = by_glazing.get(x.glazing, 0) + area_m2
    return Outlook(
        g=g,
        g_excess=excess,
        g_excess_range=(excess + less, excess + more),
        cooling_percent=percent,
        stored_heat_ratio=_stored_heat_ratio(by_glazing),
        is_worth_a_run=abs(percent) >= NOTICEABLE_PERCENT,
    )
