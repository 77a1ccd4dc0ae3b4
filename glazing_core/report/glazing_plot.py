"""The picture of `rate --plot`: spectra, g against angle, and heat and temperature against depth."""

import html
import io
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..errors import InputError, not_ours
from ..glazing.spectra import WAVELENGTH_UM
from ..glazing.unit import Glazing
from ..optics.system import SpectralStack
from ..rating.results import Rating
from ..rating.standards import rate_by_angle
from ..writing import write_whole
from .depths import placed_profiles
from .page import MARKER

_EXACT, _BUILT_IN, _THIRD = "#0b6e8a", "#d9822b", "#6b7280"
_METADATA_KEYS = {".png": "Software", ".svg": "Creator", ".pdf": "Creator", ".html": "Creator"}
_LONGEST_NAME = 40
_PANE_LABEL: dict[str, Any] = {"rotation": 90, "ha": "center", "va": "center", "color": _THIRD, "parse_math": False}
_ANGLES_DEG = [*range(0, 80, 5), 80, 84, 87, 90]


def _spectra(axes: Axes, glazing: Glazing, rating: Rating) -> None:
    stack = SpectralStack(glazing, np.cos(np.radians([rating.angle_deg])), with_diffuse=False)
    t, r = stack.spectra()
    axes.plot(WAVELENGTH_UM, t, color=_EXACT, label="transmitted")
    axes.plot(WAVELENGTH_UM, r, color=_THIRD, label="reflected")
    axes.plot(WAVELENGTH_UM, 1 - t - r, color=_BUILT_IN, label="absorbed")
    axes.set(title="Spectra", xlabel="Wavelength, µm", ylim=(0, 1))


def _against_angle(axes: Axes, glazing: Glazing, rating: Rating) -> None:
    table = rate_by_angle(glazing, _ANGLES_DEG, rating.standard, rating.tilt_deg)
    axes.plot(_ANGLES_DEG, [x.exact.g for x in table], color=_EXACT, label="g, exact model")
    axes.plot(_ANGLES_DEG, [x.uniform.g for x in table], "--", color=_BUILT_IN, label="g, built-in model")
    axes.plot(_ANGLES_DEG, [x.tau for x in table], color=_THIRD, label="transmittance")
    axes.set(title="Solar gain against angle", xlabel="Angle of incidence, °", ylim=(0, None))


def _against_depth(heat: Axes, warmth: Axes, glazing: Glazing, rating: Rating) -> None:
    for i, x in enumerate(placed_profiles(glazing, rating)):
        depth = x.depth_mm
        for axes, exact, uniform in (
            (heat, x.absorbed_w_m2, x.absorbed_uniform_w_m2),
            (warmth, x.temperature_c, x.temperature_uniform_c),
        ):
            axes.axvspan(depth[0], depth[-1], color="#eaf2f4")
            name = x.name if len(x.name) <= _LONGEST_NAME else x.name[: _LONGEST_NAME - 1] + "…"
            axes.annotate(name, (depth.mean(), 0.5), xycoords=axes.get_xaxis_transform(), **_PANE_LABEL)
            axes.plot(depth, exact, color=_EXACT, label=None if i else "exact model")
            axes.plot(depth, uniform, "--", color=_BUILT_IN, label=None if i else "built-in model")
    label = "Depth from outdoors, mm"
    heat.set(title=f"Heat absorbed up to each depth, in {rating.irradiance_w_m2:g} W/m²", xlabel=label, ylabel="W/m²")
    warmth.set(title="Temperature", xlabel=label, ylabel="°C")


def write_plot(glazing: Glazing, rating: Rating, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in _METADATA_KEYS:
        raise InputError(f"{path}: --plot writes {', '.join(_METADATA_KEYS)} files. Use one of these endings.")
    if (path.exists() or path.is_symlink()) and not (path.is_file() and MARKER.encode() in path.read_bytes()):
        raise not_ours(path, "--plot")
    figure = Figure(figsize=(11, 8.2), layout="constrained")
    figure.suptitle(f"{glazing.name} ({rating.standard}, {rating.angle_deg:g}°)", parse_math=False)
    grid: Any = figure.subplots(2, 2)
    _spectra(grid[0, 0], glazing, rating)
    _against_angle(grid[0, 1], glazing, rating)
    _against_depth(grid[1, 0], grid[1, 1], glazing, rating)
    for axes in grid.flat:
        axes.legend(frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3)
        axes.spines[["top", "right"]].set_visible(False)
    picture = io.BytesIO()
    kind = "svg" if suffix == ".html" else suffix[1:]
    figure.savefig(picture, format=kind, dpi=120, metadata={_METADATA_KEYS[suffix]: MARKER})
    content = picture.getvalue()
    if suffix == ".html":
        head = f'<!doctype html><meta charset="utf-8"><title>{html.escape(glazing.name)}</title>'
        content = head.encode() + content[content.index(b"<svg") :]
    write_whole(path, content, "--plot")
