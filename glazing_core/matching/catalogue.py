"""The build-ups that makers sell: an outer pane, the panes behind it, and a gas fill.

Each choice has a rarity: 0 for the usual one, and about 1 more for each step that a specifier would take away
from it. A build-up's rarity is the sum. These are judgement, not sales figures; they only rank what fits.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import product
from typing import NamedTuple

from ..glazing.gaps import AIR, GASES, Gap, Mixture
from ..glazing.unit import Glazing
from .coatings import (
    DOUBLE_SILVER,
    HIGH_GAIN_SILVER,
    METALS,
    OXIDES,
    PYROLYTIC,
    ROOM_SIDE,
    SINGLE_SILVER,
    SOLAR_TIN_OXIDES,
)
from .sheets import STOCK_MM, CatalogueSheet, inner_sheet, laminates, lone_sheets, outer_sheets

_HARD_SOLAR_CONTROL = frozenset((*SOLAR_TIN_OXIDES, *OXIDES, *METALS))

_GAS_RARITY = {"air": 0, "argon": 0, "krypton": 2.5}
_GAS_SHARE = 0.9  # the usual fill; the rest is air
_GAP_RARITY = {4: 2.5, 4.5: 2.5, 5: 2, 6: 0.7, 6.4: 0.8, 7: 1.5, 8: 0.7, 9: 1, 10: 0.6, 12: 0, 14: 0.5, 16: 0.2, 20: 1}
_STOCK_GAPS_MM = (6, 8, 10, 12, 14, 16)  # the rarer units come only in these
_WIDEST_KRYPTON_MM = 12


class Fill(NamedTuple):
    gas: str
    gap: Gap
    rarity: float


@dataclass(frozen=True, eq=False)
class CoatingSeries:
    """Any of these outer panes, with these panes behind it and any of these fills in every gap."""

    outers: tuple[CatalogueSheet, ...]
    inners: tuple[CatalogueSheet, ...]
    fills: tuple[Fill, ...]
    rarity: float


class BuildUp(NamedTuple):
    sheets: tuple[CatalogueSheet, ...]
    fill: Fill

    def glass_words(self) -> tuple[str, ...]:
        return tuple(sheet.words(i) for i, sheet in enumerate(self.sheets))

    def words(self) -> str:
        return f", {self.fill.gap.thickness_m * 1e3:g} mm {self.fill.gas}, ".join(self.glass_words())

    def glazing(self) -> Glazing:
        count = ("single", "double", "triple", "quadruple")[len(self.sheets) - 1]
        panes = tuple(sheet.pane(i) for i, sheet in enumerate(self.sheets))
        gas = f" ({self.fill.gas})" if len(panes) > 1 else ""
        return Glazing(f"matched {count} glazing{gas}", panes, (self.fill.gap,) * (len(panes) - 1))


def _mixture(gas: str) -> Mixture:
    return AIR if gas == "air" else ((GASES[gas], _GAS_SHARE), (GASES["air"], round(1 - _GAS_SHARE, 9)))


FILLS = tuple(
    Fill(gas, Gap(mm / 1e3, _mixture(gas)), _GAS_RARITY[gas] + _GAP_RARITY[mm])
    for gas, mm in product(_GAS_RARITY, _GAP_RARITY)
    if gas != "krypton" or mm <= _WIDEST_KRYPTON_MM
)
_USUAL_FILL = min(FILLS, key=lambda fill: fill.rarity)  # stands in for single glazing, and adds no rarity
_STOCK_FILLS = tuple(fill for fill in FILLS if round(fill.gap.thickness_m * 1e3, 1) in _STOCK_GAPS_MM)


def _units(outers: list[CatalogueSheet], tint: str, mm: float) -> Iterator[CoatingSeries]:
    """The usual sealed units with inner panes of this glass. Low-e goes on face 2 or 3, and then on face 5. The last
    figure of each series is the rarity of its layout."""
    inner = partial(inner_sheet, tint, mm)
    every, plain = tuple(outers), inner()
    silvered = tuple(x for x in outers if x.has_exposed_silver)
    uncoated = tuple(x for x in outers if not any(x.coatings))
    solar_control = tuple(x for x in outers if not _HARD_SOLAR_CONTROL.isdisjoint(x.coatings))
    yield CoatingSeries(every, (plain,), FILLS, 0)
    yield CoatingSeries(silvered, (inner(back=ROOM_SIDE),), _STOCK_FILLS, 1)
    yield CoatingSeries(uncoated + silvered, (plain, plain), _STOCK_FILLS, 2.5)
    for low_e in (PYROLYTIC, HIGH_GAIN_SILVER, SINGLE_SILVER, DOUBLE_SILVER):
        coated = inner(front=low_e)
        yield CoatingSeries(uncoated, (coated,), FILLS, 0.2)
        yield CoatingSeries(solar_control, (coated,), FILLS, 0.8)
        yield CoatingSeries(uncoated, (plain, coated), FILLS, 2.5)
        yield CoatingSeries(uncoated, (coated, coated), FILLS, 2)
    for low_e in (HIGH_GAIN_SILVER, SINGLE_SILVER):
        coated = inner(front=low_e)
        yield CoatingSeries(silvered + solar_control, (plain, coated), _STOCK_FILLS, 1.5)
        yield CoatingSeries(solar_control, (coated, coated), _STOCK_FILLS, 3)
        yield CoatingSeries(uncoated, (coated, plain, coated), _STOCK_FILLS, 5)


@cache
def catalogue() -> tuple[CoatingSeries, ...]:
    by_inner, laminated = outer_sheets(), tuple(laminates())
    hard = (x for sheets in by_inner.values() for x in sheets if not x.has_exposed_silver)
    return (
        CoatingSeries((*hard, *laminated, *lone_sheets()), (), (_USUAL_FILL,), 0),
        CoatingSeries(laminated, (inner_sheet("clear", STOCK_MM),), FILLS, 0),
        *(series for key, sheets in by_inner.items() for series in _units(sheets, *key) if series.outers),
    )
