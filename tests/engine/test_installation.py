"""Which EnergyPlus is used."""

import json
import os

import pytest

from glazing_core import InputError
from glazing_core.engine import installation

from ..oracle import OVERHANG, against_oracle


def test_an_installation_of_the_models_version_is_preferred(tmp_path, monkeypatch):
    (tmp_path / "EnergyPlus-25-2-0").symlink_to(installation.bundled_folder())
    monkeypatch.setenv("HOME", str(tmp_path))
    assert installation.find_engine((25, 2)).library.parent.name == "EnergyPlus-25-2-0"
    with pytest.raises(InputError, match="no EnergyPlus here"):
        installation.find_engine((25, 2), tmp_path)


@pytest.mark.skipif(
    "OLDER_ENERGYPLUS" not in os.environ, reason="set OLDER_ENERGYPLUS to an EnergyPlus 23.2, as .ci/run does"
)
def test_an_older_engine_gives_the_effect_too(tmp_path):
    options = {"extra": OVERHANG, "period": (4, 1, 4, 14), "edits": {"Version, 25.2": "Version, 23.2"}}
    found = against_oracle(tmp_path, "chicago", energyplus=os.environ["OLDER_ENERGYPLUS"], **options)
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["energyplus"] == "23.2"
    assert (found.annual_ratio, found.closure_k) == pytest.approx((1, 0), abs=0.03)
