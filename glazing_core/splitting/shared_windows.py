"""Windows that must be split because another one is.

A window that stays whole is normally given its own copy of a construction or control that it shares with a split one.
Two things cannot be copied without changing what the model does.
"""

from ..idf.document import Entry
from ..idf.geometry import Opening
from ..windows.constructions import ConstructionReader
from .plan import SplitPlan

_BY_EMS = "its EMS can give it a construction that another window needs split"
_BY_DAYLIGHT = "its daylight control draws the shades of several windows in turn, and another of them is split"


def _follows_daylight(control: Entry) -> bool:
    rule = control.word("shading_control_type")
    is_shared_out = control.word("glare_control_is_active") == "yes" or "glare" in rule or "daylight" in rule
    return is_shared_out and bool(control.text("construction_with_shading_name"))


def tied_windows(library: ConstructionReader, to_split: list[Opening], others: list[Opening]) -> dict[Opening, str]:
    """Those of the `others`, each with the reason."""
    splits = SplitPlan(library, to_split)
    tied: dict[Opening, str] = {}
    joining = splits.able
    while joining:
        changing = {x for opening in joining for x in (*splits.constructions(opening), *splits.controls(opening))}
        found = {}
        for opening in (x for x in others if x not in tied):
            if splits.swaps(opening) and changing.intersection(splits.constructions(opening)):
                found[opening] = _BY_EMS
            elif any(map(_follows_daylight, changing.intersection(splits.controls(opening)))):
                found[opening] = _BY_DAYLIGHT
        tied |= found
        joining = list(found)
    return tied
