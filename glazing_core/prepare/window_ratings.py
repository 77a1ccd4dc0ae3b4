"""The glass of each window with the exact model: how far its g is from the built-in model's, and how sure that is."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..coupling.survey import Survey
from ..glazing.unit import Glazing
from ..idf.zone_equipment import zone_multipliers
from ..rating.results import Rating
from ..rating.standards import rate_glazing
from .stages import Preparation

ABSORBED = "Surface Window Total Glazing Layers Absorbed Shortwave Radiation Rate"
_CALMER_M2K_W = 1 / 15 - 1 / 30  # a usual outdoor film, less that in the gale in which NFRC takes U


class WindowRating(NamedTuple):
    """In NFRC's conditions, without shades. `g_excess` is the built-in model's g less the exact one."""

    name: str
    zone: str  # its key
    zone_multiplier: float
    area_m2: float
    glazing: Glazing
    can_store_heat: bool  # split panes cannot
    u_w_m2k: float
    g: float
    alpha: float  # of all its panes
    g_excess: float
    g_uncertainty: tuple[float, float]  # how much smaller and larger the excess could be, where β is a guess


def _uncertainty(glazing: Glazing, rating: Rating) -> tuple[float, float]:
    """Heat moved from a pane's inner face to its outer is a temperature step R·Δβ·I in series, so g falls by U·R·Δβ."""
    steps = np.zeros(2)
    for pane, rated in zip(glazing.panes, rating.panes, strict=True):
        steps += pane.resistance_m2k_w * (np.array(rated.beta_range or [rated.beta]) - rated.beta)
    less, more = (steps / (1 / rating.u_w_m2k + _CALMER_M2K_W)).tolist()
    return min(less, 0.0), max(more, 0.0)


def mean_g_excess(ratings: Sequence[WindowRating]) -> tuple[float, float, float]:
    """By area: the g excess, and the least and the greatest that it could be."""
    figures = [(x.g_excess, *(x.g_excess + more for more in x.g_uncertainty)) for x in ratings]
    excess, least, most = np.average(figures, axis=0, weights=[x.area_m2 * x.zone_multiplier for x in ratings]).tolist()
    return excess, least, most


def window_ratings(prepared: Preparation[Survey]) -> list[WindowRating]:
    """Of the windows that the two runs treat differently."""
    survey, rated, found = prepared.found, cache(rate_glazing), []
    multipliers, done = zone_multipliers(survey.model), set(survey.splits.already_split)
    match_of = {name: match for match, names in prepared.matches.items() for name in names}
    for surveyed in survey.served:
        window, glazing = surveyed.opening, surveyed.glazing
        if window in done or glazing is None:
            continue
        rating = rated(glazing)
        excess, uncertainty = rating.uniform.g - rating.exact.g, _uncertainty(glazing, rating)
        if match := match_of.get(window.name):
            uncertainty = min(match.g_excess_range[0] - excess, 0.0), max(match.g_excess_range[1] - excess, 0.0)
        found.append(
            WindowRating(
                name=window.name,
                zone=window.zone,
                zone_multiplier=multipliers.get(window.zone, 1),
                area_m2=surveyed.glass_area_m2,
                glazing=glazing,
                can_store_heat=surveyed.method == "fmu",
                u_w_m2k=rating.u_w_m2k,
                g=rating.exact.g,
                alpha=sum(pane.alpha for pane in rating.panes),
                g_excess=excess,
                g_uncertainty=uncertainty,
            )
        )
    return found
