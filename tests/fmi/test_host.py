"""The process that loads an FMU must outlive it. Each test has a host of its own, which is allowed to crash."""

import os
import shutil
import subprocess
import sys

import fmpy
import pytest

from glazing_core import fmu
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
