"""Compiled and uncompiled, the timestep is one code."""

import os
import shutil
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numba.core.event import install_recorder

from glazing_core import fmu, run, solve
from glazing_core.resources import shipped_folder
from glazing_core.thermal.assembly import describe, stand_alone
from glazing_core.thermal.runtime import compiler
from glazing_core.thermal.runtime.bank import Bank
from glazing_core.thermal.runtime.numba_hooks import REQUIREMENT, TESTED
from validation.build import BLIND, FABRIC, SCREEN, panes, saved, set_inputs, unit
from validation.oracle import room, shading
from validation.public_data import EXAMPLES

from .test_heat_balance import weather


@settings(max_examples=15)
@given(
    st.lists(panes(), min_size=1, max_size=3),
    st.sampled_from([None, FABRIC, SCREEN, BLIND]),
    st.integers(0, 3),
    st.sampled_from(["exact", "transient"]),
    st.lists(st.tuples(weather, st.sampled_from([0, 1])), min_size=2, max_size=3),
)
def test_compiled_outputs_are_those_of_plain_python(layers, shade, place, pane_model, steps):
    layers = [*layers[:place], *[shade] * bool(shade), *layers[place:]]
    description = describe([stand_alone(unit(*layers))], pane_model)
    compiled, plain = Bank(description), Bank(description, is_compiled=False)
    for inputs, state in steps:
        for bank in (compiled, plain):
            set_inputs(bank, shade_state=state, **inputs)
            bank.step(600)
        assert compiled.report().view(float) == pytest.approx(plain.report().view(float), rel=1e-7, abs=1e-5)


def test_an_uncompiled_run_gives_the_same_loads(tmp_path, monkeypatch):
    extra = shading("InteriorBlind", "Slats", "OnIfHighSolarOnWindow", 200)
    model = saved(tmp_path, room("Green 12 mm, Air, Clear", steps=1, framed=True, extra=extra, period=(4, 1, 4, 2)))
    compiled = run(model, "chicago", tmp_path / "compiled")
    monkeypatch.setenv("GLAZING_CORE_KERNEL", "0")
    plain = run(model, "chicago", tmp_path / "plain")
    assert plain.hourly.to_numpy() == pytest.approx(compiled.hourly.to_numpy(), abs=1e-6)


def test_an_fmu_unpacked_elsewhere_is_not_compiled_again(tmp_path):
    path = fmu(EXAMPLES / "green-12.toml", tmp_path / "a.fmu").path
    command = [sys.executable, "-c", "import fmpy, sys; fmpy.simulate_fmu(sys.argv[1], stop_time=600)", path]
    for _ in range(2):  # FMPy unpacks to a new folder each time
        done = subprocess.run(command, env=os.environ | {"NUMBA_DEBUG_CACHE": "1"}, capture_output=True, check=True)
    assert (b"data loaded" in done.stdout, b"data saved" in done.stdout, b"compiling" in done.stderr) == (
        True,
        False,
        False,
    )


SMALL = """
import numpy as np
from glazing_core.thermal.runtime import compiler

def doubled(values):
    return 2 * values[0]

def call():
    fresh = type(doubled)(doubled.__code__, globals())  # as in a new process
    return compiler.bind(fresh, [np.array([21.0])], [])()
"""
DAMAGE = {
    "empty": lambda file: file.write_bytes(b""),
    "cut": lambda file: file.write_bytes(file.read_bytes()[: file.stat().st_size // 2]),
    "zeros": lambda file: file.write_bytes(bytes(file.stat().st_size)),
    "folder": lambda file: (file.unlink(), file.mkdir()),
}


@pytest.fixture
def small(tmp_path, monkeypatch):
    """Calls a function that compiles quickly, with its cache in `tmp_path`."""
    (tmp_path / "small.py").write_text(SMALL)
    monkeypatch.setattr(compiler, "cache_folder", lambda: tmp_path)
    names = {"__name__": __name__}
    exec(compile(SMALL, tmp_path / "small.py", "exec"), names)
    return names["call"]


def is_compiled_by(call):
    with install_recorder("numba:compile") as recorder:
        assert call() == 42
    return bool(recorder.buffer)


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_is_compiled_again_and_then_serves(tmp_path, small, suffix, damage):
    assert is_compiled_by(small)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    DAMAGE[damage](file)
    assert is_compiled_by(small)
    if damage == "folder":  # which numba finds only as it stores the file
        small()
    assert not is_compiled_by(small)


def test_a_cache_whose_folder_cannot_be_made_is_left_out_with_a_warning(tmp_path, small, caplog):
    small()
    folder = next(tmp_path.glob("*/doubled.py")).parent
    shutil.rmtree(folder)
    folder.touch()
    assert is_compiled_by(small)
    assert f"cannot be kept in {tmp_path}" in caplog.text


@pytest.mark.skipif(sys.platform == "win32", reason="no limit on a file's size")
@pytest.mark.parametrize("cache", ["cache", "small.py/cache"], ids=["usual", "no folder at all"])
def test_a_disk_that_takes_nothing_gets_a_warning_and_the_work_goes_on(tmp_path, small, cache):
    program = "import resource, small; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); print(small.call())"
    variables = os.environ | {"XDG_CACHE_HOME": str(tmp_path / cache)}
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert (done.stdout, done.stderr.count("cannot be kept")) == ("42.0\n", 1), done.stderr


@pytest.fixture
def beside_broken_numba(tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('Numba needs NumPy 1.26 or less')")
    return {"env": os.environ | {"PYTHONPATH": str(tmp_path)}, "capture_output": True, "text": True}


def test_an_fmu_steps_uncompiled_beside_a_broken_numba_and_says_so(tmp_path, beside_broken_numba):
    path = fmu(EXAMPLES / "green-12.toml", tmp_path / "a.fmu").path
    start = {"beam_irradiance": 500}
    program = f"import fmpy, sys; print(fmpy.simulate_fmu(sys.argv[1], start_values={start})['inner_heat_flux'][-1])"
    done = subprocess.run([sys.executable, "-c", program, path], check=True, **beside_broken_numba)
    expected = solve(EXAMPLES / "green-12.toml", beam_irradiance=[500])["inner_heat_flux"].item()
    assert float(done.stdout) == pytest.approx(expected)
    assert done.stderr.count("uncompiled, and slowly: numba cannot be loaded (Numba needs NumPy") == 1


@pytest.mark.parametrize("version", ["0.60.0", "0.69.0rc1", "0.610.0", "1.61.0"])
def test_a_numba_that_was_not_tested_is_not_used(monkeypatch, version):
    monkeypatch.setattr("numba.__version__", version)
    assert f"not tested with numba {version}" in compiler.numba_fault.__wrapped__()


def test_the_install_and_the_fmus_page_name_the_tested_releases_of_numba():
    assert f'"{REQUIREMENT}"' in (EXAMPLES.parent / "pyproject.toml").read_text("utf-8")
    assert f"numba 0.{TESTED[0]} to 0.{TESTED[-1]} " in (shipped_folder("fmu_src") / "host.html").read_text("utf-8")


def test_a_run_stops_at_a_broken_numba_and_says_what_to_do(tmp_path, beside_broken_numba):
    flags = "-w", "chicago", "-d", tmp_path / "out", "--period", "07-01/07-01"
    command = [sys.executable, "-m", "glazing_core", "run", EXAMPLES / "room.idf", *flags]
    done = subprocess.run(command, check=False, **beside_broken_numba)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "(Numba needs NumPy 1.26 or less). Install it again" in done.stderr
