"""What the coupling needs to know about each window, worked out from the model before the run."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..thermal.runtime.records import Record


@dataclass(frozen=True)
class Exterior:
    """A window's outdoor side. `convection` is doe-2, mowitt, tarp, simplecombined, fixed or learned."""

    tilt_deg: float
    has_wind: bool
    convection: str
    wall_perimeter_per_area: float
    ground_view: float
    sky_view: float  # for long-wave, before any shading
    facing: Hashable  # equal only for windows that face the same way
    level: Hashable  # and for those at the same height
    has_plain_sky: bool  # its diffuse light is the Perez sky under fixed shading, and the site's ground
    surroundings: tuple[tuple[float, str], ...] = ()  # view factor and temperature schedule
    solar_multiplier: float = 1.0
    solar_schedule: str = ""  # of a further multiplier
    sunlit_schedule: str = ""


@dataclass(frozen=True)
class Control:
    """How a window changes. Its FMU state is `variant` × (2 if it has a shaded state, else 1) + shading."""

    shading: str = ""  # the model's shading type in lower case; blank for none
    rule: str = ""  # a control that can be foreseen: "any time", "night", "window sun" or "horizontal sun"
    schedule: str = ""
    setpoint: float = 0.0  # of the sun
    outdoors_c: tuple[float, float] = (-math.inf, math.inf)  # the air in which it acts; the upper end holds at night
    gate: str = ""  # the schedule that stands in for the outdoor air; see `coupling/model_edits.py`
    has_moving_slats: bool = False
    has_horizontal_slats: bool = True
    shade_longwave_share: float = 0.0  # of the room's long-wave that the window absorbs, by an interior shade
    misplaced_shares: tuple[float, ...] = ()  # see `coupling.timestep.shading.misplaced_share`; by profile angle
    variant_by: str = ""  # "storm", "temperature" or "construction"
    variants: tuple[float | str, ...] = ()  # the value, or construction name, that picks each

    @property
    def reads_outdoor_air(self) -> bool:
        return any(map(math.isfinite, self.outdoors_c))


class FramePart(Record):
    """A frame or a divider. The projections are EnergyPlus's ratios of projecting to face area."""

    is_divider: bool
    area_m2: float
    conductance_w_m2k: float
    emissivity: float
    solar_absorptance: float
    projection_out: float
    projection_in: float


@dataclass(frozen=True)
class WindowPlan:
    name: str
    zone: str
    room_view: Hashable  # equal for windows of one construction in one space, unless the model states view factors
    area_m2: float
    resistance_m2k_w: float  # of all its panes
    exterior: Exterior
    control: Control
    frame: tuple[FramePart, ...] = ()
    gain_name: str = ""  # the zone gain that takes the offset back out of the frame


class FirstAlike(NamedTuple):
    """The number of the first window that faces as a given one does, is at its height, and sees its room."""

    facing: int
    level: int
    room: int


def first_alike(windows: Sequence[WindowPlan], *, has_radiant_heating: bool) -> list[FirstAlike]:
    """A radiant system's heat goes to the surfaces that the model names, so with one, no two windows see one room."""
    seen: dict[Hashable, int] = {}
    found = []
    for i, window in enumerate(windows):
        side = window.exterior
        room = i if has_radiant_heating else (window.room_view, side.facing, window.control)
        keys = side.facing, (side.level, side.has_wind), room
        found.append(FirstAlike(*(seen.setdefault(key, i) for key in enumerate(keys))))
    return found
