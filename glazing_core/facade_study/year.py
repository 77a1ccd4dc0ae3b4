"""All the series of one pane model: the centre of the glass, its shadowed part, its edge, and the seat."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import choose, require_range
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from .boundary import Placement, solve_inputs
from .centre import Centre, sunlit_and_shadowed
from .edge import EdgeModel
from .frames import FRAMES
from .seat import Seat, SeatClimate, direct_transmitted_w_m2, seat_climate
from .sun import sunlight
from .weather_steps import SteppedWeather


@dataclass(frozen=True, kw_only=True)
class Brief:
    """All that the user has chosen, but for the glazing and the weather."""

    placement: Placement
    seat: Seat
    pane_model: str
    frame: str
    edge_cover_mm: float
    allowed_k: float | None
    above_c: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "frame", choose("frame", self.frame, FRAMES))
        require_range("the edge cover", self.edge_cover_mm, 1, 150, " mm")
        require_range("the allowed difference", 1 if self.allowed_k is None else self.allowed_k, 1, 500, " K")
        require_range("the temperature to count hours above", self.above_c, -50, 200, " °C")


class Year(NamedTuple):
    """Each difference is [pane, step]: by how much the sunlit centre is warmer than that part."""

    centre: Centre
    shadow_k: Array
    edge_k: Array
    shadowed_edge_k: Array  # the edge inside the frame, where the shadow falls on it too
    seat: SeatClimate

    @property
    def difference_k(self) -> Array:
        """The one that the stress is taken from."""
        return np.maximum(self.shadow_k, self.edge_k)


class Facade:
    """A glazing in its place and its weather."""

    def __init__(self, glazing: Glazing, weather: SteppedWeather, brief: Brief) -> None:
        self.glazing, self.weather, self.brief, placement = glazing, weather, brief, brief.placement
        self._sun = sunlight(weather, placement.azimuth_deg, placement.tilt_deg, placement.ground_reflectance)
        slats = "vertical" if glazing.blind and not glazing.blind.is_horizontal else "horizontal"
        self._inputs = inputs = solve_inputs(weather, self._sun, placement, slats)
        self.irradiance_w_m2 = inputs["beam_irradiance"] + inputs["diffuse_irradiance"]
        self.is_shaded = np.broadcast_to(inputs.get("shade_state", 1.0), weather.time.shape) > 0
        self._edge = EdgeModel(glazing, placement.tilt_deg, FRAMES[brief.frame], brief.edge_cover_mm / 1e3, inputs)
        self._direct_w_m2 = direct_transmitted_w_m2(glazing, inputs)

    def year(self, pane_model: str) -> Year:
        placement, time = self.brief.placement, self.weather.time
        sunlit, shadowed = sunlit_and_shadowed(self.glazing, pane_model, placement.tilt_deg, self._inputs, time)
        edges_c = (self._edge.edges_c(x.means_c, stores_heat=pane_model == "transient") for x in (sunlit, shadowed))
        differences_k = (sunlit.means_c - cooler_c for cooler_c in (shadowed.means_c, *edges_c))
        shadow_k, edge_k, shadowed_edge_k = differences_k
        seat = seat_climate(self.brief.seat, placement, self._sun, sunlit, self._direct_w_m2)
        return Year(sunlit, shadow_k, edge_k, shadowed_edge_k, seat)
