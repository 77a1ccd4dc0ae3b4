"""The installed package under a real Windows Python in Wine, beside the same calls here."""

import csv
import json
import os
import re
import shutil
import subprocess

import pytest
from fmpy.validation import validate_fmu

import glazing_core
from validation.oracle import ROOM
from validation.public_data import DATA, EXAMPLES

TOOL = DATA.parent / "tools" / "windows-python"
DAYS = "07-01/07-02"
ROOM_FLAGS = ("room.idf", "-w", "phoenix", "--period", DAYS)
TEMPLATES = """
HVACTemplate:Thermostat, Plain, , 21, , 24;
HVACTemplate:Zone:IdealLoadsAirSystem, Room, Plain;
"""
HOLD_OPEN = """
import sys
from glazing_core.cli import main
with open(sys.argv[1]):
    main(sys.argv[2:])
"""
BREAK_AT_FIRST_PROGRESS = """
import os, psutil, signal, sys
import glazing_core
from glazing_core.cli import _clean_up_on_signals
_clean_up_on_signals()
try:
    glazing_core.demo("out", progress=lambda run, percent: percent and signal.raise_signal(signal.SIGBREAK))
except KeyboardInterrupt:
    print([x.name() for x in psutil.Process().children() if x.name() == "python.exe"], os.listdir("out"))
"""
STEP_FMU = """
import sys, fmpy
inputs = {"beam_irradiance": 600.0}
print(fmpy.simulate_fmu(sys.argv[1], stop_time=600, output_interval=600, start_values=inputs)["inner_heat_flux"][-1])
"""

pytestmark = [pytest.mark.windows, pytest.mark.skipif(not TOOL.exists(), reason=f"there is no {TOOL}")]


