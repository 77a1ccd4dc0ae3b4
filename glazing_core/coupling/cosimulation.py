"""The coupling in a child process: the loop, with numba's timestep and a master that steps the FMU."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ..engine.library import Runtime
from ..fmi.masters import MASTERS
from ..thermal.runtime.compiler import bind
from .host.engine_api import EngineApi
from .host.handles import MissingHandleError
from .host.loop import Loop, tolerance_k
from .host.tasks import RECORD
from .plan import TRUE_OUTPUTS_FILE, CouplingPlan
from .timestep.exchange import link
from .timestep.tasks import perform
from .wiring import Wiring

_PATTERN_SIGNS = re.compile(r"[*+?|()\[\]{}\\]")  # EnergyPlus takes a requested key for a regular expression


class CoSimulation:
    def __init__(self, plan: CouplingPlan, runtime: Runtime, on_error: Callable[[BaseException], None]) -> None:
        self._api, self._on_error = EngineApi(runtime.quick_library, runtime.state), on_error
        self._master = master = MASTERS[plan.master](plan.fmu, tolerance_k(is_transient=plan.is_transient))
        wiring = Wiring(
            plan.windows,
            is_transient=plan.is_transient,
            has_radiant_heating=plan.has_radiant_heating,
            keeps_true_outputs=plan.keeps_true_outputs,
        )
        for name, key in wiring.variables():
            self._api.call("requestVariable", name, _PATTERN_SIGNS.sub(".", key))
        link(self._api)
        seen, *shared = wiring.arrays.values()
        self._perform = bind(perform, [seen], [*shared, master.inputs, master.outputs])
        self._windows = wiring.arrays["windows"]
        as_bytes = {name: rows.view(np.uint8) for name, rows in wiring.arrays.items()}
        self._loop = Loop(self._api, as_bytes, wiring.addresses, self._perform, master)
        runtime.on("callbackBeginNewEnvironment", lambda _state: self._loop.begin_environment())
        runtime.on("callbackBeginZoneTimeStepAfterInitHeatBalance", self._begin_timestep)
        if plan.keeps_true_outputs:
            runtime.on("callbackEndOfZoneTimeStepAfterZoneReporting", self._record)

    def _begin_timestep(self, _state: object) -> None:
        try:
            self._loop.begin_timestep()
        except Exception as error:
            self._on_error(error)

    def _record(self, _state: object) -> None:
        if self._loop.is_running and self._perform(RECORD) and self._api.is_reporting():
            with open(TRUE_OUTPUTS_FILE, "ab") as file:
                file.write(self._windows["truth"].tobytes())

    def finish(self) -> dict[str, Any]:
        self._master.close()
        if not self._loop.is_running:
            raise MissingHandleError("EnergyPlus finished without ever offering the windows' variables.")
        return {"closure": self._loop.closures(), "capped_steps": self._loop.capped_steps()}
