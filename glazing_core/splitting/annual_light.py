"""The light that a window's panes absorb over a year, as far as the model tells without its weather.

A split pane has one β/α for all light. Over a year, sun and sky reach a plane from most of its hemisphere, and
refraction leaves little difference between angles beyond 40°. So outdoor light is taken as diffuse. Light that a
shade or the room sends back is absorbed nearer the inner face, and is added.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..errors import located
from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..idf.document import Entry
from ..idf.geometry import SURFACE_KINDS, Opening, openings, surface_area_m2
from ..optics.pane import NORMAL
from ..optics.system import SpectralStack
from ..windows.constructions import layer_names, solar_spectrum
from ..windows.model_windows import ModelWindows
from ..windows.read_glass import NotCoupled
from ..windows.shading_controls import ShadingControl

_SOLAR_ABSORPTANCE = 0.7  # EnergyPlus's default for a material
_BRIGHTEST_W_M2 = 800.0  # about the most that a clear sky gives a wall
_UNKNOWN_SHARE = 0.5  # of the light that arrives with the shade drawn; never wrong by more than half


class _Fate(NamedTuple):
    """Of diffuse light. The first two are [pane, (α, β)]."""

    from_outdoors: Array
    from_room: Array
    transmitted: float


def _drawn_share(control: ShadingControl) -> float:
    """Of the year's light, the share that arrives while the control is on."""
    entry, rule = control.entry, control.rule
    if rule == "alwayson":
        return 1.0
    if rule == "alwaysoff" or (rule.startswith("onnight") and "onday" not in rule):
        return 0.0
    if rule == "onifhighsolaronwindow":  # with every irradiance up to the brightest equally common
        return 1 - min(entry.number("setpoint", 0) / _BRIGHTEST_W_M2, 1) ** 2
    constant = entry.model.find(entry.text("schedule_name"), "Schedule:Constant")
    if rule == "onifscheduleallows" and constant:
        return float(constant.number("hourly_value", 0) > 0)
    return _UNKNOWN_SHARE


def summed(parts: list[Array]) -> Array:
    """Pane by pane."""
    if len({len(part) for part in parts}) > 1:
        raise NotCoupled("pane_counts_differ", "The shaded and the bare construction have different numbers of panes.")
    return np.sum(parts, axis=0)


class YearOfLight:
    def __init__(self, windows: ModelWindows) -> None:
        self._windows, self._reader, self._model = windows, windows.reader, windows.model
        self._fates: dict[Glazing, _Fate] = {}

    def absorbed(self, construction: Entry, opening: Opening | None) -> Array:
        """[pane, (α, β)] of a bare construction in a window, shaded hours included, in m² of outdoor light."""
        if opening is None:
            return summed([share * self._fate(x).from_outdoors for share, x in self._states(construction, [])])
        is_own = opening.entry.word("construction_name") == construction.key
        controls = self._windows.controls(opening) if is_own else []
        sunlit = opening.base.word("sun_exposure") != "nosun"
        returned = self._returned_shares[opening.zone]
        fates = ((share, self._fate(glazing)) for share, glazing in self._states(construction, controls))
        parts = [share * (sunlit * x.from_outdoors + returned * x.transmitted * x.from_room) for share, x in fates]
        return opening.outline.area_m2 * opening.multiplier * summed(parts)

    def _states(self, construction: Entry, controls: list[ShadingControl]) -> Iterator[tuple[float, Glazing]]:
        """Each glazing that the window shows, with its share of the light."""
        layers = self._reader.layers(construction)
        states = []
        for control in controls:
            shaded = control.shaded_construction
            materials = self._reader.layers(shaded) if shaded else control.with_shade(layers)
            with located(control.entry):
                states.append((_drawn_share(control) / len(controls), shaded or construction, materials))
        states.append((1 - sum(state[0] for state in states), construction, layers))
        for share, entry, materials in states:
            variants = self._reader.variants(materials)
            yield from ((share / len(variants), self._reader.glazing(entry, found)) for _, found in variants)

    def _fate(self, glazing: Glazing) -> _Fate:
        if glazing not in self._fates:
            stack = SpectralStack(glazing, NORMAL)
            lights = [stack.diffuse(self._spectrum, from_room=side) for side in (False, True)]
            at = [i for i, layer in enumerate(glazing.layers) if isinstance(layer, Pane)]
            outdoors, room = (np.array([light.absorbed[i][:2, 0] for i in at]) for light in lights)
            self._fates[glazing] = _Fate(outdoors, room, float(lights[0].transmitted.item()))
        return self._fates[glazing]

    @cached_property
    def _spectrum(self) -> Array:
        return solar_spectrum(self._model)

    @cached_property
    def _returned_shares(self) -> dict[str, float]:
        """By zone: of the light that its windows let in, the share that comes back to them, as in a sphere."""
        glass: dict[str, float] = {}
        holes: dict[Entry, float] = {}
        for opening in openings(self._model):
            zone, area_m2 = opening.zone, opening.outline.area_m2 * opening.multiplier
            glass[zone] = glass.get(zone, 0) + area_m2
            holes[opening.base] = holes.get(opening.base, 0) + area_m2
        whole, absorbing = dict(glass), dict(glass)
        for surface in self._model.all(*SURFACE_KINDS):
            if (zone := surface.word("zone_name")) in glass:
                area_m2 = max(surface_area_m2(surface) - holes.get(surface, 0), 0)
                whole[zone] += area_m2
                absorbing[zone] += area_m2 * self._inner_absorptance(surface)
        return {zone: (1 - absorbing[zone] / whole[zone]) * glass[zone] / absorbing[zone] for zone in glass}

    def _inner_absorptance(self, surface: Entry) -> float:
        construction = self._model.find(surface.text("construction_name"), "Construction")
        names = layer_names(construction) if construction else []
        material = self._model.find(names[-1], "Material", "Material:NoMass") if names else None
        with located(material):
            return min(max(material.number("solar_absorptance"), 0), 1) if material else _SOLAR_ABSORPTANCE
