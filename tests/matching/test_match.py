"""Matches are judged by EnergyPlus's own rating, on the figures of real glass and of real models."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from glazing_core.errors import InputError
from glazing_core.glazing.spectra import SOLAR_ISO9845, VISIBLE_D65
from glazing_core.matching import coatings
from glazing_core.matching.catalogue import catalogue
from glazing_core.matching.match import Figures, blank_visible_transmittance, match_glazing
from glazing_core.matching.nominal import nominal_figures
from glazing_core.matching.screening import screen
from glazing_core.optics.pane import normal_spectrum
from glazing_core.rating.standards import rate_glazing
from validation.matches import (
    RATED_ROOM,
    coated_inward,
    dataset_glazings,
    energyplus_ratings,
    g_excess,
    misses,
    rated_by_energyplus,
)

from ..marks import needs_shared

# From the DOE reference and prototype buildings, and from building codes.
CODE_FIGURES = [
    Figures(0.8, 0.5, 0.7),
    Figures(1.408, 0.21, 0.29),
    Figures(1.99, 0.3, None),
    Figures(2.044, 0.38, 0.418),
    Figures(2.2, 0.6, None),
    Figures(2.839, 0.4, 0.4),
    Figures(3.236, 0.39, None),
    Figures(3.521, 0.41, 0.32),
    Figures(3.804, 0.39, None),
    Figures(4.259, 0.55, 0.55),
    Figures(5.84, 0.25, 0.11),
    Figures(6.2, 0.25, None),
]


def assert_energyplus_agrees(stated, folder):
    matches = [match_glazing(figures) for figures in stated]
    rated = rated_by_energyplus([match.glazing for match in matches], folder)
    assert misses(rated, stated).max() <= 1
    assert misses(rated, [match.matched for match in matches]).max() <= 0.3
    assert all(match.is_close and match.fitting > 0 for match in matches)


def test_energyplus_rates_the_matches_of_code_values_as_stated(tmp_path):
    assert_energyplus_agrees(CODE_FIGURES, tmp_path)


def test_energyplus_rates_the_matches_of_its_own_library_as_stated(tmp_path):
    library = dataset_glazings(tmp_path / "library")
    assert len(library) > 200
    assert_energyplus_agrees([figures for figures, _ in library[::5]], tmp_path / "matches")


def test_a_blank_aims_at_the_daylight_of_energyplus_s_simple_glazing(tmp_path):
    cases = list(product((1.5, 3.9, 5.5), (0.12, 0.4, 0.8)))
    objects = "".join(
        f"WindowMaterial:SimpleGlazingSystem, M{i}, {u}, {shgc}; Construction, C{i}, M{i};"
        for i, (u, shgc) in enumerate(cases)
    )
    ratings = energyplus_ratings(RATED_ROOM + objects, tmp_path)
    for i, case in enumerate(cases):  # EnergyPlus prints the value of a curve that it fits over the angles
        assert blank_visible_transmittance(*case) == pytest.approx(ratings[f"C{i}"].tau_visible, abs=0.004)
    assert match_glazing(Figures(3.236, 0.39, None)).matched.tau_visible == pytest.approx(0.304, abs=0.05)


@pytest.mark.parametrize(
    ("stated", "build_up"),
    [  # EnergyPlus's ratings of these build-ups in its library
        (Figures(5.778, 0.819, 0.881), "6 mm clear glass"),
        (Figures(2.670, 0.703, 0.781), "6 mm clear glass, 12 mm air, 6 mm clear glass"),
    ],
)
def test_ordinary_glazing_is_recognised(stated, build_up):
    assert match_glazing(stated).build_up == build_up


@needs_shared
@pytest.mark.parametrize(
    ("name", "coating", "tint"),
    [
        ("igsdb_product_5054.json", coatings.HIGH_GAIN_SILVER, "clear"),
        ("nfrc_11561.json", coatings.SINGLE_SILVER, "pale clear"),
        ("nfrc_6046.json", coatings.DOUBLE_SILVER, "clear"),
        ("sample_with_measured_ir.json", coatings.TRIPLE_SILVER, "pale clear"),
        ("LOW-E_5.LOF", coatings.PYROLYTIC, "clear"),
    ],
)
def test_a_typical_coating_behaves_like_a_measured_one(name, coating, tint):
    real = coated_inward(name)
    assert tint in real.basis
    ours = replace(real, coatings=(None, coating.spectrum))
    found, measured = (np.array(list(vars(normal_spectrum(pane)).values())) for pane in (ours, real))
    for weights in (SOLAR_ISO9845, VISIBLE_D65):
        assert found @ weights == pytest.approx(measured @ weights, abs=0.04)


def test_no_silver_is_exposed_and_only_oxide_mirrors_face_the_weather():
    soft, weatherproof = set(coatings.SILVERS), {None, *coatings.OXIDES}
    for series in catalogue():
        assert {sheet.coatings[0] for sheet in series.outers} <= weatherproof
        assert soft.isdisjoint(sheet.coatings[-1] for sheet in series.inners[-1:] or series.outers)


def test_the_quick_screen_agrees_with_the_full_optics_and_heat_balance():
    for table in (screen(u_w_m2k) for u_w_m2k in (0.8, 2.0, 3.5, 5.8)):
        rows = np.linspace(0, table.rarity.size - 1, 8).astype(int)
        glazings = [table.build_up(row).glazing() for row in rows]
        shgc, excess = table.in_sun(rows)
        screened = np.column_stack([table.u_w_m2k[rows], shgc, table.tau_visible[rows]])
        assert misses(screened, [nominal_figures(glazing) for glazing in glazings]).max() < 0.25
        assert table.rough_shgc[rows] == pytest.approx(shgc, abs=0.03)
        assert excess == pytest.approx([g_excess(glazing) for glazing in glazings], abs=2e-4, rel=0.25)


def test_the_range_spans_an_absorbing_glass_and_an_absorbing_coating():
    """Tinted glass absorbs in front of its middle, and a coating on face 2 behind it: the signs differ."""
    low, high = match_glazing(Figures(2.8, 0.35, 0.3)).g_excess_range
    assert low < -0.003 < 0.003 < high


def test_an_impossible_visible_transmittance_gives_way_to_u_and_shgc():
    for stated in (Figures(2.2, 0.6, 0.21), Figures(1.704, 0.3344, 0.88)):
        match = match_glazing(stated)
        u_miss, shgc_miss, visible_miss = misses([match.matched], [stated])[0]
        assert max(u_miss, shgc_miss) <= 1 < visible_miss
        assert not match.is_close


def test_a_u_above_any_pane_s_gives_the_nearest_and_keeps_the_shgc():
    match = match_glazing(Figures(6.93, 0.7, None))
    assert not match.is_close
    assert 5.9 < match.matched.u_w_m2k < 6.3
    assert match.matched.shgc == pytest.approx(0.7, abs=0.01)


@pytest.mark.parametrize(
    ("stated", "word"),
    [
        (Figures(0, 0.4, 0.5), "U-factor"),
        (Figures(float("nan"), 0.4, 0.5), "U-factor"),
        (Figures(float("inf"), 0.4, None), "U-factor"),
        (Figures(2, 40, 0.5), "solar heat gain"),
        (Figures(2, 0.4, -0.1), "visible"),
    ],
)
def test_figures_out_of_range_are_refused_by_name(stated, word):
    with pytest.raises(InputError, match=word):
        match_glazing(stated)


@settings(max_examples=25)
@given(st.builds(Figures, st.floats(0.1, 8), st.floats(0, 1), st.none() | st.floats(0, 1)))
def test_any_figures_give_one_true_account_of_a_glazing_that_energyplus_takes(stated):
    match, again = match_glazing(stated), match_glazing(stated)
    assert (match.build_up, match.matched) == (again.build_up, again.matched)
    assert match.is_close == (misses([match.matched], [stated]).max() <= 1)
    assert match.g_excess_range[0] <= match.g_excess <= match.g_excess_range[1]
    assert match.fitting > 0
    assert len(match.glazing.layers) == len(re.findall(r"mm (?:air|argon|krypton)", match.build_up)) + 1 <= 4
    rating = rate_glazing(match.glazing)  # by ISO 15099's full heat balance, in another spectrum
    assert rating.u_w_m2k == pytest.approx(match.matched.u_w_m2k, rel=0.01)
    assert rating.uniform.g == pytest.approx(match.matched.shgc, abs=0.04)
