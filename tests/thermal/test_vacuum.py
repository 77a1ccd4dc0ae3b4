import tomllib

import fmpy
import pytest

from glazing_core import InputError, compare, export, fmu, inspect, rate, solve
from glazing_core.glazing.vacuum import Pillars
from tests.marks import needs_shared
from validation.public_data import EXAMPLES
from validation.vacuum import UNITS, energyplus_errors, peer_errors

VACUUM = EXAMPLES / "vacuum.toml"
OUTER, GAP, INNER = tomllib.loads(VACUUM.read_text())["layers"]


def with_gap(**keys):
    return {"layers": [OUTER, GAP | keys, INNER]}


def test_pillars_conduct_as_in_lbnls_example():
    assert Pillars(0.5e-3, 0.02, 20).conductance_w_m2k(0.2e-3, 1.0) == pytest.approx(1.218959, abs=1e-6)


@needs_shared
@pytest.mark.parametrize(("files", "gap"), UNITS)
def test_a_unit_agrees_with_pywincalc(files, gap):
    u_error, shgc_error = peer_errors(files, gap)
    assert abs(u_error) < 0.03
    assert abs(shgc_error) < 0.005


@pytest.mark.parametrize("thickness_mm", [0.1, 0.3])
def test_energyplus_rates_the_gas_that_we_write_as_we_rate_the_gap(tmp_path, thickness_mm):
    u_error, shgc_error = energyplus_errors(with_gap(thickness_mm=thickness_mm), tmp_path)
    assert abs(u_error) < 0.03
    assert abs(shgc_error) < 0.005
    again = inspect(tmp_path / "exported.idf").constructions[-1]
    assert [pane.basis[:13] for pane in again.panes] == ["Already split"] * 2


def test_no_convection_starts_at_any_slope_and_en_673_is_near():
    assert rate(VACUUM, standard="en410", tilt=0).u_w_m2k == rate(VACUUM, standard="en410").u_w_m2k
    assert rate(VACUUM, standard="en410").u_w_m2k == pytest.approx(rate(VACUUM).u_w_m2k, rel=0.05)


def test_solve_the_fmu_and_a_run_have_the_gap(tmp_path):
    frost = {"outdoor_air_temperature": 263.15, "outdoor_radiant_temperature": 263.15}
    flux = solve(VACUUM, **frost).inner_heat_flux.item()
    assert flux == pytest.approx(-30 * rate(VACUUM).u_w_m2k, rel=0.04)
    stepped = fmpy.simulate_fmu(fmu(VACUUM, tmp_path / "a.fmu").path, stop_time=600, start_values=frost)
    assert stepped["inner_heat_flux"][-1] == pytest.approx(flux, abs=1e-6)
    result = compare(EXAMPLES / "room.idf", "chicago", tmp_path / "out", glazing=VACUUM, period="01-10/01-12")
    assert (result.windows[0].method, result.windows[0].closure_rms_k < 0.01) == ("fmu", True)
    assert export(EXAMPLES / "room.idf", tmp_path / "a.idf", glazing=VACUUM).constructions[0].share == 1


def test_values_that_are_left_out_are_reported():
    notes = rate({"layers": [OUTER, {"gas": "Vacuum", "thickness_mm": 0.2, "pressure_pa": 0}, INNER]}).notes
    assert "assumed: pillar_diameter_mm = 0.5, pillar_spacing_mm = 20, pillar_conductivity_w_mk = 20." in str(notes[0])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"thickness_mm": 16}, "layer 2: the thickness of a vacuum gap is 16 mm"),
        ({"pillar_spacing_mm": 0.04}, "the pillars' spacing is 0.04 mm"),
        ({"pressure_pa": 101325}, "the pressure in a vacuum gap"),
        ({"gas": "argon"}, "unknown key 'pillar_diameter_mm'"),
        ({"gas": "vacum"}, "Did you mean 'vacuum'"),
    ],
)
def test_a_wrong_gap_is_refused(keys, said):
    with pytest.raises(InputError, match=said):
        rate(with_gap(**keys))
