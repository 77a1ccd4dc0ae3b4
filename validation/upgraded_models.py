"""The reference buildings of an older engine, upgraded, against the bundled engine's own."""

import re
from pathlib import Path

from glazing_core.idf.document import Model

from .model_difference import differences

MODELS = Path("pyenergyplus", "data", "model")
BUNDLED = (25, 2)
# By object type and field. Each is an edit that EnergyPlus's authors made by hand, in place of their own rule.
EXPLAINED = {
    # They share two tables among all exchangers. The rule makes two for each; the values are compared below.
    "HeatExchanger:AirToAir:SensibleAndLatent": r"sensible_effectiveness_of_\w+_curve_name",
    "Table:Lookup": r"\*",
    "Table:IndependentVariable": r"\*",
    "Table:IndependentVariableList": r"independent_variable_name\[0\]",
    # They left this blank, which is Yes. The rule gives No, as 23.2 behaved.
    "ZoneHVAC:PackagedTerminalAirConditioner": "no_load_supply_air_flow_rate_control_set_to_low_speed",
}
# They connected the small office's water heater to its loop, which changes its energy. We keep it apart, as it was.
SMALL_OFFICE = ("WaterHeater:Mixed", "Branch", "Pipe:Adiabatic", "PlantEquipmentList")


def unexplained(ours, theirs):
    rows = [row for row in differences(ours, theirs) if not re.fullmatch(EXPLAINED.get(row[0], ""), row[2])]
    return [
        row for row in rows if not (theirs.path.name.startswith("ASHRAE901_OfficeSmall") and row[0] in SMALL_OFFICE)
    ]


SURFACE = "BuildingSurface:Detailed, Wall {}, Wall, Brick, Room, Outdoors, , , , , 4, 0,0,3, 0,0,0, 5,0,0, 5,0,3;\n"


def idf(version, text):
    return Model(Path("model.idf"), f"Version, {version};\n{text}")


def large_model():
    """3 MB at the oldest version, in which every object has to be rewritten."""
    window = "Window, W{0}, Glass, Wall {0}, C{0};\nWindowProperty:ShadingControl, C{0}, InteriorShade, S, AlwaysOn;\n"
    remarks = "    ! A line of remarks such as exports write for each field\n" * 8
    return idf("8.9", "".join(SURFACE.format(i) + remarks + window.format(i) for i in range(4500)))
