"""Values that are possible, but are more likely a wrong unit, a placeholder, or a zero that stands for a blank."""

from collections.abc import Iterator, Mapping

from ..glazing.panes import GLASS_CONDUCTIVITY_W_MK
from ..notes import Note
from ..optics.measured import Measurement
from .toml import Table

UNUSUAL = "unusual_value"
DOUBTS = (UNUSUAL, "spectrum_gap", "spectrum_zeros")  # the codes of notes that put the input in doubt

_ANY_PANE = {
    "conductivity_w_mk": (0.01, 2),
    "density_kg_m3": (50, 6000),
    "specific_heat_j_kgk": (300, 3000),
    "emissivity_front": (0.005, 1),
    "emissivity_back": (0.005, 1),
}
# By the key that says what a layer or a ply is.
_USUAL: dict[str, Mapping[str, tuple[float, float]]] = {
    "gas": {"thickness_mm": (3, 2000)},
    "shade": {
        "thickness_mm": (0.03, 100),
        "slat_width_mm": (3, 1000),
        "spacing_mm": (0.2, 1000),
        "emissivity": (0.005, 1),
    },
    "glass": {"thickness_mm": (0.5, 50), **_ANY_PANE},
    "interlayer": {"thickness_mm": (0.1, 10), **_ANY_PANE},
    "alpha": {"thickness_mm": (0.5, 100), **_ANY_PANE},
    "file": _ANY_PANE,
    "plies": _ANY_PANE,
}


def _note(subject: str, what: str, value: float, low: float, high: float) -> Iterator[Note]:
    if not low <= value <= high:
        text = f"{what} is {value:g}, but usual values are from {low:g} to {high:g}. Check the value and its unit."
        yield Note(UNUSUAL, subject, text)


def unusual_in_layer(table: Table, subject: str) -> Iterator[Note]:
    """For a table that has been read without an error."""
    usual = next((ranges for kind, ranges in _USUAL.items() if kind in table), {})
    for key in filter(table.__contains__, usual):
        yield from _note(subject, key, table.number(key), *usual[key])
    for i, ply in enumerate(table.values.get("plies", ()), start=1):
        yield from unusual_in_layer(Table(ply, table.folder), f"{subject}, ply {i}")


def unusual_in_measurement(measured: Measurement) -> Iterator[Note]:
    is_plastic = measured.conductivity_w_mk < GLASS_CONDUCTIVITY_W_MK / 2  # it may be a thin film
    yield from _note("", "The thickness in mm", measured.thickness_m * 1e3, 0.03 if is_plastic else 0.5, 90)
    yield from _note("", "The conductivity in W/mK", measured.conductivity_w_mk, *_ANY_PANE["conductivity_w_mk"])
