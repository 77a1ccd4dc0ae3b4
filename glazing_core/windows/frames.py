"""A window's frame and dividers, as EnergyPlus treats them."""

from typing import NamedTuple

from ..errors import located
from ..idf.document import Entry
from ..idf.geometry import Opening
from .description import FramePart

_EDGE_OF_GLASS_M = 0.06355


class Framing(NamedTuple):
    glass_area_m2: float  # with the window's multiplier and without its dividers, as in EnergyPlus's outputs
    parts: tuple[FramePart, ...] = ()
    edge_factor: float = 1.0  # by which the edges of the glass raise the conductance of the gaps


def frame_of(opening: Opening) -> Entry | None:
    name = opening.entry.text("frame_and_divider_name")
    with located(opening.entry):
        return opening.entry.model.require("frame", name, "WindowProperty:FrameAndDivider") if name else None


def framing_of(opening: Opening) -> Framing:
    entry, outline = frame_of(opening), opening.outline
    if entry is None:
        return Framing(outline.area_m2 * opening.multiplier)
    with located(entry):
        get, height, width, edge = entry.number, outline.height_m, outline.width_m, _EDGE_OF_GLASS_M
        frame, bar = get("frame_width"), get("divider_width")
        rows, columns = (int(get(f"number_of_{x}_dividers")) * (bar > 0) for x in ("horizontal", "vertical"))
        bars_m2 = bar * (rows * width + columns * height - rows * columns * bar)
        free_m = height + width - (rows + columns) * bar
        parts = []

        def part(kind: str, area_m2: float, per_projection: float, emissivity: float) -> FramePart:
            out, inward = (get(f"{kind}_{side}_projection") * per_projection for side in ("outside", "inside"))
            return FramePart(
                is_divider=kind == "divider",
                area_m2=area_m2 * opening.multiplier,
                conductance_w_m2k=get(f"{kind}_conductance", 0),
                emissivity=emissivity,
                solar_absorptance=get(f"{kind}_solar_absorptance"),
                projection_out=out,
                projection_in=inward,
            )

        if frame > 0:
            area_m2 = (height + 2 * frame) * (width + 2 * frame) - outline.area_m2
            per_projection = free_m / frame / (height + width + 2 * frame)
            parts.append(part("frame", area_m2, per_projection, get("frame_thermal_hemispherical_emissivity")))
        if bars_m2 > 0:
            is_suspended = entry.word("divider_type") == "suspended"
            per_projection = 0 if is_suspended else (1 - rows * columns * bar**2 / bars_m2) / bar
            emissivity = 0.84 if is_suspended else get("divider_thermal_hemispherical_emissivity")
            parts.append(part("divider", bars_m2, per_projection, emissivity))
        edges_m2 = {
            "frame": 2 * edge * (free_m - 2 * edge),
            "divider": 2 * edge * (rows * (width - 2 * edge) + columns * (height - 2 * edge))
            - 4 * rows * columns * edge * (edge + bar),
        }
        extra = sum(
            area * (get(f"ratio_of_{kind}_edge_glass_conductance_to_center_of_glass_conductance") - 1)
            for kind, area in edges_m2.items()
        )
    glass_m2 = outline.area_m2 - bars_m2
    return Framing(glass_m2 * opening.multiplier, tuple(parts), max(1 + extra / max(glass_m2, 1e-6), 1.0))
