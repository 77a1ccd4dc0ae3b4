"""An FMU's modelDescription.xml: FMI 2.0, section 2.2.

For its own FMU, pythonfmu writes all but the variables and units. It would leave out units and initial unknowns, and
take seconds over a building's variables.
"""

import math
import re
from itertools import product
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, fromstring, indent, tostring

from ..glazing.unit import SIZES_M
from ..thermal.runtime.bank import Description
from ..thermal.runtime.variables import FIRST_TEMPERATURE, INPUTS, OUTPUTS
from ..thermal.series import temperature_outputs


class Parameter(NamedTuple):
    unit: str
    description: str
    least: float
    most: float
    hint: str


SHARED_MEMORY = "shared_memory"
# Of the native FMU. Their value references leave room for more outputs.
FIRST_PARAMETER = 2**30
PARAMETERS = {
    "tilt": Parameter("rad", "Slope: 0 for a flat skylight, pi/2 for a wall", 0, math.pi, "angles are in radians"),
    "height": Parameter("m", "Height of the glass, up its slope", *SIZES_M, "lengths are in metres"),
    "width": Parameter("m", "Width of the glass", *SIZES_M, "lengths are in metres"),
}

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_BASE_UNITS: dict[str, dict[str, str]] = {
    "1": {},
    "K": {"K": "1"},
    "m": {"m": "1"},
    "rad": {"rad": "1"},
    "J/m2": {"kg": "1", "s": "-2"},
    "W/m2": {"kg": "1", "s": "-3"},
    "W/(m2.K)": {"kg": "1", "s": "-3", "K": "-1"},
}


def xml_text(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def _units() -> Element:
    units = Element("UnitDefinitions")
    for name, exponents in _BASE_UNITS.items():
        SubElement(SubElement(units, "Unit", name=name), "BaseUnit", exponents)
    return units


def _add_variable(variables: Element, name: str, description: str, **kind: str) -> Element:
    """Its value reference is its place in the list, unless one is given."""
    named = {"name": name, "valueReference": str(len(variables)), "description": description}
    return SubElement(variables, "ScalarVariable", named | kind)


def _labels(quantity: str, description: str, i: int, window: str, *, is_building: bool) -> tuple[str, str]:
    return (f"window[{i + 1}].{quantity}", f"{description} ({window})") if is_building else (quantity, description)


def _add_reals(variables: Element, tables: Description, *, is_building: bool) -> None:
    """Each quantity for all windows in turn, as the slave expects."""
    for (quantity, about), (i, window) in product((INPUTS | OUTPUTS).items(), enumerate(tables.names)):
        name, text = _labels(quantity, about.description, i, window, is_building=is_building)
        if quantity in INPUTS:
            start = f"{tables.start_inputs[quantity][i]:.16g}"
            SubElement(_add_variable(variables, name, text, causality="input"), "Real", start=start, unit=about.unit)
        else:
            output = _add_variable(variables, name, text, causality="output", initial="calculated")
            SubElement(output, "Real", unit=about.unit)
    if not is_building:
        _add_temperatures(variables, tables)


def _add_temperatures(variables: Element, tables: Description) -> None:
    for x in temperature_outputs(tables):
        kind = {"valueReference": str(FIRST_TEMPERATURE + x.place), "causality": "output", "initial": "calculated"}
        SubElement(_add_variable(variables, x.name, x.description, **kind), "Real", unit="K")


def _add_parameters(variables: Element, tables: Description, *, is_building: bool) -> None:
    """They are tunable, since OpenModelica sets parameters only after initialisation."""
    mountings = tables.windows["mounting"]
    starts = {
        "tilt": mountings["tilt_deg"] * (math.pi / 180),
        "height": mountings["height_m"],
        "width": mountings["width_m"],
    }
    for place, ((quantity, about), (i, window)) in enumerate(product(PARAMETERS.items(), enumerate(tables.names))):
        labels = _labels(quantity, about.description, i, window, is_building=is_building)
        reference = str(FIRST_PARAMETER + place)
        variable = _add_variable(
            variables, *labels, valueReference=reference, causality="parameter", variability="tunable"
        )
        values = {"start": starts[quantity][i], "min": about.least, "max": about.most}
        SubElement(variable, "Real", {key: repr(float(value)) for key, value in values.items()}, unit=about.unit)


def _add_unknowns(structure: Element, variables: Element, count: int, *, follows_inputs: bool = False) -> None:
    """Of `count` windows. An output follows its own window's inputs at once, or else changes only in doStep."""
    outputs, initial = SubElement(structure, "Outputs"), SubElement(structure, "InitialUnknowns")
    for place in (i for i, variable in enumerate(variables) if variable.get("causality") == "output"):
        inputs = range(place % count + 1, len(INPUTS) * count + 1, count) if follows_inputs else ()
        SubElement(outputs, "Unknown", index=str(place + 1), dependencies=" ".join(map(str, inputs)))
        SubElement(initial, "Unknown", index=str(place + 1))


def _as_file(root: Element) -> bytes:
    indent(root, "\t")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'.encode()


def completed(xml: bytes, tables: Description, description: str, *, is_building: bool, is_shared: bool) -> bytes:
    """`xml` is pythonfmu's, of a slave that has registered no variables."""
    root = fromstring(xml)
    root.set("description", xml_text(description))
    root.insert(1, _units())  # after CoSimulation
    (variables,), (structure,) = root.findall("ModelVariables"), root.findall("ModelStructure")
    _add_reals(variables, tables, is_building=is_building)
    if is_shared:
        text = "For glazing-core's own master: the addresses of its inputs and outputs"
        addresses = _add_variable(variables, SHARED_MEMORY, text, causality="input", variability="discrete")
        SubElement(addresses, "String", start="")
    _add_unknowns(structure, variables, tables.names.size)
    return _as_file(root)


def native_description(
    tables: Description, guid: str, description: str, *, is_building: bool, stores_heat: bool
) -> bytes:
    """Without stored heat the outputs are functions of the inputs, and so the FMU is for Model Exchange too."""
    root = Element("fmiModelDescription", fmiVersion="2.0", modelName="GlazingCore", guid=guid)
    root.attrib |= {"description": xml_text(description), "generationTool": "glazing-core"}
    root.attrib |= {"variableNamingConvention": "structured", "numberOfEventIndicators": "0"}
    abilities = ("canNotUseMemoryManagementFunctions", "canGetAndSetFMUstate", "canSerializeFMUstate")
    shared = {"modelIdentifier": "glazing_core"} | dict.fromkeys(abilities, "true")
    if not stores_heat:
        SubElement(root, "ModelExchange", shared, completedIntegratorStepNotNeeded="true")
    SubElement(root, "CoSimulation", shared, canHandleVariableCommunicationStepSize="true")
    root.append(_units())
    SubElement(SubElement(root, "LogCategories"), "Category", name="logStatusError")
    SubElement(root, "DefaultExperiment", startTime="0.0", stopTime="86400.0", stepSize="600.0")
    variables = SubElement(root, "ModelVariables")
    _add_reals(variables, tables, is_building=is_building)
    _add_parameters(variables, tables, is_building=is_building)
    _add_unknowns(SubElement(root, "ModelStructure"), variables, tables.names.size, follows_inputs=not stores_heat)
    return _as_file(root)
