"""Which panes of which constructions to split, and at what β/α. Nothing here changes the model."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..glazing.panes import Pane
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..idf.document import Entry
from ..idf.geometry import Opening
from ..notes import Note, combined
from ..windows.constructions import GAS_KINDS, SHADE_KINDS
from ..windows.model_windows import ModelWindows, named_construction
from ..windows.read_glass import NotCoupled
from ..windows.welds import ALREADY_SPLIT, voids
from .annual_light import YearOfLight, summed
from .limits import ANY_WINDOW, SWAPPED, Limit, material_limit, require_exterior, window_limits

_NO_LIGHT_M2 = 1e-12  # a pane that absorbs nothing gets β/α = 1/2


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
    reason: Note | None = None  # why not every pane is split now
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

    def __init__(self, windows: ModelWindows, wanted: Sequence[Opening], unused: Sequence[Entry] = ()) -> None:
        """`unused` constructions are split though no window has them."""
        self.windows, self.reader, self._light = windows, windows.reader, YearOfLight(windows)
        self.reasons = {x: reason for x in wanted if (reason := self._obstacle(x))}  # of windows left whole
        self.able = [x for x in wanted if x not in self.reasons]  # each, if it shared nothing
        # EMS finds a construction by its name, so a window that stays whole cannot be given a copy of it.
        fixed = {x for opening in set(windows.openings) - set(self.able) for x in windows.swaps(opening)}
        groups = self._groups(self.able) + [_Group([x], [(x, None)]) for x in unused]
        self.families = [self._family(group, fixed) for group in groups]
        whole = {x: family.reason for family in self.families if not family.is_served for x in family.constructions}
        self.reasons |= {x: reason for x in self.able if (reason := whole.get(named_construction(x.entry)))}
        self.served = [x for x in self.able if x not in self.reasons]
        self.already_split = list(dict.fromkeys(x for y in self.families if y.was_split for x in y.windows))

    def _obstacle(self, opening: Opening) -> Note | None:
        """Why none of a window's panes could be split, even if it had its construction to itself."""
        own = named_construction(opening.entry)
        try:
            self.reader.layers(own)
            require_exterior(opening)
        except NotCoupled as refusal:
            return refusal.reason
        family = self._family(next(x for x in self._groups([opening]) if own in x.constructions), set())
        return None if family.is_served else family.reason

    def _groups(self, openings: list[Opening]) -> list[_Group]:
        group_of: dict[Entry, _Group] = {}
        for opening in openings:
            own, swaps = named_construction(opening.entry), self.windows.swaps(opening)
            for bare, *others in ([own, *self.windows.shaded(opening)], *([x] for x in swaps if x is not own)):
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
            glazing = self.reader.first_glazing(group.uses[0][0])
            panes = self._panes(group, glazing)
        except NotCoupled as refusal:
            return ConstructionFamily(members, windows, reason=refusal.reason)
        reason: Note | None
        if done := next(filter(self.reader.is_split, members), None):
            flags, reason = _split_flags(self.reader.layers(done)), ALREADY_SPLIT
        else:
            limits = [ANY_WINDOW, *(limit for x in windows for limit in window_limits(self.windows, x))]
            limits += [SWAPPED for x in members if x in fixed]
            reasons = self._reasons_to_stay_whole(members, panes, list(dict.fromkeys(limits)))
            flags, reason = [not x for x in reasons], combined(reasons)
        panes = [pane._replace(is_split=flag) for pane, flag in zip(panes, flags, strict=True)]
        return ConstructionFamily(members, windows, tuple(panes), reason, bool(done), glazing)

    def _panes(self, group: _Group, glazing: Glazing) -> list[PanePlan]:
        lights = [self._light.absorbed(bare, opening) for bare, opening in group.uses]
        alpha, beta = summed(lights).T
        ratios: Array = np.clip((beta + _NO_LIGHT_M2 / 2) / (alpha + _NO_LIGHT_M2), 0, 1)
        return [
            PanePlan(pane, round(float(ratio), 4), float(excess) * pane.resistance_m2k_w, False)
            for pane, ratio, excess in zip(glazing.panes, ratios, beta - alpha / 2, strict=True)
        ]

    def _reasons_to_stay_whole(
        self, members: Sequence[Entry], panes: list[PanePlan], limits: list[Limit]
    ) -> list[Note | None]:
        """For each pane, or nothing. Where there is room for too few, those with the largest steps are split."""
        tightest = min(limits, key=lambda limit: limit.most_panes)
        if tightest.most_panes <= len(panes):
            return [tightest.reason] * len(panes)
        reasons = []
        for i, pane in enumerate(panes):
            barred: list[Note | None] = [x.reason for x in limits if x.bars(i, len(panes), pane.beta_over_alpha)]
            for construction in members:
                glasses = self.reader.glasses(pane_layers(self.reader.layers(construction))[i])
                barred.append(material_limit(glasses, would_lose_dirt=i == 0 and pane.beta_over_alpha < 0.5))
            reasons.append(next(filter(None, barred), None))
        free = sorted((i for i, reason in enumerate(reasons) if not reason), key=lambda i: -abs(panes[i].step))
        for i in free[tightest.most_panes - len(panes) :]:
            reasons[i] = tightest.reason
        return reasons


def pane_layers(layers: Sequence[Entry]) -> list[Entry]:
    return [layer for layer in layers if layer.kind not in (*GAS_KINDS, *SHADE_KINDS)]


def _split_flags(layers: Sequence[Entry]) -> list[bool]:
    """For each pane of a construction that has split ones, whether it is one of them."""
    void_at = voids(layers)
    return [i in void_at for i, layer in enumerate(layers) if pane_layers([layer]) and i not in void_at.values()]
