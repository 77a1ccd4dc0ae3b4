"""A year of rooms and real buildings, against plain EnergyPlus."""

import os
from pathlib import Path
from statistics import median

from glazing_core.idf.document import Model
from glazing_core.idf.geometry import openings
from validation.oracle import MATERIALS, room, shading

from .harness import REFERENCE_BUILDINGS, measure, our_command, plain_command, row, side_by_side, spread

OFFICE = REFERENCE_BUILDINGS / "RefBldgMediumOfficeNew2004_Chicago.idf"
SCHOOL = REFERENCE_BUILDINGS / "ASHRAE901_SchoolSecondary_STD2019_Denver.idf"
_YEAR, _REPEATS = "01-01/12-31", int(os.environ.get("REPEATS", "5"))
_FLAGS = {"exact": (), "transient": ("--pane-model", "transient"), "fluxes": ("--fluxes",)}
_LIMITS = {"exact": (1.1, 4), "transient": (1.25, 8), "fluxes": (1.21, 4.4)}  # times plain EnergyPlus, plus seconds


def _years(models: dict[str, Path], folder: Path) -> None:
    row("model", "run", "plain, s", "added, s", "times plain", "share of the limit", "plain, MB", "added, MB")
    for name, model in models.items():
        plain = plain_command(model, folder, _YEAR)
        measure(our_command("run", model, folder / "first", "--period", "07-01/07-01"))  # which may compile
        ours = [our_command("run", model, folder / kind, "--period", _YEAR, *flags) for kind, flags in _FLAGS.items()]
        rounds = [side_by_side(plain, *ours) for _ in range(_REPEATS)]
        for i, kind in enumerate(_FLAGS, start=1):
            pairs, (times, plus_s) = [(costs[0], costs[i]) for costs in rounds], _LIMITS[kind]
            row(
                name,
                kind,
                spread((a.seconds for a, _ in pairs), 1),
                spread((b.seconds - a.seconds for a, b in pairs), 1),
                spread((b.seconds / a.seconds for a, b in pairs), 3),
                spread((b.seconds / (times * a.seconds + plus_s) for a, b in pairs), 3),
                round(median(a.megabytes for a, _ in pairs)),
                round(median(b.megabytes - a.megabytes for a, b in pairs)),
            )


def rooms(folder: Path) -> None:
    blind = shading("InteriorBlind", "Slats", "OnIfHighSolarOnWindow", 200)
    cases = {"bare": {}, "frame": {"framed": True}, "frame and blind": {"framed": True, "extra": blind}}
    for name, options in cases.items():
        (folder / f"{name}.idf").write_text(room("Clear, Air, Clear", **options))
    _years({f"room, {name}": folder / f"{name}.idf" for name in cases}, folder)


def office(folder: Path) -> None:
    _years({"medium office": OFFICE}, folder)


def school(folder: Path) -> None:
    _years({"school": SCHOOL}, folder)


def shaded_school(folder: Path) -> None:
    """With a frame, and a blind that is drawn in strong sun, in every window."""
    model, controls = Model.read(SCHOOL), []
    for i, window in enumerate(x for x in openings(model) if x.is_exterior):
        model.update(window.entry, frame_and_divider_name="Slim frame")
        controls.append(
            f"WindowShadingControl, Blind {i}, {window.base.text('zone_name')}, {i + 1}, InteriorBlind, , "
            f"OnIfHighSolarOnWindow, , 200, No, No, Slats, FixedSlatAngle, , , , Sequential, {window.name};\n"
        )
    frame = "WindowProperty:FrameAndDivider, Slim frame, 0.02, 0.02, 0.02, 10, 1.2, 0.7, 0.7, 0.9;\n"
    (folder / "school.idf").write_bytes(model.data() + (MATERIALS + frame + "".join(controls)).encode())
    _years({"school, frames and blinds": folder / "school.idf"}, folder)
