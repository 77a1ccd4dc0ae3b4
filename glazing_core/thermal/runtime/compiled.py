"""A bank whose steps are made by `kernel.c`, where that was built."""

from collections.abc import Sequence
from ctypes import c_double
from pathlib import Path

import numpy as np

from . import native, transient
from .bank import BAD_FILM, BAD_TEMPERATURE, STATE_ROWS, Bank
from .network import COLDEST_TWIN_AIR_K, HOTTEST_TWIN_AIR_K, ConvergenceError
from .tables import Array, Tables
from .variables import ANSWERS

KERNEL = native.load_kernel(Path(__file__).parent)
_MAX_NODES = 40


def make_bank(tables: Tables) -> Bank:
    return CompiledBank(tables) if KERNEL and tables.circuit.conduction.shape[1] <= _MAX_NODES else Bank(tables)


class CompiledBank(Bank):
    """The kernel works in place, on its own copy of the state. All else is left to `Bank`."""

    def __init__(self, tables: Tables) -> None:
        super().__init__(tables)
        assert KERNEL is not None
        self._kernel_step = KERNEL.bank_step
        shape = (2, self.size, tables.circuit.conduction.shape[1])
        self._own_used, self._own_end, self._own_mean = (np.empty_like(self.inputs), np.empty(shape), np.empty(shape))
        self._own_gain, self._answers = np.empty(shape[1:]), np.empty((len(ANSWERS), self.size))
        self._hints = np.zeros((self.size, tables.circuit.gap_means.shape[1]), np.int64)
        self._state_inputs = self.inputs[STATE_ROWS]
        self._timing = (c_double * 3)()

    def _configure(self, used: Array) -> None:
        super()._configure(used)
        circuit, nusselt = self._network.circuit.map(np.ascontiguousarray), self.tables.nusselt
        self._answers[-2:] = self._room_absorptance, self._emissivity()  # the kernel writes the rest
        self._arguments = native.struct(
            windows=self.size,
            nodes=self._nodes,
            faces=self._faces,
            pane_faces=self._pane_faces,
            gap_count=circuit.gap_means.shape[1],
            shade_count=circuit.cavities.shape[2],
            source_rows=self._source_table.shape[2],
            table_size=nusselt.shape[1],
            stores_heat=int(self._stores_heat),
            coldest=COLDEST_TWIN_AIR_K,
            hottest=HOTTEST_TWIN_AIR_K,
            gamma=transient.GAMMA,
            **vars(circuit),
            source_table=self._source_table,
            blind_scatter=np.ascontiguousarray(self._blind_scatter),
            nusselt=np.ascontiguousarray(nusselt),
            coefficients=np.ascontiguousarray(transient.COEFFICIENTS),
            inputs=self.inputs,
            used=self._own_used,
            end=self._own_end,
            mean=self._own_mean,
            mean_gain=self._own_gain,
            answers=self._answers,
            table_hints=self._hints,
        )

    def step(self, step_s: float) -> None:
        if step_s <= 0:
            return super().step(step_s)
        if self._temperatures is not self._own_end:
            if self._temperatures is None:
                self.initialise()
            self._own_end[:] = self._end
        if self._state_inputs.tobytes() != self._configuration:
            self._configure(self.inputs)
        timing = self._timing
        if timing[0] != step_s or timing[1] != self.tolerance_k:
            timing[:] = [step_s, self.tolerance_k, transient.substeps(step_s)]
        if fault := self._kernel_step(self._arguments, timing):
            raise ConvergenceError if fault == 3 else ValueError(BAD_TEMPERATURE if fault == 1 else BAD_FILM)
        self._temperatures, self._mean, self._used = self._own_end, self._own_mean, self._own_used
        self._step, self._is_loaded = None, False
        self._derived = {"mean_gain": self._own_gain} if self._stores_heat else {}

    def read(self, names: Sequence[str]) -> Array:
        if self._temperatures is self._own_end and names == ANSWERS:
            return self._answers
        return super().read(names)
