import csv
import json
import logging
import os
import shutil
import subprocess
import sys
import time

import psutil
import pytest
from distributed import Client, LocalCluster

from glazing_core import InputError, SimulationError, compare, sweep
from glazing_core.report.study import rank
from glazing_core.workflows.sweep import cluster as cluster_module
from validation.build import glazing_command
from validation.fluxes import SPLITTING
from validation.public_data import EXAMPLES

CLUSTER = """
import time
from distributed import LocalCluster
loopback = dict(host="127.0.0.1", protocol="tcp", dashboard_address="127.0.0.1:0", worker_dashboard_address=None)
cluster = LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **loopback)
print(cluster.scheduler_address, flush=True)
time.sleep(300)
"""


def study(folder, glazings, period="07-01/07-03", weathers=("phoenix",)):
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    (folder / "s.toml").write_text(
        f"models = ['room.idf']\nweathers = {list(weathers)}\nglazings = {glazings}\nperiod = '{period}'\n"
    )
    return folder / "s.toml"


def test_a_failed_case_gets_its_row_and_a_second_call_redoes_only_what_changed(tmp_path):
    path = study(tmp_path, ["clear-6.toml", "=gone.toml", "green-12.toml"])
    done = glazing_command("sweep", path, "-d", tmp_path / "out")
    rows = list(csv.DictReader((tmp_path / "out" / "results.csv").read_text().splitlines()))
    assert (done.returncode, done.stderr, [row["status"] for row in rows]) == (1, "", ["ok", "failed", "ok"])
    assert (rows[1]["glazing"], "no such file" in rows[1]["error"]) == ("'=gone.toml", True)
    alone = compare(
        tmp_path / "room.idf", "phoenix", tmp_path / "alone", glazing=tmp_path / "green-12.toml", period="07-01/07-03"
    )
    assert float(rows[2]["cooling_cosim_kwh"]) == pytest.approx(alone.cosim.cooling_kwh, rel=1e-9)
    assert [row["energy_cosim_kwh:DistrictCooling"] for row in rows[1:]] == [
        "",
        str(alone.cosim.energy_kwh["DistrictCooling"]),
    ]
    assert (tmp_path / "out" / rows[2]["folder"] / "report.html").is_file()

    assert sweep(path, tmp_path / "out").reused == 2
    shutil.copy(tmp_path / "low-e-double.toml", tmp_path / "=gone.toml")
    shutil.copy(tmp_path / "green-laminate.toml", tmp_path / "green-12.toml")
    again = sweep(path, tmp_path / "out")
    assert (again.reused, again.failed) == (1, 0)
    assert again.results.cooling_cosim_kwh[2] != pytest.approx(alone.cosim.cooling_kwh, rel=1e-3)


def test_a_case_whose_windows_are_all_split_has_a_blank_closure(tmp_path):
    path = study(tmp_path, ["green-12.toml"], "07-01/07-01")
    (tmp_path / "split.idf").write_text((EXAMPLES / "room.idf").read_text() + SPLITTING)
    path.write_text(path.read_text().replace("'room.idf'", "'split.idf', 'room.idf'"))
    printed = json.loads(glazing_command("sweep", path, "-d", tmp_path / "out", "--json").stdout)["cases"]
    split, on_fmu = csv.DictReader((tmp_path / "out" / "results.csv").read_text().splitlines())
    assert (split["status"], split["closure_rms_k"], printed[0]["closure_rms_k"]) == ("ok", "", None)
    assert 0 < float(on_fmu["closure_rms_k"]) == printed[1]["closure_rms_k"]


@pytest.mark.slow
def test_a_lost_worker_loses_no_result(tmp_path):
    """Two worker processes on loopback. The study's files are gone once the first case has ended."""
    path = study(
        tmp_path / "study", ["clear-6.toml", "green-12.toml", "green-double.toml"], "06-01/06-30", ("phoenix", "miami")
    )
    with (
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", protocol="tcp") as cluster,
        Client(cluster) as client,
    ):
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            cluster.scheduler_address,
            "--no-nanny",
            "--nthreads",
            "1",
        ]
        options = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        workers = [psutil.Popen([*command, *options], cwd=tmp_path, stderr=subprocess.DEVNULL) for _ in range(2)]

        def end_a_busy_worker(_name, percent):
            if percent and workers[0].poll() is None:
                shutil.rmtree(tmp_path / "study")
                while not workers[0].children():
                    time.sleep(0.05)
                workers[0].kill()
                workers[0].wait()

        try:
            client.wait_for_workers(2, timeout=60)
            result = sweep(path, tmp_path / "out", scheduler=cluster.scheduler_address, progress=end_a_busy_worker)
            assert len(client.nthreads()) == 1
        finally:
            for worker in workers:
                if worker.poll() is None:
                    worker.kill()
    assert list(result.results.status) == ["ok"] * 6
    assert result.results.cooling_cosim_kwh.nunique() == 6


