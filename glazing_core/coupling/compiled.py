"""Conditions worked out by `kernel.c`, for the usual building: windows that never change, under one of
EnergyPlus's convection formulas. The closure check and the frames stay with `Conditions`."""

import ctypes
from pathlib import Path

import numpy as np

from ..fmi.masters import Master
from ..thermal.runtime import native
from ..thermal.runtime.network import COLDEST_TWIN_AIR_K, HOTTEST_TWIN_AIR_K
from .conditions import NEGLIGIBLE_K, Conditions
from .outdoors import Outdoors
from .plan import Plan
from .readings import Reported
from .sun import CLEARNESS_LIMITS, PEREZ, Sun
from .wiring import Wiring

KERNEL = native.load_kernel(Path(__file__).parent)

_FUNCTIONS = ("getVariableValue", "setActuatorValue", "resetActuator", "hour", "zoneTimeStepNum", "sunIsUp")
_WORK_ROWS = 20  # the first eight are read here


def can_be_compiled(wiring: Wiring) -> bool:
    needs = wiring.states, wiring.convection, wiring.surroundings_c, wiring.radiant_heating
    return KERNEL is not None and not any(needs)


class CompiledConditions(Conditions):
    def __init__(self, plan: Plan, wiring: Wiring, master: Master, step_s: float, sun: Sun, outdoors: Outdoors) -> None:
        super().__init__(plan, wiring, master, step_s, sun, outdoors)
        assert KERNEL is not None
        self._kernel = KERNEL
        size, slots = len(plan.windows), round(86400 / step_s) + 1
        work, reported = np.zeros((_WORK_ROWS, size)), np.zeros((len(Reported._fields), size))
        self._reported = Reported(*reported)
        outdoors.air_k, outdoors.radiant_k4, outdoors.convection, outdoors.shifted_convection = work[:4]
        sun.beam, sun.diffuse, self._room_k4, self._shifted_k = work[4:8]
        runtime = wiring.runtime
        self._arguments = native.struct(
            state=runtime.state.value,
            **{name: ctypes.cast(runtime.function(name), ctypes.c_void_p).value for name in _FUNCTIONS},
            windows=size,
            steps_per_hour=round(3600 / step_s),
            is_transient=int(plan.is_transient),
            iterations=self._offset_iterations,
            negligible=NEGLIGIBLE_K,
            coldest=COLDEST_TWIN_AIR_K,
            hottest=HOTTEST_TWIN_AIR_K,
            **{
                name: np.array(getattr(wiring, name).handles, np.int64)
                for name in ("weather", "reported", "dry_bulb", "wet_bulb")
            },
            perez=np.array(PEREZ),
            clearness_limits=np.array(CLEARNESS_LIMITS),
            constants=np.array([self._per_area, self._kelvin_per_watt, *sun.constants(), *outdoors.constants()], float),
            wind_ratio=outdoors.wind_ratio,
            answers=master.outputs,
            inputs=master.inputs,
            readings=reported,
            work=work,
            yesterday=np.zeros((slots, 2, size)),
            is_known=np.zeros(slots, np.int64),
            memory=np.zeros(8),
        )

    def restart(self) -> None:
        self._kernel.restart(self._arguments)
        self._wiring.gains.release()

    def prepare(self, is_checked: bool) -> bool:
        if not self._kernel.look_back(self._arguments, not is_checked):
            if self._frames:
                self._wiring.gains.release()
            return False
        if is_checked:
            self._check(None)
            self._kernel.set_inputs(self._arguments)
        return True

    def apply(self) -> None:
        self.capped_steps += self._kernel.apply(self._arguments)
        if self._frames:
            self._correct_frames(self._frames, self._shifted_k)
