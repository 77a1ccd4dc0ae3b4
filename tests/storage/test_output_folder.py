"""Results replace the old ones all together or not at all, and a finished run is kept."""

import errno
import json
import os
import subprocess
import sys
import tempfile

import pytest

from glazing_core import InputError, SimulationError, compare, run
from glazing_core.fmi.pythonfmu_faults import plain_place
from glazing_core.storage import atomic_swap
from glazing_core.storage.output_folder import MANIFEST, OutputFolder
from validation.build import saved
from validation.oracle import ROOM
from validation.public_data import EXAMPLES

from ..engine.test_preprocessors import SLAB

DAY = "07-01/07-01"
OLD = {"summary.json": "old", "hourly.csv": "old", "builtin/in.idf": "old"}
NEW = {"summary.json": "new", "hourly.csv": "new", "cosim/in.idf": "new"}
MOVES = len(OLD) + len(NEW) + 2  # with both manifests
KILLED = """
import os, sys
from pathlib import Path
from tests.storage.test_output_folder import NEW, store
left, rename = iter(range(int(sys.argv[2]), -1, -1)), os.rename
os.rename = lambda *paths: rename(*paths) if next(left) else os._exit(9)
store(Path(sys.argv[1]), NEW)
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def store(folder, files, meanwhile=lambda: None):
    with OutputFolder(folder).staging() as work:
        write(work, files)
        meanwhile()


def held(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


def kept(files, name="kept-run"):
    return {f"{name}/{file}": text for file, text in files.items()}


def fail_renames(monkeypatch, counts, error):
    made, rename = iter(range(1000)), os.rename

    def failing(source, target):
        if next(made) in counts:
            raise error
        rename(source, target)

    monkeypatch.setattr(os, "rename", failing)
    monkeypatch.setattr(atomic_swap, "_RETRY_WAITS_S", ())


@pytest.fixture
def out(tmp_path):
    """As release 0.1.0 left it."""
    write(tmp_path / "out", OLD | {MANIFEST: json.dumps({"format": 1, "files": sorted(OLD)})})
    return tmp_path / "out"


def test_new_results_replace_all_the_old_and_nothing_else(out):
    write(out, {"notes.txt": "mine"})
    store(out, NEW)
    assert held(out) == NEW | {"notes.txt": "mine"}
    assert sorted(os.listdir(out)) == [MANIFEST, "cosim", "hourly.csv", "notes.txt", "summary.json"]


@pytest.mark.parametrize("move", range(MOVES))
@pytest.mark.parametrize("error", [PermissionError(errno.EACCES, "In use"), KeyboardInterrupt()], ids=repr)
def test_a_swap_that_stops_at_any_move_leaves_the_old_and_keeps_the_new(out, monkeypatch, caplog, move, error):
    fail_renames(monkeypatch, {move}, error)
    with pytest.raises(SimulationError if isinstance(error, OSError) else KeyboardInterrupt) as raised:
        store(out, NEW)
    assert f"kept in {out / 'kept-run'};" in f"{raised.value}{caplog.text}"
    assert held(out) == OLD | kept(NEW)
    store(out, NEW)
    assert held(out) == NEW | kept(NEW)


def test_a_swap_that_cannot_be_undone_at_once_is_undone_by_the_next_run(out, monkeypatch):
    monkeypatch.setattr(atomic_swap, "_LONGEST_SWAP_S", 0)
    fail_renames(monkeypatch, {2, 3}, OSError(errno.EIO, "The drive is gone"))
    with pytest.raises(SimulationError, match="next run here puts them back"):
        store(out, NEW)
    OutputFolder(out)
    assert held(out) == OLD | kept(NEW)


@pytest.mark.parametrize("move", [2, MOVES - 1])
def test_a_swap_that_was_killed_is_undone_by_the_next_run(out, monkeypatch, caplog, move):
    done = subprocess.run([sys.executable, "-c", KILLED, out, str(move)], cwd=EXAMPLES.parent, check=False)
    assert done.returncode == 9
    assert len({text for name, text in held(out).items() if not name.startswith(".")}) == 1
    monkeypatch.setattr(atomic_swap, "_LONGEST_SWAP_S", 0)
    OutputFolder(out)
    assert (held(out), str(out / "kept-run") in caplog.text) == (OLD | kept(NEW), True)


def test_the_next_run_clears_what_a_killed_run_left(out):
    script = "import os, sys, pathlib; from tests.storage.test_output_folder import store;"
    script += "store(pathlib.Path(sys.argv[1]), {'cosim/in.epw': ''}, meanwhile=lambda: os._exit(9))"
    subprocess.run([sys.executable, "-c", script, out], cwd=EXAMPLES.parent, check=False)
    assert len(list(out.glob(".running-*/cosim"))) == 1
    write(out, {".running-costs/notes.txt": "mine"})
    store(out, NEW)
    assert sorted(os.listdir(out)) == [MANIFEST, ".running-costs", "cosim", "hourly.csv", "summary.json"]


@pytest.mark.parametrize("name", ["cosim/in.idf", "cosim"])
def test_a_file_that_appears_during_the_run_stays_and_so_does_each_run(out, name):
    for _ in range(2):
        with pytest.raises(InputError, match=r"did not write it.*\n.*kept-run"):
            store(out, NEW, meanwhile=lambda: write(out, {name: "mine"}))
    assert held(out) == OLD | {name: "mine"} | kept(NEW) | kept(NEW, "kept-run-2")


def test_of_two_runs_into_one_folder_the_later_stands_whole(out):
    store(out, NEW, meanwhile=lambda: store(out, {"summary.json": "other", "cosim/in.idf": "other", "a.csv": "other"}))
    assert held(out) == NEW


def test_nothing_is_removed_through_a_link(out, tmp_path):
    (out / "builtin").rename(tmp_path / "archive")
    (out / "builtin").symlink_to(tmp_path / "archive")
    store(out, NEW)
    assert held(tmp_path / "archive") == {"in.idf": "old"}


@pytest.mark.parametrize(
    ("error", "message"), [(OSError(errno.ENOSPC, "No space"), "the disk is full"), (KeyError("x"), "KeyError")]
)
def test_a_report_that_fails_loses_no_run(out, monkeypatch, error, message):
    def report(*_):
        raise error

    monkeypatch.setattr("glazing_core.workflows.compare.write_report", report)
    with pytest.raises(SimulationError, match=rf"{message}.*\n.*kept-run"):
        compare(EXAMPLES / "room.idf", "phoenix", out, period=DAY)
    assert json.loads((out / "kept-run" / "summary.json").read_text())["hours"] == 24
    assert {name: (out / name).read_text() for name in OLD} == OLD


@pytest.mark.parametrize(
    ("error", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "No space"), SimulationError)],
)
def test_an_unfinished_run_leaves_nothing(out, error, raised):
    with pytest.raises(raised), OutputFolder(out).staging() as work:
        write(work, {"builtin/in.epw": "", "builtin/eplusout.end": "", "cosim/in.epw": ""})
        raise error
    assert held(out) == OLD


def test_a_run_made_elsewhere_for_its_long_path_is_kept_in_the_folder(tmp_path):
    out = tmp_path / ("a" * 250) / ("b" * 250)
    with pytest.raises(InputError, match="kept-run"):
        store(out, NEW, meanwhile=lambda: write(out, {"hourly.csv": "mine"}))
    assert held(out) == {"hourly.csv": "mine"} | kept(NEW)


@pytest.mark.parametrize("name", ["x" * 300, "/".join(["x" * 200] * 21), "file/below"], ids=["name", "path", "file"])
def test_a_path_that_cannot_be_made_is_bad_input(tmp_path, name):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="Give another -d"):
        store(tmp_path / name, NEW)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse some of these names")
@pytest.mark.parametrize(
    "name",
    ["My%20Project %25 #1?/.fmu-a/[ab]* Büro (2) 窓", "/".join(["long" * 50] * 15)],
    ids=["unusual", "long"],
)
def test_any_path_serves_for_the_results_and_for_temporary_files(tmp_path, monkeypatch, name):
    model = saved(tmp_path, ROOM + "Output:SQLite, Simple;" + SLAB.format("No"))  # so that ExpandObjects runs too
    temporary = tmp_path / name / "tmp"
    temporary.mkdir(parents=True)
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", None)
    for folder in ("out", "$LIB", "not UTF-8 \udcfc"):
        result = run(model, "phoenix", tmp_path / name / folder, period=DAY)
        assert (result.master, result.windows[0].closure_rms_k < 0.05) == ("fmpy", True)
        assert {"summary.json", "eplusout.sql"} <= set(os.listdir(result.directory))
    assert os.listdir(temporary) == []


def test_pyfmi_gets_a_folder_whose_uri_has_no_escapes(tmp_path):
    (tmp_path / "Büro (2)").mkdir()
    assert plain_place(tmp_path) == tmp_path
    assert "%" not in plain_place(tmp_path / "Büro (2)").as_uri()
