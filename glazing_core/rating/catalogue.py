"""The build-ups that makers sell: an outer pane, the panes behind it, and a gas fill.

Each choice has a rarity: 0 for the usual one, and about 1 more for each step that a specifier would take away
from it. A build-up's rarity is the sum. These are judgement, not sales figures; they only rank what fits.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import NamedTuple

from ..glazing.gaps import AIR, GASES, Gap, Mixture
from ..glazing.panes import GLASS_EMISSIVITY, Pane, Ply, glass, interlayer
from ..glazing.unit import Glazing
from .coatings import (
    CLEAREST_SILVERS,
    DOUBLE_SILVER,
    HIGH_GAIN_SILVER,
    METALS,
    OXIDES,
    PYROLYTIC,
    SILVERS,
    SINGLE_SILVER,
    SOLAR_TIN_OXIDES,
    TIN_OXIDES,
    Coating,
)


class Tint(NamedTuple):
    """One of the built-in glasses, with its colourant at some strength."""

    base: str
    strength: float
    rarity: float
    thicknesses_mm: tuple[float, ...]


_TINTS = {
    "clear": Tint("clear", 1, 0, (2.5, 3, 4, 6, 8, 10, 12)),
    "grey": Tint("grey", 1, 0.5, (3, 4, 6, 8, 12)),
    "bronze": Tint("bronze", 1, 0.7, (3, 4, 6, 10)),
    "green": Tint("green", 1, 0.7, (3, 4, 6, 10)),
    "low-iron": Tint("low-iron", 1, 1.5, (3, 4, 6)),
    "pale grey": Tint("grey", 0.5, 1.5, (6,)),
    "dark green": Tint("green", 1.7, 1.5, (6,)),
    "dark grey": Tint("grey", 2.5, 2, (3, 6)),
}
_THICKNESS_RARITY = {2.5: 2, 3: 0.6, 4: 0.5, 6: 0, 8: 1.5, 10: 2, 12: 2.5}
_THICKEST_INNER_MM = 6

_LAMINATES = (("clear", 3), ("clear", 6), ("green", 6), ("grey", 6))  # the outer ply; the inner is clear, and as thick
_INTERLAYER_M, _LAMINATE_RARITY = 0.76e-3, 2.5

# Polyester film on the room side emits more than glass, so it gives the highest U of any glazing.
_FILMED = (("clear", 3), ("green", 3), ("bronze", 3), ("grey", 3), ("dark grey", 3))
_FILM_M, _FILM_RARITY = 0.1e-3, 3.5
_FILM_EMISSIVITIES = (0.90, 0.95)  # the higher only without metal

_GAS_RARITY = {"air": 0, "argon": 0, "krypton": 2.5}
_GAS_SHARE = 0.9  # the usual fill; the rest is air
_GAP_RARITY = {4: 3, 5: 2.5, 6: 0.7, 7: 1.5, 8: 0.8, 9: 1, 10: 0.6, 12: 0, 14: 0.5, 16: 0.2, 20: 1}
_WIDEST_KRYPTON_MM = 12


@dataclass(frozen=True, eq=False)
class Sheet:
    """A pane as it is sold. `coatings` has one entry for each interface of the plies."""

    glass: str
    plies: tuple[Ply, ...]
    coatings: tuple[Coating | None, ...]
    glass_rarity: float = 0.0
    bare_emissivity_back: float = GLASS_EMISSIVITY

    @property
    def rarity(self) -> float:
        return self.glass_rarity + sum(coating.rarity for coating in self.coatings if coating)

    @property
    def emissivities(self) -> tuple[float, float]:
        front, *_, back = self.coatings
        return (
            front.recipe.emissivity if front else GLASS_EMISSIVITY,
            back.recipe.emissivity if back else self.bare_emissivity_back,
        )

    @property
    def has_exposed_silver(self) -> bool:
        return self.coatings[-1] in _SOFT

    def words(self, position: int) -> str:
        """Faces are counted from outdoors, two to a pane."""
        places = [f"on face {2 * position + 1}", *["inside it"] * (len(self.plies) - 1), f"on face {2 * position + 2}"]
        coated = [f"a {x.name} coating {place}" for x, place in zip(self.coatings, places, strict=True) if x]
        return f"{self.glass} with {' and '.join(coated)}" if coated else self.glass

    def pane(self, position: int = 0) -> Pane:
        front, *others = (coating and coating.spectrum for coating in self.coatings)
        grades = "".join(
            f"; its {x.name} coating passes {x.recipe.visible.t:.0%} of the light" for x in self.coatings if x
        )
        return Pane(
            self.words(position),
            self.plies,
            (front and front.flipped(), *others),
            *self.emissivities,
            basis=f"matched to a simple glazing as {self.words(position)}{grades}",
        )


_SOFT = frozenset(SILVERS)


class Fill(NamedTuple):
    gas: str
    gap: Gap
    rarity: float


@dataclass(frozen=True, eq=False)
class Series:
    """Any of these outer panes, with these panes behind it and any of these fills in every gap."""

    outers: tuple[Sheet, ...]
    inners: tuple[Sheet, ...]
    fills: tuple[Fill, ...]
    rarity: float


class BuildUp(NamedTuple):
    sheets: tuple[Sheet, ...]
    fill: Fill

    def words(self) -> str:
        gap = f", {self.fill.gap.thickness_m * 1e3:g} mm {self.fill.gas}, "
        return gap.join(sheet.words(i) for i, sheet in enumerate(self.sheets))

    def glazing(self) -> Glazing:
        count = ("single", "double", "triple", "quadruple")[len(self.sheets) - 1]
        panes = tuple(sheet.pane(i) for i, sheet in enumerate(self.sheets))
        return Glazing(f"matched {count} glazing", panes, (self.fill.gap,) * (len(panes) - 1))


@cache
def _ply(tint: str, mm: float) -> Ply:
    base = glass(_TINTS[tint].base, mm / 1e3)
    return replace(base, name=tint, absorption_per_m=base.absorption_per_m * _TINTS[tint].strength)


def _monolithic(tint: str, mm: float) -> Iterator[Sheet]:
    """Only the oxide mirrors stand the weather on face 1. Tinted glass takes silver only in its stock sizes."""
    name, plies = f"{mm:g} mm {tint} glass", (_ply(tint, mm),)
    rarity = _TINTS[tint].rarity + _THICKNESS_RARITY[mm]
    silvers = SILVERS if mm == 6 or tint in ("clear", "low-iron") else CLEAREST_SILVERS
    for coating in (None, *TIN_OXIDES, *SOLAR_TIN_OXIDES, *OXIDES, *METALS, *silvers):
        yield Sheet(name, plies, (None, coating), rarity)
    for coating in OXIDES:
        yield Sheet(name, plies, (coating, None), rarity + 0.5)


def _laminates(room_sides: tuple[Coating | None, ...]) -> Iterator[Sheet]:
    for tint, mm in _LAMINATES:
        name = f"{mm:g} + {mm:g} mm laminated {tint} glass"
        plies = _ply(tint, mm), interlayer("pvb", _INTERLAYER_M), _ply("clear", mm)
        silvers = SILVERS if mm == 3 or room_sides == (None,) else CLEAREST_SILVERS
        for buried, room_side in product((None, *METALS, *silvers), room_sides):
            yield Sheet(name, plies, (None, buried, None, room_side), _LAMINATE_RARITY + _TINTS[tint].rarity)


def _filmed() -> Iterator[Sheet]:
    """The film has the interlayer's optics, as a measured one does."""
    for tint, mm in _FILMED:
        name, plies = f"{mm:g} mm {tint} glass and window film", (_ply(tint, mm), interlayer("pvb", _FILM_M))
        rarity = _FILM_RARITY + _TINTS[tint].rarity
        for coating in (None, *METALS, *SILVERS):
            yield Sheet(name, plies, (None, coating, None), rarity, _FILM_EMISSIVITIES[0])
        yield Sheet(name, plies, (None, None, None), rarity + 1, _FILM_EMISSIVITIES[1])


