"""What is estimated without a run, against runs."""

import pytest

from glazing_core import compare, export, inspect
from validation.build import saved
from validation.estimates import range_and_truth, stored_heat_ratio
from validation.oracle import room
from validation.public_data import EXAMPLES

from .test_zones import free_running

FORTNIGHT = (10, 1, 10, 14)


@pytest.mark.parametrize(("layers", "is_worth"), [("Clear", False), ("Green 12 mm", True)])
def test_inspect_opens_with_whether_compare_will_show_anything(tmp_path, layers, is_worth):
    model = saved(tmp_path, room(layers, period=FORTNIGHT))
    inspection = inspect(model)
    outlook = inspection.outlook
    exact, transient = (compare(model, "phoenix", tmp_path / x, pane_model=x) for x in ("exact", "transient"))
    percent = 100 * (exact.cosim.cooling_kwh / exact.builtin.cooling_kwh - 1)
    assert outlook.is_worth_a_run == (abs(percent) > 0.5) == is_worth
    assert outlook.cooling_percent == pytest.approx(percent, rel=0.3, abs=0.02)
    assert 1 / 3 < outlook.stored_heat_ratio / stored_heat_ratio(exact, transient) < 3 or not is_worth
    assert str(inspection).splitlines()[0] == str(outlook)


def test_without_a_system_no_cooling_is_foreseen(tmp_path):
    outlook = inspect(saved(tmp_path, free_running(room("Green 12 mm")))).outlook
    assert (outlook.cooling_percent, "should show it in comfort" in str(outlook)) == (None, True)


def test_a_model_that_is_exact_already_has_no_outlook(tmp_path):
    assert inspect(export(EXAMPLES / "room.idf", tmp_path / "exact.idf").path).outlook is None


@pytest.mark.parametrize(
    ("weather", "period", "load"), [("phoenix", FORTNIGHT, "cooling_kwh"), ("chicago", (1, 1, 1, 14), "heating_kwh")]
)
@pytest.mark.slow
def test_the_range_for_a_guessed_beta_is_that_of_runs_at_its_ends(tmp_path, weather, period, load):
    estimated, true = range_and_truth(tmp_path, weather, period)[load]
    assert true[1] - true[0] > 0.3
    assert estimated == pytest.approx(true, rel=0.2, abs=0.02)
