"""The panes that makers sell: float glass in its tints and thicknesses, laminates, and filmed glass, each with the
coatings that it can take. `rarity` is explained in catalogue.py."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ..glazing.panes import GLASS_EMISSIVITY, Pane, Ply, glass, interlayer
from ..glazing.spectra import WAVELENGTH_UM
from .coatings import CLEAREST_SILVERS, DIMMED_SILVERS, METALS, OXIDES, SILVERS, SOLAR_TIN_OXIDES, TIN_OXIDES, Coating

STOCK_MM = 6  # the usual thickness in all but houses


class Tint(NamedTuple):
    """A glass that absorbs like so many parts of each built-in one."""

    parts: dict[str, float]
    rarity: float
    thicknesses_mm: tuple[float, ...] = (STOCK_MM,)


_TINTS = {
    "clear": Tint({"clear": 1.06}, 0, (2.5, 3, 4, 5, 6, 8, 10, 12)),  # as dark as LBNL's generic clear glass
    "pale clear": Tint({"clear": 0.55}, 0.8, (4, 6)),
    "low-iron": Tint({"low-iron": 1}, 1.5, (3, 4, 6)),
    "grey": Tint({"grey": 1}, 0.5, (3, 4, 6, 8, 12)),
    "bronze": Tint({"bronze": 1}, 0.7, (3, 4, 6, 10)),
    "green": Tint({"green": 1}, 0.7, (3, 4, 5, 6, 10)),
    "light green": Tint({"green": 0.75}, 1.2, (3, 5, 6)),
    "deep green": Tint({"green": 1.17}, 1, (3, 4, 5, 6)),
    "blue": Tint({"green": 0.55, "grey": 0.45}, 0.8, (3, 4, 6)),
    "blue-green": Tint({"green": 0.8, "grey": 0.15}, 1, (3, 4, 6)),
    "blue-grey": Tint({"green": 0.3, "grey": 0.85}, 1),
    "pale grey": Tint({"grey": 0.5}, 1),
    "light grey": Tint({"grey": 0.8}, 1),
    "deep grey": Tint({"grey": 1.4}, 1.5),
    "dark grey": Tint({"grey": 2.5}, 2, (3, 6)),
    "dark green": Tint({"green": 1.7}, 1.2),
    "dark blue": Tint({"green": 1.2, "grey": 0.5}, 1.5),
    "dark blue-grey": Tint({"green": 1.1, "grey": 1.1}, 1.8),
}
_PLAIN_TINTS = ("clear", "low-iron", "grey", "bronze", "green")  # these take solar control in every thickness
_THICKNESS_RARITY = {2.5: 2, 3: 0.6, 4: 0.5, 5: 0.8, 6: 0, 8: 1.5, 10: 2, 12: 2.5}
_THIN_SOLAR_CONTROL_RARITY = 1.0  # such coatings are for offices, whose glass is thicker
_OUTDOOR_COATING_RARITY = 0.5

_LAMINATES = (("clear", 3), ("clear", 6), ("green", 3), ("green", 6), ("grey", 6), ("low-iron", 3))  # the outer ply
_INTERLAYER_M, _LAMINATE_RARITY = 0.76e-3, 3.0
# A dye in the interlayer takes the light and passes the near infrared, as no tinted glass does.
_DYES_PASS, _DYE_RARITY = np.linspace(0.92, 0.08, 22).tolist(), 1.0
_DYED_SHARE = 1 / (1 + (WAVELENGTH_UM / 0.74) ** 14)  # fades out at the red end of the visible
_DYED_LAMINATES = (
    *product(("low-iron", "pale clear", "clear", "green", "grey"), (3,)),
    *product(("clear", "green"), (4, 6)),
    ("clear", 5),
    ("grey", 6),
)

# Polyester film on the room side emits more than glass, so it gives the highest U of any glazing.
_FILMED = (("low-iron", 3), ("dark grey", 3), *product(("clear", "green", "bronze", "grey"), (3, 4, 6)))
_FILM_M, _FILM_RARITY, _SILVER_FILM_RARITY = 0.1e-3, 3.5, 2.0
_FILM_EMISSIVITY, _HIGHEST_FILM_EMISSIVITY = 0.90, 0.95  # listed films have 0.86 with metal, and 0.95 without

_SOFT = frozenset(SILVERS)


@dataclass(frozen=True, eq=False)
class CatalogueSheet:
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
        """Faces are counted from outdoors, two to a pane, laminated or not."""
        places = [f"on face {2 * position + 1}", *["inside it"] * (len(self.plies) - 1), f"on face {2 * position + 2}"]
        coated = [f"a {x.name} coating {place}" for x, place in zip(self.coatings, places, strict=True) if x]
        return f"{self.glass} with {' and '.join(coated)}" if coated else self.glass

    def pane(self, position: int = 0) -> Pane:
        front, *others = (coating.spectrum if coating else None for coating in self.coatings)
        grades = "".join(
            f"; the {x.name} coating alone passes {x.recipe.visible.t:.0%} of the light" for x in self.coatings if x
        )
        return Pane(
            self.words(position),
            self.plies,
            (front and front.flipped(), *others),
            *self.emissivities,
            basis=f"Matched to a simple glazing, as {self.words(position)}{grades}.",
        )


@cache
def _ply(tint: str, mm: float) -> Ply:
    parts = [(glass(name, mm / 1e3), share) for name, share in _TINTS[tint].parts.items()]
    absorption_per_m = np.sum([share * ply.absorption_per_m for ply, share in parts], axis=0)
    return replace(parts[0][0], name=tint, absorption_per_m=absorption_per_m)


def _inner_glass(tint: str) -> str:
    """What goes behind this glass."""
    return tint if tint in ("pale clear", "low-iron") else "clear"


def _monolithic(tint: str, mm: float) -> Iterator[CatalogueSheet]:
    """Only the oxide mirrors stand the weather on face 1. Every grade of silver comes on clear and on stock glass."""
    name, plies = f"{mm:g} mm {tint} glass", (_ply(tint, mm),)
    rarity = _TINTS[tint].rarity + _THICKNESS_RARITY[mm]
    for coating in (None, *TIN_OXIDES, *CLEAREST_SILVERS):
        yield CatalogueSheet(name, plies, (None, coating), rarity)
    if mm != STOCK_MM and tint not in _PLAIN_TINTS:
        return
    rarity += _THIN_SOLAR_CONTROL_RARITY * (mm < STOCK_MM)
    silvers = DIMMED_SILVERS if mm == STOCK_MM or tint == "clear" else ()
    for coating in (*SOLAR_TIN_OXIDES, *OXIDES, *METALS, *silvers):
        yield CatalogueSheet(name, plies, (None, coating), rarity)
    for coating in OXIDES:
        yield CatalogueSheet(name, plies, (coating, None), rarity + _OUTDOOR_COATING_RARITY)


def _laminate_rarity(tint: str, mm: float) -> float:
    return _LAMINATE_RARITY + _TINTS[tint].rarity + _THICKNESS_RARITY[2 * mm] / 2


def laminates(room_sides: tuple[Coating | None, ...] = (None,)) -> Iterator[CatalogueSheet]:
    for tint, mm in _LAMINATES:
        name = f"{mm:g} + {mm:g} mm laminated {tint} glass"
        plies = _ply(tint, mm), _plastic(_INTERLAYER_M), _ply(_inner_glass(tint), mm)
        silvers = SILVERS if tint == "clear" or room_sides == (None,) else CLEAREST_SILVERS
        for buried, room_side in product((None, *METALS, *silvers), room_sides):
            yield CatalogueSheet(name, plies, (None, buried, None, room_side), _laminate_rarity(tint, mm))


@cache
def _plastic(thickness_m: float, dye_passes: float = 1.0) -> Ply:
    """Window film has the interlayer's optics, as a measured one does."""
    clear = interlayer("pvb", thickness_m)
    return replace(clear, absorption_per_m=clear.absorption_per_m - np.log(dye_passes) / thickness_m * _DYED_SHARE)


