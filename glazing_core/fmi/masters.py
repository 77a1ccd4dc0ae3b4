"""Three ways to step a building's FMU, behind one interface. Values are [variable, window] arrays."""

import ctypes
import tempfile
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import SimulationError
from ..thermal.runtime.bank import Bank
from ..thermal.runtime.tables import Array, Tables
from ..thermal.runtime.variables import INPUTS


class Master(ABC):
    """Fill `inputs`, call `restart` once, then `step`. It returns the outputs named at construction."""

    inputs: Array

    def __init__(self, fmu: Path, outputs: Sequence[str], tolerance_k: float) -> None:
        self._outputs = list(outputs)
        self._tolerance_k = tolerance_k
        self._time = self._marked_time = 0.0
        self._folder = tempfile.TemporaryDirectory(dir=fmu.parent, prefix=".fmu-", ignore_cleanup_errors=True)
        with zipfile.ZipFile(fmu) as archive:
            archive.extractall(self._folder.name)
        self._open(fmu, Path(self._folder.name))

    @abstractmethod
    def _open(self, fmu: Path, folder: Path) -> None: ...

    @abstractmethod
    def restart(self) -> None:
        """Begin again, in the steady state of `inputs`."""

    @abstractmethod
    def step(self, step_s: float) -> Array: ...

    @abstractmethod
    def mark(self) -> None:
        """Remember the present state."""

    @abstractmethod
    def rewind(self) -> None:
        """Go back to the remembered state."""

    def close(self) -> None:
        self._folder.cleanup()


class DirectMaster(Master):
    """The slave's own code on the FMU's tables, without FMI."""

    def _open(self, fmu: Path, folder: Path) -> None:
        self._bank = Bank(Tables.load(folder / "resources" / "tables.npz"))
        self._bank.tolerance_k = self._tolerance_k
        self.inputs = self._bank.inputs.copy()

    def restart(self) -> None:
        self._bank.inputs[:] = self.inputs
        self._bank.initialise()

    def step(self, step_s: float) -> Array:
        self._bank.inputs[:] = self.inputs
        self._bank.step(step_s)
        return self._bank.read(self._outputs)

    def mark(self) -> None:
        self._marked = self._bank.save()

    def rewind(self) -> None:
        self._bank.restore(self._marked)


def _references(names: Sequence[str], by_name: dict[str, int]) -> list[int]:
    windows = sum(name.endswith(f".{INPUTS[0].name}") for name in by_name)
    return [by_name[f"window[{i + 1}].{name}"] for name in names for i in range(windows)]


class FmpyMaster(Master):
    def _open(self, fmu: Path, folder: Path) -> None:
        from fmpy import fmi2, read_model_description
        from fmpy.fmi1 import FMICallException

        self._failure = FMICallException
        description = read_model_description(folder, validate=False)
        by_name = {variable.name: variable.valueReference for variable in description.modelVariables}
        self._slave = slave = fmi2.FMU2Slave(
            guid=description.guid, unzipDirectory=folder, modelIdentifier=description.coSimulation.modelIdentifier
        )
        self._log: list[str] = []
        self._callbacks = callbacks = fmi2.fmi2CallbackFunctions()
        callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(lambda *fields: self._log.append(fields[-1].decode()))
        callbacks.allocateMemory = fmi2.defaultCallbacks.allocateMemory
        callbacks.freeMemory = fmi2.defaultCallbacks.freeMemory
        # Not a percent-encoded URI, as FMPy's own instantiate() sends: pythonfmu decodes nothing but %20.
        resources = "file:///" + (folder / "resources").resolve().as_posix().lstrip("/")
        slave.component = slave.fmi2Instantiate(
            b"windows", fmi2.fmi2CoSimulation, slave.guid.encode(), resources.encode(), ctypes.byref(callbacks), False, True
        )
        if slave.component is None:
            raise SimulationError(f"the FMU could not be loaded: {' '.join(self._log)} Try --master direct.")

        def arguments(names: Sequence[str]) -> tuple[tuple[Any, ...], Array]:
            references = _references(names, by_name)
            values = (ctypes.c_double * len(references))()
            call = slave.component, (ctypes.c_uint * len(references))(*references), len(references), values
            slave.fmi2GetReal(*call)
            return call, np.frombuffer(values).reshape(len(names), -1)

        self._set, self.inputs = arguments([variable.name for variable in INPUTS])
        self._get, self._results = arguments(self._outputs)
        self._marked = None

    def restart(self) -> None:
        self._slave.reset()
        self._slave.setupExperiment(tolerance=self._tolerance_k / 300, startTime=0.0)
        self._slave.enterInitializationMode()
        self._slave.fmi2SetReal(*self._set)
        self._slave.exitInitializationMode()
        self._time = 0.0

    def step(self, step_s: float) -> Array:
        slave = self._slave
        try:
            slave.fmi2SetReal(*self._set)
            slave.fmi2DoStep(slave.component, self._time, step_s, 0)
            slave.fmi2GetReal(*self._get)
        except self._failure as error:
            raise SimulationError(f"the FMU failed: {' '.join(self._log) or error}") from None
        self._time += step_s
        return self._results.copy()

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

        self._model = model = load_fmu(str(fmu), kind="CS", log_level=0)
        by_name = {name: variable.value_reference for name, variable in model.get_model_variables().items()}
        self._set = np.array(_references([variable.name for variable in INPUTS], by_name), np.uint32)
        self._get = np.array(_references(self._outputs, by_name), np.uint32)
        self.inputs = np.array(model.get_real(self._set)).reshape(len(INPUTS), -1)
        self._marked = None

    def restart(self) -> None:
        self._model.reset()
        self._model.setup_experiment(tolerance_defined=True, tolerance=self._tolerance_k / 300, start_time=0.0)
        self._model.enter_initialization_mode()
        self._model.set_real(self._set, self.inputs.reshape(-1))
        self._model.exit_initialization_mode()
        self._time = 0.0

    def step(self, step_s: float) -> Array:
        self._model.set_real(self._set, self.inputs.reshape(-1))
        if self._model.do_step(self._time, step_s):
            raise SimulationError("the FMU failed a step. Run with --master direct to see why.")
        self._time += step_s
        return self._model.get_real(self._get).reshape(len(self._outputs), -1)

    def mark(self) -> None:
        if self._marked is not None:
            self._model.free_fmu_state(self._marked)
        self._marked, self._marked_time = self._model.get_fmu_state(), self._time

    def rewind(self) -> None:
        self._model.set_fmu_state(self._marked)
        self._time = self._marked_time


MASTERS: dict[str, type[Master]] = {"fmpy": FmpyMaster, "pyfmi": PyfmiMaster, "direct": DirectMaster}
