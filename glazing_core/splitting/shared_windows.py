"""Windows that must be split because another one is.

A window that stays whole is normally given its own copy of a construction or control that it shares with a split one.
Two things cannot be copied without changing what the model does.
"""

from ..idf.geometry import Opening
from ..notes import Note
from ..windows.model_windows import ModelWindows
from ..windows.shading_controls import ShadingControl
from .plan import SplitPlan

_BY_EMS = Note("shared_by_ems", "", "EMS can give it a construction that another window needs with split panes.")
_BY_DAYLIGHT = Note("shared_control", "", "Its daylight control also draws the shade of a window with split panes.")


def _follows_daylight(control: ShadingControl) -> bool:
    is_shared_out = control.reacts_to_glare or "glare" in control.rule or "daylight" in control.rule
    return is_shared_out and bool(control.shaded_construction)


def tied_windows(windows: ModelWindows, to_split: list[Opening], others: list[Opening]) -> dict[Opening, Note]:
    """Those of the `others`, each with the reason."""
    tied: dict[Opening, Note] = {}
    joining = SplitPlan(windows, to_split).able
    while joining:
        constructions = {x for opening in joining for x in windows.constructions(opening)}
        controls = {x for opening in joining for x in windows.controls(opening)}
        found = {}
        for opening in (x for x in others if x not in tied):
            if windows.swaps(opening) and constructions.intersection(windows.constructions(opening)):
                found[opening] = _BY_EMS
            elif any(map(_follows_daylight, controls.intersection(windows.controls(opening)))):
                found[opening] = _BY_DAYLIGHT
        tied |= found
        joining = list(found)
    return tied
