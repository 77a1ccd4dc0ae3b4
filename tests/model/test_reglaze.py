"""Putting a glazing into a model."""

import pytest

from glazing_core import compare, inspect, rate, run

from ..build import saved
from ..oracle import read_eso, room, shading
from ..shared import EXAMPLES, GLASS, needs_shared

DAYS = "07-01/07-02"


@pytest.mark.parametrize(
    "source", [EXAMPLES / "low-e-double.toml", pytest.param(GLASS / "nfrc_20748.oag", marks=needs_shared)]
)
def test_both_runs_see_the_glass_of_a_glazing_file(tmp_path, source):
    result = compare(EXAMPLES / "office.idf", "phoenix", tmp_path, glazing=source, only="*GREEN", period=DAYS)
    name = rate(source).name.replace(",", "")
    assert [x.construction == name for x in result.windows] == [True, False, False, True, True]
    assert max(x.closure_rms_k for x in result.windows) < 0.15
    written = inspect(tmp_path / "builtin" / "in.idf").constructions[-1]
    # EnergyPlus's curves for coated glass miss 1 by 0.2 % at normal incidence.
    assert [x.alpha for x in written.panes] == pytest.approx([x.alpha for x in rate(source).panes], abs=0.0025)


def test_glazing_keeps_the_models_shades_or_brings_its_own(tmp_path):
    outputs = "Output:Variable, South window, Surface Shading Device Is On Time Fraction, Hourly;"
    model = saved(
        tmp_path, room("Clear", extra=shading("InteriorShade", "Fabric", "OnIfHighSolarOnWindow", 100) + outputs)
    )
    drawn = []
    for name in ("green-double", "double-with-blind"):
        result = run(model, "phoenix", tmp_path / name, glazing=EXAMPLES / f"{name}.toml", period=DAYS)
        assert result.windows[0].closure_rms_k < 0.15
        drawn.append(read_eso(tmp_path / name)["Surface Shading Device Is On Time Fraction"].mean())
    assert (0.2 < drawn[0] < 0.6, drawn[1]) == (True, 1)
