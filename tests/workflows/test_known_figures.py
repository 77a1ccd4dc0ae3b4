"""Small models that are easy to get wrong, with the figures in kWh that their README in ../shared/data states."""

import pytest

from glazing_core import compare
from validation.public_data import FAULTS

from ..marks import needs_shared

pytestmark = [needs_shared, pytest.mark.slow]


@pytest.mark.parametrize(
    ("model", "weather", "period", "end_use", "kwh"),
    [
        ("ptac-22.1-alone", "phoenix", "07-06/07-08", "Fans", 2.865),
        ("ptac-22.1-second-fan", "phoenix", "07-06/07-08", "Fans", 2.865),
        ("desiccant-24.2-blank", "miami", "03-06/03-08", "HeatRecovery", 0.463),
    ],
)
def test_an_upgraded_model_uses_the_energy_of_the_original(tmp_path, model, weather, period, end_use, kwh):
    result = compare(FAULTS / f"{model}.idf", weather, tmp_path, period=period)
    assert result.builtin.end_use_kwh["Electricity"][end_use] == pytest.approx(kwh, abs=0.001)


@pytest.mark.parametrize("model", ["vrf-second-fan-8.9", "ems-exteriorlights-9.3"])
def test_an_upgraded_model_runs(tmp_path, model):
    assert compare(FAULTS / f"{model}.idf", "miami", tmp_path, period="07-06/07-06").builtin.cooling_kwh > 0


def test_a_room_that_is_heated_through_a_space_splitter_has_its_load(tmp_path):
    result = compare(FAULTS / "two-spaces-baseboard-splitter.idf", "chicago", tmp_path, period="01-06/01-08")
    assert result.builtin.heating_kwh == pytest.approx(145.2, abs=0.05)


def test_clear_glass_keeps_its_small_effect_beside_a_name_that_differs_only_in_case(tmp_path):
    result = compare(FAULTS / "case-pair.idf", "phoenix", tmp_path, period="07-01/07-01")
    assert result.cosim.cooling_kwh - result.builtin.cooling_kwh == pytest.approx(-0.0007, abs=0.00005)
