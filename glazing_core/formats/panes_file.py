"""Panes files: what a model cannot say about its panes."""

from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError, located, require_range
from ..glazing.panes import Pane
from .pane_tables import FILE_KEYS, STORAGE_KEYS, pane_from_table, with_storage
from .text import read_text
from .toml import Table


@dataclass(frozen=True)
class PaneAdvice:
    """Where in one of the model's panes the heat goes, and how much the pane stores."""

    material: str
    source: Path
    table: Table
    structure: Pane | None = None
    coated_face: str | None = None
    beta_over_alpha: float | None = None
    stand_in: bool | None = None  # whether the material stands for a whole window; None leaves that to its numbers

    def with_storage(self, pane: Pane) -> Pane:
        with located(f'{self.source}: ["{self.material}"]'):
            return with_storage(pane, self.table)


def _advice(material: str, table: Table, path: Path) -> PaneAdvice:
    placing = [key for key in ("beta_over_alpha", "coated_face", "plies", "stand_in") if key in table]
    if "file" in table or placing == ["plies"]:
        return PaneAdvice(material, path, table, structure=pane_from_table(table), stand_in=False)
    if len(placing) > 1:
        raise InputError(f"{' and '.join(placing)} both say where the heat goes; keep one.")
    table.allow((*placing, *STORAGE_KEYS))
    if "beta_over_alpha" in table:
        require_range("beta_over_alpha", table.number("beta_over_alpha"), 0, 1)
        return PaneAdvice(material, path, table, beta_over_alpha=table.number("beta_over_alpha"), stand_in=False)
    if "stand_in" in table:
        return PaneAdvice(material, path, table, stand_in=table.flag("stand_in"))
    face = table.choice("coated_face", ("front", "back", "both", "none")) if placing else None
    return PaneAdvice(material, path, table, coated_face=face, stand_in=False if face else None)


def read_panes(path: Path) -> list[PaneAdvice]:
    text = read_text(path)
    advice = []
    with located(path):
        document = Table.parse(text, path)
        for key, entry in document.values.items():
            with located(f'["{document.spelling[key]}"]'):
                table = Table(entry, path.parent, ("beta_over_alpha", "stand_in", *FILE_KEYS, *STORAGE_KEYS))
                advice.append(_advice(document.spelling[key], table, path))
    return advice
