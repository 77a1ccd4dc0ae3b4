"""Which panes of which constructions to split, and at what β/α. Nothing here changes the model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..errors import located
from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..idf.document import Entry
from ..idf.geometry import Opening, openings
from ..windows.constructions import CONSTRUCTION_KINDS, GAS_KINDS, SHADE_KINDS, ConstructionReader
from ..windows.exposure import Site
from ..windows.read_glass import NotCoupled
from ..windows.welds import ALREADY_SPLIT, voids
from .annual_light import YearOfLight, summed
from .limits import ANY_WINDOW, Limit, material_limit, require_splittable, window_limits

_NO_LIGHT_M2 = 1e-12  # a pane that absorbs nothing gets β/α = 1/2
_SHADE_NOTE = (
    "With a shade or blind drawn, EnergyPlus's window solver stops early in some timesteps, and in others once the "
    "panes are split. The effect in single hours then scatters by about a tenth, and by more where it is very small."
)
_STATES_NOTE = (
    "A split pane has one β/α for all states of switchable or thermochromic glass, so the states that absorb most "
    "decide it."
)


class PanePlan(NamedTuple):
    """`step` is the correction's size: (β - α/2) times the pane's resistance, a temperature step per unit light."""

    pane: Pane
    beta_over_alpha: float
    step: float
    is_split: bool


@dataclass(frozen=True)
class ConstructionFamily:
    """Constructions whose panes EnergyPlus matches one by one: a bare one, and its shaded and switched ones."""

    constructions: tuple[Entry, ...]
    windows: tuple[Opening, ...]
    panes: tuple[PanePlan, ...] = ()
    reason: str = ""  # why not every pane is split now
    was_split: bool = False
    glazing: Glazing | None = None  # of the bare construction

    @property
    def is_served(self) -> bool:
        return any(pane.is_split for pane in self.panes)

    @property
    def share(self) -> float:
        """Of the correction, what the split panes carry. The steps of several panes add."""
        whole = sum(abs(pane.step) for pane in self.panes)
        return sum(abs(pane.step) for pane in self.panes if pane.is_split) / whole if whole else float(self.is_served)


@dataclass
class _Group:
    """A family in the making."""

    constructions: list[Entry]
    uses: list[tuple[Entry, Opening | None]] = field(default_factory=list)  # a bare construction, and its window


class SplitPlan:
    """The plan for some of a model's windows. The others are to keep their panes whole."""

    def __init__(self, library: ConstructionReader, wanted: Iterable[Opening], unused: Sequence[Entry] = ()) -> None:
        """`unused` constructions are split though no window has them."""
        self.library, self.model = library, library.model
        self.site = Site(self.model)
        self._light = YearOfLight(library, self.site)
        self._glazed = set(library.window_constructions())
        wanted = list(wanted)
        self.reasons = {x.entry: reason for x in wanted if (reason := self._obstacle(x))}  # of windows left whole
        self.able = able = [x for x in wanted if x.entry not in self.reasons]  # each, if it shared nothing
        fixed = self._swapped_onto_others(able)
        groups = self._groups(able) + [_Group([x], [(x, None)]) for x in unused]
        self.families = [self._family(group, fixed) for group in groups]
        family_of = {x: family for family in self.families for x in family.constructions}
        own = {x.entry: family_of[self._own(x)] for x in able}
        self.reasons |= {entry: family.reason for entry, family in own.items() if not family.is_served}
        self.served = [x for x in able if x.entry not in self.reasons]

    @property
    def is_serving(self) -> bool:
        return bool(self.served)

    @property
    def already_split(self) -> list[Opening]:
        return list(dict.fromkeys(x for family in self.families if family.was_split for x in family.windows))

    def constructions(self, opening: Opening) -> list[Entry]:
        """All the layered ones that a window can have."""
        return [x for x in self.site.constructions(opening) if x in self._glazed]

    def swaps(self, opening: Opening) -> list[Entry]:
        """The constructions that EMS can give a window."""
        if "construction state" not in self.site.actuated.get(opening.name.lower(), ()):
            return []
        named = {
            x.word("construction_object_name")
            for x in self.model.all("EnergyManagementSystem:ConstructionIndexVariable")
        }
        return [x for x in self.constructions(opening) if x.name.lower() in named]

    def controls(self, opening: Opening) -> list[Entry]:
        return self.site.shading_controls.get(opening.name.lower(), [])

    def _own(self, opening: Opening) -> Entry:
        with located(opening.entry):
            return self.model.require("construction", opening.entry.text("construction_name"), *CONSTRUCTION_KINDS)

    def _obstacle(self, opening: Opening) -> str:
        """Why none of a window's panes could be split, even if it had its construction to itself."""
        try:
            own = self._own(opening)
            self.library.layers(own)
            require_splittable(opening)
        except NotCoupled as reason:
            return str(reason)
        family = self._family(next(x for x in self._groups([opening]) if own in x.constructions), set())
        return "" if family.is_served else family.reason

    def _swapped_onto_others(self, able: list[Opening]) -> set[Entry]:
        """EMS finds a construction by its name, so a window that stays whole cannot be given a copy of it."""
        entries = {x.entry for x in able}
        return {x for opening in openings(self.model) if opening.entry not in entries for x in self.swaps(opening)}

    def _groups(self, windows: list[Opening]) -> list[_Group]:
        group_of: dict[Entry, _Group] = {}
        for opening in windows:
            own = self._own(opening)
            names = (control.text("construction_with_shading_name") for control in self.controls(opening))
            shaded = [x for name in names if name and (x := self.model.find(name, "Construction"))]
            for bare, *others in ([own, *shaded], *([x] for x in self.swaps(opening) if x is not own)):
                group = group_of.setdefault(bare, _Group([bare]))
                group.uses.append((bare, opening))
                for other in (group_of.get(x) or _Group([x]) for x in others):
                    if other is not group:
                        group.constructions += other.constructions
                        group.uses += other.uses
                        group_of |= dict.fromkeys(other.constructions, group)
        return list({id(group): group for group in group_of.values()}.values())

    def _family(self, group: _Group, fixed: set[Entry]) -> ConstructionFamily:
        members = tuple(group.constructions)
        windows = tuple(dict.fromkeys(opening for _, opening in group.uses if opening))
        try:
            glazing = self.library.first_glazing(group.uses[0][0])
            panes = self._panes(group, glazing)
        except NotCoupled as reason:
            return ConstructionFamily(members, windows, reason=str(reason))
        if done := next(filter(self.library.is_split, members), None):
            flags = _split_flags(self.library.layers(done))
            panes = [pane._replace(is_split=flag) for pane, flag in zip(panes, flags, strict=True)]
            return ConstructionFamily(members, windows, tuple(panes), ALREADY_SPLIT, was_split=True, glazing=glazing)
        limits = [ANY_WINDOW, *(limit for x in windows for limit in window_limits(self.site, x))]
        if fixed.intersection(members):
            limits.append(Limit("EnergyPlus's EMS also puts it in a window whose panes must stay whole", 0))
        reasons = self._reasons_to_stay_whole(members, panes, list(dict.fromkeys(limits)))
        panes = [pane._replace(is_split=not reason) for pane, reason in zip(panes, reasons, strict=True)]
        return ConstructionFamily(
            members, windows, tuple(panes), "; ".join(dict.fromkeys(filter(None, reasons))), glazing=glazing
        )

    def _panes(self, group: _Group, glazing: Glazing) -> list[PanePlan]:
        lights = [self._light.absorbed(bare, opening) for bare, opening in group.uses]
        alpha, beta = summed(lights).T
        ratios: Array = np.clip((beta + _NO_LIGHT_M2 / 2) / (alpha + _NO_LIGHT_M2), 0, 1)
        return [
            PanePlan(pane, round(float(ratio), 4), float(excess) * pane.resistance_m2k_w, False)
            for pane, ratio, excess in zip(glazing.panes, ratios, beta - alpha / 2, strict=True)
        ]

    def _reasons_to_stay_whole(self, members: Sequence[Entry], panes: list[PanePlan], limits: list[Limit]) -> list[str]:
        """For each pane, or nothing. Where there is room for too few, those with the largest steps are split."""
        tightest = min(limits, key=lambda limit: limit.most_panes)
        if tightest.most_panes <= len(panes):
            return [tightest.reason] * len(panes)
        reasons = []
        for i, pane in enumerate(panes):
            barred = [limit.reason for limit in limits if limit.bars(i, len(panes), pane.beta_over_alpha)]
            for construction in members:
                glasses = self.library.glasses(pane_layers(self.library.layers(construction))[i])
                barred.append(material_limit(glasses, would_lose_dirt=i == 0 and pane.beta_over_alpha < 0.5))
            reasons.append(next(filter(None, barred), ""))
        free = sorted((i for i, reason in enumerate(reasons) if not reason), key=lambda i: -abs(panes[i].step))
        for i in free[tightest.most_panes - len(panes) :]:
            reasons[i] = tightest.reason
        return reasons

    def assumptions(self) -> list[str]:
        """Each split pane's basis, and each way in which splitting only approximates this model."""
        fresh = [family for family in self.families if family.is_served and not family.was_split]
        panes = dict.fromkeys(x.pane for family in fresh for x in family.panes)
        notes = [f"{pane.name}: {text}." for pane in panes for text in (f"β: {pane.basis}", *pane.notes)]
        shadings = {x.word("shading_type") for family in fresh for w in family.windows for x in self.controls(w)}
        varying = (len(self.library.variants(self.library.layers(x.constructions[0]))) > 1 for x in fresh)
        remarks = {
            _SHADE_NOTE: bool(shadings - {"switchableglazing"}),
            _STATES_NOTE: "switchableglazing" in shadings or any(varying),
        }
        return [*dict.fromkeys(notes), *(text for text, applies in remarks.items() if applies)]


def pane_layers(layers: Sequence[Entry]) -> list[Entry]:
    return [layer for layer in layers if layer.kind not in (*GAS_KINDS, *SHADE_KINDS)]


def _split_flags(layers: Sequence[Entry]) -> list[bool]:
    """For each pane of a construction that has split ones, whether it is one of them."""
    void_at = voids(layers)
    return [i in void_at for i, layer in enumerate(layers) if pane_layers([layer]) and i not in void_at.values()]
