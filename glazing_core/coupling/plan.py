"""What a child process needs to couple a run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..engine.child import Attached
from ..engine.library import Runtime
from ..windows.description import WindowPlan

TRUE_OUTPUTS_FILE = "truth.bin"  # `truth.Truth`, by hour and window


@cache
def announce_compiling() -> None:
    """Before a run, since what its child process prints is not shown."""
    from ..thermal.runtime.compiler import announce
    from .timestep.step import perform

    announce(perform)


@dataclass(frozen=True)
class CouplingPlan:
    windows: tuple[WindowPlan, ...]
    fmu: Path
    master: str
    is_transient: bool
    has_radiant_heating: bool
    keeps_true_outputs: bool

    def attach(self, runtime: Runtime, on_error: Callable[[BaseException], None]) -> Attached:
        from .loop import Coupling

        return Coupling(runtime, self, on_error)
