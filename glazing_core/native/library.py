"""Building the native library for each platform, once, and keeping it in the cache."""

import hashlib
import importlib.metadata
import importlib.util
import logging
import os
import struct
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from ..errors import InputError, SimulationError
from ..fmi.builder import write_archive
from ..formats.arguments import Progress
from ..resources import PACKAGE, package_folder, shipped_folder
from ..thermal.runtime.compiler import cache_folder, numba_fault
from . import c_source, llvm_text
from .functions import FUNCTIONS

# Each target, and its share of the time in per cent. The first library for Windows needs a C runtime to be built.
_TARGETS = {"x86_64-windows-gnu": 45, "x86_64-linux-gnu.2.17": 10, "x86_64-macos": 10, "aarch64-macos": 10}
_SHARE_OF_NUMBA = 25
_OPTIONS = ("-O2", "-s", "-shared", "-fvisibility=hidden", "-Qunused-arguments", "-Wno-override-module")
_SOURCES = ("thermal/runtime/*.py", "coupling/timestep/*.py", "coupling/host/tasks.py", "windows/description.py")
_INSTALL = 'pip install "glazing-core[native]"'
_NOTICE = (
    "glazing-core is building its native library for Windows, Linux and macOS, which takes a few minutes. "
    "It is kept for later use in %s."
)
_log = logging.getLogger("glazing_core")


def require_extra() -> None:
    if importlib.util.find_spec("ziglang") is None:
        raise InputError(
            f"this needs a compiler for native code, which the plain install leaves out. Install it with: {_INSTALL} "
            '(in a copy of the source: pip install ".[native]"). It takes about 400 MB.'
        )
    if numba_fault():
        raise InputError(numba_fault())


def _digest() -> str:
    """Of all that the library is made from."""
    files = [path for pattern in _SOURCES for path in sorted(PACKAGE.glob(pattern))]
    files += sorted(shipped_folder("fmu_src").glob("*.[ch]"))
    recipe = [c_source.header(), c_source.calls(), *_TARGETS, *_OPTIONS]
    recipe += map(importlib.metadata.version, ("numba", "ziglang"))
    return hashlib.sha256(b"".join([*map(Path.read_bytes, files), *map(str.encode, recipe)])).hexdigest()[:16]


def _run(arguments: Sequence[str | Path], folder: Path, environment: dict[str, str]) -> bytes:
    command = [sys.executable, "-m", *arguments]
    done = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, check=False)
    if done.returncode:
        said = "\n".join(done.stderr.decode(errors="replace").strip().splitlines()[-12:])
        raise SimulationError(
            f"the native library could not be built. Check that the disk is not full, and update the compiler with: "
            f"{_INSTALL} --upgrade\n{said}"
        )
    return done.stdout


def _write_llvm_text(name: str, folder: Path) -> None:
    path = os.pathsep.join([str(PACKAGE.parent), *filter(None, [os.environ.get("PYTHONPATH")])])
    text = _run([llvm_text.__name__, name], folder, llvm_text.ENVIRONMENT | {"PYTHONPATH": path})
    (folder / f"{name}.ll").write_bytes(text)


def _link(target: str, folder: Path) -> bytes:
    """FMPy brings the headers of the FMI standard."""
    layer, standard = shipped_folder("fmu_src"), Path(package_folder("fmpy") or "", "c-code")
    sources = [*(f"{name}.ll" for name in FUNCTIONS), "generated.c", *map(str, sorted(layer.glob("*.c")))]
    output = Path(target, "glazing_core")
    (folder / target).mkdir()
    caches = {x: os.environ.get(x, str(folder / "zig")) for x in ("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR")}
    _run(["ziglang", "cc", "-target", target, *_OPTIONS, "-I.", "-I", standard, "-o", output, *sources], folder, caches)
    return (folder / output).read_bytes()


def _universal(libraries: Sequence[bytes]) -> bytes:
    """One file for both of the Mac's processors, in the layout of Apple's mach-o/fat.h."""
    power = 14  # each library starts on a page of 16 kB
    heading, body = struct.pack(">II", 0xCAFEBABE, len(libraries)), b""
    for library in libraries:
        processor = struct.unpack_from("<II", library, 4)
        heading += struct.pack(">5I", *processor, 2**power + len(body), len(library), power)
        body += library + bytes(-len(library) % 2**power)
    return heading.ljust(2**power, b"\0") + body


def _build(progress: Progress) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, ThreadPoolExecutor(2) as pool:
        folder, percent = Path(scratch), _SHARE_OF_NUMBA
        progress("native", 0)
        (folder / "generated.h").write_text(c_source.header(), encoding="utf-8")
        (folder / "generated.c").write_text(c_source.calls(), encoding="utf-8")
        list(pool.map(lambda name: _write_llvm_text(name, folder), FUNCTIONS))
        progress("native", percent)
        jobs = {pool.submit(_link, target, folder): target for target in _TARGETS}
        for job in as_completed(jobs):
            percent += _TARGETS[jobs[job]]
            progress("native", percent)
        windows, linux, *mac = (job.result() for job in jobs)
    return {
        "win64/glazing_core.dll": windows,
        "linux64/glazing_core.so": linux,
        "darwin64/glazing_core.dylib": _universal(mac),
    }


def _kept(path: Path) -> dict[str, bytes] | None:
    """A damaged file fails the archive's own checksums, and is built again."""
    try:
        with zipfile.ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    except (OSError, zipfile.BadZipFile):
        return None


def _keep(path: Path, libraries: dict[str, bytes]) -> None:
    try:
        write_archive(path, libraries)
    except InputError:
        _log.warning("The native library cannot be kept in %s. Delete that folder, or make room.", cache_folder())


def native_libraries(progress: Progress | None = None) -> dict[str, bytes]:
    """By their paths under an FMU's `binaries`. They do not depend on the glazing."""
    require_extra()
    path = cache_folder() / f"native-{_digest()}.zip"
    lock = FileLock(path.with_suffix(".lock"))
    with suppress(OSError):  # the lock only spares a second process the same work
        lock.acquire()
    try:
        if not (libraries := _kept(path)):
            _log.warning(_NOTICE, cache_folder())
            _keep(path, libraries := _build(progress or (lambda _name, _percent: None)))
        return libraries
    finally:
        lock.release()