def _dyed_laminates(tint: str, mm: float, room_sides: tuple[Coating | None, ...]) -> Iterator[CatalogueSheet]:
    for passes in _DYES_PASS:
        name = f"{mm:g} + {mm:g} mm laminated {tint} glass (tinted interlayer, {passes:.0%} light)"
        plies = _ply(tint, mm), _plastic(_INTERLAYER_M, passes), _ply(_inner_glass(tint), mm)
        for coating in room_sides:
            yield CatalogueSheet(name, plies, (None, None, None, coating), _laminate_rarity(tint, mm) + _DYE_RARITY)


def _filmed() -> Iterator[CatalogueSheet]:
    for tint, mm in _FILMED:
        base, rarity = f"{mm:g} mm {tint} glass", _FILM_RARITY + _TINTS[tint].rarity
        for coating in (*METALS, *SILVERS):
            plies = _ply(tint, mm), _plastic(_FILM_M)
            extra = _SILVER_FILM_RARITY * (coating in _SOFT)
            yield CatalogueSheet(
                f"{base} and window film", plies, (None, coating, None), rarity + extra, _FILM_EMISSIVITY
            )
        for passes in (1.0, *_DYES_PASS):
            name = f"{base} and window film" + (f" (dyed, {passes:.0%} light)" if passes < 1 else "")
            plies = _ply(tint, mm), _plastic(_FILM_M, passes)
            yield CatalogueSheet(name, plies, (None, None, None), rarity, _FILM_EMISSIVITY)
            yield CatalogueSheet(name, plies, (None, None, None), rarity + 1, _HIGHEST_FILM_EMISSIVITY)


def inner_sheet(tint: str, mm: float, front: Coating | None = None, back: Coating | None = None) -> CatalogueSheet:
    return CatalogueSheet(f"{mm:g} mm {tint} glass", (_ply(tint, mm),), (front, back))


def outer_sheets() -> dict[tuple[str, float], list[CatalogueSheet]]:
    """The outer panes of sealed units, by the glass that goes behind them: as thick, up to the stock thickness."""
    by_inner: dict[tuple[str, float], list[CatalogueSheet]] = defaultdict(list)
    for name, tint in _TINTS.items():
        for mm in tint.thicknesses_mm:
            by_inner[_inner_glass(name), min(mm, STOCK_MM)] += _monolithic(name, mm)
    for name, mm in _DYED_LAMINATES:
        by_inner[_inner_glass(name), mm] += _dyed_laminates(name, mm, (None,))
    return by_inner


def lone_sheets() -> Iterator[CatalogueSheet]:
    """Panes that are only used as single glazing, for what they have on the room side."""
    yield from laminates(TIN_OXIDES)
    for name, mm in _DYED_LAMINATES:
        yield from _dyed_laminates(name, mm, TIN_OXIDES)
    yield from _filmed()