@pytest.fixture(scope="module", autouse=True)
def _installed():
    assert "PYTEST_XDIST_WORKER" not in os.environ, "there is one Windows installation, so run these with -n0"
    done = subprocess.run([TOOL, "--install", EXAMPLES.parent], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[-2000:]


@pytest.fixture(autouse=True)
def _beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def on_linux(tmp_path_factory):
    return glazing_core.compare(EXAMPLES / "room.idf", "phoenix", tmp_path_factory.mktemp("linux"), period=DAYS)


def python(*arguments, exit_code=0):
    done = subprocess.run([TOOL, *arguments], capture_output=True, encoding="cp1252", check=False)
    assert (done.returncode, "Traceback" in done.stderr) == (exit_code, False), done.stderr
    return done


def glazing(*arguments, exit_code=0):
    return python("-m", "glazing_core", *arguments, exit_code=exit_code)


def assert_same_loads(folder, result):
    summary, expected = json.loads((folder / "summary.json").read_bytes()), result.to_dict()
    assert (summary["master"], summary["hours"], expected["cosim"]["cooling_kwh"] > 1) == ("fmpy", result.hours, True)
    for run in {"builtin", "cosim"} & summary.keys():
        for load in ("heating_kwh", "cooling_kwh", "peak_heating_w", "peak_cooling_w"):
            assert summary[run][load] == pytest.approx(expected[run][load], rel=1e-6), (run, load)


def test_a_folder_with_an_umlaut_and_then_a_result_held_open(tmp_path, on_linux):
    folder = tmp_path / "Büro (2)"
    printed = glazing("compare", *ROOM_FLAGS, "-d", folder.name).stdout + glazing("inspect", "room.idf").stdout
    assert_same_loads(folder, on_linux)
    assert ("Büro (2)\\report.html" in printed, "beta" in printed, "?" in printed) == (True, True, False)
    assert [path.name for path in folder.rglob(".*")] == [".glazing-core.json"]
    assert b"\r\r" not in (folder / "cosim" / "in.epw").read_bytes() + (folder / "hourly.csv").read_bytes()

    before = {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    command = "run", *ROOM_FLAGS, "-d", folder.name
    said = python("-c", HOLD_OPEN, f"{folder.name}/hourly.csv", *command, exit_code=1).stderr
    assert re.search(r"hourly\.csv cannot be .* Excel.*\n.*kept in Büro \(2\)\\kept-run", said)
    assert {path: path.read_bytes() for path in before} == before
    assert_same_loads(folder / "kept-run", on_linux)


def test_templates_are_expanded(tmp_path):
    kinds = r"ZoneHVAC:\w+|ZoneControl:Thermostat|ThermostatSetpoint:\w+"
    text = re.sub(rf"^\s*({kinds}),[^;]*;", "", re.sub("!.*", "", ROOM), flags=re.M) + TEMPLATES
    (tmp_path / "room.idf").write_text(text, encoding="utf-8", newline="\r\n")
    glazing("run", *ROOM_FLAGS, "-d", "out")
    assert_same_loads(tmp_path / "out", glazing_core.run("room.idf", "phoenix", "linux", period=DAYS))


def test_an_fmu_built_there_steps_as_one_built_here(tmp_path, monkeypatch, capsys):
    glazing("fmu", "low-e-double.toml", "-o", "Büro (2)/window.fmu")
    assert validate_fmu(str(tmp_path / "Büro (2)" / "window.fmu")) == []
    monkeypatch.setattr("sys.argv", ["", str(glazing_core.fmu("low-e-double.toml", "linux.fmu").path)])
    exec(STEP_FMU)
    expected = float(capsys.readouterr().out)
    assert float(python("-c", STEP_FMU, "Büro (2)/window.fmu").stdout) == pytest.approx(expected, rel=1e-6)


@pytest.mark.long
def test_demo(tmp_path):
    glazing("demo")
    assert_same_loads(tmp_path / "glazing-demo", glazing_core.demo("linux"))


@pytest.mark.long
def test_a_sweep_of_two_cases(tmp_path):
    glazings = ["clear-6.toml", "green-12.toml"]
    (tmp_path / "s.toml").write_text(
        f"models = ['room.idf']\nweathers = ['phoenix']\nglazings = {glazings}\nperiod = '{DAYS}'\n", newline="\r\n"
    )
    assert "2 run, 0 reused, 0 failed" in glazing("sweep", "s.toml", "-d", "out").stdout
    rows = csv.DictReader((tmp_path / "out" / "results.csv").read_text().splitlines())
    for row, expected in zip(rows, glazing_core.sweep("s.toml", "linux").cases, strict=True):
        loads = {key: value for key, value in expected.items() if key.endswith(("_kwh", "_w"))}
        assert {key: float(row[key]) for key in loads} == pytest.approx(loads, rel=1e-6)
    said = python("-c", HOLD_OPEN, "out/results.csv", "sweep", "s.toml", "-d", "out", exit_code=1).stderr
    assert "out\\kept-run" in said
    assert (tmp_path / "out/kept-run/results.csv").read_bytes() == (tmp_path / "out/results.csv").read_bytes()


@pytest.mark.long
@pytest.mark.parametrize("name", ["窓 #1 %20 [a]", "/".join(["long" * 20] * 4)], ids=["unusual", "long"])
def test_any_folder_serves_with_a_temporary_folder_in_no_code_page(tmp_path, on_linux, name):
    (tmp_path / "Jürgen 窓").mkdir()
    start = "import os, sys; os.environ['TMPDIR'] = os.path.abspath(sys.argv.pop(1)); import glazing_core.cli as c"
    python("-c", f"{start}; c.main()", "Jürgen 窓", "run", *ROOM_FLAGS, "-d", name)
    assert_same_loads(tmp_path / name, on_linux)
    assert [*(tmp_path / "Jürgen 窓").iterdir(), *(tmp_path / name).glob(".running*")] == []


@pytest.mark.long
def test_ctrl_break_leaves_no_engine_and_no_files():
    assert python("-c", BREAK_AT_FIRST_PROGRESS).stdout.strip() == "[] []"


STEP_NATIVE = """
import os, sys, fmpy
folder = fmpy.extract(sys.argv[1], os.path.abspath("Fenêtre 窓 100%"))
inputs = {"beam_irradiance": 600.0, "incidence_angle": 0.5}
print(fmpy.simulate_fmu(folder, stop_time=600, output_interval=600, start_values=inputs)["inner_heat_flux"][-1])
"""


def test_a_native_fmu_built_here_gives_what_solve_gives_there(tmp_path):
    pytest.importorskip("ziglang")
    (tmp_path / "step.py").write_text(STEP_NATIVE, encoding="utf-8")
    glazing_core.fmu("low-e-double.toml", "native.fmu", native=True)
    expected = glazing_core.solve("low-e-double.toml", beam_irradiance=[600, 600], incidence_angle=0.5)
    assert float(python("step.py", "native.fmu").stdout) == pytest.approx(expected.inner_heat_flux[1], abs=1e-9)


@pytest.mark.long
def test_a_data_sheet_on_a_facade_is_as_hot_there_as_here(tmp_path):
    glazing("facade", "data-sheet.toml", "-w", "denver", "--azimuth", "225", "--period", DAYS, "-d", "Süd")
    here = glazing_core.facade("data-sheet.toml", "denver", azimuth=225, period=DAYS).to_dict()
    there = json.loads((tmp_path / "Süd" / "summary.json").read_bytes())
    assert there["verdict"] == here["verdict"]
    assert there["panes"][0]["hottest_c"] == pytest.approx(here["panes"][0]["hottest_c"], abs=0.01)
