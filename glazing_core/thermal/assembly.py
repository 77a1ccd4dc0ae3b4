"""From windows to the tables that `runtime` steps. Equal constructions share their optical work."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..errors import choose
from ..glazing.spectra import SOLAR_ISO9845, Array
from ..glazing.unit import Glazing, Mounting
from . import conduction
from .circuit import build_stack
from .light_table import LightTable, bulges
from .runtime import stack, window
from .runtime.bank import Description
from .runtime.records import pack
from .runtime.variables import INPUTS, Inputs

PANE_MODELS = ("exact", "uniform", "transient")

_SLAT_ANGLES_DEG = np.linspace(0, 180, 37)


@dataclass(frozen=True)
class Window:
    name: str
    states: tuple[Glazing, ...]
    mounting: Mounting = field(default_factory=Mounting)
    start_state: int = 0


def stand_alone(glazing: Glazing, mounting: Mounting | None = None) -> Window:
    """A glazing as one window: state 1 is as described, and state 0 has its shades drawn back."""
    states = (glazing.bare(), glazing) if glazing.shades else (glazing,)
    return Window(glazing.name, states, mounting or Mounting(), len(states) - 1)


def _positions(glazing: Glazing) -> list[Glazing]:
    if glazing.blind and glazing.blind.is_movable:
        return [glazing.with_slat_angle(angle) for angle in _SLAT_ANGLES_DEG]
    return [glazing]


def _blends(one: Glazing, other: Glazing | None) -> bool:
    return other is not None and not one.shades and not other.shades and one.gaps == other.gaps


class _Stacks:
    """The stacks of all windows, and their rows of light. Windows with equal states share them."""

    def __init__(self, spectrum: Array, modes: int, *, is_uniform: bool) -> None:
        self._spectrum, self._modes, self._is_uniform = spectrum, modes, is_uniform
        self.states: list[window.State] = []
        self.stacks: list[stack.Stack] = []
        self.light: list[Array] = []
        self._first_state: dict[object, int] = {}
        self._made: dict[object, list[stack.Stack]] = {}

    def first_state(self, states: tuple[Glazing, ...]) -> int:
        key = tuple((state.layers, state.gaps) for state in states)
        if key not in self._first_state:
            self._first_state[key] = len(self.states)
            for state, following in zip(states, [*states[1:], None], strict=True):
                stacks = self._stacks(state)
                blends = _blends(state, following)
                self.states.append(
                    window.State(first_stack=len(self.stacks), stack_count=len(stacks), blends_with_next=blends)
                )
                self.stacks += stacks
        return self._first_state[key]

    def _stacks(self, glazing: Glazing) -> list[stack.Stack]:
        key = glazing.layers, glazing.gaps
        if key not in self._made:
            self._made[key], table = [], LightTable(glazing, self._spectrum, self._modes)
            rises = bulges(glazing, self._spectrum, self._modes, is_uniform=self._is_uniform)
            for position in _positions(glazing):
                record = build_stack(position, self._modes)
                for pane, rise in zip((x for x in record.layers if x.is_pane), rises, strict=True):
                    pane.bulge_m2k_w = rise
                record.first_light = sum(map(len, self.light))
                self.light.append(table.rows(position, record))
                self._made[key].append(record)
        return self._made[key]


def describe(windows: Sequence[Window], pane_model: str = "exact", spectrum: Array = SOLAR_ISO9845) -> Description:
    pane_model = choose("pane model", pane_model, PANE_MODELS)
    panes = {pane for x in windows for state in x.states for pane in state.panes}
    modes = max(map(conduction.modes_needed, panes)) if pane_model == "transient" else 0
    shared = _Stacks(spectrum, modes, is_uniform=pane_model == "uniform")
    records, inputs = np.zeros(len(windows), window.Window.dtype), np.zeros(len(windows), Inputs.dtype)
    records["first_state"] = [shared.first_state(x.states) for x in windows]
    records["state_count"] = [len(x.states) for x in windows]
    records["stack"] = [shared.states[first].first_stack for first in records["first_state"]]
    records["mounting"] = pack(stack.Mounting, [stack.Mounting(**vars(x.mounting)) for x in windows])
    for name, about in INPUTS.items():
        inputs[name] = about.start
    inputs["shade_state"] = [x.start_state for x in windows]
    inputs["slat_angle"] = np.radians(
        [next((y.blind.slat_angle_deg for y in x.states if y.blind), 90) for x in windows]
    )
    light = np.concatenate(shared.light)
    if pane_model == "uniform":
        light["layers"]["moment"] = light["layers"]["absorbed"] / 2
    names = np.array([x.name for x in windows])
    return Description(
        names, records, inputs, pack(window.State, shared.states), pack(stack.Stack, shared.stacks), light
    )
