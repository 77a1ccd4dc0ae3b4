"""What EnergyPlus allows of split panes in a window. The rules are those of its input checks and its window code."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import located
from ..idf.document import Entry
from ..idf.geometry import Opening
from ..windows.exposure import Site
from ..windows.read_glass import NotCoupled, clean_share, conduction, emissivities

MOST_PANES = 4


class Limit(NamedTuple):
    reason: str
    most_panes: int = MOST_PANES
    keeps_inner_pane: bool = False
    keeps_faces: bool = False  # no void may be the first or the last pane

    def bars(self, position: int, count: int, beta_over_alpha: float) -> bool:
        """Whether the pane at this position, from 0, must stay whole however few others are split."""
        is_inner = position == count - 1
        exposes_void = is_inner if beta_over_alpha >= 0.5 else position == 0
        return (self.keeps_inner_pane and is_inner) or (self.keeps_faces and exposes_void)


ANY_WINDOW = Limit(f"EnergyPlus takes at most {MOST_PANES} panes, and a split pane counts as two")
# With a storm window on, EnergyPlus 25.2 reads one gap and one pane too few, and uses those of the last window that it
# solved. A weld there, in any window of the model, takes the storm window's gap away.
_STORM = Limit("the model has a storm window, to which EnergyPlus would give a split pane's weld as its gap", 0)
_AIRFLOW = Limit(
    "EnergyPlus takes at most 3 panes in an airflow window, with the flow beside the innermost",
    3,
    keeps_inner_pane=True,
)
# Double glazing could be split into triple, but that alone changes the loads by more than the correction does.
_BETWEEN = Limit("EnergyPlus's formulas for a shade or blind between panes change with the number of panes", 0)
_SUSPENDED = Limit(
    "EnergyPlus finds a suspended divider's sun from the first and the last pane, so neither can be a void",
    keeps_faces=True,
)


def require_splittable(opening: Opening) -> None:
    if opening.is_tubular:
        raise NotCoupled("it is part of a tubular daylighting device, for which EnergyPlus takes a single pane only")
    if not opening.is_exterior:
        raise NotCoupled(
            "it is an interzone window or does not face outdoor air, so EnergyPlus has no outdoor side to shift; and "
            "its panes hold one β/α, which cannot be right for light from both sides"
        )


def window_limits(site: Site, opening: Opening) -> Iterator[Limit]:
    model, name = site.model, opening.name.lower()
    if site.storm_windows:
        yield _STORM
    if model.find(name, "WindowProperty:AirflowControl"):
        yield _AIRFLOW
    if any(x.word("shading_type").startswith("between") for x in site.shading_controls.get(name, [])):
        yield _BETWEEN
    frame = model.find(opening.entry.text("frame_and_divider_name"), "WindowProperty:FrameAndDivider")
    with located(frame):
        if frame and frame.word("divider_type") == "suspended" and frame.number("divider_width") > 0:
            yield _SUSPENDED


def material_limit(glasses: list[Entry], *, would_lose_dirt: bool) -> str:
    """Why a layer must stay whole, or nothing. `glasses` are its one glass, or those of its thermochromic group."""
    if len({(conduction(glass), emissivities(glass)) for glass in glasses}) > 1:
        return "EnergyPlus switches one layer only, and its thermochromic glasses differ in thickness or emissivity"
    is_dirty = (clean_share(x) < 1 and x.word("optical_data_type") != "spectralaverage" for x in glasses)
    if would_lose_dirt and any(is_dirty):
        return "EnergyPlus applies a dirt factor to the first pane only, which would be the void"
    return ""
