"""The command line and its outputs."""

import csv
import importlib.util
import json
import signal
import subprocess
import sys
import time

import psutil
import pytest

import glazing_core
from glazing_core import InputError, SimulationError, compare, run
from validation.build import glazing_command
from validation.oracle import ROOM, WINDOW
from validation.public_data import EXAMPLES

HOSTILE = '=1+1<script>alert(1)</script>[b]"'
DAYS = "07-01/07-02"


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compared")
    (folder / "a.idf").write_text(ROOM.replace(WINDOW, HOSTILE).replace("Green 12 mm", "</script><i>"))
    done = glazing_command(
        "compare",
        folder / "a.idf",
        "-w",
        "Phoenix",
        "-d",
        folder / "out",
        "--period",
        "06-25/07-08",
        "--pane-model",
        "transient",
    )
    assert done.returncode == 0, done.stderr
    return folder / "out", done.stdout


def test_compare_writes_the_files_and_keys_of_its_contract(compared):
    folder, printed = compared
    summary = json.loads((folder / "summary.json").read_text())
    hourly, windows = (
        list(csv.reader((folder / name).read_text().splitlines())) for name in ("hourly.csv", "windows.csv")
    )
    assert hourly[0] == ["time", "heating_builtin_w", "heating_cosim_w", "cooling_builtin_w", "cooling_cosim_w"]
    assert windows[0] == ["time", f"builtin_c:{HOSTILE}", f"cosim_c:{HOSTILE}"]
    assert (summary["format"], summary["hours"], len(hourly), hourly[1][0]) == (1, 336, 337, "2017-06-25 00:00")
    assert summary["cosim"]["cooling_kwh"] == pytest.approx(sum(float(row[4]) for row in hourly[1:]) / 1e3)
    assert summary["builtin"]["peak_cooling_w"] == pytest.approx(max(float(row[3]) for row in hourly[1:]), abs=1e-3)
    assert summary["windows"][0].keys() == {
        "name",
        "construction",
        "coupled",
        "reason",
        "reason_code",
        "closure_rms_k",
        "method",
    }
    assert all((folder / name / file).is_file() for name in ("builtin", "cosim") for file in ("in.idf", "eplusout.err"))
    assert printed.startswith("From 25 June to 8 July, the transient model hardly matters for Room: it lowers")


def test_json_output_has_the_keys_of_its_contract():
    rating = json.loads(
        glazing_command("rate", EXAMPLES / "green-12.toml", "--standard", "ISO9050", "--angle", 60, "--json").stdout
    )
    assert rating.keys() >= {
        "u_w_m2k",
        "tau",
        "rho_front",
        "rho_back",
        "tau_visible",
        "exact",
        "uniform",
        "isothermal",
        "assumptions",
    }
    assert (rating["tau"], rating["panes"][0]["alpha"], rating["panes"][0]["beta"]) == pytest.approx(
        (0.2557, 0.6416, 0.4209), abs=1e-4
    )
    (construction,) = json.loads(glazing_command("inspect", EXAMPLES / "room.idf", "--json").stdout)["constructions"]
    assert (construction["windows"], construction["coupled"], construction["reason"]) == ([WINDOW], True, None)
    assert construction["panes"][0].keys() >= {"material", "alpha", "beta", "basis"}
    assert construction["exact"]["g"] < construction["uniform"]["g"]


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF"), ("a.html", b"<!doctype")]
)
def test_plot_replaces_only_its_own_file(tmp_path, name, start):
    for _ in range(2):
        glazing_core.rate(EXAMPLES / "double-with-blind.toml", plot=tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    (tmp_path / name).write_text("precious")
    with pytest.raises(InputError, match="did not write"):
        glazing_core.rate(EXAMPLES / "clear-6.toml", plot=tmp_path / name)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-w", "pheonix"], "Did you mean 'phoenix'"),
        (["--period", "02-30/03-01"], "MM-DD/MM-DD"),
        (["--pane-model", "exakt"], "Did you mean 'exact'"),
        (["--glazing", "gone.toml"], "no such file"),
        (
            ["--glazing", "A", "--only", "P", "--only", "Q"],
            "--only is given more than once (P, Q)",
        ),
        (["-w", "phoenix", "--weather=miami"], "--weather is given more than once (phoenix, miami)"),
        (["--glazing", EXAMPLES / "clear-6.toml", "--only", "North*"], "matches --only"),
        pytest.param(
            ["--master", "pyfmi"],
            "conda-forge",
            marks=pytest.mark.skipif(bool(importlib.util.find_spec("pyfmi")), reason="PyFMI is here"),
        ),
    ],
)
def test_bad_input_exits_with_2_and_no_traceback(tmp_path, flags, message):
    weather = [] if "-w" in flags else ["-w", "phoenix"]
    done = glazing_command("compare", EXAMPLES / "room.idf", "-d", tmp_path / "out", *weather, *flags)
    assert (done.returncode, message in done.stderr, "Traceback" in done.stderr) == (2, True, False)
    assert not (tmp_path / "out").exists()


