"""The process that loads an FMU must outlive it. Each test has a host of its own, which is allowed to crash."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import fmpy
import pytest

from glazing_core import fmu, solve
from validation.public_data import EXAMPLES

HOST = """
import gc, signal, sys
sys.modules["numba"] = None
import fmpy
from fmpy.fmi1 import FMICallException

def started(path=sys.argv[1]):
    slave = fmpy.instantiate_fmu(path, fmpy.read_model_description(path, validate=False))
    slave.setupExperiment()
    slave.enterInitializationMode()
    slave.exitInitializationMode()
    return slave

def fails(call, *arguments):
    try:
        call(*arguments)
    except FMICallException:
        return True
    return False
"""


@pytest.fixture(scope="module")
def paths(tmp_path_factory):
    """The folders of two unpacked FMUs."""
    folder = tmp_path_factory.mktemp("hosted")
    built = (fmu(EXAMPLES / name, folder / f"{name}.fmu").path for name in ("clear-6.toml", "office.idf"))
    return [fmpy.extract(path, path.with_suffix("")) for path in built]


def hosted(program, paths, *, under=(), allocator="debug"):
    """Python's debug allocator overwrites what it frees, so that a use of it crashes at once."""
    command = [*under, sys.executable, "-c", HOST + program, *paths]
    done = subprocess.run(command, env=os.environ | {"PYTHONMALLOC": allocator}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize(
    "mistake",
    [
        "slave.getReal([9999])",
        "slave.setReal([9999], [1.0])",
        "slave.setReal([2**32 - 1], [1.0])",
        "slave.getInteger([0])",
        "slave.setFMUstate(slave.deSerializeFMUstate(b'cut short'))",
        "slave.setFMUstate(slave.deSerializeFMUstate(foreign_state))",
    ],
)
def test_a_masters_mistake_is_an_error_and_the_instance_can_be_freed(paths, mistake):
    program = f"""
other = started(sys.argv[2])
foreign_state = other.serializeFMUstate(other.getFMUstate())
for _ in range(5):
    slave = started()
    print(fails(lambda: {mistake}), fails(lambda: {mistake}))
    slave.freeInstance()
"""
    assert hosted(program, paths).stdout.split() == ["True"] * 10


@pytest.mark.skipif(sys.platform == "win32", reason="no interval timer")
def test_an_instance_that_was_interrupted_can_be_ended_and_freed(paths):
    program = """
def interrupt(number, frame):
    if frame.f_globals["__name__"].startswith("glazing_core_fmu"):
        signal.setitimer(signal.ITIMER_REAL, 0)
        raise KeyboardInterrupt

signal.signal(signal.SIGALRM, interrupt)
for _ in range(10):
    slave = started()
    signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
    print(any(fails(slave.doStep, 0, 600) for _ in range(100_000)))
    slave.terminate()
    slave.freeInstance()
"""
    assert hosted(program, paths).stdout.split() == ["True"] * 10


def test_instances_keep_their_tables_until_they_are_freed_or_reset(paths):
    program = """
sound, refused = started(), started()
air = next(x for x in fmpy.read_model_description(sys.argv[1]).modelVariables if x.name == "outdoor_air_temperature")
refused.setReal([air.valueReference], [20])
print(fails(refused.doStep, 0, 600))
for _ in range(10):
    slave = started()
    slave.reset()
    slave.freeInstance()
refused.setReal([air.valueReference], [293])
print(fails(sound.doStep, 0, 600), fails(refused.doStep, 0, 600))
last = started()
gc.collect()
print(sum(type(x).__name__ == "Bank" for x in gc.get_objects()))
"""
    assert hosted(program, paths).stdout.split() == ["True", "False", "False", "3"]


def test_a_python_that_was_not_tested_gets_a_message_and_no_instance(paths):
    program = """
import numpy
sys.version_info = (3, 99, 0)
for _ in range(5):
    try:
        started()
    except Exception:
        print("refused")
"""
    done = hosted(program, paths)
    assert done.stdout.split() == ["refused"] * 5
    assert "needs the standard build of Python 3.11 to" in done.stderr


@pytest.mark.skipif(
    not (sys.platform == "linux" and shutil.which("cc") and sysconfig.get_config_var("Py_ENABLE_SHARED")),
    reason="needs Linux, a C compiler and a shared libpython",
)
def test_a_host_in_c_runs_with_the_command_on_the_fmus_page(paths, tmp_path):
    folder = Path(paths[0])
    subprocess.run(["cc", "-o", tmp_path / "your-host", Path(__file__).with_name("host.c"), "-ldl"], check=True)
    command = re.search("<pre.*?>(.*)\n</pre>", (folder / "documentation/index.html").read_text("utf-8"), re.S)[1]
    references = {x.name: x.valueReference for x in fmpy.read_model_description(folder).modelVariables}
    arguments = (
        f" {next(folder.rglob('*.so'))} {(folder / 'resources').as_uri()}"
        f" {references['beam_irradiance']} {references['inner_heat_flux']}"
    )
    path = f"{tmp_path}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    shell = {"shell": True, "env": os.environ | {"PATH": path, "GLAZING_CORE_KERNEL": "0"}, "text": True}
    assert "undefined symbol" in subprocess.run(f"your-host{arguments}", capture_output=True, **shell).stderr
    expected = solve(EXAMPLES / "clear-6.toml", beam_irradiance=500).inner_heat_flux.item()
    assert float(subprocess.check_output(command + arguments, **shell)) == pytest.approx(expected, abs=1e-4)


@pytest.mark.memcheck
@pytest.mark.skipif(not shutil.which("valgrind"), reason="valgrind is not installed")
def test_the_library_touches_no_freed_memory_up_to_the_hosts_exit(paths):
    program = """
freed, kept = started(), started(sys.argv[2])
print(fails(freed.doStep, 0, 600), fails(freed.getReal, [9999]))
freed.freeInstance()
"""
    done = hosted(program, paths, under=["valgrind", "--undef-value-errors=no"], allocator="malloc")
    assert done.stdout.split() == ["False", "True"]
    assert "ERROR SUMMARY" in done.stderr
    assert "free'd" not in done.stderr, done.stderr
