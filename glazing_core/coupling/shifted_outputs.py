"""Which of EnergyPlus's outputs the offset moves from their true values."""

import re
from collections.abc import Iterator, Sequence

from ..idf.document import Model
from ..idf.geometry import Opening
from ..notes import Note

_SHIFTED = re.compile(
    r"surface outside face (temperature|outdoor air (dry|wet)bulb|.*convection|.*thermal radiation|heat emission)"
    r"|surface window (thermochromic layer temperature|(front|back) face temperature)|afn zone (infil|ventil)"
)
_SHIFTED_BY_FRAMES = re.compile(
    r"surface window (inside face )?(frame|divider)|surface window (heat (gain|loss)|net heat transfer)"
    r"|(zone|enclosure) windows total heat|(zone|space) (other equipment|total internal (convective|total))"
)
ANY_SHIFTED = f"{_SHIFTED.pattern}|{_SHIFTED_BY_FRAMES.pattern}"
_PATTERN = re.compile(r"[*+?|\[(]")  # in a key, which EnergyPlus then takes for a regular expression
_TABLES = ("Output:Table:Monthly", "Output:Table:Annual")

FILE = "shifted-outputs.txt"
_TEXT = """\
In this run the exact model acts by shifting the outdoor air temperature of each window below. Loads, energy,
sizes, comfort, daylight, transmitted sun and the glass's inner face are true. These outputs are NOT:

Of each of these windows
  Surface Outside Face Temperature
  Surface Outside Face Outdoor Air Drybulb and Wetbulb Temperature
  Surface Outside Face Convection ..., ... Thermal Radiation ... and Heat Emission ...; the heat emissions report
  Surface Window Front and Back Face Temperature; Surface Window Thermochromic Layer Temperature
Of a zone in which one of them is an AirflowNetwork opening
  AFN Zone Infiltration ... and AFN Zone Ventilation ... heat gains and losses
Of a window with a frame or dividers
  Surface Window Frame ... and Divider ..., with their condensation flags
  Surface Window Heat Gain, Heat Loss and Net Heat Transfer
Of its zone, where the frame's true heat is made up by an OtherEquipment object without fuel
  Zone Windows Total Heat Gain and Loss; Zone Other Equipment ...; Zone Total Internal ... Heating
  The windows' and the equipment's shares in the sensible heat gain and component load reports

`glazing run --fluxes` writes the true outer face and heat fluxes. A model from `glazing export --method split` has
no shifted outputs.

Windows
"""


def _has_frame(window: Opening) -> bool:
    return bool(window.entry.text("frame_and_divider_name"))


def shifted_by(windows: Sequence[Opening], key: str, variable: str) -> Iterator[Opening]:
    """The windows whose offset changes this output variable of theirs, or of their zone. Both are in lower case."""
    is_direct = bool(_SHIFTED.match(variable))
    if variable.startswith("afn") and windows:
        opened = windows[0].entry.model.by("surface_name", "AirflowNetwork:MultiZone:Surface")
        windows = [window for window in windows if window.key in opened]
    for window in windows if is_direct or _SHIFTED_BY_FRAMES.match(variable) else ():
        places = window.key, window.zone, window.base.word("space_name"), "*", ""
        if key in places and (is_direct or _has_frame(window)):
            yield window


def _requested(model: Model) -> Iterator[tuple[str, str]]:
    for entry in model.all("Output:Variable", "Output:Table:TimeBins"):
        yield entry.word("key_value"), entry.text("variable_name")
    for table in model.all(*_TABLES):
        for group in table.groups:
            yield from (("*", str(value)) for field, value in group.items() if field.startswith("variable_or_meter"))


def shifted_requests(model: Model, windows: Sequence[Opening]) -> list[Note]:
    """A warning, if the model asks for outputs that the offset of these windows shifts."""
    asked = {
        variable: None
        for key, variable in _requested(model)
        if any(any(shifted_by(windows, x, variable.lower())) for x in (key, "*" if _PATTERN.search(key) else key))
    }
    text = f"The model asks for this output, but it is shifted in the co-simulation and so is not true. See {FILE}."
    return [Note("output_shifted", variable, text) for variable in asked]


def shifted_text(windows: Sequence[Opening]) -> str:
    return _TEXT + "".join(f"  {x.name}{' (with a frame)' if _has_frame(x) else ''}\n" for x in windows)
