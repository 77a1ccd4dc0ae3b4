"""From measurements and averages back to β, and ratings against LBNL's."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import rate
from glazing_core.formats.products import measured_pane, read_measurement
from glazing_core.glazing.panes import GLASSES, Spectrum, glass
from glazing_core.glazing.spectra import IS_INFRARED
from glazing_core.optics.measured import Measurement, pane_from_measurement
from glazing_core.optics.pane import normal_spectrum
from validation.build import coatings, laminate, sheet
from validation.measured_glass import (
    FILES,
    OBLIQUE,
    UNITS,
    excess_from_averages,
    figures,
    igsdb_error,
    lbnl_results,
    oblique_excess,
    peer_errors,
)
from validation.peer import PeerUnit, unit_file
from validation.public_data import GLASS

from ..marks import needs_shared

LOW_E = Spectrum(
    *(np.where(IS_INFRARED, infrared, visible) for visible, infrared in ((0.85, 0.2), (0.04, 0.74), (0.05, 0.73)))
)


def measurement_of(pane, **stated):
    size = pane.thickness_m, pane.thickness_m / pane.resistance_m2k_w
    return Measurement("", normal_spectrum(pane), *size, 0.84, 0.84, **stated)


@given(st.sampled_from(GLASSES), st.floats(3, 12), coatings(), st.sampled_from(["front", "back"]))
def test_coated_pane_on_a_given_substrate_comes_back(name, mm, coating, face):
    pane = sheet(name, mm, **{face: coating})
    read_back = pane_from_measurement(measurement_of(pane, coated_face=face, plies=(glass(name, mm / 1e3),)))
    assert figures(read_back).beta == pytest.approx(figures(pane).beta, abs=0.005)


@pytest.mark.parametrize("coating", [LOW_E, Spectrum.grey(0.4, 0.3, 0.2)], ids=["low-e", "reflective"])
@pytest.mark.parametrize("face", ["front", "back"])
@pytest.mark.parametrize("name", GLASSES)
def test_coated_pane_comes_back_with_its_substrate_inferred(name, face, coating):
    pane = sheet(name, 6, **{face: coating if face == "front" else coating.flipped()})
    found, true = figures(pane_from_measurement(measurement_of(pane, coated_face=face))), figures(pane)
    assert found.beta == pytest.approx(true.beta, abs=0.005)
    assert found.beta_range[0] - 1e-3 <= true.beta <= found.beta_range[1] + 1e-3


@pytest.mark.parametrize(("coating", "is_stated"), [(None, True), (LOW_E, True), (LOW_E, False)])
@pytest.mark.parametrize("outer", ["clear", "green", "grey"])
def test_laminate_comes_back(outer, coating, is_stated):
    pane = laminate(outer, coating=coating)
    read_back = pane_from_measurement(measurement_of(pane, kind="laminate", plies=pane.plies if is_stated else ()))
    assert figures(read_back).beta == pytest.approx(figures(pane).beta, abs=0.005)


@pytest.mark.parametrize("glasses", [("green", "clear"), ("clear", "green")])
def test_a_tinted_laminate_without_a_build_up_reports_a_range_that_holds_the_truth(glasses):
    pane = laminate(*glasses)
    low, high = figures(pane_from_measurement(measurement_of(pane, kind="laminate"))).beta_range
    assert low < figures(pane).beta < high


@pytest.mark.parametrize("mm", [4, 6, 10, 12, 19])
@pytest.mark.parametrize("name", GLASSES)
def test_averages_give_most_of_the_effect(name, mm):
    found, true = excess_from_averages(sheet(name, mm))
    assert found == pytest.approx(true, rel=0.105, abs=0.001)  # 4 mm of bronze glass gives 89.9 %


@needs_shared
@pytest.mark.parametrize("name", FILES)
def test_rebuilt_pane_reproduces_the_measurement(name):
    measured, pane = read_measurement(GLASS / name), measured_pane(GLASS / name)
    assert np.array([*vars(normal_spectrum(pane)).values()]) == pytest.approx(
        np.array([*vars(measured.spectrum).values()]), abs=1e-4
    )
    assert pane.resistance_m2k_w == pytest.approx(measured.thickness_m / measured.conductivity_w_mk)
    for standard in ("nfrc", "iso9050", "en410"):
        json.dumps(rate(GLASS / name, standard=standard, angle=70).to_dict(), allow_nan=False)


@needs_shared
@pytest.mark.parametrize("name", [name for name in FILES if lbnl_results(name)])
def test_optics_match_the_results_in_the_igsdb_file(name):
    assert igsdb_error(name) < 0.00065


@needs_shared
@pytest.mark.parametrize(("files", "gas"), UNITS)
def test_nfrc_ratings_match_pywincalc(files, gas, tmp_path):
    assert np.all(np.less(peer_errors(files, gas, tmp_path), [0.00155, 0.0003, 0.05]))


@needs_shared
@pytest.mark.parametrize(("name", "excess"), [("clear single", 0), ("clear double", 0.025), ("clear triple", 0.049)])
def test_polarisation_is_the_whole_difference_from_pywincalc_for_uncoated_glass(name, excess, tmp_path):
    assert oblique_excess(OBLIQUE[name], 60, tmp_path)[:2] == pytest.approx([excess, 0], abs=0.0005)


@needs_shared
@pytest.mark.parametrize("name", ["low-e single", "low-e double"])
def test_windows_generic_curves_are_the_rest_of_the_difference_for_coated_glass(name, tmp_path):
    _, mixed, with_curves = oblique_excess(OBLIQUE[name], 60, tmp_path)
    assert mixed > 0.01
    assert with_curves == pytest.approx(0, abs=0.0002)


@needs_shared
@pytest.mark.parametrize("tilt", [0, 20, 45])
def test_pywincalc_treats_a_warm_sloped_face_as_we_treat_it_upside_down(tilt, tmp_path):
    """Warm air stays under a sunlit skylight. So it gives the room less than a wall does, but more by pywincalc."""
    files = OBLIQUE["clear double"]
    path, peer = unit_file(tmp_path, files, {"air": 1}), PeerUnit(files, {"air": 1})
    assert rate(path, tilt=180 - tilt).uniform.g == pytest.approx(peer.shgc(tilt=tilt), abs=0.0003)
    assert rate(path, tilt=tilt).uniform.g < rate(path).uniform.g < peer.shgc(tilt=tilt)


@needs_shared
@pytest.mark.parametrize(
    ("name", "substrate"),
    [
        ("LOW-E_5.LOF", "mm clear"),
        ("igsdb_product_5054.json", "mm clear"),
        ("nfrc_6046.json", "mm clear"),
        ("igsdb_product_10693.json", "low-iron"),
        ("nfrc_20748.oag", "grey"),
        ("nfrc_18000.json", r"clear \+ coating \+ 0.889 mm pvb"),
    ],
)
def test_inferred_structure_is_the_one_in_the_product_name(name, substrate):
    assert re.search(substrate, measured_pane(GLASS / name).basis)


@needs_shared
def test_a_buried_coating_is_found_without_a_stated_build_up():
    stated = read_measurement(GLASS / "nfrc_18000.json")
    found = figures(pane_from_measurement(replace(stated, plies=(), buried_at=None)))
    assert found.beta / found.alpha > 0.65
    assert found.beta_range[0] <= figures(pane_from_measurement(stated)).beta <= found.beta_range[1]


@needs_shared
def test_results_do_not_depend_on_the_order_of_calls():
    calls = [(GLASS / name, standard) for name in ("nfrc_6046.json", "LOW-E_5.LOF") for standard in ("nfrc", "en410")]
    forward = [rate(path, standard=standard) for path, standard in calls]
    assert [rate(path, standard=standard) for path, standard in calls[::-1]][::-1] == forward
