"""The co-simulation against exported models in the official program: two methods that share only the panes' optics."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from validation.oracle import room, shading
from validation.public_data import PUBLISHED
from validation.two_methods import DAYLIGHT, LIGHT, LIGHT_OUTPUTS, both_ways, residue_at_half

from .harness import EXAMPLES, row

YEAR = "01-01/12-31"
_GREEN = {"glazing": EXAMPLES / "green-12.toml"}
_DRAWN = """Schedule:Compact, Drawn, Any number, Through: 12/31,
    For: Weekdays, Until: 10:00, 0, Until: 16:00, 1, Until: 24:00, 0, For: AllOtherDays, Until: 24:00, 0;
"""
_ROOMS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "Thick tinted": ("phoenix", "green-12", {}),
    "Reflective": ("phoenix", "reflective-10", {}),
    "Laminated": ("phoenix", "green-laminate", {}),
    "Low-e double": ("phoenix", "low-e-double", {}),
    "Frame and dividers": ("chicago", "green-12", {"framed": True}),
    "Interior blind, always drawn": ("chicago", "green-12", {"extra": shading("InteriorBlind", "Slats")}),
    "Interior blind, drawn in strong sun": (
        "chicago",
        "green-12",
        {"extra": shading("InteriorBlind", "Slats", "OnIfHighSolarOnWindow", 300)},
    ),
    "Interior blind, drawn by a schedule": (
        "phoenix",
        "green-12",
        {"extra": shading("InteriorBlind", "Slats", "OnIfScheduleAllows", schedule="Drawn") + _DRAWN},
    ),
    "Skylight": ("golden", "green-12", {"skylight": True}),
    "Double skylight": ("golden", "green-double", {"skylight": True}),
}
_PUBLISHED = ("designbuilder-flat-9.6.idf", "designbuilder-house-9.4.idf", "openstudio-loads-9.2.idf")


def cases(folder: Path) -> Iterator[tuple[str, Path, str, dict[str, Path]]]:
    for i, (name, (weather, glazing, options)) in enumerate(_ROOMS.items()):
        model = folder / f"room-{i}.idf"
        model.write_text(room("Green 12 mm", **options) + DAYLIGHT + LIGHT_OUTPUTS)
        yield name, model, weather, {"glazing": EXAMPLES / f"{glazing}.toml"}
    yield "The example office", EXAMPLES / "office.idf", "phoenix", {"panes": EXAMPLES / "office.panes.toml"}
    yield from ((name, PUBLISHED / name, "chicago", _GREEN) for name in _PUBLISHED)


def two_methods(folder: Path) -> None:
    agreement = "effect on cooling, %", "annual, split over FMU", "hourly RMS, %", "worst face, K"
    row("case", "weather", *agreement, "at 1/2: annual, %", "hourly RMS, %", "daylight, %", "transmitted sun, %")
    for i, (name, model, weather, options) in enumerate(cases(folder)):
        x = both_ways(model, weather, folder / f"both-{i}", YEAR, **options)
        half = residue_at_half(model, weather, folder / f"half-{i}", YEAR, **options)
        residues = half.annual, half.hourly_rms, *(half.light.get(variable) for variable in LIGHT)
        percents = ("" if share is None else 100 * share for share in residues)
        row(name, weather, 100 * x.effect, x.annual_ratio, 100 * x.hourly_rms, x.worst_face_k, *percents)
