"""From windows to the tables that `runtime` steps. Equal constructions share their optical work."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import chain, zip_longest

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
class GlazedWindow:
    name: str
    states: tuple[Glazing, ...]
    mounting: Mounting = field(default_factory=Mounting)
    start_state: int = 0


def stand_alone(glazing: Glazing, mounting: Mounting | None = None) -> GlazedWindow:
    """A glazing as one window: state 1 is as described, and state 0 has its shades drawn back."""
    states = (glazing.bare(), glazing) if glazing.shades else (glazing,)
    return GlazedWindow(glazing.name, states, mounting or Mounting(), len(states) - 1)


def _stacks(glazing: Glazing, spectrum: Array, pane_model: str, modes: int, light: list[Array]) -> list[stack.Stack]:
    """One for each slat angle. Their rows are added to `light`."""
    is_moving = glazing.blind and glazing.blind.is_movable
    table, made = LightTable(glazing, spectrum, modes), []
    rises = bulges(glazing, spectrum, modes, is_uniform=pane_model == "uniform")
    for position in map(glazing.with_slat_angle, _SLAT_ANGLES_DEG) if is_moving else [glazing]:
        made.append(record := build_stack(position, modes))
        for pane, rise in zip((x for x in record.layers if x.is_pane), rises, strict=True):
            pane.bulge_m2k_w = rise
        record.first_light = sum(map(len, light))
        light.append(table.rows(position, record))
    return made


def _blends(one: Glazing, other: Glazing | None) -> bool:
    return other is not None and not one.shades and not other.shades and one.gaps == other.gaps


def describe(
    windows: Sequence[GlazedWindow], pane_model: str = "exact", spectrum: Array = SOLAR_ISO9845, step_s: float = 0.0
) -> Description:
    """`step_s` is given where it is known beforehand, as in a run."""
    pane_model = choose("pane model", pane_model, PANE_MODELS)
    panes = {pane for x in windows for state in x.states for pane in state.panes}
    modes = max(conduction.modes_needed(pane, step_s) for pane in panes) if pane_model == "transient" else 0
    shared = cache(partial(Glazing, ""))
    unnamed = [tuple(shared(state.layers, state.gaps) for state in x.states) for x in windows]
    rows: list[Array] = []
    made = {x: _stacks(x, spectrum, pane_model, modes, rows) for x in dict.fromkeys(chain(*unnamed))}
    first_state, states, stacks = {}, list[window.State](), list[stack.Stack]()
    for group in dict.fromkeys(unnamed):
        first_state[group] = len(states)
        for state, following in zip_longest(group, group[1:]):
            count, blends = len(made[state]), _blends(state, following)
            states.append(window.State(first_stack=len(stacks), stack_count=count, blends_with_next=blends))
            stacks += made[state]
    records, inputs = np.zeros(len(windows), window.ThermalWindow.dtype), np.zeros(len(windows), Inputs.dtype)
    records["first_state"], records["state_count"] = [first_state[x] for x in unnamed], list(map(len, unnamed))
    records["stack"] = [states[first].first_stack for first in records["first_state"]]
    records["mounting"] = pack(stack.MountingRecord, [stack.MountingRecord(**vars(x.mounting)) for x in windows])
    for name, about in INPUTS.items():
        inputs[name] = about.start
    inputs["shade_state"] = [x.start_state for x in windows]
    inputs["slat_angle"] = np.radians([next((y.blind.slat_angle_deg for y in x if y.blind), 90) for x in unnamed])
    light = np.concatenate(rows)
    if pane_model == "uniform":
        light["layers"]["moment"] = light["layers"]["absorbed"] / 2
    names = np.array([x.name for x in windows])
    return Description(names, records, inputs, pack(window.State, states), pack(stack.Stack, stacks), light)