@pytest.mark.parametrize("how", ["kill", "suspend"])
@pytest.mark.slow
def test_a_lost_scheduler_leaves_the_finished_cases_and_rows_for_the_rest(tmp_path, monkeypatch, caplog, how):
    """A suspended one is like a machine that has vanished: its connections stay open."""
    path = study(tmp_path, ["clear-6.toml", "green-12.toml", "green-double.toml", "low-e-double.toml"], "07-01/07-01")
    scheduler = psutil.Popen(
        [sys.executable, "-c", CLUSTER], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )

    monkeypatch.setattr(logging.getLogger("distributed"), "handlers", [caplog.handler])

    def lose_it(_name, percent):
        if percent == 25:
            monkeypatch.setattr(cluster_module, "_SILENCE_TIMEOUT_S", 1)
            monkeypatch.setattr(cluster_module, "_CONNECT_TIMEOUT_S", 1)
            getattr(scheduler, how)()

    try:
        result = sweep(path, tmp_path / "out", scheduler=scheduler.stdout.readline().strip(), progress=lose_it)
    finally:
        scheduler.kill()
        scheduler.communicate()
    rows = list(csv.DictReader((tmp_path / "out" / "results.csv").read_text().splitlines()))
    assert sorted(row["status"] for row in rows) == ["failed", "failed", "failed", "ok"]
    assert sum("scheduler stopped answering" in row["error"] for row in rows) == result.failed
    assert ((tmp_path / "out" / "report.html").exists(), caplog.text) == (True, "")


def test_files_that_cannot_be_replaced_stop_no_case_and_lose_none(tmp_path, monkeypatch):
    path, out = study(tmp_path, ["clear-6.toml"], "07-01/07-01"), tmp_path / "out"
    case = out / sweep(path, out).cases[0]["folder"]
    before, rename = (out / "results.csv").read_bytes(), os.rename

    def hold_tables(source, target):
        if source in (out / "results.csv", case / "hourly.csv"):
            raise PermissionError(13, "In use", str(source))
        rename(source, target)

    monkeypatch.setattr(os, "rename", hold_tables)
    with pytest.raises(SimulationError, match=r"results\.csv cannot be .*\n.*kept-run"):
        sweep(study(tmp_path, ["clear-6.toml", "green-12.toml"], "07-01/07-02"), out)
    rows = list(csv.DictReader((out / "kept-run" / "results.csv").read_text().splitlines()))
    assert ([row["status"] for row in rows], str(case / "kept-run") in rows[0]["error"]) == (["failed", "ok"], True)
    assert [json.loads((x / "summary.json").read_text())["hours"] for x in (case, case / "kept-run")] == [24, 48]
    assert (out / "results.csv").read_bytes() == before


def test_a_case_that_the_engine_fails_keeps_its_error_file(tmp_path):
    path = study(tmp_path, ["clear-6.toml"])
    (tmp_path / "room.idf").write_text((EXAMPLES / "room.idf").read_text() + "Lights, More, Nowhere, Always;")
    (row,) = sweep(path, tmp_path / "out").cases
    (failed,) = (tmp_path / "out").glob("cases/*/failed-run")
    assert (row["status"], str(failed) in row["error"], "glazing-case-" in row["error"]) == ("failed", True, False)
    assert any("NOWHERE" in file.read_text().upper() for file in failed.glob("*/eplusout.err"))


def test_ranking_shows_where_the_built_in_model_misleads():
    def row(glazing, builtin, cosim):
        return {
            "model": "m",
            "weather": "w",
            "scheme": glazing,
            "heating_builtin_kwh": 0,
            "heating_cosim_kwh": 0,
            "cooling_builtin_kwh": builtin,
            "cooling_cosim_kwh": cosim,
        }

    ranked = rank([row("a", 100, 99), row("b", 101, 97), row("c", 120, 119)])
    assert [(x["scheme"], x["builtin_rank"]) for x in ranked["rows"]] == [("b", 2), ("a", 1), ("c", 3)]
    assert ranked["swaps"] == [("b", "a")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("model = ['a']", "Did you mean 'models'"),
        ("models = []", "list of 1 to"),
        ("models = ['a']\nweathers = ['a']", "nothing to compare"),
        ("models = ['a']\nweathers = ['a']\nschemes = [{name = 'A'}, {name = 'a'}]", "scheme 2: an earlier scheme"),
        ("models = ['a']\nweathers = ['a']\nschemes = [{name = 'A', glazing = [{only = '*'}]}]", "`file` is missing"),
        ("models = [7]\nweathers = ['a']\nglazings = ['a']", "`models` must be a list of names in quotes.* 7"),
    ],
)
def test_a_wrong_study_is_explained(tmp_path, text, message):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        sweep(tmp_path / "s.toml", tmp_path / "out")
