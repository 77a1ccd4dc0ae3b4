"""From windows to the tables that `runtime` steps. Equal constructions share their optical work."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..errors import choose
from ..glazing.panes import Pane
from ..glazing.spectra import SOLAR_ISO9845, Array
from ..glazing.unit import Glazing, Mounting
from ..optics.depth import NO_DEPTHS
from ..optics.shades import Scatter, beam_scatter
from ..optics.system import Light, SpectralStack
from . import conduction
from .circuit import Layout, build_circuit, stack_circuits
from .gas import NusseltTable
from .runtime import tables as t

PANE_MODELS = ("exact", "uniform", "transient")

_COSINES = np.cos(np.linspace(0, np.pi / 2, t.ANGLES))
_PROFILE_ANGLES = np.linspace(-np.pi / 2, np.pi / 2, t.ANGLES)
_HEMISPHERE = _COSINES * np.sqrt(1 - _COSINES**2) / (_COSINES @ np.sqrt(1 - _COSINES**2))
_SKY_LESS_GROUND = np.sign(_PROFILE_ANGLES.round(9)) * np.cos(_PROFILE_ANGLES) / np.cos(_PROFILE_ANGLES).sum()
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


def node_sources(glazing: Glazing, layout: Layout, light: Light) -> Array:
    """[exact or half-split, angle, column]: the heat on each node per unit irradiance, and the totals."""
    sources = np.zeros((2, layout.nodes + t.TOTALS, light.transmitted.size))
    sources[:, t.TRANSMITTED] = light.transmitted
    for layer, nodes, absorbed in zip(glazing.layers, layout.nodes_of(glazing), light.absorbed, strict=True):
        alpha, beta = absorbed[:2]
        sources[0, nodes[:2]] = beta, alpha - beta
        sources[1, nodes[:2]] = alpha / 2
        sources[:, t.IN_PANES if isinstance(layer, Pane) else t.IN_SHADES] += alpha
        if isinstance(layer, Pane) and layout.modes:
            sources[0, nodes[2:]] = conduction.mode_sources(layer, absorbed[2:], layout.modes)
    return sources.swapaxes(1, 2)


class _Optics(NamedTuple):
    sources: Array
    blind_scatter: Array
    room_absorptance: float


def _positions(glazing: Glazing) -> list[Glazing]:
    if glazing.blind and glazing.blind.is_movable:
        return [glazing.with_slat_angle(angle) for angle in _SLAT_ANGLES_DEG]
    return [glazing]


def _optics(glazing: Glazing, stack: SpectralStack, layout: Layout, spectrum: Array, rows: int) -> _Optics:
    """The beam's effect is linear in a blind's three beam properties, so each gets its own rows."""
    blind = glazing.blind
    slat_angle_deg = blind.slat_angle_deg if blind else None
    sources = np.zeros((2, rows, layout.nodes + t.TOTALS))
    scatter: Array = np.zeros((t.ANGLES, 3))
    layers = stack.layers(slat_angle_deg=slat_angle_deg, blind_scatter=Scatter(*np.zeros((3, 1))))
    beam = sources[:, : t.ANGLES] = node_sources(glazing, layout, stack.beam(spectrum, layers))
    sources[:, [t.DIFFUSE]] = node_sources(glazing, layout, stack.diffuse(spectrum, layers))
    from_room = node_sources(glazing, layout, stack.diffuse(spectrum, layers, from_room=True))
    sources[:, [t.ROOM_LIGHT], : layout.nodes] = from_room[..., : layout.nodes]
    sources[:, t.GLASS_GAIN, t.INNER_GLASS] = 1
    if blind:
        scatter = np.array(beam_scatter(blind, blind.solar, _COSINES, _PROFILE_ANGLES)).T
        units = [stack.layers(slat_angle_deg=slat_angle_deg, blind_scatter=Scatter(*x)) for x in np.eye(3)[..., None]]
        changes = [node_sources(glazing, layout, stack.beam(spectrum, unit)) - beam for unit in units]
        sources[:, t.BLIND_ROWS :] = np.concatenate(changes, axis=1)
        if blind.is_horizontal:  # slats treat light from above and from below differently
            sky_excess = _SKY_LESS_GROUND @ scatter
            sources[:, t.SKY_EXCESS] = np.einsum("k,a,kmac->mc", sky_excess, _HEMISPHERE, changes)
    return _Optics(sources, scatter, from_room[0, 0, t.IN_PANES])


def _same_layers(one: Glazing, other: Glazing) -> bool:
    return not one.shades and not other.shades and one.gaps == other.gaps


def _start_values(window: Window) -> tuple[float, float]:
    blind = next((state.blind for state in window.states if state.blind), None)
    return window.start_state, np.radians(blind.slat_angle_deg if blind else 90)


def build_tables(windows: Sequence[Window], pane_model: str = "exact", spectrum: Array = SOLAR_ISO9845) -> t.Tables:
    pane_model = choose("pane model", pane_model, PANE_MODELS)
    glazings = list(dict.fromkeys(state for window in windows for state in window.states))
    layout = Layout.fitting(glazings, stores_heat=pane_model == "transient")
    rows = t.BLIND_ROWS + 3 * t.ANGLES * any(glazing.blind for glazing in glazings)

    optics: list[_Optics] = []
    positions: dict[Glazing, list[tuple[int, Glazing]]] = {}
    by_layers: dict[object, Glazing] = {}
    for glazing in glazings:
        equal = by_layers.setdefault((glazing.layers, glazing.gaps), glazing)
        if equal is not glazing:
            positions[glazing] = positions[equal]
            continue
        stack = SpectralStack(
            glazing, _COSINES, depths=lambda pane: conduction.quadrature(pane)[0] if layout.modes else NO_DEPTHS
        )
        positions[glazing] = list(enumerate(_positions(glazing), start=len(optics)))
        optics += [_optics(position, stack, layout, spectrum, rows) for _, position in positions[glazing]]

    nusselt = NusseltTable()
    circuits: list[t.Circuit] = []
    source_index: list[int] = []
    states: list[tuple[int, int, bool]] = []
    first_state: dict[tuple[tuple[Glazing, ...], Mounting], int] = {}
    for kind in dict.fromkeys((window.states, window.mounting) for window in windows):
        first_state[kind] = len(states)
        for state, following in zip(kind[0], [*kind[0][1:], None], strict=True):
            blends = following is not None and _same_layers(state, following)
            states.append((len(circuits), len(positions[state]), blends))
            for index, position in positions[state]:
                circuits.append(build_circuit(position, kind[1], layout, nusselt))
                source_index.append(index)
                optics[index].sources[:, t.OUTDOOR_LONGWAVE : t.BLIND_ROWS, : layout.nodes] = circuits[-1].longwave

    sources, blind_scatter, room_absorptance = map(np.array, zip(*optics, strict=True))
    if pane_model == "uniform":
        sources[:, 0] = sources[:, 1]
    first_row, row_count, blends_with_next = np.array(states).T
    return t.Tables(
        names=np.array([window.name for window in windows]),
        first_state=np.array([first_state[window.states, window.mounting] for window in windows]),
        state_count=np.array([len(window.states) for window in windows]),
        start_values=np.array([_start_values(window) for window in windows]).T,
        first_row=first_row,
        row_count=row_count,
        blends_with_next=blends_with_next,
        circuit=stack_circuits(circuits),
        source_index=np.array(source_index),
        sources=sources,
        blind_scatter=blind_scatter,
        room_absorptance=room_absorptance,
        nusselt=nusselt.array(),
        layout=np.array([2 * layout.panes, layout.faces]),
    )
