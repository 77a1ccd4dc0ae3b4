"""Three ways to step a building's FMU, behind one interface. Values are [variable, window] arrays."""

import binascii
import ctypes
import os
import tempfile
import zipfile
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import SimulationError
from ..thermal.runtime.tables import Array, Tables
from ..thermal.runtime.variables import ANSWERS, INPUTS
from .unpacking import plain_place


class Master(ABC):
    """Fill `inputs`, call `restart` once, then `step`, which fills `outputs` with the ANSWERS.

    Both arrays stay in place. After a restart only the first `changing` inputs need be sent.
    """

    inputs: Array
    outputs: Array

    def __init__(self, fmu: Path, tolerance_k: float, changing: int = len(INPUTS)) -> None:
        self._tolerance_k, self._changing = tolerance_k, changing
        self._time = self._marked_time = 0.0
        self._marked: Any = None
        place = plain_place(fmu.parent) if isinstance(self, PyfmiMaster) else fmu.parent
        self._folder = tempfile.TemporaryDirectory(dir=place, prefix=".fmu-", ignore_cleanup_errors=True)
        with zipfile.ZipFile(fmu) as archive:
            archive.extractall(self._folder.name)
        self._open(fmu, Path(self._folder.name))

    @abstractmethod
    def _open(self, fmu: Path, folder: Path) -> None: ...

    @abstractmethod
    def restart(self) -> None:
        """Begin again, in the steady state of `inputs`."""

    @abstractmethod
    def step(self, step_s: float) -> None: ...

    @abstractmethod
    def mark(self) -> None:
        """Remember the present state."""

    @abstractmethod
    def rewind(self) -> None:
        """Go back to the remembered state."""

    def close(self) -> None:
        self._folder.cleanup()

    def _references(self, by_name: dict[str, int]) -> list[Any]:
        """The value references of the inputs and of the outputs, each as [variable, window]."""
        windows = range(1, 1 + sum(name.endswith(f".{INPUTS[0].name}") for name in by_name))
        groups = [variable.name for variable in INPUTS], ANSWERS
        references = [
            np.array([[by_name[f"window[{i}].{x}"] for i in windows] for x in names], np.uint32) for names in groups
        ]
        self.inputs, self.outputs = (np.zeros(x.shape) for x in references)
        return references


class DirectMaster(Master):
    """The slave's own code on the FMU's tables, without FMI."""

    def _open(self, fmu: Path, folder: Path) -> None:
        from ..thermal.runtime.compiled import make_bank

        self._bank = make_bank(Tables.load(folder / "resources" / "tables.npz"))
        self._bank.tolerance_k = self._tolerance_k
        self.inputs, self.outputs = self._bank.inputs.copy(), np.zeros((len(ANSWERS), self._bank.size))

    def restart(self) -> None:
        self._bank.inputs[:] = self.inputs
        self._bank.initialise()

    def step(self, step_s: float) -> None:
        self._bank.inputs[:] = self.inputs
        self._bank.step(step_s)
        self.outputs[:] = self._bank.read(ANSWERS)

    def mark(self) -> None:
        self._marked = self._bank.save()

    def rewind(self) -> None:
        self._bank.restore(self._marked)