def _mixture(gas: str) -> Mixture:
    return AIR if gas == "air" else ((GASES[gas], _GAS_SHARE), (GASES["air"], round(1 - _GAS_SHARE, 9)))


FILLS = tuple(
    Fill(gas, Gap(mm / 1e3, _mixture(gas)), _GAS_RARITY[gas] + _GAP_RARITY[mm])
    for gas, mm in product(_GAS_RARITY, _GAP_RARITY)
    if gas != "krypton" or mm <= _WIDEST_KRYPTON_MM
)
_USUAL_FILL = min(FILLS, key=lambda fill: fill.rarity)
_STOCK_FILLS = tuple(fill for fill in FILLS if _GAP_RARITY[round(fill.gap.thickness_m * 1e3)] < 1)


def _units(outers: list[Sheet], tint: str, mm: float) -> Iterator[Series]:
    """The usual sealed units with inner panes of this glass. Low-e goes on face 2 or 3, and then on face 5."""

    def inner(front: Coating | None = None, back: Coating | None = None) -> Sheet:
        return Sheet(f"{mm:g} mm {tint} glass", (_ply(tint, mm),), (front, back))

    every, plain = tuple(outers), inner()
    silvered = tuple(x for x in outers if x.has_exposed_silver)
    unsilvered = tuple(x for x in outers if not x.has_exposed_silver and x.coatings[-1] not in TIN_OXIDES[1:])
    uncoated = tuple(x for x in outers if not any(x.coatings))
    yield Series(every, (plain,), FILLS, 0)
    yield Series(silvered, (inner(back=PYROLYTIC),), _STOCK_FILLS, 1.5)
    yield Series(every, (plain, plain), _STOCK_FILLS, 2.5)
    for low_e in (PYROLYTIC, HIGH_GAIN_SILVER, SINGLE_SILVER, DOUBLE_SILVER):
        coated = inner(front=low_e)
        yield Series(unsilvered, (coated,), FILLS, 0.3)
        yield Series(unsilvered, (plain, coated), _STOCK_FILLS, 2.5)
        yield Series(uncoated, (coated, coated), FILLS, 2)
    for low_e in (HIGH_GAIN_SILVER, SINGLE_SILVER):
        coated = inner(front=low_e)
        yield Series(silvered + unsilvered, (plain, coated), _STOCK_FILLS, 1.5)
        yield Series(uncoated, (coated, plain, coated), _STOCK_FILLS, 5)


@cache
def catalogue() -> tuple[Series, ...]:
    """Inner panes are clear, or low-iron behind low-iron, and as thick as the outer pane up to 6 mm."""
    by_inner_glass: dict[tuple[str, float], list[Sheet]] = {}
    for name, tint in _TINTS.items():
        for mm in tint.thicknesses_mm:
            key = "low-iron" if name == "low-iron" else "clear", min(mm, _THICKEST_INNER_MM)
            by_inner_glass.setdefault(key, []).extend(_monolithic(name, mm))
    laminates = tuple(_laminates((None,)))
    hard = (x for sheets in by_inner_glass.values() for x in sheets if not x.has_exposed_silver)
    behind_laminate = Sheet("6 mm clear glass", (_ply("clear", 6),), (None, None))
    return (
        Series((*hard, *laminates, *_laminates(TIN_OXIDES), *_filmed()), (), (_USUAL_FILL,), 0),
        Series(laminates, (behind_laminate,), FILLS, 0),
        *(series for key, sheets in by_inner_glass.items() for series in _units(sheets, *key)),
    )
