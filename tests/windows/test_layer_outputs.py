"""A sensor or an output that names a window's last layer reads the same face after the layers have changed."""

import pytest

from glazing_core import export
from validation.build import saved
from validation.oracle import HOURLY, WINDOW, plain_energyplus, room
from validation.public_data import EXAMPLES

BACK = "Surface Window Back Face Temperature Layer"
READERS = f"""
Output:Diagnostics, DisplayAdvancedReportVariables;
EnergyManagementSystem:Sensor, Face, {WINDOW}, {BACK} 3;
EnergyManagementSystem:OutputVariable, Sensed, Face, Averaged, ZoneTimestep, , C;
EnergyManagementSystem:ProgramCallingManager, Manager, EndOfZoneTimestepBeforeZoneReporting, Nothing;
EnergyManagementSystem:Program, Nothing, SET x = 0;
Output:Variable, *, {BACK} 3, Hourly;
Output:Variable, *, Sensed, Hourly;
Output:Table:Monthly, Faces, 2, {BACK} 3, SumOrAverage;
"""


@pytest.mark.parametrize(("glazing", "last"), [(None, 7), (EXAMPLES / "green-laminate.toml", 3)])
def test_the_export_runs_in_plain_energyplus_and_reads_the_inner_face(tmp_path, glazing, last):
    model = saved(tmp_path, room("Green 12 mm, Air, Clear", period=(7, 1, 7, 1), extra=READERS))
    done = export(model, tmp_path / "split.idf", glazing=glazing)
    outputs = plain_energyplus(done.path.read_text(), "phoenix", tmp_path / "plain", HOURLY)
    face_c = outputs["Surface Inside Face Temperature"]
    assert outputs[f"{BACK} {last}"] == pytest.approx(face_c, abs=1e-6)
    assert outputs["Sensed"].max() == pytest.approx(face_c.max(), abs=0.3)  # a sensor is a timestep behind
    assert done.path.read_text().count(f"{BACK} {last}") == 3
    assert {"output_renamed", "rating_changes"} <= {note.code for note in done.notes}
