"""What a maker's data sheet states, and what a fit to it has found."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError

OPTICAL_FIGURES = ("g", "tau_visible", "tau", "rho_front", "rho_visible_front")
ROUNDING, U_ROUNDING_W_M2K = 0.005, 0.05  # makers round to twice these
_SUMS = (("g", "rho_front"), ("tau_visible", "rho_visible_front"))  # of shares of the same light


@dataclass(frozen=True)
class DataSheet:
    standard: str
    u_w_m2k: float
    optical: dict[str, float]  # those of OPTICAL_FIGURES that it states
    coated_faces: tuple[int, ...]  # from 1, outdoors, with two to a pane

    def __post_init__(self) -> None:
        stated = self.optical
        for name, value in stated.items():
            if not 0 <= value < 1:
                hint = f" Write {value / 100:g} for {value:g} %." if 1 <= value <= 100 else ""
                raise InputError(f"`{name}` is {value:g}, but it must be from 0 to under 1.{hint}")
        if stated.get("tau", 0) > stated["g"]:
            raise InputError("`tau` is more than `g`, but g is tau plus the heat that flows in. Correct one of them.")
        for one, other in _SUMS:
            if stated[one] + stated.get(other, 0) > 1:
                raise InputError(f"`{other}` and `{one}` add up to more than 1, which no glass does. Correct them.")


@dataclass(frozen=True)
class FittedSheet:
    """How a glazing was fitted to its data sheet.

    Attributes
    ----------
    standard : str
        The standard of the data sheet. `stated` and `fitted` follow it, whichever standard the rating has.
    stated, fitted : dict
        The figures of the data sheet and those of the fitted glazing, by their keys in the glazing file.
    changes : tuple of str
        Each coating that was fitted, and each glass that was made paler or darker, in words.
    narrowed_by : str or None
        The key of the figure that would most narrow the ranges of α and β. None if the sheet states them all.
    """

    standard: str
    stated: dict[str, float] = field(hash=False)
    fitted: dict[str, float] = field(hash=False)
    changes: tuple[str, ...]
    narrowed_by: str | None


class Spread(NamedTuple):
    """How far below and above its fitted value a pane's α, and its β, can be: as shares of the fitted α."""

    alpha: tuple[float, float]
    beta: tuple[float, float]


class SheetFit(NamedTuple):
    sheet: FittedSheet
    spreads: tuple[Spread, ...]  # of each pane
