"""Three ways to step a building's FMU, behind one interface. Values are arrays with a record for each window."""

import ctypes
import tempfile
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import SimulationError
from ..thermal.runtime.bank import Bank, Description
from ..thermal.runtime.records import Array
from ..thermal.runtime.variables import INPUTS, OUTPUTS, Outputs
from .model_description import SHARED_MEMORY
from .pythonfmu_faults import plain_place, resource_location


class Master(ABC):
    """Fill `inputs`, call `restart` once, then `step`, which fills `outputs`. Both arrays stay in place."""

    def __init__(self, fmu: Path, tolerance_k: float) -> None:
        self._tolerance_k = tolerance_k
        self._time = self._marked_time = 0.0
        self._marked: Any = None
        place = plain_place(fmu.parent) if isinstance(self, PyfmiMaster) else fmu.parent
        if place is None:
            raise SimulationError(
                "PyFMI can load the FMU only from a path of plain letters and digits. Set TMPDIR to such a folder, or "
                "leave out --master to use FMPy."
            )
        self._folder = tempfile.TemporaryDirectory(dir=place, prefix=".fmu-", ignore_cleanup_errors=True)
        with zipfile.ZipFile(fmu) as archive:
            archive.extractall(self._folder.name)
        self._description = Description.load(Path(self._folder.name, "resources", "tables.npz"))
        self.inputs: Array = self._description.start_inputs.copy()
        self.outputs: Array = np.zeros(self.inputs.size, Outputs.dtype)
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

    def _references(self, by_name: dict[str, int], names: Iterable[str]) -> Array:
        """In the order of the numbers in an array of records."""
        return np.array([by_name[f"window[{i + 1}].{x}"] for i in range(self.inputs.size) for x in names], np.uint32)


class DirectMaster(Master):
    """The slave's own code on the FMU's tables, without FMI."""

    def _open(self, fmu: Path, folder: Path) -> None:
        self._bank = Bank(self._description)
        self._bank.tolerance_k = self._tolerance_k

    def restart(self) -> None:
        self._bank.inputs[:] = self.inputs
        self._bank.initialise()

    def step(self, step_s: float) -> None:
        self._bank.inputs[:] = self.inputs
        self._bank.step(step_s)
        self.outputs[:] = self._bank.outputs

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
        identity = b"windows", fmi2.fmi2CoSimulation, slave.guid.encode(), resource_location(folder)
        slave.component = slave.fmi2Instantiate(*identity, ctypes.byref(callbacks), False, True)  # unseen, with a log
        if slave.component is None:
            raise SimulationError(f"the FMU could not be loaded: {' '.join(self._log)} Try --master direct.")

        by_name = {variable.name: variable.valueReference for variable in description.modelVariables}
        self._shared_memory = by_name[SHARED_MEMORY]
        self._input_references = np.ctypeslib.as_ctypes(self._references(by_name, INPUTS))
        self._do_step = slave.dll.fmi2DoStep  # as FMPy has typed it; its wrapper would double the cost of a step

    def restart(self) -> None:
        slave, values = self._slave, np.ctypeslib.as_ctypes(self.inputs.view(float))
        slave.reset()
        slave.setupExperiment(tolerance=self._tolerance_k / 300, startTime=0.0)
        slave.enterInitializationMode()
        slave.fmi2SetReal(slave.component, self._input_references, len(values), values)
        slave.setString([self._shared_memory], [f"{self.inputs.ctypes.data} {self.outputs.ctypes.data}"])
        slave.exitInitializationMode()
        self._time = 0.0

    def step(self, step_s: float) -> None:
        if self._do_step(self._slave.component, self._time, step_s, 0):
            raise SimulationError(f"the FMU failed: {' '.join(self._log[:1])}")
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
        by_name = {name: variable.value_reference for name, variable in model.get_model_variables().items()}
        self._set, self._get = self._references(by_name, INPUTS), self._references(by_name, OUTPUTS)

    def restart(self) -> None:
        self._model.reset()
        self._model.setup_experiment(tolerance_defined=True, tolerance=self._tolerance_k / 300, start_time=0.0)
        self._model.enter_initialization_mode()
        self._model.set_real(self._set, self.inputs.view(float))
        self._model.set(SHARED_MEMORY, "0 0")
        self._model.exit_initialization_mode()
        self._time = 0.0

    def step(self, step_s: float) -> None:
        self._model.set_real(self._set, self.inputs.view(float))
        if self._model.do_step(self._time, step_s):
            raise SimulationError("the FMU failed a step. Run with --master direct to see why.")
        self._time += step_s
        self.outputs.view(float)[:] = self._model.get_real(self._get)

    def mark(self) -> None:
        if self._marked is not None:
            self._model.free_fmu_state(self._marked)
        self._marked, self._marked_time = self._model.get_fmu_state(), self._time

    def rewind(self) -> None:
        self._model.set_fmu_state(self._marked)
        self._time = self._marked_time


MASTERS: dict[str, type[Master]] = {"fmpy": FmpyMaster, "pyfmi": PyfmiMaster, "direct": DirectMaster}
