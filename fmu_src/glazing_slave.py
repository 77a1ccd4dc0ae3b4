"""The FMI 2.0 co-simulation slave: a thin shell over `glazing_core.thermal.runtime`.

The builder packs this file and that package under names made from a hash of their code, because
pythonfmu runs the first module of a given name for every FMU in a process.
"""

import binascii
import ctypes
import json
import sys
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from pythonfmu import DefaultExperiment, Fmi2Causality, Fmi2Initial, Fmi2Slave, Fmi2Variability, Real, String
from pythonfmu.enums import Fmi2Status

from glazing_core.thermal.runtime.compiled import make_bank
from glazing_core.thermal.runtime.tables import Tables
from glazing_core.thermal.runtime.variables import ANSWERS, INPUTS, OUTPUTS

# pythonfmu runs this file at each instantiation, and then drops a reference to its globals that it
# never took. Without this one the interpreter crashes after some instantiations.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(globals()))

# An exception that reached pythonfmu would lose its text, and leave the instance unsafe to free.
FAULTS = (ArithmeticError, ValueError)

BASE_UNITS = {
    "1": {},
    "K": {"K": "1"},
    "rad": {"rad": "1"},
    "J/m2": {"kg": "1", "s": "-2"},
    "W/m2": {"kg": "1", "s": "-3"},
    "W/(m2.K)": {"kg": "1", "s": "-3", "K": "-1"},
}


class GlazingCore(Fmi2Slave):  # type: ignore[misc]
    """A variable's value reference is its place in INPUTS + OUTPUTS times the window count, plus its window."""

    default_experiment = DefaultExperiment(start_time=0.0, stop_time=86400.0, step_size=600.0)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if "logger" in kwargs and sys.path[0] == self.resources:  # put there at each instantiation
            del sys.path[0]
        self.bank = make_bank(Tables.load(Path(self.resources, "tables.npz")))
        self.flat_inputs = self.bank.inputs.reshape(-1)
        self.input_bytes = self.flat_inputs.data.cast("B")
        self.real_count = len(INPUTS + OUTPUTS) * self.bank.size
        self.last_set: tuple[list[int], Any] = ([], slice(0))
        self.is_initialising = False
        self.last_read: tuple[list[int], list[str], Any] = ([], [], None)

    def setup_experiment(self, start_time: float, stop_time: float | None, tolerance: float | None) -> None:
        if tolerance:
            self.bank.tolerance_k = max(tolerance * 300, 1e-6)  # FMI's tolerance is relative

    def enter_initialization_mode(self) -> None:
        self.is_initialising = True

    def exit_initialization_mode(self) -> None:
        self.is_initialising = False
        try:
            self.bank.initialise()
        except FAULTS as error:
            self.report(error)

    def do_step(self, current_time: float, step_size: float) -> bool:
        try:
            self.bank.step(step_size)
        except FAULTS as error:
            self.report(error)
            return False
        return True

    def report(self, error: Exception) -> None:
        self.log(str(error), Fmi2Status.error)

    def set_real(self, vrs: list[int], values: list[float]) -> None:
        """A master sets and gets the same variables at each step, so their places are worked out once."""
        if vrs != self.last_set[0]:
            self.last_set = vrs, slice(len(vrs)) if vrs == list(range(len(vrs))) else np.array(vrs)
        self.flat_inputs[self.last_set[1]] = values

    def get_real(self, vrs: list[int]) -> list[float]:
        if vrs != self.last_read[0]:
            rows, windows = np.divmod(np.array(vrs, int), self.bank.size)
            wanted, place = np.unique(rows, return_inverse=True)
            names = [(INPUTS + OUTPUTS)[row].name for row in wanted]
            read = ANSWERS if set(names) <= set(ANSWERS) else names  # these come ready made
            place = np.array([read.index(name) for name in names], int)[place]
            self.last_read = vrs, read, place * self.bank.size + windows
        _, names, places = self.last_read
        try:
            if self.is_initialising and max(vrs, default=0) >= self.flat_inputs.size:
                self.bank.initialise()
            return self.bank.read(names).take(places).tolist()
        except FAULTS as error:
            self.report(error)
            return [float("nan")] * len(vrs)

    def set_string(self, vrs: list[int], values: list[str]) -> None:
        """`packed_inputs`: the first inputs of all windows at once. pythonfmu takes ten times as long to
        pass them as Reals, since it makes two Python objects of each."""
        packed = binascii.a2b_hex(values[0])
        self.input_bytes[: len(packed)] = packed

    def get_string(self, vrs: list[int]) -> list[str]:
        """`packed_answers`, likewise."""
        return [self.bank.read(ANSWERS).data.hex() if vr > self.real_count else "" for vr in vrs]

    def _get_fmu_state(self) -> dict[str, Any]:
        return self.bank.save()

    def _set_fmu_state(self, state: dict[str, Any]) -> None:
        self.bank.restore(state)

    @staticmethod
    def _fmu_state_to_bytes(state: dict[str, Any]) -> bytes:
        return json.dumps({name: values.tolist() for name, values in state.items()}).encode()

    @staticmethod
    def _fmu_state_from_bytes(state: bytes) -> dict[str, Any]:
        return {name: np.array(values) for name, values in json.loads(state).items()}

    def register_all(self, is_building: bool) -> None:
        for row, variable in enumerate(INPUTS + OUTPUTS):
            is_input = row < len(INPUTS)
            for i, window in enumerate(self.bank.tables.names):
                real = Real(
                    f"window[{i + 1}].{variable.name}" if is_building else variable.name,
                    description=f"{variable.description} ({window})" if is_building else variable.description,
                    causality=Fmi2Causality.input if is_input else Fmi2Causality.output,
                    initial=None if is_input else Fmi2Initial.calculated,
                    getter=float,
                )
                self.register_variable(real)

    def to_xml(self, model_options: dict[str, str] | None = None) -> Element:
        """Adds the units and initial unknowns that pythonfmu leaves out."""
        about = json.loads(Path(self.resources, "about.json").read_text(encoding="utf-8"))
        self.register_all(about["is_building"])
        if about["is_packed"]:
            for name, causality in (("packed_inputs", Fmi2Causality.input), ("packed_answers", Fmi2Causality.local)):
                text = "For glazing-core's own master: native doubles in hexadecimal"
                variability = Fmi2Variability.discrete
                self.register_variable(
                    String(name, causality=causality, variability=variability, description=text, getter=str)
                )
        root = super().to_xml(model_options or {})
        root.set("description", about["description"])
        for i, real in enumerate(root.iter("Real")):
            real.set("unit", (INPUTS + OUTPUTS)[i // self.bank.size].unit)
        units = Element("UnitDefinitions")
        for name, exponents in BASE_UNITS.items():
            SubElement(SubElement(units, "Unit", name=name), "BaseUnit", exponents)
        root.insert(1, units)
        structure = root.find("ModelStructure")
        initial = SubElement(structure, "InitialUnknowns")
        for output in structure.find("Outputs"):
            SubElement(initial, "Unknown", output.attrib)
            output.set("dependencies", "")  # an output changes only in doStep
        return root
