"""Folders that release bec1490 wrote are replaced cleanly.

released_bec1490.json holds the files of a real comparison and a real sweep that a later run reads. The other files
that their manifests list get a placeholder.
"""

import json
from pathlib import Path

import pytest

from glazing_core import compare, sweep
from validation.build import saved
from validation.public_data import EXAMPLES

OLD = b"written by bec1490"
STUDY = 'models = ["room.idf"]\nweathers = ["phoenix"]\nglazings = ["green-12.toml"]\nperiod = "07-01/07-01"\n'


@pytest.fixture
def released(tmp_path):
    kept = json.loads(Path(__file__).with_name("released_bec1490.json").read_bytes())
    files = {tmp_path / name: text.encode() for name, text in kept.items()}
    for manifest in [x for x in files if x.name == ".glazing-core.json"]:
        files = {manifest.parent / name: OLD for name in json.loads(files[manifest])["files"]} | files
    files |= {tmp_path / folder / "mine.txt": b"the user's own" for folder in ("compare", "sweep")}
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return tmp_path


def assert_replaced(folder):
    files = [x for x in folder.rglob("*") if x.is_file()]
    manifests = [x for x in files if x.name == ".glazing-core.json"]
    listed = {x.parent / name for x in manifests for name in json.loads(x.read_bytes())["files"]}
    assert set(files) - {*manifests, folder / "mine.txt"} == listed
    assert [x for x in files if x.read_bytes() == OLD] == []
    assert (folder / "mine.txt").read_bytes() == b"the user's own"


def test_a_result_folder_is_replaced(released):
    assert (released / "compare" / "fluxes.csv").exists()
    compare(EXAMPLES / "room.idf", "phoenix", released / "compare", period="07-01/07-01")
    assert_replaced(released / "compare")
    assert not (released / "compare" / "fluxes.csv").exists()


def test_a_sweep_runs_again_into_the_same_folders_and_gives_the_same_figures(released):
    for name in ("room.idf", "green-12.toml"):
        saved(released, (EXAMPLES / name).read_text(encoding="utf-8"), name)
    heading, before = (line.split(",") for line in (released / "sweep" / "results.csv").read_text().splitlines())
    done = sweep(saved(released, STUDY, "study.toml"), released / "sweep")
    assert_replaced(released / "sweep")
    (row,), old = done.cases, dict(zip(heading, before, strict=True))
    assert (done.reused, list(row), row["folder"]) == (0, [*heading, "scheme", "period"], old["folder"])
    assert row["cooling_cosim_kwh"] == pytest.approx(float(old["cooling_cosim_kwh"]), rel=1e-6)
