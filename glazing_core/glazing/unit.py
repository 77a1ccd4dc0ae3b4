"""A whole glazing, and how it is mounted."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from ..errors import InputError, require_range
from ..notes import Note
from .data_sheet import SheetFit
from .gaps import Gap
from .panes import Pane
from .shades import Blind, Shade

MAX_LAYERS = 12


@dataclass(frozen=True, eq=False)
class Glazing:
    """Panes and shading layers from outdoors in, with a gap between each two."""

    name: str
    layers: tuple[Pane | Shade, ...]
    gaps: tuple[Gap, ...] = ()
    fit: SheetFit | None = None  # if its coatings were fitted to a data sheet

    def __post_init__(self) -> None:
        if not self.panes:
            raise InputError("a glazing needs at least one pane.")
        if len(self.gaps) != len(self.layers) - 1:
            raise InputError("there must be one gas layer between each two solid layers, and none outside.")
        if len(self.layers) > MAX_LAYERS:
            raise InputError(f"the glazing has {len(self.layers)} solid layers, but the limit is {MAX_LAYERS}.")
        is_pane = [isinstance(layer, Pane) for layer in self.layers]
        if not all(a or b for a, b in pairwise(is_pane)):
            raise InputError("two shading layers cannot be next to each other. Keep one of them.")
        if any(gap.is_vacuum and not all(sides) for gap, sides in zip(self.gaps, pairwise(is_pane), strict=True)):
            raise InputError("a vacuum gap needs a pane on each side. Move the shading layer.")
        if sum(isinstance(layer, Blind) for layer in self.layers) > 1:
            raise InputError("a glazing can have one blind at most.")

    @property
    def panes(self) -> tuple[Pane, ...]:
        return tuple(layer for layer in self.layers if isinstance(layer, Pane))

    @property
    def shades(self) -> tuple[Shade, ...]:
        return tuple(layer for layer in self.layers if not isinstance(layer, Pane))

    @property
    def blind(self) -> Blind | None:
        return next((layer for layer in self.layers if isinstance(layer, Blind)), None)

    @property
    def notes(self) -> list[Note]:
        """On the data of its panes, and on each β that is a guess."""
        return [note for pane in self.panes for note in pane.all_notes if note.code != "beta_basis"]

    def bare(self) -> Glazing:
        """The glazing with its shading layers drawn back. The two gaps around one become one gap."""
        gaps: list[Gap] = []
        pane_at = [i for i, layer in enumerate(self.layers) if isinstance(layer, Pane)]
        for first, second in pairwise(pane_at):
            between = self.gaps[first:second]
            gaps.append(Gap(sum(gap.thickness_m for gap in between), between[0].gases))
        return Glazing(self.name, self.panes, tuple(gaps))

    def with_panes(self, panes: Iterable[Pane]) -> Glazing:
        others = iter(panes)
        return replace(self, layers=tuple(next(others) if isinstance(x, Pane) else x for x in self.layers))

    def with_notes(self, notes: Iterable[Note]) -> Glazing:
        """A pane's notes follow it into a model, so the first pane carries those on the whole glazing."""
        first, *others = self.panes
        return self.with_panes([replace(first, notes=(*notes, *first.notes)), *others])

    def with_slat_angle(self, degrees: float) -> Glazing:
        layers = (replace(x, slat_angle_deg=degrees) if isinstance(x, Blind) else x for x in self.layers)
        return replace(self, layers=tuple(layers))


SIZES_M = 1e-4, 1e4  # the least and the greatest height or width


@dataclass(frozen=True)
class Mounting:
    """Size and slope of a window. Tilt is 0° for a flat skylight and 90° for a wall."""

    tilt_deg: float = 90.0
    height_m: float = 1.0
    width_m: float = 1.0
    edge_factor: float = 1.0  # mean conductance of the gaps, spacers included, over that at their centre

    def __post_init__(self) -> None:
        require_range("the tilt", self.tilt_deg, 0, 180, "°")
        require_range("the window's height", self.height_m, *SIZES_M, " m")
        require_range("the window's width", self.width_m, *SIZES_M, " m")
