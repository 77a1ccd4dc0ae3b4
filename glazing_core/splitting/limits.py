"""What EnergyPlus allows of split panes in a window. The rules are those of its input checks and its window code."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import located
from ..idf.document import Entry
from ..idf.geometry import Opening
from ..notes import Note
from ..windows.frames import frame_of
from ..windows.model_windows import ModelWindows
from ..windows.read_glass import NotCoupled, clean_share, conduction, emissivities

MOST_PANES = 4


class Limit(NamedTuple):
    code: str
    text: str
    most_panes: int = MOST_PANES
    keeps_inner_pane: bool = False
    keeps_faces: bool = False  # no void may be the first or the last pane

    @property
    def reason(self) -> Note:
        return Note(self.code, "", self.text)

    def bars(self, position: int, count: int, beta_over_alpha: float) -> bool:
        """Whether the pane at this position, from 0, must stay whole however few others are split."""
        is_inner = position == count - 1
        exposes_void = is_inner if beta_over_alpha >= 0.5 else position == 0
        return (self.keeps_inner_pane and is_inner) or (self.keeps_faces and exposes_void)


ANY_WINDOW = Limit("too_many_panes", f"EnergyPlus takes at most {MOST_PANES} panes, and a split pane counts as two.")
SWAPPED = Limit("shared_by_ems", "EMS also puts this construction in a window whose panes cannot be split.", 0)
# With a storm window on, EnergyPlus 25.2 reads one gap and one pane too few, and uses those of the last window that it
# solved. A weld there, in any window of the model, takes the storm window's gap away.
_STORM = Limit("storm_window", "The model has a storm window, and EnergyPlus gets that wrong beside split panes.", 0)
_AIRFLOW = Limit(
    "airflow_window",
    "EnergyPlus takes at most 3 panes in an airflow window, with the flow beside the innermost.",
    3,
    keeps_inner_pane=True,
)
# Double glazing could be split into triple, but that alone changes the loads by more than the correction does.
_BETWEEN = Limit(
    "shade_between_panes", "EnergyPlus's formulas for a shade between panes change with the number of panes.", 0
)
_SUSPENDED = Limit(
    "suspended_divider",
    "EnergyPlus finds the sun on a suspended divider from the first and the last pane, so these must be real glass.",
    keeps_faces=True,
)


def require_exterior(opening: Opening) -> None:
    """Neither method serves the others."""
    if opening.is_tubular:
        raise NotCoupled("tubular_device", "EnergyPlus has its own heat balance for a tubular daylighting device.")
    if not opening.is_exterior:
        raise NotCoupled("interzone", "The window does not face the outdoor air.")


def window_limits(windows: ModelWindows, opening: Opening) -> Iterator[Limit]:
    if windows.storm_windows:
        yield _STORM
    if windows.model.find(opening.name, "WindowProperty:AirflowControl"):
        yield _AIRFLOW
    if any(x.shading_type.startswith("between") for x in windows.controls(opening)):
        yield _BETWEEN
    with located(frame := frame_of(opening)):
        if frame and frame.word("divider_type") == "suspended" and frame.number("divider_width") > 0:
            yield _SUSPENDED


def material_limit(glasses: list[Entry], *, would_lose_dirt: bool) -> Note | None:
    """Why a layer must stay whole. `glasses` are its one glass, or those of its thermochromic group."""
    if len({(conduction(glass), emissivities(glass)) for glass in glasses}) > 1:
        return Note("thermochromic", "", "The glasses of its thermochromic layer differ in thickness or emissivity.")
    is_dirty = (clean_share(x) < 1 and x.word("optical_data_type") != "spectralaverage" for x in glasses)
    if would_lose_dirt and any(is_dirty):
        return Note("dirt", "", "EnergyPlus applies a dirt factor to the first layer only, so a split would lose it.")
    return None
