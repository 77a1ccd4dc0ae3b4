"""The variables and units of an FMU's modelDescription.xml: FMI 2.0, sections 2.2.2, 2.2.7 and 2.2.8.

pythonfmu writes the rest. It would leave out units and initial unknowns, and take seconds over a building's variables.
"""

import re
from itertools import product
from xml.etree.ElementTree import Element, SubElement, fromstring, indent, tostring

from ..thermal.runtime.bank import Description
from ..thermal.runtime.variables import INPUTS, OUTPUTS

SHARED_MEMORY = "shared_memory"

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_BASE_UNITS: dict[str, dict[str, str]] = {
    "1": {},
    "K": {"K": "1"},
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
    """Its value reference is its place in the list."""
    named = {"name": name, "valueReference": str(len(variables)), "description": description}
    return SubElement(variables, "ScalarVariable", named | kind)


def _add_reals(variables: Element, tables: Description, *, is_building: bool) -> None:
    """Each quantity for all windows in turn, as the slave expects."""
    for (quantity, about), (i, window) in product((INPUTS | OUTPUTS).items(), enumerate(tables.names)):
        name = f"window[{i + 1}].{quantity}" if is_building else quantity
        text = f"{about.description} ({window})" if is_building else about.description
        if quantity in INPUTS:
            start = f"{tables.start_inputs[quantity][i]:.16g}"
            SubElement(_add_variable(variables, name, text, causality="input"), "Real", start=start, unit=about.unit)
        else:
            output = _add_variable(variables, name, text, causality="output", initial="calculated")
            SubElement(output, "Real", unit=about.unit)


def _add_unknowns(structure: Element, variables: Element) -> None:
    outputs, initial = SubElement(structure, "Outputs"), SubElement(structure, "InitialUnknowns")
    for index, variable in enumerate(variables, start=1):
        if variable.get("causality") == "output":
            SubElement(outputs, "Unknown", index=str(index), dependencies="")  # an output changes only in doStep
            SubElement(initial, "Unknown", index=str(index))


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
    _add_unknowns(structure, variables)
    indent(root, "\t")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'.encode()
