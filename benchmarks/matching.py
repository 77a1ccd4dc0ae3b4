"""Matches of simple glazing, as EnergyPlus rates them. Needs the public test files."""

import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import numpy as np
from scipy.spatial import Delaunay

from glazing_core.errors import InputError
from glazing_core.idf.document import Model
from glazing_core.matching.match import Figures, Match, match_glazing
from glazing_core.windows.constructions import SIMPLE
from validation.matches import dataset_glazings, g_excess, measured_glazings, misses, rated_by_energyplus
from validation.public_data import MODELS, PUBLISHED

from .harness import REFERENCE_BUILDINGS, row

GRID = np.geomspace(0.7, 6.5, 40), np.arange(0.05, 0.92, 0.03), np.arange(0.025, 0.93, 0.05)
BATCH = 250  # glazings in one run of EnergyPlus
FIRST_MATCH = """
import time
import numpy
start = time.process_time()
from glazing_core.rating.match import Figures, match_glazing
match_glazing(Figures({}, 0.3, None))
print(time.process_time() - start)
"""


def _rated(matches: list[Match], folder: Path) -> list[Figures]:
    glazings = [match.glazing for match in matches]
    return [x for i in range(0, len(glazings), BATCH) for x in rated_by_energyplus(glazings[i : i + BATCH], folder)]


def _check(title: str, stated: list[Figures], folder: Path) -> list[Match]:
    """A row of the table that `matching` heads."""
    matches, seconds = [], []
    for figures in stated:
        start = time.process_time()
        matches.append(match_glazing(figures))
        seconds.append(time.process_time() - start)
    rated = _rated(matches, folder)
    off = misses(rated, stated)
    is_close = off.max(axis=1) <= 1
    wrong = sum(match.is_close and not close for match, close in zip(matches, is_close, strict=True))
    u, shgc, visible = misses([match.matched for match in matches], rated).max(axis=0) * [3, 0.01, 0.03]
    counts = len(stated), is_close.sum(), (off[:, :2].max(axis=1) <= 1).sum(), wrong
    row(title, *counts, f"{u:.2f} %, {shgc:.4f}, {visible:.4f}", f"{np.median(seconds):.3f}, {max(seconds):.2f}")
    return matches


def _model_figures() -> list[Figures]:
    found = set()
    for path in (path for folder in (REFERENCE_BUILDINGS, PUBLISHED, MODELS) for path in folder.iterdir()):
        try:
            entries = Model.read(path).all(SIMPLE)
        except InputError:  # a README
            continue
        for x in entries:
            u, shgc, visible = (
                round(x.number(key, 0), 3)
                for key in ("u_factor", "solar_heat_gain_coefficient", "visible_transmittance")
            )
            found.add((u, shgc, visible))
    return [Figures(u, shgc, visible or None) for u, shgc, visible in sorted(found)]


def _range_row(title: str, matches: list[Match], true: np.ndarray) -> None:
    low, high = np.transpose([match.g_excess_range for match in matches])
    outside = np.maximum(low - true, true - high)
    errors = [match.g_excess for match in matches] - true
    rms = (float(np.sqrt(np.mean(x**2))) for x in (true, errors))
    row(title, len(true), (outside <= 0).sum(), (outside <= 5e-4).sum(), float(outside.max()), *rms)


def matching(folder: Path) -> None:
    real = {"EnergyPlus's library": dataset_glazings(folder), "measured products": measured_glazings(folder)}
    row("figures of", "cases", "all three fit", "U and SHGC fit", "wrongly called close", "matched less rated", "s")
    matches = {title: _check(title, [figures for figures, _ in units], folder) for title, units in real.items()}
    envelope = Delaunay([figures for units in real.values() for figures, _ in units])
    grid = [Figures(*map(float, x)) for x in product(*GRID) if envelope.find_simplex(x) >= 0]
    for low, high in ((0.7, 3.3), (3.3, 5.5), (5.5, 6.6)):
        _check(f"their convex hull, U {low} to {high}", [x for x in grid if low <= x.u_w_m2k < high], folder)
    singles = [figures for units in real.values() for figures, glazing in units if not glazing.gaps]
    for u_w_m2k in (6.0, 6.2, 6.4, 6.5):
        _check(f"single panes, with U set to {u_w_m2k}", [x._replace(u_w_m2k=u_w_m2k) for x in singles], folder)
    _check("the hull, with VT blank", sorted({x._replace(tau_visible=None) for x in grid}), folder)
    for match in _check("models", _model_figures(), folder):
        row(*match.stated, "fits" if match.is_close else "nearest", *match.matched, match.build_up)

    row(
        "uniform less exact g of", "units", "in the range", "or within 0.0005", "worst", "RMS", "RMS error of the match"
    )
    for title, units in real.items():
        _range_row(title, matches[title], np.array([g_excess(glazing) for _, glazing in units]))
    first = (subprocess.check_output([sys.executable, "-c", FIRST_MATCH.format(u)]) for u in (0.8, 1.4, 2, 3.5, 5.8))
    row("the first match in a process, worst, s", max(map(float, first)))
