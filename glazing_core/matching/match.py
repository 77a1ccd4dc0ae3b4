"""A plausible real build-up for a stated U, SHGC and visible transmittance."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..errors import require_range
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..rating.standards import rate_glazing
from .nominal import Figures, nominal_figures
from .screening import Screening, screen

__all__ = ["Figures", "Match", "match_glazing"]

U_TOLERANCE, SHGC_TOLERANCE, VISIBLE_TOLERANCE = 0.03, 0.01, 0.03  # the first is a share of U
_TOLERANCES = np.array([U_TOLERANCE, SHGC_TOLERANCE, VISIBLE_TOLERANCE])
_U_RANGE_W_M2K = (0.001, 100.0)  # far beyond any window; EnergyPlus asks only that it be positive

# A miss is measured in tolerances. What it costs is on the scale of the catalogue's rarities.
_SAFE = np.array([0.75, 0.7, 0.8])  # misses that leave room for the difference from EnergyPlus's own rating
_COST_BEYOND = np.array([30.0, 30.0, 1.0])  # of each tolerance beyond those: U and the SHGC drive the loads
_BLANK_VISIBLE_STEP = 0.12  # missing EnergyPlus's own daylight by this much costs 1
_ROUGH = np.array([0.0, 3.0, 0.0])  # how far the screen's first estimates may be off
_NEAREST_ROWS = 3000  # how many build-ups are rated in the sun when none fits


@dataclass(frozen=True)
class Match:
    """`matched` is as EnergyPlus will rate it. If it is not close, nothing real fits and this is the nearest.

    `g_excess` is the uniform less the exact g. Its range is over the `fitting` build-ups that have the stated figures,
    or, where there are none, those that have the matched ones. Those that differ only in their fill, or in the
    grade of a coating, count as one.
    """

    glazing: Glazing
    build_up: str
    stated: Figures
    matched: Figures
    is_close: bool
    g_excess: float
    g_excess_range: tuple[float, float]
    fitting: int


def blank_visible_transmittance(u_w_m2k: float, shgc: float) -> float:
    """What EnergyPlus's simple glazing takes for a blank: its solar transmittance (Arasteh, Kohler and Griffith)."""
    single = polyval(shgc, (0, 0.20332, 0.939998) if shgc < 0.7206 else (-0.30515, 1.30415))
    multiple = polyval(shgc, (0, 0.41040) if shgc <= 0.15 else (-0.084958, 0.963954, 0.085775))
    return float(np.interp(u_w_m2k, (3.4, 4.5), (multiple, single)))


def _check(stated: Figures) -> None:
    require_range("the U-factor", stated.u_w_m2k, *_U_RANGE_W_M2K, " W/m²K")
    require_range("the solar heat gain coefficient", stated.shgc, 0, 1)
    if stated.tau_visible is not None:
        require_range("the visible transmittance", stated.tau_visible, 0, 1)


def _misses(stated: Figures, u_w_m2k: Array, shgc: Array, tau_visible: Array) -> Array:
    """In tolerances, as [build-up, figure]. A blank cannot be missed."""
    visible = 0 * tau_visible if stated.tau_visible is None else tau_visible - stated.tau_visible
    return abs(np.column_stack([u_w_m2k / stated.u_w_m2k - 1, shgc - stated.shgc, visible])) / _TOLERANCES


def _costs(stated: Figures, table: Screening, rows: Array, misses: Array) -> Array:
    """Within the tolerances, a closer fit is worth up to one step of rarity for each figure."""
    costs = table.rarity[rows] + (np.minimum(misses, 1) ** 2).sum(axis=1)
    if stated.tau_visible is None:
        daylight = blank_visible_transmittance(stated.u_w_m2k, stated.shgc)
        costs += abs(table.tau_visible[rows] - daylight) / _BLANK_VISIBLE_STEP
    return costs + np.maximum(misses - _SAFE, 0) @ _COST_BEYOND


def _fitting(stated: Figures, table: Screening) -> tuple[Array, Array, Array]:
    """The rows that are within the tolerances, their misses, and their uniform less exact g."""
    rows = np.flatnonzero(abs(table.u_w_m2k - stated.u_w_m2k) <= U_TOLERANCE * stated.u_w_m2k)
    rough = _misses(stated, table.u_w_m2k[rows], table.rough_shgc[rows], table.tau_visible[rows])
    rows = rows[(rough <= 1 + _ROUGH).all(axis=1)]
    shgc, excess = table.in_sun(rows)
    misses = _misses(stated, table.u_w_m2k[rows], shgc, table.tau_visible[rows])
    fits = (misses <= 1).all(axis=1)
    return rows[fits], misses[fits], excess[fits]


def _nearest(stated: Figures, table: Screening) -> int:
    """The first estimates get the benefit of the doubt, and the most promising rows are then rated in the sun."""
    rough = np.maximum(_misses(stated, table.u_w_m2k, table.rough_shgc, table.tau_visible) - _ROUGH / 2, 0)
    rows = np.argsort(_costs(stated, table, np.arange(len(rough)), rough), kind="stable")[:_NEAREST_ROWS]
    misses = _misses(stated, table.u_w_m2k[rows], table.in_sun(rows)[0], table.tau_visible[rows])
    return int(rows[np.argmin(_costs(stated, table, rows, misses))])


def _commonest(stated: Figures, table: Screening, rows: Array, misses: Array) -> int:
    """Among the rows that fit with room to spare; failing those, the one that fits best."""
    is_safe = (misses <= _SAFE).all(axis=1)
    costs = np.where(is_safe, _costs(stated, table, rows, misses), np.inf) if is_safe.any() else misses.max(axis=1)
    return int(rows[np.argmin(costs)])


def _g_excess(glazing: Glazing) -> float:
    rating = rate_glazing(glazing)
    return rating.uniform.g - rating.exact.g


def match_glazing(stated: Figures) -> Match:
    """The commonest build-up that has these figures in EnergyPlus's own rating, or else the nearest."""
    _check(stated)
    table = screen(stated.u_w_m2k)
    rows, misses, excess = _fitting(stated, table)
    chosen = _commonest(stated, table, rows, misses) if rows.size else _nearest(stated, table)
    build_up = table.build_up(chosen)
    glazing = build_up.glazing()
    matched = nominal_figures(glazing)
    if not rows.size:
        rows, _, excess = _fitting(matched, table)
    g_excess = _g_excess(glazing)
    ends = [_g_excess(table.build_up(row).glazing()) for row in rows[[excess.argmin(), excess.argmax()]]]
    return Match(
        glazing=replace(glazing, name=f"{glazing.name} U {matched.u_w_m2k:.2f} SHGC {matched.shgc:.2f}"),
        build_up=build_up.words(),
        stated=stated,
        matched=matched,
        is_close=bool(_misses(stated, *np.array(matched)).max() <= 1),
        g_excess=g_excess,
        g_excess_range=(min(g_excess, *ends), max(g_excess, *ends)),
        fitting=len({table.build_up(row).glass_words() for row in rows}),
    )
