"""A window construction of an IDF or epJSON file, wherever a glazing is taken."""

import pytest

from glazing_core import InputError, export, fmu, rate, solve
from glazing_core.idf.document import Model
from glazing_core.windows.constructions import ConstructionReader
from tests.marks import needs_shared
from validation.build import glazing_command, saved
from validation.oracle import MATERIALS
from validation.public_data import EXAMPLES, MODELS
from validation.window_export import UNITS, export_errors

LOW_E = """
WindowMaterial:Glazing, Coated, SpectralAverage, , 0.006, 0.38, 0.29, 0.45, 0.79, 0.06, 0.05, 0, 0.84, 0.04, 1;
Construction, Low-e / 6 #2, Coated;
"""
VACUUM = """
WindowMaterial:Gas, Thin, Air, 0.0002;
WindowGap:SupportPillar, Pins, 0.04, 0.00025;
WindowMaterial:Gap, Empty, 0.0002, Thin, 0.1, , Pins;
Construction, Evacuated, Coated, Empty, Clear;
"""


@needs_shared
@pytest.mark.parametrize("files", UNITS)
@pytest.mark.parametrize(("is_spectral", "limit"), [(True, 1e-6), (False, 0.005)])
def test_an_export_of_window_rates_as_its_measured_files_do(tmp_path, files, is_spectral, limit):
    assert export_errors(files, tmp_path, is_spectral=is_spectral) == pytest.approx((0, 0, 0), abs=limit)


def test_a_pane_of_averages_rates_with_all_six_of_them(tmp_path):
    x = rate(saved(tmp_path, LOW_E))
    figures = x.tau, x.rho_front, x.rho_back, x.tau_visible, x.rho_visible_front, x.rho_visible_back
    assert figures == pytest.approx((0.38, 0.29, 0.45, 0.79, 0.06, 0.05), abs=0.001)
    assert "spectrum_rebuilt" in {note.code for note in x.notes}


def test_several_constructions_are_listed_and_one_is_named_in_every_command(tmp_path):
    path = saved(tmp_path / "a#b", MATERIALS + LOW_E + "Construction, Double, Clear, Air, Clear;")
    with pytest.raises(InputError, match=r"2 window constructions. Name one.*\n  Low-e / 6 #2\n  Double"):
        rate(path)
    with pytest.raises(InputError, match="Did you mean 'Double'"):
        rate(f"{path}#Doubel")
    named = f"{path}#LOW-E / 6 #2"
    assert glazing_command("rate", named).stdout.startswith("Low-e / 6 #2: nfrc")
    assert solve(named, beam_irradiance=1000).transmitted_solar.item() == pytest.approx(400, abs=30)
    assert fmu(named, tmp_path / "a.fmu").windows == fmu(saved(tmp_path, LOW_E), tmp_path / "b.fmu").windows
    assert export(EXAMPLES / "room.idf", tmp_path / "a.idf", glazing=named).windows[0].construction == "Low-e / 6 #2"


def test_pillars_in_a_construction_are_a_vacuum_gap(tmp_path):
    rating = rate(f"{saved(tmp_path, MATERIALS + LOW_E + VACUUM)}#Evacuated")
    pillars, air, radiation = 0.305, 0.08, 0.17  # W/m²K, by hand
    assert rating.u_w_m2k == pytest.approx(1 / (1 / (pillars + air + radiation) + 0.19), rel=0.06)


def test_simple_glazing_is_matched_and_split_panes_are_refused(tmp_path):
    rating = rate(saved(tmp_path, "WindowMaterial:SimpleGlazingSystem, S, 1.8, 0.4, 0.7; Construction, Simple, S;"))
    assert (rating.u_w_m2k, rating.notes[0].code) == (pytest.approx(1.8, rel=0.03), "simple_glazing_matched")
    with pytest.raises(InputError, match="its panes are split"):
        rate(export(EXAMPLES / "room.idf", tmp_path / "split.idf"))


@needs_shared
@pytest.mark.parametrize("path", sorted(MODELS.glob("*.epJSON")), ids=lambda path: path.stem)
def test_each_construction_of_an_example_model_is_rated_or_refused_with_its_reason(path):
    for construction in ConstructionReader(Model.read(path), (), {}).window_constructions[:4]:
        try:
            assert 0.3 < rate(f"{path}#{construction.name}").u_w_m2k < 7
        except InputError as refusal:
            assert "Give its real panes" in str(refusal)
