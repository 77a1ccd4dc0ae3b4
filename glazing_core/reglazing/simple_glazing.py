"""Giving real panes to windows that have none: simple glazing, and a layer of glass that is used like it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from ..errors import located
from ..glazing.panes import Pane
from ..glazing.unit import Glazing
from ..idf.document import Entry, folded
from ..idf.geometry import openings
from ..notes import Note
from ..windows.constructions import SIMPLE, layer_fields, layer_names
from ..windows.layer_kinds import STAND_IN
from ..windows.model_windows import ModelWindows
from ..windows.read_glass import GLASS_KINDS, clean_share, pane_from_material, stand_in_pane
from ..wording import counted
from .write_materials import add_bare_layers, safe_name

if TYPE_CHECKING:
    from ..matching.match import Match


@dataclass(frozen=True)
class RatedFigures:
    """The three figures that describe a simple glazing, at the centre of the glass.

    Attributes
    ----------
    u_w_m2k : float
        U in W/m²K.
    shgc : float
        The solar heat gain coefficient.
    tau_visible : float or None
        The visible transmittance. None if the model leaves it blank.
    """

    u_w_m2k: float
    shgc: float
    tau_visible: float | None


@dataclass(frozen=True)
class MatchedGlazing:
    """The real panes that replace one simple glazing, or one layer that stands for a whole window.

    Attributes
    ----------
    material : str
        The name of the material that is replaced.
    windows : int
        The number of windows that have it.
    build_up : str
        The new panes and gaps in words, from outdoors in.
    stated, matched : RatedFigures
        The figures of the model's material, and those of the new panes.
    is_close : bool
        Whether they agree to 3 % in U, 0.01 in SHGC and 0.03 in visible transmittance.
    g_excess : float
        The g of the new panes with the built-in model, minus their g with the exact model.
    g_excess_range : tuple of float
        The lowest and the highest g excess of all build-ups that fit.
    fitting : int
        The number of those build-ups.
    """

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


@cache
def _match(u_w_m2k: float, shgc: float, tau_visible: float | None) -> Match:
    from ..matching.match import Figures, match_glazing

    return match_glazing(Figures(u_w_m2k, shgc, tau_visible))


def _rated(stand_in: Entry) -> tuple[float, float, float | None]:
    """As EnergyPlus rates it."""
    from ..matching.nominal import nominal_figures

    pane = pane_from_material(stand_in, None, stand_in_pane(), is_outermost=True)
    u_w_m2k, shgc, tau_visible = nominal_figures(Glazing("", (pane,)))
    if stand_in.word("optical_data_type") == "spectralaverage":  # whose pane has the solar value at every wavelength
        tau_visible = stand_in.number("visible_transmittance_at_normal_incidence", 0) * clean_share(stand_in)
    return round(u_w_m2k, 3), round(shgc, 3), round(tau_visible or 0, 3) or None


def match_of(material: Entry) -> Match:
    with located(material):
        if material.kind != SIMPLE:
            return _match(*_rated(material))
        visible = material.number("visible_transmittance", 0) or None
        return _match(material.number("u_factor"), material.number("solar_heat_gain_coefficient"), visible)


class SimpleGlazing:
    """The constructions with simple glazing that the model's exterior windows can have."""

    def __init__(self, windows: ModelWindows) -> None:
        self._model = windows.model
        self._materials: dict[Entry, Entry] = {}  # by construction
        self._windows: dict[Entry, set[str]] = {}  # by material
        self._switched: list[list[Entry]] = []  # the constructions that each switchable window has in turn
        for opening in filter(lambda x: x.is_reglazable, windows.openings):
            constructions = windows.constructions(opening)
            simple = {x: material for x in constructions if (material := windows.reader.whole_window(x))}
            self._materials |= simple
            for material in simple.values():
                self._windows.setdefault(material, set()).add(opening.name)
            if any(control.shading_type == "switchableglazing" for control in windows.controls(opening)):
                self._switched.append(constructions)

    def __bool__(self) -> bool:
        return bool(self._materials)

    def _pane_count(self, construction: Entry) -> int:
        """Once it is matched."""
        if material := self._materials.get(construction):
            return len(match_of(material).glazing.panes)
        return sum(bool(self._model.find(name, *GLASS_KINDS)) for name in layer_names(construction))

    def _unmatchable(self) -> set[Entry]:
        """EnergyPlus blends the two states of switchable glass pane by pane."""
        uneven = (both for both in self._switched if len(set(map(self._pane_count, both))) > 1)
        return {self._materials[x] for both in uneven for x in both if x in self._materials}

    def notes(self) -> list[Note]:
        text = "They are kept. Switchable glass needs as many panes in both states, and their matches differ in that."
        kept = [Note("simple_glazing_kept", name, text) for name in sorted(x.name for x in self._unmatchable())]
        return kept + [Note("stand_in_pane", x.name, STAND_IN) for x in self._matched() if x.kind != SIMPLE]

    def _matched(self) -> dict[Entry, Match]:
        unmatchable = self._unmatchable()
        return {material: match_of(material) for material in self._windows if material not in unmatchable}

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