def test_an_option_may_be_repeated_if_no_value_is_lost():
    done = glazing_command("rate", EXAMPLES / "clear-6.toml", "--json", "--angle=30", "--json", "--angle", "30")
    assert json.loads(done.stdout)["angle_deg"] == 30


def test_a_failed_simulation_exits_with_1_and_quotes_the_engine(tmp_path):
    (tmp_path / "a.idf").write_text(
        ROOM.replace("Room lights, Room, Office hours", "Room lights, Room, No such schedule")
    )
    done = glazing_command("compare", tmp_path / "a.idf", "-w", "phoenix", "-d", tmp_path / "out")
    assert (done.returncode, "NO SUCH SCHEDULE" in done.stderr) == (1, True)
    assert [path.name for path in (tmp_path / "out").glob("[!.]*")] == ["failed-run"]


def test_a_folder_keeps_the_users_files_and_its_last_good_results(tmp_path):
    (tmp_path / "hourly.csv").write_text("precious")
    with pytest.raises(InputError, match=r"hourly\.csv would be overwritten"):
        compare(EXAMPLES / "room.idf", "phoenix", tmp_path, period=DAYS)
    (tmp_path / "hourly.csv").rename(tmp_path / "notes.csv")
    compare(EXAMPLES / "room.idf", "phoenix", tmp_path, period=DAYS)
    with pytest.raises(InputError, match="result of an earlier run"):
        run(tmp_path / "builtin" / "in.idf", "phoenix", tmp_path)
    (tmp_path / "bad.idf").write_text(ROOM + "Lights, More, Nowhere, Always;")
    with pytest.raises(SimulationError):
        compare(tmp_path / "bad.idf", "phoenix", tmp_path, period=DAYS)
    assert (tmp_path / "report.html").exists()
    run(EXAMPLES / "room.idf", "phoenix", tmp_path, period=DAYS)
    assert not any((tmp_path / name).exists() for name in ("report.html", "builtin", "failed-run"))
    assert ((tmp_path / "notes.csv").read_text(), (tmp_path / "eplusout.eso").exists()) == ("precious", True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(
    ("command", "how"), [("demo", "SIGINT"), ("demo", "SIGTERM"), ("demo", "SIGKILL"), ("sweep", "SIGINT")]
)
def test_an_interrupt_leaves_no_process_behind(tmp_path, command, how):
    arguments = [command, EXAMPLES / "study.toml"] if command == "sweep" else [command]
    process = psutil.Popen(
        [sys.executable, "-m", "glazing_core", *arguments, "-d", tmp_path],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(engines := process.children(recursive=True)) < 2:
        assert process.poll() is None
        time.sleep(0.2)
    time.sleep(0.5)
    process.send_signal(getattr(signal, how))
    said = process.communicate(timeout=60)[1]
    _, alive = psutil.wait_procs(engines, timeout=10)
    assert [x for x in alive if x.status() != psutil.STATUS_ZOMBIE] == []
    assert (process.returncode != 0, b"Traceback" in said, (tmp_path / "report.html").exists()) == (True, False, False)


def test_a_result_shows_in_python_as_its_command_prints_it():
    for command, source in (("rate", "green-12.toml"), ("inspect", "room.idf")):
        result = getattr(glazing_core, command)(EXAMPLES / source)
        assert repr(result) + "\n" == str(result) + "\n" == glazing_command(command, EXAMPLES / source).stdout
