"""9.3 to 9.4: most energy outputs are renamed, and the diagnostics become one object."""

from .draft import Draft, Item
from .step import Step, blank_meant


def _yes_or_no(draft: Draft, debugging: Item) -> None:
    for key, value in debugging.fields.items():
        debugging.fields[key] = "Yes" if str(value).partition(".")[0] == "1" else "No"


def _merge_diagnostics(draft: Draft, diagnostics: Item) -> None:
    first = draft.all("Output:Diagnostics")[0]
    if diagnostics is not first:
        first.surplus += [*diagnostics.fields.values(), *diagnostics.surplus]
        draft.remove(diagnostics)


def _renumber_mode(draft: Draft, tradeoffs: Item) -> None:
    if tradeoffs.word("override_mode") == "mode05":
        tradeoffs.fields["override_mode"] = "Mode06"


def _tables_hold_fan_heat(draft: Draft, unit: Item) -> None:
    unit.fields["fan_heat_included_in_lookup_tables"] = "Yes"


def _warn_of_api(draft: Draft, plugin: Item) -> None:
    draft.note(plugin, "from 9.4 each call of the Python API takes a state. The plugin's own code is not upgraded.")


STEP = Step(
    old=(9, 3),
    new=(9, 4),
    rules={
        "Controller:WaterCoil": blank_meant("maximum_actuated_flow", 0),
        "Fan:SystemModel": blank_meant("design_electric_power_consumption", 0),
        "Output:DebuggingData": _yes_or_no,
        "Output:Diagnostics": _merge_diagnostics,
        "PerformancePrecisionTradeoffs": _renumber_mode,
        "PythonPlugin:Instance": _warn_of_api,
        "ZoneHVAC:HybridUnitaryHVAC": _tables_hold_fan_heat,
    },
    types={"ZoneProperty:UserViewFactors:bySurfaceName": "ZoneProperty:UserViewFactors:BySurfaceName"},
    fields={
        "Curve:DoubleExponentialDecay": {"coefficient3_c4": "coefficient4_c4", "coefficient3_c5": "coefficient5_c5"},
        "Meter:Custom": {"fuel_type": "resource_type"},
        "Meter:CustomDecrement": {"fuel_type": "resource_type"},
    },
    choices={"FuelOil#1": "FuelOilNo1", "FuelOil#2": "FuelOilNo2"},
    regrouped=["Output:Diagnostics", "PythonPlugin:SearchPaths", "PythonPlugin:Variables"],
    unused={"ZoneHVAC:HybridUnitaryHVAC": ["number_of_operating_modes"]},
)
