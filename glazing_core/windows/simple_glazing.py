"""Giving a model's simple glazing real panes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from ..errors import located
from ..glazing.panes import Pane
from ..idf.document import Entry, Model
from ..idf.geometry import openings
from ..wording import counted, some_of
from .constructions import LAYER_KEYS, SIMPLE
from .exposure import Site
from .write_materials import add_bare_layers, safe_name

if TYPE_CHECKING:
    from ..matching.match import Match


@dataclass(frozen=True)
class RatedFigures:
    u_w_m2k: float
    shgc: float
    tau_visible: float | None


@dataclass(frozen=True)
class MatchedGlazing:
    """`g_excess` is the half split's g less the exact one; its range is over the `fitting` build-ups."""

    material: str
    windows: int
    build_up: str
    stated: RatedFigures
    matched: RatedFigures
    is_close: bool
    g_excess: float
    g_excess_range: tuple[float, float]
    fitting: int

    def __str__(self) -> str:
        stated, matched = self.stated, self.matched
        visible = "none" if stated.tau_visible is None else f"{stated.tau_visible:.2f}"
        found = "is matched by" if self.is_close else "fits no real glazing; the nearest is"
        spread = "{:.4f} to {:.4f}".format(*self.g_excess_range)
        return (
            f"The simple glazing '{self.material}' ({counted(self.windows, 'window')}) {found} {self.build_up}. "
            f"Stated and matched: U {stated.u_w_m2k:.2f} and {matched.u_w_m2k:.2f} W/m²K, SHGC {stated.shgc:.3f} and "
            f"{matched.shgc:.3f}, visible transmittance {visible} and {matched.tau_visible:.2f}. Uniform less exact g "
            f"is {self.g_excess:.4f}, and {spread} over the build-ups that fit about as well."
        )


def _simple_material(construction: Entry) -> Entry | None:
    layers = (
        construction.model.find(construction.text(key), SIMPLE) for key in LAYER_KEYS if key in construction.fields
    )
    return next(filter(None, layers), None)


@cache
def _match(u_w_m2k: float, shgc: float, tau_visible: float | None) -> Match:
    from ..matching.match import Figures, match_glazing

    return match_glazing(Figures(u_w_m2k, shgc, tau_visible))


def _match_of(material: Entry) -> Match:
    with located(material):
        visible = material.number("visible_transmittance", 0) or None
        return _match(material.number("u_factor"), material.number("solar_heat_gain_coefficient"), visible)


class SimpleGlazing:
    """The constructions with simple glazing that the model's exterior windows can have."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._materials: dict[Entry, Entry] = {}  # by construction
        self._windows: dict[Entry, set[str]] = {}  # by material
        self._switched: list[set[Entry]] = []  # the materials that each switchable window has in turn
        site = Site(model)
        for opening in filter(lambda x: x.is_reglazable, openings(model)):
            simple = {x: material for x in site.constructions(opening) if (material := _simple_material(x))}
            self._materials |= simple
            for material in simple.values():
                self._windows.setdefault(material, set()).add(opening.name)
            controls = site.shading_controls.get(opening.name.lower(), [])
            if any(control.word("shading_type") == "switchableglazing" for control in controls):
                self._switched.append(set(simple.values()))

    def __bool__(self) -> bool:
        return bool(self._materials)

    def _unmatchable(self) -> set[Entry]:
        """EnergyPlus blends the two states of switchable glass pane by pane."""
        return {x for both in self._switched if len({len(_match_of(x).glazing.panes) for x in both}) > 1 for x in both}

    def notes(self) -> list[str]:
        names = sorted(f"'{material.name}'" for material in self._unmatchable())
        problem = "states of switchable glass, whose matches have different numbers of panes"
        return [f"The simple glazings {some_of(names)} are kept: they are {problem}."] if names else []

    def _matched(self) -> dict[Entry, Match]:
        unmatchable = self._unmatchable()
        return {material: _match_of(material) for material in self._windows if material not in unmatchable}

    def matches(self) -> tuple[MatchedGlazing, ...]:
        return tuple(
            MatchedGlazing(
                material=material.name,
                windows=len(self._windows[material]),
                build_up=match.build_up,
                stated=RatedFigures(*match.stated),
                matched=RatedFigures(*match.matched),
                is_close=match.is_close,
                g_excess=match.g_excess,
                g_excess_range=match.g_excess_range,
                fitting=match.fitting,
            )
            for material, match in self._matched().items()
        )

    def windows_of(self, match: MatchedGlazing) -> set[str]:
        return next(names for material, names in self._windows.items() if material.name == match.material)

    def _spare_other_windows(self) -> None:
        copies: dict[Entry, str] = {}
        for opening in openings(self._model):
            construction = self._model.find(opening.entry.text("construction_name"), "Construction")
            if construction in self._materials and not opening.is_reglazable:
                if construction not in copies:
                    name = f"{construction.name} as stated"
                    copies[construction] = self._model.add("Construction", name, None, **construction.fields).name
                self._model.update(opening.entry, construction_name=copies[construction])

    def replace(self) -> dict[str, Pane]:
        """Edits the constructions in place, so that shades, frames and controls stay.

        Returns the structure of each new material, by its name in lower case.
        """
        self._spare_other_windows()
        known: dict[str, Pane] = {}
        layers: dict[str, list[str]] = {}
        for material, match in self._matched().items():
            names, panes = add_bare_layers(self._model, match.glazing, safe_name(material.name))
            layers[material.name.lower()] = names
            known |= panes
        for construction in self._materials:
            old = [construction.text(key) for key in LAYER_KEYS if key in construction.fields]
            new = [layer for name in old for layer in layers.get(name.lower(), [name])]
            self._model.update(construction, None, **dict(zip(LAYER_KEYS, new, strict=False)))
        return known
