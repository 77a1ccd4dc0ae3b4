"""Whole models: against their authors' newer copies, and in EnergyPlus."""

import os
from itertools import product
from pathlib import Path

import pytest

from glazing_core.engine.installation import bundled_folder
from glazing_core.idf.document import Model
from glazing_core.idf.upgrade import NEWEST, OLDEST, upgrade
from validation.model_difference import differences
from validation.oracle import plain_energyplus
from validation.public_data import DATA, PUBLISHED
from validation.upgraded_models import BUNDLED, MODELS, unexplained

from ...marks import needs_shared


def sensible_effectiveness(model):
    """Of each heat exchanger, at 75 % and at 100 % of its flow."""
    values = []
    for exchanger, mode in product(model.all("HeatExchanger:AirToAir:SensibleAndLatent"), ("heating", "cooling")):
        full = exchanger.number(f"sensible_effectiveness_at_100_{mode}_air_flow")
        table = model.find(exchanger.text(f"sensible_effectiveness_of_{mode}_air_flow_curve_name"), "Table:Lookup")
        factors = [x / table.number("normalization_divisor") for x in table.column("output_value")] if table else [1, 1]
        values += [full * factor for factor in factors]
    return values


@pytest.mark.skipif("OLDER_ENERGYPLUS" not in os.environ, reason="OLDER_ENERGYPLUS does not name the 23.2 wheel")
def test_reference_buildings_of_23_2_equal_the_bundled_ones():
    paths = sorted((Path(os.environ["OLDER_ENERGYPLUS"]) / MODELS).glob("*.idf"))
    assert len(paths) == 32
    for path in paths:
        ours, theirs = upgrade(Model.read(path), BUNDLED)[0], Model.read(bundled_folder() / MODELS / path.name)
        assert unexplained(ours, theirs) == [], path.name
        assert sensible_effectiveness(ours) == pytest.approx(sensible_effectiveness(theirs)), path.name


@pytest.mark.parametrize("name", ["RefBldgHospitalNew2004_Chicago", "ASHRAE901_OfficeMedium_STD2019_Denver"])
def test_reference_building_returns_unchanged_from_the_newest_version(name):
    model = Model.read(bundled_folder() / MODELS / f"{name}.idf")
    assert differences(upgrade(upgrade(model, NEWEST)[0], BUNDLED)[0], model) == []


def two_days(path, folder, outputs):
    model, _ = upgrade(Model.read(path), BUNDLED)
    for entry in model.all("RunPeriod", "Output:Variable", "Output:Meter"):
        model.remove(entry)
    model.add("RunPeriod", "July", begin_month=7, begin_day_of_month=1, end_month=7, end_day_of_month=2)
    for control in model.all("SimulationControl"):
        model.update(control, run_simulation_for_sizing_periods="No", run_simulation_for_weather_file_run_periods="Yes")
    return plain_energyplus(model.text(), "chicago", folder, outputs)


@needs_shared
def test_published_models_are_not_refused():
    models = [model for model in map(Model.read, sorted(PUBLISHED.glob("*.idf"))) if OLDEST <= model.version < BUNDLED]
    assert [upgrade(model, BUNDLED)[0].version for model in models] == [BUNDLED] * 16


@needs_shared
@pytest.mark.parametrize("name", ["necb-office-9.2", "doe-small-office-22.1"])
def test_published_model_runs_in_plain_energyplus(name, tmp_path):
    variable = "Site Outdoor Air Wetbulb Temperature"
    assert len(two_days(PUBLISHED / f"{name}.idf", tmp_path / "run", [("*", variable, "Hourly")])[variable]) == 48


@needs_shared
def test_floor_area_of_a_space_is_not_read_as_its_height():
    old = Model.read(DATA / "faults" / "space-9.6.idf")
    space = upgrade(old, BUNDLED)[0].first("Space")
    assert (space.number("floor_area"), space.word("ceiling_height")) == (
        old.first("Space").number("floor_area"),
        "autocalculate",
    )
