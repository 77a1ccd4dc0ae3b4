"""Giving a model's simple glazing real panes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from ..errors import located
from ..glazing.panes import Pane
from ..idf.document import Entry, folded
from ..idf.geometry import openings
from ..notes import Note
from ..wording import counted
from .constructions import SIMPLE, layer_fields, layer_names
from .model_windows import ModelWindows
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


def match_note(match: MatchedGlazing) -> Note:
    stated, matched = match.stated, match.matched
    visible = "blank" if stated.tau_visible is None else f"{stated.tau_visible:.2f}"
    found = "it is replaced by" if match.is_close else "no real glazing has its figures. The nearest replaces it:"
    least, most = match.g_excess_range
    text = (
        f"In {counted(match.windows, 'window')}, {found} {match.build_up}. U is {matched.u_w_m2k:.2f} W/m²K (stated: "
        f"{stated.u_w_m2k:.2f}), SHGC {matched.shgc:.3f} ({stated.shgc:.3f}) and visible transmittance "
        f"{matched.tau_visible:.2f} ({visible}). The exact model changes its g by {-match.g_excess:+z.4f}. For other "
        f"build-ups that fit, the change is {-most:+z.4f} to {-least:+z.4f}."
    )
    return Note("simple_glazing_matched" if match.is_close else "no_match", match.material, text)


def _simple_material(construction: Entry) -> Entry | None:
    return next(filter(None, (construction.model.find(name, SIMPLE) for name in layer_names(construction))), None)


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

    def __init__(self, windows: ModelWindows) -> None:
        self._model = windows.model
        self._materials: dict[Entry, Entry] = {}  # by construction
        self._windows: dict[Entry, set[str]] = {}  # by material
        self._switched: list[set[Entry]] = []  # the materials that each switchable window has in turn
        for opening in filter(lambda x: x.is_reglazable, windows.openings):
            simple = {x: material for x in windows.constructions(opening) if (material := _simple_material(x))}
            self._materials |= simple
            for material in simple.values():
                self._windows.setdefault(material, set()).add(opening.name)
            if any(control.shading_type == "switchableglazing" for control in windows.controls(opening)):
                self._switched.append(set(simple.values()))

    def __bool__(self) -> bool:
        return bool(self._materials)

    def _unmatchable(self) -> set[Entry]:
        """EnergyPlus blends the two states of switchable glass pane by pane."""
        return {x for both in self._switched if len({len(_match_of(x).glazing.panes) for x in both}) > 1 for x in both}

    def notes(self) -> list[Note]:
        text = "They are kept. Switchable glass needs as many panes in both states, and their matches differ in that."
        return [Note("simple_glazing_kept", name, text) for name in sorted(x.name for x in self._unmatchable())]

    def _matched(self) -> dict[Entry, Match]:
        unmatchable = self._unmatchable()
        return {material: _match_of(material) for material in self._windows if material not in unmatchable}

    def matches(self) -> dict[MatchedGlazing, set[str]]:
        """Each with the names of its windows."""
        return {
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
            ): self._windows[material]
            for material, match in self._matched().items()
        }

    def _spare_other_windows(self) -> None:
        copies: dict[Entry, str] = {}
        for opening in openings(self._model):
            construction = self._model.find(opening.entry.text("construction_name"), "Construction")
            if construction in self._materials and not opening.is_reglazable:
                if construction not in copies:
                    copies[construction] = self._model.copy(construction, f"{construction.name} as stated").name
                self._model.update(opening.entry, construction_name=copies[construction])

    def replace(self) -> dict[str, Pane]:
        """Edits the constructions in place, so that shades, frames and controls stay.

        Returns the structure of each new material, by its key.
        """
        self._spare_other_windows()
        known: dict[str, Pane] = {}
        layers: dict[str, list[str]] = {}
        for material, match in self._matched().items():
            names, panes = add_bare_layers(self._model, match.glazing, safe_name(material.name))
            layers[material.key] = names
            known |= panes
        for construction in self._materials:
            new = [layer for name in layer_names(construction) for layer in layers.get(folded(name), [name])]
            self._model.update(construction, None, **layer_fields(new))
        return known
