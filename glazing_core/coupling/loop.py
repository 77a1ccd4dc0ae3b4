"""The timestep callback: start the FMU for each environment, step it, and apply its answer in the same step."""

from collections.abc import Callable
from ctypes import c_double
from typing import Any

import numpy as np

from ..engine.library import Runtime
from ..fmi.masters import MASTERS
from ..thermal.runtime.compiler import bind
from .plan import TRUE_OUTPUTS_FILE, CouplingPlan
from .timestep.exchange import link
from .timestep.step import APPLY, PREPARE, RECALL, RECORD, RESCALE, RESTART, SCORE, perform
from .timestep.sun import Seen
from .wiring import MissingHandleError, Wiring

# Newton's method stops after a change smaller than this. What is left is about 0.005 K × its square. In steady state
# that is nearly the same in the window and its twin, and so drops out of the offset.
_STEADY_TOLERANCE_K, _TRANSIENT_TOLERANCE_K = 5.0, 1.0
# The closure check samples the steps, often at first. Both intervals are primes that divide no day,
# so every time of day takes its turn.
_EARLY_CHECKS, _EARLY_INTERVAL, _LATER_INTERVAL = 100, 7, 127
_MOST_WAITS = 50  # timesteps in which EnergyPlus may still be setting up its variables
_WEATHER_RUN = 3  # its number for that kind of environment
_USUAL_ROOM_ABSORPTANCE, _USUAL_EMISSIVITY = 0.3, 0.84  # until the FMU's first answer


class Coupling:
    def __init__(self, plan: CouplingPlan, runtime: Runtime, on_error: Callable[[BaseException], None]) -> None:
        self._runtime, self._on_error = runtime, on_error
        self._wiring = Wiring(runtime, plan)
        tolerance_k = _TRANSIENT_TOLERANCE_K if plan.is_transient else _STEADY_TOLERANCE_K
        self._master = MASTERS[plan.master](plan.fmu, tolerance_k)
        self._master.outputs["pane_indoor_absorptance"] = _USUAL_ROOM_ABSORPTANCE
        self._master.outputs["indoor_emissivity"] = _USUAL_EMISSIVITY
        self._perform: Callable[[int], bool] | None = None
        self._waits, self._step_s = 0, 0.0
        self._last: tuple[tuple[int, int], float, float] | None = None  # a step, and the site's air and wind in it
        self._knows_wind = self._is_sampled = self._needs_start = False
        self._is_new_environment = True
        self._steps, self._samples, self._steps_to_sample = 0, 0, _EARLY_INTERVAL
        link(runtime)
        runtime.on("callbackBeginNewEnvironment", self._begin_environment)
        runtime.on("callbackBeginZoneTimeStepAfterInitHeatBalance", self._callback)
        if plan.keeps_true_outputs:
            runtime.on("callbackEndOfZoneTimeStepAfterZoneReporting", self._record)

    def _begin_environment(self, _state: object) -> None:
        self._is_new_environment = True

    def _callback(self, _state: object) -> None:
        try:
            if not self._knows_wind:
                self._get_acquainted()
            if self._perform:
                self._step(self._perform)
        except Exception as error:
            self._on_error(error)

    def _is_reported(self) -> bool:
        return not self._runtime.call("warmupFlag") and self._runtime.call("kindOfSim") == _WEATHER_RUN

    def _record(self, _state: object) -> None:
        if self._perform and self._perform(RECORD) and self._is_reported():
            with open(TRUE_OUTPUTS_FILE, "ab") as file:
                file.write(self._wiring.windows["truth"].tobytes())

    def _connect(self) -> bool:
        """Handles work during sizing, long before the engine calls its data ready."""
        try:
            self._wiring.connect()
        except MissingHandleError:
            self._waits += 1
            if self._waits > _MOST_WAITS:
                raise
            return False
        self._step_s = 3600 * self._runtime.function("zoneTimeStep", c_double)(self._runtime.state)
        self._wiring.site["steps_per_hour"] = round(3600 / self._step_s)
        return True

    def _get_acquainted(self) -> None:
        """Learns how each window's air and wind relate to the site's, from a step just ended. A calm tells nothing."""
        runtime, wiring, master = self._runtime, self._wiring, self._master
        if not self._step_s and not self._connect():
            return
        slot = round(runtime.call("hour") * 3600 / self._step_s) + runtime.call("zoneTimeStepNum")
        environment = runtime.call("currentEnvironmentNum")
        if self._last and self._last[0] == (environment, slot - 1):
            _, site_c, wind_m_s = self._last
            if self._perform is None:
                wiring.place(site_c)
                seen = np.zeros(round(86400 / self._step_s) * wiring.windows.size, Seen.dtype)
                shared = wiring.site, wiring.windows, wiring.gains, wiring.listed, master.inputs, master.outputs
                self._perform = bind(perform, [seen], shared)
            if wind_m_s > 0:
                wiring.learn_wind(wind_m_s)
                self._knows_wind = True
        self._last = (environment, slot), wiring.read_weather("dry_bulb_c"), wiring.read_weather("wind_m_s")

    def _step(self, perform: Callable[[int], bool]) -> None:
        if self._is_new_environment:
            perform(RESTART)
            self._is_new_environment, self._is_sampled, self._needs_start, self._steps = False, False, True, 0
        if self._steps < 3 or not self._steps * self._step_s % 86400:
            self._wiring.refresh()
        self._steps += 1
        if self._is_sampled:
            self._check(perform)
        if not perform(PREPARE):
            return
        if self._needs_start:
            self._master.restart()
            self._needs_start = False
        self._steps_to_sample -= 1
        if not self._steps_to_sample:
            self._steps_to_sample = _EARLY_INTERVAL if self._samples < _EARLY_CHECKS else _LATER_INTERVAL
            self._is_sampled = self._is_reported()
            if self._is_sampled:
                self._master.mark()
        self._master.step(self._step_s)
        perform(APPLY)

    def _check(self, perform: Callable[[int], bool]) -> None:
        """The closure check of the step that has just ended. It leaves everything as it found it."""
        master, shading = self._master, self._wiring.windows["shading"]
        inputs, foreseen = master.inputs.copy(), shading.copy()
        for task in (RECALL, RESCALE, SCORE):
            perform(task)
            if task == SCORE:
                master.inputs[:], shading[:] = inputs, foreseen
            master.rewind()
            master.step(self._step_s)
        self._samples += 1
        self._is_sampled = False

    def finish(self) -> dict[str, Any]:
        self._master.close()
        if self._perform is None:
            raise MissingHandleError("EnergyPlus finished without ever offering the windows' variables.")
        sums = self._wiring.windows["closure"][["error_squared", "effect_squared", "error_times_effect"]]
        means = [[x / self._samples for x in window] for window in sums.tolist()] if self._samples else []
        return {"closure": means, "capped_steps": self._wiring.site["capped_steps"].item()}
