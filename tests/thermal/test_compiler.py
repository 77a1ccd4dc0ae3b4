"""Compiled and uncompiled, the timestep is one code."""

import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from glazing_core import fmu, run, solve
from glazing_core.thermal.assembly import describe, stand_alone
from glazing_core.thermal.runtime.bank import Bank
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


def test_a_run_stops_at_a_broken_numba_and_says_what_to_do(tmp_path, beside_broken_numba):
    flags = "-w", "chicago", "-d", tmp_path / "out", "--period", "07-01/07-01"
    command = [sys.executable, "-m", "glazing_core", "run", EXAMPLES / "room.idf", *flags]
    done = subprocess.run(command, check=False, **beside_broken_numba)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "(Numba needs NumPy 1.26 or less). Install it again" in done.stderr