class FmpyMaster(Master):
    def _open(self, fmu: Path, folder: Path) -> None:
        from fmpy import fmi2, read_model_description

        description = read_model_description(fmu, validate=False)
        self._slave = slave = fmi2.FMU2Slave(
            guid=description.guid, unzipDirectory=folder, modelIdentifier=description.coSimulation.modelIdentifier
        )
        self._log: list[str] = []
        self._callbacks = callbacks = fmi2.fmi2CallbackFunctions()
        callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(lambda *fields: self._log.append(fields[-1].decode()))
        callbacks.allocateMemory = fmi2.defaultCallbacks.allocateMemory
        callbacks.freeMemory = fmi2.defaultCallbacks.freeMemory
        # Not a URI, but a path from the run's folder, which is the working one: pythonfmu decodes %20 and nothing
        # else, and on Windows takes the path in the ANSI code page.
        resources = os.path.relpath(folder / "resources")
        slave.component = slave.fmi2Instantiate(
            b"windows",
            fmi2.fmi2CoSimulation,
            slave.guid.encode(),
            resources.encode(),
            ctypes.byref(callbacks),
            False,
            True,
        )
        if slave.component is None:
            raise SimulationError(f"the FMU could not be loaded: {' '.join(self._log)} Try --master direct.")

        by_name = {variable.name: variable.valueReference for variable in description.modelVariables}
        references = self._references(by_name)[0]
        pointers = [np.ctypeslib.as_ctypes(array.reshape(-1)) for array in (references, self.inputs)]
        self._all_inputs = slave.component, pointers[0], references.size, pointers[1]
        slave.fmi2GetReal(*self._all_inputs)
        # Each step goes through the packed variables, and through the library's functions as FMPy has
        # typed them. Reals, or FMPy's wrappers, would each double its cost.
        self._sent, self._received = self.inputs[: self._changing].data, self.outputs.data.cast("B")
        self._text: Any = (ctypes.c_char_p * 1)()
        self._set, self._get = (
            (slave.component, (ctypes.c_uint * 1)(by_name[name]), 1, self._text)
            for name in ("packed_inputs", "packed_answers")
        )
        self._calls = slave.dll.fmi2SetString, slave.dll.fmi2DoStep, slave.dll.fmi2GetString

    def restart(self) -> None:
        self._slave.reset()
        self._slave.setupExperiment(tolerance=self._tolerance_k / 300, startTime=0.0)
        self._slave.enterInitializationMode()
        self._slave.fmi2SetReal(*self._all_inputs)
        self._slave.exitInitializationMode()
        self._time = 0.0

    def step(self, step_s: float) -> None:
        set_string, do_step, get_string = self._calls
        self._text[0] = binascii.b2a_hex(self._sent)
        if set_string(*self._set) or do_step(self._get[0], self._time, step_s, 0) or get_string(*self._get):
            raise SimulationError(f"the FMU failed: {' '.join(self._log)}")
        self._received[:] = binascii.a2b_hex(self._text[0])
        self._time += step_s

    def mark(self) -> None:
        if self._marked is not None:
            self._slave.freeFMUstate(self._marked)
        self._marked, self._marked_time = self._slave.getFMUstate(), self._time

    def rewind(self) -> None:
        self._slave.setFMUstate(self._marked)
        self._time = self._marked_time


class PyfmiMaster(Master):
    def _open(self, fmu: Path, folder: Path) -> None:
        from pyfmi import load_fmu

        self._model = model = load_fmu(str(folder), kind="CS", log_level=0, allow_unzipped_fmu=True)
        references = self._references({name: x.value_reference for name, x in model.get_model_variables().items()})
        self._set, self._get = (x.reshape(-1) for x in references)
        self.inputs.flat[:] = model.get_real(self._set)

    def restart(self) -> None:
        self._model.reset()
        self._model.setup_experiment(tolerance_defined=True, tolerance=self._tolerance_k / 300, start_time=0.0)
        self._model.enter_initialization_mode()
        self._model.set_real(self._set, self.inputs.reshape(-1))
        self._model.exit_initialization_mode()
        self._time = 0.0

    def step(self, step_s: float) -> None:
        self._model.set_real(self._set, self.inputs.reshape(-1))
        if self._model.do_step(self._time, step_s):
            raise SimulationError("the FMU failed a step. Run with --master direct to see why.")
        self._time += step_s
        self.outputs.flat[:] = self._model.get_real(self._get)

    def mark(self) -> None:
        if self._marked is not None:
            self._model.free_fmu_state(self._marked)
        self._marked, self._marked_time = self._model.get_fmu_state(), self._time

    def rewind(self) -> None:
        self._model.set_fmu_state(self._marked)
        self._time = self._marked_time


MASTERS: dict[str, type[Master]] = {"fmpy": FmpyMaster, "pyfmi": PyfmiMaster, "direct": DirectMaster}
